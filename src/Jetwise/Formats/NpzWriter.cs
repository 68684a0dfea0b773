using System.IO.Compression;
using System.Text;
using Jetwise.Input;
using Jetwise.Storage;
using static System.FormattableString;

namespace Jetwise.Formats;

/// <summary>NumPy's .npz: a zip archive with a .npy file for each array. Random digits do not compress, so none is.</summary>
internal static class NpzWriter
{
    public const int Version = 1;

    /// <summary>The zip format's first day, so that the bytes depend on the events alone.</summary>
    private static readonly DateTimeOffset Date = new(1980, 1, 1, 0, 0, 0, TimeSpan.Zero);

    public static void Write(Stream stream, EventHeader header, EventSample sample, CancellationToken token)
    {
        using var zip = new ZipArchive(stream, ZipArchiveMode.Create, leaveOpen: true);

        // It comes first and in single bytes, since a run looks for its mark near the start of the file.
        byte[] origin = Encoding.UTF8.GetBytes($"Jetwise {Checkpoint.ProgramVersion} {header.Mark} {header.Origin}".TrimEnd());
        Add(zip, "origin", Invariant($"|S{origin.Length}"), [], entry => entry.Write(origin));
        Add(zip, "version", "<i4", [], entry => entry.Write(BitConverter.GetBytes(Version)));
        AddText(zip, "card", [], [header.Card]);
        Add(zip, "sigma_pb", "<f8", [], entry => entry.Write(BitConverter.GetBytes(header.Result.Sigma)));
        Add(zip, "error_pb", "<f8", [], entry => entry.Write(BitConverter.GetBytes(header.Result.Error)));
        if (header.Variations.Count > 0)
        {
            AddText(zip, "variation_names", [header.Variations.Count], [.. header.Variations.Select(weight => weight.Name)]);
        }

        foreach (EventArray array in EventArrays.Of(header, sample))
        {
            Add(zip, array.Name, array.Type, [sample.Count, .. array.Shape],
                entry => EventArrays.Write(entry, [array], sample, token));
        }
    }

    /// <summary>NumPy's strings are UTF-32, and zeros pad them to one length.</summary>
    private static void AddText(ZipArchive zip, string name, long[] shape, string[] texts)
    {
        int size = texts.Max(Encoding.UTF32.GetByteCount);
        byte[] bytes = new byte[size * texts.Length];
        for (int i = 0; i < texts.Length; i++)
        {
            Encoding.UTF32.GetBytes(texts[i], bytes.AsSpan(i * size));
        }

        Add(zip, name, Invariant($"<U{size / 4}"), shape, entry => entry.Write(bytes));
    }

    private static void Add(ZipArchive zip, string name, string type, long[] shape, Action<Stream> writeNumbers)
    {
        // Version 1.0: the magic word, the version, and the length of a dictionary that ends at a multiple of 64 bytes.
        const byte Length = 128 - 10;
        string axes = string.Concat(shape.Select(axis => Invariant($"{axis},")));
        string dictionary = $"{{'descr': '{type}', 'fortran_order': False, 'shape': ({axes})}}".PadRight(Length - 1) + "\n";
        ZipArchiveEntry file = zip.CreateEntry(name + ".npy", CompressionLevel.NoCompression);
        file.LastWriteTime = Date;
        using var entry = new BufferedStream(file.Open(), 1 << 16);
        entry.Write([.. NpyMomenta.Magic, 1, 0, Length, 0, .. Encoding.ASCII.GetBytes(dictionary)]);
        writeNumbers(entry);
    }
}
