using System.Numerics;
using System.Runtime.CompilerServices;
using Jetwise.Amplitudes;
using Jetwise.Colour;
using Jetwise.Numerics;

namespace Jetwise.Integrand;

/// <summary>
/// Chooses helicities for the legs of one ring pattern, in every lane. The guide is the numerator of the Parke-Taylor amplitude,
/// written so that it applies to any helicities: (P²)⁴, with P the summed momentum of the negative ones. With quarks, one of the
/// four factors has their helicities reversed. Beyond MHV this overestimates, and is scaled down. A share is spread evenly, so
/// that every state can occur.
/// </summary>
internal sealed unsafe class HelicityChoice
{
    // The legs of each two-valued choice: one leg, or the two ends of a massless line, which have opposite helicities.
    private readonly (int Leg, int Partner)[] choices;
    private readonly int quarkChoices, summedChoices;
    private readonly double evenShare;
    private readonly double[] beyondMhv;

    /// <param name="legs">The legs in the order of the ring.</param>
    /// <param name="summed">
    /// The label of those whose spins are summed. They are the first choices, and the guide sums over them too.
    /// </param>
    public HelicityChoice(Leg[] legs, int summed)
    {
        choices =
        [
            .. Enumerable.Range(0, legs.Length).Where(at => legs[at].Kind != LegKind.Quark || legs[at].Mass > 0)
                .OrderBy(at => (summed >> at & 1) == 0)
                .Select(at => (at, legs[at].Kind == LegKind.Antiquark && legs[at].Mass == 0 ? (at + 1) % legs.Length : -1)),
        ];
        summedChoices = BitOperations.PopCount((uint)summed);
        quarkChoices = Enumerable.Range(0, choices.Length).Sum(i => legs[choices[i].Leg].Kind == LegKind.Gluon ? 0 : 1 << i);

        // Parity keeps the last choice fixed, so reversing it is done by reversing all the others.
        quarkChoices = quarkChoices < States ? quarkChoices : ~quarkChoices & (States - 1);
        beyondMhv = [.. Enumerable.Range(0, States).Select(state =>
        {
            int negative = choices.Select((choice, i) => choice.Partner >= 0 ? 1 : state >> i & 1).Sum();
            return Math.Pow(0.7, Math.Max(0, Math.Min(negative, legs.Length - negative) - 2));
        })];

        // The guide is that of massless partons, and the less true the more are not.
        evenShare = Math.Max(0.05, Math.Pow(legs.Count(leg => leg.Mass > 0) / 2, 2));
    }

    private int States => 1 << (choices.Length - 1);

    /// <summary>
    /// Sets the helicities, and returns the number of states that each stands for: 2 (for parity) over its probability.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public Lanes Choose(LegStates states, Lanes uniform, Scratch scratch)
    {
        int count = States;
        Lanes* squares = scratch.Take<Lanes>((2 * count) + (choices.Length * VectorLanes.Size)), guides = squares + count;
        var steps = (VectorLanes*)(guides + count);
        VectorLanes sum = default;
        for (int i = 0; i < choices.Length; i++)
        {
            (int leg, int partner) = choices[i];
            steps[i] = states.Momenta[leg];
            if (partner >= 0)
            {
                steps[i] -= states.Momenta[partner];
                sum += states.Momenta[partner];
            }
        }

        // In the order of a Gray code, each state differs from the one before by a single choice.
        squares[0] = Vector.Abs(sum.Dot(sum));
        for (int i = 1; i < count; i++)
        {
            int state = i ^ (i >> 1), changed = BitOperations.TrailingZeroCount(i);
            sum.Add(new Lanes((2 * (state >> changed & 1)) - 1), steps[changed]);
            squares[state] = Vector.Abs(sum.Dot(sum));
        }

        Lanes total = Lanes.Zero;
        count >>= summedChoices;
        for (int state = 0, all = 0; state < count; state++)
        {
            Lanes spins = Lanes.Zero;
            for (; all >> summedChoices == state; all++)
            {
                spins += squares[all] * beyondMhv[all] * squares[all] * (squares[all] * squares[all ^ quarkChoices]);
            }

            total += guides[state] = spins;
        }

        Lanes even = total * (evenShare / count), left = uniform * total * (1 + evenShare), guide = default;
        Vector<long> chosen = default;
        for (int state = 0; state < count; state++)
        {
            Vector<long> reached = Vector.GreaterThan(left, Lanes.Zero);
            chosen -= reached;
            guide = Vector.ConditionalSelect(reached, guides[state], guide);
            left -= guides[state] + even;
        }

        chosen = (chosen - Vector<long>.One) << summedChoices;
        for (int i = 0; i < choices.Length; i++)
        {
            (int leg, int partner) = choices[i];
            Vector<long> isPositive = Vector.Equals(chosen & new Vector<long>(1L << i), default);
            states.Helicities[leg] = Vector.ConditionalSelect(isPositive, Lanes.One, -Lanes.One);
            if (partner >= 0)
            {
                states.Helicities[partner] = -states.Helicities[leg];
            }
        }

        return total * (2 * (1 + evenShare)) / (guide + even);
    }
}
