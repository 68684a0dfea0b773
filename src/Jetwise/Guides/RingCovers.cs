using System.Numerics;
using System.Runtime.CompilerServices;
using Jetwise.Channels;
using Jetwise.Kinematics;
using Jetwise.Numerics;
using Jetwise.Processes;

namespace Jetwise.Guides;

/// <summary>
/// Sums the product of the links over all ways to put the legs of a channel on several rings, in each lane, and draws one way.
/// One instance serves one thread.
/// </summary>
/// <remarks>
/// Every ring holds a line. One with a beam or a heavy particle on a line starts at the first such leg. Any other is free: it
/// starts at a jet, and a pair of jets closes it. So a free ring with m pairs comes up in m ways.
/// </remarks>
internal sealed unsafe class RingCovers
{
    /// <summary>What a ring of outgoing legs keeps far below the poles, where a photon may make it.</summary>
    private const double BelowPoles = 0.1;

    private readonly Scratch memory = new();
    private readonly RingSum links;
    private readonly Lanes* pairLinks;
    private readonly int legs, rings, jets;
    private readonly Anchor[] anchors;
    private readonly (double Square, double Width)[] poles;

    // The sets of legs that occur, and those of each way to share out all legs, one after the other.
    private readonly int[] sets, partitions;

    // By set: the sum of its rings, and the factor in it for the boson that makes them. Then the running sum over the partitions.
    private readonly Lanes* sums, factors, running;

    /// <param name="process">The process.</param>
    /// <param name="channel">Its lines.</param>
    /// <param name="rings">Their number of rings.</param>
    /// <param name="links">Holds the links.</param>
    /// <param name="pairLinks">Those of a line between two jets, at [antiquark × legs + quark]; null for 1.</param>
    public RingCovers(Process process, Channel channel, int rings, RingSum links, Lanes* pairLinks)
    {
        (legs, this.rings, this.links, jets) = (2 + process.Partons, rings, links, ((1 << process.Jets) - 1) << 2);
        this.pairLinks = pairLinks;
        poles = [.. process.Diagrams.Exchanged.Select(
            code => (Math.Pow(process.Model.Mass(code), 2), process.Model.Mass(code) * process.Model.Width(code)))];
        int[] all = [.. Enumerable.Range(0, legs)],
        onLines = Array.FindAll(all, leg => channel.PartnerOf(leg) != QuarkLines.None);
        int lineLegs = onLines.Sum(leg => 1 << leg);
        anchors =
        [
            .. onLines.Select(leg => new Anchor(leg, IsFree: false, [.. all.Except(onLines.Where(other => other <= leg))])),
            .. all.Where(leg => channel.Pairs > 0 && (jets >> leg & 1) != 0)
                .Select(leg => new Anchor(leg, IsFree: true, [.. all.Except([leg, .. onLines])])),
        ];
        bool Fits(int set) => Array.FindAll(onLines, leg => (set >> leg & 1) != 0) is var own
            && Array.TrueForAll(own, leg => channel.PartnerOf(leg) == QuarkLines.Jet || (set >> channel.PartnerOf(leg) & 1) != 0)
            && int.PopCount(set & jets) >= (own.Length == 0 ? 2 : own.Count(leg => channel.PartnerOf(leg) == QuarkLines.Jet));
        int[] fitting = [.. Enumerable.Range(1, (1 << legs) - 1).Where(Fits)];
        IEnumerable<int[]> Shared(int left, int parts) => parts == 1 ? fitting.Contains(left) ? [[left]] : []
            : from set in fitting
              where (set & ~left) == 0 && (set & left & -left) != 0
              from others in Shared(left ^ set, parts - 1)
              select (int[])[set, .. others];
        partitions = [.. Shared((1 << legs) - 1, rings)
            .Where(one => one.Count(set => (set & lineLegs) == 0) <= channel.Pairs).SelectMany(one => one)];
        sets = [.. partitions.Distinct()];
        foreach (Anchor anchor in anchors)
        {
            anchor.Sets = Array.FindAll(sets, set => (set >> anchor.Leg & 1) != 0 && anchor.NodesOf(set) >= 0);
            anchor.Longest = anchor.Sets.Select(int.PopCount).DefaultIfEmpty().Max() - 1;
        }

        anchors = Array.FindAll(anchors, anchor => anchor.Sets.Length > 0);
        sums = memory.TakeZeroed<Lanes>((2 << legs) + 1 + (partitions.Length / rings));
        factors = sums + (1 << legs);
        running = factors + (1 << legs);
    }

    /// <summary>The sum of the last <see cref="Run"/>.</summary>
    public ref Lanes Total => ref running[partitions.Length / rings];

