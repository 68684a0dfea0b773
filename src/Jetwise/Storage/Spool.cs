using System.Buffers;
using Jetwise.Files;
using Microsoft.Win32.SafeHandles;

namespace Jetwise.Storage;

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

    /// <summary>The bytes read at a time, unless one event is longer.</summary>
    private const int ReadSize = 1 << 16;

    private readonly SafeFileHandle file;
    private readonly string name;
    private readonly EventLayout layout;
    private readonly ArrayBufferWriter<byte> buffer = new();

    private Spool(SafeFileHandle file, string name, EventLayout layout, SpoolState state, long count) =>
        (this.file, this.name, this.layout, State, Count) = (file, name, layout, state, count);

    public SpoolState State { get; private set; }

    public long Count { get; private set; }

    /// <summary>Opens the spool that a checkpoint describes, and changes nothing.</summary>
    public static Spool Open(string path, EventLayout layout, SpoolState state, long count, FileAccess access)
    {
        if (state.Bytes > 0 && (!File.Exists(path) || new FileInfo(path).Length < state.Bytes))
        {
            throw Checkpoint.Damaged(path, "it lacks events that the checkpoint counts");
        }

        FileMode mode = access == FileAccess.Read ? FileMode.Open : FileMode.OpenOrCreate;
        return new(File.OpenHandle(path, mode, access, FileShare.ReadWrite), path, layout, state, count);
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

        return new(file, $"the events waiting in {folder}", layout, default, 0);
    }

    public void Verify(CancellationToken token)
    {
        uint checksum = 0;
        var bytes = new byte[ReadSize];
        for (long at = 0; at < State.Bytes; at += ReadSize)
        {
            token.ThrowIfCancellationRequested();
            checksum = Crc32C.Of(bytes.AsSpan(0, Read(bytes, at)), checksum);
        }

        if (checksum != State.Checksum)
        {
            throw Checkpoint.Damaged(name, "its checksum is wrong");
        }
    }

    /// <summary>Adds events after those that count. Any that a killed run left there are the same ones, made again.</summary>
    public void Append(IReadOnlyList<Event> events)
    {
        buffer.ResetWrittenCount();
        for (int i = 0; i < events.Count; i++)
        {
            StoredEvent.Store(events[i], buffer);
        }

        AtomicFile.Explained(name, () => RandomAccess.Write(file, buffer.WrittenSpan, State.Bytes));
        State = new(State.Bytes + buffer.WrittenCount, Crc32C.Of(buffer.WrittenSpan, State.Checksum));
        Count += events.Count;
    }

    public void FlushToDisk() => AtomicFile.Explained(name, () => RandomAccess.FlushToDisk(file));

    /// <summary>The first events, in blocks of format 3. Each block takes the memory of the one before.</summary>
    public IEnumerable<EventBlock> Blocks(long count)
    {
        var block = new ArrayBufferWriter<byte>();
        byte[] window = [];
        long position = 0, windowStart = 0, windowEnd = 0;
        ReadOnlySpan<byte> Next(int size)
        {
            if (position + size > windowEnd)
            {
                window = window.Length >= size ? window : new byte[Math.Max(size, ReadSize)];
                (windowStart, windowEnd) = (position, position + Read(window, position));
            }

            return position + size <= windowEnd
                ? window.AsSpan((int)(position - windowStart), size)
                : throw Checkpoint.Damaged(name, "it lacks events that the checkpoint counts");
        }

        for (long first = 0; first < count; first += BlockEvents)
        {
            int events = (int)Math.Min(count - first, BlockEvents);
            block.ResetWrittenCount();
            for (int i = 0; i < events; i++)
            {
                int size = layout.SizeOf(Next(EventLayout.Opening));
                layout.Copy(Next(size), block);
                position += size;
            }

            yield return new(block.WrittenMemory, events);
        }
    }

    public void Dispose() => file.Dispose();

    /// <summary>Fills the bytes, as far as the spool counts, and returns how far that is.</summary>
    private int Read(Span<byte> bytes, long position)
    {
        int wanted = (int)Math.Min(bytes.Length, State.Bytes - position);
        for (int filled = 0, read; filled < wanted; filled += read)
        {
            read = RandomAccess.Read(file, bytes[filled..wanted], position + filled);
            if (read == 0)
            {
                throw Checkpoint.Damaged(name, "it was cut short while in use");
            }
        }

        return wanted;
    }
}
