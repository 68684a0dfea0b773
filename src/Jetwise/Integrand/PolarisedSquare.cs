using Jetwise.Amplitudes;
using Jetwise.Numerics;

namespace Jetwise.Integrand;

/// <summary>
/// The general colour sum with polarised beams, whose helicities it takes one at a time. One instance serves one thread.
/// </summary>
/// <param name="beams">The states and their weights.</param>
/// <param name="square">Gives the square of the vector in a queue, at the helicities of its beams.</param>
internal sealed unsafe class PolarisedSquare(BeamHelicities beams, Func<ColourSumQueue, Lanes> square)
{
    private readonly Lanes[] squares = new Lanes[beams.States.Length], byPower = new Lanes[Skeletons.OrderSum.MostPowers];

    // The index of a state in each lane.
    private readonly int[] chosen = new int[Lanes.Count];

    /// <summary>
    /// That of the vector in the queue. It leaves the terms by their powers in the workspace, as the plain sum does.
    /// </summary>
    public Lanes Evaluate(ColourSumQueue queue)
    {
        Lanes sum = default;
        Array.Clear(byPower);
        for (int state = 0; state < squares.Length; state++)
        {
            Array.Fill(chosen, state);
            SetChosen(queue.States);
            sum += squares[state] = square(queue) * beams.States[state].Weight;
            for (int power = 0; power < byPower.Length; power++)
            {
                byPower[power] += queue.Workspace.ByPower[power] * beams.States[state].Weight;
            }
        }

        byPower.CopyTo(queue.Workspace.ByPower, 0);
        return sum;
    }

    /// <summary>Draws the helicities of the beams in the first lanes, by their shares of the square.</summary>
    /// <returns>The weight of each lane's state, over its probability.</returns>
    public Lanes Choose(ColourSumQueue queue, int count, RandomStream random)
    {
        Lanes weight = default;
        Evaluate(queue);
        for (int lane = 0; lane < count; lane++)
        {
            double[] sizes = Array.ConvertAll(squares, one => Math.Abs(one[lane]));
            chosen[lane] = random.Choose(sizes, sizes.Sum());
            Simd.Lane(ref weight, lane) = beams.States[chosen[lane]].Weight * sizes.Sum() / sizes[chosen[lane]];
        }

        SetChosen(queue.States);
        return weight;
    }

    public void SetChosen(LegStates states)
    {
        for (int rest = beams.Places; rest != 0; rest &= rest - 1)
        {
            for (int lane = 0, place = int.TrailingZeroCount(rest); lane < Lanes.Count; lane++)
            {
                Simd.Lane(ref states.Helicities[place], lane) = 1 - (2 * (beams.States[chosen[lane]].Negative >> place & 1));
            }
        }
    }
}
