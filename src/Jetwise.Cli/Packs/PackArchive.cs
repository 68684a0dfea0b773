using System.ComponentModel;
using System.Diagnostics;
using System.Formats.Tar;
using System.IO.Compression;
using System.Text;

namespace Jetwise.Cli;

/// <summary>A file of a pack.</summary>
/// <param name="Name">Its path there.</param>
/// <param name="Open">Gives its contents.</param>
internal sealed record PackFile(string Name, Func<Stream> Open)
{
    public bool IsProgram { get; init; }

    public static PackFile Of(string name, string text) => new(name, () => new MemoryStream(Encoding.UTF8.GetBytes(text)));

    public static PackFile Copy(string name, string path) => new(name, () => File.OpenRead(path));
}

/// <summary>A tar archive, compressed as its name says. It takes that name only when it is whole.</summary>
internal sealed class PackArchive : IDisposable
{
    private const UnixFileMode Readable =
        UnixFileMode.UserRead | UnixFileMode.UserWrite | UnixFileMode.GroupRead | UnixFileMode.OtherRead;

    private const UnixFileMode Runnable =
        Readable | UnixFileMode.UserExecute | UnixFileMode.GroupExecute | UnixFileMode.OtherExecute;

    private readonly string path, ending;
    private readonly AtomicFile file;

    /// <summary>Refuses now what could not be written later.</summary>
    public PackArchive(string name, bool force)
    {
        ending = Array.Find([".tar.xz", ".tar.gz", ".tgz", ".tar"], one => name.EndsWith(one, StringComparison.OrdinalIgnoreCase))
            ?? throw new InputException($"{Quantity.Quote(name)} is not the name of a pack. End it in .tar.xz, .tar.gz or .tar.");
        path = AtomicFile.Target(name);
        if (Directory.Exists(path) || (File.Exists(path) && !force))
        {
            throw new InputException($"{name} exists already. Choose another name, or replace a file with --force.");
        }

        if (ending == ".tar.xz")
        {
            using System.Diagnostics.Process trial = StartXz(1);
            trial.StandardInput.Close();
            trial.StandardOutput.ReadToEnd();
        }

        try
        {
            file = new(path);
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            throw new InputException($"cannot write {name}: {AtomicFile.Cause(error)}");
        }
    }

    /// <returns>The size of the archive in bytes.</returns>
    public long Write(IReadOnlyList<PackFile> files, int threads, Action<double> progress, CancellationToken token)
    {
        void WriteTo(Stream stream)
        {
            using var tar = new TarWriter(stream, TarEntryFormat.Gnu, leaveOpen: true);
            foreach ((int i, PackFile one) in files.Index())
            {
                token.ThrowIfCancellationRequested();
                using Stream contents = one.Open();
                tar.WriteEntry(new GnuTarEntry(TarEntryType.RegularFile, one.Name)
                {
                    DataStream = contents,
                    Mode = one.IsProgram ? Runnable : Readable,
                });
                progress((i + 1.0) / files.Count);
            }
        }

        AtomicFile.Explained(path, () =>
        {
            if (ending == ".tar.xz")
            {
                ThroughXz(WriteTo, threads, token);
            }
            else if (ending == ".tar")
            {
                WriteTo(file.Stream);
            }
            else
            {
                using var zip = new GZipStream(file.Stream, new ZLibCompressionOptions { CompressionLevel = 2 }, leaveOpen: true);
                WriteTo(zip);
            }

            file.Commit(path);
        });
        return new FileInfo(path).Length;
    }

    public void Dispose() => file.Dispose();

    /// <summary>.NET has no xz of its own. Higher levels take several times as long, for a tenth of the size.</summary>
    private static System.Diagnostics.Process StartXz(int threads)
    {
        try
        {
            return System.Diagnostics.Process.Start(new ProcessStartInfo("xz", ["--compress", "--stdout", "-1", $"-T{threads}"])
            {
                RedirectStandardInput = true,
                RedirectStandardOutput = true,
                RedirectStandardError = true,
            })!;
        }
        catch (Win32Exception)
        {
            throw new InputException("a .tar.xz needs the program xz, which is not on the PATH. Install it, or write a .tar.gz.");
        }
    }

    private void ThroughXz(Action<Stream> write, int threads, CancellationToken token)
    {
        using System.Diagnostics.Process xz = StartXz(threads);
        Task<string> complaint = xz.StandardError.ReadToEndAsync(CancellationToken.None);
        Task copy = Task.Run(
            () =>
            {
                // Closing the pipe ends xz if the disk is full, and so the writer below.
                using Stream packed = xz.StandardOutput.BaseStream;
                packed.CopyTo(file.Stream);
            },
            CancellationToken.None);
        try
        {
            using Stream plain = xz.StandardInput.BaseStream;
            write(plain);
        }
        finally
        {
            copy.GetAwaiter().GetResult();
            xz.WaitForExit();
            token.ThrowIfCancellationRequested();
        }

        if (xz.ExitCode != 0)
        {
            throw new IOException($"xz failed with exit code {xz.ExitCode}. {complaint.Result.Trim()}");
        }
    }
}
