namespace Jetwise.Tests;

/// <summary>Small random edits of a text, for fuzz tests.</summary>
internal static class Damage
{
    private static readonly string[] Pieces =
    [
        "(", ")", "[", "]", "{", "}", ",", ":", ";", "'", "\"", "'''",
        "\\", "\n", "\n  ", "#", "=", "+=", "-", "*", "**", "/", ".", "0",
        "-1", "3", "1e999", "1e308", "2147483648", "-2147483648", "1j",
        "None", "G", "aS", "A", "ZERO", " if ", " else ", "import ", "from ",
        ".anti()", "[]", "()", "''", "\0", "é", "\ud800", "BLOCK ", "DECAY ",
        "Auto", "scan:", "scan1:[1,2]", "Q=", "<slha>", "</slha>", " ",
    ];

    public static string Of(string text, Random random)
    {
        for (int edits = random.Next(1, 4); edits > 0 && text != ""; edits--)
        {
            int at = random.Next(text.Length), from = random.Next(text.Length), word = at;
            while (word < text.Length && char.IsLetterOrDigit(text[word]))
            {
                word++;
            }

            text = random.Next(9) switch
            {
                0 => text[..at],
                1 or 2 => text.Remove(at, Math.Min(random.Next(1, 6), text.Length - at)),
                3 => text.Insert(at, text.Substring(from, Math.Min(random.Next(40), text.Length - from))),
                4 or 5 => text.Insert(at, Pieces[random.Next(Pieces.Length)]),
                _ => text[..at] + Pieces[random.Next(Pieces.Length)] + text[word..],
            };
        }

        return text;
    }

    /// <summary>Whether something is read. If not, there must be a message of one line, and no other exception.</summary>
    public static bool Survives(string input, Action read)
    {
        Exception? error = Record.Exception(read);
        Assert.True(error is null || (error is InputException && !error.Message.Contains('\n')), $"{error}\n{input}");
        return error is null;
    }
}
