using System.Text.RegularExpressions;
using Jetwise.Observables;

namespace Jetwise.Cards;

/// <summary>Reads and writes the values that are more than a number: scales, histograms and shards.</summary>
internal static partial class SettingSyntax
{
    private static readonly (string Name, ScaleKind Kind)[] Scales =
        [("ht", ScaleKind.Ht), ("sqrt-s-hat", ScaleKind.SqrtSHat), ("pt-max", ScaleKind.PtMax), ("pt-mean", ScaleKind.PtMean),
            ("core", ScaleKind.Core), ("auto", ScaleKind.Auto), ("clustered", ScaleKind.Clustered)];

    /// <summary>Whether the text lifts a cut or a limit.</summary>
    public static bool IsNone(string text) => Spelling.Fold(text) is "none" or "off";

    /// <summary>Reads <c>91.2</c>, <c>ht/2</c>, <c>0.5*ht</c>, <c>2ht</c> and <c>ht*2</c>, or else an expression.</summary>
    public static Scale ReadScale(string text)
    {
        if (PlainEnergy().IsMatch(text))
        {
            return Scale.Fixed(Quantity.Energy(text));
        }

        GroupCollection parts = NamedScale().Match(text.Length > ExpressionParser.MaxLength ? "" : text).Groups;
        int index = Array.FindIndex(Scales, scale => Spelling.Fold(scale.Name) == Spelling.Fold(parts["name"].Value));
        if (index < 0)
        {
            return Scale.Expression(text);
        }

        double factor = parts["before"].Success ? Quantity.Number(parts["before"].Value) : 1;
        if (parts["after"].Success)
        {
            double after = Quantity.Number(parts["after"].Value);
            factor = parts["sign"].Value == "/" ? factor / after : factor * after;
        }

        return double.IsFinite(factor)
            ? new Scale(Scales[index].Kind, factor)
            : throw new InputException($"the factor in {Quantity.Quote(text)} is not finite.");
    }

    /// <summary>A number for a fixed scale, else text.</summary>
    public static object Show(Scale scale) => scale.Kind == ScaleKind.Fixed ? scale.Factor : ScaleText.Of(scale);

    /// <summary>Reads <c>pt:40:60:500</c> or <c>pt:[30, 50, 100]</c>, with <c>:log</c> after it for logarithmic bins.</summary>
    public static Histogram ReadHistogram(string text)
    {
        string[] parts = text.Split(':', StringSplitOptions.TrimEntries);
        int needed = parts is [_, ['[', .., ']'], ..] ? 2 : 4;
        string spacing = parts.Length > needed ? Spelling.Fold(parts[needed]) : "lin";
        if (parts.Length - needed is not (0 or 1) || spacing is not ("lin" or "linear" or "log" or "logarithmic"))
        {
            throw new InputException($"{Quantity.Quote(text)} is not a histogram. Write OBSERVABLE:BINS:LOW:HIGH, like "
                + "pt:40:60:500, with :log after it for logarithmic bins, or give the edges, like \"pt:[30, 50, 100]\".");
        }

        string observable = Observable.Find(parts[0]) is null
            ? ExpressionParser.Value("", parts[0]).Text
            : parts[0].ToLowerInvariant().Replace('_', '-');
        Histogram histogram = needed == 2
            ? new(observable, ReadEnergies(parts[1]))
            : new(observable, (int)Quantity.Whole(parts[1], int.MaxValue), Quantity.Energy(parts[2]), Quantity.Energy(parts[3]));
        return histogram with { Logarithmic = spacing.StartsWith("log", StringComparison.Ordinal) };
    }

    public static string Show(Histogram h) => $"{h.Observable}:"
        + (h.Edges is null ? $"{Quantity.Text(h.Bins)}:{Quantity.Text(h.Low)}:{Quantity.Text(h.High)}" : $"[{Show(h.Edges)}]")
        + (h.Logarithmic ? ":log" : "");

