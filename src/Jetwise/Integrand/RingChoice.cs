using System.Runtime.CompilerServices;
using Jetwise.Amplitudes;
using Jetwise.Kinematics;
using Jetwise.Numerics;

namespace Jetwise.Integrand;

/// <summary>
/// Chooses a point's colour ring, and with it which jets are quarks: first the order of the legs, with the lines that end on a
/// beam or on a massive quark, then the neighbouring jets that are the channel's other pairs. A ring is drawn in proportion to
/// the product of its <see cref="RingLinks"/>. One instance serves one thread.
/// </summary>
internal sealed unsafe class RingChoice
{
    private const int MostPairs = LegStates.MaxPartons / 2;

    /// <summary>With more legs there are so many rings that an even share of each would bound nothing.</summary>
    private const int MostLegsSpread = 8;

    /// <summary>
    /// Learned links can starve a rare ring by orders of magnitude. This share is spread evenly over the rings, which bounds
    /// their weights. Events pay more for a long tail than a cross section does.
    /// </summary>
    private readonly double evenShare;

    private readonly Job job;
    private readonly RingLinks links;
    private readonly Scratch memory = new();
    private readonly int legs, firstMassive;

    private readonly RingSum sum;
    private readonly Lanes* pairWeights;
    private readonly double[] factors, placements;
    private readonly int[] second;
    private readonly Dictionary<Channel, (int[] Kinds, RingSum? Even)> known = [];
    private int[] kinds = [];

    // Every ring of the channel counts 1 in it.
    private RingSum? even;
    private Channel? channel;
    private bool isPlain;

    public RingChoice(Job job)
    {
        (this.job, links, legs, firstMassive) = (job, new(job), job.Legs, 2 + job.Process.Jets);
        (sum, factors, placements, second) = (new(legs), new double[legs], new double[(legs + 2) * MostPairs], new int[legs]);
        pairWeights = memory.TakeZeroed<Lanes>(legs * legs);
        evenShare = job.MakesEvents ? 0.06 : 0.015;
    }

    /// <summary>Those of the last <see cref="SetPoints"/>.</summary>
    public VectorLanes* Momenta => links.Momenta;

    /// <summary>The sum over all rings, which is a rough square of the amplitude.</summary>
    public Lanes Total => sum.Total;

    /// <summary>Sums the rings of up to one point for each lane, all of one channel.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void SetPoints(ReadOnlySpan<Point> points, double[] exponents)
    {
        if (channel != points[0].Channel)
        {
            channel = points[0].Channel;
            isPlain = channel.Lines == 0 && job.Process.IsQcd;
            (kinds, even) = known.TryGetValue(channel, out (int[], RingSum?) own) ? own : known[channel] = Describe(channel);
        }

        links.SetPoints(points, isPlain);
        bool hasPairs = channel.Pairs > 0;
        for (int i = 0; i < legs; i++)
        {
            for (int j = 0; j < legs; j++)
            {
                int at = (i * legs) + j;
                sum.Link(i, j) = j < i && kinds[at] == kinds[(j * legs) + i] ? sum.Link(j, i)
                    : isPlain && i != j ? links.Plain(i, j)
                    : links.Weight(kinds[at], i, j, exponents);
                if (hasPairs && i != j && IsJet(i) && IsJet(j))
                {
                    pairWeights[at] = links.Weight(RingLinks.Pair, i, j, exponents);
                }
            }
        }

        sum.Run();
    }

