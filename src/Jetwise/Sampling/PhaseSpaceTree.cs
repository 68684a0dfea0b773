namespace Jetwise.Sampling;

/// <summary>A set of outgoing particles with a mass of its own, and the ways in which it falls into two.</summary>
/// <param name="Slots">One bit for each.</param>
/// <param name="LeastMass">Its mass, if it is on its shell.</param>
/// <param name="MostMass">The same again, if it is on its shell.</param>
/// <param name="Kind">A number that is the same for nodes which differ only in their jets, and so share their tables.</param>
internal sealed record TreeNode(int Slots, double LeastMass, double MostMass, int Kind)
{
    /// <summary>Its place in <see cref="PhaseSpaceTree.Nodes"/>.</summary>
    public int Index { get; init; }

    /// <summary>The poles with a width that its mass can come near.</summary>
    public Resonance[] Peaks { get; init; } = [];

    /// <summary>Away from those, its squared mass goes as ds / (s − least² + this).</summary>
    public double Offset { get; init; }

    /// <summary>If it can be a massless boson, the energy below which that no longer peaks; else infinity.</summary>
    public double SoftEnergy { get; init; } = double.PositiveInfinity;

    /// <summary>The mass below which every diagram of it is suppressed by a heavy propagator, or cut away.</summary>
    public double Threshold { get; init; }

    /// <summary>In groups whose members share their tables.</summary>
    public TreeSplit[][] Splits { get; init; } = [];

    public bool IsOnShell => LeastMass == MostMass;
}

/// <summary>
/// One step into two parts. In an exchange the first goes with beam 1, the second with beam 2, and the angle is taken from the
/// beams. In a decay it is taken from the flight of the whole.
/// </summary>
/// <param name="First">The part whose mass is drawn first.</param>
/// <param name="Second">The other.</param>
/// <param name="IsExchange">Which of the two it is.</param>
internal sealed record TreeSplit(TreeNode First, TreeNode Second, bool IsExchange)
{
    /// <summary>The mass of the lightest particle that is exchanged; infinity where the beams annihilate.</summary>
    public double Exchanged { get; init; } = double.PositiveInfinity;

    /// <summary>In GeV²: about where the cuts end its peak.</summary>
    public double Floor { get; init; }

    /// <summary>The same as a value of (1 − cos θ)/2.</summary>
    public double AngleFloor { get; init; }

    /// <summary>Whether nothing can make a peak in its angle, whose curve is then drawn as it is.</summary>
    public bool IsFlat => !IsExchange && double.IsInfinity(First.SoftEnergy) && double.IsInfinity(Second.SoftEnergy);
}

/// <summary>
/// All diagrams of a process as ways through phase space. Beam 1 gives off one set of particles after another, each by an
/// exchange in the t channel, or the beams annihilate. Each set then decays two parts at a time. Diagrams share their nodes, as
/// they share their currents, so there are at most 3ⁿ splits. Immutable and shared.
/// </summary>
internal sealed class PhaseSpaceTree
{
    /// <summary>A pole that is further outside a range, in widths, is left to the smooth part of the map.</summary>
    private const double Tail = 30;

    private readonly Dictionary<(int Slots, bool IsChain), TreeNode?> known = [];
    private readonly List<TreeNode> nodes = [];
    private readonly Collision collision;
    private readonly double energy;
    private readonly double[] energies;

    /// <param name="collision">The cuts.</param>
    /// <param name="collider">The beams.</param>
    /// <param name="poles">The propagators.</param>
    /// <param name="leaves">Each particle of the hard process, with its decay chain.</param>
    public PhaseSpaceTree(Collision collision, Collider collider, PoleTable poles, Cluster[] leaves)
    {
        (this.collision, Collider, Poles, Leaves, energy) = (collision, collider, poles, leaves, collider.MostEnergy);
        Reach = new(collision, collider, leaves);
        energies = [.. leaves.Select((_, slot) => Reach.Energy(slot))];
        TreeSplit[] exchanges = Exchanges(poles.All);
        bool annihilates = leaves.Length > 1 && (poles.IsLine(poles.All) || exchanges is []);
        TreeSplit[] decays = annihilates ? [.. Decays(poles.All).Select(split => split with { IsExchange = true })] : [];
        Root = leaves.Length == 1
            ? Decaying(1) : Add(poles.All, isChain: true, poles.Timelike(poles.All), [.. exchanges, .. decays]);
    }

    public Collider Collider { get; }

    public PoleTable Poles { get; }

    public CutReach Reach { get; }

    public Cluster[] Leaves { get; }

    public TreeNode Root { get; }

    /// <summary>Each comes after its parts.</summary>
    public IReadOnlyList<TreeNode> Nodes => nodes;

    /// <summary>The lowest <see cref="TreeNode.Threshold"/> of the nodes with some slots.</summary>
    public double ThresholdOf(int set) =>
        nodes.Where(node => node.Slots == set).Select(node => node.Threshold).DefaultIfEmpty(Reach.Mass(set)).Min();

    private static IEnumerable<int> PartsOf(int set)
    {
        for (int part = (set - 1) & set; part > 0; part = (part - 1) & set)
        {
            yield return part;
        }
    }

    private static double Lightest(Resonance[] lines) => lines.Select(line => line.Mass).DefaultIfEmpty().Min();

    /// <summary>The node of a set that comes from one particle.</summary>
    private TreeNode Decaying(int set) => known.GetValueOrDefault((set, false)) ?? (known[(set, false)] = int.IsPow2(set)
        ? Add(set, isChain: false, Leaves[int.TrailingZeroCount(set)].Poles, [])
        : Add(set, isChain: false, Poles.Timelike(set), Decays(set)))!;

