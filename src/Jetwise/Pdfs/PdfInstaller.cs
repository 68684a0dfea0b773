using System.Formats.Tar;
using System.Globalization;
using System.IO.Compression;

namespace Jetwise.Pdfs;

/// <summary>Fetches a set's archive, and moves the set into place only once every member has been read.</summary>
/// <param name="name">The set.</param>
/// <param name="folder">The folder of sets, which need not exist yet.</param>
/// <param name="report">Is told each stage, and how much of it is done.</param>
/// <param name="token">Stops the work, and leaves nothing behind.</param>
internal sealed class PdfInstaller(string name, string folder, Action<string, double> report, CancellationToken token)
{
    public const string Site = "https://lhapdfsets.web.cern.ch/current/";

    /// <summary>For an archive, and for what it holds. The largest published sets have a few GB.</summary>
    public const long MaxBytes = 16L << 30;

    private const int MaxEntries = 30_000;

    /// <summary>How long a server may stay silent.</summary>
    public TimeSpan Patience { get; init; } = TimeSpan.FromSeconds(60);

    public static bool IsName(string word) => word is [not ('.' or '-'), ..] and { Length: <= 200 }
        && word.All(c => char.IsAsciiLetterOrDigit(c) || c is '_' or '-' or '+' or '.')
        && !word.EndsWith(".gz", StringComparison.OrdinalIgnoreCase);

    /// <summary>Installs from an archive, or from a folder that holds NAME.tar.gz; either may be a URL or a path.</summary>
    public PdfSet Install(string source, bool replace)
    {
        if (int.TryParse(name, NumberStyles.None, CultureInfo.InvariantCulture, out int id))
        {
            name = (PdfNumbers.SetOf(id) ?? IndexAt(source).SetOf(id))?.Name ?? throw InputException.Of(
                $"no pdfsets.index at {source} has the id {id}. Give the set's name in place of its number.");
        }

        if (!IsName(name))
        {
            throw new InputException($"{Quantity.Quote(name)} is not the name of a set, such as CT18NLO. "
                + "An archive or an address goes after --from.");
        }

        string target = Path.Combine(Path.GetFullPath(folder), name), nearest = Path.GetFullPath(folder);
        if (Path.Exists(target) && !replace)
        {
            throw new InputException($"{name} is already installed in {target}. To replace it, add --force.");
        }

        // Working on the same disk lets the set arrive by one renaming.
        while (!Directory.Exists(nearest))
        {
            nearest = Path.GetDirectoryName(nearest)!;
        }

        DirectoryInfo work = Directory.CreateDirectory(Path.Combine(nearest, $".jetwise-install-{Path.GetRandomFileName()}"));
        try
        {
            string unpacked = work.CreateSubdirectory(Path.Combine("new", name)).FullName;
            bool remote = Uri.TryCreate(source, UriKind.Absolute, out Uri? address) && address.Scheme is "http" or "https";
            source = source.StartsWith("file:", StringComparison.Ordinal) && address is not null ? address.LocalPath : source;
            source = (remote ? address!.AbsolutePath.EndsWith('/') : Directory.Exists(source))
                ? $"{source.TrimEnd('/')}/{name}.tar.gz"
                : source;
            string archive = remote ? Path.Combine(work.FullName, "archive")
                : File.Exists(source) ? source
                : throw new InputException(
                    $"there is no archive \"{source}\". Give --from a .tar.gz file, or an address that starts with https://.");
            if (remote)
            {
                Download(source, archive).GetAwaiter().GetResult();
            }

            Unpack(archive, source, unpacked);
            Verify(unpacked, source);
            Directory.CreateDirectory(folder);
            if (Path.Exists(target) && replace)
            {
                Directory.Move(target, Path.Combine(work.FullName, "old"));
            }

            Directory.Move(unpacked, target);
            return PdfSet.OfInfo(Path.Combine(target, name + ".info"));
        }
        finally
        {
            work.Delete(recursive: true);
        }
    }

    /// <summary>The list of ids that lies beside the archives.</summary>
    private PdfIndex IndexAt(string source)
    {
        if (!Uri.TryCreate(source, UriKind.Absolute, out Uri? address) || address.Scheme is not ("http" or "https"))
        {
            return new(
                [source.StartsWith("file:", StringComparison.Ordinal) && address is not null ? address.LocalPath : source]);
        }

        DirectoryInfo work = Directory.CreateTempSubdirectory("jetwise-index-");
        try
        {
            Download(new Uri(address, "pdfsets.index").ToString(), Path.Combine(work.FullName, "pdfsets.index"))
                .GetAwaiter().GetResult();
            return new([work.FullName]);
        }
        finally
        {
            work.Delete(recursive: true);
        }
    }

