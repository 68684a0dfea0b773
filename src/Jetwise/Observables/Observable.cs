using System.Globalization;
using System.Text.RegularExpressions;

namespace Jetwise.Observables;

/// <summary>What a histogram shows, and what to call it in files and plots.</summary>
/// <param name="Name">A short name, which is safe as that of a file and in a YODA path.</param>
/// <param name="Definition">The expression.</param>
/// <param name="Symbol">Its symbol, with subscripts written <c>p_{T}</c>.</param>
/// <param name="Unit">GeV, or nothing.</param>
/// <param name="Meaning">What is filled, in words.</param>
internal sealed partial record Observable(string Name, string Definition, string Symbol, string Unit, string Meaning)
{
    private const int MaxJets = 12, LongestName = 60;
    private const string GeV = "GeV";

    /// <summary>The observables that have a short name.</summary>
    public static IReadOnlyList<Observable> All { get; } =
    [
        new("pt", "pt(j)", "p_{T}", GeV, "transverse momentum of every jet"),
        new("pt-max", "pt(j1)", "p_{T,max}", GeV, "transverse momentum of the hardest jet"),
        new("eta", "eta(j)", "η", "", "pseudorapidity of every jet"),
        new("mjj", "m(j j)", "m_{jj}", GeV, "invariant mass of every pair of jets"),
        new("dr", "dr(j, j)", "ΔR", "", "distance in rapidity and azimuth of every pair of jets"),
        new("ht", "ht", "H_{T}", GeV, "sum of the transverse masses of all outgoing particles"),
        new("mass", "mass", "m", GeV, "invariant mass of all outgoing particles"),
        new("pt-heavy", "pt(heavy)", "p_{T,Q}", GeV, "transverse momentum of every massive quark"),
        new("y-heavy", "y(heavy)", "y_{Q}", "", "rapidity of every massive quark"),
        new("m-heavy", "m-heavy", "m_{QQ}", GeV, "invariant mass of all massive quarks"),
        .. Enumerable.Range(1, MaxJets).Select(rank => rank.ToString(CultureInfo.InvariantCulture)).Select(n => new Observable(
            $"pt{n}", $"pt(j{n})", $"p_{{T,{n}}}", GeV, $"transverse momentum of jet {n}, counting from the hardest")),
    ];

    /// <summary>The symbol with its unit, for an axis.</summary>
    public string Label => Unit == "" ? Symbol : $"{Symbol} [{Unit}]";

    public static string Fold(string word) => word.Trim().Replace("-", "").Replace("_", "").ToLowerInvariant();

    /// <summary>The observable with this short name, whatever its letter case, dashes and underscores.</summary>
    public static Observable? Find(string name) =>
        name.TrimStart().StartsWith('-') ? null : All.FirstOrDefault(known => Fold(known.Name) == Fold(name));

    public static Observable Of(Histogram histogram)
    {
        string typed = histogram.Observable ?? "";
        if (histogram.Custom is not null)
        {
            return new(typed, "", typed, "", typed);
        }

        if (Find(typed) is { } known)
        {
            return known;
        }

        Expression expression = ExpressionParser.Value("--histogram", typed);
        string text = expression.Text;
        string spelt = text.ToLowerInvariant().Replace("+", "p").Replace("-", "m").Replace("~", "bar").Replace("/", " over ");
        string name = Punctuation().Replace(spelt, "_").Trim('_');
        string unit = PowerOfGeV(expression.Value!) == 1 ? GeV : "";
        return new(name[..Math.Min(name.Length, LongestName)], text, text, unit, $"value of {text}");
    }

    /// <summary>NaN if it has no one dimension. A number beside an energy in a sum is an energy too.</summary>
    private static double PowerOfGeV(ExpressionNode node) => node switch
    {
        NumberNode or IsolationNode or TotalNode { Function.Counts: true } => 0,
        MeasureNode measure => measure.Function.IsEnergy ? 1 : 0,
        ArithmeticNode { Left: var left, Right: var right } step => step.Operation switch
        {
            Operation.Multiply => PowerOfGeV(left) + PowerOfGeV(right!),
            Operation.Divide => PowerOfGeV(left) - PowerOfGeV(right!),
            Operation.Power => right is NumberNode power ? power.Value * PowerOfGeV(left) : double.NaN,
            Operation.Sqrt => PowerOfGeV(left) / 2,
            Operation.Exp or Operation.Log or Operation.Cos => 0,
            _ => PowerOfGeV(left is NumberNode ? right! : left),
        },
        _ => 1,
    };

    [GeneratedRegex("[^a-z0-9]+")]
    private static partial Regex Punctuation();
}
