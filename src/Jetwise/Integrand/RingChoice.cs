using System.Numerics;
using System.Runtime.CompilerServices;
using Jetwise.Amplitudes;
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

    private readonly Job job;
    private readonly RingLinks links;
    private readonly Scratch memory = new();
    private readonly int legs, firstMassive;

    // Every ring starts at leg 0, and the other legs are the nodes.
    private readonly LanePathSum paths;
    private readonly Lanes* weights, pairWeights, closings;
    private readonly double[] factors, placements;
    private readonly int[] second;
    private readonly Dictionary<Channel, int[]> kindsOf = [];
    private int[] kinds = [];

    public RingChoice(Job job)
    {
        (this.job, links, legs, firstMassive) = (job, new(job), job.Legs, 2 + job.Process.Jets);
        (paths, factors, placements, second) =
            (new(legs - 1), new double[legs], new double[(legs + 2) * MostPairs], new int[legs]);
        weights = memory.TakeZeroed<Lanes>(legs * ((2 * legs) + 1));
        pairWeights = weights + (legs * legs);
        closings = pairWeights + (legs * legs);
    }

    /// <summary>
    /// Sets the ring, the bonds and their weight for points of one channel. The weight is 0 if the ring has no room for the
    /// quarks. In training a second ring is drawn, for the point's <see cref="Point.RingScore"/>.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Choose(ReadOnlySpan<Point> points, double[] exponents, RandomStream random, bool isTraining)
    {
        if (points.IsEmpty)
        {
            return;
        }

        Channel channel = points[0].Channel;
        kinds = kindsOf.GetValueOrDefault(channel) ?? (kindsOf[channel] = RingLinks.KindsOf(channel, job));
        bool isPlain = channel.Lines == 0 && job.Process.IsQcd;
        for (int first = 0; first < points.Length; first += Lanes.Count)
        {
            links.SetPoints(points[first..], isPlain);
            Sum(exponents, isPlain, channel.Pairs > 0);
            for (int lane = 0; lane < Math.Min(Lanes.Count, points.Length - first); lane++)
            {
                Point point = points[first + lane];
                point.HasRingScore = isTraining && !isPlain && legs > 3;
                point.RingWeight = Choose(point, lane, random);
            }
        }
    }

    private static double At(Lanes* table, int index, int lane) => ((double*)(table + index))[lane];

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Sum(double[] exponents, bool isPlain, bool hasPairs)
    {
        for (int i = 0; i < legs; i++)
        {
            for (int j = 0; j < legs; j++)
            {
                int at = (i * legs) + j, back = (j * legs) + i;
                weights[at] = j < i && kinds[at] == kinds[back] ? weights[back]
                    : isPlain && i != j ? links.Plain(i, j)
                    : links.Weight(kinds[at], i, j, exponents);
                if (j > 0)
                {
                    (i == 0 ? ref paths.Start(j - 1) : ref paths.Edge(i - 1, j - 1)) = weights[at];
                }

                if (hasPairs && i != j && IsJet(i) && IsJet(j))
                {
                    pairWeights[at] = links.Weight(RingLinks.Pair, i, j, exponents);
                }
            }
        }

        paths.Run(legs - 1);
        Lanes total = default;
        for (int last = 1; last < legs; last++)
        {
            closings[last] = total += paths.Ending(paths.All, last - 1) * weights[last * legs];
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private double Choose(Point point, int lane, RandomStream random)
    {
        double total = At(closings, legs - 1, lane), term = 1;
        if (!(total > 0))
        {
            return 0;
        }

        int[] ring = point.Ring;
        Draw(ring, lane, random);
        int bonds = 0, ends = 0;
        for (int at = 0; at < ring.Length; at++)
        {
            int next = at + 1 < ring.Length ? at + 1 : 0, link = (ring[at] * legs) + ring[next];
            int isBond = kinds[link] >= RingLinks.BeamLine ? 1 : 0;
            (term, bonds, ends) = (term * At(weights, link, lane), bonds | (isBond << at), ends | (isBond << next));
        }

        point.Bonds = bonds;
        if ((bonds & ends) != 0)
        {
            return 0;
        }

        if (point.HasRingScore)
        {
            Array.Clear(point.RingScore);
            Draw(second, lane, random);
            Score(ring, lane, 1, point.RingScore);
            Score(second, lane, -1, point.RingScore);
        }

        return total / term * (point.Channel.Pairs == 0 ? 1 : PlacePairs(point, bonds | ends, lane, random));
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Draw(int[] ring, int lane, RandomStream random)
    {
        double reach = random.Next() * At(closings, legs - 1, lane);
        int set = paths.All, node = 0;
        for (int last = 1; last < legs - 1; last++)
        {
            node += At(closings, last, lane) < reach ? 1 : 0;
        }

        ring[0] = 0;
        for (int at = legs - 1; at > 1; at--)
        {
            ring[at] = node + 1;
            (node, set) = (at > 2 ? paths.DrawBefore(lane, set, node, random.Next()) : 0, set ^ (1 << node));
        }

        ring[1] = BitOperations.TrailingZeroCount(set) + 1;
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
                factors[at] = isFree ? At(pairWeights, link, lane) / At(weights, link, lane) : 0;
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
