using System.Runtime.CompilerServices;
using Jetwise.Numerics;

namespace Jetwise.Sampling;

/// <summary>The entries that were drawn on the way to one point.</summary>
internal sealed class DrawLog
{
    public const int Capacity = 128;
    private readonly int[] entries = new int[Capacity];
    private int count;

    public ReadOnlySpan<int> Entries => entries.AsSpan(0, count);

    public void Clear() => count = 0;

    public void Add(int entry) => entries[count++] = entry;
}

/// <summary>
/// Everything that a sampler adapts, as one immutable list of probabilities. A curve is a mixture of triangles, one on each knot,
/// so that choices and curves are drawn, trained and stored alike.
/// </summary>
internal sealed class Proposal
{
    private readonly Table[] tables;
    private readonly double[] probabilities;

    // The tables that are followed by the next grade of the same quantity.
    private readonly HashSet<int> adjacent;

    // Walker's alias method: entry i stands with probability keep[i], and otherwise gives way to alias[i].
    private readonly double[] keep;
    private readonly int[] alias;

    // The density of a curve at each knot.
    private readonly double[] heights;

    public Proposal(Table[] tables, HashSet<int> adjacent, double[] probabilities)
    {
        (this.tables, this.adjacent, this.probabilities) = (tables, adjacent, probabilities);
        keep = new double[probabilities.Length];
        alias = new int[probabilities.Length];
        heights = new double[probabilities.Length];
        foreach (Table table in tables)
        {
            BuildAliases(table);
            for (int k = 0; k < table.Count; k++)
            {
                bool isEnd = k == 0 || k == table.Count - 1;
                heights[table.Start + k] = probabilities[table.Start + k] * (table.Count - 1) * (isEnd ? 2 : 1);
            }
        }
    }

    public IReadOnlyList<double> Probabilities => probabilities;

    /// <summary>Whether these could be its probabilities: as many, all positive, and adding up to one in every table.</summary>
    public bool Fits(double[] others) => others.Length == probabilities.Length && Array.TrueForAll(others, entry => entry > 0)
        && Array.TrueForAll(tables, table => Math.Abs(table.Of(others).Sum() - 1) < 1e-9);

    /// <summary>The same tables with other probabilities.</summary>
    public Proposal With(double[] others) => new(tables, adjacent, others);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double Probability(Table choice, int option) => probabilities[choice.Start + option];

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int Choose(Table choice, RandomStream random)
    {
        double scaled = random.Next() * choice.Count;
        int option = Math.Min(double.ConvertToIntegerNative<int>(scaled), choice.Count - 1);
        int entry = choice.Start + option;
        return option + ((alias[entry] - entry) * (scaled - option < keep[entry] ? 0 : 1));
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int Choose(Table choice, RandomStream random, DrawLog draws)
    {
        int option = Choose(choice, random);
        draws.Add(choice.Start + option);
        return option;
    }

    /// <summary>A number in [0, 1] with the density <see cref="Density"/>.</summary>
    public double Draw(Table curve, RandomStream random, DrawLog draws)
    {
        // The triangles on the two end knots are folded back into the range.
        double t = Math.Abs(Choose(curve, random, draws) + random.Next() - random.Next()) / (curve.Count - 1);
        return 1 - Math.Abs(1 - t);
    }

    /// <summary>The density of a curve at t, which is zero outside [0, 1].</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double Density(Table curve, double t)
    {
        if (!(t >= 0 && t <= 1))
        {
            return 0;
        }

        double scaled = t * (curve.Count - 1);
        int knot = Math.Min(double.ConvertToIntegerNative<int>(scaled), curve.Count - 2);
        double left = heights[curve.Start + knot];
        return left + ((scaled - knot) * (heights[curve.Start + knot + 1] - left));
    }

    /// <summary>
    /// One step of expectation-maximisation. <paramref name="mass"/> holds the summed weight of the points that drew each entry,
    /// scaled so that a typical point adds 1.
    /// </summary>
    /// <remarks>
    /// An entry that falls too low by chance makes a long tail of weights, or hides a whole peak. So a table with few points
    /// takes after the grades beside it, and a floor under every entry keeps all weights bounded.
    /// </remarks>
    public Proposal Adapted(double[] mass)
    {
        const double Floor = 0.003, MostBorrowed = 5;
        double[] points = Array.ConvertAll(tables, table => table.Of(mass).Sum());
        double[][] fits = Array.ConvertAll(tables, table => Fit(table.Of(probabilities), table.Of(mass), table.IsCurve));
        return With([.. tables.SelectMany((table, own) =>
        {
            double[] sum = Array.ConvertAll(fits[own], entry => (1 + points[own]) * entry);
            foreach (int other in ((int[])[own - 1, own + 1]).Where(other => adjacent.Contains(Math.Min(own, other))))
            {
                sum = [.. sum.Zip(fits[other], (mine, theirs) => mine + (Math.Min(MostBorrowed, points[other]) * theirs))];
            }

            return Normalised(sum).Select(entry => ((1 - Floor) * entry) + (Floor / table.Count));
        })]);
    }

    /// <summary>
    /// Each entry grows by the weight that it drew over its due, a ratio that two more points draw towards 1. A knot of a curve
    /// also counts half of its neighbours' points.
    /// </summary>
    private static double[] Fit(ArraySegment<double> old, ArraySegment<double> mass, bool isCurve)
    {
        double points = mass.Sum();
        double Around(ArraySegment<double> values, int k) =>
            values[k] + (isCurve ? 0.5 * (values[Math.Max(0, k - 1)] + values[Math.Min(values.Count - 1, k + 1)]) : 0);
        return Normalised([.. old.Select((entry, k) => entry * (Around(mass, k) + 2) / ((points * Around(old, k)) + 2))]);
    }

    private static double[] Normalised(double[] weights)
    {
        double total = weights.Sum();
        return Array.ConvertAll(weights, weight => weight / total);
    }

    private void BuildAliases(Table table)
    {
        Stack<int> small = new(), large = new();
        for (int i = table.Start; i < table.Start + table.Count; i++)
        {
            (keep[i], alias[i]) = (probabilities[i] * table.Count, i);
            (keep[i] < 1 ? small : large).Push(i);
        }

        while (small.Count > 0 && large.Count > 0)
        {
            int poor = small.Pop(), rich = large.Pop();
            alias[poor] = rich;
            keep[rich] -= 1 - keep[poor];
            (keep[rich] < 1 ? small : large).Push(rich);
        }
    }
}
