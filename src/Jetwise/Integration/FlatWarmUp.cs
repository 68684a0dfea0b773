using Jetwise.Guides;
using Jetwise.Setup;

namespace Jetwise.Integration;

/// <summary>
/// Learns the bias of <c>--flatten</c>, before the usual warm-up. The bias and the samplers' tables move in turn: a larger bias
/// draws the tables into a tail, and the points that they then put there tell its bias better.
/// </summary>
internal static class FlatWarmUp
{
    /// <summary>Ten decades take about ten steps. The last ones go to regions that the sampler hardly finds.</summary>
    private const int FewestSteps = 10, MostSteps = 24;

    /// <summary>Each knot's bias is then right to about 10%.</summary>
    private const int EnoughPoints = 100;

    /// <summary>The share of <c>--time</c> by which it must end.</summary>
    private const double EndsBy = 0.3;

    /// <summary>Where the usual warm-ups start. The jobs share one bias, since it is their sum that must be flat.</summary>
    /// <param name="jobs">One, or the multiplicities of a merged sample.</param>
    /// <param name="start">Their tables so far.</param>
    /// <param name="kept">The bias of events that were made before, and so cannot change.</param>
    /// <param name="options">The threads and the time.</param>
    /// <param name="progress">Told that the warm-up has begun.</param>
    /// <param name="token">Stops the work.</param>
    public static Tuning[] Run(
        Job[] jobs, Tuning[] start, LearnedBias? kept, RunOptions options,
        IProgress<RunProgress>? progress, CancellationToken token)
    {
        if (jobs[0].Settings.Flatten is null)
        {
            return start;
        }

        WarmUp[] warmUps = Array.ConvertAll(jobs, job => new WarmUp(job, options, null, token) { Stream = 1 });
        Tuning[] tunings = Array.ConvertAll(start, tuning => tuning with { Bias = kept ?? LearnedBias.None });
        var spectrum = new Spectrum();
        for (int step = 0; step < MostSteps && !(step >= FewestSteps && spectrum.IsFlat(EnoughPoints)); step++)
        {
            progress?.Report(new() { WarmingUp = true });
            var plan = new WarmUpStep(Batches: 2 + step, HalfPowers: step < 4 ? 1 : 2, Pooled: true);
            TrainingSums[] sums = [.. warmUps.Zip(tunings, (warmUp, tuning) => warmUp.Learn(tuning, plan, EndsBy))];
            if (Array.Exists(warmUps, warmUp => warmUp.IsCutShort))
            {
                return Array.ConvertAll(tunings, tuning => tuning with { CutShortBy = options.Time });
            }

            spectrum = spectrum.Emptied();
            Array.ForEach(sums, part => spectrum.Add(part.Spectrum!));
            LearnedBias bias = kept ?? spectrum.Flattened(tunings[0].Bias!);
            tunings = Array.ConvertAll(sums, part => part.Adapted() with { Bias = bias });
        }

        return tunings;
    }
}
