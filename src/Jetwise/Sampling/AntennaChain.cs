using System.Numerics;
using System.Runtime.CompilerServices;
using Jetwise.Kinematics;
using Jetwise.Numerics;
using static Jetwise.Numerics.LaneMath;
using static Jetwise.Sampling.Species;

namespace Jetwise.Sampling;

/// <summary>
/// Draws all outgoing objects but the one or two that close the event, and gives the density of having drawn them.
/// </summary>
/// <remarks>
/// With s_ij = 2 pT_i pT_j (cosh Δy − cos Δφ), an antenna chain factorises into the pT of each parton and a 1/ΔR² peak between
/// neighbours. So the hardest of each species is drawn first and sets the range of the others, and directions are drawn one after
/// another, each either near the one before or only turned from it. The order is random, and the density is the mean over all
/// orders. Densities are per dpT² dy dφ of each object.
/// </remarks>
[SkipLocalsInit]
internal sealed unsafe class AntennaChain
{
    /// <summary>The steps in the ratio of the m_T of two neighbours.</summary>
    private const int Ratios = 6;

    private readonly Scratch memory = new(), more = new();
    private readonly Table rapidities, modes, azimuths, distances;
    private readonly int count;
    private readonly Lanes* alone, massGrade, places;
    private readonly double usualMass;

    public AntennaChain(Collision collision, Cluster[] objects, ProposalLayout layout)
    {
        (count, Kinds) = (objects.Length, Of(collision, objects, layout));
        KindOf = [.. Enumerable.Range(0, count).Select(i => Array.FindIndex(Kinds, kind => (kind.Members >> i & 1) != 0))];
        int pairs = Kinds.Length * Kinds.Length;
        rapidities = layout.Rows(Kinds.Length, Grades, () => layout.Curve(17, t => 0.05 + (t * (1 - t))));
        modes = layout.Rows(pairs * Ratios, Grades, () => layout.Choice(0.65, 0.35));
        azimuths = layout.Rows(pairs * Ratios, Grades, () => layout.Curve(5, _ => 1));
        (Near, Orders) = (new(collision, Kinds), new(count));
        distances = Near.NewCurves(layout);
        Objects = memory.TakeZeroed<Drawn>(count);
        Ranks = more.TakeZeroed<Lanes>((2 * count * (count + 1)) + 1);
        alone = Ranks + count;
        massGrade = alone + count;
        places = massGrade + 1;
        usualMass = objects.Sum(one => one.TypicalMass);
        for (int i = 0; i < count; i++)
        {
            Objects[i].Species = new(KindOf[i]);
        }
    }

    public Species[] Kinds { get; }

    /// <summary>The species of each object.</summary>
    public int[] KindOf { get; }

    public NearMap Near { get; }

    public Drawn* Objects { get; }

    /// <summary>The place of each object in the order of drawing.</summary>
    public Lanes* Ranks { get; }

    /// <summary>After <see cref="SumOrders"/>, the density of the directions of a set, summed over its orders.</summary>
    public LanePathSum Orders { get; }

    /// <summary>
    /// Sets the <see cref="Ranks"/> to a random order, which ends on the object <paramref name="last"/>, if any.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Shuffle(Lanes last, LaneDraws draws)
    {
        // The digits of one random number insert each object among the earlier ones.
        Lanes digits = draws.Uniform(), placed = default;
        for (int i = 0; i < count; i++)
        {
            Lanes isLast = Is(last, i), scaled = digits * (placed + 1), place = Min(Vector.Floor(scaled), placed);
            (digits, placed) = (If(isLast, digits, scaled - place), placed + Count(~isLast));
            Ranks[i] = place = If(isLast, new(2 * count), place);
            for (int j = 0; j < i; j++)
            {
                Ranks[j] += Count(~(Ranks[j] < place));
            }
        }

        for (int i = 0; i < count; i++)
        {
            Ranks[i] = Min(Ranks[i], new(count - 1));
        }
    }

    /// <summary>The object of one rank in each lane, without its direction.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Select(int rank, ref Drawn one)
    {
        Lanes species = default, logScale = default, grade = default, pt = default, limit = default;
        for (int i = 0; i < count; i++)
        {
            ref Drawn other = ref Objects[i];
            Lanes isIt = Is(Ranks[i], rank);
            (species, logScale, grade) =
                (species | (isIt & other.Species), logScale | (isIt & other.LogScale), grade | (isIt & other.Grade));
            (pt, limit) = (pt | (isIt & other.Pt), limit | (isIt & other.RapidityLimit));
        }

        (one.Species, one.LogScale, one.Grade, one.Pt, one.RapidityLimit) = (species, logScale, grade, pt, limit);
    }

