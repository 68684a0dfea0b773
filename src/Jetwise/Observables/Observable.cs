using System.Globalization;

namespace Jetwise.Observables;

/// <summary>Writes the values of an observable at one point, and returns how many there are.</summary>
internal delegate int Measurement(FinalState state, Span<double> values);

/// <summary>Something to histogram. Jets are the massless partons.</summary>
/// <param name="Name">What the user types.</param>
/// <param name="Symbol">Its symbol, with subscripts written <c>p_{T}</c>.</param>
/// <param name="Unit">GeV, or nothing.</param>
/// <param name="Meaning">What is filled, in words.</param>
/// <param name="Measure">Computes it.</param>
internal sealed record Observable(string Name, string Symbol, string Unit, string Meaning, Measurement Measure)
{
    /// <summary>The most values that a point can give: one for each pair of jets.</summary>
    public const int MaxValues = MaxJets * (MaxJets - 1) / 2;

    private const int MaxJets = 12;
    private const string GeV = "GeV";

    /// <summary>The built-in observables.</summary>
    public static IReadOnlyList<Observable> All { get; } =
    [
        new("pt", "p_{T}", GeV, "transverse momentum of every jet", (s, v) => Pts(s.Jets, v)) { Jets = 1 },
        new("pt-max", "p_{T,max}", GeV, "transverse momentum of the hardest jet", (s, v) => RankedPt(s.Jets, 1, v)) { Jets = 1 },
        new("eta", "η", "", "pseudorapidity of every jet", (s, v) => Rapidities(s.Jets, v)) { Jets = 1 },
        new("mjj", "m_{jj}", GeV, "invariant mass of every pair of jets", (s, v) => PairMasses(s.Jets, v)) { Jets = 2 },
        new("dr", "ΔR", "", "distance in rapidity and azimuth of every pair of jets",
            (s, v) => Distances(s.Jets, v)) { Jets = 2 },
        new("ht", "H_{T}", GeV, "sum of the transverse masses of all outgoing partons", (s, v) => One(s.Ht, v)),
        new("mass", "m", GeV, "invariant mass of all outgoing partons", (s, v) => One(s.Total.Mass, v)),
        new("pt-heavy", "p_{T,Q}", GeV, "transverse momentum of every massive quark",
            (s, v) => Pts(s.MassiveQuarks, v)) { Heavy = true },
        new("y-heavy", "y_{Q}", "", "rapidity of every massive quark",
            (s, v) => Rapidities(s.MassiveQuarks, v)) { Heavy = true },
        new("m-heavy", "m_{QQ}", GeV, "invariant mass of all massive quarks",
            (s, v) => One(Mass(s.MassiveQuarks), v)) { Heavy = true },
        .. Enumerable.Range(1, MaxJets).Select(RankedJet),
    ];

    /// <summary>The fewest jets for which it is defined.</summary>
    public int Jets { get; private init; }

    /// <summary>Whether it needs massive quarks.</summary>
    public bool Heavy { get; private init; }

    /// <summary>The symbol with its unit, for an axis.</summary>
    public string Label => Unit == "" ? Symbol : $"{Symbol} [{Unit}]";

    public static Observable Of(Histogram histogram)
    {
        string name = histogram.Observable ?? "";
        if (histogram.Custom is { } custom)
        {
            return new(name, name, "", name, (state, values) => One(custom(state), values));
        }

        static string Plain(string word) => word.Trim().Replace("-", "", StringComparison.Ordinal)
            .Replace("_", "", StringComparison.Ordinal).ToLowerInvariant();

        string typed = Plain(name);
        return All.FirstOrDefault(known => Plain(known.Name) == typed) ?? throw new InputException(
            $"There is no observable \"{name}\".{Spelling.Suggest(name, All.Select(known => known.Name))} Choose from "
            + $"{string.Join(", ", All.SkipLast(MaxJets).Select(known => known.Name))}, "
            + "and pt1 to pt12 for the jets in order of pT.");
    }

    private static Observable RankedJet(int rank)
    {
        string number = rank.ToString(CultureInfo.InvariantCulture);
        string meaning = $"transverse momentum of jet {number}, counting from the hardest";
        return new($"pt{number}", $"p_{{T,{number}}}", GeV, meaning, (s, v) => RankedPt(s.Jets, rank, v)) { Jets = rank };
    }

    private static int One(double value, Span<double> values)
    {
        values[0] = value;
        return 1;
    }

    private static int Pts(ReadOnlySpan<FourMomentum> partons, Span<double> values) => Each(partons, values, p => p.Pt);

    private static int Rapidities(ReadOnlySpan<FourMomentum> partons, Span<double> values) =>
        Each(partons, values, p => p.Rapidity);

    private static int Each(ReadOnlySpan<FourMomentum> partons, Span<double> values, Func<FourMomentum, double> value)
    {
        for (int i = 0; i < partons.Length; i++)
        {
            values[i] = value(partons[i]);
        }

        return partons.Length;
    }

    private static int RankedPt(ReadOnlySpan<FourMomentum> jets, int rank, Span<double> values)
    {
        values[..Pts(jets, values)].Sort();
        return One(values[jets.Length - rank], values);
    }

    private static double Mass(ReadOnlySpan<FourMomentum> partons) => new FinalState(partons, 0).Total.Mass;

    private static int PairMasses(ReadOnlySpan<FourMomentum> jets, Span<double> values) =>
        Pairs(jets, values, (a, b) => (a + b).Mass);

    private static int Distances(ReadOnlySpan<FourMomentum> jets, Span<double> values) =>
        Pairs(jets, values, (a, b) => a.DeltaR(b));

    private static int Pairs(ReadOnlySpan<FourMomentum> jets, Span<double> values, Func<FourMomentum, FourMomentum, double> value)
    {
        int count = 0;
        for (int i = 1; i < jets.Length; i++)
        {
            for (int j = 0; j < i; j++)
            {
                values[count++] = value(jets[i], jets[j]);
            }
        }

        return count;
    }
}
