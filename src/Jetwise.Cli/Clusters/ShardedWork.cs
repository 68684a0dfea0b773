namespace Jetwise.Cli;

/// <summary>One run, as a warm-up, shards and their merge.</summary>
internal sealed class ShardedWork : IClusterWork
{
    private readonly RunPlan plan;
    private readonly Inheritance inherited;
    private readonly Job job;
    private readonly string folder;
    private readonly string? eventFile, warmUp;

    /// <param name="plan">The run, with as many shards as jobs.</param>
    public ShardedWork(RunPlan plan)
    {
        (this.plan, folder) = (plan, RunFolder.FullPath(plan.Folder!));
        Runner.Check(new(plan.Settings, plan.Options) { Folder = folder, EventFile = plan.EventFile });
        inherited = Inheritance.Of(RunRequest.Of(plan));
        job = inherited.NewJob(plan.Options);
        Stored = (RunFolder.SubmittedCardIn(folder), RunCard.Stored(job.Settings, plan.Options, plan.Title));
        RunStore.CheckRoot(folder, job, plan.Options.Shard);
        if (plan.WarmUpFile is { } file)
        {
            _ = new GivenWarmUp(file, job).TuningOf(job);
            warmUp = Path.GetFullPath(file);
        }

        if (job.MakesEvents)
        {
            var destination = new Destination { Folder = folder, EventFormat = plan.EventFormat, Force = plan.Force };
            eventFile = plan.EventFile ?? EventOutput.DefaultIn(destination);
            using var output = new EventOutput(eventFile, destination);
            if (output.IsPipe)
            {
                throw new InputException("a job cannot write its events to a pipe. Name a file with -o, or leave -o out.");
            }

            if (!File.Exists(RunFolder.JoinListIn(folder)) && !RunFolder.HoldsRun(folder))
            {
                output.CheckFree(mark: null);
            }
        }
    }

    public string Unit => "shard";

    public int Tasks => plan.Options.Shard.Count;

    public (string Path, string Text) Stored { get; }

    public IEnumerable<string> Warnings => job.Warnings;

    public string[]? WarmUp =>
        warmUp is not null || File.Exists(RunFolder.WarmUpIn(folder)) ? null : ["warm-up", Stored.Path, "--out", folder];

    public (string[] Arguments, string Flag) Task =>
        (["run", Stored.Path, "--out", folder, .. JobScript.Given("--warm-up=", warmUp)], "--shard");

    public string[] Join =>
    [
        "merge", folder, "--out", folder, .. JobScript.Given("--output=", eventFile is null ? null : Path.GetFullPath(eventFile)),
        .. JobScript.Given("--title=", plan.Title), .. JobScript.FileFlags(plan),
    ];

    public bool IsStored() => File.Exists(Stored.Path)
        && RunCard.ReadOne(File.ReadAllText(Stored.Path), Stored.Path) is var (settings, options)
        && RunCard.Stored(settings, options, plan.Title) == Stored.Text;

    public (IEnumerable<int> Finished, bool IsJoined) Look()
    {
        var set = new RunSet(Directory.Exists(folder) ? RunSet.FoldersIn(folder) : []);
        foreach (SavedRun part in set.Parts)
        {
            part.CheckIs(job);
            if (part.Options.Shard.Count != Tasks)
            {
                throw new InputException(
                    $"{plan.Folder} holds a run of {part.Options.Shard.Count} shards. Give that many --jobs, or another --out.");
            }
        }

        return (
            set.Parts.Where(part => part.Meets(plan.Options)).Select(part => part.Stream.Index),
            set.IsJoinedIn(folder) && (eventFile is null || File.Exists(eventFile)));
    }

    public void CheckMayDraw() => inherited.CheckMayDraw(job, plan.Folder);

    public void KeepModel() => KeptModel.Keep(RunRequest.Of(plan), Path.GetDirectoryName(Stored.Path)!);

    public void Tell(Action<string> notify) => inherited.Tell(notify);
}
