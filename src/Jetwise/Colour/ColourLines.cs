using System.Numerics;
using Jetwise.Models;
using Jetwise.Numerics;

namespace Jetwise.Colour;

/// <summary>
/// A factor times a product of δ's and of matrices τ, as the node that the colour of each node runs to. Leg n, from 0, is node
/// 2 n, and a sextet has node 2 n + 1 too. Colour passes through an octet, starts at a triplet and ends at an antitriplet.
/// An ε has three nodes in a row, at which colours end, and an ε̄ three at which they start.
/// </summary>
internal sealed record ColourLines(Complex Factor, Dictionary<int, int> Next)
{
    /// <summary>The first nodes of all ε and of all ε̄.</summary>
    public const int FirstSink = 20, FirstSource = 60;

    private const int FirstSummed = 100;

    /// <summary>Whether it holds Tr τ^a, which is zero.</summary>
    public bool HasLoneOctet => Next.Any(link => link.Key == link.Value);

    public static ColourLines operator *(ColourLines lines, Complex factor) => lines with { Factor = lines.Factor * factor };

    public static bool IsEpsilon(int node) => node is >= FirstSink and < FirstSummed;

    /// <summary>The terms of a structure, with all its inner indices summed.</summary>
    public static IEnumerable<ColourLines> Of(ColourStructure structure, int[] colours) => structure.Terms.SelectMany(term =>
    {
        // An inner octet has a node for each of its two places, and an inner triplet one for both.
        List<int> octets = [];
        int Node(int index) => index > 0 ? 2 * (index - 1) : FirstSummed - (2 * index);
        int Octet(int index)
        {
            int node = Node(index) + (octets.Contains(Node(index)) ? 1 : 0);
            octets.AddRange(index < 0 ? [node] : []);
            return node;
        }

        List<ColourLines> all = [new(term.Factor, [])];
        int slots = 0;
        foreach (Indexed<ColourTensor> tensor in term.Tensors)
        {
            ColourLines[] factors = tensor.Tensor switch
            {
                ColourTensor.Epsilon => [new(1, tensor.Indices.ToDictionary(Node, _ => FirstSink + slots++))],
                ColourTensor.EpsilonBar => [new(1, tensor.Indices.ToDictionary(_ => FirstSource + slots++, Node))],
                _ => Expand(tensor, colours, Node, Octet),
            };
            all = [.. all.SelectMany(a => factors.Select(b => new ColourLines(a.Factor * b.Factor, new(a.Next.Concat(b.Next)))))];
        }

        // τ^a_ij τ^a_kl = δ_il δ_kj − δ_ij δ_kl / N.
        foreach (int node in octets.Where(node => node % 2 == 0))
        {
            all = [.. all.SelectMany(lines => new[] { lines.Crossed(node, node + 1), lines * (-1.0 / SU3.Colours) })];
        }

        return all.SelectMany(lines => lines.Next.Keys.Where(node => node >= FirstSummed)
            .Aggregate(lines, (rest, node) => rest.Without(node)).WithoutEpsilonPairs());
    });

    /// <summary>Terms that have ε or ε̄, but not both, by ε_ijk ε̄_lmn = det δ.</summary>
    public IEnumerable<ColourLines> WithoutEpsilonPairs()
    {
        int sink = Next.Values.Where(IsEpsilon).DefaultIfEmpty().Min();
        int source = Next.Keys.Where(IsEpsilon).DefaultIfEmpty().Min();
        ColourLines Joined(ColourLines lines, (int Index, int Item) slot) =>
            (lines with { Next = new(lines.Next) { [sink + slot.Index] = source + slot.Item } })
                .Without(sink + slot.Index).Without(source + slot.Item);
        return sink == 0 || source == 0 ? [this] : Combinatorics.Permutations(SU3.Colours)
            .SelectMany(order => order.Index().Aggregate(this * Combinatorics.Sign(order), Joined).WithoutEpsilonPairs());
    }

