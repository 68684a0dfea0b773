namespace Jetwise.Integration;

/// <summary>
/// Stored data as parts with names. A reader skips the parts that it does not know, and can do without those that an earlier
/// release did not write. So a new part needs no new format, but a part that changes its meaning needs a new name.
/// </summary>
internal sealed class StoredParts
{
    private readonly OrderedDictionary<string, byte[]> parts = [];

    /// <summary>Reads what <see cref="Write"/> wrote.</summary>
    public static StoredParts Read(BinaryReader reader)
    {
        var stored = new StoredParts();
        for (int count = reader.ReadInt32(); count > 0; count--)
        {
            stored.parts.Add(reader.ReadString(), ReadBlock(reader));
        }

        return stored;
    }

    /// <summary>A length, and then that many bytes.</summary>
    public static byte[] ReadBlock(BinaryReader reader) =>
        reader.ReadInt32() is >= 0 and int length && length <= reader.BaseStream.Length - reader.BaseStream.Position
            ? reader.ReadBytes(length)
            : throw new InvalidDataException("A stored part is longer than what holds it.");

    /// <summary>The bytes that something writes.</summary>
    public static byte[] Encode(Action<BinaryWriter> write)
    {
        using var stream = new MemoryStream();
        using var writer = new BinaryWriter(stream);
        write(writer);
        return stream.ToArray();
    }

    /// <summary>Reads some bytes, all of which must be used.</summary>
    public static T Decode<T>(byte[] bytes, Func<BinaryReader, T> read)
    {
        using var reader = new BinaryReader(new MemoryStream(bytes));
        T value = read(reader);
        return reader.BaseStream.Position == bytes.Length ? value : throw new InvalidDataException("A stored part is too long.");
    }

    public bool Has(string name) => parts.ContainsKey(name);

    /// <summary>Adds or replaces a part.</summary>
    public StoredParts Set(string name, Action<BinaryWriter> write)
    {
        parts[name] = Encode(write);
        return this;
    }

    public StoredParts Set(string name, params double[] numbers) => Set(name, writer => Array.ForEach(numbers, writer.Write));

    public T Get<T>(string name, Func<BinaryReader, T> read) =>
        Decode(parts.GetValueOrDefault(name) ?? throw new InvalidDataException($"The stored part {name} is missing."), read);

    public double Number(string name) => Get(name, reader => reader.ReadDouble());

    /// <summary>The numbers of a part; none if it is missing.</summary>
    public double[] Numbers(string name) => Has(name)
        ? Get<double[]>(name, reader => [.. Enumerable.Range(0, parts[name].Length / 8).Select(_ => reader.ReadDouble())])
        : [];

    public void Write(BinaryWriter writer)
    {
        writer.Write(parts.Count);
        foreach ((string name, byte[] bytes) in parts)
        {
            writer.Write(name);
            writer.Write(bytes.Length);
            writer.Write(bytes);
        }
    }
}
