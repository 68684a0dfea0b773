using System.Buffers;
using System.Text.RegularExpressions;
using Jetwise.Files;

namespace Jetwise.Input;

/// <summary>
/// Momenta as rows of numbers: <c>E px py pz</c> of one particle, perhaps with its index before and its mass after as MadGraph
/// prints them, or of a whole point.
/// </summary>
internal sealed partial class TableMomenta(TextLines text, int legs) : IMomentaSource
{
    private const int LongestPreamble = 2000;

    private const string Blanks = " \t;\"()[]{}\u00A0\uFEFF\x1A";
    private static readonly SearchValues<char>
        Gaps = SearchValues.Create(Blanks), GapsAndCommas = SearchValues.Create(Blanks + ",");

    private readonly long[] lines = new long[legs];
    private readonly double[] numbers = new double[4 * legs];
    private readonly HashSet<string> titles = [];
    private bool hasData, isPrintout, mayBeProse = true;

    public string Place(int leg) => text.Place(lines[leg]);

    public bool Next(Span<FourMomentum> point)
    {
        int leg = 0;
        while (leg < legs && text.Next(out ReadOnlySpan<char> whole))
        {
            int comment = whole.IndexOfAny('#', '!', '%');
            ReadOnlySpan<char> row = whole.TrimStart().StartsWith("//") ? [] : comment < 0 ? whole : whole[..comment];
            ReadOnlySpan<double> values = Momenta(row, leg);
            for (; !values.IsEmpty; values = values[4..], leg++)
            {
                (point[leg], lines[leg], mayBeProse) = (new(values[0], values[1], values[2], values[3]), text.Number, false);
                hasData = true;
            }

            if ((leg == 0 || lines[leg - 1] != text.Number) && row.ContainsAnyExcept(GapsAndCommas))
            {
                Skip(row.Trim().ToString(), betweenPoints: leg == 0);
            }
        }

        mayBeProse = isPrintout;
        return leg == legs || (leg == 0 ? false : throw InputException.Of(
            $"{Place(leg - 1)}: too few momenta. The last point, from line {lines[0]}, has {leg}, but needs {legs}."));
    }

    /// <summary>What MadGraph's Fortran and C++ programs print before each point, after a page or two of parameters.</summary>
    private static bool IsBanner(ReadOnlySpan<char> row) => row.Contains("Phase space point", StringComparison.OrdinalIgnoreCase)
        || row.Trim().Equals("Momenta:", StringComparison.OrdinalIgnoreCase);

    private static string Letters(string row) => string.Concat(row.Where(char.IsLetter)).ToLowerInvariant();

    private static bool IsHeading(string row) => Heading().IsMatch(Letters(row).Replace("gev", ""));

    /// <summary>A row with as many words as numbers is no damaged momentum.</summary>
    private static bool IsTitle(string row)
    {
        string[] fields = row.Split([.. Blanks, ','], StringSplitOptions.RemoveEmptyEntries);
        int count = fields.Count(field => NumberLike().IsMatch(field));
        return fields.Length - count >= count && Letters(row).Length > 0;
    }

    /// <summary>How far four numbers are from having this mass, in units of E².</summary>
    private static double Mismatch(ReadOnlySpan<double> p, double mass) =>
        Math.Abs(Math.Abs(new FourMomentum(p[0], p[1], p[2], p[3]).MassSquared) - (mass * mass)) / (p[0] * p[0]);

