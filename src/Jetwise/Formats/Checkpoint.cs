using System.Buffers.Binary;

namespace Jetwise.Formats;

/// <summary>All that a run needs to go on, or to be merged. docs/clusters.md gives the layout.</summary>
/// <param name="Card">The run card, with the limits last asked for.</param>
/// <param name="PdfFingerprint">That of the PDF member in use, or empty.</param>
/// <param name="Tuning">The outcome of the warm-up, as it writes itself.</param>
/// <param name="Tally">The sums so far, as they write themselves.</param>
internal sealed record Checkpoint(string Card, string PdfFingerprint, byte[] Tuning, byte[] Tally)
{
    /// <summary>Raise it with any change to the layout or meaning of this file, the tuning, the tally or the spool.</summary>
    public const int Version = 1;

    private const int MaxBytes = 1 << 30;

    public static string ProgramVersion { get; } = typeof(Checkpoint).Assembly.GetName().Version!.ToString(3);

    public SpoolState Spool { get; init; }

    public double CpuSeconds { get; init; }

    /// <summary>Whether the card's limits are met.</summary>
    public bool Finished { get; init; }

    private static ReadOnlySpan<byte> Magic => "jetwise checkpoint\n"u8;

    public static InputException Damaged(string path, string cause) => new(
        $"{path} is damaged: {cause}. Nothing was changed. Restore it from a copy, or move its folder aside to start again.");

    public static Checkpoint Load(string path)
    {
        byte[] bytes = new FileInfo(path).Length <= MaxBytes ? File.ReadAllBytes(path) : throw Damaged(path, "it is over 1 GB");
        if (bytes.Length < Magic.Length + 8 || !bytes.AsSpan().StartsWith(Magic))
        {
            throw Damaged(path, "it does not begin as a checkpoint does");
        }

        using var reader = new BinaryReader(new MemoryStream(bytes, Magic.Length, bytes.Length - Magic.Length - sizeof(uint)));
        int version = reader.ReadInt32();
        if (version > Version)
        {
            throw new InputException(
                $"{path} has format {version}, from a newer Jetwise; this one ({ProgramVersion}) reads format {Version}. "
                    + "Nothing was changed. Use the newer one, or another folder.");
        }

        if (version < 1 || BinaryPrimitives.ReadUInt32LittleEndian(bytes.AsSpan(^4..)) != Crc32C.Of(bytes.AsSpan(..^4)))
        {
            throw Damaged(path, "its checksum is wrong, so it was cut short or altered");
        }

        byte[] Bytes() => reader.ReadBytes(Math.Min(reader.ReadInt32(), bytes.Length));
        return Decode(path, () => new Checkpoint(reader.ReadString(), reader.ReadString(), Bytes(), Bytes())
        {
            Spool = new(reader.ReadInt64(), reader.ReadUInt32()),
            CpuSeconds = reader.ReadDouble(),
            Finished = reader.ReadBoolean(),
        });
    }

    /// <summary>Reads some part of a checkpoint, and blames the file if that fails.</summary>
    public static T Decode<T>(string path, Func<T> read)
    {
        try
        {
            return read();
        }
        catch (Exception error) when (error is IOException or FormatException or ArgumentException or InvalidDataException)
        {
            throw Damaged(path, "its contents do not fit its format");
        }
    }

    /// <summary>The bytes that something writes.</summary>
    public static byte[] Encode(Action<BinaryWriter> write)
    {
        using var stream = new MemoryStream();
        using var writer = new BinaryWriter(stream);
        write(writer);
        return stream.ToArray();
    }

    public void Save(string path)
    {
        byte[] bytes = Encode(writer =>
        {
            writer.Write(Magic);
            writer.Write(Version);
            writer.Write(Card);
            writer.Write(PdfFingerprint);
            writer.Write(Tuning.Length);
            writer.Write(Tuning);
            writer.Write(Tally.Length);
            writer.Write(Tally);
            writer.Write(Spool.Bytes);
            writer.Write(Spool.Checksum);
            writer.Write(CpuSeconds);
            writer.Write(Finished);
            writer.Write(0u);
        });
        BinaryPrimitives.WriteUInt32LittleEndian(bytes.AsSpan(^4..), Crc32C.Of(bytes.AsSpan(..^4)));
        AtomicFile.Write(path, bytes);
    }
}
