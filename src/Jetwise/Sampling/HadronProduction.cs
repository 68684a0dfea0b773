using System.Runtime.CompilerServices;
using Jetwise.Kinematics;
using Jetwise.Numerics;
using static Jetwise.Numerics.LaneMath;
using static Jetwise.Sampling.Species;

namespace Jetwise.Sampling;

/// <summary>
/// Production by hadron beams. An <see cref="AntennaChain"/> draws all objects but one, the closer, which balances pT and takes
/// only a rapidity; x₁ and x₂ follow. The measure is dx₁/x₁ dx₂/x₂ dΦ = (2π/ŝ) dy Π dpT² dy dφ / (32π³).
/// </summary>
/// <remarks>
/// The closer has a collinear peak too. So the last object of the chain, if it has less than half of the pT that is left to
/// balance, may be its companion: the two share that pT, at a distance that is drawn.
/// </remarks>
[SkipLocalsInit]
internal sealed unsafe class HadronProduction : IProduction
{
    /// <summary>
    /// Without a companion, the closer lands either within this much rapidity of the previous object, or anywhere.
    /// </summary>
    private const double Reach = 4;

    private readonly Scratch memory = new();
    private readonly AntennaChain chain;
    private readonly Table closers, rapidities, modes, gaps, companions, distances;
    private readonly int count, kinds;
    private readonly double measure;

    // By closer: the density of all pT, and that of its own rapidity.
    private readonly Lanes* pts, alone;

