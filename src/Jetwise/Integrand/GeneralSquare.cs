using Jetwise.Amplitudes;
using Jetwise.Colour;
using Jetwise.Numerics;
using Jetwise.Processes;

namespace Jetwise.Integrand;

/// <summary>
/// Both steps for a process whose colour does not run in rings, such as one with sextets. Every trial gets the general sum over
/// all colours and helicities. One instance serves one thread.
/// </summary>
internal sealed unsafe class GeneralSquare(Process process, AmplitudeLegs legs, bool drawsSpins, bool notesPowers)
    : ILeadingSquare, IFullColour
{
    private readonly ColourSumQueue queue = new(process, legs, notesPowers);

    private readonly PolarisedSquare? polarised = legs.Polarised is { } beams ? new(beams) : null;

    public bool IsWhole => true;

    public void Weigh(TrialList trials, RandomStream random)
    {
        queue.Sort(trials);
        while (queue.Next(CancellationToken.None) is { IsEmpty: false } lanes)
        {
            Lanes square = polarised?.Evaluate(queue) ?? queue.Sum.Evaluate(queue.States, queue.Workspace);
            queue.NotePowers(lanes);
            for (int lane = 0; lane < lanes.Length; lane++)
            {
                trials[lanes[lane]].Square = square[lane];
            }
        }
    }

    public void Survive(ref Trial trial, RandomStream random)
    {
    }

    public void Correct(
        TrialList survivors, ReadOnlySpan<double> importances, Span<double> squares, RandomStream random, CancellationToken token)
    {
        for (int i = 0; i < survivors.Count; i++)
        {
            squares[i] = survivors[i].Square;
        }

        if (drawsSpins)
        {
            queue.Sort(survivors);
            while (queue.Next(token) is { IsEmpty: false } lanes)
            {
                DrawSpinsAndFlows(survivors, lanes, random);
            }
        }
    }

    private void DrawSpinsAndFlows(TrialList survivors, ReadOnlySpan<int> lanes, RandomStream random)
    {
        Span<ulong> flows = stackalloc ulong[lanes.Length];
        var sum = (GeneralColourSum)queue.Sum;
        polarised?.Choose(queue, lanes.Length, random);
        sum.Draw(queue.States, queue.Workspace, random, flows);
        polarised?.SetChosen(queue.States);
        for (int lane = 0; lane < lanes.Length; lane++)
        {
            ref Trial trial = ref survivors[lanes[lane]];
            int[] order = [.. queue.OrderOf(lanes[lane])];
            int LegAt(int at) => at < order.Length ? order[at] : at;
            for (int at = 0; at < trial.Helicities.Length; at++)
            {
                trial.Helicities[LegAt(at)] = (sbyte)queue.States.Helicities[at][lane];
            }

            foreach (int tail in sum.Ends.Tails)
            {
                trial.Flow = ColourFlow.With(trial.Flow, LegAt(tail), LegAt(ColourFlow.Next(flows[lane], tail)));
            }
        }
    }
}