    /// <summary>
    /// Passes over a heading, a rule, what MadGraph prints between points, and a title above the data, which may come again with
    /// other numbers, as "Point 2" does. Refuses all else.
    /// </summary>
    private void Skip(string row, bool betweenPoints)
    {
        if (IsBanner(row))
        {
            (isPrintout, mayBeProse) = (true, false);
            return;
        }

        if ((row.Length > 3 && !row.AsSpan().ContainsAnyExcept('-', '=')) || IsHeading(row)
            || row.StartsWith("Matrix element", StringComparison.OrdinalIgnoreCase))
        {
            return;
        }

        InputException? contrary = OtherUnit().Match(row) is { Success: true } unit
            ? text.Error($"{Quantity.Quote(row)} has the unit {unit.Value}, and momenta must be in GeV. Convert them.")
            : OtherOrder().IsMatch(row)
                ? text.Error($"{Quantity.Quote(row)} has the columns in another order than E px py pz. Rearrange them.")
            : null;
        if (contrary is null && betweenPoints && IsTitle(row)
            && (hasData ? titles.Contains(Letters(row)) : titles.Count < LongestPreamble))
        {
            titles.Add(Letters(row));
            return;
        }

        int count = Split(row, GapsAndCommas);
        InputException error = count > 6
            ? text.Error($"this row has {count} numbers. A particle has 4, E px py pz, and a point of this process {4 * legs}.")
            : text.Error($"{Quantity.Quote(row)} is not the four numbers E px py pz. Start a comment with #.");
        for (int skipped = 0; mayBeProse && skipped < LongestPreamble; skipped++)
        {
            bool more = text.Next(out ReadOnlySpan<char> line);
            if (more ? IsBanner(line) : isPrintout)
            {
                (isPrintout, mayBeProse) = (true, false);
                return;
            }

            mayBeProse = more && Momenta(line, 0).IsEmpty;
        }

        throw contrary ?? error;
    }

    /// <summary>The components of the momenta on a row, if any. Where commas do not separate, they are decimal commas.</summary>
    private ReadOnlySpan<double> Momenta(ReadOnlySpan<char> row, int leg)
    {
        int count = Split(row, GapsAndCommas);
        if (count == 4 || count == numbers.Length || !row.Contains(','))
        {
            return Columns(count, leg);
        }

        return Columns(Split(row, Gaps), leg) is { IsEmpty: false } found ? found : Columns(Split(row, GapsAndCommas), leg);
    }

    private ReadOnlySpan<double> Columns(int count, int leg)
    {
        bool indexed = numbers[0] == leg + 1 || numbers[0] == leg;
        return count switch
        {
            4 => numbers.AsSpan(0, 4),
            5 when Mismatch(numbers, numbers[4]) < 1e-4 => numbers.AsSpan(0, 4),
            5 when indexed => numbers.AsSpan(1, 4),
            6 when indexed && Mismatch(numbers.AsSpan(1), numbers[5]) < 1e-4 => numbers.AsSpan(1, 4),
            _ => count == numbers.Length && leg == 0 ? numbers : [],
        };
    }

    /// <summary>Counts the numbers on a row, and keeps those that fit. A row with any other word has none.</summary>
    private int Split(ReadOnlySpan<char> rest, SearchValues<char> separators)
    {
        int count = 0;
        for (; rest.IndexOfAnyExcept(separators) is >= 0 and int first; count++)
        {
            rest = rest[first..];
            int length = rest.IndexOfAny(separators) is >= 0 and int gap ? gap : rest.Length;
            if (!Quantity.TryTabulated(rest[..length], out numbers[Math.Min(count, numbers.Length - 1)]))
            {
                return 0;
            }

            rest = rest[length..];
        }

        return count;
    }

    [GeneratedRegex("^(n|i|index)?(epxpypz)+(m|mass)?$")]
    private static partial Regex Heading();

    [GeneratedRegex("^[-−+.]*([0-9]|(nan|inf|infinity)$)", RegexOptions.IgnoreCase)]
    private static partial Regex NumberLike();

    [GeneratedRegex(@"\b(p_?y\W+p_?x|p_?z\W+p_?[xy]|p_?x\W+p_?z)\b", RegexOptions.IgnoreCase)]
    private static partial Regex OtherOrder();

    /// <summary>Not after a number, as in "points at 13 TeV".</summary>
    [GeneratedRegex(@"(?<![a-z]|[0-9]\s*)[kmt]ev(?![a-z])", RegexOptions.IgnoreCase)]
    private static partial Regex OtherUnit();
}
