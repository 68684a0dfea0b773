using System.Diagnostics;
using Jetwise.Numerics;
using Jetwise.Setup;

namespace Jetwise.Integration;

/// <summary>Runs numbered batches on several threads and folds them in their order, until a limit is reached.</summary>
internal static class Integrator
{
    private const double DefaultPrecision = 0.01;
    private const int MaxThreads = 1024;

    /// <summary>An error from fewer batches than this is not trusted to stop a run.</summary>
    private const int LeastBatches = 4;

    /// <summary>
    /// While its error may be too small, a run goes on past its precision, for up to this many times the points.
    /// </summary>
    private const double MostInDoubt = 6;

    /// <summary>A run that has seen no weight in this many points will reach no precision, and ends.</summary>
    private const long MostWithoutWeight = 1 << 21;

    public static void Check(RunOptions options)
    {
        FormattableString? fault = options switch
        {
            { Precision: not (null or (>= 1e-7 and < 1)) } =>
                $"--precision is {options.Precision}, but must be from 1e-7 to below 1. Write 1% or 0.01 for one per cent.",
            { Time.Ticks: <= 0 } => $"--time must be positive, such as 30 (seconds) or 10min.",
            { Points: <= 0 } => $"--points is {options.Points}, but must be at least 1.",
            { Events: <= 0 } => $"The number of events is {options.Events}, but must be at least 1.",
            { Threads: < 1 or > MaxThreads } => $"--threads is {options.Threads}, but must be from 1 to {MaxThreads}.",
            { Shard: var (index, count) } when index < 0 || index >= count || count > Shard.MaxCount =>
                $"--shard is {index}/{count}, but I/N takes I from 0 to N − 1, and N up to {Shard.MaxCount:N0}.",
            _ => (FormattableString?)null,
        };
        if (fault is not null)
        {
            throw InputException.Of(fault);
        }
    }

    /// <summary>
    /// Goes on from where the tally stands. Each batch is added to it and then yielded, so the tally is always at a batch
    /// boundary. The time limit counts from <paramref name="started"/>.
    /// </summary>
    public static IEnumerable<Batch> Run(
        Job job, Tuning tuning, Tally tally, RunOptions options, Stopwatch started, IProgress<RunProgress>? progress,
        CancellationToken token)
    {
        TimeSpan before = started.Elapsed;
        if (IsDone(tally, options))
        {
            yield break;
        }

        long end = options is { Events: null, Points: { } points }
            ? tally.Batches + ((PointsOf(options, points) - tally.Points - 1) / job.BatchSize) + 1
            : long.MaxValue;
        foreach (Batch batch in Folded(job, tuning, tally, options, end, token))
        {
            yield return batch;
            double byTime = options.Time is { } time ? time > before ? (started.Elapsed - before) / (time - before) : 1 : 0;
            double fraction = Math.Min(1, Math.Max(byTime, Fraction(tally, options)));
            (_, double sigma, double error) = tally.Estimate;
            long events = Math.Min(tally.Events, options.Shard.ShareOf(options.Events ?? 0));
            progress?.Report(new() { Fraction = fraction, Sigma = sigma, Error = error, Points = tally.Points, Events = events });
            if (fraction >= 1)
            {
                yield break;
            }
        }
    }

    /// <summary>Whether the tally has met a limit, so that no batch is left to run.</summary>
    public static bool IsDone(Tally tally, RunOptions options) => Fraction(tally, options) >= 1;

    /// <summary>When the event unit changes, the batches that other threads have begun are dropped, and made again.</summary>
    private static IEnumerable<Batch> Folded(
        Job job, Tuning tuning, Tally tally, RunOptions options, long end, CancellationToken token)
    {
        while (tally.Batches < end)
        {
            Tuning own = tuning.Stretched(tally.Overweights.Stretch);
            Batch RunBatch(long number, CancellationToken stop) => Batch.Run(job, own, options.Shard.Index, number, stop);
            foreach (Batch batch in OrderedWork.Map(tally.Batches, end, options.Threads, RunBatch, token))
            {
                tally.Add(batch.Tally);
                tally.Overweights.Choose(job.Settings.MaxOverweight, tuning.OverweightAim);
                yield return batch;
                if (tally.Overweights.Stretch != own.Stretch)
                {
                    break;
                }
            }
        }
    }

    private static long PointsOf(RunOptions options, long points) => Math.Max(1, options.Shard.ShareOf(points));

    private static double Fraction(Tally tally, RunOptions options)
    {
        if (options.Events is { } events)
        {
            return tally.Batches == 0 ? 0 : (tally.Events + 1.0) / (options.Shard.ShareOf(events) + 1.0);
        }

        double fraction = options.Points is { } points ? (double)tally.Points / PointsOf(options, points) : 0;
        double? precision = options is { Precision: null, Points: null, Time: null } ? DefaultPrecision : options.Precision;
        if (precision is { } wanted && tally is { Batches: >= LeastBatches, HasError: true })
        {
            // N shards together have 1/√N of the error of one.
            double reached = options.Shard.Count * Math.Pow(wanted / tally.Precision, 2);
            bool isDoubtful = reached is >= 1 and < MostInDoubt && options.Shard.Count == 1
                && Doubts.ForbidStopping(tally.Sizes, tally.Largest);
            fraction = Math.Max(fraction, isDoubtful ? 0.99 : reached);
        }

        return precision is not null && tally is { Points: >= MostWithoutWeight, HasWeight: false } ? 1 : fraction;
    }
}
