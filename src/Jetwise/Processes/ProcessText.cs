namespace Jetwise.Processes;

/// <summary>The text of a process as it was typed: its limits, and what a message quotes of it.</summary>
internal static class ProcessText
{
    public const int MaxLength = 10_000;
    public const int MaxTerms = 200;

    /// <summary>The grammar recurses once for each open bracket.</summary>
    public const int MaxDepth = 20;

    public const string AfterOneArrow =
        "Put a comma before a decay, as in \"p p > z j, z > e+ e-\", and join processes to be added with \"+\".";

    public const string NoLoops = "Brackets such as [QCD] ask for loops, and Jetwise works at leading order. Leave them out.";

    public static string Excerpt(string text) => text.Length <= 80 ? text.Trim() : text[..77] + "...";

    /// <summary>In lower case and with one form of each sign. Every character keeps its place.</summary>
    public static string Plain(string text)
    {
        char[] letters = text.ToCharArray();
        foreach (ref char letter in letters.AsSpan())
        {
            letter = Plain(letter);
        }

        return new(letters);
    }

    /// <summary>Refuses a text that is too large to be read, or whose brackets or arrows cannot be right.</summary>
    public static void CheckShape(string text)
    {
        if (text.Length > MaxLength)
        {
            throw InputException.Of($"The process is {text.Length} characters long; the limit is {MaxLength}.");
        }

        int arrows = 0, depth = 0, deepest = 0;
        foreach (char letter in Plain(text))
        {
            arrows += letter == '>' ? 1 : 0;
            depth += depth < 0 ? 0 : letter == '(' ? 1 : letter == ')' ? -1 : 0;
            deepest = Math.Max(deepest, depth);
        }

        FormattableString? fault = (arrows, depth, deepest) switch
        {
            (0, _, _) => $"The process \"{Excerpt(text)}\" has no \">\". Write it in quotes, like \"p p > 4j\".",
            ( > MaxTerms, _, _) => $"The process has {arrows} terms and decays; the limit is {MaxTerms}.",
            (_, not 0, _) => $"The brackets of \"{Excerpt(text)}\" do not match.",
            (_, _, > MaxDepth) => $"The brackets of \"{Excerpt(text)}\" are {deepest} deep; the limit is {MaxDepth}.",
            _ => (FormattableString?)null,
        };
        if (fault is not null)
        {
            throw InputException.Of(fault);
        }
    }

    /// <summary>Why the grammar can go no further than a place.</summary>
    public static InputException Unreadable(string text, int at, Vocabulary vocabulary)
    {
        ReadOnlySpan<char> rest = Plain(text).AsSpan(at).TrimStart();
        string quoted = $"\"{Excerpt(text)}\"", word = WordAt(text, text.Length - rest.Length);
        return new(rest switch
        {
            [] => $"The last part of {quoted} has no \">\". Write each process and each decay with one, as in \"p p > 4j\".",
            ['>', ..] or ['-' or '=', '>', ..] or ['-', '-', '>', ..] => $"{quoted} has more than one \">\". {AfterOneArrow}",
            ['(' or ')' or '+' or ',', ..] =>
                $"{quoted} has a bracket in the wrong place. Brackets go around a decay and the decays of its products, "
                + "as in \"p p > t t~, (t > b w+, w+ > e+ ve)\".",
            ['{' or '}', ..] => $"Cannot read \"{word}\". A polarisation stands in braces after its particle, as in w+{{0}}.",
            ['[' or ']', ..] => NoLoops,
            _ when rest[0] is '/' or '$' or '|' or '@' || word.AsSpan().ContainsAny("=<^") =>
                $"Cannot read \"{word}\". The particles come first, and then any orders, as in \"p p > h 2j QCD=0\".",
            _ => $"Unknown particle \"{word}\".{vocabulary.Advice(Plain(word).TrimStart("0123456789".ToCharArray()))}",
        });
    }

    /// <summary>The word around a place, cut short if it is long. A sign that ends a name is part of it.</summary>
    public static string WordAt(string text, int at)
    {
        static bool IsBreak(char letter) => Plain(letter) is ' ' or ',' or '>' or '(' or ')';
        int start = at, end = at;
        while (start > 0 && at - start < 20 && !IsBreak(text[start - 1]) && text[start - 1] != '+')
        {
            start--;
        }

        while (end < text.Length && end - at < 20 && !IsBreak(text[end]))
        {
            end++;
        }

        return text[start..end];
    }

    private static char Plain(char letter) => letter switch
    {
        '−' or '⁻' => '-',
        '⁺' => '+',
        '\u0304' or '\u0305' => '~',
        '→' or '⟶' => '>',
        _ => char.IsWhiteSpace(letter) ? ' ' : char.ToLowerInvariant(letter),
    };
}
