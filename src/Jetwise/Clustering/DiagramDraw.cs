using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using Jetwise.Models;
using Jetwise.Numerics;
using Jetwise.Processes;
using Jetwise.Skeletons;
using Four = System.Runtime.Intrinsics.Vector256<double>;
using Join = Jetwise.Clustering.DiagramPlan.Join;
using Line = Jetwise.Clustering.DiagramPlan.Line;

namespace Jetwise.Clustering;

/// <summary>
/// Draws one diagram of the hard process with the probability |A|² / Σ |A|², summed over helicities. MadEvent shares a point
/// among its channels so (Maltoni and Stelzer, hep-ph/0208156), and its clustering depends on the channel. The sum is a recursion
/// of <see cref="SpinDensity"/>, so no diagram is listed. One instance serves one thread.
/// </summary>
[SkipLocalsInit]
internal sealed class DiagramDraw(Process process, DrawnDiagram drawn)
{
    private readonly Skeleton skeleton = process.Diagrams.Skeleton;
    private readonly ModelValues central = process.Diagrams.Values.At(process.Model.Central), covering = process.Diagrams.Values;
    private readonly Dictionary<(LegSet Legs, bool IsCentral), DiagramPlan> plans = [];

    // For each leg of the plan: its number in the skeleton's table, and its place in the point.
    private readonly int[] numbers = new int[2 + process.Outgoing], places = new int[2 + process.Outgoing];
    private SpinDensity[] densities = [];
    private Four[] momenta = [];
    private double[] weights = [];
    private DiagramPlan plan = null!;

