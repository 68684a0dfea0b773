using System.Runtime.CompilerServices;
using Jetwise.Kinematics;
using Jetwise.Numerics;
using static Jetwise.Numerics.LaneMath;

namespace Jetwise.Sampling;

/// <summary>
/// Draws the particles of the hard process along one way through a <see cref="PhaseSpaceTree"/>, and sums the density over all
/// ways. Both are done in the rest frame of the collision. Ways differ from point to point, so only the density is on lanes. One
/// instance serves one thread.
/// </summary>
internal sealed unsafe class TreeProduction
{
    private readonly Scratch memory = new();
    private readonly TreeNode root;
    private readonly Step[] steps;
    private readonly int all, mostPeaks;
    private readonly double beamSquare;

    // By set of slots. Here T and Z of a momentum are E + p_z and E − p_z.
    private readonly VectorLanes* sums;

    // By node.
    private readonly Lanes* masses, densities, ofPeaks;

    // The point that is being drawn.
    private readonly LightCone[] drawn;
    private (Proposal Proposal, RandomStream Random, DrawLog Log) source;
    private (double FirstMinus, double SecondPlus) beams;

    public TreeProduction(PhaseSpaceTree tree, ProposalLayout layout)
    {
        (root, all, beamSquare) = (tree.Root, tree.Poles.All, Math.Pow(tree.Collider.Second.Mass, 2));
        (drawn, mostPeaks) = (new LightCone[tree.Leaves.Length], tree.Nodes.Max(node => node.Peaks.Length));
        sums = (VectorLanes*)memory.TakeZeroed<Lanes>(((all + 1) * VectorLanes.Size) + (tree.Nodes.Count * (2 + mostPeaks)));
        masses = (Lanes*)(sums + all + 1);
        densities = masses + tree.Nodes.Count;
        ofPeaks = densities + tree.Nodes.Count;

        Dictionary<object, object> shared = [];
        T Shared<T>(object key, Func<T> make)
            where T : notnull => (T)(shared.TryGetValue(key, out object? known) ? known : shared[key] = make());
        NodePeaks PeaksOf(TreeNode node) => Shared(("peaks", node.Kind), () => new NodePeaks(node, layout));

        // The mass of some jets depends much on what they are a part of, and that of a resonance hardly. But of two
        // resonances that come from a lighter one, as in h > w+ w-, one is far off its shell.
        NodeMass MassOf(TreeNode node, TreeNode sister, TreeSplit split, bool isFirst)
        {
            double soft = split.IsExchange && int.IsPow2(sister.Slots) ? sister.SoftEnergy : double.PositiveInfinity;
            bool isApart = node.Peaks is [] || tree.Leaves.Length < 5 || (sister.Peaks is not [] && !split.IsExchange);
            object key = (node.Kind, soft, isApart ? (sister.Kind, isFirst) : default);
            return Shared(key, () => new NodeMass(node, PeaksOf(node), soft, layout));
        }

        Branch BranchOf(TreeSplit[] alike) => new(
            alike, MassOf(alike[0].First, alike[0].Second, alike[0], true),
            MassOf(alike[0].Second, alike[0].First, alike[0], false),
            Shared(("angle", alike[0].First.Kind, alike[0].Second.Kind, alike[0].Exchanged), () => TwoPeaks.NewCurve(layout)));
        steps =
        [
            .. from node in tree.Nodes
               let groups =
                   node.Splits.OrderBy(alike => (alike[0].First.Kind, alike[0].Second.Kind, alike[0].Exchanged)).ToArray()
               select new Step(
                   node, PeaksOf(node), Array.ConvertAll(groups, BranchOf),
                   groups.Length < 2
                       ? default : Shared(("choice", node.Kind), () => layout.Choice([.. groups.Select(_ => 1.0)]))),
        ];
    }

