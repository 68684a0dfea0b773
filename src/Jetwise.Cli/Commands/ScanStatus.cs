namespace Jetwise.Cli;

/// <summary>What <c>jetwise status</c> says of a scan that was submitted.</summary>
internal static class ScanStatus
{
    public static string Of(string folder, IReadOnlyList<QueuedJob> queue, bool asJson, List<string> warnings)
    {
        string stored = StoredScan.In(new Slurm(folder).Folder);
        (RunPlan[] plans, int parts) = StoredScan.Read(stored, [], new(0, 1));
        bool hasTable = ScanWork.HasTable(folder, stored);
        ILookup<int?, string> tasks = queue.ToLookup(job => job.Task, job => job.State);
        string StateOf(RunPlan plan, int part)
        {
            SavedRun? saved = SavedRun.Find(RunFolder.CheckpointIn(plan.Folder!));
            return saved?.Meets(plan.Options) ?? hasTable ? StatusCommand.Finished
                : RunFolder.InUse(plan.Folder!) ? StatusCommand.Running
                : tasks.Contains(part) ? StatusCommand.Queued
                : saved is null ? StatusCommand.Missing : StatusCommand.Stopped;
        }

        ILookup<string, int> runs = Enumerable.Range(0, parts)
            .SelectMany(part => plans[ScanRuns.Stretch(plans.Length, new(part, parts))], (part, plan) => StateOf(plan, part))
            .Index().ToLookup(run => run.Item, run => run.Index);
        string table = StatusCommand.StateOfJoin(queue, hasTable);
        return asJson
            ? ResultJson.Object(json =>
            {
                json.WriteString("process", plans[0].Settings.Process);
                json.WriteNumber("runs", plans.Length);
                Array.ForEach(StatusCommand.States, state => ResultJson.Field(json, state, runs[state]));
                json.WriteString("table", table);
                ResultJson.Field(json, "warnings", warnings);
            })
            : StatusCommand.Lines(
                [("process", plans[0].Settings.Process), .. StatusCommand.Rows(runs, plans.Length, "runs"), ("table", table)]);
    }
}
