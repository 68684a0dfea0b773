using Jetwise.Numerics;

namespace Jetwise.Integration;

/// <summary>The end of the warm-up: which points go on to full colour, and at what weight they become events.</summary>
internal sealed partial class WarmUp
{
    /// <summary>The floors under the leading-colour weight that are tried, in units of its mean.</summary>
    private static readonly double[] Floors = [0, 0.1, 0.3, 1];

    // The last steps that trained on the tail. Their tables are nearly the final ones, so they help to measure it.
    private readonly List<TrainingSums> lastTails = [];

    /// <summary>
    /// The share of points that go on to full colour. The best is about √(variance of the correction × cost
    /// of a point ÷ its cost). With many jets it is a little above that, or a few corrections would make the whole tail of a
    /// batch.
    /// </summary>
    private double SurvivorShare =>
        job.Settings.Method == Method.SampledColour ? 0.1
        : (job.Legs < 9 ? 0.4 : 0.65) * Math.Pow(0.39, Math.Max(0, job.Legs - 4));

    /// <summary>The floor keeps the correction alive in the tails of histograms, where weights are small.</summary>
    private Tuning WithSurvivorShare(Tuning tuning, double mean)
    {
        // With hypotheses only survivors count. Leaving some out adds a variance of 1/share to that of the weights. Further
        // trials make a point dearer and its weight more even, and both call for more survivors.
        double share = job.Hypotheses is null ? SurvivorShare * (tuning.Surrogate is null ? 1 : 1.8)
            : Math.Sqrt(SurvivorShare / Math.Max(0.01, Math.Pow(tuning.RootMeanSquare / Mean, 2) - 1));
        return tuning with { Threshold = mean / (0.7 * share), LeastSurvival = 0.3 * share };
    }

    private Tuning WithFullColour(Tuning tuning)
    {
        // Survivors are drawn mostly by their weight and partly evenly, so as to see where leading colour has a zero.
        const double Share = 0.25;
        TrainingSums sums = Learn(
            tuning with { Threshold = Mean / (0.8 * Share), LeastSurvival = 0.2 * Share },
            new(Batches: 2, Trains: false), RatiosBy,
            (int)(budget.Survivors / Share / 2));
        double[] ratios = job.Settings.Method == Method.SampledColour ? tuning.Ratios : Ratios(sums);
        double mean = Mean * tuning.ChannelProbabilities.Zip(ratios, (probability, ratio) => probability * ratio).Sum();
        tuning = tuning with { Ratios = ratios };
        if (!job.MakesEvents)
        {
            return WithSurvivorShare(tuning, mean);
        }

        if (job.Settings.Weighted)
        {
            return tuning with { Threshold = mean, EventUnit = mean };
        }

        // Either step can make an overweight. The second gets more of the allowance where it is most of the cost.
        (double first, double second) = job.Legs < 9 ? (0.8, 0.2) : (0.5, 0.5);
        double allowed =
            job.Settings.MaxOverweight * budget.Aim * Math.Min(10, 0.25 + (0.75 * Part.OverweightShare / ShareOfSample));
        TrainingSums tail = Learn(tuning, new(budget.TailBatches, Trains: false), TailBy, large: mean);
        IEnumerable<double> large =
            tail.LargeWeights.Concat(lastTails.SelectMany(step => step.LargeWeights).Select(weight => weight * mean / Mean));
        double sum = tail.Weights.Sum + (lastTails.Sum(step => step.Weights.Sum) * mean / Mean);
        double unit = Math.Max(mean, Tail.Ceiling(large.Select(weight => (weight, 1.0)), first * allowed * sum));

        // A survivor weighs F ÷ (L + floor) times the threshold. The floor bounds that where L vanishes, but adds survivors.
        (double floor, double headroom) = Floors.Select(share => (share, Headroom(sums, ratios, share * mean, second * allowed)))
            .MinBy(choice => (1 + choice.share) * choice.Item2);

        // Where one hypothesis stands out, as at the largest weights, an envelope is up to twice as large beside its guide.
        unit *= job.Hypotheses is null ? 1 : Math.Min(2, headroom);
        return tuning with
        {
            Threshold = unit / headroom,
            LeastSurvival = floor * mean * headroom / unit,
            EventUnit = unit,
            OverweightAim = budget.Aim,
        };
    }

    /// <summary>How many thresholds the unit must be, for the second step to leave at most a share of σ in overweights.</summary>
    private static double Headroom(TrainingSums sums, double[] ratios, double floor, double allowed)
    {
        // The survivors at hand were drawn with another floor, and so each stands for more or less than one.
        (double Spread, double Count)[] points =
        [
            .. from point in sums.Survivors
               let raised = (point.Leading * ratios[point.Channel]) + (floor / point.Survival)
               select (point.Full / raised, raised),
        ];
        double seen = Tail.Ceiling(points, allowed * points.Sum(point => point.Spread * point.Count));

        // A few hundred survivors, which is all that many jets can afford, miss the rare large ratios.
        return Math.Max(1.1, seen * (1 + (25.0 / Math.Max(50, points.Length))));
    }

    /// <summary>
    /// Full ÷ leading colour in each channel, drawn towards that of all channels where there are few survivors.
    /// </summary>
    private double[] Ratios(TrainingSums sums)
    {
        double leading = sums.Survivors.Sum(point => point.Leading), full = sums.Survivors.Sum(point => point.Full);
        double prior = 2.0 / Math.Max(1, sums.Survivors.Count);
        return
        [
            .. job.Channels.Select((_, channel) => full > 0
                ? (sums.Survivors.Sum(point => point.Channel == channel ? point.Full : 0) + (prior * full))
                    / (sums.Survivors.Sum(point => point.Channel == channel ? point.Leading : 0) + (prior * leading))
                : 1),
        ];
    }
}
