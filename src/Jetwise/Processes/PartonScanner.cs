using System.Globalization;
using Jetwise.Model;

namespace Jetwise.Processes;

/// <summary>Cuts one side of a process into names and numbers.</summary>
internal static class PartonScanner
{
    private static readonly (string Name, int Code)[] Words =
    [
        ("jet", Parton.Jet), ("gluon", Parton.Gluon), ("quark", Parton.AnyQuark), ("proton", Parton.Proton),
        ("down", 1), ("up", 2), ("strange", 3), ("charm", 4), ("bottom", 5), ("top", 6),
    ];

    private static ReadOnlySpan<int> LetterCodes => [1, 2, 3, 4, 5, 6, Parton.Gluon, Parton.Jet, Parton.AnyQuark, Parton.Proton];

    /// <summary>Reads lower-case text.</summary>
    public static List<Token> Scan(string text)
    {
        List<Token> tokens = [];
        int at = SkipSpace(text, 0);
        while (at < text.Length)
        {
            int start = at;
            bool isNumber = text.AsSpan(at) is [>= '0' and <= '9', ..] or ['-', >= '0' and <= '9', ..];
            bool isPlural = false;
            int value = isNumber ? ReadNumber(text, ref at) : ReadName(text, ref at, out isPlural);
            tokens.Add(
                new(value, isNumber, isPlural, TouchesPrevious: start > 0 && !IsSpace(text[start - 1]), WordAt(text, start)));
            at = SkipSpace(text, at);
        }

        return tokens;
    }

    private static int ReadNumber(string text, ref int at)
    {
        int start = at++;
        while (at < text.Length && char.IsAsciiDigit(text[at]))
        {
            at++;
        }

        return int.TryParse(text.AsSpan(start..at), NumberStyles.AllowLeadingSign, CultureInfo.InvariantCulture, out int value)
            && value != int.MinValue
            ? value
            : throw new InputException($"The number in \"{WordAt(text, start)}\" is too large for a repeat or a PDG code.");
    }

    private static int ReadName(string text, ref int at, out bool isPlural)
    {
        int start = at;
        bool anti = Skip(text, ref at, "anti-") || Skip(text, ref at, "anti");
        int code = ReadWord(text, ref at, out isPlural);
        if (code == 0)
        {
            int letter = at < text.Length ? "duscbtgjqp".IndexOf(text[at++]) : -1;
            code = letter >= 0 ? LetterCodes[letter] : throw Unknown(WordAt(text, start));
        }

        int suffix = SkipSpace(text, at);
        if (!anti && (Skip(text, ref suffix, "~") || Skip(text, ref suffix, "bar")))
        {
            (anti, at) = (true, suffix);
        }

        return !anti ? code
            : Parton.Anti(code) != code ? -code
            : throw new InputException(
                $"\"{WordAt(text, start)}\": {Parton.Name(code)} is its own antiparticle, so write it plain.");
    }

    /// <summary>A name written in full, or 0. It must end the word, so that "jetts" is not taken for j t s.</summary>
    private static int ReadWord(string text, ref int at, out bool isPlural)
    {
        foreach ((string name, int code) in Words)
        {
            int end = at;
            if (Skip(text, ref end, name))
            {
                isPlural = Skip(text, ref end, "s");
                if (end == text.Length || !char.IsAsciiLetter(text[end]) || text.AsSpan(end).StartsWith("bar"))
                {
                    at = end;
                    return code;
                }
            }
        }

        isPlural = false;
        return 0;
    }

    private static InputException Unknown(string word)
    {
        string name = word.TrimStart("0123456789".ToCharArray());
        string[] known =
        [
            .. "udscbtqp".SelectMany(letter => (string[])[$"{letter}~", $"{letter}bar", $"{letter}{letter}bar"]),
            .. Words.SelectMany(entry => (string[])[entry.Name, entry.Name + "s"]), "antiquark", "antiproton",
        ];

        // Every letter is one edit from every other, so a suggestion must at least start alike.
        string suggestion = name.Length < 2 ? "" : Spelling.Suggest(name, known.Where(other => other[0] == name[0]));
        return new($"Unknown parton \"{word}\".{suggestion} Processes are pure QCD, made of g, u, d, s, c, b and t, "
            + "antiquarks such as u~, the sums p, j, q and q~, and repeats such as 4j.");
    }

    private static string WordAt(string text, int at)
    {
        int start = at, end = at;
        while (start > 0 && at - start < 20 && !IsSpace(text[start - 1]))
        {
            start--;
        }

        while (end < text.Length && end - at < 20 && !IsSpace(text[end]))
        {
            end++;
        }

        return text[start..end];
    }

    private static bool Skip(string text, ref int at, string expected)
    {
        bool found = text.AsSpan(at).StartsWith(expected);
        at += found ? expected.Length : 0;
        return found;
    }

    private static int SkipSpace(string text, int at)
    {
        while (at < text.Length && IsSpace(text[at]))
        {
            at++;
        }

        return at;
    }

    private static bool IsSpace(char c) => char.IsWhiteSpace(c) || c is ',' or '+';

    /// <summary>A number or the code of a name, with the word it stands in, for messages.</summary>
    internal sealed record Token(int Value, bool IsNumber, bool IsPlural, bool TouchesPrevious, string Word);
}
