using System.Numerics;
using System.Runtime.CompilerServices;
using Jetwise.Numerics;
using static Jetwise.Numerics.LaneMath;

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

    public void Add(DrawLog other)
    {
        other.Entries.CopyTo(entries.AsSpan(count));
        count += other.count;
    }
}

/// <summary>
/// Everything that a sampler adapts, as one immutable list of probabilities. A curve is a mixture of triangles, one on each knot,
/// so that choices and curves are drawn, trained and stored alike.
/// </summary>
internal sealed unsafe class Proposal
{
    private readonly Table[] tables;
    private readonly double[] probabilities;

    // The tables that are followed by the next grade of the same quantity.
    private readonly HashSet<int> adjacent;

    private readonly Scratch memory = new();

    // The density of a curve at each knot.
    private readonly double* heights;

    public Proposal(Table[] tables, HashSet<int> adjacent, double[] probabilities)
    {
        (this.tables, this.adjacent, this.probabilities) = (tables, adjacent, probabilities);
        heights = memory.TakeZeroed<double>((4 * probabilities.Length) + 1);
        Aliases = heights + probabilities.Length;
        Entries = Aliases + (2 * probabilities.Length);
        probabilities.CopyTo(new Span<double>(Entries, probabilities.Length));
        Stack<int> small = new(), large = new();
        foreach (Table table in tables)
        {
            BuildAliases(table, small, large);
            for (int k = 0; k < table.Count; k++)
            {
                bool isEnd = k == 0 || k == table.Count - 1;
                heights[table.Start + k] = probabilities[table.Start + k] * (table.Count - 1) * (isEnd ? 2 : 1);
            }
        }
    }

    public IReadOnlyList<double> Probabilities => probabilities;

    /// <summary>The same, for look-ups on lanes.</summary>
    public double* Entries { get; }

    /// <summary>
    /// Walker's alias method: for each entry, the probability with which it stands, and the one it gives way to.
    /// </summary>
    public double* Aliases { get; }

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
        return option + ((double.ConvertToIntegerNative<int>(Aliases[(2 * entry) + 1]) - entry)
            * (scaled - option < Aliases[2 * entry] ? 0 : 1));
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int Choose(Table choice, RandomStream random, DrawLog draws)
    {
        int option = Choose(choice, random);
        draws.Add(choice.Start + option);
        return option;
    }

    /// <summary>A number in [0, 1] with the density of a curve.</summary>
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

    /// <summary>The same in each lane, for one of the rows that start with a curve.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Lanes Density(Table curve, Lanes row, Lanes t)
    {
        Lanes inside = Vector.GreaterThanOrEqual<double>(t, default) & ~(t > 1), scaled = (t & inside) * (curve.Count - 1);
        Lanes knot = Min(Vector.Floor(scaled), new(curve.Count - 2));
        LookUp(heights, curve.StartOf(row) + knot, out Lanes left, out Lanes right);
        return inside & Simd.Plus(left, scaled - knot, right - left);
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
        double[] points = new double[tables.Length], fits = new double[mass.Length], next = new double[mass.Length];
        for (int own = 0; own < tables.Length; own++)
        {
            points[own] = Fit(tables[own].Of(probabilities), tables[own].Of(mass), tables[own].IsCurve, tables[own].Of(fits));
        }

        for (int own = 0; own < tables.Length; own++)
        {
            (int start, int count, _) = tables[own];
            double below = adjacent.Contains(own - 1) ? Math.Min(MostBorrowed, points[own - 1]) : 0;
            double above = adjacent.Contains(own) ? Math.Min(MostBorrowed, points[own + 1]) : 0;
            for (int k = start; k < start + count; k++)
            {
                double sum = ((1 + points[own]) * fits[k]) + (below > 0 ? below * fits[k - count] : 0)
                    + (above > 0 ? above * fits[k + count] : 0);
                next[k] = ((1 - Floor) * sum / (1 + points[own] + below + above)) + (Floor / count);
            }
        }

        return With(next);
    }

    /// <summary>
    /// Each entry grows by the weight that it drew over its due, a ratio that two more points draw towards 1. A knot of a curve
    /// also counts half of its neighbours' points. Returns the points of the table.
    /// </summary>
    private static double Fit(ReadOnlySpan<double> old, ReadOnlySpan<double> mass, bool isCurve, Span<double> fit)
    {
        double Around(ReadOnlySpan<double> values, int k) =>
            values[k] + (isCurve ? 0.5 * (values[Math.Max(0, k - 1)] + values[Math.Min(values.Length - 1, k + 1)]) : 0);
        double points = 0, total = 0;
        foreach (double one in mass)
        {
            points += one;
        }

        for (int k = 0; k < fit.Length; k++)
        {
            total += fit[k] = old[k] * (Around(mass, k) + 2) / ((points * Around(old, k)) + 2);
        }

        foreach (ref double entry in fit)
        {
            entry /= total;
        }

        return points;
    }

    private void BuildAliases(Table table, Stack<int> small, Stack<int> large)
    {
        small.Clear();
        large.Clear();
        for (int i = table.Start; i < table.Start + table.Count; i++)
        {
            (Aliases[2 * i], Aliases[(2 * i) + 1]) = (probabilities[i] * table.Count, i);
            (Aliases[2 * i] < 1 ? small : large).Push(i);
        }

        while (small.Count > 0 && large.Count > 0)
        {
            int poor = small.Pop(), rich = large.Pop();
            Aliases[(2 * poor) + 1] = rich;
            Aliases[2 * rich] -= 1 - Aliases[2 * poor];
            (Aliases[2 * rich] < 1 ? small : large).Push(rich);
        }
    }
}
