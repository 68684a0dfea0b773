namespace Jetwise.Sampling;

/// <summary>A run of entries in a <see cref="Proposal"/> whose probabilities add up to one.</summary>
/// <param name="Start">Its first entry.</param>
/// <param name="Count">The number of entries.</param>
/// <param name="IsCurve">True if the entries are the knots of a piecewise linear density on [0, 1].</param>
internal readonly record struct Table(int Start, int Count, bool IsCurve)
{
    /// <summary>The first entry of one of the <see cref="ProposalLayout.Rows"/> that start with this table.</summary>
    public Lanes StartOf(Lanes row) => Numerics.Simd.Plus(new(Start), row, new(Count));

    /// <summary>Its part of a list with one number for each entry of the proposal.</summary>
    public ArraySegment<double> Of(double[] entries) => new(entries, Start, Count);
}

/// <summary>Lays out the tables of a sampler.</summary>
internal sealed class ProposalLayout
{
    private readonly List<Table> tables = [];
    private readonly List<double> probabilities = [];
    private readonly List<int> adjacent = [];

    /// <summary>A choice among a few options, at first in proportion to <paramref name="weights"/>.</summary>
    public Table Choice(params double[] weights) => Add(weights, isCurve: false);

    /// <summary>A density on [0, 1], at first in proportion to <paramref name="shape"/>.</summary>
    public Table Curve(int knots, Func<double, double> shape) => Add(
        [.. Enumerable.Range(0, knots).Select(k => shape(k / (knots - 1.0)) * (k == 0 || k == knots - 1 ? 0.5 : 1))],
        isCurve: true);

    /// <summary>
    /// Tables of one size, one after another: for each of some kinds, one for each grade of a quantity. One that is rarely used
    /// learns from the grades beside it. Returns the first.
    /// </summary>
    public Table Rows(int kinds, int grades, Func<Table> make)
    {
        Table[] rows = [.. Enumerable.Range(0, kinds * grades).Select(_ => make())];
        adjacent.AddRange(Enumerable.Range(0, rows.Length).Where(row => (row + 1) % grades != 0)
            .Select(row => tables.Count - rows.Length + row));
        return rows[0];
    }

    public Proposal Build() => new([.. tables], [.. adjacent], [.. probabilities]);

    private Table Add(double[] weights, bool isCurve)
    {
        var table = new Table(probabilities.Count, weights.Length, isCurve);
        double total = weights.Sum();
        probabilities.AddRange(weights.Select(weight => weight / total));
        tables.Add(table);
        return table;
    }
}
