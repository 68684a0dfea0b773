using System.CommandLine;

namespace Jetwise.Cli;

/// <summary><c>jetwise status</c>: how far the run in a folder has come, from its checkpoints. It changes nothing.</summary>
internal static class StatusCommand
{
    public const string Finished = "finished", Running = "running", Queued = "queued", Stopped = "stopped", Missing = "missing";
    public static readonly string[] States = [Finished, Running, Queued, Stopped, Missing];

    public static Command Create()
    {
        var folder = new Argument<string>("DIR") { Description = "The --out folder of a run." };
        var command = new DocumentedCommand("status", "Show how far a run and its shards have come.")
        {
            Examples = ["jetwise status run"],
        };
        command.Add(folder);
        Option<bool> json = Flags.Json();
        command.Add(json);
        command.SetAction(parsed =>
        {
            (string root, List<string> warnings) = (parsed.GetRequiredValue(folder), []);
            Console.Out.Write(
                Directory.Exists(root) && new Slurm(root) is var slurm && File.Exists(StoredScan.In(slurm.Folder))
                    ? ScanStatus.Of(root, QueueOf(slurm, warnings), parsed.GetValue(json), warnings)
                : parsed.GetValue(json) ? Json(Look(root, warnings)) : Text(Look(root, warnings)));
            warnings.ForEach(Failure.Warn);
        });
        return command;
    }

    public static string StateOfJoin(IEnumerable<QueuedJob> queue, bool isDone) =>
        queue.FirstOrDefault(job => job.Stage == Stage.Join) is { } job ? (job.State == "PENDING" ? Queued : Running)
        : isDone ? "up to date" : "not done";

    /// <summary>For each state, which of some shards or runs are in it.</summary>
    public static IEnumerable<(string Label, string Value)> Rows(ILookup<string, int> byState, int count, string what) =>
        from state in States
        where byState.Contains(state)
        select (state, $"{byState[state].Count()} of {count} {what}: {RunSet.Ranges(byState[state])}");

    public static string Lines(List<(string Label, string Value)> rows) =>
        string.Concat(rows.Select(row => $"{row.Label,-9} {row.Value}\n"));

    private static Status Look(string folder, List<string> warnings)
    {
        IReadOnlyList<string> found = RunSet.FoldersIn(folder);
        var slurm = new Slurm(folder);
        var set = new RunSet(found);

        // The card that was submitted last knows of limits that the shards have not met yet.
        (Settings settings, RunOptions options) = File.Exists(slurm.Card)
            ? RunCard.ReadOne(File.ReadAllText(slurm.Card), slurm.Card)
            : (set.Parts.MaxBy(part => part.Options.Shard.Count) ?? SavedRun.Find(RunFolder.WarmUpIn(folder))) is { } saved
                ? (saved.Settings, saved.Options)
            : throw (RunFolder.InUse(folder)
                ? new InputException($"the run in {folder} is still in its warm-up, and has saved nothing yet.")
                : RunSet.NoRunIn(folder));

        IReadOnlyList<QueuedJob> queue = QueueOf(slurm, warnings);
        ILookup<int?, string> tasks = queue.ToLookup(job => job.Task, job => job.State);
        ILookup<int, SavedRun> parts = set.Parts.ToLookup(part => part.Stream.Index);
        string StateOf(int index) =>
            tasks[index].Contains("PENDING") ? Queued
            : tasks[index].Contains("RUNNING") || parts[index].Any(part => RunFolder.InUse(part.Folder)) ? Running
            : !parts.Contains(index) ? Missing
            : parts[index].All(part => File.Exists(slurm.Card) ? part.Meets(options) : part.Checkpoint.Finished) ? Finished
            : Stopped;

        JoinedRun? joined = set.Parts.Count > 0 ? new JoinedRun(set, default) : null;
        string join = StateOfJoin(queue, set.IsJoinedIn(folder) && set.Gaps().Count == 0);
        ILookup<string, int> shards = Enumerable.Range(0, options.Shard.Count).ToLookup(StateOf);
        return new(settings, options, shards, joined?.Result, joined?.Events ?? 0, join, warnings);
    }

    private static IReadOnlyList<QueuedJob> QueueOf(Slurm slurm, List<string> warnings)
    {
        try
        {
            return slurm.Queue();
        }
        catch (IOException problem)
        {
            warnings.Add($"the queue is not shown. {problem.Message}");
            return [];
        }
    }

    private static string Text(Status status)
    {
        int count = status.Options.Shard.Count;
        List<(string Label, string Value)> rows = [("process", status.Settings.Process)];
        if (count == 1)
        {
            rows.Add(("state", status.Shards.Single().Key));
        }
        else
        {
            rows.AddRange(Rows(status.Shards, count, "shards"));
            rows.Add(("merge", status.Join));
        }

        if (status.Options.Events is long wanted)
        {
            rows.Add(("events", $"{status.Events:N0} of {wanted:N0}"));
        }

        if (status.Result is { } result)
        {
            rows.Add(("sigma", $"{Readable.Sigma(result.Sigma, result.Error)}, "
                + $"from {result.Points:N0} points and {Readable.Duration(result.CpuSeconds)} of CPU"));
        }

        return Lines(rows);
    }

    private static string Json(Status status) => ResultJson.Object(json =>
    {
        json.WriteString("process", status.Settings.Process);
        json.WriteNumber("shards", status.Options.Shard.Count);
        foreach (string state in States)
        {
            json.WriteStartArray(state);
            foreach (int index in status.Shards[state])
            {
                json.WriteNumberValue(index);
            }

            json.WriteEndArray();
        }

        json.WriteString("merge", status.Join);
        json.WriteNumber("events", status.Events);
        ResultJson.Field(json, "warnings", status.Warnings);
        if (status.Result is { } result)
        {
            json.WriteNumber("sigma_pb", result.Sigma);
            json.WriteNumber("error_pb", result.Error);
            json.WriteNumber("points", result.Points);
            json.WriteNumber("cpu_seconds", result.CpuSeconds);
        }
    });

    private sealed record Status(
        Settings Settings, RunOptions Options, ILookup<string, int> Shards, CrossSection? Result, long Events, string Join,
        List<string> Warnings);
}
