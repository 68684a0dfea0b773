using System.Runtime.CompilerServices;
using Jetwise.Kinematics;
using Jetwise.Models;
using Jetwise.Numerics;
using Jetwise.Processes;

namespace Jetwise.Clustering;

/// <summary>
/// MadGraph's kT clustering (Alwall et al., arXiv:0706.2569), which gives its default scale and the weights of MLM. In the
/// partonic rest frame it merges the closest two legs that a diagram joins, until 2 → 1 is left. One diagram is drawn first. It
/// decides which lines are resonances and how many partons are radiated jets. If the closest pairs give another number, the steps
/// follow that diagram instead. One instance serves one thread.
/// </summary>
internal sealed class KtClustering
{
    /// <summary>Ties go against the beam that a leg points away from, and against a massive leg, by this factor.</summary>
    private const double TieBreak = 1 + 1e-6;

    /// <summary>In GeV²: a lighter leg counts as massless, and the frame does not follow a lighter pair of beams.</summary>
    private const double LeastMass2 = 1, LeastFrame2 = 100;

    private readonly Model model;
    private readonly ClusteringRules rules;
    private readonly AllowedSteps allowed;
    private readonly DrawnDiagram drawn;
    private readonly ClusterTree tree;
    private readonly FourMomentum[] atRest;
    private readonly Leg[] start, legs;
    private readonly int[] outer;
    private readonly bool[] decays;
    private readonly int stepCount;

    /// <summary>Null in plain QCD with at most one heavy pair, where all diagrams agree and any vertex leaves one.</summary>
    private readonly DiagramDraw? draw;

    private int count;

    public KtClustering(Process process, ClusteringRules rules)
    {
        int all = 2 + process.Outgoing;
        (model, this.rules, drawn, tree) = (process.Model, rules, new(rules, all), new(all));
        (atRest, start, legs, outer) = (new FourMomentum[all], new Leg[all], new Leg[all], new int[all]);
        decays = [false, false,
            .. process.Slots[..process.Outgoing].Select(slot => slot.Role == SlotRole.Decayed && !process.DecaysLater)];
        stepCount = all - 3 + decays.Count(one => one);
        (allowed, Scales) = (new(process.Diagrams.Skeleton, rules.Flavours(), all), new(rules, all));
        bool isPlain = process.Heavy.Length <= 2 && process.Diagrams.Skeleton.Rule.Filter.Species is []
            && process.Diagrams.Hard.All(diagrams => diagrams.HasGaugeVerticesOnly);
        draw = isPlain || all == 3 ? null : new(process, drawn);
    }

    public bool DrawsDiagrams => draw is not null;

    /// <summary>What the last clustering gave.</summary>
    public ClusteredScales Scales { get; }