    /// <summary>The same term, with its ε or ε̄ and their nodes numbered in the order of what they are joined to.</summary>
    public ColourLines WithSortedEpsilons()
    {
        Dictionary<int, int> renamed = [];
        int sign = 1;
        IEnumerable<(int Slot, int Other)> ends = Next.Where(link => IsEpsilon(link.Key) || IsEpsilon(link.Value))
            .Select(link => IsEpsilon(link.Key) ? (link.Key, link.Value) : (link.Value, link.Key)).Order();
        foreach ((int Slot, int Other)[] three in ends.Chunk(SU3.Colours).OrderBy(three => three.Min(end => end.Other)))
        {
            sign *= Combinatorics.Sign(Array.ConvertAll(three, end => end.Other));
            foreach ((int slot, _) in three.OrderBy(end => end.Other))
            {
                renamed.Add(slot, (slot < FirstSource ? FirstSink : FirstSource) + renamed.Count);
            }
        }

        int Node(int node) => renamed.GetValueOrDefault(node, node);
        return renamed.Count == 0
            ? this : new(sign * Factor, Next.ToDictionary(link => Node(link.Key), link => Node(link.Value)));
    }

    /// <summary>With the unit matrix in place of a node. A line that closes on it is a factor N.</summary>
    public ColourLines Without(int node) => new(
        Next[node] == node ? Factor * SU3.Colours : Factor,
        Next.Where(link => link.Key != node)
            .ToDictionary(link => link.Key, link => link.Value == node ? Next[node] : link.Value));

    /// <summary>With the lines that leave two nodes exchanged.</summary>
    public ColourLines Crossed(int one, int other) => this with { Next = new(Next) { [one] = Next[other], [other] = Next[one] } };

    private static ColourLines[] Expand(Indexed<ColourTensor> tensor, int[] colours, Func<int, int> node, Func<int, int> octet)
    {
        static ColourLines Lines(Complex factor, params (int From, int To)[] links) => new(factor, links.ToDictionary());
        static ColourLines[] Symmetric(int s0, int s1, int t0, int t1) =>
            [Lines(0.5, (s0, t0), (s1, t1)), Lines(0.5, (s0, t1), (s1, t0))];
        (int[] at, double half) = (tensor.Indices, Math.Sqrt(0.5));
        (int i, int j) = (node(at[^2]), node(at[^1]));
        switch (tensor.Tensor)
        {
            case ColourTensor.Identity:
                int colour = at[0] > 0 ? colours[at[0] - 1] : at[1] > 0 ? -colours[at[1] - 1] : 3;
                (i, j) = colour is -3 or -6 ? (j, i) : (i, j);
                return Math.Abs(colour) switch
                {
                    3 => [Lines(1, (i, j))],
                    6 => Symmetric(i, i + 1, j, j + 1),
                    _ => Trace(octet(at[0]), octet(at[1]))
                };
            case ColourTensor.T:
                int a = octet(at[0]);
                return [Lines(half, (i, a), (a, j))];
            case ColourTensor.K6:
                return Symmetric(node(at[0]), node(at[0]) + 1, i, j);
            case ColourTensor.K6Bar:
                return Symmetric(i, j, node(at[0]), node(at[0]) + 1);
            case ColourTensor.T6:
                int gluon = octet(at[0]);
                return [.. Enumerable.Range(0, 4).Select(
                    n => Lines(half / 2, (i + (n / 2), gluon), (gluon, j + (n % 2)), (i + 1 - (n / 2), j + 1 - (n % 2))))];
            default:
                // d and i f are Tr τ^a τ^b τ^c ± Tr τ^a τ^c τ^b, over √2.
                (int x, int y, int z) = (octet(at[0]), octet(at[1]), octet(at[2]));
                Complex first = tensor.Tensor == ColourTensor.D ? half : new Complex(0, -half);
                return [Lines(first, (x, y), (y, z), (z, x)), Lines(Complex.Conjugate(first), (x, z), (z, y), (y, x))];
        }

        static ColourLines[] Trace(int a, int b) => [Lines(1, (a, b), (b, a))];
    }
}
