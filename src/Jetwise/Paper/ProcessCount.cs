using System.Numerics;
using Jetwise.Models;

namespace Jetwise.Paper;

/// <summary>A subprocess up to the names of its flavours and charge conjugation.</summary>
/// <param name="Process">Such as <c>q r &gt; 2q q~ r</c>; q, r, s, q4, q5 … are different flavours.</param>
/// <param name="InitialStates">The ordered pairs of incoming partons that it stands for.</param>
/// <param name="FinalStates">For each of them, the choices of the flavours that are only outgoing: the paper's χ.</param>
internal sealed record DistinctProcess(string Process, int InitialStates, BigInteger FinalStates)
{
    /// <summary>The subprocesses that it stands for. These add up to <see cref="ProcessCount.Total"/>.</summary>
    public BigInteger Multiplicity => InitialStates * FinalStates;
}

/// <summary>Counts the subprocesses of p p → n jets, as in Appendix C of hep-ph/0202201. Incoming partons are ordered.</summary>
internal sealed class ProcessCount
{
    public const int MaxJets = 100;
    public const int MaxFlavours = 100;
    public const int MaxListed = 100_000;

    private readonly int jets;
    private readonly int flavours;
    private readonly InitialState[] initialStates;

    public ProcessCount(int jets, int initialFlavours, int finalFlavours)
    {
        if (jets is < 2 or > MaxJets)
        {
            throw InputException.Of($"The number of jets to count must be from 2 to {MaxJets}, not {jets}.");
        }

        if (finalFlavours is < 0 or > MaxFlavours)
        {
            throw InputException.Of($"The number of flavours must be from 0 to {MaxFlavours}, not {finalFlavours}.");
        }

        if (initialFlavours < 0 || initialFlavours > finalFlavours)
        {
            const string Rule = "The number of initial flavours must be from 0 to that of the final ones";
            throw InputException.Of($"{Rule}, {finalFlavours}, not {initialFlavours}.");
        }

        (this.jets, flavours) = (jets, finalFlavours);
        int quarks = 2 * initialFlavours, unlike = quarks * (initialFlavours - 1);
        InitialState[] all =
        [
            new("g g", 1, Flavours: 0, Through: [], Classes: 1),
            new("q q~", quarks, Flavours: 1, Through: [], Classes: 2),
            new("q g", quarks, Flavours: 1, Through: [1], Classes: 2),
            new("g q", quarks, Flavours: 1, Through: [1], Classes: 2),
            new("q q", quarks, Flavours: 1, Through: [1, 1], Classes: 2),
            new("q r", unlike, Flavours: 2, Through: [1, 2], Classes: 0),
            new("q r~", unlike, Flavours: 2, Through: [1, -2], Classes: 0),
        ];
        initialStates = Array.FindAll(all, state => state.Count > 0);
        foreach (InitialState state in initialStates)
        {
            int pairs = MostPairs(state);
            Distinct += Arrangements(state, pairs);
            Total += state.Count * Binomial(pairs + flavours, flavours);
            Classes += state.Classes * (pairs + 1);
        }
    }

    /// <summary>The processes that differ by more than the names of flavours and charge conjugation.</summary>
    public long Distinct { get; }

    /// <summary>All flavour assignments.</summary>
    public BigInteger Total { get; }

    /// <summary>The (i, m) classes: one of the nine initial states of g, q and q~, and a number of quark pairs.</summary>
    public int Classes { get; }

    public static BigInteger Binomial(int n, int k) => k == 0 ? 1 : Binomial(n - 1, k - 1) * n / k;

    /// <summary>The distinct processes, by initial state and then by the number of quark pairs.</summary>
    public IReadOnlyList<DistinctProcess> List() => Distinct > MaxListed
        ? throw InputException.Of(
            $"There are {Distinct} distinct processes, and a list holds at most {MaxListed}. Count them only.")
        :
        [
            .. from state in initialStates
               from pairs in Enumerable.Range(0, MostPairs(state) + 1)
               from shares in Shares(pairs, state.Flavours, flavours, pairs)
               let finalStates = Choices(shares[state.Flavours..], flavours - state.Flavours)
               select new DistinctProcess(Spell(state, shares), state.Count, finalStates),
        ];

    /// <summary>
    /// The ways to share pairs among flavours. The first few are told apart by the initial state; the rest are alike, so their
    /// shares descend, and those of zero are left out.
    /// </summary>
    private static IEnumerable<int[]> Shares(int pairs, int toldApart, int flavours, int largest)
    {
        if (toldApart == 0 && (pairs == 0 || pairs > flavours * largest))
        {
            return pairs == 0 ? [[]] : [];
        }

        IEnumerable<int> firsts = toldApart > 0 ? Enumerable.Range(0, pairs + 1) : Enumerable.Range(1, Math.Min(pairs, largest));
        return firsts.Reverse().SelectMany(first =>
            Shares(pairs - first, Math.Max(0, toldApart - 1), flavours - 1, toldApart > 0 ? largest : first)
                .Select(rest => (int[])[first, .. rest]));
    }

    /// <summary>
    /// χ = f (f − 1) … (f − j + 1) for j flavours in use, divided by the factorial of the size of each group of equal shares.
    /// The paper divides by j!, which is too much unless all shares are equal.
    /// </summary>
    private static BigInteger Choices(int[] shares, int flavours)
    {
        BigInteger choices = 1;
        foreach ((_, int size) in shares.CountBy(share => share))
        {
            choices *= Binomial(flavours, size);
            flavours -= size;
        }

        return choices;
    }

    private int MostPairs(InitialState state) => flavours == 0 ? 0 : (jets - state.Through.Length) / 2;

    /// <summary>The paper's C₁, C₂ or C₃: the series of Π 1/(1 − xʲ) over the flavours, summed up to x^pairs.</summary>
    private long Arrangements(InitialState state, int pairs)
    {
        var series = new long[pairs + 1];
        series[0] = 1;
        for (int flavour = 1; flavour <= flavours; flavour++)
        {
            int power = Math.Max(1, flavour - state.Flavours);
            for (int i = power; i <= pairs; i++)
            {
                series[i] += series[i - power];
            }
        }

        return series.Sum();
    }

    private string Spell(InitialState state, int[] shares)
    {
        List<(int Count, string Name)> partons = [];
        for (int flavour = 1; flavour <= shares.Length; flavour++)
        {
            string name = flavour <= 3 ? "qrs".Substring(flavour - 1, 1) : FormattableString.Invariant($"q{flavour}");
            partons.Add((shares[flavour - 1] + state.Through.AsSpan().Count(flavour), name));
            partons.Add((shares[flavour - 1] + state.Through.AsSpan().Count(-flavour), name + "~"));
        }

        partons.Add((jets - partons.Sum(parton => parton.Count), "g"));
        IEnumerable<string> words = from parton in partons where parton.Count > 0 select Labels.Repeat(parton.Count, parton.Name);
        return $"{state.Name} > {string.Join(' ', words)}";
    }

    /// <summary>
    /// A type of initial state: how many ordered pairs it stands for, how many flavours it names, which of its quarks must come
    /// out again, and how many of the nine initial states of g, q and q~ it is the first to reach.
    /// </summary>
    private sealed record InitialState(string Name, int Count, int Flavours, int[] Through, int Classes);
}
