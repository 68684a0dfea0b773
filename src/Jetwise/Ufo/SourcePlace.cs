namespace Jetwise.Ufo;

/// <summary>A place in a file, for a message.</summary>
internal sealed record SourcePlace(string File, string Text, int Offset)
{
    /// <summary>A user's text in quotes, on one line, and cut if it is long.</summary>
    public static string Quote(ReadOnlySpan<char> text)
    {
        const int Longest = 60;
        string start =
            string.Concat(text[..Math.Min(text.Length, 4 * Longest)].ToArray().Select(c => char.IsControl(c) ? ' ' : c));
        string line = string.Join(' ', start.Split(' ', StringSplitOptions.RemoveEmptyEntries));
        return line.Length > Longest || text.Length > start.Length
            ? $"\"{line[..Math.Min(line.Length, Longest)]}…\"" : $"\"{line}\"";
    }

    public InputException Error(string message) => new($"{this}: {message}");

    public override string ToString() => FormattableString.Invariant($"{File}, line {Text.AsSpan(0, Offset).Count('\n') + 1}");
}
