using System.Numerics;
using System.Runtime.CompilerServices;
using Jetwise.Amplitudes;
using Jetwise.Kinematics;
using Jetwise.Models;
using Jetwise.Numerics;

namespace Jetwise.Guides;

/// <summary>
/// Chooses helicities for the partons of one ring pattern, in every lane. The guide is the numerator of the Parke-Taylor
/// amplitude, written so that it applies to any helicities: (N²)³ N′², with N the summed momentum of the negative ones, and N′
/// the same with the quarks' helicities reversed. A photon or a scalar may count as negative or not. A massive vector boson has a
/// guide of its own.
/// </summary>
internal sealed unsafe class HelicityChoice
{
    /// <summary>
    /// The guide overestimates each step beyond MHV. Less than this starves those states, and more wastes points on them.
    /// </summary>
    private const double BeyondMhv = 0.7;

    /// <summary>
    /// The share that is spread evenly. It bounds the weight where the guide has a zero, and is lost where it is right.
    /// </summary>
    private const double LeastEvenShare = 0.05;

    // The legs of each two-valued choice: one leg, or the two ends of a massless line, which have opposite helicities.
    private readonly (int Leg, int Partner)[] choices;
    private readonly int quarkChoices, summedChoices, states, coloured, hard;
    private readonly double evenShare, mirrors;
    private readonly double[] beyondMhv;

    // The states of the choices that are not summed, without those that have no amplitude.
    private readonly int[] possible;
    private readonly VectorBosonGuide? vectorGuide;

    /// <param name="ring">The legs in the order of the ring.</param>
    /// <param name="plans">Their masses and couplings.</param>
    /// <param name="kind">That of the final state.</param>
    /// <param name="summed">
    /// The label of the partons whose spins are summed. They are the first choices, and the guide sums them too.
    /// </param>
    /// <param name="conservesParity">Whether a state may stand for its mirror image.</param>
    public HelicityChoice(Externals ring, ProcessPlans plans, int kind, int summed, bool conservesParity)
    {
        (coloured, hard, mirrors) = (ring.Coloured, ring.Hard, conservesParity ? 2 : 1);
        (Model model, LineType[] lines) = (plans.Values.Model, plans.Libraries[kind].TypesOf(ring));
        bool IsTied(int at) => ring.Legs[at].Line is >= 0 and int line && lines[line].KeepsHelicity;
        choices =
        [
            .. Enumerable.Range(0, coloured)
                .Where(at => IsTied(at) ? model[ring.Legs[at].Code].Colour < 0 : model.Helicities(ring.Legs[at].Code) is [1, -1])
                .OrderBy(at => (summed >> at & 1) == 0).Select(at => (at, IsTied(at) ? ring.PartnerOf(at) : -1)),
        ];
        summedChoices = choices.Count(choice => (summed >> choice.Leg & 1) != 0);
        states = 1 << (choices.Length - (conservesParity ? 1 : 0));
        quarkChoices = Enumerable.Range(0, choices.Length).Sum(i => ring.Legs[choices[i].Leg].Line < 0 ? 0 : 1 << i);

        // Parity keeps the last choice fixed, so reversing it is done by reversing all the others.
        quarkChoices = quarkChoices < states ? quarkChoices : ~quarkChoices & (states - 1);
        vectorGuide = VectorBosonGuide.For(ring, plans, kind, choices);

        // A line that has only left-handed quarks stays in state 0, whatever the flavours of its lane.
        int fixedLines = Enumerable.Range(0, choices.Length).Sum(i => choices[i].Partner >= 0 && plans.Libraries[kind].Lines.All
            .All(line => line.Shape != lines[ring.Legs[choices[i].Leg].Line].Shape || plans.CouplingsOf(kind, line).IsLeftHanded)
            ? 1 << i : 0);
        possible = [.. Enumerable.Range(0, states >> summedChoices).Where(state => ((state << summedChoices) & fixedLines) == 0)];
        beyondMhv = [.. Enumerable.Range(0, states).Select(state =>
        {
            int negative = choices.Select((choice, i) => choice.Partner >= 0 ? 1 : state >> i & 1).Sum();
            return Math.Pow(BeyondMhv, Math.Max(0, Math.Min(negative, coloured - negative) - (vectorGuide is null ? 2 : 1)));
        })];

        // The guide is that of massless partons and one boson, and the less true the more there is besides.
        int fermions = ring.Legs[coloured..hard].Count(leg => model[leg.Code].IsFermion);
        double massive = Math.Pow(ring.Legs[..coloured].Count(leg => model.Mass(leg.Code) > 0) / 2, 2);
        bool isRough = hard - coloured - (fermions / 2) > 1 || plans.Libraries[kind].Paths.Rings > 1;
        evenShare = Math.Max(isRough ? 0.3 : vectorGuide is null ? LeastEvenShare : 2 * LeastEvenShare, massive);
    }

