using Microsoft.Win32.SafeHandles;

namespace Jetwise.Formats;

/// <summary>How much of a spool counts, and the checksum of that much.</summary>
internal readonly record struct SpoolState(long Bytes, uint Checksum);

/// <summary>
/// The events of a run, end to end in binary. They wait here because an event file states the cross section, which is known last,
/// before its events and in every weight.
/// </summary>
internal sealed class Spool : IDisposable
{
    /// <summary>The events in a block, which is also what one thread formats and compresses at a time.</summary>
    public const int BlockEvents = 256;

    private readonly SafeFileHandle file;
    private readonly string name;
    private readonly EventLayout layout;
    private byte[] buffer = [];

    private Spool(SafeFileHandle file, string name, EventLayout layout, SpoolState state) =>
        (this.file, this.name, this.layout, State) = (file, name, layout, state);

    public SpoolState State { get; private set; }

    public long Count => State.Bytes / layout.Size;

    /// <summary>Opens the spool that a checkpoint describes, and changes nothing.</summary>
    public static Spool Open(string path, EventLayout layout, SpoolState state, FileAccess access)
    {
        if (state.Bytes > 0 && (!File.Exists(path) || new FileInfo(path).Length < state.Bytes))
        {
            throw Checkpoint.Damaged(path, "it lacks events that the checkpoint counts");
        }

        FileMode mode = access == FileAccess.Read ? FileMode.Open : FileMode.OpenOrCreate;
        return new(File.OpenHandle(path, mode, access, FileShare.ReadWrite), path, layout, state);
    }

    /// <summary>A spool that goes with the process, however that ends.</summary>
    public static Spool Temporary(string folder, EventLayout layout)
    {
        string path = Path.Combine(folder, ".jetwise-" + Path.GetRandomFileName());
        bool unlink = !OperatingSystem.IsWindows();
        SafeFileHandle file = File.OpenHandle(
            path, FileMode.CreateNew, FileAccess.ReadWrite, FileShare.None,
            unlink ? FileOptions.None : FileOptions.DeleteOnClose);
        if (unlink)
        {
            File.Delete(path);
        }

        return new(file, $"the events waiting in {folder}", layout, default);
    }

    public void Verify(CancellationToken token)
    {
        uint checksum = 0;
        foreach (ReadOnlyMemory<byte> block in Blocks(Count))
        {
            token.ThrowIfCancellationRequested();
            checksum = Crc32C.Of(block.Span, checksum);
        }

        if (checksum != State.Checksum)
        {
            throw Checkpoint.Damaged(name, "its checksum is wrong");
        }
    }

    /// <summary>Adds events after those that count. Any that a killed run left there are the same ones, made again.</summary>
    public void Append(IReadOnlyList<Event> events)
    {
        int size = events.Count * layout.Size;
        if (buffer.Length < size)
        {
            buffer = new byte[2 * size];
        }

        for (int i = 0; i < events.Count; i++)
        {
            layout.Store(events[i], buffer.AsSpan(i * layout.Size));
        }

        AtomicFile.Explained(name, () => RandomAccess.Write(file, buffer.AsSpan(0, size), State.Bytes));
        State = new(State.Bytes + size, Crc32C.Of(buffer.AsSpan(0, size), State.Checksum));
    }

    public void FlushToDisk() => AtomicFile.Explained(name, () => RandomAccess.FlushToDisk(file));

    /// <summary>The first events, in blocks. Each block takes the memory of the one before.</summary>
    public IEnumerable<ReadOnlyMemory<byte>> Blocks(long count)
    {
        var memory = new byte[Math.Min(count, BlockEvents) * layout.Size];
        for (long first = 0; first < count; first += BlockEvents)
        {
            Memory<byte> block = memory.AsMemory(0, (int)Math.Min(count - first, BlockEvents) * layout.Size);
            for (int filled = 0, read; filled < block.Length; filled += read)
            {
                read = RandomAccess.Read(file, block.Span[filled..], (first * layout.Size) + filled);
                if (read == 0)
                {
                    throw Checkpoint.Damaged(name, "it was cut short while in use");
                }
            }

            yield return block;
        }
    }

    public void Dispose() => file.Dispose();
}
