using Jetwise.Sampling;
using Jetwise.Setup;

namespace Jetwise.Integration;

/// <summary>
/// What the warm-up of one point of a scan hands to the next. The samplers draw in variables that move with the masses and
/// widths, so their tables hold nearby too. They are only a start, which is adapted further and then frozen, so no mean is
/// biased.
/// </summary>
internal sealed class CarriedWarmUp(Job from, Tuning tuning, int place)
{
    /// <summary>
    /// The share of the untrained tables in the start. It draws enough points into a peak or a channel that the last point had
    /// no use for.
    /// </summary>
    private const double Untrained = 0.1;

    /// <summary>A step has settled if it changes the mean square of the weights by less than this factor.</summary>
    private const double Change = 1.25;

    private const int EffectivePoints = 2000, MostSteps = 6, MostBatches = 100;

    // Not the tuning itself, which keeps its job's amplitudes alive.
    private readonly StoredParts stored = tuning.Store();
    private readonly string shape = ShapeOf(from);

    /// <summary>The same random numbers at point after point would fit the tables to those.</summary>
    public int Stream { get; } = 1000 + place;

    /// <summary>Takes short steps until the weights stay as they are, and says whether they came to that.</summary>
    public static bool Settles(Func<WarmUpStep, TrainingSums> take)
    {
        double before = double.PositiveInfinity;
        for (int step = 0, batches = 2, left = MostBatches; step < MostSteps && (left -= batches) >= 0; step++)
        {
            TrainingSums sums = take(new(batches, HalfPowers: 3));
            double meanSquare = sums.Points / sums.Weights.EffectivePoints;
            if (!(sums.Weights.Sum > 0))
            {
                return false;
            }

            if (meanSquare < Change * before && before < Change * meanSquare
                && sums.Weights.EffectivePoints > EffectivePoints / 2)
            {
                return true;
            }

            (before, batches) = (meanSquare, (int)Math.Clamp(EffectivePoints * meanSquare / WarmUp.BatchSize, 2, 4 * batches));
        }

        return false;
    }

    /// <summary>Where each of <see cref="Job.Drawing"/> starts; null if the job has other channels or peaks.</summary>
    public Tuning[]? StartOf(Job job) =>
        job.Settings.Flatten is null && ShapeOf(job) == shape && Tuning.Restore(stored, job) is { CutShortBy: null } whole
        ? [.. job.Drawing.Zip(job.Parts is [] ? [whole] : whole.Parts, Widened)] : null;

    private static Tuning Widened(Job job, Tuning trained)
    {
        static double[] Mix(IEnumerable<double> learned, IEnumerable<double> plain) =>
            [.. learned.Zip(plain, (one, other) => ((1 - Untrained) * one) + (Untrained * other))];

        Tuning start = Tuning.Untrained(job);
        Dictionary<Proposal, Proposal> mixed = trained.Proposals.Distinct()
            .ToDictionary(tables => tables, tables => tables.With(Mix(tables.Probabilities, start.Proposals[0].Probabilities)));
        return start with
        {
            ChannelProbabilities = Mix(trained.ChannelProbabilities, start.ChannelProbabilities),
            Proposals = Array.ConvertAll(trained.Proposals, tables => mixed[tables]),
            RingExponents = trained.RingExponents,
        };
    }

    /// <summary>Equal for jobs with the same subprocesses, in which the same poles are within reach.</summary>
    private static string ShapeOf(Job job)
    {
        static string Poles(Cluster cluster) => $"({cluster.Slots} "
            + string.Concat(
                cluster.Poles.Select(pole => (pole.Code, pole.Mass > cluster.LeastMass, pole.Mass < cluster.MostMass)))
            + string.Concat(cluster.Splits.Select(split => Poles(split.First) + Poles(split.Second))) + ")";

        return string.Join('\n', job.Drawing.Select(part => $"{part.Process.Subprocesses.Count} "
            + string.Join(' ', part.Resonances.Topologies.Select(topology => string.Concat(topology.Clusters.Select(Poles))))));
    }
}
