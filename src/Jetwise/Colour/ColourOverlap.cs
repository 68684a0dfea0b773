using System.Numerics;

namespace Jetwise.Colour;

/// <summary>
/// The colour sum of one fixed structure of a basis (a layout with its gluons in order) with any other. One gluon at a time is
/// removed by the Fierz identity τ^a_ij τ^a_kl = δ_il δ_jk − δ_ij δ_kl / N, and the results for the smaller flows are remembered.
/// </summary>
internal sealed class ColourOverlap(ColourBasis basis, int layout)
{
    private const double N = SU3.Colours;

    private readonly ulong own = basis.Flow(layout, [.. Enumerable.Range(0, basis.Permuted)]);
    private readonly Dictionary<ulong, double> known = [];

    public double With(int otherLayout, int[] order)
    {
        if (basis.Lines > 0)
        {
            return WithStrings(own, basis.Flow(otherLayout, order), (1 << (basis.Lines + basis.Gluons)) - 1);
        }

        if (order.Length == 0)
        {
            // Two gluons, which meet a Higgs boson: Tr τ^a τ^b = δ.
            return SU3.Gluons;
        }

        // The other commutator is written out as traces. By reflection, both orders of its innermost pair give the same.
        int first = basis.Starts + order[^1];
        return 2 * WithExpanded(ColourFlow.With(0, 0, first), 0, first, order.AsSpan(..^1));
    }

    private double WithStrings(ulong mine, ulong other, int sources)
    {
        int gluon = BitOperations.Log2((uint)sources);
        if (gluon < basis.Lines)
        {
            return Math.Pow(N, Loops(mine, other, sources));
        }

        if (!known.TryGetValue(Key(other, sources), out double overlap))
        {
            int rest = sources ^ (1 << gluon), before = ColourFlow.Previous(mine, sources, gluon);
            ulong shorter = Spliced(mine, sources, gluon);
            (ulong joined, double loop) = Contracted(other, sources, gluon, before);
            double trace = ColourFlow.Next(other, gluon) == gluon ? N : 1;
            overlap = known[Key(other, sources)] = (loop * WithStrings(shorter, joined, rest))
                - (trace / N * WithStrings(shorter, Spliced(other, sources, gluon), rest));
        }

        return overlap;
    }

    /// <summary>[X, τ] = X τ − τ X for the gluons that are left, around the word so far from head to tail.</summary>
    private double WithExpanded(ulong word, int head, int tail, ReadOnlySpan<int> left)
    {
        int root = basis.Gluons - 1;
        if (left.IsEmpty)
        {
            return WithTraces(ColourFlow.With(ColourFlow.With(word, tail, root), root, head), (1 << basis.Gluons) - 1);
        }

        int gluon = basis.Starts + left[^1];
        return WithExpanded(ColourFlow.With(word, tail, gluon), head, gluon, left[..^1])
            - WithExpanded(ColourFlow.With(word, gluon, head), gluon, tail, left[..^1]);
    }

    /// <summary>
    /// The outermost gluon of our commutator stands just before the last leg or just after it. U(1) gluons commute, and drop out.
    /// </summary>
    private double WithTraces(ulong other, int legs)
    {
        int root = basis.Gluons - 1, gluon = BitOperations.TrailingZeroCount(legs & ~1);
        if (gluon == root)
        {
            return ColourFlow.Next(other, 0) == root ? N * N : N;
        }

        if (!known.TryGetValue(Key(other, legs), out double overlap))
        {
            int rest = legs ^ (1 << gluon);
            (ulong after, double loopAfter) = Contracted(other, legs, gluon, root);
            (ulong before, double loopBefore) = Contracted(ColourFlow.Reversed(other, legs), legs, gluon, root);
            overlap = known[Key(other, legs)] =
                (loopBefore * WithTraces(ColourFlow.Reversed(before, rest), rest)) - (loopAfter * WithTraces(after, rest));
        }

        return overlap;
    }

    /// <summary>The δ_il δ_jk term, for a gluon that follows the leg <paramref name="before"/> in our structure.</summary>
    private static (ulong Flow, double Factor) Contracted(ulong flow, int sources, int gluon, int before)
    {
        int previous = ColourFlow.Previous(flow, sources, gluon);
        flow = ColourFlow.With(flow, previous, ColourFlow.Next(flow, before));
        flow = ColourFlow.With(flow, before, ColourFlow.Next(flow, gluon));
        return (ColourFlow.With(flow, gluon, 0), previous == before ? N : 1);
    }

    private static ulong Spliced(ulong flow, int sources, int gluon) =>
        ColourFlow.With(ColourFlow.With(flow, ColourFlow.Previous(flow, sources, gluon), ColourFlow.Next(flow, gluon)), gluon, 0);

    private static int Loops(ulong mine, ulong other, int sources)
    {
        int loops = 0;
        for (int unseen = sources; unseen != 0; loops++)
        {
            for (int leg = BitOperations.TrailingZeroCount(unseen); (unseen >> leg & 1) != 0;)
            {
                unseen ^= 1 << leg;
                leg = ColourFlow.Previous(mine, sources, ColourFlow.Next(other, leg));
            }
        }

        return loops;
    }

    // The multiplication is a bijection that spreads flows, which differ in few bits, over the table.
    private static ulong Key(ulong flow, int legs) =>
        (flow | ((ulong)BitOperations.PopCount((uint)legs) << 60)) * 0x9E3779B97F4A7C15;
}
