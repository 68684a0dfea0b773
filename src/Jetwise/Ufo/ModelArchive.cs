using System.Formats.Tar;
using System.IO.Compression;

namespace Jetwise.Ufo;

/// <summary>Takes the files of a model out of a .zip or a .tar.gz, in memory.</summary>
internal sealed class ModelArchive
{
    private readonly string path;
    private readonly Dictionary<string, Dictionary<string, string>> folders = [];
    private long entries, unpacked, room = ModelLimits.TextBytes;

    private ModelArchive(string path) => this.path = path;

    /// <summary>The text of each file that matters by its name, and the name of their folder, which may be empty.</summary>
    public static (string Folder, Dictionary<string, string> Texts) Read(string path)
    {
        var archive = new ModelArchive(path);
        using FileStream file = File.OpenRead(path);
        archive.CheckSize(file.Length);
        (int, int) magic = (file.ReadByte(), file.ReadByte());
        file.Position = 0;
        try
        {
            Action<Stream> read = magic switch
            {
                ('P', 'K') => archive.ReadZip,
                (0x1f, 0x8b) => archive.ReadTarGz,
                _ => throw new InputException($"{path} is not a model. Give a UFO folder, or a .zip, .tar.gz or .tgz of one."),
            };
            read(file);
        }
        catch (Exception error) when (error is InvalidDataException or IOException or FormatException or OverflowException
            or ArgumentException or InvalidOperationException or NotSupportedException)
        {
            throw new InputException(
                $"{path} is damaged or cut short, and cannot be unpacked. Download or pack the model again.");
        }

        string[] models = [.. archive.folders.Keys.Where(folder => archive.folders[folder].ContainsKey("particles.py")).Order()];
        return models switch
        {
            [string one] => (one[(one.LastIndexOf('/') + 1)..], archive.folders[one]),
            [] => throw new InputException($"{path} holds no UFO model: it has no particles.py."),
            _ => throw new InputException(
                $"{path} holds several models, such as {SourcePlace.Quote(models[0])} and {SourcePlace.Quote(models[1])}. "
                + "Unpack it, and give the folder of one."),
        };
    }

    private void ReadZip(Stream file)
    {
        using var zip = new ZipArchive(file, ZipArchiveMode.Read);
        foreach (ZipArchiveEntry entry in zip.Entries)
        {
            Add(entry.FullName, entry.Length, entry.Open);
        }
    }

    private void ReadTarGz(Stream file)
    {
        // The sizes in the headers need not be true, so the whole stream is measured first.
        using (var measured = new GZipStream(file, CompressionMode.Decompress, leaveOpen: true))
        {
            byte[] buffer = new byte[1 << 16];
            for (long total = 0; measured.Read(buffer) is > 0 and int count; total += count)
            {
                CheckSize(total + count);
            }
        }

        file.Position = 0;
        using var tar = new TarReader(new GZipStream(file, CompressionMode.Decompress));
        while (tar.GetNextEntry() is { } entry)
        {
            bool isFile = entry.EntryType is TarEntryType.RegularFile or TarEntryType.V7RegularFile;
            Add(entry.Name, entry.Length, isFile ? () => entry.DataStream ?? Stream.Null : null);
        }
    }

    private void Add(string name, long length, Func<Stream>? open)
    {
        string[] parts = name.Split('/', '\\');
        if (parts.Contains("..") || parts is ["", _, ..])
        {
            throw new InputException(
                $"{path} has the entry {SourcePlace.Quote(name)}, which points outside the archive. "
                + "Pack the model's folder anew.");
        }

        if (++entries > ModelLimits.ArchiveEntries)
        {
            throw InputException.Of($"{path} has more than {ModelLimits.ArchiveEntries} entries. Pack the model's folder alone.");
        }

        CheckSize(length);
        CheckSize(unpacked += length);
        if (open is not null && ModelFiles.Matters(parts[^1]))
        {
            string folder = string.Join('/', parts[..^1].Where(part => part is not ("." or "")));
            folders.TryAdd(folder, []);
            using Stream stream = open();
            folders[folder][parts[^1]] = ModelFiles.ReadText(stream, path, ref room);
        }
    }

    private void CheckSize(long bytes)
    {
        if (bytes is < 0 or > ModelLimits.ArchiveBytes)
        {
            throw new InputException(
                $"{path} is too large: an archive may unpack to {ModelLimits.ArchiveBytes / ModelLimits.Megabyte} MB. "
                + "Pack only the model's .py and .dat files, or give its folder.");
        }
    }
}
