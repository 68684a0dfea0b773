namespace Jetwise.Cli;

/// <summary>
/// What <c>xsec</c>, <c>events</c> and <c>run</c> share: each process in turn, with its progress and its report.
/// </summary>
internal static class RunDriver
{
    /// <returns>The exit code.</returns>
    public static int Run(IReadOnlyList<RunPlan> given)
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
            report.Add(RunOne(plan));
        }

        return report.Finish();
    }

    private static RunOutcome RunOne(RunPlan plan)
    {
        using var progress = new ProgressLine(plan.Quiet);
        return Runner.Run(RunRequest.Of(plan) with { Notify = progress.Say }, progress, Signals.Token);
    }
}