    /// <summary>Gives the object of one rank its direction.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Direct(int rank, Lanes rapidity, Lanes phi)
    {
        for (int i = 0; i < count; i++)
        {
            Lanes isIt = Is(Ranks[i], rank);
            (Objects[i].Rapidity, Objects[i].Phi) = (If(isIt, rapidity, Objects[i].Rapidity), If(isIt, phi, Objects[i].Phi));
        }
    }

    /// <summary>
    /// Draws the pT of the objects of the first ranks, species by species: the hardest, by the grade of the last species'
    /// hardest, then the others below it.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void DrawPts(int ranks, Lanes* masses, LaneDraws draws)
    {
        Lanes grade = GradeOfMasses(masses);
        foreach (Species kind in Kinds)
        {
            Lanes members = default;
            for (int rest = kind.Members; rest != 0; rest &= rest - 1)
            {
                members += Count(Ranks[BitOperations.TrailingZeroCount(rest)] < ranks);
            }

            bool isAlone = BitOperations.IsPow2(kind.Members);
            Lanes scale = draws.Draw(kind.Hardest, grade, members > 0);
            Lanes beforeLeader = isAlone ? default : Vector.Floor(draws.Uniform() * members);
            grade = If(members > 0, GradeOf(scale), grade);
            for (int rest = kind.Members; rest != 0; rest &= rest - 1)
            {
                int i = BitOperations.TrailingZeroCount(rest);
                Lanes isDrawn = Ranks[i] < ranks, isSofter = isDrawn & ~Is(beforeLeader, 0);
                kind.SetHardness(ref Objects[i], isAlone ? scale
                    : If(isSofter, scale * draws.Draw(kind.Softer, kind.SofterRow(scale, grade), isSofter), scale), masses[i]);
                beforeLeader -= Count(isDrawn);
            }
        }
    }

    /// <summary>
    /// Draws the direction of <paramref name="next"/>. The first of the chain has no <paramref name="previous"/>.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void DrawDirection(Drawn* previous, Drawn* next, Lanes active, LaneDraws draws)
    {
        Lanes uniform = draws.Uniform(), row = (next->Species * Grades) + next->Grade;
        if (previous == null)
        {
            next->Rapidity = next->RapidityLimit * ((draws.Draw(rapidities, row, active) * 2) - 1);
            next->Phi = uniform * Math.Tau;
            return;
        }

        Lanes pair = (previous->Species * Kinds.Length) + next->Species, grade = Min(previous->Grade, next->Grade);
        Lanes pairing = (((pair * Ratios) + RatioOf(previous->LogScale - next->LogScale)) * Grades) + grade;
        Lanes isNear = draws.Choose(modes, pairing, active) > 0;
        Lanes t = draws.Draw(
            If(isNear, distances.StartOf((pair * Grades) + grade), rapidities.StartOf(row)),
            If(isNear, new(distances.Count), new(rapidities.Count)), active);
        Lanes turned = draws.Draw(azimuths, pairing, active & (~isNear | Near.IsWide(pair))) * Math.PI;
        (Lanes step, Lanes turn) = Near.Step(pair, previous->LogScale, next->LogScale, t, uniform, turned);
        next->Rapidity = If(isNear, previous->Rapidity + step, next->RapidityLimit * (t + t - 1));
        next->Phi = previous->Phi + If(isNear, turn, If(uniform < 0.5, turned, -turned));
    }

    /// <summary>Takes note of a point, and prepares its <see cref="Orders"/> and <see cref="Pts"/>.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void SumOrders(Proposal proposal, Lanes* masses, VectorLanes* momenta, int longest)
    {
        for (int i = 0; i < count; i++)
        {
            ref Drawn a = ref Objects[i];
            ref VectorLanes p = ref momenta[i];
            Kinds[KindOf[i]].SetPt(ref a, p.PtSquared, masses[i]);
            a.Rapidity = Log((p.T + Vector.Abs(p.Z)) / a.TransverseMass) ^ (p.Z & new Lanes(-0.0));
        }

        for (int i = 0; i < count; i++)
        {
            ref Drawn a = ref Objects[i];
            a.Phi = Atan2(momenta[i].Y, momenta[i].X);
            Orders.Start(i) = alone[i] = a.RapidityDensity(proposal, rapidities) * (1 / Math.Tau);
        }

        // Short loops, whose turns the processor can overlap.
        for (int i = 1; i < count && longest > 1; i++)
        {
            for (int j = 0; j < i; j++)
            {
                ref Drawn a = ref Objects[i], b = ref Objects[j];
                Lanes* place = PlaceOf(i, j);
                place[0] = Near.Place(
                    (KindOf[i] * Kinds.Length) + KindOf[j], a.LogScale, b.LogScale, a.Rapidity - b.Rapidity, TurnBetween(i, j),
                    out place[1]);
            }
        }

        for (int i = 1; i < count && longest > 1; i++)
        {
            for (int j = 0; j < i; j++)
            {
                SetEdges(proposal, i, j);
            }
        }

        *massGrade = GradeOfMasses(masses);
        Orders.Run(longest);
    }

