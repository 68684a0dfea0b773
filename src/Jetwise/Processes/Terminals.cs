using Parlot;
using Parlot.Fluent;

namespace Jetwise.Processes;

/// <summary>
/// The smallest pieces of <see cref="ProcessGrammar"/>. They stand in for Parlot's own, from which it would build tables at each
/// start, with generic code that cannot be compiled ahead of time. That took a tenth of a short command.
/// </summary>
internal static class Terminals
{
    /// <summary>How many characters of the text that is left belong to a piece; 0 if it is not there.</summary>
    public delegate int Extent(ReadOnlySpan<char> rest, Vocabulary vocabulary);

    /// <summary>The first of some signs that comes next, after any blanks.</summary>
    public static Parser<Piece> Sign(params string[] signs) => new Terminal((rest, _) => LengthOfFirst(signs, rest), true);

    /// <summary>The same where no letter follows.</summary>
    public static Parser<Piece> Keyword(params string[] words) => new Terminal(
        (rest, _) => LengthOfFirst(words, rest) is var end && (end == rest.Length || !char.IsAsciiLetter(rest[end])) ? end : 0,
        true);

    /// <summary>Up to so many characters of one kind, and at least one.</summary>
    public static Parser<Piece> Run(Func<char, bool> belongs, int most = int.MaxValue, bool afterBlanks = true) => new Terminal(
        (rest, _) =>
        {
            int length = 0;
            while (length < Math.Min(rest.Length, most) && belongs(rest[length]))
            {
                length++;
            }

            return length;
        },
        afterBlanks);

    public static Parser<Piece> Of(Extent extent) => new Terminal(extent, true);

    private static int LengthOfFirst(string[] signs, ReadOnlySpan<char> rest)
    {
        foreach (string sign in signs)
        {
            if (rest.StartsWith(sign))
            {
                return sign.Length;
            }
        }

        return 0;
    }

    /// <summary>A piece of the plain text, and its place.</summary>
    internal sealed record Piece(int Start, string Text)
    {
        public int End => Start + Text.Length;
    }

    /// <summary>The state of one parse. The grammar recurses only after a bracket, so it needs no search for loops.</summary>
    internal sealed class Reading(string text, Vocabulary vocabulary)
        : ParseContext(new Scanner(ProcessText.Plain(text)), disableLoopDetection: true)
    {
        public string Text => text;

        public Vocabulary Vocabulary => vocabulary;
    }

    private sealed class Terminal(Extent extent, bool afterBlanks) : Parser<Piece>
    {
        public override bool Parse(ParseContext context, ref ParseResult<Piece> result)
        {
            Cursor cursor = context.Scanner.Cursor;
            ReadOnlySpan<char> rest = afterBlanks ? cursor.Span.TrimStart(' ') : cursor.Span;
            int blanks = cursor.Span.Length - rest.Length, length = extent(rest, ((Reading)context).Vocabulary);
            if (length > 0)
            {
                var piece = new Piece(cursor.Offset + blanks, rest[..length].ToString());
                cursor.Advance(blanks + length);
                result.Set(piece.Start, piece.End, piece);
            }

            return length > 0;
        }
    }
}
