namespace Jetwise.Cli;

/// <summary>Works out which jobs a run still needs, from its folder and Slurm's queue, and submits or shows them.</summary>
internal sealed class Submission
{
    private readonly RunPlan plan;
    private readonly Inheritance inherited;
    private readonly Job job;
    private readonly string folder, card;
    private readonly SbatchFlags sbatchFlags;
    private readonly Slurm slurm;
    private readonly List<(Stage Stage, string Id)> submitted = [];

    /// <summary>Refuses here, before any job waits in a queue, what the jobs would refuse.</summary>
    /// <param name="plan">The run, with as many shards as jobs and the threads of one job.</param>
    /// <param name="sbatchFlags">What to pass on to sbatch for every job.</param>
    public Submission(RunPlan plan, SbatchFlags sbatchFlags)
    {
        (this.plan, this.sbatchFlags) = (plan, sbatchFlags);
        folder = RunFolder.FullPath(plan.Folder!);
        slurm = new Slurm(folder);
        Runner.Check(new(plan.Settings, plan.Options) { Folder = folder, EventFile = plan.EventFile });
        inherited = Inheritance.Of(RunRequest.Of(plan));
        job = inherited.NewJob(plan.Options);
        card = RunCard.Stored(job.Settings, plan.Options, plan.Title);
        RunStore.CheckRoot(folder, job, plan.Options.Shard);
        if (job.MakesEvents)
        {
            var destination = new Destination { Folder = folder, EventFormat = plan.EventFormat, Force = plan.Force };
            EventFile = plan.EventFile ?? EventOutput.DefaultIn(destination);
            using var output = new EventOutput(EventFile, destination);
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

    /// <summary>The shards that this submission runs.</summary>
    public int[] Shards { get; private set; } = [];

    /// <summary>Whether earlier jobs are still queued or running.</summary>
    public bool Waiting { get; private set; }

    public IReadOnlyList<(Stage Stage, string Id)> Submitted => submitted;

    /// <summary>Said now, and not only in the logs of jobs that have waited and run.</summary>
    public string[] Warnings => [.. job.Warnings, .. sbatchFlags.Warnings];

    private string? EventFile { get; }

    private int Count => plan.Options.Shard.Count;

    /// <param name="show">
    /// Takes the commands and scripts of a dry run, which neither writes nor calls Slurm; null to submit.
    /// </param>
    public void Run(Action<string>? show)
    {
        if (!Directory.Exists(folder))
        {
            inherited.CheckMayDraw(job, plan.Folder);
        }

        using IDisposable? held = show is null ? RunFolder.Lock(slurm.Folder) : null;

        // The queue before the folder: a job that ends in between is then seen in one or the other.
        IReadOnlyList<QueuedJob> queue = show is null ? slurm.Queue() : [];
        QueuedJob[] live = [.. queue.Where(queued => !queued.IsLeaving)];
        Waiting = live.Length > 0;
        if (Waiting && RunCard.ReadOne(File.ReadAllText(slurm.Card), slurm.Card) is var (settings, options)
            && RunCard.Stored(settings, options, plan.Title) != card)
        {
            throw new InputException(
                $"jobs for {plan.Folder} with another card or number of jobs are still in the queue. "
                    + "Wait for them, or cancel them.");
        }

        RunSet set = Saved();
        Shards = [.. Enumerable.Range(0, Count)
            .Except(set.Parts.Where(part => part.Meets(plan.Options)).Select(part => part.Stream.Index))
            .Except(live.Select(queued => queued.Task ?? -1))];
        if (Shards.Length > 0)
        {
            inherited.CheckMayDraw(job, plan.Folder);
        }

        bool joined = set.IsJoinedIn(folder) && (EventFile is null || File.Exists(EventFile));
        if (Shards.Length == 0 && (live.Any(queued => queued.Stage == Stage.Join) || (!Waiting && joined)))
        {
            return;
        }

        if (show is not null)
        {
            SendAll(queue, show);
            return;
        }

        string? earlierCard = File.Exists(slurm.Card) ? File.ReadAllText(slurm.Card) : null;
        KeptModel.Keep(RunRequest.Of(plan), slurm.Folder);
        AtomicFile.Write(slurm.Card, card);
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

    public void Tell(Action<string> notify) => inherited.Tell(notify);

    /// <summary>Takes back a submission that Slurm accepted only in part.</summary>
    private void Withdraw(string? earlierCard)
    {
        foreach ((_, string id) in Submitted.Reverse())
        {
            Slurm.Cancel(id);
        }

        if (earlierCard is null)
        {
            File.Delete(slurm.Card);
        }
        else
        {
            AtomicFile.Write(slurm.Card, earlierCard);
        }
    }

    private void SendAll(IReadOnlyList<QueuedJob> queue, Action<string>? show)
    {
        QueuedJob[] live = [.. queue.Where(queued => !queued.IsLeaving)];
        string[] threads = ["--threads", $"{plan.Options.Threads}"];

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
            string? warmUp = File.Exists(RunFolder.WarmUpIn(folder)) ? null
                : live.FirstOrDefault(queued => queued.Stage == Stage.WarmUp)?.Id
                    ?? Send(Stage.WarmUp, JobScript.Of(["warm-up", slurm.Card, "--out", folder, .. threads]), [], show);
            string script = JobScript.Of(
                ["run", slurm.Card, "--out", folder, .. threads], $" --shard \"$SLURM_ARRAY_TASK_ID/{Count}\"");
            shardsDone =
                ["afterok:" + Send(Stage.Shards, script, [.. Leaving(Stage.Shards), .. Given("afterok:", warmUp)], show)];
        }

        // afterok on an earlier array would never be met, because of the very tasks that are now run again.
        string[] others =
            [.. queue.Where(queued => queued.Stage != Stage.WarmUp).Select(queued => "afterany:" + queued.Id).Distinct()];
        string[] output =
        [
            .. Given("--output=", EventFile is null ? null : Path.GetFullPath(EventFile)),
            .. Given("--format=", plan.EventFormat),
            .. Given("--weight-ids=", plan.NumericWeightIds ? "numeric" : null),
        ];
        string[] flags = [.. threads, .. output, .. Given("--title=", plan.Title), .. Given("--force", plan.Force ? "" : null)];
        Send(Stage.Join, JobScript.Of(["merge", folder, "--out", folder, .. flags]), [.. shardsDone, .. others], show);
    }

    private static string[] Given(string prefix, string? value) => value is null ? [] : [prefix + value];

    private RunSet Saved()
    {
        var set = new RunSet(Directory.Exists(folder) ? RunSet.FoldersIn(folder) : []);
        foreach (SavedRun part in set.Parts)
        {
            part.CheckIs(job);
            if (part.Options.Shard.Count != Count)
            {
                throw new InputException(
                    $"{plan.Folder} holds a run of {part.Options.Shard.Count} shards. Give that many --jobs, or another --out.");
            }
        }

        return set;
    }

    private string Send(Stage stage, string script, string[] after, Action<string>? show)
    {
        string word = Slurm.Word(stage), path = Path.Combine(slurm.Folder, word + ".sh");

        // The later jobs wait for the first.
        after = [.. after, .. Given("", submitted.Count == 0 ? sbatchFlags.Dependency : null)];
        string[] arguments =
        [
            $"--job-name={slurm.NameOf(stage)}", $"--cpus-per-task={plan.Options.Threads}",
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