    public HadronProduction(Collision collision, Cluster[] objects, ProposalLayout layout)
    {
        chain = new AntennaChain(collision, objects, layout);
        (count, kinds) = (objects.Length, chain.Kinds.Length);
        closers = layout.Choice([.. chain.Kinds.Select(kind => (double)int.PopCount(kind.Members))]);
        rapidities = layout.Rows(kinds, Grades, () => layout.Curve(17, t => 0.05 + (t * (1 - t))));
        modes = layout.Rows(kinds * kinds, Grades, () => layout.Choice(0.7, 0.3));
        gaps = layout.Rows(kinds * kinds, Grades, () => layout.Curve(17, t => 0.02 + (t * (1 - t))));
        companions = layout.Rows(kinds * kinds, Grades, () => layout.Choice(0.8, 0.2));
        distances = chain.Near.NewCurves(layout);
        measure = Math.Tau * Math.Pow(32 * Math.Pow(Math.PI, 3), 1 - count) * Combinatorics.Factorial(count - 1);
        pts = memory.Take<Lanes>(2 * count);
        alone = pts + count;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Draw(Lanes* masses, LaneDraws draws, VectorLanes* objects)
    {
        Lanes kind = ChooseCloser(draws);
        chain.DrawPts(count - 1, masses, draws);
        Drawn previous = default, last = default;
        ComplexLanes left = default;
        for (int rank = 0; rank < count - 2; rank++)
        {
            chain.Select(rank, ref last);
            chain.DrawDirection(rank == 0 ? null : &previous, &last, Everywhere, draws);
            ComplexLanes own = last.Pt * Turn(last.Phi);
            Place(rank, own, objects);
            chain.Direct(rank, last.Rapidity, last.Phi);
            (left, previous) = (left - own, last);
        }

        chain.Select(count - 2, ref last);
        Lanes pair = (last.Species * kinds) + kind, row = (pair * Grades) + last.Grade, isCompanion = default, step = default;
        ComplexLanes beside = default;
        if (count > 2)
        {
            Lanes square = left.Norm, canBe = last.Pt * last.Pt * 4 < square;
            isCompanion = canBe & (draws.Choose(companions, row, canBe) > 0);
            Lanes t = draws.Draw(distances, row, isCompanion), whole = chain.Near.DependsOnPt ? Log(square) * 0.5 : default;
            (step, Lanes turn) = chain.Near.Step(pair, last.LogScale, whole, t, draws.Uniform(), draws.Uniform() * Math.PI);

            // With the closer turned by Δφ, what is left is p (1 + (pT′/pT) e^{iΔφ}).
            ComplexLanes phase = Turn(turn);
            Lanes across = last.Pt * phase.Im, closer = Sqrt(square - (across * across)) - (last.Pt * phase.Re);
            beside = last.Pt / square * (left * new ComplexLanes(last.Pt + (closer * phase.Re), -closer * phase.Im));
        }

        chain.DrawDirection(count > 2 ? &previous : null, &last, ~isCompanion, draws);
        ComplexLanes free = last.Pt * Turn(last.Phi);
        beside = new(If(isCompanion, beside.Re, free.Re), If(isCompanion, beside.Im, free.Im));
        Place(count - 2, beside, objects);
        Place(count - 1, left - beside, objects);
        Close(masses, objects, last, row, isCompanion, step, draws);
    }

    /// <summary>Summed over the closer and the orders of the others.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public Lanes Density(Proposal proposal, Lanes* masses, VectorLanes* objects)
    {
        chain.SumOrders(proposal, masses, objects, count - 1);
        for (int i = 0; i < count; i++)
        {
            double chance = proposal.Probability(closers, chain.KindOf[i]) / int.PopCount(chain.Kinds[chain.KindOf[i]].Members);
            pts[i] = chain.Pts(chain.Orders.All ^ (1 << i), proposal) * chance;
            alone[i] = chain.Objects[i].RapidityDensity(proposal, rapidities);
        }

        Lanes density = default;
        for (int i = 1; i < count; i++)
        {
            for (int j = 0; j < i; j++)
            {
                density += EndingOn(proposal, i, j, objects);
            }
        }

        return density * (1 / measure);
    }

    /// <summary>Orders the objects, and returns the species of the last.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private Lanes ChooseCloser(LaneDraws draws)
    {
        Lanes kind = kinds > 1 ? draws.Choose(closers, default, Everywhere) : default, uniform = draws.Uniform();
        Lanes closer = default;
        for (int i = 0; i < count; i++)
        {
            int members = chain.Kinds[chain.KindOf[i]].Members;
            Lanes isReached = uniform * int.PopCount(members) > int.PopCount(members & ((1 << i) - 1));
            closer = If(Is(kind, chain.KindOf[i]) & isReached, new(i), closer);
        }

        chain.Shuffle(closer, draws);
        return kind;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Place(int rank, in ComplexLanes pt, VectorLanes* objects)
    {
        for (int i = 0; i < count; i++)
        {
            Lanes isIt = Is(chain.Ranks[i], rank);
            (objects[i].X, objects[i].Y) = (If(isIt, pt.Re, objects[i].X), If(isIt, pt.Im, objects[i].Y));
        }
    }

    /// <summary>Draws the closer's rapidity, and completes all momenta.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Close(
        Lanes* masses, VectorLanes* objects, in Drawn last, Lanes row, Lanes isCompanion, Lanes step, LaneDraws draws)
    {
        for (int i = 0; i < count; i++)
        {
            chain.Kinds[chain.KindOf[i]].SetPt(ref chain.Objects[i], objects[i].PtSquared, masses[i]);
        }

        Drawn closer = default;
        chain.Select(count - 1, ref closer);
        Lanes isNear = ~isCompanion & (draws.Choose(modes, row, ~isCompanion) > 0);
        Lanes start = If(isNear, gaps.StartOf(row), rapidities.StartOf((closer.Species * Grades) + closer.Grade));
        Lanes side = (draws.Draw(start, new Lanes(gaps.Count), Everywhere) * 2) - 1;
        Lanes rapidity = If(isNear, last.Rapidity + (side * Reach), closer.RapidityLimit * side);
        chain.Direct(count - 2, If(isCompanion, rapidity + step, last.Rapidity), default);
        chain.Direct(count - 1, rapidity, default);
        for (int i = 0; i < count; i++)
        {
            // No cut passes a rapidity this far out, and beyond it the exponential is not defined.
            chain.Objects[i].Rapidity = Max(new(-100), Min(new(100), chain.Objects[i].Rapidity));
            objects[i] = chain.Objects[i].Momentum(objects[i].X, objects[i].Y);
        }
    }

    /// <summary>
    /// The part of the density in which two objects, in either order, are the last of the chain and the closer.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private Lanes EndingOn(Proposal proposal, int i, int j, VectorLanes* objects)
    {
        ref Drawn a = ref chain.Objects[i], b = ref chain.Objects[j];
        int ab = (chain.KindOf[i] * kinds) + chain.KindOf[j], ba = (chain.KindOf[j] * kinds) + chain.KindOf[i];
        Lanes rowA = a.Grade + (ab * Grades), rowB = b.Grade + (ba * Grades);
        Lanes aThenB = Separately(proposal, i, j, rowA), bThenA = Separately(proposal, j, i, rowB);
        if (count == 2)
        {
            return aThenB + bThenA;
        }

        // Only the softer of the two can have less than half of their sum.
        Lanes aIsSofter = a.Pt < b.Pt, soft = Min(a.Pt, b.Pt), row = If(aIsSofter, rowA, rowB);
        Lanes square = (objects[i] + objects[j]).PtSquared;
        LookUp(proposal.Entries, companions.StartOf(row), out Lanes apart, out Lanes together);
        Lanes t = chain.PlaceOf(i, j)[0], jacobian = chain.PlaceOf(i, j)[1];
        if (chain.Near.DependsOnPt)
        {
            t = chain.Near.Place(
                ab, If(aIsSofter, a.LogScale, b.LogScale), Log(square) * 0.5, a.Rapidity - b.Rapidity, chain.TurnBetween(i, j),
                out jacobian);
        }

        // dΔφ/dφ of the companion, at its fixed pT, is 1 + (pT/pT′) cos Δφ.
        Lanes hard = Max(a.Pt, b.Pt);
        Lanes turning = (((objects[i].X * objects[j].X) + (objects[i].Y * objects[j].Y)) / (hard * hard)) + 1;
        Lanes companion = together * proposal.Density(distances, row, t) * jacobian * turning
            * chain.Orders.Through(chain.Orders.All ^ (1 << i) ^ (1 << j)) * If(aIsSofter, pts[j] * alone[j], pts[i] * alone[i]);
        Lanes softFirst = If(aIsSofter, aThenB, bThenA);
        return If(aIsSofter, bThenA, aThenB) + If(soft * soft * 4 < square, (apart * softFirst) + companion, softFirst);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private Lanes Separately(Proposal proposal, int last, int closer, Lanes row)
    {
        LookUp(proposal.Entries, modes.StartOf(row), out Lanes far, out Lanes near);
        Lanes gap = chain.Objects[closer].Rapidity - chain.Objects[last].Rapidity;
        Lanes peak = proposal.Density(gaps, row, (gap * (0.5 / Reach)) + 0.5) * (0.5 / Reach);
        return pts[closer] * chain.Orders.Ending(chain.Orders.All ^ (1 << closer), last)
            * ((far * alone[closer]) + (near * peak));
    }
}