    /// <summary>Sets the helicities, and returns the number of states that each stands for over its probability.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public Lanes Choose(LegStates legs, Lanes uniform, Scratch scratch)
    {
        Lanes* guides = scratch.Take<Lanes>((2 * states) + (choices.Length * VectorLanes.Size)), squares = guides + states;
        var steps = (VectorLanes*)(squares + states);
        VectorLanes negative = default;
        for (int i = 0; i < choices.Length; i++)
        {
            (int leg, int partner) = choices[i];
            steps[i] = legs.Momenta[leg];
            if (partner >= 0)
            {
                steps[i] -= legs.Momenta[partner];
                negative += legs.Momenta[partner];
            }
        }

        new Span<Lanes>(guides, states).Clear();
        if (vectorGuide is not null)
        {
            vectorGuide.Fill(legs, steps, negative, guides);
            return Draw(legs, uniform, guides);
        }

        AddParkeTaylor(steps, negative, squares, guides);
        if (hard > coloured)
        {
            for (int leg = coloured; leg < hard; leg++)
            {
                negative += legs.Momenta[leg];
            }

            AddParkeTaylor(steps, negative, squares, guides);
        }

        return Draw(legs, uniform, guides);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void AddParkeTaylor(VectorLanes* steps, VectorLanes sum, Lanes* squares, Lanes* guides)
    {
        // In the order of a Gray code, each state differs from the one before by a single choice.
        squares[0] = Vector.Abs(sum.Dot(sum));
        for (int i = 1; i < states; i++)
        {
            int state = i ^ (i >> 1), changed = BitOperations.TrailingZeroCount(i);
            sum.Add(new Lanes((2 * (state >> changed & 1)) - 1), steps[changed]);
            squares[state] = Vector.Abs(sum.Dot(sum));
        }

        for (int state = 0; state < states; state++)
        {
            guides[state] += squares[state] * squares[state] * (squares[state] * squares[state ^ quarkChoices]);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private Lanes Draw(LegStates legs, Lanes uniform, Lanes* guides)
    {
        Lanes total = Lanes.Zero;
        int count = possible.Length;
        for (int state = 0; state < count; state++)
        {
            Lanes spins = Lanes.Zero;
            for (int all = possible[state] << summedChoices; all >> summedChoices == possible[state]; all++)
            {
                spins += guides[all] * beyondMhv[all];
            }

            total += guides[state] = spins;
        }

        Lanes even = total * (evenShare / count), left = uniform * total * (1 + evenShare), guide = default;
        Vector<long> chosen = default;
        for (int state = 0; state < count; state++)
        {
            Vector<long> reached = Vector.GreaterThan(left, Lanes.Zero);
            chosen = Vector.ConditionalSelect(reached, new Vector<long>(possible[state]), chosen);
            guide = Vector.ConditionalSelect(reached, guides[state], guide);
            left -= guides[state] + even;
        }

        chosen <<= summedChoices;
        for (int i = 0; i < choices.Length; i++)
        {
            (int leg, int partner) = choices[i];
            Vector<long> isPositive = Vector.Equals(chosen & new Vector<long>(1L << i), default);
            legs.Helicities[leg] = Vector.ConditionalSelect(isPositive, Lanes.One, -Lanes.One);
            if (partner >= 0)
            {
                legs.Helicities[partner] = -legs.Helicities[leg];
            }
        }

        return total * (mirrors * (1 + evenShare)) / (guide + even);
    }
}