    /// <summary>False if the point fails a cut of the clustering. The legs are numbered as in a point.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public bool Cluster(ReadOnlySpan<FourMomentum> momenta, ReadOnlySpan<int> codes, RandomStream random)
    {
        Load(momenta, codes);
        if (!((draw is null ? Merge(followsDiagram: false) : MergeByDiagram(codes, random)) && Scales.Take(tree)))
        {
            return false;
        }

        // MadEvent 3.5.7 makes g u from u g as its mirror image, and there gives each beam's density the other's scale. Doing so
        // in half of either kind has the same cross section, and treats both beams alike.
        Scales.History.ExchangesScales =
            rules.HasMirrors && Scales.History.HasDensities && codes[0] != codes[1] && random.Next() < 0.5;
        return true;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private bool MergeByDiagram(ReadOnlySpan<int> codes, RandomStream random)
    {
        if (!draw!.Draw(atRest, codes, random))
        {
            return false;
        }

        int jets = JetsOfDiagram();
        foreach (int products in drawn.Resonances)
        {
            // A resonance comes after those inside it.
            int cluster = drawn.HasContacts ? 0 : ClusterOf(products);
            for (int rest = products; rest != 0; rest &= rest - 1)
            {
                ref Leg leg = ref start[int.TrailingZeroCount(rest)];
                (leg.Whole, leg.Cluster) = (products, cluster);
            }
        }

        return (!drawn.HasContacts && Merge(followsDiagram: false) && tree.Jets == jets) || Merge(followsDiagram: true);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Load(ReadOnlySpan<FourMomentum> momenta, ReadOnlySpan<int> codes)
    {
        FourMomentum total = momenta[0] + momenta[1];
        double inverse = 1 / total.Mass, cosh = total.E * inverse, sinh = total.Pz * inverse;
        for (int i = 0; i < start.Length; i++)
        {
            FourMomentum lab = momenta[i],
            p = new((cosh * lab.E) - (sinh * lab.Pz), lab.Px, lab.Py, (cosh * lab.Pz) - (sinh * lab.E));
            int cluster = allowed.OfLeg(i < 2 ? model.Anti(codes[i]) : codes[i], i < 2);
            double mass = model.Mass(codes[i]);
            ref Leg leg = ref start[i];
            (leg.Set, leg.Whole, leg.Line, leg.Own, leg.Cluster, leg.Decays) = (1 << i, 1 << i, i, cluster, cluster, decays[i]);
            leg.Mass2 = decays[i] ? p.MassSquared : mass * mass;
            leg.Move(atRest[i] = p, rules.IsLongitudinal);
            tree.SetLeg(i, allowed.FlavourOf(cluster), p.PtSquared);
        }
    }

    /// <summary>The number does not depend on the order of the steps.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private int JetsOfDiagram()
    {
        // The line of each cluster stands at its first leg.
        Span<int> lines = outer;
        int left = (1 << lines.Length) - 4;
        for (int i = 0; i < lines.Length; i++)
        {
            lines[i] = i;
        }

        tree.Clear();
        foreach ((int one, int other) in drawn.Steps)
        {
            (int first, int second) = (int.TrailingZeroCount(one), int.TrailingZeroCount(other));
            lines[first] = tree.Add(first == 0 ? 0 : -1, lines[first], lines[second], drawn[one | other]);
            left &= ~other;
        }

        tree.Close(lines[0], 1, lines[int.TrailingZeroCount(left)]);
        return tree.Jets;
    }

    /// <summary>The cluster that some outgoing legs make in the drawn diagram.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private int ClusterOf(int set)
    {
        foreach ((int one, int other) in drawn.Steps)
        {
            if ((one | other) == set)
            {
                return AsDrawn(allowed.Joined(ClusterOf(one), ClusterOf(other)), set);
            }
        }

        return start[int.Log2(set)].Own;
    }

    /// <summary>Of the clusters that some legs can be, that of the drawn diagram, or else the first.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private int AsDrawn(int[] options, int set)
    {
        int at = options.Length - 1;
        while (at > 0 && allowed.FlavourOf(options[at]) is var flavour && flavour != drawn[set]
            && (flavour.Colour, drawn[set].Colour) != (1, 1))
        {
            at--;
        }

        return options[at];
    }

    /// <summary>Fills the tree. False if no step is left, or if it is already certain that a jet fails the cut.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private bool Merge(bool followsDiagram)
    {
        start.CopyTo(legs, 0);
        tree.Clear();
        count = legs.Length;
        double least = draw is null && rules.Mlm is { } mlm ? mlm.Scale * mlm.Scale : 0;

        // A step on a beam changes the frame. The last line keeps its transverse mass from before the latest change.
        double lastMt2 = Leg.ToBeam(legs[0].P + legs[1].P, rules.IsLongitudinal), pairMt2 = 0;
        for (int left = stepCount; left > 0; left--)
        {
            (int i, int j, int cluster, double kt2) = Closest(followsDiagram);
            if (i < 0 || (kt2 < least && i != j && (IsOneJet(legs[j]) || (i > 1 && IsOneJet(legs[i])))))
            {
                return false;
            }

            ref Leg a = ref legs[i];
            ref Leg b = ref legs[j];
            if (i == j)
            {
                (a.Decays, pairMt2) = (false, 0);
                continue;
            }

            int set = a.Set | b.Set;
            Flavour mother = cluster < 0 ? drawn[set] : allowed.FlavourOf(cluster);
            FourMomentum p = i < 2 ? a.P - b.P : a.P + b.P, total = i < 2 ? p + legs[1 - i].P : default;

            // Where one massless parton is left, ŝ is mere rounding, and must not scale the x of a density.
            double z = i < 2 && total.MassSquared >= LeastMass2 ? total.MassSquared / (a.P + legs[1 - i].P).MassSquared : 0;
            (lastMt2, pairMt2) = i < 2 ? (Leg.ToBeam(total, rules.IsLongitudinal), 0) : (lastMt2, Math.Sqrt(a.Mt2 * b.Mt2));
            a.Line = tree.Add(i < 2 ? i : -1, a.Line, b.Line, mother, kt2, i < 2 ? b.Mt2 : 0, z);
            a.Mass2 = drawn.IsResonance(set) ? kt2 : Math.Max(a.Mass2, b.Mass2);
            (a.Set, a.Whole, a.Cluster) = (set, a.Whole | set, cluster < 0 ? a.Cluster : cluster);
            a.Move(p, rules.IsLongitudinal);
            legs.AsSpan((j + 1)..count).CopyTo(legs.AsSpan(j));
            count--;
            if (i < 2 && left > 1 && total.MassSquared > LeastFrame2)
            {
                Recentre(total);
            }
        }

        tree.Close(legs[0].Line, legs[1].Line, legs[2].Line, lastMt2);
        ClusteredScales.TakePair(tree, pairMt2);
        return true;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private bool IsOneJet(in Leg leg) => leg.Line < legs.Length && tree.Lines[leg.Line].Flavour.IsJet;

    /// <summary>
    /// The next step, and the cluster that it makes, which is −1 for a line of the drawn diagram. The products of a decay chain
    /// are merged at its mass, in a step whose two legs are the same. The first leg is −1 if there is no step.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private (int First, int Second, int Cluster, double Kt2) Closest(bool followsDiagram)
    {
        (int First, int Second, int Cluster, double Kt2) best = (-1, 0, 0, double.PositiveInfinity);
        Span<Leg> all = legs.AsSpan(0, count);
        int clusters = 0;
        foreach (ref Leg leg in all)
        {
            // A resonance counts once, however many of its products are left.
            outer[clusters] = leg.Cluster;
            clusters += (leg.Set & leg.Whole & -leg.Whole) != 0 ? 1 : 0;
        }

        for (int j = 2; j < all.Length; j++)
        {
            ref Leg b = ref all[j];
            best = b.Decays && b.Mass2 < best.Kt2 ? (j, j, -1, b.Mass2) : best;
            for (int i = 0; i < j && !b.Decays; i++)
            {
                ref Leg a = ref all[i];
                bool isDrawn = followsDiagram || a.Whole == b.Whole;
                if (a.Decays || (isDrawn ? drawn[a.Set | b.Set].Colour == 0 : a.Set != a.Whole || b.Set != b.Whole))
                {
                    continue;
                }

                double kt2 = i < 2 ? b.Mt2 * (a.P.Pz * b.P.Pz > 0 ? 1 : TieBreak)
                    : isDrawn && drawn.IsResonance(a.Set | b.Set) ? (a.P + b.P).MassSquared
                    : Distance(a, b);
                if (kt2 < best.Kt2 || (kt2 == best.Kt2 && i < 2 && best.First > 1))
                {
                    int[]? options = isDrawn ? null : allowed.Joined(a.Cluster, b.Cluster);
                    options = draw is null || options is null or [] ? options
                        : allowed.Mothers(outer.AsSpan(0, clusters), a.Cluster, b.Cluster, drawn.StrongOrder);
                    best = options is [] ? best : (i, j, options is null ? -1 : AsDrawn(options, a.Set | b.Set), kt2);
                }
            }
        }

        return best;
    }

    /// <summary>
    /// max(m²) + 2 min(pT²) (cosh Δη − cos Δφ), or the m_T² of a massless leg beside a massive one. The mass is that of a
    /// particle or a resonance, and never that of another cluster. Between fixed beams it is Durham's 2 min(E²) (1 − cos θ).
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private double Distance(in Leg a, in Leg b)
    {
        // pT pT′ (cosh Δη − cos Δφ) = |p| |p′| − p·p′
        double opening = (a.Length * b.Length) - (a.P.Px * b.P.Px) - (a.P.Py * b.P.Py) - (a.P.Pz * b.P.Pz);
        return !rules.IsLongitudinal ? 2 * Math.Min(a.Mt2, b.Mt2) * opening / (a.Length * b.Length)
            : a.Mass2 < LeastMass2 != b.Mass2 < LeastMass2 ? TieBreak * (a.Mass2 < LeastMass2 ? a.Mt2 : b.Mt2)
            : double.MaxNative(a.Mass2, b.Mass2) + (2 * opening * double.MinNative(a.Pt, b.Pt) / double.MaxNative(a.Pt, b.Pt));
    }

    /// <summary>Boosts to the rest frame of the two beams, and turns them onto z.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Recentre(FourMomentum total)
    {
        double mass = total.Mass, overMass = 1 / mass, overSum = 1 / (total.E + mass);
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        FourMomentum Boosted(in FourMomentum p)
        {
            double energy = p.Dot(total) * overMass, shift = (p.E + energy) * overSum;
            return new(energy, p.Px - (shift * total.Px), p.Py - (shift * total.Py), p.Pz - (shift * total.Pz));
        }

        FourMomentum axis = Boosted(legs[0].P);
        double across = Math.Sqrt((axis.Px * axis.Px) + (axis.Pz * axis.Pz)),
        length = Math.Sqrt(axis.PtSquared + (axis.Pz * axis.Pz));
        (double sinY, double cosY, double sinX, double cosX) =
            (axis.Px / across, axis.Pz / across, axis.Py / length, across / length);
        foreach (ref Leg leg in legs.AsSpan(0, count))
        {
            FourMomentum p = Boosted(leg.P);
            double z = (sinY * p.Px) + (cosY * p.Pz);
            leg.Move(
                new(p.E, (cosY * p.Px) - (sinY * p.Pz), (cosX * p.Py) - (sinX * z), (sinX * p.Py) + (cosX * z)),
                rules.IsLongitudinal);
        }
    }

    /// <summary>A particle or a cluster.</summary>
    private struct Leg
    {
        public FourMomentum P;
        public double Mass2, Pt, Length, Mt2;

        /// <summary>The legs of the point that it holds, and those of the outermost resonance that it is still inside.</summary>
        public int Set, Whole;

        /// <summary>Its line in the tree.</summary>
        public int Line;

        /// <summary>In the numbers of <see cref="AllowedSteps"/>: the leg by itself, and the <see cref="Whole"/>.</summary>
        public int Own, Cluster;

        /// <summary>Whether it decays in a chain, and its products have yet to be merged.</summary>
        public bool Decays;

        /// <summary>E² − pz², or E² between fixed beams.</summary>
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public static double ToBeam(in FourMomentum p, bool isLongitudinal) =>
            isLongitudinal ? (p.E + p.Pz) * (p.E - p.Pz) : p.E * p.E;

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public void Move(in FourMomentum p, bool isLongitudinal) =>
            (P, Pt, Length, Mt2) = (p, p.Pt, Math.Sqrt(p.PtSquared + (p.Pz * p.Pz)), ToBeam(p, isLongitudinal));
    }
}
