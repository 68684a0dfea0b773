using System.Text;

namespace Jetwise.Files;

/// <summary>
/// A file that takes its name only when it is whole and on the disk. Until then it is <c>NAME.writing</c>, which is locked
/// against a second writer, and whatever had the name is untouched.
/// </summary>
internal sealed class AtomicFile : IDisposable
{
    private const int NoSpace = 28, QuotaExceeded = 122, BrokenPipe = 32;
    private readonly string draft;
    private bool committed;

    public AtomicFile(string path)
    {
        draft = path + ".writing";
        Stream = new FileStream(draft, FileMode.Create, FileAccess.ReadWrite, FileShare.None, bufferSize: 0);
    }

    public FileStream Stream { get; }

    /// <summary>
    /// Where a name leads. Renaming onto a symbolic link would replace the link, and not the file that was meant.
    /// </summary>
    public static string Target(string path)
    {
        try
        {
            return new FileInfo(path) is { LinkTarget: not null } link ? link.ResolveLinkTarget(true)!.FullName : path;
        }
        catch (IOException)
        {
            throw new InputException($"cannot write {path}: its symbolic links go in a circle. Name another file.");
        }
    }

    /// <summary>Writes UTF-8 text. A failure is an <see cref="IOException"/> whose message is fit to show to a user.</summary>
    public static void Write(string path, string text) => Write(path, Encoding.UTF8.GetBytes(text));

    public static void Write(string path, byte[] bytes) => Explained(path, () =>
    {
        using var file = new AtomicFile(path);
        file.Stream.Write(bytes);
        file.Commit(path);
    });

    /// <summary>Does some writing, and words its failure for the user.</summary>
    public static void Explained(string path, Action write)
    {
        try
        {
            write();
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            throw new IOException($"cannot write {path}: {FullDevice.Cause(path, error) ?? Cause(error)}", error);
        }
        catch (ArgumentOutOfRangeException error) when (error.ParamName == "value")
        {
            // This is how .NET reports EFBIG.
            throw new IOException($"cannot write {path}: the file is larger than the disk or \"ulimit -f\" allows.", error);
        }
    }

    /// <summary>Why a file could not be written, as a sentence. On Unix an IOException's HResult is the errno.</summary>
    public static string Cause(Exception error) => error switch
    {
        UnauthorizedAccessException => "permission denied.",
        DirectoryNotFoundException => "its folder does not exist.",
        FileNotFoundException => "its folder takes no new files.",
        PathTooLongException => "the name is too long.",
        _ when IsDiskFull(error) => "the disk is full, or your quota on it. Free some space and run the command again.",
        { HResult: BrokenPipe } => "the pipe was closed by its reader.",
        _ => error.Message,
    };

    public static bool IsDiskFull(Exception error) => error.HResult is NoSpace or QuotaExceeded;

    /// <summary>Gives the file its name, which must be in the same folder.</summary>
    public void Commit(string path)
    {
        Stream.Flush(flushToDisk: true);
        Stream.Dispose();
        File.Move(draft, path, overwrite: true);
        committed = true;
    }

    public void Dispose()
    {
        Stream.Dispose();
        if (!committed && File.Exists(draft))
        {
            File.Delete(draft);
        }
    }
}
