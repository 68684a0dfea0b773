using System.Runtime.CompilerServices;
using Jetwise.Amplitudes;
using Jetwise.Channels;
using Jetwise.Kinematics;
using Jetwise.Numerics;
using Jetwise.Processes;

namespace Jetwise.Guides;

/// <summary>
/// Chooses a point's colour ring, and with it which jets are quarks: first the order of the legs, with the lines that end on a
/// beam or on a heavy particle, then the neighbouring jets that are the channel's other pairs. A ring is drawn in proportion to
/// the product of its <see cref="RingLinks"/>. One instance serves one thread.
/// </summary>
internal sealed unsafe class RingChoice : IRingChoice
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
    private readonly Dictionary<Channel, Layout> known = [];
    private readonly Dictionary<string, Layout> byLines = [];
    private ColourRing second;
    private int[] kinds = [];
    private double[] exponents = [];
    private RingCovers? covers, evenCovers;
    private RingSum? even;
    private int pairs, rings;
    private bool isPlain;

    /// <param name="process">The process.</param>
    /// <param name="makesEvents">Whether the points are to become events.</param>
    public RingChoice(Process process, bool makesEvents)
    {
        (this.process, links, legs, firstMassive) = (process, new(process), 2 + process.Partons, 2 + process.Jets);
        (sum, factors, placements) = (new(legs), new double[legs], new double[(legs + 2) * MostPairs]);
        second.Length = legs;
        pairWeights = memory.TakeZeroed<Lanes>(legs * legs);
        evenShare = makesEvents ? 0.06 : 0.015;
    }

    public bool CanLearn => !isPlain && legs > 3;

    public ref Lanes Total => ref covers is null ? ref sum.Total : ref covers.Total;

    public void SetChannel(Channel channel, double[] ownExponents)
    {
        // With no rings, nothing is drawn, and the total is that of gluons.
        rings = channel.Library.Paths.Rings;
        (exponents, pairs, isPlain) = (ownExponents, channel.Pairs, rings == 0 || (channel.Lines == 0 && process.IsQcd));
        (kinds, covers, even, evenCovers) = known.TryGetValue(channel, out Layout? own)
            ? own : known[channel] = Describe(channel);
    }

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

        if (covers is null)
        {
            sum.Run();
        }
        else
        {
            covers.Run(momenta);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public double Choose(ref ColourRing chosen, int lane, RandomStream random, Span<double> score)
    {
        Span<int> ring = chosen.Legs;
        for (int at = 0; rings == 0 && at < ring.Length; at++)
        {
            (ring[at], chosen.Antiquarks) = (at, 0);
        }

        if (rings == 0 || !(Simd.Lane(ref Total, lane) > 0))
        {
            return rings == 0 ? 1 : 0;
        }

        bool isEven = even is not null && random.Next() < evenShare;
        Draw(isEven ? even! : sum, isEven ? evenCovers : covers, ref chosen, lane, random);
        int closings = chosen.Antiquarks, antiquarks = 0, quarks = 0;
        for (int at = 0; at < ring.Length && !isPlain; at++)
        {
            int next = chosen.Next(at);
            int isLine = (kinds[(ring[at] * legs) + ring[next]] >= RingLinks.BeamLine ? 1 : 0) | (closings >> at & 1);
            (antiquarks, quarks) = (antiquarks | (isLine << at), quarks | (isLine << next));
        }

        if ((antiquarks & quarks) != 0)
        {
            return 0;
        }

        if (!score.IsEmpty)
        {
            score.Clear();
            Draw(sum, covers, ref second, lane, random);
            Score(chosen, lane, 1, score);
            Score(second, lane, -1, score);
        }

        double share = covers?.Share(chosen, lane) ?? sum.Share(ring, lane);
        share = even is null ? share : ((1 - evenShare) * share) + (evenShare / (evenCovers?.Total ?? even.Total)[0]);
        chosen.Antiquarks = antiquarks;
        int left = pairs - int.PopCount(closings);
        double weight = left == 0 ? 1 : ChoosePairs(ref chosen, left, antiquarks | quarks, lane, random, score);
        for (; closings != 0; closings &= closings - 1)
        {
            // Any of its pairs might have closed this ring.
            int last = int.TrailingZeroCount(closings);
            share *= int.PopCount((chosen.Antiquarks & ((2 << last) - 1)) >> chosen.StartOf(last));
        }

        return weight / share;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Draw(RingSum one, RingCovers? several, ref ColourRing ring, int lane, RandomStream random)
    {
        if (several is null)
        {
            one.Draw(ring.Legs, lane, random);
            (ring.Antiquarks, ring.Breaks) = (0, 0);
        }
        else
        {
            several.Draw(ref ring, lane, random);
        }
    }

    private Layout Describe(Channel own)
    {
        int[] all = rings == 0 ? new int[legs * legs] : RingLinks.KindsOf(own, process);
        string name = string.Join(' ', [.. all, own.Pairs, rings]);
        if (byLines.TryGetValue(name, out Layout? layout))
        {
            return layout;
        }

        RingSum? ones = legs > MostLegsSpread || isPlain ? null : new(legs);
        for (int at = 0; at < all.Length && ones is not null; at++)
        {
            ones.Link(at / legs, at % legs) = all[at] == RingLinks.None ? default : Lanes.One;
        }

        RingCovers? ofOnes = rings > 1 && ones is not null ? new(process, own, rings, ones, null) : null;
        ones?.Run();
        ofOnes?.Run(null);
        return byLines[name] = new(all, rings > 1 ? new(process, own, rings, sum, pairWeights) : null, ones, ofOnes);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Score(in ColourRing ring, int lane, double sign, Span<double> score)
    {
        for (int at = 0; at < ring.Length; at++)
        {
            (int from, int to) = (ring[at], ring[ring.Next(at)]);
            links.AddLogarithms(ring.IsAntiquark(at) ? RingLinks.Pair : kinds[(from * legs) + to], from, to, lane, sign, score);
        }
    }

    /// <summary>Makes quark pairs of neighbouring jets, and returns one over their probability.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private double ChoosePairs(ref ColourRing chosen, int count, int taken, int lane, RandomStream random, Span<double> score)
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
                for (int n = 1; n <= count; n++)
                {
                    placements[(at * MostPairs) + n] = placements[((at + 1) * MostPairs) + n] + WithPairAt(at, n);
                }
            }
        }

        double weight = placements[MostPairs + count];
        for (int round = 0; round < (score.IsEmpty ? 1 : 2) && weight > 0; round++)
        {
            for (int at = 1, left = count; left > 0; at++)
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

    /// <summary>The kinds of a channel's links, its sum over several rings, and the sums in which every ring counts 1.</summary>
    private sealed record Layout(int[] Kinds, RingCovers? Covers, RingSum? Even, RingCovers? EvenCovers);
}