    /// <summary>
    /// Sets the ring, the bonds and their weight for the point of one lane. The weight is 0 if the ring has no room for the
    /// quarks. In training a second ring is drawn, for the point's <see cref="Point.RingScore"/>.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Choose(Point point, int lane, RandomStream random, bool isTraining)
    {
        (point.RingWeight, point.HasRingScore) = (0, isTraining && !isPlain && legs > 3);
        if (!(Simd.Lane(ref sum.Total, lane) > 0))
        {
            return;
        }

        int[] ring = point.Ring;
        (even is not null && random.Next() < evenShare ? even : sum).Draw(ring, lane, random);
        int bonds = 0, ends = 0;
        for (int at = 0; at < ring.Length && !isPlain; at++)
        {
            int next = at + 1 < ring.Length ? at + 1 : 0;
            int isBond = kinds[(ring[at] * legs) + ring[next]] >= RingLinks.BeamLine ? 1 : 0;
            (bonds, ends) = (bonds | (isBond << at), ends | (isBond << next));
        }

        point.Bonds = bonds;
        if ((bonds & ends) != 0)
        {
            return;
        }

        if (point.HasRingScore)
        {
            Array.Clear(point.RingScore);
            sum.Draw(second, lane, random);
            Score(ring, lane, 1, point.RingScore);
            Score(second, lane, -1, point.RingScore);
        }

        double share = sum.Share(ring, lane);
        share = even is null ? share : ((1 - evenShare) * share) + (evenShare / Simd.Lane(ref even.Total, lane));
        point.RingWeight = (point.Channel.Pairs == 0 ? 1 : PlacePairs(point, bonds | ends, lane, random)) / share;
    }

    private (int[] Kinds, RingSum? Even) Describe(Channel own)
    {
        int[] all = RingLinks.KindsOf(own, job);
        RingSum? rings = legs > MostLegsSpread || isPlain ? null : new(legs);
        for (int at = 0; at < all.Length && rings is not null; at++)
        {
            rings.Link(at / legs, at % legs) = all[at] == RingLinks.None ? default : Lanes.One;
        }

        rings?.Run();
        return (all, rings);
    }

    private void Score(int[] ring, int lane, double sign, double[] score)
    {
        for (int at = 0; at < ring.Length; at++)
        {
            int next = ring[at + 1 < ring.Length ? at + 1 : 0];
            links.AddLogarithms(kinds[(ring[at] * legs) + next], ring[at], next, lane, sign, score);
        }
    }

    /// <summary>Adds the pairs to the point's bonds, and returns one over their probability.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private double PlacePairs(Point point, int taken, int lane, RandomStream random)
    {
        // placements[at, n]: the sum over the ways to put n pairs from this place on, of the product of their factors.
        int[] ring = point.Ring;
        int pairs = point.Channel.Pairs;
        for (int at = ring.Length + 1; at >= 1; at--)
        {
            placements[at * MostPairs] = 1;
            if (at < ring.Length - 1)
            {
                int link = (ring[at] * legs) + ring[at + 1];
                bool isFree = (taken >> at & 3) == 0 && IsJet(ring[at]) && IsJet(ring[at + 1]);
                factors[at] =
                    isFree ? Simd.Lane(ref pairWeights[link], lane) / Simd.Lane(ref sum.Link(ring[at], ring[at + 1]), lane) : 0;
                for (int n = 1; n <= pairs; n++)
                {
                    placements[(at * MostPairs) + n] = placements[((at + 1) * MostPairs) + n] + WithPairAt(at, n);
                }
            }
        }

        double weight = placements[MostPairs + pairs];
        for (int round = 0; round < (point.HasRingScore ? 2 : 1) && weight > 0; round++)
        {
            for (int at = 1, left = pairs; left > 0; at++)
            {
                if (random.Next() * placements[(at * MostPairs) + left] <= WithPairAt(at, left))
                {
                    if (point.HasRingScore)
                    {
                        links.AddLogarithms(RingLinks.Pair, ring[at], ring[at + 1], lane, 1 - (2 * round), point.RingScore);
                        links.AddLogarithms(kinds[(ring[at] * legs) + ring[at + 1]], ring[at], ring[at + 1], lane,
                            (2 * round) - 1, point.RingScore);
                    }

                    (weight, point.Bonds) = round == 0 ? (weight / factors[at], point.Bonds | (1 << at)) : (weight, point.Bonds);
                    (at, left) = (at + 1, left - 1);
                }
            }
        }

        return weight;
    }

    private double WithPairAt(int at, int pairs) => factors[at] * placements[((at + 2) * MostPairs) + pairs - 1];

    private bool IsJet(int leg) => leg >= 2 && leg < firstMassive;
}