    /// <summary>
    /// False if there is no diagram. The momenta are those of the hard process in its rest frame, which fixes the gauge of the
    /// external gluons. Hypotheses must not move the central scales, so they count only where all central diagrams vanish.
    /// </summary>
    public bool Draw(ReadOnlySpan<FourMomentum> point, ReadOnlySpan<int> codes, RandomStream random) =>
        Draw(central, point, codes, random) || (covering != central && Draw(covering, point, codes, random));

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private bool Draw(ModelValues values, ReadOnlySpan<FourMomentum> point, ReadOnlySpan<int> codes, RandomStream random)
    {
        FindPlan(codes, values);
        if (plan.StrongOrders.Length == 0)
        {
            return false;
        }

        (Line[] lines, Join[] joins, SpinDensity[] all, Four[] p) = (plan.Lines, plan.Joins, densities, momenta);
        for (int leg = 0; leg < places.Length; leg++)
        {
            FourMomentum own = point[places[leg]];
            p[leg] = (places[leg] < 2 ? -1 : 1) * Vector256.Create(own.E, own.Px, own.Py, own.Pz);
            all[leg].SetLeg(lines[leg].Spin, lines[leg].Mass, p[leg]);
        }

        for (int place = places.Length; place < lines.Length; place++)
        {
            Line line = lines[place];
            ref SpinDensity sum = ref all[place];
            sum = default;
            foreach (ref readonly Join join in joins.AsSpan(line.First..line.End))
            {
                join.Vertex.Onward.Add(all[join.One], p[join.One], all[join.Other], p[join.Other], ref sum);
            }

            p[place] = p[joins[line.First].One] + p[joins[line.First].Other];
            Propagate(line, p[place], ref sum);
        }

        ref SpinDensity last = ref all[places.Length - 1];
        int top = Choose(plan.Top, last, random);
        if (values != covering && !(weights[top - plan.Top.First] > 0))
        {
            return false;
        }

        drawn.Start(plan.StrongOrders[top - plan.Top.First], plan.HasContacts);
        Descend(joins[top], last, p[places.Length - 1], random);
        drawn.Finish(codes);
        return true;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Propagate(Line line, Four p, ref SpinDensity density)
    {
        if (line.Kind is not null)
        {
            density.Propagate(line.Spin, line.Mass, line.Width, p);
        }
    }

    /// <summary>One of the ways to make a line, given the rest of the diagram with the line's propagator.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private int Choose(Line line, in SpinDensity rest, RandomStream random)
    {
        double total = 0;
        Span<double> own = weights.AsSpan(0, line.End - line.First);
        for (int i = 0; i < own.Length; i++)
        {
            ref readonly Join join = ref plan.Joins[line.First + i];
            SpinDensity one = default;
            join.Vertex.Onward.Add(densities[join.One], momenta[join.One], densities[join.Other], momenta[join.Other], ref one);
            total += own[i] = Math.Max(0, one.Close(line.Spin, rest));
        }

        return line.First + (total is > 0 and < double.PositiveInfinity ? random.Choose(own, total) : 0);
    }

    /// <summary>Draws what makes the two inputs of a join, and returns their legs in the point, a bit for each.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private int Descend(in Join join, in SpinDensity rest, Four pRest, RandomStream random) =>
        Follow(join.One, join.Other, join.Vertex.ToOne, rest, pRest, random)
        | Follow(join.Other, join.One, join.Vertex.ToOther, rest, pRest, random);

    /// <summary>
    /// Draws what makes one input. Its density becomes that of the drawn part alone, which its sister then sees.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private int Follow(int place, int sister, SquaredVertex towards, in SpinDensity rest, Four pRest, RandomStream random)
    {
        if (place < places.Length)
        {
            return 1 << places[place];
        }

        (Line line, Four p) = (plan.Lines[place], momenta[place]);
        bool isOnly = line.End == line.First + 1;
        int chosen = line.First;
        SpinDensity outside = default;
        bool isSettled = isOnly && Math.Max(plan.Joins[chosen].One, plan.Joins[chosen].Other) < places.Length;
        if (!isSettled)
        {
            towards.Add(densities[sister], momenta[sister], rest, pRest, ref outside);
            Propagate(line, -p, ref outside);
            chosen = isOnly ? chosen : Choose(line, outside, random);
        }

        ref readonly Join join = ref plan.Joins[chosen];
        int legs = Descend(join, outside, -p, random);
        if (!isSettled)
        {
            ref SpinDensity own = ref densities[place];
            own = default;
            join.Vertex.Onward.Add(densities[join.One], momenta[join.One], densities[join.Other], momenta[join.Other], ref own);
            Propagate(line, p, ref own);
        }

        drawn.Add(legs, line.Kind, line.Mass, line.Width, line.Width > 0 ? RealTensor.Dot(p, p) : 0);
        return legs;
    }

    /// <summary>All orders and crossings of some particles share a plan.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void FindPlan(ReadOnlySpan<int> codes, ModelValues values)
    {
        (CurrentTable table, LegSet set, int root) = (skeleton.Table, default, 0);
        for (int leg = 0; leg < numbers.Length; leg++)
        {
            int number = table.Leg(leg < 2 ? table.Model.Anti(codes[leg]) : codes[leg], leg < 2), at = leg;
            for (; at > 0 && numbers[at - 1] > number; at--)
            {
                (numbers[at], places[at]) = (numbers[at - 1], places[at - 1]);
            }

            (numbers[at], places[at]) = (number, leg);
        }

        // With a quark as the last leg, the fewest lines are gluons, whose vertices cost the most.
        for (int leg = 0; leg < numbers.Length; leg++)
        {
            (set, root) = (set.Then(leg, numbers[leg]), table.Kinds[numbers[leg]].IsTriplet ? leg : root);
        }

        Swap(root, numbers.Length - 1);
        (LegSet, bool) key = (set, values == central);
        plan = plans.TryGetValue(key, out DiagramPlan? known) ? known : plans[key] = Planned(values, hasContacts: false);
        if (plan.StrongOrders.Length == 0)
        {
            // No gathered inputs hold a beam if the beams are the first leg and the last.
            Swap(places.IndexOf(0), numbers.Length - 1);
            Swap(places.IndexOf(1), 0);
            plan = Planned(values, hasContacts: true);
        }

        if (densities.Length < plan.Lines.Length || weights.Length < plan.Joins.Length)
        {
            int lines = Math.Max(densities.Length, plan.Lines.Length), joins = Math.Max(weights.Length, plan.Joins.Length);
            (densities, momenta, weights) = (new SpinDensity[lines], new Four[lines], new double[joins]);
        }
    }

    private void Swap(int one, int other) =>
        (numbers[one], numbers[other], places[one], places[other]) = (numbers[other], numbers[one], places[other], places[one]);

    private DiagramPlan Planned(ModelValues values, bool hasContacts) => skeleton.Remembered(
        (values, string.Join(' ', numbers), hasContacts), () => new DiagramPlan(skeleton, values, numbers, hasContacts));
}
