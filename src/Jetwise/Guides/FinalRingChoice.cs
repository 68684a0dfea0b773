using System.Runtime.CompilerServices;
using Jetwise.Channels;
using Jetwise.Kinematics;
using Jetwise.Numerics;
using Jetwise.Processes;
using static Jetwise.Numerics.LaneMath;

namespace Jetwise.Guides;

/// <summary>The choice of the one ring where a beam has no colour, and so no place in it.</summary>
/// <remarks>
/// A link of colour counts 1/(p·p′). The quark line that meets the colourless beams has no such pole, and any other has it with
/// the factor z(1 − z). A ring starts at a leg that is no jet. If there is none, it is drawn as a string from a quark to its
/// antiquark, and its probability is the sum over the pairs at which it could have been cut open.
/// </remarks>
internal sealed unsafe class FinalRingChoice : IRingChoice
{
    /// <summary>What a pair keeps where z(1 − z) vanishes.</summary>
    private const double Least = 0.01;

    private const int MostPairs = 8;

    private readonly Process process;
    private readonly Scratch memory = new();
    private readonly Dictionary<Channel, int[]> known = [];

    // The nodes are the coloured legs, with one that is no jet first.
    private readonly int[] legs;
    private readonly RingSum ring, openString;
    private readonly bool hasOnlyJets;

    // By two nodes: a quark line between them over their link of colour.
    private readonly Lanes* pairFactors;
    private readonly double[] placements;
    private int[] kinds = [];
    private int pairs, lines;

    public FinalRingChoice(Process process)
    {
        this.process = process;
        legs = [.. Enumerable.Range(0, 2 + process.Partons).Except(process.ColourlessBeams).OrderBy(IsJet)];
        (ring, openString, hasOnlyJets) = (new(legs.Length), new(legs.Length + 1), IsJet(legs[0]));
        pairFactors = memory.TakeZeroed<Lanes>(legs.Length * legs.Length);
        placements = new double[(legs.Length + 2) * MostPairs];
        for (int node = 1; node <= legs.Length; node++)
        {
            openString.Link(0, node) = openString.Link(node, 0) = Lanes.One;
        }
    }

    public bool CanLearn => false;

    public ref Lanes Total => ref IsOpen ? ref openString.Total : ref ring.Total;

    private bool IsOpen => hasOnlyJets && pairs > 0;

