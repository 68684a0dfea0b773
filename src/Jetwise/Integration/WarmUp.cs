using System.Diagnostics;
using Jetwise.Amplitudes;
using Jetwise.Guides;
using Jetwise.Numerics;
using Jetwise.Setup;

namespace Jetwise.Integration;

/// <summary>
/// Finds a job's <see cref="Tuning"/>: adapts the sampling at leading colour, measures the ratio of full to leading colour, and,
/// for events, the weight at which to unweight. Its points have random streams of their own, and are no part of any result.
/// </summary>
internal sealed partial class WarmUp(Job job, RunOptions options, IProgress<RunProgress>? progress, CancellationToken token)
{
    public const int BatchSize = 4096;

    /// <summary>In a thin region, several steps of this many batches learn more than one long one.</summary>
    private const int LongestStep = 128;

    /// <summary>In effective points.</summary>
    private const int EnoughForASurrogate = 300;

    /// <summary>The shares of <c>--time</c> by which the adaptation, the colour ratios and the tail must end.</summary>
    public const double AdaptedBy = 0.5, RatiosBy = 0.6, TailBy = 0.75;

    private static readonly WarmUpStep[] Steps =
    [
        new(2, 1, 100, Pooled: true), new(2, 1, 100, Pooled: true),
        new(2, 2, 100, Pooled: true), new(2, 2, 100, Pooled: true), new(2, 2, 100, Pooled: true),
        new(4, 2, 200, Pooled: true), new(4, 2, 400, Pooled: true),
        new(6, 3, 800), new(8, 3, 2000), new(16, 3, 8000),
    ];

    private readonly Stopwatch clock = Stopwatch.StartNew();
    private long batches, passed;
    private double spareBatches;
    private WarmUpBudget budget = new(job, options, variance: 0, share: 0);
    private double shown;

    /// <summary>Tells its random numbers from those of another stage.</summary>
    public int Stream { get; init; }

    /// <summary>Tables from a neighbouring point of a scan, to try before the usual steps.</summary>
    public Tuning? Carried { get; init; }

    public bool IsCutShort { get; private set; }

    /// <summary>
    /// Of a multiplicity of a merged sample: the mean weight of the lower ones, and its share of the overweights of the whole.
    /// The highest costs most and has little of σ, so it gains most from a large share.
    /// </summary>
    public (double Lower, double OverweightShare) Part { get; init; } = (0, 1);

    /// <summary>The mean weight in the last step of the adaptation that saw any.</summary>
    public double Mean { get; private set; }

    /// <summary>The share of σ in this multiplicity, if there were no higher ones.</summary>
    private double ShareOfSample => Mean > 0 ? Mean / (Mean + Part.Lower) : 1;

    /// <summary>
    /// A bias repays a longer warm-up, RAMBO and SARGE need one, and the largest processes cannot afford the usual one.
    /// </summary>
    private double Effort => job.Legs > 12 && !job.MakesEvents ? 0.25
        : job.Settings.PhaseSpace != PhaseSpace.Antenna ? Math.Min(16, 1 << (job.Legs - 3))
        : (job.IsBiased ? 3 : 1) * (WarmUpBudget.IsDear(job) ? 0.3 : 1);

    /// <summary>Only a multiplicity of a merged sample <paramref name="mayFindNothing"/>.</summary>
    public Tuning Run(Tuning start, bool mayFindNothing = false)
    {
        Tuning tuning = Adapt(start);
        bool mayVanish = job.AmplitudeLegs.Polarised is not null && passed > 0 && !job.MakesEvents;
        if (Mean == 0 && !IsCutShort && !mayFindNothing && !mayVanish)
        {
            throw NothingFound();
        }

        tuning = job.Settings.Method switch
        {
            Method.Paper => tuning with { UsesPaperMethod = true },

            // With no weight to go by, all points are as likely to reach full colour, and none becomes an event.
            _ when Mean == 0 =>
                tuning with { Threshold = double.MaxValue, LeastSurvival = SurvivorShare, EventUnit = double.PositiveInfinity },

            // Sampled colour is too noisy for a few survivors to tell its ratio to leading colour from 1.
            Method.SampledColour when !job.MakesEvents => WithSurvivorShare(tuning, Mean),
            _ => WithFullColour(tuning),
        };
        return tuning with { CutShortBy = IsCutShort ? options.Time : start.CutShortBy };
    }

