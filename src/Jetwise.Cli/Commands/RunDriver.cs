namespace Jetwise.Cli;

/// <summary>
/// What <c>xsec</c>, <c>events</c> and <c>run</c> share: each process in turn, with its progress and its report.
/// </summary>
internal static class RunDriver
{
    /// <param name="given">The runs.</param>
    /// <param name="python">Where progress, events and results go, if Python has asked for them.</param>
    /// <returns>The exit code.</returns>
    public static int Run(IReadOnlyList<RunPlan> given, Link? python = null) =>
        Run([.. Scan.Separate(given)], isPart: false, python);

    /// <summary>The same for runs that have their own folders and files already, and may be only a part of a scan.</summary>
    public static int Run(RunPlan[] separate, bool isPart, Link? python = null)
    {
        List<string> warnings = [];
        RunPlan[] plans = Array.ConvertAll(separate, plan => BatchRank.Resolve(plan, warnings.Add));
        RunPlan first = plans[0];

        // A mistake in the last run of a scan is refused before the first is begun.
        ScanRuns? scan = isPart || plans.Length > 1 ? new(plans, isWhole: !isPart) : null;
        if (first.Options is { Events: not null } and ({ Precision: not null } or { Points: not null }))
        {
            warnings.Add("precision and points do not limit a run that makes events; their number does.");
        }

        var report = new RunReport(
            scan is null ? first : first with { Folder = isPart ? null : first.ScanFolder }, scan is not null,
            [.. warnings.Distinct()])
        {
            IsBrief = first.Settings.ScanPoint.Count > 0 && plans.Length > 10
                && (first.Folder is not null || first.Settings.Histograms.Count == 0),
        };
        using var ofAll = new ProgressLine(first.Quiet, python);
        foreach ((int place, RunPlan plan) in plans.Index().TakeWhile(_ => !report.Stopped))
        {
            RunOutcome outcome;
            using (var own = new ProgressLine(plan.Quiet, python))
            {
                RunRequest request = RunRequest.Of(plan) with
                {
                    Notify = report.IsBrief ? ofAll.Say : own.Say,
                    Receive = python is null ? null : (header, sample) => python.SendEvents(header, sample, plan.Options),
                };
                outcome = scan?.Run(place, request, report.IsBrief ? new PointProgress(ofAll, place, plans.Length) : own)
                    ?? Runner.Run(request, own, Signals.Token);
            }

            ofAll.Erase();
            report.Add(outcome);
            python?.SendResult(report.Last, plan.Options);
        }

        return report.Finish();
    }

    /// <summary>Shows many runs as one.</summary>
    private sealed class PointProgress(ProgressLine line, int place, int count) : IProgress<RunProgress>
    {
        public void Report(RunProgress value) =>
            line.Show("scan", (place + (value.WarmingUp ? 0 : value.Fraction)) / count, () => $"run {place + 1} of {count}");
    }
}
