using System.Runtime.CompilerServices;

namespace Jetwise;

/// <summary>A run of entries in a <see cref="Proposal"/> whose probabilities add up to one.</summary>
/// <param name="Start">Its first entry.</param>
/// <param name="Count">The number of entries.</param>
/// <param name="IsCurve">True if the entries are the knots of a piecewise linear density on [0, 1].</param>
internal readonly record struct Table(int Start, int Count, bool IsCurve);

/// <summary>The entries that were drawn on the way to one point.</summary>
internal sealed class DrawLog
{
    public const int Capacity = 64;
    private readonly int[] entries = new int[Capacity];
    private int count;

    public ReadOnlySpan<int> Entries => entries.AsSpan(0, count);

    public void Clear() => count = 0;

    public void Add(int entry) => entries[count++] = entry;
}

/// <summary>Lays out the tables of a sampler.</summary>
internal sealed class ProposalLayout
{
    private readonly List<Table> tables = [];
    private readonly List<double> probabilities = [];

    /// <summary>A choice among a few options, at first in proportion to <paramref name="weights"/>.</summary>
    public Table Choice(params double[] weights) => Add(weights, isCurve: false);

    /// <summary>A density on [0, 1], at first in proportion to <paramref name="shape"/>.</summary>
    public Table Curve(int knots, Func<double, double> shape) => Add(
        [.. Enumerable.Range(0, knots).Select(k => shape(k / (knots - 1.0)) * (k == 0 || k == knots - 1 ? 0.5 : 1))], isCurve: true);

    public Proposal Build() => new([.. tables], [.. probabilities]);

    private Table Add(double[] weights, bool isCurve)
    {
        var table = new Table(probabilities.Count, weights.Length, isCurve);
        double total = weights.Sum();
        probabilities.AddRange(weights.Select(weight => weight / total));
        tables.Add(table);
        return table;
    }
}

/// <summary>
/// Everything that a sampler adapts, as one immutable list of probabilities. A curve is a mixture of triangles, one on each knot,
/// so that choices and curves are drawn, trained and stored alike.
/// </summary>
internal sealed class Proposal
{
    private readonly Table[] tables;
    private readonly double[] probabilities;

    // Walker's alias method: entry i stands with probability keep[i], and otherwise gives way to alias[i].
    private readonly double[] keep;
    private readonly int[] alias;

    // The density of a curve at each knot.
    private readonly double[] heights;

    public Proposal(Table[] tables, double[] probabilities)
    {
        (this.tables, this.probabilities) = (tables, probabilities);
        keep = new double[probabilities.Length];
        alias = new int[probabilities.Length];
        heights = new double[probabilities.Length];
        foreach (Table table in tables)
        {
            BuildAliases(table);
            for (int k = 0; k < table.Count; k++)
            {
                heights[table.Start + k] = probabilities[table.Start + k] * (table.Count - 1) * (k == 0 || k == table.Count - 1 ? 2 : 1);
            }
        }
    }

    public IReadOnlyList<double> Probabilities => probabilities;

    /// <summary>The same tables with other probabilities.</summary>
    public Proposal With(double[] others) => new(tables, others);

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
    /// scaled so that a typical point adds 1. The old probabilities count as a few points more, which steadies rarely used tables,
    /// and a floor under every entry keeps all weights bounded.
    /// </summary>
    public Proposal Adapted(ReadOnlySpan<double> mass)
    {
        const double Floor = 0.003;
        var adapted = new double[probabilities.Length];
        foreach (Table table in tables)
        {
            Span<double> entries = adapted.AsSpan(table.Start, table.Count);
            double total = 0;
            for (int k = 0; k < table.Count; k++)
            {
                total += entries[k] = mass[table.Start + k] + (2 * table.Count * probabilities[table.Start + k]);
            }

            foreach (ref double entry in entries)
            {
                entry = ((1 - Floor) * entry / total) + (Floor / table.Count);
            }
        }

        return With(adapted);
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
