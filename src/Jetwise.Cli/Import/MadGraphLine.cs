using System.Text.RegularExpressions;

namespace Jetwise.Cli;

/// <summary>One process of a process card in Jetwise's words, with its jets and its orders apart.</summary>
/// <param name="Start">Its words up to the last one of the hard process that is not a jet.</param>
/// <param name="Jets">The number of its jets.</param>
/// <param name="Filters">Those of the hard process.</param>
/// <param name="Orders">Those of the hard process.</param>
/// <param name="Decays">All from the first comma on.</param>
internal sealed partial record MadGraphLine(string Start, int Jets, string Filters, string Orders, string Decays)
{
    /// <summary>The same for lines that differ only in their jets and orders.</summary>
    public string Family => (this with { Orders = "" }).Text("");

    public static MadGraphLine Read(string written, MadGraphLabels labels, ImportedSums sums, Vocabulary names, ImportedCard card)
    {
        string[] tagged = Tag().Split(written, 2);
        if (tagged is [var chain, var overall] && chain.Contains(',') && overall.Contains('=') && !overall.Contains('>'))
        {
            card.Lose(overall.Trim(), "an order holds for the hard process or for one decay, and not for a whole chain.");
            written = chain;
        }

        string[] tokens = Tokens(Tag().Replace(written, " "), names, card);
        List<string> words = [];
        for (int i = 0, sign = -1; i < tokens.Length; i++)
        {
            sign = IsSign(tokens[i]) && tokens[i] != "|" ? i : sign;
            bool isRequired = sign >= 0 && tokens[sign] == ">"
                && tokens[i..].FirstOrDefault(one => IsSign(one) && one != "|") == ">";
            string name = tokens[i].Split('{')[0], braces = tokens[i][name.Length..].ToUpperInvariant();
            words.AddRange(IsSign(tokens[i]) || IsOrder(tokens[i]) ? [tokens[i]] :
                from word in labels.Repeated(name)
                let all = labels.Members(word)
                from members in isRequired && !labels.IsEither(word) ? all.Chunk(1) : [all]
                select sums.NameOf(word, members, isBeam: sign < 0) + braces);
        }

        string[] hard = [.. words.TakeWhile(word => word != ",")];
        string[] particles = [.. hard.Where(word => !IsOrder(word)).TakeWhile(word => word is not ("/" or "$" or "$$"))];
        int arrow = Array.LastIndexOf(particles, ">");
        return particles is not [_, _, ">", _, ..]
            ? throw new InputException($"{Quantity.Quote(written)} is not a collision of two particles, such as p p > t t~.")
            : new(
                string.Join(' ', particles.Where((word, i) => i < arrow || word != "j")), particles.AsSpan(arrow).Count("j"),
                string.Join(' ', hard.Where(word => !IsOrder(word)).Skip(particles.Length)),
                string.Join(' ', hard.Where(IsOrder)),
                string.Join(' ', words[hard.Length..]));
    }

    public string Text(string? jets = null) =>
        string.Join(' ', ((string[])[Start, jets ?? Jets switch { 0 => "", 1 => "j", _ => $"{Jets}j" }, Filters, Orders, Decays])
            .Where(words => words != "")).Replace(" ,", ",").Replace("( ", "(").Replace(" )", ")");

    private static bool IsSign(string token) => token is ">" or "," or "(" or ")" or "/" or "$" or "$$" or "|";

    private static bool IsOrder(string token) => token.Length > 1 && token.AsSpan().ContainsAny('=', '>');

    /// <summary>Signs, orders in upper case, and particles with their braces.</summary>
    private static string[] Tokens(string text, Vocabulary names, ImportedCard card)
    {
        List<string> tokens = [];
        foreach (Match token in Token().Matches(text))
        {
            (string order, string bound) = (token.Groups["order"].Value.ToUpperInvariant(), token.Groups["bound"].Value);
            bool isKnown = names.Couplings.Contains(order), isSquared = token.Groups["square"].Success;
            string power = token.Groups["power"].Value;
            if (token.Value[0] == '[')
            {
                card.Lose(token.Value, "Jetwise works at leading order.");
            }
            else if (bound == ">" && !isKnown && !isSquared)
            {
                // An arrow before a PDG code, as in "z > 11 -11".
                tokens.AddRange(token.Groups["order"].Value, ">", power);
            }
            else if (!token.Value.StartsWith("--", StringComparison.Ordinal))
            {
                // aS and aEW count powers of α in the square.
                tokens.Add(order == "" ? token.Value
                    : !isKnown && order is "AS" or "AEW"
                    ? $"{(order == "AS" ? "QCD" : "QED")}^2{bound}{2 * Quantity.Number(power)}"
                    : $"{(!isKnown && order == "EW" ? "QED" : order)}{(isSquared ? "^2" : "")}{bound}{power}");
            }
        }

        return [.. tokens];
    }

    [GeneratedRegex(@"@\s*\d+")]
    private static partial Regex Tag();

    [GeneratedRegex(
        @"--\S*|\[[^\]]*\]?|(?<order>[a-z]\w{0,40})(?<square>\^2)?\s*(?<bound>[<=]?=|>)\s*(?<power>-?[0-9]{1,9})\b"
        + @"|\$\$|[>,()/$|]|[^\s>,()/$|\[{]+(\{[^}]*\}?)?|\S")]
    private static partial Regex Token();
}