    /// <summary>Reads <c>pt(j1):30:3000</c>, with <c>:log</c> after it for a range that is even in the logarithm.</summary>
    public static Flattening ReadFlattening(string text)
    {
        string[] parts = text.Split(':', StringSplitOptions.TrimEntries);
        string spacing = parts.Length == 4 ? Spelling.Fold(parts[3]) : "lin";
        if (parts.Length is not (3 or 4) || spacing is not ("lin" or "linear" or "log" or "logarithmic"))
        {
            throw new InputException($"{Quantity.Quote(text)} is not a range. Write OBSERVABLE:LOW:HIGH, with no number of bins, "
                + "like \"pt(j1):30:3000\". Put :log after it to spread the points evenly in the logarithm.");
        }

        return new(ExpressionParser.Value("", parts[0]).Text, Quantity.Energy(parts[1]), Quantity.Energy(parts[2]))
        {
            Logarithmic = spacing.StartsWith("log", StringComparison.Ordinal),
        };
    }

    public static string Show(Flattening range) =>
        $"{range.Observable}:{Quantity.Text(range.Low)}:{Quantity.Text(range.High)}" + (range.Logarithmic ? ":log" : "");

    public static (double First, double Second) ReadBeamEnergies(string text) =>
        ReadEnergies(text) is [double first, double second]
        ? (first, second)
        : throw new InputException($"{Quantity.Quote(text)} is not the energies of two beams. Write them like 7000,2760.");

    public static PhotonIsolation ReadIsolation(string text) => Items(text) is [string radius, string exponent, string epsilon]
        ? new(Quantity.Number(radius), Quantity.Number(exponent), Quantity.Number(epsilon))
        : throw new InputException($"{Quantity.Quote(text)} is not a smooth cone. Write R,N,EPSILON, like 0.4,1,0.1.");

    public static double[] ReadNumbers(string list) => Array.ConvertAll(Items(list), Quantity.Number);

    public static string Show(IEnumerable<double> numbers) => string.Join(',', numbers.Select(Quantity.Text));

    public static Shard ReadShard(string text)
    {
        if (text.Split('/') is not [string index, string count])
        {
            throw new InputException($"{Quantity.Quote(text)} is not a shard. Write I/N for part I (from 0) of N, or auto.");
        }

        var shard = new Shard((int)Quantity.Whole(index, Shard.MaxCount), (int)Quantity.Whole(count, Shard.MaxCount));
        return shard.Index < shard.Count
            ? shard
            : throw new InputException($"there is no shard {Show(shard)}: the N parts of a run are numbered from 0 to N-1.");
    }

    public static string Show(Shard shard) => FormattableString.Invariant($"{shard.Index}/{shard.Count}");

    private static double[] ReadEnergies(string list) => Array.ConvertAll(Items(list), Quantity.Energy);

    public static string[] Items(string list) => Separator().Split(list.Trim().Trim('[', ']').Trim().TrimEnd(','));

    /// <summary>A comma, a semicolon, or blanks that stand before a number and not before its unit.</summary>
    [GeneratedRegex(@"\s*[,;]\s*|\s+(?=[-−+.0-9])")]
    private static partial Regex Separator();

    [GeneratedRegex(@"^\s*[-−+]?[0-9.,_]+(?:[ed][-−+]?[0-9]+)?\s*(?:[a-z]?ev)?\s*$", RegexOptions.IgnoreCase)]
    private static partial Regex PlainEnergy();

    [GeneratedRegex(
        @"^\s*(?:(?<before>[-−+]?[0-9.,_]+(?:[ed][-−+]?[0-9]+)?)\s*\*?)?(?<name>[a-z_\s-]+)"
            + @"(?:(?<sign>[*/])\s*(?<after>[-−+]?[0-9.,_]+(?:[ed][-−+]?[0-9]+)?)\s*)?$",
        RegexOptions.IgnoreCase)]
    private static partial Regex NamedScale();

    /// <summary>Some names in lower case, with single blanks between them.</summary>
    public static string Tidy(string text) =>
        string.Join(' ', text.ToLowerInvariant().Replace("=", " = ").Split((char[]?)null, StringSplitOptions.RemoveEmptyEntries));
}
