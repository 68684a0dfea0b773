using System.Runtime.CompilerServices;
using Jetwise.Amplitudes;
using Jetwise.Kinematics;
using Jetwise.Numerics;
using Jetwise.Processes;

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

    private readonly Process process;
    private readonly RingLinks links;
    private readonly Scratch memory = new();
    private readonly int legs, firstMassive;

    private readonly RingSum sum;
    private readonly Lanes* pairWeights;
    private readonly double[] factors, placements;
    private readonly int[] second;
    private readonly Dictionary<Channel, (int[] Kinds, RingSum? Even)> known = [];
    private int[] kinds = [];
    private double[] exponents = [];

    // Every ring of the channel counts 1 in it.
    private RingSum? even;
    private int pairs;
    private bool isPlain;

    public RingChoice(Process process, bool makesEvents)
    {
        (this.process, links, legs, firstMassive) = (process, new(process), 2 + process.Partons, 2 + process.Jets);
        (sum, factors, placements, second) = (new(legs), new double[legs], new double[(legs + 2) * MostPairs], new int[legs]);
        pairWeights = memory.TakeZeroed<Lanes>(legs * legs);
        evenShare = makesEvents ? 0.06 : 0.015;
    }

    /// <summary>Whether the links of the channel have exponents that the warm-up can fit.</summary>
    public bool CanLearn => !isPlain && legs > 3;

    /// <summary>The sum over all rings, which is a rough square of the amplitude.</summary>
    public Lanes Total => sum.Total;

    public void SetChannel(Channel channel, double[] ownExponents)
    {
        (exponents, pairs, isPlain) = (ownExponents, channel.Pairs, channel.Lines == 0 && process.IsQcd);
        (kinds, even) = known.TryGetValue(channel, out (int[], RingSum?) own) ? own : known[channel] = Describe(channel);
    }

    /// <summary>Sums the rings of a point in each lane.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void SetPoints(VectorLanes* momenta)
    {
        links.SetPoints(momenta, isPlain);
        for (int i = 0; i < legs; i++)
        {
            for (int j = 0; j < legs; j++)
            {
                int at = (i * legs) + j;
                sum.Link(i, j) = j < i && kinds[at] == kinds[(j * legs) + i] ? sum.Link(j, i)
                    : isPlain && i != j ? links.Plain(i, j)
                    : links.Weight(kinds[at], i, j, exponents);
                if (pairs > 0 && i != j && IsJet(i) && IsJet(j))
                {
                    pairWeights[at] = links.Weight(RingLinks.Pair, i, j, exponents);
                }
            }
        }

        sum.Run();
    }

    /// <summary>
    /// Draws a ring for the point of one lane, and returns one over its probability, or 0 if it has no room for the quarks. A
    /// score that is not empty gets the logarithms of its links, less those of a second ring drawn in the same way.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public double Choose(ref ColourRing chosen, int lane, RandomStream random, Span<double> score)
    {
        if (!(Simd.Lane(ref sum.Total, lane) > 0))
        {
            return 0;
        }

        Span<int> ring = chosen.Legs;
        (even is not null && random.Next() < evenShare ? even : sum).Draw(ring, lane, random);
        int antiquarks = 0, quarks = 0;
        for (int at = 0; at < ring.Length && !isPlain; at++)
        {
            int next = at + 1 < ring.Length ? at + 1 : 0;
            int isLine = kinds[(ring[at] * legs) + ring[next]] >= RingLinks.BeamLine ? 1 : 0;
            (antiquarks, quarks) = (antiquarks | (isLine << at), quarks | (isLine << next));
        }

        chosen.Antiquarks = antiquarks;
        if ((antiquarks & quarks) != 0)
        {
            return 0;
        }

        if (!score.IsEmpty)
        {
            score.Clear();
            sum.Draw(second, lane, random);
            Score(ring, lane, 1, score);
            Score(second, lane, -1, score);
        }

        double share = sum.Share(ring, lane);
        share = even is null ? share : ((1 - evenShare) * share) + (evenShare / Simd.Lane(ref even.Total, lane));
        return (pairs == 0 ? 1 : ChoosePairs(ref chosen, antiquarks | quarks, lane, random, score)) / share;
    }

    private (int[] Kinds, RingSum? Even) Describe(Channel own)
    {
        int[] all = RingLinks.KindsOf(own, process);
        RingSum? rings = legs > MostLegsSpread || isPlain ? null : new(legs);
        for (int at = 0; at < all.Length && rings is not null; at++)
        {
            rings.Link(at / legs, at % legs) = all[at] == RingLinks.None ? default : Lanes.One;
        }

        rings?.Run();
        return (all, rings);
    }

    private void Score(ReadOnlySpan<int> ring, int lane, double sign, Span<double> score)
    {
        for (int at = 0; at < ring.Length; at++)
        {
            int next = ring[at + 1 < ring.Length ? at + 1 : 0];
            links.AddLogarithms(kinds[(ring[at] * legs) + next], ring[at], next, lane, sign, score);
        }
    }

    /// <summary>Makes quark pairs of neighbouring jets, and returns one over their probability.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private double ChoosePairs(ref ColourRing chosen, int taken, int lane, RandomStream random, Span<double> score)
    {
        // placements[at, n]: the sum over the ways to put n pairs from this position on, of the product of their factors.
        Span<int> ring = chosen.Legs;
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
        for (int round = 0; round < (score.IsEmpty ? 1 : 2) && weight > 0; round++)
        {
            for (int at = 1, left = pairs; left > 0; at++)
            {
                if (random.Next() * placements[(at * MostPairs) + left] <= WithPairAt(at, left))
                {
                    if (!score.IsEmpty)
                    {
                        links.AddLogarithms(RingLinks.Pair, ring[at], ring[at + 1], lane, 1 - (2 * round), score);
                        links.AddLogarithms(kinds[(ring[at] * legs) + ring[at + 1]], ring[at], ring[at + 1], lane,
                            (2 * round) - 1, score);
                    }

                    if (round == 0)
                    {
                        (weight, chosen.Antiquarks) = (weight / factors[at], chosen.Antiquarks | (1 << at));
                    }

                    (at, left) = (at + 1, left - 1);
                }
            }
        }

        return weight;
    }

    private double WithPairAt(int at, int left) => factors[at] * placements[((at + 2) * MostPairs) + left - 1];

    private bool IsJet(int leg) => leg >= 2 && leg < firstMassive;
}