    private Tuning Adapt(Tuning tuning)
    {
        TrainingSums? last = null;
        TrainingSums Take(WarmUpStep step)
        {
            double large = job.MakesEvents && Mean > 0 ? 1.5 * Mean : double.PositiveInfinity;
            TrainingSums sums = last = Learn(tuning, step, AdaptedBy, large: large);
            tuning = sums.Adapted();
            if (sums.Weights.Sum > 0 && (sums.HasSigma || !job.MakesEvents))
            {
                Mean = sums.Weights.Mean(sums.Points);
                tuning = tuning with { RootMeanSquare = Math.Sqrt(sums.Weights.SumOfSquares / sums.Points) };
            }

            return sums;
        }

        spareBatches = (job.Legs > ExactColourSum.MaxLegs ? 50 : 200) * Effort;
        Tuning start = tuning;
        tuning = Carried is null ? start : Carried with { Envelope = start.Envelope };
        bool isSettled = Carried is not null && (CarriedWarmUp.Settles(Take) || IsCutShort);
        (tuning, Mean) = isSettled ? (tuning, Mean) : (start, 0);

        // Events depend on the tails, which the last step sees best.
        bool IsWanted(WarmUpStep step) => !IsCutShort && !(step == Steps[^1] && Mean > 0 && BudgetFor(tuning).SkipsLastStep);
        foreach (WarmUpStep step in (!isSettled ? Steps : job.MakesEvents ? Steps[^1..] : []).TakeWhile(IsWanted))
        {
            // Narrow cuts and many jets leave few points to learn from; then the step is taken again, with twice as many.
            int count = (int)Math.Ceiling(step.Batches * Effort);
            TrainingSums sums;
            do
            {
                sums = Take(step with { Batches = count });
                count = Math.Min(2 * count, LongestStep);
            }
            while (!IsCutShort && !HasSeenEnough(step, sums, tuning) && Spend(count * CostOfABatch(sums)));
        }

        budget = BudgetFor(tuning);
        foreach (int count in budget.FurtherSteps.TakeWhile(_ => !IsCutShort))
        {
            Take(new(count, HalfPowers: 3));
        }

        if (budget.ExampleBatches > 0 && !IsCutShort)
        {
            TrainingSums examples = Take(new(budget.ExampleBatches, HalfPowers: 3, Describes: true));
            tuning = tuning with { Surrogate = IsCutShort ? null : SurrogateFor(examples) };
        }

        for (int step = 0; step < budget.TailSteps && !IsCutShort && TailOf(last) is { } tail; step++)
        {
            TrainingSums sums = Take(new((int)Math.Ceiling(budget.TailStepBatches * Math.Max(0.5, Effort))) { TailFrom = tail });
            if (step >= budget.TailSteps - 2)
            {
                lastTails.Add(sums);
            }
        }

        return tuning;
    }

    private WarmUpBudget BudgetFor(Tuning tuning) =>
        new(job, options, variance: Mean > 0 ? Math.Pow(tuning.RootMeanSquare / Mean, 2) - 1 : 0, ShareOfSample);

    /// <summary>
    /// The first steps learn from the roots of the weights, of which many more count. The last ones only polish, which a short
    /// run does not repay.
    /// </summary>
    private bool HasSeenEnough(WarmUpStep step, TrainingSums sums, Tuning tuning)
    {
        double seen = step.HalfPowers switch
        {
            1 => 0.1 * sums.Trained.EffectivePoints,
            3 => sums.Weights.EffectivePoints / BudgetFor(tuning).Polish,
            _ => sums.Weights.EffectivePoints,
        };
        return seen >= step.Enough * Effort;
    }

    /// <summary>The weight above which 2% of σ lies in excess; null if the tail is too short to cost many events.</summary>
    private double? TailOf(TrainingSums? sums)
    {
        double Ceiling(double share) => Tail.Ceiling(sums.LargeWeights.Select(weight => (weight, 1.0)), share * sums.Weights.Sum);
        return sums is null || Ceiling(0.001) <= 3 * Mean ? null : Math.Max(2 * Mean, Ceiling(0.02));
    }

