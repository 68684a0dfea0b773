using System.Globalization;
using System.Text.RegularExpressions;

namespace Jetwise.Processes;

/// <summary>Cuts the text of a process at its arrows, after taking out what other programs write around it.</summary>
internal static partial class ProcessText
{
    public const int MaxLength = 10_000;
    public const int MaxTerms = 200;

    /// <summary>
    /// Before each arrow but the first, the last + starts a new term and the last comma a decay. Any other of them is a space.
    /// </summary>
    public static List<Step> Split(string text)
    {
        if (text.Length > MaxLength)
        {
            throw InputException.Of($"The process is {text.Length} characters long; the limit is {MaxLength}.");
        }

        string[] pieces = Normalised(text).Split('>');
        if (pieces.Length == 1)
        {
            throw new InputException($"The process \"{Excerpt(text)}\" has no \">\". Write it in quotes, like \"p p > 4j\".");
        }

        if (pieces.Length - 1 > MaxTerms)
        {
            throw InputException.Of($"The process is a sum of {pieces.Length - 1} terms; the limit is {MaxTerms}.");
        }

        List<Step> steps = [];
        (string before, bool isDecay, int depth) = (pieces[0], false, 0);
        for (int i = 1; i < pieces.Length; i++)
        {
            int cut = i + 1 < pieces.Length ? LastSeparator(pieces[i]) : pieces[i].Length;
            string after = cut >= 0 ? pieces[i][..cut] : throw new InputException(
                $"\"{Excerpt(text)}\" has more than one \">\". Put a comma before a decay, as in \"p p > z j, z > e+ e-\", "
                + "and join processes to be added with \"+\".");
            depth += before.Count('(');
            steps.Add(
                new(before.Replace('(', ' '), Order().Replace(after, " ").Replace(')', ' '), isDecay, depth, OrdersIn(after)));
            depth -= after.Count(')');
            (before, isDecay) = cut < pieces[i].Length ? (pieces[i][(cut + 1)..], pieces[i][cut] == ',') : ("", false);
        }

        return depth == 0 ? steps : throw new InputException($"The brackets of \"{Excerpt(text)}\" do not match.");
    }

    public static string Excerpt(string text) => text.Length <= 80 ? text.Trim() : text[..77] + "...";

    /// <summary>A comma between the two incoming partons of a term, as in "+ 2, -2 >", is no start of a decay.</summary>
    private static int LastSeparator(string piece) => piece.LastIndexOf('+') is >= 0 and int plus
        && (piece.LastIndexOf(',') < plus || !DecayingParticle().IsMatch(piece)) ? plus : piece.LastIndexOf(',');

    private static string Normalised(string text)
    {
        text = text.ToLowerInvariant().Replace('−', '-').Replace("ū", "u~").Replace('\u0304', '~').Replace('\u0305', '~')
            .Replace("μ", "mu").Replace("τ", "ta").Replace("γ", "a");
        text = Decoration().Replace(text, match => match.Groups["add"].Success ? " + " : " ");
        if (Restriction().Match(text) is { Success: true } restriction)
        {
            throw new InputException(restriction.Value == "["
                ? "Brackets such as [QCD] ask for loops, and Jetwise works at leading order. Leave them out."
                : $"\"{restriction.Value}\" leaves out diagrams in MadGraph, which breaks gauge invariance. Leave it out, "
                    + "or write a decay chain.");
        }

        return Charge().Replace(text, sign => sign.Value == "+" ? "⁺" : "⁻").Replace("<=", "=")
            .Replace("-->", ">").Replace("->", ">").Replace("=>", ">").Replace('→', '>').Replace('⟶', '>');
    }

    private static (int?, int?) OrdersIn(string side)
    {
        int? Last(string name) => Order().Matches(side).LastOrDefault(match => match.Groups[1].Value == name) is { } match
            ? int.Parse(match.Groups[2].Value, CultureInfo.InvariantCulture)
            : null;
        return (Last("qcd"), Last("qed"));
    }

    /// <summary>MadGraph's commands and process tags, and the word that follows the name of a boson.</summary>
    [GeneratedRegex(@"^\s*generate\b|(?<add>;?\s*\badd\s+process\b)|@\s*[0-9]+|(?<=[a-z+-]) *bosons?\b")]
    private static partial Regex Decoration();

    [GeneratedRegex(@"[\[/$]")]
    private static partial Regex Restriction();

    /// <summary>A sign right after the name of a charged lepton or the W.</summary>
    [GeneratedRegex(@"(?<=(?<!v|strang)e|mu|tau?|(?<!v)l|w)[+-]")]
    private static partial Regex Charge();

    [GeneratedRegex(@"\b(qcd|qed)\s*==?\s*([0-9]{1,3})\b")]
    private static partial Regex Order();

    [GeneratedRegex(@",[\s(]*[^\s,]+\s*$(?<=[twzh⁺⁻~rps]\s*)")]
    private static partial Regex DecayingParticle();

    /// <summary>One arrow with its two sides.</summary>
    /// <param name="Before">What comes in, or decays.</param>
    /// <param name="After">What goes out.</param>
    /// <param name="IsDecay">Whether it follows a comma.</param>
    /// <param name="Depth">The number of brackets around it.</param>
    /// <param name="Orders">The values of QCD= and QED=.</param>
    internal sealed record Step(string Before, string After, bool IsDecay, int Depth, (int? Strong, int? Weak) Orders);
}
