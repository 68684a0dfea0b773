using System.Numerics;
using System.Runtime.CompilerServices;
using Jetwise.Numerics;

namespace Jetwise.Sampling;

/// <summary>
/// Draws all outgoing partons but the one or two that close the event, and gives the density of having drawn them.
/// </summary>
/// <remarks>
/// With s_ij = 2 pT_i pT_j (cosh Δy − cos Δφ), an antenna chain factorises into the pT of each parton and a 1/ΔR² peak between
/// neighbours. So the hardest of each species is drawn first and sets the range of the others, and directions are drawn one after
/// another, each either near the one before or only turned from it. The order is random, and the density is the mean over all
/// orders. Densities are per dm_T² dy dφ of each parton.
/// </remarks>
internal sealed class AntennaChain
{
    /// <summary>Tables that depend on how hard a parton is come in this many grades.</summary>
    public const int Grades = 6;

    private const int Near = 1;

    /// <summary>A cut on ΔR this wide leaves no collinear peak; jets then come within this much rapidity beyond it.</summary>
    private const double WideCut = 1.5, WideReach = 5;

    private readonly Species[] species;
    private readonly Neighbours[,] neighbours;
    private readonly PathSum orders;
    private readonly double[] alone;

    public AntennaChain(Collision collision, Cluster[] objects, ProposalLayout layout)
    {
        // Jets are of one species, as are photons and the quarks of one mass. Every other object is alone in its own.
        (double, int) KindOf(Cluster one) =>
            (one.LeastMass, one.Slot < 0 || (one.Slot >= collision.Partons && one.MostMass > 0) ? one.Slots
                : one.Slot < collision.Partons ? 0 : -1);
        Cluster[][] kinds = [.. objects.GroupBy(KindOf).Select(same => same.ToArray())];
        species = Array.ConvertAll(
            kinds, same => new Species(collision, same, same.Sum(one => 1 << Array.IndexOf(objects, one)), layout));
        Partons = Array.ConvertAll(objects, one => new Drawn { Species = Array.FindIndex(kinds, same => same.Contains(one)) });
        Table[] ByPairing(Func<Table> make) =>
            [.. Enumerable.Range(0, Neighbours.Ratios).SelectMany(_ => layout.Graded(Grades, make))];
        neighbours = new Neighbours[kinds.Length, kinds.Length];
        for (int i = 0; i < kinds.Length; i++)
        {
            for (int j = 0; j < kinds.Length; j++)
            {
                double apart = collision.LeastDr(kinds[Math.Min(i, j)][0], kinds[Math.Max(i, j)][^1]);
                double inner = Math.Sqrt(Math.Min(apart, WideCut));
                neighbours[i, j] = new(
                    ByPairing(() => layout.Choice(0.65, 0.35)),
                    ByPairing(() => layout.Curve(5, _ => 1)),
                    layout.Curve(17, t => 1 / (0.3 + t)),
                    inner,
                    Math.Sqrt(Math.PI) - inner,
                    apart >= WideCut ? apart : 0);
            }
        }

        orders = new PathSum(objects.Length);
        alone = new double[objects.Length];
    }

    /// <summary>The outgoing partons of the current point.</summary>
    public Drawn[] Partons { get; }

    public int SpeciesCount => species.Length;

    /// <summary>The least m_T of any species.</summary>
    public double Softest => species.Min(kind => kind.Lowest);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static int GradeOf(double hardness) =>
        Math.Min(Grades - 1, double.ConvertToIntegerNative<int>(Grades * Math.Sqrt(hardness)));