    /// <summary>The node of a set that is made by further exchanges; null if it cannot be.</summary>
    private TreeNode? Chain(int set) => known.TryGetValue((set, true), out TreeNode? node) ? node
        : known[(set, true)] = Exchanges(set) is [_, ..] splits ? Add(set, isChain: true, [], splits) : null;

    /// <summary>Where a vertex has more than three legs, one line after another splits off.</summary>
    private TreeSplit[] Decays(int set)
    {
        int[] lines = [.. PartsOf(set).Where(part => (part & set & -set) != 0 && Poles.IsLine(part))];
        int[] both = Array.FindAll(lines, part => Poles.IsLine(set ^ part));
        double floor = set >> collision.Jets == 0 ? Reach.Product(0, 1) : 0;
        return
        [
            .. from part in both is [] ? lines : both
               let parts = new[] { Decaying(part), Decaying(set ^ part) }.OrderByDescending(node => node.Kind).ToArray()
               select new TreeSplit(parts[0], parts[1], IsExchange: false) { Floor = floor },
        ];
    }

    private TreeSplit[] Exchanges(int set)
    {
        int[] rests = [.. PartsOf(set).Where(rest => Poles.Exchanged(rest) is not [])];
        int[] afterLines = Array.FindAll(rests, rest => Poles.IsLine(set ^ rest));
        TreeNode[] Ends(int rest) =>
            Chain(rest) is not { } chain ? [Decaying(rest)] : Poles.IsLine(rest) ? [Decaying(rest), chain] : [chain];
        return
        [
            .. from rest in afterLines is [] ? rests : afterLines
               from second in Ends(rest)
               select Exchange(Decaying(set ^ rest), second),
        ];
    }

    private TreeSplit Exchange(TreeNode first, TreeNode second)
    {
        // The masses of the beams end a peak by themselves. Without them it ends somewhat above the rounding.
        double floor = (Collider.First.Mass + Collider.Second.Mass > 0 ? 1e-24 : 1e-12) * energy * energy, angle = 0;
        foreach ((int beam, int side) in new[] { Poles.All ^ second.Slots, second.Slots }.Index()
            .Where(one => int.IsPow2(one.Item)))
        {
            int slot = int.TrailingZeroCount(side);
            (floor, angle) = (Math.Max(floor, Math.Pow(Reach.Pt(slot), 2)), Math.Max(angle, Reach.Angle(slot, beam)));
        }

        return new(first, second, IsExchange: true)
        {
            Exchanged = Lightest(Poles.Exchanged(second.Slots)),
            Floor = floor,
            AngleFloor = angle * angle / 4 * (Leaves.Length == 2 && !Collider.LosesEnergy ? 1 : 0.02),
        };
    }

    private TreeNode Add(int set, bool isChain, Resonance[] lines, TreeSplit[] splits)
    {
        Cluster? leaf = splits is [] ? Leaves[int.TrailingZeroCount(set)] : null;
        double least = leaf?.LeastMass ?? Reach.Mass(set);
        double most = leaf is { IsOnShell: true } ? least
            : Math.Max(Math.BitIncrement(least), Math.Min(energy, leaf?.MostMass ?? collision.Bounds!.MostMass(set)));
        double threshold = Math.Max(least, splits.Select(split => Math.Max(
            split.First.Threshold + split.Second.Threshold,
            double.IsFinite(split.Exchanged) ? split.Exchanged : Lightest(lines))).DefaultIfEmpty(Lightest(lines)).Min());
        nodes.Add(new(set, least, most, (2 * Poles.Standard(set)) + (isChain ? 1 : 0))
        {
            Index = nodes.Count,
            Peaks =
            [
                .. lines.Where(line => line.Width > 0 && least < most
                    && line.Mass > least - (Tail * line.Width) && line.Mass < most + (Tail * line.Width))
                    .DistinctBy(line => (line.Mass, line.Width)),
            ],
            Offset = OffsetOf(set, least, threshold, isChain ? [] : lines),
            SoftEnergy = isChain || !Poles.IsSoft(set) ? double.PositiveInfinity
                : Math.Max(1e-9 * energy, Cluster.SlotsOf(set).Sum(slot => energies[slot])),
            Threshold = threshold,
            Splits = [.. splits.GroupBy(split => (split.First.Kind, split.Second.Kind, split.Exchanged))
                .Select(same => same.ToArray())],
        });
        return nodes[^1];
    }

    /// <summary>
    /// The distance to the nearest pole below the range. One at its very end is kept off by cuts on energies and angles.
    /// </summary>
    private double OffsetOf(int set, double least, double threshold, Resonance[] lines)
    {
        Resonance[] below = Array.FindAll(lines, line => line.Mass <= least * (1 + 1e-12));
        if (below is [])
        {
            return threshold > 0 ? threshold * threshold : 1e-3 * energy * energy;
        }

        double distance = below.Min(line => Math.Max(0, (least - line.Mass) * (least + line.Mass)) + (line.Mass * line.Width));
        int[] slots = [.. Cluster.SlotsOf(set)];
        double Typical(int slot) => Math.Max(energies[slot], 1e-2 * energy);
        double byCuts = slots.Sum(slot => slots.Where(other => other != slot).Sum(other =>
            (Math.Pow(Leaves[other].LeastMass, 2) * energies[slot] / energy)
            + (Typical(slot) * Typical(other) * Math.Pow(Reach.AngleBetween(slot, other), 2) / 2)));
        return distance > 1e-9 * least * least ? distance : byCuts > 0 ? byCuts : 1e-6 * energy * energy;
    }
}
