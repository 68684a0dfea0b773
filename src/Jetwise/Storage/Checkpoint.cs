using System.Buffers.Binary;
using Jetwise.Cards;
using Jetwise.Files;
using Jetwise.Integration;

namespace Jetwise.Storage;

/// <summary>All that a run needs to go on, or to be joined. docs/clusters.md gives the layout.</summary>
/// <param name="Card">The run card, with the limits last asked for.</param>
/// <param name="PdfFingerprint">That of the PDF member in use, or empty.</param>
/// <param name="Tuning">The outcome of the warm-up.</param>
/// <param name="Tally">The sums so far.</param>
internal sealed record Checkpoint(string Card, string PdfFingerprint, StoredParts Tuning, StoredParts Tally)
{
    /// <summary>
    /// Raise it only if an older release would misread the file or its spool. A new named part needs no new version.
    /// </summary>
    public const int Version = 3;

    private const int MaxBytes = 1 << 30;

    public static string ProgramVersion { get; } = typeof(Checkpoint).Assembly.GetName().Version!.ToString(3);

    public SpoolState Spool { get; init; }

    public double CpuSeconds { get; init; }

    /// <summary>Whether the card's limits are met.</summary>
    public bool Finished { get; init; }

    /// <summary>The version of the card with which the run was begun. It tells which defaults its command relied on.</summary>
    public int FirstCardVersion { get; init; } = RunCard.Version;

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
                $"{path} has format {version}, from a newer Jetwise; this one ({ProgramVersion}) reads up to {Version}. "
                    + "Nothing was changed. Use the newer one, or another folder.");
        }

        if (version < 1 || BinaryPrimitives.ReadUInt32LittleEndian(bytes.AsSpan(^4..)) != Crc32C.Of(bytes.AsSpan(..^4)))
        {
            throw Damaged(path, "its checksum is wrong, so it was cut short or altered");
        }

        return Decode(path, () => version == 1 ? CheckpointFormat1.Read(reader) : Of(StoredParts.Read(reader)));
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

    public void Save(string path) => AtomicFile.Write(path, Encode());

    /// <summary>The bytes of the file.</summary>
    public byte[] Encode()
    {
        StoredParts parts = new StoredParts()
            .Set("card", writer => writer.Write(Card))
            .Set("pdf", writer => writer.Write(PdfFingerprint))
            .Set("tuning", Tuning.Write)
            .Set("tally", Tally.Write)
            .Set("spool", writer =>
            {
                writer.Write(Spool.Bytes);
                writer.Write(Spool.Checksum);
            })
            .Set("cpu seconds", CpuSeconds)
            .Set("first card version", FirstCardVersion)
            .Set("finished", writer => writer.Write(Finished));
        byte[] bytes = StoredParts.Encode(writer =>
        {
            writer.Write(Magic);
            writer.Write(Version);
            parts.Write(writer);
            writer.Write(0u);
        });
        BinaryPrimitives.WriteUInt32LittleEndian(bytes.AsSpan(^4..), Crc32C.Of(bytes.AsSpan(..^4)));
        return bytes;
    }

    private static Checkpoint Of(StoredParts parts) => new(
        parts.Get("card", reader => reader.ReadString()), parts.Get("pdf", reader => reader.ReadString()),
        parts.Get("tuning", StoredParts.Read), parts.Get("tally", StoredParts.Read))
    {
        Spool = parts.Get("spool", reader => new SpoolState(reader.ReadInt64(), reader.ReadUInt32())),
        CpuSeconds = parts.Number("cpu seconds"),
        FirstCardVersion = parts.Has("first card version") ? (int)parts.Number("first card version") : 1,
        Finished = parts.Get("finished", reader => reader.ReadBoolean()),
    };
}
