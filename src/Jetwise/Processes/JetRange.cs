using System.Globalization;
using System.Text.RegularExpressions;

namespace Jetwise.Processes;

/// <summary>A process with a range of multiplicities, such as <c>p p &gt; t t~ 0..2j</c>.</summary>
/// <param name="Processes">The text of each multiplicity, lowest first. The ranges of a sum step together.</param>
internal sealed partial record JetRange(string[] Processes)
{
    private const int Longest = 10_000;

    /// <summary>Null if the text has no range.</summary>
    public static JetRange? In(string? text)
    {
        Match[] ranges = text is null || text.Length > Longest ? [] : [.. Range().Matches(text).Cast<Match>()];
        if (ranges.Length == 0)
        {
            return null;
        }

        int span = High(ranges[0]) - Low(ranges[0]);
        string? fault = ranges switch
        {
            _ when Array.Exists(ranges, range => High(range) < Low(range)) => "must name its lower end first, as in 0..4j",
            _ when Array.Exists(ranges, range => High(range) > Process.MaxOutgoing) =>
                $"goes beyond the limit of {Quantity.Text(Process.MaxOutgoing)} outgoing partons",
            _ when Array.Exists(ranges, range => range.Groups["name"].Length == 0) =>
                "must be followed by its parton, as in 0..4j",
            _ when Array.Exists(ranges, range => High(range) - Low(range) != span) =>
                "must be equally long in every term of the sum. Run the terms apart, then use jetwise merge --add",
            _ when ranges.Zip(ranges[1..]).Any(pair => !text![pair.First.Index..pair.Second.Index].Contains('>')) =>
                "may stand only once in a process",
            _ => null,
        };
        if (fault is not null)
        {
            throw new InputException($"The range in {Quantity.Quote(text!)} {fault}.");
        }

        string At(int step) => Range().Replace(WithMoreStrong(text!, step), range =>
            FormattableString.Invariant($" {Low(range) + step}{range.Groups["name"].Value}"))
                .Replace("  ", " ", StringComparison.Ordinal);
        return new([.. Enumerable.Range(0, span + 1).Select(At)]);
    }

    /// <summary>The standard spelling of a range of jets, from that of its highest multiplicity.</summary>
    public string Text(Process highest) =>
        string.Join(" + ", WithMoreStrong(highest.Text, 1 - Processes.Length).Split(" + ").Select(term => Jets().Replace(
        term,
        jets =>
        {
            int most = jets.Length == 1 ? 1 : int.Parse(jets.ValueSpan[..^1], CultureInfo.InvariantCulture);
            return FormattableString.Invariant($"{most - Processes.Length + 1}..{most}j");
        },
        count: 1)));

    /// <summary>A QCD= is that of the lowest multiplicity, and each further jet adds one to it.</summary>
    private static string WithMoreStrong(string text, int more) => StrongOrder().Replace(
        text, order => Quantity.Text(int.Parse(order.ValueSpan, CultureInfo.InvariantCulture) + more));

    private static int Low(Match range) => int.Parse(range.Groups["low"].ValueSpan, CultureInfo.InvariantCulture);

    private static int High(Match range) => int.Parse(range.Groups["high"].ValueSpan, CultureInfo.InvariantCulture);

    /// <summary>
    /// Two numbers around the dots, and the first letter of the parton. A word processor makes one sign of them.
    /// </summary>
    [GeneratedRegex(@"(?<![0-9])(?<low>[0-9]{1,4})\s*(?:\.\.\.?|…)\s*(?<high>[0-9]{1,4})(?![0-9])\s*(?<name>[a-zA-Z]?)")]
    private static partial Regex Range();

    [GeneratedRegex(@"(?<=\bqcd\s*==?\s*)[0-9]{1,2}\b", RegexOptions.IgnoreCase | RegexOptions.CultureInvariant)]
    private static partial Regex StrongOrder();

    [GeneratedRegex(@"(?<=>.* )[0-9]*j\b")]
    private static partial Regex Jets();
}
