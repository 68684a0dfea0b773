using System.Numerics;
using System.Runtime.CompilerServices;

namespace Jetwise.Numerics;

/// <summary>
/// Sums link(0, i₁) link(i₁, i₂) … link(iₙ, 0) over all rings through some legs, in each lane. One instance serves one thread.
/// </summary>
internal sealed unsafe class RingSum
{
    private readonly Scratch memory = new();
    private readonly int legs;

    // Every ring starts at leg 0, and the other legs are the nodes.
    private readonly LanePathSum paths;

    // The closings are the running sum over the last leg.
    private readonly Lanes* links, closings;

    public RingSum(int legs)
    {
        (this.legs, paths) = (legs, new(legs - 1));
        links = memory.TakeZeroed<Lanes>(legs * (legs + 1));
        closings = links + (legs * legs);
    }

    /// <summary>The sum of the last <see cref="Run"/>.</summary>
    public ref Lanes Total => ref closings[legs - 1];

    public ref Lanes Link(int from, int to) => ref links[(from * legs) + to];

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Run()
    {
        for (int to = 1; to < legs; to++)
        {
            paths.Start(to - 1) = Link(0, to);
            for (int from = 1; from < legs; from++)
            {
                paths.Edge(from - 1, to - 1) = Link(from, to);
            }
        }

        paths.Run(legs - 1);
        Lanes total = default;
        for (int last = 1; last < legs; last++)
        {
            closings[last] = total += paths.Ending(paths.All, last - 1) * Link(last, 0);
        }
    }

    /// <summary>Draws a ring in proportion to its term. It starts with leg 0.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Draw(Span<int> ring, int lane, RandomStream random)
    {
        double reach = random.Next() * Simd.Lane(ref Total, lane);
        int set = paths.All, node = 0;
        for (int last = 1; last < legs - 1; last++)
        {
            node += Simd.Lane(ref closings[last], lane) < reach ? 1 : 0;
        }

        ring[0] = 0;
        for (int at = legs - 1; at > 1; at--)
        {
            ring[at] = node + 1;
            (node, set) = (at > 2 ? paths.DrawBefore(lane, set, node, random.Next()) : 0, set ^ (1 << node));
        }

        ring[1] = BitOperations.TrailingZeroCount(set) + 1;
    }

    /// <summary>A ring's share of the sum. It may start with any leg.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double Share(ReadOnlySpan<int> ring, int lane)
    {
        double term = Simd.Lane(ref Link(ring[^1], ring[0]), lane);
        for (int at = 1; at < ring.Length; at++)
        {
            term *= Simd.Lane(ref Link(ring[at - 1], ring[at]), lane);
        }

        return term / Simd.Lane(ref Total, lane);
    }
}
