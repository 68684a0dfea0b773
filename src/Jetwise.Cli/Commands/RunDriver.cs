namespace Jetwise.Cli;

/// <summary>
/// What <c>xsec</c>, <c>events</c> and <c>run</c> share: each process in turn, with its progress and its report.
/// </summary>
internal static class RunDriver
{
    /// <param name="given">The runs.</param>
    /// <param name="python">Where progress, events and results go, if Python has asked for them.</param>
    /// <returns>The exit code.</returns>
    public static int Run(IReadOnlyList<RunPlan> given, Link? python = null)
    {
        List<string> warnings = [];
        RunPlan[] plans = [.. Scan.Separate(given).Select(plan => BatchRank.Resolve(plan, warnings.Add))];
        foreach (RunPlan later in plans[1..])
        {
            // A mistake in the last process of a scan is refused before the first is begun.
            Runner.Rehearse(RunRequest.Of(later));
        }

        if (plans[0].Options is { Events: not null } and ({ Precision: not null } or { Points: not null }))
        {
            warnings.Add("precision and points do not limit a run that makes events; their number does.");
        }

        var report = new RunReport(plans[0] with { Folder = given[0].Folder }, scan: plans.Length > 1, [.. warnings.Distinct()]);
        foreach (RunPlan plan in plans.TakeWhile(_ => !report.Stopped))
        {
            report.Add(RunOne(plan, python));
            python?.SendResult(report.Last, plan.Options);
        }

        return report.Finish();
    }

    private static RunOutcome RunOne(RunPlan plan, Link? python)
    {
        using var progress = new ProgressLine(plan.Quiet, python);
        RunRequest request = RunRequest.Of(plan) with
        {
            Notify = progress.Say,
            Receive = python is null ? null : (header, sample) => python.SendEvents(header, sample, plan.Options),
        };
        return Runner.Run(request, progress, Signals.Token);
    }
}
