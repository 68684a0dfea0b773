namespace Jetwise.Cli;

/// <summary>A scan, of which each task does a stretch. The last job goes through all of it again, and leaves the table.</summary>
internal sealed class ScanWork : IClusterWork
{
    private readonly RunPlan[] plans;
    private readonly ScanRuns runs;
    private readonly string folder;
    private readonly int jobs;

    /// <param name="plans">The runs, each with its own folder and file.</param>
    /// <param name="jobs">How many tasks were asked for.</param>
    public ScanWork(RunPlan[] plans, int jobs)
    {
        (this.plans, this.jobs, folder) = (plans, jobs, RunFolder.FullPath(plans[0].ScanFolder!));
        runs = new(plans, isWhole: true);
        RunPlan[] whole = [.. plans.Zip(runs.InEffect, (plan, settings) => plan with { Settings = settings })];
        Stored = (StoredScan.In(new Slurm(folder).Folder), StoredScan.Text(whole, Tasks));
    }

    public string Unit => "part";

    public int Tasks => Math.Min(jobs, plans.Length);

    public (string Path, string Text) Stored { get; }

    public IEnumerable<string> Warnings => runs.Warnings.Concat(jobs <= plans.Length ? [] :
        [$"the scan has only {plans.Length} runs, and each gets one job. Give them more cores with --threads."]);

    public string[]? WarmUp => null;

    public (string[] Arguments, string Flag) Task => (Join, "--part");

    public string[] Join => ["run", Stored.Path, .. JobScript.FileFlags(plans[0])];

    /// <summary>Whether the table was written after the scan was submitted.</summary>
    public static bool HasTable(string folder, string stored) => new FileInfo(Path.Combine(folder, "scan.csv")) is
    { Exists: true } table && table.LastWriteTimeUtc >= File.GetLastWriteTimeUtc(stored);

    public bool IsStored() => File.Exists(Stored.Path) && File.ReadAllText(Stored.Path) == Stored.Text;

    public (IEnumerable<int> Finished, bool IsJoined) Look()
    {
        // A run in which the warm-up finds nothing saves nothing.
        bool isJoined = IsStored() && HasTable(folder, Stored.Path);
        bool[] finished =
            [.. plans.Select((plan, i) => runs.Finished[i]
                || (isJoined && Directory.Exists(plan.Folder) && !RunFolder.HoldsRun(plan.Folder)))];
        return (
            Enumerable.Range(0, Tasks).Where(task => !finished[ScanRuns.Stretch(plans.Length, new(task, Tasks))].Contains(false)),
            isJoined);
    }

    /// <summary>Each run was checked with the scan.</summary>
    public void CheckMayDraw()
    {
    }

    public void KeepModel() =>
        Array.ForEach(plans, plan => KeptModel.Keep(RunRequest.Of(plan), Path.GetDirectoryName(Stored.Path)!));

    public void Tell(Action<string> notify) => Inheritance.Of(RunRequest.Of(plans[0])).Tell(notify);
}
