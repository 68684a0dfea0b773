using Jetwise.Setup;

namespace Jetwise.Integration;

/// <summary>
/// How much of a warm-up a run repays. What W points leave unlearned costs a run of N points about N/W, so W grows as √N. All
/// short runs have the same, so their digits do not depend on where they stop.
/// </summary>
internal sealed class WarmUpBudget
{
    /// <summary>The points up to which a run is short.</summary>
    private const double ShortRun = 1 << 18;

    /// <summary>At most about this many points of up to 7 legs are drawn in a second on one core.</summary>
    private const double PointsASecond = 3e5;

    private readonly Job job;
    private readonly double length, perEvent, events;

    /// <param name="job">The job.</param>
    /// <param name="options">Its limits.</param>
    /// <param name="variance">Of the weights after the usual steps, over the square of their mean.</param>
    /// <param name="share">Of the run, if the job is one multiplicity of a merged sample.</param>
    public WarmUpBudget(Job job, RunOptions options, double variance, double share)
    {
        // A large variance comes with a long tail, which costs events more than in proportion.
        perEvent = job.Settings.Weighted ? 1 : Math.Min(10_000, 1.5 + (variance * (4 + variance)));
        double? forPrecision = variance / (options.Precision * options.Precision);
        double asked = options.Events * perEvent ?? ((double?[])[options.Points, forPrecision]).Min() ?? 0;
        double? inTime = options.Time?.TotalSeconds * PointsASecond / (1 << Math.Max(0, job.Legs - 7));
        double planned = Math.Min(asked * share, inTime ?? double.MaxValue);

        // √N in units of a short run's. It moves in steps, so that runs of about one length have the same.
        (this.job, length) = (job, Math.Pow(2, Math.Clamp(Math.Round(Math.Log2(planned / ShortRun)), 0, 14) / 2));
        events = IsShort ? Math.Min(1000, ShortRun / perEvent) : ShortRun * length * length / perEvent;
        bool unweights = job.MakesEvents && !job.Settings.Weighted;
        double spare = (unweights ? 15 : 20) * (length - 2);
        FurtherSteps =
            [.. Enumerable.Range(0, 8).Select(step => (int)(20 * Math.Pow(1.5, step))).TakeWhile(size => (spare -= size) >= 0)];

        // More momenta beat more trials where there are few rings, or where every trial takes the exact sum or a clustering.
        bool mayGain = job.Legs > 4 && job.Plans.Paths.Rings > 0 && !(job.Observables.IsClustered && job.Process.IsQcd)
            && job.Settings.Method != Method.Paper;
        ExampleBatches = mayGain && variance > (IsShort ? 3 : length < 2 && !unweights ? 2 : 0.9)
            ? (int)Math.Clamp(4 * length, 12, 48) : 0;
        SkipsLastStep = IsShort && variance < 5;
        TailSteps = !unweights ? 0 : length < 4 ? 4 : length < 8 ? 5 : 7;
    }

    /// <summary>The part of their effective points that the last of the usual steps must see.</summary>
    public double Polish => Math.Clamp(length / 24, 0.125, 1);

    /// <summary>Whether the weights are even enough without the last and longest of the usual steps.</summary>
    public bool SkipsLastStep { get; }

    /// <summary>The batches in each step of adaptation after the usual ones.</summary>
    public int[] FurtherSteps { get; }

    /// <summary>The batches that then give the surrogate its examples; 0 if none would repay them.</summary>
    public int ExampleBatches { get; }

    /// <summary>
    /// The steps that then adapt to the largest weights alone, on which the number of unweighted events depends.
    /// </summary>
    public int TailSteps { get; }

    /// <summary>The batches in each of those.</summary>
    public int TailStepBatches => (int)Math.Clamp(2.25 * length, 3, 150);

    /// <summary>The batches in which the largest weights are measured at last.</summary>
    public int TailBatches => (int)Math.Min((IsDear(job) ? 3 : 5) * length, 100);

    /// <summary>Enough survivors to know the colour ratios to a few per cent; for events, also to see the largest.</summary>
    public double Survivors => job.MakesEvents
        ? Math.Clamp(events / 10, 2000 >> Math.Clamp(job.Legs - 6, 0, 4), 8000)
        : Math.Max(60, 2000 >> Math.Max(0, 3 * (job.Legs - 6) / 2));

    /// <summary>
    /// The part of <see cref="Settings.MaxOverweight"/> to aim at. Many small jobs may share a warm-up and never correct it, so
    /// its margin is at least that for the events' worth of points which it has seen.
    /// </summary>
    public double Aim => OverweightControl.Aim(
        Math.Min(events / 2, (TailBatches + TailStepBatches) * WarmUp.BatchSize / perEvent), job.Settings.MaxOverweight);

    private bool IsShort => length == 1;

    /// <summary>
    /// Whether every point takes a large sum over all colours and helicities, or over the ways through phase space of eight jets
    /// or more, so that a long warm-up does not pay.
    /// </summary>
    public static bool IsDear(Job job) =>
        job.Plans.Paths.Rings == 0 ? job.Legs > 4 : job.Tree is not null && job.Process.Jets > 7;
}
