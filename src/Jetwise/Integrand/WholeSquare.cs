using Jetwise.Colour;
using Jetwise.Numerics;
using Jetwise.Processes;

namespace Jetwise.Integrand;

/// <summary>
/// Both steps for quark lines that exchange an electroweak boson. Their colour need not flow in one ring, so every trial gets the
/// exact sum over colours and helicities. Its ring only says which jets are quarks, and takes its antenna's share of that sum.
/// </summary>
internal sealed unsafe class WholeSquare(Process process, AmplitudeLegs legs, bool makesEvents) : ILeadingSquare, IFullColour
{
    private readonly ColourSumQueue queue = new(process, legs, sumsHelicities: true);
    private readonly FlavouredRings rings =
        new(process, (ref trial, antiquark, quark) => process.Model.MayJoin(trial.Partons[antiquark], trial.Partons[quark]));

    public void Weigh(TrialList trials, RandomStream random)
    {
        queue.Sort(trials);
        while (queue.Next(CancellationToken.None) is { IsEmpty: false } lanes)
        {
            Lanes square = queue.Sum.Evaluate(queue.States, queue.Workspace);
            rings.SetTrials(trials, lanes);
            for (int lane = 0; lane < lanes.Length; lane++)
            {
                ref Trial trial = ref trials[lanes[lane]];
                trial.Square = square[lane] * rings.All.Share(trial.Ring.Legs, lane);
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

        if (makesEvents)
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
        queue.Sum.Draw(queue.States, queue.Workspace, random, flows);
        for (int lane = 0; lane < lanes.Length; lane++)
        {
            ref Trial trial = ref survivors[lanes[lane]];
            Span<int> order = queue.OrderOf(lanes[lane]);
            for (int at = 0; at < trial.Helicities.Length; at++)
            {
                trial.Helicities[at < order.Length ? order[at] : at] = (sbyte)queue.States.Helicities[at][lane];
            }

            for (int at = 0; at < order.Length; at++)
            {
                trial.Flow[order[at]] =
                    (sbyte)(at < order.Length - trial.Channel.Lines ? order[ColourFlow.Next(flows[lane], at)] : -1);
            }
        }
    }
}
