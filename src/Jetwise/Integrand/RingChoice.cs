using System.Runtime.CompilerServices;
using Jetwise.Amplitudes;
using Jetwise.Colour;
using Jetwise.Numerics;
using static Jetwise.Integrand.RingAntenna;

namespace Jetwise.Integrand;

/// <summary>
/// Chooses a point's colour ring, and with it which jets are quarks: first the order of the legs, with the lines that end on a
/// beam or on a massive quark, then the neighbouring jets that are the channel's other pairs. One instance serves one thread.
/// </summary>
internal sealed class RingChoice(Job job)
{
    private const int MostPairs = LegStates.MaxPartons / 2;

    private readonly RingAntenna antenna = new(job);
    private readonly int firstMassive = 2 + job.Process.Jets;
    private readonly double[] bondFactors = new double[job.Legs], placements = new double[(job.Legs + 2) * MostPairs];
    private readonly Dictionary<Channel, Link[]> linksOf = [];
    private Channel? current;
    private Link[] links = [];
    private Link pairBond;

    /// <summary>
    /// Sets the ring, its bonds and their weight. False if the ring has no room for the quarks.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public bool Choose(Point point, RandomStream random)
    {
        if (current != point.Channel)
        {
            current = point.Channel;
            links = linksOf.GetValueOrDefault(current) ?? (linksOf[current] = LinksOf(current));
            pairBond = BondOf(current, current is { HasChangedPair: true, Pairs: 1 });
        }

        antenna.SetMomenta(point.Momenta);
        if (antenna.Sum(links) == 0)
        {
            return false;
        }

        int[] ring = point.Ring;
        antenna.Draw(ring, random);
        point.RingWeight = 1 / antenna.Share(ring);
        int bonds = 0, taken = 0;
        for (int at = 0; at < ring.Length && point.Channel.Lines > 0; at++)
        {
            int next = at + 1 < ring.Length ? at + 1 : 0;
            if (IsBond(links, ring[at], ring[next]))
            {
                if ((taken & ((1 << at) | (1 << next))) != 0)
                {
                    return false;
                }

                (bonds, taken) = (bonds | (1 << at), taken | (1 << at) | (1 << next));
            }
        }

        point.Bonds = bonds;
        return point.Channel.Pairs == 0 || PlacePairs(point, taken, random);
    }

    private bool PlacePairs(Point point, int taken, RandomStream random)
    {
        // placements[at, n]: the sum over the ways to put n pairs from this place on, of the product of their factors.
        int[] ring = point.Ring;
        int pairs = point.Channel.Pairs;
        Array.Clear(placements);
        for (int at = ring.Length + 1; at >= 1; at--)
        {
            placements[at * MostPairs] = 1;
            if (at < ring.Length - 1)
            {
                bool isFree = (taken >> at & 3) == 0 && IsJet(ring[at]) && IsJet(ring[at + 1]);
                bondFactors[at] = isFree ? antenna.BondFactor(ring[at], ring[at + 1], pairBond) : 0;
                for (int n = 1; n <= pairs; n++)
                {
                    placements[(at * MostPairs) + n] = placements[((at + 1) * MostPairs) + n] + WithPairAt(at, n);
                }
            }
        }

        double total = placements[MostPairs + pairs];
        if (total == 0)
        {
            return false;
        }

        point.RingWeight *= total;
        for (int at = 1; pairs > 0; at++)
        {
            if (random.Next() * placements[(at * MostPairs) + pairs] <= WithPairAt(at, pairs))
            {
                point.RingWeight /= bondFactors[at];
                point.Bonds |= 1 << at++;
                pairs--;
            }
        }

        return true;
    }

    private double WithPairAt(int at, int pairs) => bondFactors[at] * placements[((at + 2) * MostPairs) + pairs - 1];

    private bool IsJet(int leg) => leg >= 2 && leg < firstMassive;

    private Link[] LinksOf(Channel channel)
    {
        int[] massive = channel.Class.MassiveQuarks;
        LegKind KindOf(int leg) => leg == 0 ? channel.Class.KindA : leg == 1 ? channel.Class.KindB
            : IsJet(leg) ? LegKind.Gluon : Leg.KindOf(massive[leg - firstMassive], incoming: false);
        return Tabulate(job.Legs, (from, to) =>
        {
            bool opens = KindOf(from) == LegKind.Antiquark, closes = KindOf(to) == LegKind.Quark;
            int end = IsJet(from) ? to : from, other = from + to - end;
            bool isLine = (opens || IsJet(from)) && (closes || IsJet(to))
                && channel.PartnerOf(end) == (IsJet(other) ? QuarkLines.Jet : other);
            return !opens && !closes ? Link.Colour : isLine ? BondOf(channel, channel.IsChanged(end)) : Link.None;
        });
    }

    /// <summary>Where several lines could emit a neutral boson, each mostly does not, and keeps its pole.</summary>
    private Link BondOf(Channel channel, bool isChanged) =>
        isChanged || job.Process.Orders.Exchanges > 0
            || (channel.Lines == 1 && !job.Process.IsQcd && !job.Process.Orders.IsEffective)
            ? Link.EmittingBond
            : Link.Bond;
}