    /// <summary>|Δφ| of two objects that were taken note of.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Lanes TurnBetween(int i, int j) => Math.PI - Vector.Abs(Math.PI - Vector.Abs(Objects[i].Phi - Objects[j].Phi));

    /// <summary>The two results of <see cref="NearMap.Place"/> for two of them, with i above j.</summary>
    public Lanes* PlaceOf(int i, int j) => places + (2 * ((i * count) + j));

    /// <summary>The density of the pT of a set of objects.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public Lanes Pts(int set, Proposal proposal)
    {
        Lanes density = Lanes.One, jacobian = Lanes.One, grade = *massGrade;
        foreach (Species kind in Kinds)
        {
            int members = set & kind.Members;
            if (members == 0)
            {
                continue;
            }

            Lanes scale = -Lanes.One;
            for (int rest = members; rest != 0; rest &= rest - 1)
            {
                ref Drawn one = ref Objects[BitOperations.TrailingZeroCount(rest)];
                scale = Max(scale, one.Hardness);
                jacobian *= ((one.Pt * one.Pt) + (kind.Mass * kind.Mass)) * (2 * kind.Range);
            }

            density *= proposal.Density(kind.Hardest, grade, scale);
            jacobian *= BitOperations.PopCount((uint)members);
            grade = GradeOf(scale);
            Lanes inverse = 1 / scale, row = kind.SofterRow(scale, grade);
            for (int rest = BitOperations.IsPow2(members) ? 0 : members; rest != 0; rest &= rest - 1)
            {
                Lanes hardness = Objects[BitOperations.TrailingZeroCount(rest)].Hardness;
                density *= If(hardness < scale, proposal.Density(kind.Softer, row, hardness * inverse) * inverse, Lanes.One);
            }
        }

        return density / jacobian;
    }

    /// <summary>
    /// Clusters far above their poles come with hard jets. The grades start at 1.3, 2, 3.5, 6 and 12 times the usual sum.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private Lanes GradeOfMasses(Lanes* masses)
    {
        Lanes sum = default;
        for (int i = 0; i < count; i++)
        {
            sum += masses[i];
        }

        return Count(sum > 1.3 * usualMass) + Count(sum > 2 * usualMass) + Count(sum > 3.5 * usualMass)
            + Count(sum > 6 * usualMass) + Count(sum > 12 * usualMass);
    }

    /// <summary>Hard objects must balance each other, so the tables go by the ratio of the m_T: 1/7, 1/2, 1, 2 and 7.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Lanes RatioOf(Lanes log) =>
        Count(log > -1.95) + Count(log > -0.69) + Count(log > 0) + Count(log > 0.69) + Count(log > 1.95);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void SetEdges(Proposal proposal, int i, int j)
    {
        ref Drawn a = ref Objects[i], b = ref Objects[j];
        int ab = (KindOf[i] * Kinds.Length) + KindOf[j], ba = (KindOf[j] * Kinds.Length) + KindOf[i];
        Lanes turn = TurnBetween(i, j), grade = Min(a.Grade, b.Grade), ratio = RatioOf(a.LogScale - b.LogScale);
        Lanes t = PlaceOf(i, j)[0], jacobian = PlaceOf(i, j)[1];
        Lanes peakB = proposal.Density(distances, grade + (ab * Grades), t) * jacobian;
        Lanes peakA = ab == ba ? peakB : proposal.Density(distances, grade + (ba * Grades), t) * jacobian;
        Lanes toB = ((ratio + (ab * Ratios)) * Grades) + grade, toA = (((((ba + 1) * Ratios) - 1) - ratio) * Grades) + grade;
        LookUp(proposal.Entries, modes.StartOf(toB), out Lanes farB, out Lanes nearB);
        LookUp(proposal.Entries, modes.StartOf(toA), out Lanes farA, out Lanes nearA);
        turn *= 1 / Math.PI;
        Lanes turnB = proposal.Density(azimuths, toB, turn), turnA = proposal.Density(azimuths, toA, turn);
        (peakB, peakA) = Near.IsWide(ab) ? (peakB * turnB, peakA * turnA) : (peakB, peakA);
        Orders.Edge(i, j) = (farB * alone[j] * turnB) + (nearB * peakB);
        Orders.Edge(j, i) = (farA * alone[i] * turnA) + (nearA * peakA);
    }
}
