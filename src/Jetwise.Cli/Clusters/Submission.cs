using static Jetwise.Cli.JobScript;

namespace Jetwise.Cli;

/// <summary>Works out which jobs some work still needs, from its folder and Slurm's queue, and submits or shows them.</summary>
/// <param name="work">The run or the scan.</param>
/// <param name="folder">That of <c>--out</c>.</param>
/// <param name="threads">Those of one job.</param>
/// <param name="sbatchFlags">What to pass on to sbatch for every job.</param>
internal sealed class Submission(IClusterWork work, string folder, int threads, SbatchFlags sbatchFlags)
{
    private readonly Slurm slurm = new(folder);
    private readonly List<(Stage Stage, string Id)> submitted = [];

    public IClusterWork Work => work;

    /// <summary>The tasks that this submission runs.</summary>
    public int[] Shards { get; private set; } = [];

    /// <summary>Whether earlier jobs are still queued or running.</summary>
    public bool Waiting { get; private set; }

    public IReadOnlyList<(Stage Stage, string Id)> Submitted => submitted;

    public string[] Warnings => [.. work.Warnings, .. sbatchFlags.Warnings];

    /// <param name="show">
    /// Takes the commands and scripts of a dry run, which neither writes nor calls Slurm; null to submit.
    /// </param>
    public void Run(Action<string>? show)
    {
        if (!Directory.Exists(folder))
        {
            work.CheckMayDraw();
        }

        using IDisposable? held = show is null ? RunFolder.Lock(slurm.Folder) : null;

        // The queue before the folder: a job that ends in between is then seen in one or the other.
        IReadOnlyList<QueuedJob> queue = show is null ? slurm.Queue() : [];
        QueuedJob[] live = [.. queue.Where(queued => !queued.IsLeaving)];
        Waiting = live.Length > 0;
        if (Waiting && !work.IsStored())
        {
            throw new InputException(
                $"jobs for {folder} with another card or number of jobs are still in the queue. Wait for them, or cancel them.");
        }

        (IEnumerable<int> finished, bool joined) = work.Look();
        Shards = [.. Enumerable.Range(0, work.Tasks).Except(finished).Except(live.Select(queued => queued.Task ?? -1))];
        if (Shards.Length > 0)
        {
            work.CheckMayDraw();
        }

        if (Shards.Length == 0 && (live.Any(queued => queued.Stage == Stage.Join) || (!Waiting && joined)))
        {
            return;
        }

        if (show is not null)
        {
            SendAll(queue, show);
            return;
        }

        string? earlierCard = File.Exists(work.Stored.Path) ? File.ReadAllText(work.Stored.Path) : null;
        work.KeepModel();
        AtomicFile.Write(work.Stored.Path, work.Stored.Text);
        try
        {
            SendAll(queue, show);
        }
        catch (IOException refusal)
        {
            Withdraw(earlierCard);
            throw new IOException($"{refusal.Message}\nNo new job is left in the queue.", refusal);
        }
    }

    /// <summary>Takes back a submission that Slurm accepted only in part.</summary>
    private void Withdraw(string? earlierCard)
    {
        foreach ((_, string id) in Submitted.Reverse())
        {
            Slurm.Cancel(id);
        }

        if (earlierCard is null)
        {
            File.Delete(work.Stored.Path);
        }
        else
        {
            AtomicFile.Write(work.Stored.Path, earlierCard);
        }
    }

    private void SendAll(IReadOnlyList<QueuedJob> queue, Action<string>? show)
    {
        QueuedJob[] live = [.. queue.Where(queued => !queued.IsLeaving)];
        string Script(string[] arguments, string tail = "") => JobScript.Of([.. arguments, "--threads", $"{threads}"], tail);

        // A join that is waiting knows nothing of the new shards.
        foreach (QueuedJob join in live.Where(queued => queued.Stage == Stage.Join))
        {
            Slurm.Cancel(join.Id);
        }

        // A job that is on its way out may still hold its folder's lock.
        IEnumerable<string> Leaving(Stage stage) => queue.Where(queued => queued.IsLeaving && queued.Stage == stage)
            .Select(queued => queued.Task is int task ? $"afterany:{queued.Id}_{task}" : $"afterany:{queued.Id}");
        string[] shardsDone = [];
        if (Shards.Length > 0)
        {
            string? warmUp = work.WarmUp is not { } arguments ? null
                : live.FirstOrDefault(queued => queued.Stage == Stage.WarmUp)?.Id
                ?? Send(Stage.WarmUp, Script(arguments), [], show);
            string script = Script(work.Task.Arguments, $" {work.Task.Flag} \"$SLURM_ARRAY_TASK_ID/{work.Tasks}\"");
            shardsDone =
                ["afterok:" + Send(Stage.Shards, script, [.. Leaving(Stage.Shards), .. Given("afterok:", warmUp)], show)];
        }

        // afterok on an earlier array would never be met, because of the very tasks that are now run again.
        string[] others =
            [.. queue.Where(queued => queued.Stage != Stage.WarmUp).Select(queued => "afterany:" + queued.Id).Distinct()];
        Send(Stage.Join, Script(work.Join), [.. shardsDone, .. others], show);
    }

    private string Send(Stage stage, string script, string[] after, Action<string>? show)
    {
        string word = Slurm.Word(stage), path = Path.Combine(slurm.Folder, word + ".sh");

        // The later jobs wait for the first.
        after = [.. after, .. Given("", submitted.Count == 0 ? sbatchFlags.Dependency : null)];
        string[] arguments =
        [
            $"--job-name={slurm.NameOf(stage)}", $"--cpus-per-task={threads}",
            $"--output={slurm.LogOf(stage)}", "--open-mode=append", "--kill-on-invalid-dep=yes",
            .. Given("--array=", stage == Stage.Shards ? RunSet.Ranges(Shards, ",") + sbatchFlags.Throttle : null),
            .. Given("--dependency=", after.Length > 0 ? string.Join(',', after) : null),
            .. sbatchFlags.Passed, path,
        ];
        string id = word.Replace('-', '_').ToUpperInvariant() + "_JOB";
        if (show is null)
        {
            AtomicFile.Write(path, script);
            id = Slurm.Submit(arguments);
        }
        else
        {
            show($"# {id}: sbatch {string.Join(' ', arguments.Select(JobScript.Quote)).ReplaceLineEndings("\n# ")}\n{script}");
        }

        submitted.Add((stage, id));
        return id;
    }
}
