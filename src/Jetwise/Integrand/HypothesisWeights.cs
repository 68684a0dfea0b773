using System.Numerics;
using System.Runtime.CompilerServices;
using Jetwise.Amplitudes;
using Jetwise.Models;
using Jetwise.Numerics;
using static Jetwise.Numerics.LaneMath;

namespace Jetwise.Integrand;

/// <summary>
/// The second step under several hypotheses. The <see cref="Envelope"/> takes the place of the square, and each weight is noted
/// as a share of it. All are full-colour squares at the trial's own helicities. One instance serves one thread.
/// </summary>
internal sealed class HypothesisWeights(Hypotheses hypotheses, HypothesisGuide guide)
{
    private readonly Lanes[] squares = new Lanes[hypotheses.Weights + hypotheses.Nodes.Length];

    public HypothesisGuide Guide => guide;

    /// <summary>
    /// Returns the envelope for the vector in a queue, whose trials the guide has loaded, and sets their
    /// <see cref="Trial.Shares"/>.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public Lanes Evaluate(ColourSumQueue queue, TrialList trials, ReadOnlySpan<int> lanes)
    {
        (int points, int weights, double[] factors) = (hypotheses.Models.Length, hypotheses.Weights, guide.Envelope.Factors);
        HypothesisSums.Of(queue.Sum, hypotheses)
            .Evaluate(queue.States, queue.Workspace, squares.AsSpan(0, weights), squares.AsSpan(weights));
        Lanes others = default;
        for (int i = 0; i < squares.Length; i++)
        {
            Lanes chain = guide.Chains[i < points ? i : 0];
            squares[i] = (chain > 0) & (chain * squares[i]);
            others += i == 0 || (i >= points && i < weights) ? default
                : Vector.Abs(squares[i]) * factors[i < points ? i : i - weights + points];
        }

        Lanes envelope = Vector.Max(Vector.Abs(squares[0]), others);
        for (int lane = 0; lane < lanes.Length; lane++)
        {
            double[] shares = trials[lanes[lane]].Shares = new double[squares.Length];
            double whole = envelope[lane];
            for (int i = 0; i < shares.Length && whole != 0; i++)
            {
                shares[i] = Simd.Lane(ref squares[i], lane) / whole;
            }
        }

        return envelope;
    }
}
