namespace Jetwise.Input;

/// <summary>The bytes of a Les Houches file: all before its first event, and then stretches that end with an event.</summary>
internal sealed class LheStream
{
    private const int StretchBytes = 1 << 19, MostBytes = 1 << 26;

    private readonly Stream stream = Stream.Null;
    private readonly string name;
    private byte[] buffer = new byte[StretchBytes];
    private int start, end;
    private long events;
    private bool isClosed;

    /// <param name="file">The file, which may be gzipped. It is left open.</param>
    /// <param name="name">What messages call it.</param>
    public LheStream(Stream file, string name)
    {
        this.name = name;
        try
        {
            stream = Unzipped.Of(file, out _);
        }
        catch (InvalidDataException)
        {
            throw Unzipped.Damaged(name);
        }

        Refill();
        if (Unread[..Math.Min(end, 4096)].IndexOf("<LesHouchesEvents"u8) < 0)
        {
            throw new InputException($"{name} is not a Les Houches file. Give one such as events.lhe.gz.");
        }

        // A header may speak of <event> in a comment or a card.
        int FirstEvent() =>
            Unread.IndexOf("</init>"u8) is >= 0 and int init && LheEvent.IndexIn(Unread[init..]) is >= 0 and int first
            ? init + first : -1;
        while (FirstEvent() < 0)
        {
            _ = Refill() ? 0 : throw new InputException($"{name} holds no events after an <init> block.");
        }

        start = FirstEvent();
        Opening = buffer[..start];
    }

    public byte[] Opening { get; }

    private ReadOnlySpan<byte> Unread => buffer.AsSpan(start..end);

    /// <summary>
    /// The next stretch, which the next call overwrites, and how many events came before it. It is empty at the end.
    /// </summary>
    public (ReadOnlyMemory<byte> Bytes, long Before) Next()
    {
        ReadOnlySpan<byte> closing = "</event>"u8;
        bool hasMore = true;
        while (Unread.IndexOf(closing) < 0 && hasMore)
        {
            hasMore = Refill();
        }

        int length = hasMore ? Unread.LastIndexOf(closing) + closing.Length : Unread.Length;
        isClosed |= !hasMore && Unread.IndexOf("</LesHouchesEvents>"u8) >= 0;
        if (!hasMore && !isClosed)
        {
            throw new InputException($"{name} ends before </LesHouchesEvents>. It is cut short.");
        }

        (ReadOnlyMemory<byte> bytes, long before) = (buffer.AsMemory(start, length), events);
        (start, events) = (start + length, events + bytes.Span.Count(closing));
        return (bytes, before);
    }

    /// <summary>Reads on behind what is unread. False at the end of the file.</summary>
    private bool Refill()
    {
        byte[] next = Unread.Length < buffer.Length ? buffer : buffer.Length < MostBytes ? new byte[2 * buffer.Length]
            : throw InputException.Of($"{name} has a header or an event of more than {MostBytes >> 20} MB, which is the limit.");
        Unread.CopyTo(next);
        (buffer, start, end) = (next, 0, end - start);
        try
        {
            int read = stream.ReadAtLeast(buffer.AsSpan(end), buffer.Length - end, throwOnEndOfStream: false);
            end += read;
            return read > 0;
        }
        catch (InvalidDataException)
        {
            throw Unzipped.Damaged(name);
        }
    }
}