    /// <summary>Puts the outgoing momenta in a lane, in the laboratory frame. False if there was no room for them.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public bool Draw(in BeamDraw incoming, Proposal proposal, RandomStream random, DrawLog log, VectorLanes* outgoing, int lane)
    {
        double plus = incoming.First.Plus + incoming.Second.Plus, minus = incoming.First.Minus + incoming.Second.Minus;
        double mass = Math.Sqrt(plus * minus), boost = plus / mass;
        (source, beams) = ((proposal, random, log), (incoming.First.Minus * boost, incoming.Second.Plus / boost));
        bool fits = Draw(root, new(mass, mass, 0, 0), mass, 0);
        for (int slot = 0; slot < drawn.Length && fits; slot++)
        {
            FourMomentum p = drawn[slot].Boosted(boost);
            outgoing[slot].Set(lane, p);
            fits = double.IsFinite(p.E);
        }

        return fits;
    }

    /// <summary>Per dΦ, with ds/2π for the mass of a particle that is off its shell.</summary>
    /// <param name="proposal">The tables.</param>
    /// <param name="momenta">The two incoming ones, and then the outgoing ones.</param>
    /// <param name="beamMasses">Those of the incoming ones.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public Lanes Density(Proposal proposal, VectorLanes* momenta, (double First, double Second) beamMasses)
    {
        VectorLanes first = InLightCone(momenta[0], new(beamMasses.First * beamMasses.First), Lanes.One);
        VectorLanes second = InLightCone(momenta[1], new(beamSquare), Lanes.One);
        Lanes boost = Sqrt((first.T + second.T) / (first.Z + second.Z)),
        firstMinus = first.Z * boost, secondPlus = second.T / boost;
        foreach (Step step in steps)
        {
            TreeNode node = step.Node;
            if (step.Branches.Length == 0)
            {
                VectorLanes* p = momenta + 2 + int.TrailingZeroCount(node.Slots);
                Lanes square = node.IsOnShell ? new(node.LeastMass * node.LeastMass) : Max(default, p->Dot(*p));
                (sums[node.Slots], masses[node.Index]) =
                    (InLightCone(*p, square, boost), node.IsOnShell ? new(node.LeastMass) : Sqrt(square));
                densities[node.Index] = Lanes.One;
                step.Peaks.Densities(proposal, square, ofPeaks + (node.Index * mostPeaks));
            }
        }

        for (int set = 3; set <= all; set++)
        {
            sums[set] = sums[set & -set] + sums[set & (set - 1)];
        }

        foreach (Step step in steps)
        {
            if (step.Branches.Length > 0)
            {
                VectorLanes* p = sums + step.Node.Slots;
                Lanes square = Max(default, (p->T * p->Z) - p->PtSquared);
                masses[step.Node.Index] = Sqrt(square);
                step.Peaks.Densities(proposal, square, ofPeaks + (step.Node.Index * mostPeaks));
                Lanes incoming = ((p->T - secondPlus) * (firstMinus - sums[all ^ step.Node.Slots].Z)) - p->PtSquared;
                densities[step.Node.Index] = OfSplits(step, proposal, incoming);
            }
        }

        return densities[root.Index];
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static VectorLanes InLightCone(in VectorLanes p, Lanes square, Lanes boost)
    {
        Lanes large = p.T + System.Numerics.Vector.Abs(p.Z), small = (square + p.PtSquared) / large, isBackward = p.Z < 0;
        return new(If(isBackward, small, large) / boost, p.X, p.Y, If(isBackward, large, small) * boost);
    }

    /// <param name="node">What is to be split.</param>
    /// <param name="whole">Its momentum.</param>
    /// <param name="mass">Its mass.</param>
    /// <param name="givenOff">E − p_z of all that beam 1 has given off before it.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private bool Draw(TreeNode node, in LightCone whole, double mass, double givenOff)
    {
        ((Proposal proposal, RandomStream random, DrawLog log), Step step) = (source, steps[node.Index]);
        if (step.Branches.Length == 0)
        {
            drawn[int.TrailingZeroCount(node.Slots)] = whole;
            return true;
        }

        Branch branch = step.Branches[step.Branches.Length > 1 ? proposal.Choose(step.Choice, random, log) : 0];
        TreeSplit split = branch.Splits[branch.Splits.Length > 1 ? random.Next(branch.Splits.Length) : 0];
        double first = branch.First.Draw(mass - split.Second.LeastMass, proposal, random, log);
        double second = branch.Second.Draw(mass - first, proposal, random, log);
        if (double.IsNaN(second))
        {
            return false;
        }

        var two = new TwoBody(new(mass), new(first), new(second));
        double t = proposal.Draw(branch.Angle, random, log), azimuth = Math.Tau * random.Next();
        LightCone one, other;
        if (split.IsExchange)
        {
            double incoming = ((whole.Plus - beams.SecondPlus) * (beams.FirstMinus - givenOff)) - whole.PtSquared;
            (one, other) = two.AlongBeams(whole, two.Exchange(split, new(incoming), beamSquare).At(t), azimuth);
        }
        else
        {
            FourMomentum p = whole.Boosted(1);
            double momentum = Math.Sqrt(p.PtSquared + (p.Pz * p.Pz));
            double u = split.IsFlat ? t : two.Decay(split, new(p.E), new(momentum), out _, out _).At(t);
            (one, other) = two.AlongFlight(p, momentum, u, azimuth);
        }

        return Draw(split.First, one, first, 0) && Draw(split.Second, other, second, givenOff + one.Minus);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private Lanes OfSplits(Step step, Proposal proposal, Lanes incoming)
    {
        VectorLanes* p = sums + step.Node.Slots;
        Lanes mass = masses[step.Node.Index], energy = (p->T + p->Z) * 0.5, along = (p->T - p->Z) * 0.5;
        Lanes momentum = Sqrt(p->PtSquared + (along * along)), total = default;
        for (int i = 0; i < step.Branches.Length; i++)
        {
            (Branch branch, Lanes sum) = (step.Branches[i], default);
            foreach (TreeSplit split in branch.Splits)
            {
                (int a, int b) = (split.First.Index, split.Second.Index);
                VectorLanes* one = sums + split.First.Slots;
                var two = new TwoBody(mass, masses[a], masses[b]);
                Lanes angle = split.IsExchange
                    ? two.Exchange(split, incoming, beamSquare)
                    .Density(proposal, branch.Angle, two.AgainstBeam(*one, sums[split.Second.Slots]))
                    : two.Decay(split, energy, momentum, out Lanes least, out Lanes range) is var peaks
                        && (((one->T + one->Z) * 0.5) - least) / range is var u && split.IsFlat
                    ? proposal.Density(branch.Angle, default, Clamped(u)) : peaks.Density(proposal, branch.Angle, u);
                Lanes term = angle * two.FlatDensity * densities[a] * densities[b]
                    * branch.First.Density(proposal, masses[a], mass - split.Second.LeastMass, ofPeaks + (a * mostPeaks))
                    * branch.Second.Density(proposal, masses[b], mass - masses[a], ofPeaks + (b * mostPeaks));

                // Rounding can leave a split without room, where the others hold all the density.
                sum += term & (term > 0) & (term < double.MaxValue);
            }

            total += sum * ((step.Branches.Length > 1 ? proposal.Probability(step.Choice, i) : 1) / branch.Splits.Length);
        }

        return total;
    }

    /// <summary>A node with its tables.</summary>
    private sealed record Step(TreeNode Node, NodePeaks Peaks, Branch[] Branches, Table Choice);

    /// <summary>Splits that are drawn equally often, and the tables that they share.</summary>
    private sealed record Branch(TreeSplit[] Splits, NodeMass First, NodeMass Second, Table Angle);
}
