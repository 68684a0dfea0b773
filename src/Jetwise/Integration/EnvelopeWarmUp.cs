using Jetwise.Integrand;
using Jetwise.Setup;

namespace Jetwise.Integration;

/// <summary>
/// Learns the <see cref="Envelope"/> of a run with hypotheses, before the usual warm-up. It needs their cross sections only
/// roughly. The envelope and the samplers' tables move in turn, so a hypothesis with a small cross section gets its points too.
/// </summary>
internal static class EnvelopeWarmUp
{
    private const int FewestSteps = 3, MostSteps = 7, EnoughPoints = 20;

    /// <summary>Those of each measurement.</summary>
    private const int Survivors = 400;

    /// <summary>The share of <c>--time</c> by which it must end.</summary>
    private const double EndsBy = 0.15;

    /// <summary>Where the next warm-up starts. The jobs share one envelope, since it is their sum that must serve all.</summary>
    /// <param name="jobs">One, or the parts of a sum.</param>
    /// <param name="kept">That of events that were made before, which cannot change.</param>
    /// <param name="options">The threads and the time.</param>
    /// <param name="token">Stops the work.</param>
    public static Tuning[] Run(Job[] jobs, Envelope? kept, RunOptions options, CancellationToken token)
    {
        Tuning[] tunings = Array.ConvertAll(jobs, Tuning.Untrained);
        if (kept is not null || tunings[0].Envelope is null)
        {
            return Array.ConvertAll(tunings, tuning => tuning with { Envelope = kept });
        }

        WarmUp[] warmUps = Array.ConvertAll(jobs, job => new WarmUp(job, options, null, token) { Stream = 2 });
        for (int step = 0; step < MostSteps && !Array.Exists(warmUps, warmUp => warmUp.IsCutShort); step++)
        {
            var plan = new WarmUpStep(Batches: 1 + (step / 2), HalfPowers: step < 2 ? 1 : 2, Pooled: true);
            TrainingSums[] trained = [.. warmUps.Zip(tunings, (warmUp, tuning) => warmUp.Learn(tuning, plan, EndsBy))];
            double mean = trained.Sum(sums => sums.Points == 0 ? 0 : sums.Weights.Mean(sums.Points));
            tunings = Array.ConvertAll(trained, sums => sums.Adapted());

            // Half of the survivors are drawn evenly, since a hypothesis may have little share in the weight as yet.
            const double Share = 0.5 * Survivors / WarmUp.BatchSize;
            TrainingSums[] measured = [.. warmUps.Zip(tunings, (warmUp, tuning) => warmUp.Learn(
                tuning with { Threshold = mean > 0 ? mean / Share : double.MaxValue, LeastSurvival = Share },
                new(Batches: 1, Trains: false), EndsBy))];
            IEnumerable<int> served = Enumerable.Range(0, jobs[0].Hypotheses!.Served);
            Numerics.WeightSum[] sizes =
                [.. served.Select(i => measured.Select(sums => sums.Served[i]).Aggregate((a, b) => a + b))];
            Envelope envelope = tunings[0].Envelope!.With(Array.ConvertAll(sizes, size => size.Sum));
            tunings = Array.ConvertAll(tunings, tuning => tuning with { Envelope = envelope });
            if (step + 1 >= FewestSteps && sizes.Any(size => size.Sum > 0)
                && sizes.All(size => size is not { Sum: > 0, EffectivePoints: < EnoughPoints }))
            {
                break;
            }
        }

        return Array.Exists(warmUps, warmUp => warmUp.IsCutShort)
            ? Array.ConvertAll(tunings, tuning => tuning with { CutShortBy = options.Time }) : tunings;
    }
}
