using System.Diagnostics;
using Jetwise.Setup;

namespace Jetwise.Integration;

/// <summary>
/// The tuning of a job of several parts, such as the multiplicities of a merged sample. Each has its own warm-up, and a point of
/// the run draws its part as it draws its channel. So all points are alike and independent, and all events have one unit.
/// </summary>
internal static class Mixture
{
    /// <summary>The share of the time that is spread evenly, so that even a rare multiplicity has a usable error.</summary>
    private const double EvenShare = 0.1;

    /// <summary>About how much dearer a point gets with each parton. Only the efficiency depends on it.</summary>
    private const double CostOfAParton = 1.6;

    public static Tuning WarmUp(
        Job job, Tuning[] parts, CarriedWarmUp? carried, RunOptions options, IProgress<RunProgress>? progress,
        CancellationToken token)
    {
        var clock = Stopwatch.StartNew();
        Tuning[]? starts = carried?.StartOf(job);
        double earlier = 0;
        for (int i = 0; i < parts.Length; i++)
        {
            // What a cheap multiplicity leaves of its time goes to the dearer ones.
            RunOptions own =
                options with { Time = (options.Time - (clock.Elapsed / Integration.WarmUp.TailBy)) / (parts.Length - i) };
            var warmUp = new WarmUp(job.Parts[i], own, progress is null ? null : new Stage(progress, i, parts.Length), token)
            {
                Carried = starts?[i],
                Stream = carried?.Stream ?? 0,
                Part = (earlier, Math.ScaleB(1, job.Parts[i].ProcessId) / job.Parts.Sum(part => Math.ScaleB(1, part.ProcessId))),
            };
            bool mayFindNothing = i + 1 < parts.Length || Array.Exists(parts, part => part.RootMeanSquare > 0);
            parts[i] = warmUp.Run(parts[i], mayFindNothing);
            earlier += warmUp.Mean;
        }

        bool cutShort = Array.Exists(parts, part => part.CutShortBy is not null);
        Tuning[] found = Array.FindAll(parts, part => part.RootMeanSquare > 0 || part.CutShortBy is not null);
        double[] shares = Shares(job, parts);
        double unit = parts.Zip(shares).Where(pair => found.Contains(pair.First)).Max(pair => pair.First.EventUnit / pair.Second);

        // Should the run find a point where the warm-up found none, that point becomes an event like any other.
        Tuning Scaled(Tuning part, double share) => part with
        {
            Share = share,
            EventUnit = unit,
            Threshold = !job.MakesEvents || !double.IsFinite(unit) ? Math.Min(double.MaxValue, part.Threshold / share)
                : found.Contains(part) ? part.Threshold * unit / part.EventUnit
                : unit,
        };
        return Tuning.Untrained(job) with
        {
            Parts = [.. parts.Zip(shares, Scaled)],
            EventUnit = unit,
            OverweightAim = parts.Max(part => part.OverweightAim),
            Bias = parts[0].Bias,
            Envelope = parts[0].Envelope,
            CutShortBy = cutShort ? options.Time : null,
        };
    }

    /// <summary>
    /// The share of the points that each multiplicity gets. For events it makes their units equal, and for a cross section it
    /// gives the least error² × time.
    /// </summary>
    private static double[] Shares(Job job, Tuning[] parts)
    {
        double[] costs = Array.ConvertAll(job.Parts, part => Math.Pow(CostOfAParton, part.Legs));
        double[] needs =
        [
            .. parts.Zip(costs, (part, cost) =>
                job.MakesEvents && part.RootMeanSquare > 0 ? part.EventUnit : part.RootMeanSquare / Math.Sqrt(cost)),
        ];
        double time = needs.Zip(costs, (need, cost) => need * cost).Sum();
        double[] shares =
            [.. needs.Zip(costs, (need, cost) => time > 0 ? Math.Max(need, EvenShare * time / parts.Length / cost) : 1)];
        double total = shares.Sum();
        return Array.ConvertAll(shares, share => share / total);
    }

    /// <summary>Shows the warm-ups as one.</summary>
    private sealed class Stage(IProgress<RunProgress> whole, int index, int count) : IProgress<RunProgress>
    {
        public void Report(RunProgress value) => whole.Report(value with { Fraction = (index + value.Fraction) / count });
    }
}
