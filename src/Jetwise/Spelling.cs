namespace Jetwise;

/// <summary>"Did you mean" for commands, keys, partons and PDF names.</summary>
internal static class Spelling
{
    /// <summary>Such as "a, b and c".</summary>
    public static string List(IEnumerable<string> items) => items.ToArray() switch
    {
        [.. { Length: > 0 } first, string last] => $"{string.Join(", ", first)} and {last}",
        var one => string.Concat(one),
    };

    /// <summary>The same list as the subject of a sentence, with the form of the verb that fits it.</summary>
    public static string Subject(IEnumerable<string> items, string singular, string plural) =>
        $"{List(items)} {(items.Skip(1).Any() ? plural : singular)}";

    /// <summary>
    /// A sentence such as <c> Did you mean "pt-min"?</c>, with its leading space, or nothing if no word is close.
    /// </summary>
    public static string Suggest(string typed, IEnumerable<string> known) =>
        Closest(typed, known) is { } word ? $" Did you mean \"{word}\"?" : "";

    /// <summary>Drops what people vary in a word: letter case, dashes, underscores and spaces.</summary>
    public static string Fold(string word) =>
        string.Concat(word.Where(c => c is not ('-' or '_') && !char.IsWhiteSpace(c))).ToLowerInvariant();

    public static string? Closest(string typed, IEnumerable<string> known)
    {
        int allowed = Math.Clamp((typed.Length + 1) / 3, 1, 5);
        return known
            .Where(word => Math.Abs(word.Length - typed.Length) <= allowed)
            .Select(word => (Word: word, Distance: Distance(typed.ToUpperInvariant(), word.ToUpperInvariant())))
            .Where(candidate => candidate.Distance <= allowed)
            .OrderBy(candidate => candidate.Distance)
            .Select(candidate => candidate.Word)
            .FirstOrDefault();
    }

    /// <summary>Insertions, deletions, substitutions and swaps of neighbours that turn one word into the other.</summary>
    private static int Distance(string a, string b)
    {
        var edits = new int[a.Length + 1, b.Length + 1];
        for (int i = 0; i <= a.Length; i++)
        {
            for (int j = 0; j <= b.Length; j++)
            {
                edits[i, j] = i == 0 || j == 0
                    ? i + j
                    : Math.Min(
                        edits[i - 1, j - 1] + (a[i - 1] == b[j - 1] ? 0 : 1), 1 + Math.Min(edits[i - 1, j], edits[i, j - 1]));
                if (i > 1 && j > 1 && a[i - 1] == b[j - 2] && a[i - 2] == b[j - 1])
                {
                    edits[i, j] = Math.Min(edits[i, j], edits[i - 2, j - 2] + 1);
                }
            }
        }

        return edits[a.Length, b.Length];
    }
}