    /// <summary>Null if there are too few examples, or if their trials scatter so little that one is enough.</summary>
    private Surrogate? SurrogateFor(TrainingSums sums)
    {
        // The scatter of one trial, over the mean square that would be left after very many.
        double noise = sums.Scatter / (sums.Weights.SumOfSquares - (sums.Scatter / 2));
        double trials = Math.Min(6, 1 + ((job.MakesEvents ? 1.3 : 0.8) * Math.Sqrt(noise)));
        var random = new RandomStream(job.Settings.Seed, StreamUse.WarmUp, Stream, batches++);
        return noise > 0.25 && sums.Weights.EffectivePoints > EnoughForASurrogate
            ? new SurrogateFit(sums.Examples, job.Channels.Length, random).Run(trials)
            : null;
    }

    private InputException NothingFound()
    {
        string trials = FormattableString.Invariant($"{batches * BatchSize:N0} trial points of \"{job.Process.Text}\"");
        return new(passed > 0
            ? $"None of {trials} has a finite, non-zero weight, though some passed the cuts. "
                + (job.Process.Diagrams.IsPolarised || job.Process.PartonHelicities is not null || job.IsSigned
                    || (!job.HasHadrons && job.Collider is not null)
                    ? "Its amplitude may vanish for these helicities, orders or couplings, so that σ is zero."
                    : "Check that the PDF is positive for these partons where the cuts probe it, and that the scales "
                        + "are positive.")
            : $"None of {trials} passed the cuts. That does not prove σ to be zero: the cuts leave either nothing, or a region "
                + "too thin to be found. Loosen them, and see how σ falls as they tighten." + job.Windows.Advice)
        {
            LeavesNothing = true,
        };
    }

    /// <summary>Beside one whose points all pass the cuts. A point that fails is cheap, and most of all with many jets.</summary>
    private double CostOfABatch(TrainingSums sums)
    {
        double passing = (double)sums.Passed / sums.Points;
        return job.Legs > ExactColourSum.MaxLegs ? Math.Max(0.05, passing) : Math.Min(1, 0.2 + (4 * passing));
    }

    private bool Spend(double cost)
    {
        bool canAfford = cost <= spareBatches;
        spareBatches -= canAfford ? cost : 0;
        return canAfford;
    }

    /// <summary>The sums of a step, or of as much of it as is done by the share <paramref name="by"/> of the time.</summary>
    public TrainingSums Learn(
        Tuning tuning, WarmUpStep step, double by, int size = BatchSize, double large = double.PositiveInfinity)
    {
        var total = new TrainingSums(job, tuning, step, large);
        double planned = (Steps.Sum(each => each.Batches) * Effort) + budget.FurtherSteps.Sum() + budget.ExampleBatches + 2
            + (budget.TailSteps * budget.TailStepBatches)
            + (job.MakesEvents ? budget.TailBatches : 0);
        TrainingSums RunBatch(long batch, CancellationToken stop) => Workers.Of(job).Pool.Use(worker =>
        {
            var sums = new TrainingSums(job, tuning, step, large) { Points = size };
            worker.Run(tuning, size, new RandomStream(job.Settings.Seed, StreamUse.WarmUp, Stream, batch), sums, stop);
            return sums;
        });
        using var deadline = CancellationTokenSource.CreateLinkedTokenSource(token);
        if (options.Time is { } time)
        {
            deadline.CancelAfter((int)Math.Clamp(((by * time) - clock.Elapsed).TotalMilliseconds, 0, int.MaxValue));
        }

        try
        {
            long end = batches + step.Batches;
            foreach (TrainingSums sums in OrderedWork.Map(batches, end, options.Threads, RunBatch, deadline.Token))
            {
                total.Add(sums);
                (batches, passed) = (batches + 1, passed + sums.Passed);
                progress?.Report(
                    new RunProgress { WarmingUp = true, Fraction = shown = Math.Clamp(batches / planned, shown, 1) });
            }
        }
        catch (OperationCanceledException) when (deadline.IsCancellationRequested && !token.IsCancellationRequested)
        {
            IsCutShort = true;
        }

        return total;
    }
}
