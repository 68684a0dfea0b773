namespace Jetwise.Models;

/// <summary>
/// What a vertex or a diagram costs: the power of each order that <see cref="FeynmanRules"/> counts, and of g_s.
/// </summary>
internal sealed class OrderVector(int[] powers, int strongCoupling, int excess) : IEquatable<OrderVector>
{
    /// <summary>It need not be the order QCD: the effective vertex of a Higgs boson and two gluons holds g_s².</summary>
    public int StrongCoupling => strongCoupling;

    /// <summary>
    /// Σ hierarchy × order over all orders, less what gluons would cost with as many legs. Radiation adds nothing to it.
    /// </summary>
    public int Excess => excess;

    public int Count => powers.Length;

    public int this[int order] => powers[order];

    public static OrderVector operator +(OrderVector a, OrderVector b)
    {
        int[] sum = new int[a.Count];
        for (int order = 0; order < sum.Length; order++)
        {
            sum[order] = a[order] + b[order];
        }

        return new(sum, a.StrongCoupling + b.StrongCoupling, a.Excess + b.Excess);
    }

    /// <summary>The same with so many more gluons, or fewer.</summary>
    public OrderVector WithGluons(int count) => new([powers[0] + count, .. powers.AsSpan(1)], strongCoupling + count, excess);

    public bool Equals(OrderVector? other) =>
        other?.StrongCoupling == strongCoupling && other.Excess == excess && other.Has(powers);

    public override bool Equals(object? obj) => Equals(obj as OrderVector);

    public override int GetHashCode()
    {
        int hash = (excess * 31) + strongCoupling;
        foreach (int power in powers)
        {
            hash = (hash * 31) + power;
        }

        return hash;
    }

    private bool Has(int[] others) => powers.AsSpan().SequenceEqual(others);
}
