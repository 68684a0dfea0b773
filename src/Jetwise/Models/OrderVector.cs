namespace Jetwise.Models;

/// <summary>The power of each <see cref="CouplingOrder"/> of a model in a vertex or a diagram, and that of g_s.</summary>
internal sealed class OrderVector(int[] powers, int strongCoupling) : IEquatable<OrderVector>
{
    /// <summary>It need not be the order QCD: the effective vertex of a Higgs boson and two gluons holds g_s².</summary>
    public int StrongCoupling => strongCoupling;

    public int Count => powers.Length;

    public int this[int order] => powers[order];

    public static OrderVector operator +(OrderVector a, OrderVector b)
    {
        int[] sum = new int[a.Count];
        for (int order = 0; order < sum.Length; order++)
        {
            sum[order] = a[order] + b[order];
        }

        return new(sum, a.StrongCoupling + b.StrongCoupling);
    }

    public bool Equals(OrderVector? other) => other?.StrongCoupling == strongCoupling && other.Has(powers);

    public override bool Equals(object? obj) => Equals(obj as OrderVector);

    public override int GetHashCode()
    {
        int hash = strongCoupling;
        foreach (int power in powers)
        {
            hash = (hash * 31) + power;
        }

        return hash;
    }

    private bool Has(int[] others) => powers.AsSpan().SequenceEqual(others);
}
