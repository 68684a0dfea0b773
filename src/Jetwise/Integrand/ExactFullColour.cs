using System.Runtime.CompilerServices;
using Jetwise.Amplitudes;
using Jetwise.Numerics;
using Jetwise.Processes;
using static Jetwise.Numerics.LaneMath;

namespace Jetwise.Integrand;

/// <summary>
/// Shares the exact colour sum among the rings in proportion to their |A|². The ratio to leading colour varies little.
/// In a sum of orders, the rings of all parts share it.
/// </summary>
internal sealed class ExactFullColour(Process process, AmplitudeLegs legs, HypothesisWeights? hypotheses = null) : IFullColour
{
    private readonly ColourSumQueue queue = new(process, legs);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Correct(
        TrialList survivors, ReadOnlySpan<double> importances, Span<double> squares, RandomStream random, CancellationToken token)
    {
        queue.Sort(survivors);
        while (queue.Next(token) is { IsEmpty: false } lanes)
        {
            Lanes ratio = hypotheses is null ? ((ExactColourSum)queue.Sum).RatioToRings(queue.States, queue.Workspace)
                : RatioOfEnvelope(hypotheses, survivors, lanes);
            queue.NotePowers(lanes);
            for (int lane = 0; lane < lanes.Length; lane++)
            {
                ref Trial trial = ref survivors[lanes[lane]];
                squares[lanes[lane]] = Math.ScaleB(
                    trial.Square / trial.Channel.RingColour * ratio[lane],
                    trial.Channel.LeastStrongOrder - trial.Channel.StrongOrder);
            }
        }
    }

    private Lanes RatioOfEnvelope(HypothesisWeights weights, TrialList survivors, ReadOnlySpan<int> lanes)
    {
        weights.Guide.Load(survivors, lanes);
        Lanes rings = weights.Guide.Evaluate(queue);
        return (rings > 0) & (weights.Evaluate(queue, survivors, lanes) / rings);
    }
}
