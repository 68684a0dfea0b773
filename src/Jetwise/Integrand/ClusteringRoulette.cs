using System.Runtime.CompilerServices;
using Jetwise.Channels;
using Jetwise.Numerics;

namespace Jetwise.Integrand;

/// <summary>
/// Spares most light trials their clustering, where that draws a diagram and so costs more than the first step. A trial that was
/// weighed at provisional scales goes on with a probability that grows with its weight, which is then divided by it. So the mean
/// is the same. One instance serves one thread.
/// </summary>
/// <param name="beams">The coupling.</param>
/// <param name="nodes">The number of jets that will take α_s at about their own pT.</param>
/// <param name="makesEvents">Whether the points are to become events.</param>
internal sealed class ClusteringRoulette(BeamSetup beams, int nodes, bool makesEvents)
{
    /// <summary>A trial that goes on by chance stays this far below an event's weight, as its true scales may raise it.</summary>
    private const double Headroom = 5;

    /// <summary>The least probability, which keeps the tails of histograms alive.</summary>
    private const double Floor = 0.08;

    private double[] sizes = [];

    /// <summary>The trials that the last block left out. They passed the cuts so far, and have no weight.</summary>
    public TrialList Spared { get; } = new();

    /// <param name="trials">Those of one block.</param>
    /// <param name="threshold">The weight from which all trials reach full colour.</param>
    /// <param name="random">The stream.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Apply(TrialList trials, double threshold, RandomStream random)
    {
        sizes = sizes.Length < trials.Count ? new double[2 * trials.Count] : sizes;
        double sum = 0;
        for (int i = 0; i < trials.Count; i++)
        {
            sum += sizes[i] = SizeOf(ref trials[i]);
        }

        // Where the error counts, and not the events, all trials well above the mean weight go on.
        bool isUnweighted = makesEvents && threshold < double.MaxValue;
        double certain = Math.Min(threshold / Headroom, isUnweighted ? double.MaxValue : 1.5 * sum / trials.Count);
        int kept = 0;
        Spared.Clear();
        for (int i = 0; i < trials.Count; i++)
        {
            // A weight that is no number is kept, to be counted as such.
            double probability = Floor + (sizes[i] / certain);
            if (!(probability < 1) || random.Next() < probability)
            {
                trials[i].ChoiceWeight /= probability < 1 ? probability : 1;
                trials.Keep(i, ref kept);
            }
            else
            {
                Spared.Add(ref trials[i]);
            }
        }

        trials.Trim(kept);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private double SizeOf(ref Trial trial)
    {
        double size = Math.Abs(trial.Bias * trial.Factor * trial.Square) * trial.SizeOf(trial.FlavourWeight);
        ReadOnlySpan<FourMomentum> momenta = nodes == 0 ? [] : trial.Points.MomentaOf(trial.Row);
        for (int jet = 0; jet < nodes; jet++)
        {
            size *= beams.AlphaS(Math.Log(momenta[2 + jet].PtSquared)) / trial.Points.AlphaS[trial.Row];
        }

        return size;
    }
}
