using System.CommandLine;

namespace Jetwise.Cli;

/// <summary><c>jetwise submit</c>: a run card as Slurm jobs.</summary>
internal static class SubmitCommand
{
    private static readonly Option<string> Jobs =
        Flags.Valued(
            "--jobs", "N", "The number of shards, or of parts of a scan. Each is a task of an array, by default on one core.");

    private static readonly Option<string> Partition = Flags.Valued("--partition", "NAME", "Slurm's partition.");
    private static readonly Option<string> Account = Flags.Valued("--account", "NAME", "Slurm's account.");

    private static readonly Option<string> TimeLimit =
        Flags.Valued("--time-limit", "TIME", "The limit of each job: 2h, or as Slurm writes it (minutes, 2:00:00 or 1-12).");

    private static readonly Option<string[]> Sbatch = new("--sbatch")
    {
        HelpName = "FLAG",
        Description = "Any other flag for sbatch, such as --sbatch mem=1G. Repeatable.",
    };

    private static readonly Option<bool> DryRun =
        new("--dry-run") { Description = "Show the jobs' scripts; submit and write nothing." };

    public static Command Create()
    {
        var card = new Argument<string>("CARD") { Description = "The run card." };
        var command = new DocumentedCommand(
            "submit", "Run a card on Slurm: warm-up, job array and merge. Again, only what is missing.")
        {
            Examples =
            [
                "jetwise submit card.toml --jobs 100 --out run",
                "jetwise submit card.toml -n 1e8 --jobs 500 --out run --partition batch --time-limit 4h --dry-run",
            ],
        };
        command.Add(card);
        foreach (Option flag in new Option[] { Jobs, Partition, TimeLimit, Account, Sbatch, DryRun })
        {
            command.Add(flag);
        }

        var settings = new SettingOptions(command, setting => setting.Key != "shard");
        command.SetAction(
            parsed => Submit(parsed, ReadPlans(parsed.GetRequiredValue(card), settings.Typed(parsed), defaultThreads: 1)));
        return command;
    }

    /// <summary>The runs of a card, which must have a folder, as work on a cluster needs.</summary>
    public static IReadOnlyList<RunPlan> ReadPlans(string path, List<Assignment> flags, int defaultThreads)
    {
        using Stream card = InputFile.Open(path, "run card");
        Assignment threads = new(SettingTable.Find("threads")!, $"{defaultThreads}", "--threads");
        IReadOnlyList<RunPlan> plans = RunPlan.Resolve([threads, .. CardReader.Read(card, InputFile.Name(path))], flags);
        return plans[0].Folder is null
            ? throw new InputException("--out is missing. Name the folder that the jobs will share.") : plans;
    }

    /// <summary>The same for a card that must be no scan.</summary>
    public static RunPlan ReadPlan(string path, List<Assignment> flags, int defaultThreads) =>
        ReadPlans(path, flags, defaultThreads) is [RunPlan plan] ? plan : throw new InputException(
            "the card is a scan. Pick one run with --process, --energy or --set, and give each its own --out.");

    private static void Submit(ParseResult parsed, IReadOnlyList<RunPlan> plans)
    {
        RunPlan plan = plans[0];
        if (parsed.Read(Jobs, text => (int)Quantity.Whole(text, Shard.MaxCount)) is not (> 0 and int jobs))
        {
            throw InputException.Of($"--jobs needs the number of jobs, from 1 to {Shard.MaxCount:N0}.");
        }

        (string Flag, string? Value)[] passed =
        [
            ("partition", parsed.GetValue(Partition)),
            ("time", SlurmTime(parsed)),
            ("account", parsed.GetValue(Account)),
        ];
        var flags = new SbatchFlags(
            [
                .. passed.Where(given => given.Value is not null).Select(given => $"--{given.Flag}={given.Value}"),
                .. (parsed.GetValue(Sbatch) ?? []).Select(flag => flag.StartsWith('-') ? flag : "--" + flag),
            ],
            plans.Count > 1 ? Math.Min(jobs, plans.Count) : jobs);
        IClusterWork work = plans.Count > 1
            ? new ScanWork(
                [.. Scan.Separate(plans).Select(one => one with { Options = one.Options with { Shard = new(0, 1) } })], jobs)
            : new ShardedWork(plan with { Options = plan.Options with { Shard = new(0, jobs) } });
        var submission = new Submission(work, plan.Folder!, plan.Options.Threads, flags);
        bool dry = parsed.GetValue(DryRun);
        List<string> scripts = [];
        submission.Run(dry ? scripts.Add : null);
        Console.Out.Write(
            plan.Json ? Json(submission, scripts)
            : scripts.Count > 0 ? string.Join('\n', scripts)
            : Text(submission, JobScript.Quote(plan.Folder!)));
        work.Tell(sentence => Failure.TryWrite(sentence + "\n"));
        Array.ForEach(submission.Warnings, Failure.Warn);
    }

    private static string? SlurmTime(ParseResult parsed) => parsed.GetValue(TimeLimit) switch
    {
        null => null,
        [>= '0' and <= '9', ..] text when text.All("0123456789:-".Contains) => text,
        _ => parsed.Read(TimeLimit, Quantity.Duration) is { TotalMinutes: > 0 and double minutes }
            ? $"{Math.Ceiling(minutes)}"
            : throw new InputException("--time-limit must be positive."),
    };

    private static string Text(Submission submission, string folder) => submission switch
    {
        { Submitted: [], Waiting: true } => $"Nothing to submit: what is missing is in the queue. See: jetwise status {folder}\n",
        { Submitted: [] } => $"Nothing to submit: the run in {folder} is finished and joined.\n",
        _ => string.Concat(submission.Submitted.Select(job => job.Stage == Stage.Shards
                ? $"Submitted job {job.Id}: {submission.Work.Unit}{(submission.Shards.Length > 1 ? "s" : "")} "
                    + $"{RunSet.Ranges(submission.Shards)}\n"
                : $"Submitted job {job.Id}: {Slurm.Word(job.Stage)}\n"))
            + $"Follow it with: jetwise status {folder}\n",
    };

    private static string Json(Submission submission, List<string> scripts) => ResultJson.Object(json =>
    {
        ResultJson.Objects(json, "jobs", submission.Submitted.Index(), job =>
        {
            json.WriteString("stage", Slurm.Word(job.Item.Stage));
            json.WriteString(scripts.Count > 0 ? "script" : "id", scripts.Count > 0 ? scripts[job.Index] : job.Item.Id);
        });
        json.WriteString("shards", RunSet.Ranges(submission.Shards, ","));
        ResultJson.Field(json, "warnings", submission.Warnings);
    });
}