    /// <summary>
    /// Draws the partons in <paramref name="order"/> into <paramref name="outgoing"/>; false if one is out of range.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public bool Draw(
        ReadOnlySpan<int> order, ReadOnlySpan<double> masses, Proposal proposal, RandomStream random, Span<FourMomentum> outgoing,
        DrawLog draws)
    {
        DrawTransverseMasses(order, masses, proposal, random, draws);
        for (int k = 0; k < order.Length; k++)
        {
            ref Drawn parton = ref Partons[order[k]];
            Species kind = species[parton.Species];
            ref readonly Drawn previous = ref Partons[order[Math.Max(0, k - 1)]];
            ref readonly Neighbours pair = ref neighbours[previous.Species, parton.Species];
            int pairing = Neighbours.Pairing(previous, parton);
            double turn;
            if (k > 0 && proposal.Choose(pair.Modes[pairing], random, draws) == Near)
            {
                (double step, turn) = pair.DrawNear(pairing, proposal, random, draws);
                parton.Rapidity = previous.Rapidity + step;
                if (Math.Abs(parton.Rapidity) > parton.RapidityLimit)
                {
                    return false;
                }
            }
            else
            {
                parton.Rapidity = parton.RapidityLimit * ((2 * proposal.Draw(kind.Rapidity[parton.Grade], random, draws)) - 1);
                turn = Math.PI * (k > 0 ? proposal.Draw(pair.Azimuths[pairing], random, draws) : random.Next());
                turn = double.CopySign(turn, random.Next() - 0.5);
            }

            double phi = (k > 0 ? previous.Phi : 0) + turn, mt = parton.TransverseMass;
            parton.Phi = phi - (Math.Tau * Math.Round(phi * (1 / Math.Tau)));
            double pt = kind.Mass == 0 ? mt : Math.Sqrt((mt - kind.Mass) * (mt + kind.Mass));
            (double sin, double cos) = Math.SinCos(parton.Phi);
            outgoing[order[k]] = parton.Momentum(pt * cos, pt * sin);
        }

        return true;
    }

    /// <summary>Notes the transverse momentum of a parton that closes the event; false if no cut could pass it.</summary>
    public bool Close(int index, double mass, double px, double py)
    {
        ref Drawn parton = ref Partons[index];
        Species kind = species[parton.Species];
        double transverseMass = Math.Sqrt((px * px) + (py * py) + (kind.Mass * kind.Mass));
        double hardness = Math.Log(transverseMass / kind.Lowest) / kind.Range;
        if (!(hardness is >= 0 and <= 1))
        {
            return false;
        }

        kind.Set(ref parton, hardness, transverseMass, mass);
        parton.Phi = Math.Atan2(py, px);
        return true;
    }

    /// <summary>The same for an object whose whole momentum is known.</summary>
    public bool Observe(int index, double mass, in FourMomentum momentum)
    {
        Partons[index].Rapidity = momentum.Rapidity;
        return Close(index, mass, momentum.Px, momentum.Py);
    }

    public bool Observe(ReadOnlySpan<double> masses, ReadOnlySpan<FourMomentum> objects)
    {
        bool isInRange = true;
        for (int i = 0; i < objects.Length && isInRange; i++)
        {
            isInRange = Observe(i, masses[i], objects[i]);
        }

        return isInRange;
    }

    /// <summary>Prepares <see cref="Directions"/> for the current point, all of whose partons must be known by now.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void SumOrders(Proposal proposal)
    {
        Drawn[] partons = Partons;
        for (int i = 0; i < partons.Length; i++)
        {
            ref readonly Drawn a = ref partons[i];
            orders.Start(i) = alone[i] = a.RapidityDensity(proposal, species[a.Species].Rapidity[a.Grade]) * (1 / Math.Tau);
            for (int j = 0; j < i; j++)
            {
                ref readonly Drawn b = ref partons[j];
                double dy = a.Rapidity - b.Rapidity, dphi = Math.PI - Math.Abs(Math.PI - Math.Abs(a.Phi - b.Phi));
                double distance = Math.Sqrt((dy * dy) + (dphi * dphi)), root = Math.Sqrt(distance);
                ref readonly Neighbours toB = ref neighbours[a.Species, b.Species], toA = ref neighbours[b.Species, a.Species];

                // dy dφ = 2π ΔR dΔR, and the curve is in √ΔR.
                double jacobian = 1 / (2 * Math.Tau * distance * root * toB.Span), t = (root - toB.Inner) / toB.Span;
                if (toB.Wide > 0)
                {
                    t = (Math.Abs(dy) - toB.LeastGap(dphi)) * (1 / WideReach);
                }

                int ab = Neighbours.Pairing(a, b), ba = Neighbours.Pairing(b, a);
                double nearB = proposal.Probability(toB.Modes[ab], Near), nearA = proposal.Probability(toA.Modes[ba], Near);
                double peakB = proposal.Density(toB.Distance, t);
                double peakA = a.Species == b.Species ? peakB : proposal.Density(toA.Distance, t);
                double turn = dphi * (1 / Math.PI);
                double turnB = proposal.Density(toB.Azimuths[ab], turn), turnA = proposal.Density(toA.Azimuths[ba], turn);
                const double PerGap = 1 / (2 * WideReach * Math.Tau);
                (double jacobianB, double jacobianA) = toB.Wide > 0 ? (turnB * PerGap, turnA * PerGap) : (jacobian, jacobian);
                orders.Edge(i, j) = ((1 - nearB) * alone[j] * turnB) + (nearB * peakB * jacobianB);
                orders.Edge(j, i) = ((1 - nearA) * alone[i] * turnA) + (nearA * peakA * jacobianA);
            }
        }

        orders.Run();
    }

    /// <summary>
    /// The density of the directions of a set of partons, summed over the orders of drawing that end with
    /// <paramref name="last"/>.
    /// </summary>
    public double Directions(int set, int last) => orders.Ending(set, last);

    /// <summary>The density of the transverse masses of a set of partons.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public double TransverseMasses(int set, Proposal proposal)
    {
        Drawn[] partons = Partons;
        double density = 1, jacobian = 1;
        int grade = 0;
        foreach (Species kind in species)
        {
            int members = set & kind.Members;
            if (members == 0)
            {
                continue;
            }

            double scale = 0;
            for (int rest = members; rest != 0; rest &= rest - 1)
            {
                scale = double.MaxNative(scale, partons[BitOperations.TrailingZeroCount(rest)].Hardness);
            }

            density *= proposal.Density(kind.Hardest[grade], scale) / BitOperations.PopCount((uint)members);
            grade = GradeOf(scale);
            double inverse = 1 / scale;
            for (int rest = members; rest != 0; rest &= rest - 1)
            {
                ref readonly Drawn parton = ref partons[BitOperations.TrailingZeroCount(rest)];
                jacobian *= 2 * kind.Range * parton.TransverseMass * parton.TransverseMass;
                double fraction = parton.Hardness * inverse;
                density *= parton.Hardness == scale ? 1 : proposal.Density(kind.Softer[grade], fraction) * inverse;
            }
        }

        return density / jacobian;
    }

    /// <summary>
    /// Species by species: the hardest parton, by the grade of the last species' hardest, then the others below it.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void DrawTransverseMasses(
        ReadOnlySpan<int> order, ReadOnlySpan<double> masses, Proposal proposal, RandomStream random, DrawLog draws)
    {
        int set = 0, grade = 0;
        foreach (int i in order)
        {
            set |= 1 << i;
        }

        foreach (Species kind in species)
        {
            int members = set & kind.Members;
            if (members == 0)
            {
                continue;
            }

            double scale = proposal.Draw(kind.Hardest[grade], random, draws);
            grade = GradeOf(scale);
            for (int leader = random.Next(BitOperations.PopCount((uint)members)); members != 0; members &= members - 1)
            {
                double hardness = leader-- == 0 ? scale : scale * proposal.Draw(kind.Softer[grade], random, draws);
                double transverseMass = kind.Lowest * Math.Exp(hardness * kind.Range);
                int index = BitOperations.TrailingZeroCount(members);
                kind.Set(ref Partons[index], hardness, transverseMass, masses[index]);
            }
        }
    }

    /// <summary>An outgoing parton in collider variables.</summary>
    public struct Drawn
    {
        public int Species;
        public int Grade;

        /// <summary>ln m_T, scaled to [0, 1] over its range.</summary>
        public double Hardness;
        /// <summary>With the mass of its species, which sets the scale of its pT, and with its own.</summary>
        public double TransverseMass, TrueTransverseMass;

        public double Rapidity, RapidityLimit, Phi;

        public readonly FourMomentum Momentum(double px, double py)
        {
            double plus = Math.Exp(Rapidity), minus = 1 / plus;
            return new(0.5 * TrueTransverseMass * (plus + minus), px, py, 0.5 * TrueTransverseMass * (plus - minus));
        }

        /// <summary>Per unit rapidity, of a curve that spans the allowed range.</summary>
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public readonly double RapidityDensity(Proposal proposal, Table curve)
        {
            double inverse = 0.5 / RapidityLimit;
            return proposal.Density(curve, 0.5 + (Rapidity * inverse)) * inverse;
        }
    }

    /// <summary>
    /// How a parton follows the previous one: near it, at √ΔR = Inner + Span × t up to ΔR = π, or at any rapidity and some |Δφ|.
    /// Under a Wide cut on ΔR, near means at some |Δφ| and just so far in rapidity as to pass.
    /// </summary>
    private readonly record struct Neighbours(
        Table[] Modes, Table[] Azimuths, Table Distance, double Inner, double Span, double Wide)
    {
        public const int Ratios = 6;

        public double LeastGap(double turn) => Math.Sqrt(Math.Max(0, (Wide * Wide) - (turn * turn)));

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public (double Rapidity, double Turn) DrawNear(int pairing, Proposal proposal, RandomStream random, DrawLog draws)
        {
            double t = proposal.Draw(Distance, random, draws), root = Inner + (Span * t);
            if (Wide > 0)
            {
                double turn = Math.PI * proposal.Draw(Azimuths[pairing], random, draws), gap = LeastGap(turn) + (WideReach * t);
                return (double.CopySign(gap, random.Next() - 0.5), double.CopySign(turn, random.Next() - 0.5));
            }

            (double across, double along) = Math.SinCos(Math.Tau * random.Next());
            return (root * root * along, root * root * across);
        }

        /// <summary>
        /// Hard partons must balance each other, so the tables go by the softer one's grade and the ratio of the m_T.
        /// </summary>
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public static int Pairing(in Drawn previous, in Drawn next)
        {
            double a = previous.TransverseMass, b = next.TransverseMass;
            int ratio = (7 * a > b ? 1 : 0) + (2 * a > b ? 1 : 0) + (a > b ? 1 : 0) + (a > 2 * b ? 1 : 0) + (a > 7 * b ? 1 : 0);
            return (Grades * ratio) + Math.Min(previous.Grade, next.Grade);
        }
    }

    private sealed class Species
    {
        /// <summary>The pT of a boson follows that of the jets, and is mostly well below its mass: at about this share.</summary>
        private const double BosonScale = 0.3;

        private readonly double rapidityCut, widestRapidity;

        public Species(Collision collision, Cluster[] members, int label, ProposalLayout layout)
        {
            Cuts cuts = collision.Cuts;
            Cluster first = members[0];
            double mass = first.MostMass == 0 || (first.Slot >= 0 && first.Slot < collision.Partons) ? first.LeastMass
                : Math.Max(1, BosonScale * first.TypicalMass);
            double room = Math.Min(collision.Energy, cuts.HtMax), highest = mass > 0 ? Math.Max(room, 2 * mass) : room / 2;
            (Mass, Lowest) = (mass, double.Hypot(mass, members.Min(one => collision.PtOf(one).Least)));
            rapidityCut = members.Max(one => one.Slot < 0 ? double.PositiveInfinity : collision.LargestRapidity(one.Slot));
            Range = Math.Log(Math.Min(highest, double.Hypot(mass, members.Max(one => collision.PtOf(one).Most))) / Lowest);
            widestRapidity = Math.Log(collision.MostLightConeMomentum / Lowest);
            Members = label;

            // A slice is reached by hard partons of this species, or else by those of another.
            double slice = Math.Max(mass > 0 ? 0 : cuts.LeadPtMin, cuts.HtMin / 2.5);
            double start = Math.Min(Range, Math.Log(Math.Max(1, slice / Lowest)));
            double Shape(double u) => Math.Exp(-2 * Math.Abs((u * Range) - start)) + (u * Range < start ? 0.2 : 0.002);
            Hardest = layout.Graded(Grades, () => layout.Curve(41, Shape));
            Softer = layout.Graded(Grades, () => layout.Curve(11, t => Math.Exp(-t)));
            Rapidity = layout.Graded(Grades, () => layout.Curve(17, t => 0.05 + (t * (1 - t))));
        }

        public double Mass { get; }

        /// <summary>The smallest m_T, and the range of its logarithm.</summary>
        public double Lowest { get; }

        public double Range { get; }

        /// <summary>The label of the outgoing partons of this species.</summary>
        public int Members { get; }

        /// <summary>The hardness of the hardest member, by the grade of the hardest of the species before.</summary>
        public Table[] Hardest { get; }

        /// <summary>That of each other member as a fraction of it, by its grade.</summary>
        public Table[] Softer { get; }

        /// <summary>By the parton's own grade.</summary>
        public Table[] Rapidity { get; }

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public void Set(ref Drawn parton, double hardness, double transverseMass, double mass)
        {
            (parton.Hardness, parton.Grade, parton.TransverseMass) = (hardness, GradeOf(hardness), transverseMass);

            // m_T e^|y| cannot exceed twice the energy of a beam.
            double widest = widestRapidity - (hardness * Range);
            parton.TrueTransverseMass = transverseMass;
            if (mass != Mass)
            {
                parton.TrueTransverseMass = Math.Sqrt(((transverseMass - Mass) * (transverseMass + Mass)) + (mass * mass));
                widest -= Math.Log(parton.TrueTransverseMass / transverseMass);
            }

            parton.RapidityLimit = double.MinNative(rapidityCut, widest);
        }
    }
}