    public void SetChannel(Channel channel, double[] ownExponents)
    {
        (pairs, lines) = (channel.Pairs, channel.Lines);
        if (!known.TryGetValue(channel, out kinds!))
        {
            int[] byLegs = RingLinks.KindsOf(channel, process);
            kinds = known[channel] = [.. legs.SelectMany(from => legs.Select(to => byLegs[(from * (2 + process.Partons)) + to]))];
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void SetPoints(VectorLanes* momenta)
    {
        VectorLanes total = momenta[0] + momenta[1];
        Lanes unit = legs.Length / total.Dot(total);
        for (int i = 0; i < legs.Length; i++)
        {
            for (int j = 0; j < i; j++)
            {
                Lanes product = Max(new(1e-15), momenta[legs[i]].Dot(momenta[legs[j]]) * unit), link = 1 / product;
                Lanes a = momenta[legs[i]].Dot(total), b = momenta[legs[j]].Dot(total);
                Lanes factor = (a * b / ((a + b) * (a + b))) + Least + (hasOnlyJets ? default : product * 0.3);
                pairFactors[(i * legs.Length) + j] = pairFactors[(j * legs.Length) + i] = factor;
                Lanes line = lines > 1 ? factor * link : Lanes.One;
                (ring.Link(i, j), ring.Link(j, i)) = (Weight(i, j, link, line), Weight(j, i, link, line));
                openString.Link(i + 1, j + 1) = openString.Link(j + 1, i + 1) = link;
            }
        }

        (IsOpen ? openString : ring).Run();
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public double Choose(ref ColourRing chosen, int lane, RandomStream random, Span<double> score)
    {
        int count = legs.Length;
        (chosen.Length, chosen.Colourless, chosen.Breaks, chosen.Antiquarks) = (count, process.ColourlessBeams.Length, 0, 0);
        if (!(Simd.Lane(ref Total, lane) > 0))
        {
            return 0;
        }

        Span<int> drawn = stackalloc int[count + 1], nodes = IsOpen ? drawn[1..] : drawn[..count];
        (IsOpen ? openString : ring).Draw(IsOpen ? drawn : nodes, lane, random);
        int antiquarks = IsOpen ? 1 << (count - 1) : 0;
        for (int at = 0; at < count && IsOpen; at++)
        {
            nodes[at]--;
        }

        for (int at = 0; at < count && !IsOpen; at++)
        {
            antiquarks |= kinds[(nodes[at] * count) + nodes[(at + 1) % count]] >= RingLinks.BeamLine ? 1 << at : 0;
        }

        int quarks = (antiquarks << 1) | (antiquarks >> (count - 1)), left = IsOpen ? pairs - 1 : pairs;
        double ways = (antiquarks & quarks) != 0 ? 0 : SumPlacements(nodes, antiquarks | quarks, left, lane), factors = 1;
        if (!(ways > 0))
        {
            return 0;
        }

        for (int at = 1, taken = antiquarks | quarks; left > 0; at++)
        {
            double factor = FactorAt(nodes, at, taken, lane);
            if (factor > 0
                && random.Next() * placements[(at * MostPairs) + left] <= factor * placements[((at + 2) * MostPairs) + left - 1])
            {
                (antiquarks, factors, left) = (antiquarks | (1 << at++), factors * factor, left - 1);
            }
        }

        chosen.Antiquarks = antiquarks;
        process.ColourlessBeams.CopyTo(chosen.Order[count..]);
        for (int at = 0; at < count; at++)
        {
            chosen.Order[at] = legs[nodes[at]];
        }

        return 1 / (IsOpen ? OfAllOpenings(nodes, antiquarks, lane) : ring.Share(nodes, lane) * factors / ways);
    }

    private bool IsJet(int leg) => leg >= 2 && leg < 2 + process.Jets;

    private Lanes Weight(int from, int to, Lanes link, Lanes line) => kinds[(from * legs.Length) + to] switch
    {
        RingLinks.None => default,
        < RingLinks.BeamLine => link,
        _ => line,
    };

    /// <summary>That of a pair at this position and the next; 0 unless both are free jets.</summary>
    private double FactorAt(ReadOnlySpan<int> nodes, int at, int taken, int lane) =>
        at + 1 < nodes.Length && (taken >> at & 3) == 0 && IsJet(legs[nodes[at]]) && IsJet(legs[nodes[at + 1]])
            ? Simd.Lane(ref pairFactors[(nodes[at] * legs.Length) + nodes[at + 1]], lane) : 0;

    /// <summary>The sum over the ways to put n pairs from each position on, of the product of their factors.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private double SumPlacements(ReadOnlySpan<int> nodes, int taken, int count, int lane)
    {
        for (int at = nodes.Length + 1; at >= 1; at--)
        {
            double factor = count > 0 ? FactorAt(nodes, at, taken, lane) : 0;
            placements[at * MostPairs] = 1;
            for (int n = 1; n <= count && at < nodes.Length; n++)
            {
                placements[(at * MostPairs) + n] =
                    placements[((at + 1) * MostPairs) + n] + (factor * placements[((at + 2) * MostPairs) + n - 1]);
            }
        }

        return placements[MostPairs + count];
    }

    /// <summary>The probability of a ring of jets with its pairs.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private double OfAllOpenings(ReadOnlySpan<int> nodes, int antiquarks, int lane)
    {
        int count = nodes.Length;
        Span<int> turned = stackalloc int[count];
        double sum = 0;
        for (int rest = antiquarks; rest != 0; rest &= rest - 1)
        {
            int start = int.TrailingZeroCount(rest) + 1;
            nodes[start..].CopyTo(turned);
            nodes[..start].CopyTo(turned[(count - start)..]);
            double term = 1;
            for (int at = 0; at < count - 1; at++)
            {
                term *= Simd.Lane(ref openString.Link(turned[at] + 1, turned[at + 1] + 1), lane)
                    * ((antiquarks >> ((at + start) % count) & 1) == 0 ? 1 : FactorAt(turned, at, 0, lane));
            }

            sum += term / SumPlacements(turned, 1 | (1 << (count - 1)), pairs - 1, lane);
        }

        return sum / Simd.Lane(ref openString.Total, lane);
    }
}
