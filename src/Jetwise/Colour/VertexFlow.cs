using System.Numerics;
using Jetwise.Models;

namespace Jetwise.Colour;

/// <summary>
/// One way in which colour runs through a vertex, from its inputs to the current that they make. Each current has up to two open
/// ends: a tail for each colour and a head for each anticolour, and an octet has its head first. End e of input i is 2 i + e.
/// </summary>
/// <remarks>
/// An octet is a U(3) matrix less a third of its trace. The trace is a current of its own, which is called Abelian and has no
/// ends. A node of an ε or ε̄ of the vertex counts as an end too, with its number in <see cref="ColourLines"/>.
/// </remarks>
/// <param name="Links">The tails that are joined to heads, four bits for the tail and four for the head of each.</param>
/// <param name="First">The end that becomes the first of the new current, or −1.</param>
/// <param name="Second">The same for its second.</param>
/// <param name="IsAbelian">Whether the new current is the trace part of an octet.</param>
internal sealed record VertexFlow(byte[] Links, int First, int Second, bool IsAbelian)
{
    /// <summary>The lines between its inputs and its ε or ε̄. There are none if it has neither.</summary>
    public (int Tail, int Head)[] ToEpsilons { get; private init; } = [];

    /// <summary>The flows of a colour structure with their factors, for generators with Tr τ^a τ^b = δ.</summary>
    /// <param name="structure">The structure.</param>
    /// <param name="colours">The representation of each leg.</param>
    /// <param name="target">The leg by which the new current leaves.</param>
    /// <param name="abelian">The label of the inputs that are Abelian.</param>
    public static IEnumerable<(VertexFlow Flow, Complex Factor)> Of(
        ColourStructure structure, int[] colours, int target, int abelian)
    {
        // The two parts of an input add up to a traceless matrix, so a trace of that alone is zero.
        IEnumerable<ColourLines> all = ColourLines.Of(structure, colours).Where(lines => !lines.HasLoneOctet);
        if (colours[target] == 8)
        {
            all = all.Concat(
                all.Select(lines => lines.Without(2 * target) * (-1.0 / SU3.Colours)).Where(lines => !lines.HasLoneOctet));
        }

        for (int input = 0; input < colours.Length - 1; input++)
        {
            int leg = input < target ? input : input + 1;
            all = (abelian >> input & 1) == 0 ? all : all.Select(lines => lines.Without(2 * leg));
        }

        return from lines in all.Select(lines => lines.WithSortedEpsilons())
               group lines.Factor by Of(lines, colours, target) into same
               let factor = same.Aggregate(Complex.Add)
               where factor.Magnitude > 1e-12
               select (same.Key, factor);
    }

    public bool Equals(VertexFlow? other) =>
        other is not null && (First, Second, IsAbelian) == (other.First, other.Second, other.IsAbelian)
        && Links.AsSpan().SequenceEqual(other.Links) && ToEpsilons.SequenceEqual(other.ToEpsilons);

    public override int GetHashCode() => HashCode.Combine(First, Second, Links.Length);

    private static VertexFlow Of(ColourLines lines, int[] colours, int target)
    {
        int Head(int node) => node / 2 > target && !ColourLines.IsEpsilon(node) ? node - 2 : node;
        int Tail(int node) => Head(node) + (!ColourLines.IsEpsilon(node) && colours[node / 2] == 8 ? 1 : 0);
        List<byte> links = [];
        List<(int, int)> toEpsilons = [];
        int[] open = [-1, -1];
        foreach ((int from, int to) in lines.Next.Where(link => link.Key / 2 != target || link.Value / 2 != target))
        {
            if (from / 2 == target)
            {
                open[from % 2] = Head(to);
            }
            else if (to / 2 == target)
            {
                open[colours[target] == 8 ? 1 : to % 2] = Tail(from);
            }
            else if (ColourLines.IsEpsilon(from) || ColourLines.IsEpsilon(to))
            {
                toEpsilons.Add((Tail(from), Head(to)));
            }
            else
            {
                links.Add((byte)((Tail(from) << 4) | Head(to)));
            }
        }

        return new([.. links.Order()], open[0], open[1], colours[target] == 8 && open[0] < 0)
        {
            ToEpsilons = [.. toEpsilons.Order()],
        };
    }
}