    /// <summary>Without momenta, the bosons count 1.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Run(VectorLanes* momenta)
    {
        foreach (int set in sets)
        {
            (sums[set], factors[set]) = (default, momenta == null || (set & 3) != 0 ? Lanes.One : Resonance(set, momenta));
        }

        foreach (Anchor anchor in anchors)
        {
            (int[] nodes, LanePathSum paths) = (anchor.Nodes, anchor.Paths);
            for (int to = 0; to < nodes.Length; to++)
            {
                paths.Start(to) = links.Link(anchor.Leg, nodes[to]);
                for (int from = 0; from < nodes.Length; from++)
                {
                    paths.Edge(from, to) = links.Link(nodes[from], nodes[to]);
                }
            }

            paths.Run(anchor.Longest);
            foreach (int set in anchor.Sets)
            {
                Lanes sum = default;
                for (int own = anchor.NodesOf(set), rest = own; rest != 0; rest &= rest - 1)
                {
                    int last = BitOperations.TrailingZeroCount(rest);
                    sum = Simd.Plus(sum, paths.Ending(own, last), Closing(anchor.IsFree, nodes[last], anchor.Leg));
                }

                sums[set] += sum * factors[set];
            }
        }

        for (int i = 0, at = 0; at < partitions.Length; i++)
        {
            Lanes product = sums[partitions[at++]];
            for (int ring = 1; ring < rings; ring++)
            {
                product *= sums[partitions[at++]];
            }

            running[i + 1] = running[i] + product;
        }
    }

    /// <summary>Draws rings in proportion to their term. Its antiquarks are then those that close the free ones.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Draw(ref ColourRing chosen, int lane, RandomStream random)
    {
        double reach = random.Next() * Simd.Lane(ref Total, lane);
        int low = 0;
        for (int high = (partitions.Length / rings) - 1; low < high;)
        {
            int middle = (low + high) / 2;
            (low, high) = Simd.Lane(ref running[middle + 1], lane) > reach ? (low, middle) : (middle + 1, high);
        }

        (chosen.Antiquarks, chosen.Breaks) = (0, 0);
        int start = 0;
        foreach (int set in partitions.AsSpan(low * rings, rings))
        {
            (Anchor anchor, int node) = DrawEnds(set, lane, random.Next());
            Span<int> ring = chosen.Legs.Slice(start, int.PopCount(set));
            ring[0] = anchor.Leg;
            for (int at = ring.Length - 1, left = anchor.NodesOf(set); at > 0; at--)
            {
                ring[at] = anchor.Nodes[node];
                (node, left) = (at > 1 ? anchor.Paths.DrawBefore(lane, left, node, random.Next()) : 0, left ^ (1 << node));
            }

            chosen.Breaks |= (1 << start) & ~1;
            start += ring.Length;
            chosen.Antiquarks |= anchor.IsFree ? 1 << (start - 1) : 0;
        }
    }

    /// <summary>The share of the sum that some rings have, as <see cref="Draw"/> left them.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public double Share(in ColourRing ring, int lane)
    {
        double term = 1;
        for (int at = 0, set = 0; at < legs; at++)
        {
            int next = ring.Next(at);
            (term, set) = (term * Closing(ring.IsAntiquark(at), ring[at], ring[next])[lane], set | (1 << ring[at]));
            (term, set) = next > at ? (term, set) : (term * Simd.Lane(ref factors[set], lane), 0);
        }

        return term / Simd.Lane(ref Total, lane);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private Lanes Closing(bool isPair, int last, int first) => !isPair ? links.Link(last, first)
        : (jets >> last & 1) == 0 ? default : pairLinks == null ? Lanes.One : pairLinks[(last * legs) + first];

    /// <summary>The link of a pair has the pole of a massless boson. This turns it into those of the massive ones.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private Lanes Resonance(int set, VectorLanes* momenta)
    {
        VectorLanes sum = default;
        for (; set != 0; set &= set - 1)
        {
            sum += momenta[BitOperations.TrailingZeroCount(set)];
        }

        Lanes s = sum.Dot(sum), factor = new(BelowPoles);
        foreach ((double square, double width) in poles)
        {
            factor += s * s / (((s - square) * (s - square)) + new Lanes((width * width) + 1e-12));
        }

        return factor;
    }

    /// <summary>The first leg of the ring through a set, and its last as a node.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private (Anchor First, int Last) DrawEnds(int set, int lane, double uniform)
    {
        double left = uniform * Simd.Lane(ref sums[set], lane) / Simd.Lane(ref factors[set], lane);
        (Anchor First, int Last) chosen = (null!, 0);
        foreach (Anchor anchor in anchors)
        {
            int own = (set >> anchor.Leg & 1) == 0 ? -1 : anchor.NodesOf(set);
            for (int rest = Math.Max(0, own); rest != 0; rest &= rest - 1)
            {
                int last = BitOperations.TrailingZeroCount(rest);
                double weight = Simd.Lane(ref anchor.Paths.Ending(own, last), lane) * Closing(
                    anchor.IsFree, anchor.Nodes[last], anchor.Leg)[lane];
                (chosen, left) = (chosen.First is null || (left > 0 && weight > 0) ? (anchor, last) : chosen, left - weight);
            }
        }

        return chosen;
    }

    /// <summary>A leg at which rings start, with the legs that they may pass.</summary>
    private sealed record Anchor(int Leg, bool IsFree, int[] Nodes)
    {
        private readonly int[] nodesOf = [.. Enumerable.Range(0, 2 << Nodes.Append(Leg).Max()).Select(
            set => (set & ~Nodes.Append(Leg).Sum(leg => 1 << leg)) != 0
                ? -1 : Nodes.Select((leg, node) => (set >> leg & 1) << node).Sum())];

        public LanePathSum Paths => field ??= new(Nodes.Length);

        public int[] Sets { get; set; } = [];

        public int Longest { get; set; }

        /// <summary>The other legs of a set as a set of nodes; −1 if it holds a leg that is none.</summary>
        public int NodesOf(int set) => set < nodesOf.Length ? nodesOf[set] : -1;
    }
}
