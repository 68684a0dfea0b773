namespace Jetwise.Files;

/// <summary>Like <see cref="TextReader.ReadLine"/>, but with no allocation, a limit on the length, and a count.</summary>
internal sealed class TextLines(TextReader text, string name)
{
    public const int MaxLength = 1 << 16;

    private readonly char[] buffer = new char[MaxLength];
    private int start, end;
    private bool afterCarriageReturn, again;
    private Range last;

    /// <summary>The number, from 1, of the line last read.</summary>
    public long Number { get; private set; }

    public string Place(long line) => FormattableString.Invariant($"{name}, line {line}");

    public InputException Error(FormattableString complaint) => new($"{Place(Number)}: {FormattableString.Invariant(complaint)}");

    /// <summary>Makes <see cref="Next"/> give the last line once more.</summary>
    public void Unread() => again = true;

    public bool Next(out ReadOnlySpan<char> line)
    {
        bool found = again || Advance();
        again = false;
        line = found ? buffer.AsSpan(last) : [];
        return found;
    }

    private bool Advance()
    {
        while (true)
        {
            Span<char> unread = buffer.AsSpan(start..end);
            int length = unread.IndexOfAny('\n', '\r');
            if (length >= 0)
            {
                bool restOfLineEnd = afterCarriageReturn && length == 0 && unread[0] == '\n';
                (last, afterCarriageReturn, start) = (start..(start + length), unread[length] == '\r', start + length + 1);
                if (restOfLineEnd)
                {
                    continue;
                }

                Number++;
                return true;
            }

            if (unread.Length == buffer.Length)
            {
                Number++;
                throw Error($"the line is longer than the limit of {MaxLength} characters. Is this a text file?");
            }

            unread.CopyTo(buffer);
            (start, end) = (0, unread.Length + text.Read(buffer.AsSpan(unread.Length)));
            if (end == unread.Length)
            {
                (last, end) = (..end, 0);
                Number += unread.IsEmpty ? 0 : 1;
                return !unread.IsEmpty;
            }
        }
    }
}
