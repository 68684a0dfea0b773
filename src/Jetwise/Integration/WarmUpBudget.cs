using Jetwise.Setup;

namespace Jetwise.Integration;

/// <summary>
/// How much of a warm-up a run repays. It goes up in steps of four in its points. All short runs share the first step, so their
/// digits do not depend on where they stop.
/// </summary>
internal sealed class WarmUpBudget
{
    /// <summary>The points up to which a run is short.</summary>
    private const double ShortRun = 1 << 20;

    /// <summary>At most about this many points of up to 7 legs are drawn in a second on one core.</summary>
    private const double PointsASecond = 3e5;

    private readonly Job job;
    private readonly double points, events;

    /// <param name="job">The job.</param>
    /// <param name="options">Its limits.</param>
    /// <param name="variance">Of the weights after the usual steps, over the square of their mean.</param>
    /// <param name="share">Of the run, if the job is one multiplicity of a merged sample.</param>
    public WarmUpBudget(Job job, RunOptions options, double variance, double share)
    {
        // A large variance comes with a long tail, which costs events more than in proportion.
        double perEvent = job.Settings.Weighted ? 1 : Math.Min(10_000, 4 + (variance * (10 + variance)));
        double? forPrecision = variance / (options.Precision * options.Precision);
        double asked = options.Events * perEvent ?? ((double?[])[options.Points, forPrecision]).Min() ?? 0;
        double? inTime = options.Time?.TotalSeconds * PointsASecond / (1 << Math.Max(0, job.Legs - 7));
        double planned = Math.Min(asked * share, inTime ?? double.MaxValue);
        (this.job, points) = (job, ShortRun * Math.Pow(4, Math.Clamp(Math.Ceiling(Math.Log(planned / ShortRun, 4)), 0, 6)));
        events = IsShort ? Math.Min(1000, points / perEvent) : points / 2 / perEvent;
        int Batches(double count) => (int)(count / WarmUp.BatchSize);
        int spare = IsShort ? 0 : Math.Min(1000, Batches(0.04 * points));
        FurtherSteps =
            [.. Enumerable.Range(0, 6).Select(step => (int)(24 * Math.Pow(1.6, step))).TakeWhile(size => (spare -= size) >= 0)];

        // More momenta beat more trials where there are few rings, or where every trial takes the exact sum or a clustering.
        bool mayGain = job.Legs > 4 && job.Plans.Paths.Rings > 0 && !(job.Observables.IsClustered && job.Process.IsQcd)
            && job.Settings.Method != Method.Paper;
        ExampleBatches = mayGain && variance > (IsShort ? 3 : 0.9) ? Math.Clamp(Batches(0.01 * points), 16, 48) : 0;
        TailBatches = Math.Clamp(Batches(Math.Min(0.05 * points, (6000 * perEvent) + (0.005 * points))), 24, 1500);
        TailBatches /= IsDear(job) && IsShort ? 2 : 1;
    }

    public bool IsShort => points <= ShortRun;

    /// <summary>The batches in each step of adaptation after the usual ones.</summary>
    public int[] FurtherSteps { get; }

    /// <summary>
    /// The steps that then adapt to the largest weights alone, on which the number of unweighted events depends.
    /// </summary>
    public int TailSteps => !job.MakesEvents || job.Settings.Weighted ? 0 : IsShort ? 4 : 7;

    /// <summary>The batches in each of those.</summary>
    public int TailStepBatches => (int)Math.Clamp(0.006 * points / WarmUp.BatchSize, 4, 100);

    /// <summary>The batches that give the surrogate its examples; 0 if none would repay them.</summary>
    public int ExampleBatches { get; }

    /// <summary>The batches in which the largest weights are measured.</summary>
    public int TailBatches { get; }

    /// <summary>Enough survivors to know the colour ratios to a few per cent; for events, also to see the largest.</summary>
    public double Survivors => job.MakesEvents
        ? Math.Clamp(events / 4, 2000 >> Math.Clamp(job.Legs - 6, 0, 4), 8000)
        : Math.Max(60, 2000 >> Math.Max(0, 3 * (job.Legs - 6) / 2));

    /// <summary>
    /// The part of <see cref="Settings.MaxOverweight"/> to aim at. The rest is a margin for chance, which counts for less in a
    /// large sample.
    /// </summary>
    public double Aim => Math.Clamp(0.25 + (0.15 * Math.Log10(events / 1000)), 0.25, 0.55);

    /// <summary>
    /// Whether every point takes a large sum over all colours and helicities, or over the ways through phase space of eight jets
    /// or more, so that a long warm-up does not pay.
    /// </summary>
    public static bool IsDear(Job job) =>
        job.Plans.Paths.Rings == 0 ? job.Legs > 4 : job.Tree is not null && job.Process.Jets > 7;
}
