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
        ("photon", ParticleTable.Photon), ("gamma", ParticleTable.Photon), ("higgs", ParticleTable.Higgs),
        ("electron", ParticleTable.Electron), ("positron", -ParticleTable.Electron), ("muon", ParticleTable.Muon),
        ("tau", ParticleTable.Tau),
    ];

    /// <summary>The names that may be written side by side, longest first. The signs of charges have been raised.</summary>
    private static readonly (string Name, int Code)[] Symbols =
    [
        .. ((int[])[.. ParticleTable.Codes, Parton.Jet, Parton.AnyQuark, Parton.Proton, Parton.AnyLepton, -Parton.AnyLepton,
            Parton.AnyNeutrino])
            .Select(code => (Name: Parton.Name(code).Replace('+', '⁺').Replace('-', '⁻'), Code: code))
            .Concat([(Name: "tau⁺", Code: -ParticleTable.Tau), (Name: "tau⁻", Code: ParticleTable.Tau)])
            .Where(symbol => !symbol.Name.EndsWith('~')).OrderByDescending(symbol => symbol.Name.Length),
    ];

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
            CheckIsOneParticle(tokens, text, start);
        }

        return tokens;
    }

    /// <summary>"b quark" and "bjet" mean one particle to their writer, and would be read as two.</summary>
    private static void CheckIsOneParticle(List<Token> tokens, string text, int start)
    {
        int end = start;
        if (tokens is not [.., { IsNumber: false } before, { IsNumber: false } last] || ReadWord(text, ref end, out _) == 0)
        {
            return;
        }

        bool isQualified = last.Value == Parton.AnyQuark ? ParticleTable.IsQuark(before.Value)
            : last.Value == Parton.Jet && before.Value is 4 or 5;
        if (isQualified || (last.TouchesPrevious && char.IsAsciiLetter(text[start - 1])))
        {
            string words = last.TouchesPrevious ? last.Word : $"{before.Word} {last.Word}";
            throw new InputException(
                $"\"{words}\" would be two particles. Write {Parton.Name(before.Value)} if you mean one, "
                + $"or {Parton.Name(before.Value)} {Parton.Name(last.Value)} if you mean both.");
        }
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
            int from = at;
            (string? symbol, code) = Array.Find(Symbols, known => text.AsSpan(from).StartsWith(known.Name));
            at += symbol?.Length ?? throw Unknown(WordAt(text, start));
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
                if (end == text.Length || !(char.IsAsciiLetter(text[end]) || text[end] is '⁺' or '⁻')
                    || text.AsSpan(end).StartsWith("bar"))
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
        string sign = name is "e" or "mu" or "ta" or "l" or "w" ? $" Give its charge, as in {name}+ or {name}-." : suggestion;
        return new(
            $"Unknown particle \"{word}\".{sign} The names are g, u, d, s, c, b, t, e-, mu-, ta-, ve, vm, vt, a, z, w+ and h, "
            + "antiparticles such as u~ and e+, the sums p, j, q, l- and vl, and repeats such as 4j.");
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

        return text[start..end].Replace('⁺', '+').Replace('⁻', '-');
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
