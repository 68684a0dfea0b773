using Jetwise.Amplitudes;
using Jetwise.Numerics;

namespace Jetwise.Integrand;

/// <summary>
/// The general colour sum with polarised beams, whose helicities it takes one at a time. One instance serves one thread.
/// </summary>
internal sealed unsafe class PolarisedSquare(BeamHelicities beams)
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
            sum += squares[state] = queue.Sum.Evaluate(queue.States, queue.Workspace) * beams.States[state].Weight;
            for (int power = 0; power < byPower.Length; power++)
            {
                byPower[power] += queue.Workspace.ByPower[power] * beams.States[state].Weight;
            }
        }

        byPower.CopyTo(queue.Workspace.ByPower, 0);
        return sum;
    }

    /// <summary>Draws the helicities of the beams in the first lanes, by their shares of the square.</summary>
    public void Choose(ColourSumQueue queue, int count, RandomStream random)
    {
        Evaluate(queue);
        for (int lane = 0; lane < count; lane++)
        {
            double[] sizes = Array.ConvertAll(squares, square => Math.Abs(square[lane]));
            chosen[lane] = random.Choose(sizes, sizes.Sum());
        }

        SetChosen(queue.States);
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
