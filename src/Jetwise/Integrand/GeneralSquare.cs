using Jetwise.Amplitudes;
using Jetwise.Colour;
using Jetwise.Numerics;
using Jetwise.Processes;

namespace Jetwise.Integrand;

/// <summary>
/// Both steps for a process whose colour does not run in rings, such as one with sextets. Every trial gets the general sum over
/// all colours and helicities. One instance serves one thread.
/// </summary>
internal sealed unsafe class GeneralSquare : ILeadingSquare, IFullColour
{
    private readonly ColourSumQueue queue;
    private readonly PolarisedSquare? polarised;
    private readonly HypothesisWeights? hypotheses;
    private readonly bool drawsSpins;

    public GeneralSquare(
        Process process, AmplitudeLegs legs, bool drawsSpins, bool notesPowers, HypothesisWeights? hypotheses = null)
    {
        (queue, this.drawsSpins, this.hypotheses) = (new(process, legs, notesPowers), drawsSpins, hypotheses);
        polarised = legs.Polarised is { } beams ? new(beams, Square) : null;
    }

    public bool IsWhole => hypotheses is null;

    public void Weigh(TrialList trials, RandomStream random)
    {
        queue.Sort(trials);
        while (queue.Next(CancellationToken.None) is { IsEmpty: false } lanes)
        {
            hypotheses?.Guide.Load(trials, lanes);
            Lanes square = polarised?.Evaluate(queue) ?? Square(queue);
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

        if (drawsSpins || hypotheses is not null)
        {
            queue.Sort(survivors);
            while (queue.Next(token) is { IsEmpty: false } lanes)
            {
                hypotheses?.Guide.Load(survivors, lanes);
                Lanes weight = polarised?.Choose(queue, lanes.Length, random) ?? Lanes.One;
                (Lanes? state, Lanes ofState) = drawsSpins
                    ? DrawSpinsAndFlows(survivors, lanes, random) : (default(Lanes?), Lanes.One);
                if (hypotheses is not null)
                {
                    queue.Workspace.OnlyState = state;
                    Lanes square = hypotheses.Evaluate(queue, survivors, lanes) * weight * ofState;
                    queue.Workspace.OnlyState = null;
                    queue.NotePowers(lanes);
                    for (int lane = 0; lane < lanes.Length; lane++)
                    {
                        squares[lanes[lane]] = square[lane];
                    }
                }
            }
        }
    }

    private Lanes Square(ColourSumQueue loaded) =>
        hypotheses?.Guide.Evaluate(loaded) ?? loaded.Sum.Evaluate(loaded.States, loaded.Workspace);

    /// <summary>Returns the state of the helicities in each lane, and one over its probability.</summary>
    private (Lanes State, Lanes Weight) DrawSpinsAndFlows(TrialList survivors, ReadOnlySpan<int> lanes, RandomStream random)
    {
        Span<ulong> flows = stackalloc ulong[lanes.Length];
        var sum = (GeneralColourSum)queue.Sum;
        (Lanes, Lanes) drawn =
            sum.Draw(hypotheses?.Guide.Mixture(sum) ?? [(sum, Lanes.One)], queue.States, queue.Workspace, random, flows);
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

        return drawn;
    }
}