    private async Task Download(string address, string archive)
    {
        using var client = new HttpClient { Timeout = Timeout.InfiniteTimeSpan };
        using var silence = CancellationTokenSource.CreateLinkedTokenSource(token);
        try
        {
            silence.CancelAfter(Patience);
            using HttpResponseMessage response = await client
                .GetAsync(address, HttpCompletionOption.ResponseHeadersRead, silence.Token).ConfigureAwait(false);
            if (response.StatusCode == System.Net.HttpStatusCode.NotFound)
            {
                throw new InputException($"there is no {address}. Check the set's name, in which letter case matters.");
            }

            long? length = response.EnsureSuccessStatusCode().Content.Headers.ContentLength;
            using Stream body = await response.Content.ReadAsStreamAsync(silence.Token).ConfigureAwait(false);
            using FileStream file = File.Create(archive);
            byte[] buffer = new byte[1 << 16];
            while (await body.ReadAsync(buffer, silence.Token).ConfigureAwait(false) is > 0 and int count)
            {
                CheckSize(length ?? file.Position, address);
                file.Write(buffer, 0, count);
                report("downloading", (double)file.Position / length ?? 0);
                silence.CancelAfter(Patience);
            }
        }
        catch (Exception e) when (e is HttpRequestException or IOException or OperationCanceledException)
        {
            token.ThrowIfCancellationRequested();
            string cause = e is OperationCanceledException ? "the server has stopped answering" : e.GetBaseException().Message;
            throw new IOException($"cannot download {address}: {cause.TrimEnd('.')}.\n"
                + "Nothing was installed. Try again, or fetch the archive another way and give it to --from.");
        }
    }

    /// <summary>Only plain files directly in NAME/ are written, so no entry can lead out of that folder.</summary>
    private void Unpack(string archive, string source, string unpacked)
    {
        using FileStream file = File.OpenRead(archive);
        using var plain = new GZipStream(file, CompressionMode.Decompress);
        using var tar = new TarReader(plain);
        (long bytes, int entries) = (0, 0);
        try
        {
            while (tar.GetNextEntry() is { } entry)
            {
                token.ThrowIfCancellationRequested();
                report("unpacking", file.CanSeek ? (double)file.Position / file.Length : 0);
                (entries, bytes) = (entries + 1, bytes + entry.Length);
                CheckSize(entries > MaxEntries || entry.Length > PdfText.MaxBytes ? long.MaxValue : bytes, source);
                string[] parts = [.. entry.Name.Split('/', '\\').Where(part => part is not ("" or "."))];
                bool isFile = entry.EntryType is TarEntryType.RegularFile or TarEntryType.V7RegularFile;
                if (entry.EntryType is TarEntryType.GlobalExtendedAttributes)
                {
                    continue;
                }

                if (parts.Contains("..") || Path.IsPathRooted(entry.Name)
                    || !(isFile || entry.EntryType is TarEntryType.Directory))
                {
                    throw Refusal(source, $"its entry {Quantity.Quote(entry.Name)} is a link, or lies outside the set's folder.");
                }

                if (isFile && parts is [string set, [not '.', ..] leaf] && !leaf.Contains(':'))
                {
                    using FileStream copy = File.Create(Path.Combine(unpacked, set == name
                        ? leaf
                        : throw Refusal(source, $"it holds the set {Quantity.Quote(set)}, not {name}.")));
                    entry.DataStream?.CopyTo(copy);
                }
            }

            // The checksum of the whole comes last.
            plain.CopyTo(Stream.Null);
        }
        catch (Exception e) when (e is InvalidDataException or EndOfStreamException or FormatException or OverflowException
            or NotSupportedException or ArgumentException or InvalidOperationException)
        {
            throw Refusal(source, "it is cut short, damaged, or not a .tar.gz archive.");
        }
    }

    private void Verify(string unpacked, string source)
    {
        string info = Path.Combine(unpacked, name + ".info");
        try
        {
            PdfSet set = File.Exists(info) ? PdfSet.OfInfo(info) : throw new InputException($"it has no {name}/{name}.info.");
            for (int member = 0; member < set.MemberCount; member++)
            {
                token.ThrowIfCancellationRequested();
                report("checking", (double)member / set.MemberCount);
                Pdf.Load(set, member);
            }
        }
        catch (InputException problem)
        {
            throw Refusal(source, problem.Message.Replace(unpacked, name, StringComparison.Ordinal));
        }
    }

    private void CheckSize(long bytes, string source)
    {
        if (bytes > MaxBytes)
        {
            throw Refusal(source, FormattableString.Invariant(
                $"it is beyond the limits of {MaxBytes >> 30} GB, {MaxEntries} files and {PdfText.MaxBytes >> 20} MB a file."));
        }
    }

    private InputException Refusal(string source, string cause) => new($"{name} was not installed from {source}: {cause}");
}
