using System.Numerics;

namespace Jetwise.Kernels;

/// <summary>A constant times a node of a <see cref="Circuit"/>. Node 0 is the number 1, and the default value is zero.</summary>
internal readonly record struct Real(double Factor, int Node)
{
    public static Real operator *(double factor, Real value) =>
        factor == 0 ? default : value with { Factor = factor * value.Factor };
}

/// <summary>A complex number of a <see cref="Circuit"/>.</summary>
internal readonly record struct Wire(Real Re, Real Im)
{
    public bool IsZero => Re.Factor == 0 && Im.Factor == 0;

    public static Wire Of(Complex constant) => new(new(constant.Real, 0), new(constant.Imaginary, 0));
}

/// <summary>
/// Arithmetic on real numbers, written down to be compiled. Constants ride along with each value, and equal nodes are one, so
/// signs and factors of i cost nothing, and whatever the terms of a vertex have in common is computed once.
/// </summary>
internal sealed class Circuit
{
    private readonly Dictionary<Node, int> known = [];

    /// <summary>Each depends only on earlier ones.</summary>
    public List<Node> Nodes { get; } = [new(NodeKind.One, 0, 0, [])];

    /// <summary>The number at an offset, in lanes, from one argument of the kernel.</summary>
    public Real Load(int argument, int offset) => new(1, Find(new(NodeKind.Load, argument, offset, [])));

    public Real Times(Real a, Real b) => a.Factor * b.Factor == 0 ? default
        : new(a.Factor * b.Factor, a.Node == 0 || b.Node == 0 ? a.Node + b.Node
            : Find(new(NodeKind.Product, Math.Min(a.Node, b.Node), Math.Max(a.Node, b.Node), [])));

    public Real Sum(params ReadOnlySpan<Real> values)
    {
        List<Real> terms = [];
        foreach (Real value in values)
        {
            int at = terms.Count;
            while (at > 0 && terms[at - 1].Node >= value.Node)
            {
                at--;
            }

            if (at < terms.Count && terms[at].Node == value.Node)
            {
                double sum = terms[at].Factor + value.Factor;
                terms[at] = value with { Factor = Math.Abs(sum) < 1e-14 * Math.Abs(value.Factor) ? 0 : sum };
            }
            else
            {
                terms.Insert(at, value);
            }
        }

        terms.RemoveAll(term => term.Factor == 0);
        if (terms.Count < 2)
        {
            return terms.Count == 0 ? default : terms[0];
        }

        double first = terms[0].Factor;
        return new(
            first, Find(new(NodeKind.Sum, 0, 0, [.. terms.ConvertAll(term => term with { Factor = term.Factor / first })])));
    }

    public Wire Times(Wire a, Wire b) =>
        new(Sum(Times(a.Re, b.Re), -1 * Times(a.Im, b.Im)), Sum(Times(a.Re, b.Im), Times(a.Im, b.Re)));

    public Wire Times(Complex factor, Wire value) => Times(Wire.Of(factor), value);

    public Wire Sum(params List<Wire> values) =>
        new(Sum([.. values.ConvertAll(value => value.Re)]), Sum([.. values.ConvertAll(value => value.Im)]));

    private int Find(Node node)
    {
        if (known.TryAdd(node, Nodes.Count))
        {
            Nodes.Add(node);
        }

        return known[node];
    }

    public enum NodeKind
    {
        One,
        Load,
        Product,
        Sum,
    }

    /// <summary>A load has its argument and offset as <paramref name="Left"/> and <paramref name="Right"/>.</summary>
    public sealed record Node(NodeKind Kind, int Left, int Right, Real[] Terms)
    {
        public bool Equals(Node? other) =>
            other?.Kind == Kind && other.Left == Left && other.Right == Right && Terms.AsSpan().SequenceEqual(other.Terms);

        public override int GetHashCode()
        {
            int hash = (Left * 8191) + Right;
            foreach (Real term in Terms)
            {
                hash = (hash * 31) + term.Node;
            }

            return hash;
        }
    }
}
