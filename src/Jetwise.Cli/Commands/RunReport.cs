using System.Text.Json;

namespace Jetwise.Cli;

/// <summary>What follows a run or a join: its files, its summary or JSON, and the exit code.</summary>
internal sealed class RunReport
{
    private readonly List<RunOutcome> outcomes = [];
    private readonly HashSet<string> said = [];
    private readonly RunPlan plan;
    private readonly bool scan;
    private readonly string[] warnings;

    /// <param name="plan">The options, and how to report.</param>
    /// <param name="scan">Whether several runs follow one another.</param>
    /// <param name="warnings">Those of the command itself. They are shown at once, and every result carries them.</param>
    public RunReport(RunPlan plan, bool scan, string[] warnings)
    {
        (this.plan, this.scan, this.warnings) = (plan, scan, warnings);
        Array.ForEach(warnings, Failure.Warn);
    }

    /// <summary>Whether only the first run of a scan gets its summary, and the table stands for the others.</summary>
    public bool IsBrief { get; init; }

    /// <summary>The outcome that was added last, with all its warnings.</summary>
    public RunOutcome Last => outcomes[^1];

    public bool Stopped => outcomes is [.., { End: RunEnd.Stopped }];

    private bool EventsTakeStandardOutput => plan.EventFile is "-" or "/dev/stdout";

    private TextWriter Output => EventsTakeStandardOutput ? Console.Error : Console.Out;

    private Style Style => EventsTakeStandardOutput ? Style.StandardError : Style.StandardOutput;

    /// <summary>Reports a single outcome, and returns the exit code.</summary>
    public static int Of(RunOutcome outcome, RunPlan plan)
    {
        var report = new RunReport(plan, scan: false, []);
        report.Add(outcome);
        return report.Finish();
    }

    public void Add(RunOutcome outcome)
    {
        string[] unsaid = [.. outcome.Result?.Warnings ?? [], .. EarlyEnd(outcome)];
        CrossSection? result = outcome.Result is null ? null : outcome.Result with { Warnings = [.. warnings, .. unsaid] };
        outcomes.Add(outcome with { Result = result });
        if (result is not null)
        {
            Show(outcome, result);
        }

        // After the summary, which would push them off the screen. What the settings cause is the same for each run of a scan.
        Array.ForEach(Array.FindAll(unsaid, said.Add), Failure.Warn);
    }

    /// <returns>The exit code.</returns>
    public int Finish()
    {
        RunOutcome[] found = [.. outcomes.Where(outcome => outcome.Result is not null)];
        if (scan && found.Length > 0)
        {
            ShowScan(found);
        }
        else if (found is [RunOutcome only] && plan.Json)
        {
            Output.Write(ResultJson.Object(json => WriteFields(json, only)));
        }

        return Stopped ? Signals.ExitCode
            : outcomes.TrueForAll(outcome => outcome.End == RunEnd.Done) ? ExitCode.Done
            : ExitCode.Incomplete;
    }

    private static string[] EarlyEnd(RunOutcome outcome) => outcome.End switch
    {
        RunEnd.Stopped =>
        [
            "a signal stopped the run before its end. "
                + (outcome.Folder is null ? "With --out DIR, a run can be resumed." : "The same command resumes it."),
        ],
        RunEnd.OutOfTime => ["--time ran out before the work was done."],
        _ => [],
    };

    private void Show(RunOutcome outcome, CrossSection result)
    {
        if (outcome.Folder is not null && result.Terms.Count == 0)
        {
            WriteCard(outcome.Folder, RunCard.Stored(result.Settings, Repeating(outcome, result), plan.Title));
        }

        // A stopped run leaves no result files: it must end at once, and its result is not the one asked for.
        string? folder = Stopped ? null : outcome.Folder;
        if (folder is not null)
        {
            ResultFiles.Write(folder, result, plan.Options, plan.Title);
        }

        // A point of a scan that has nothing to run has only its warning.
        if (!plan.Json && (!scan || result.Points > 0) && (!IsBrief || outcomes.Count(one => one.Result?.Points > 0) == 1))
        {
            Output.Write(Summary.Of(result, plan.Options, folder, Style) + (scan ? "\n" : ""));
        }
    }

    private void ShowScan(RunOutcome[] runs)
    {
        var ratios = new ScanRatios([.. runs.Select(run => run.Result!)]);
        string json = ResultJson.Object(json =>
        {
            json.WriteNumber("version", ResultJson.Version);
            ResultJson.Objects(json, "runs", runs, run => WriteFields(json, run));
            ratios.WriteField(json);
            ResultJson.Field(json, "warnings", ratios.Runs.SelectMany(run => run.Warnings).Distinct());
        });

        // The shards of a scan share the folder, and each has only a part of the result.
        List<(string Kind, string Path)> files = [];
        if (plan.Folder is { } folder && !Stopped && plan.Options.Shard.Count == 1 && runs.Any(run => run.Folder is not null))
        {
            void Save(string kind, string name, string text)
            {
                AtomicFile.Write(Path.Combine(folder, name), text);
                files.Add((kind, Path.Combine(folder, name)));
            }

            string prefix = RunFolder.HoldsRun(folder) || File.Exists(RunFolder.JoinListIn(folder)) ? "scan-" : "";
            string?[] folders =
                Array.ConvertAll(runs, run => run.Folder is null ? null : Path.GetRelativePath(folder, run.Folder));
            string title = ScanReport.Title(ratios, plan.Title);
            string[] plots = ScanPlots.Of(ratios, title);
            AtomicFile.Write(Path.Combine(folder, prefix + "result.json"), json);
            Save("table", "scan.csv", ScanTable.Csv(ratios.Runs, folders));
            foreach ((int i, string plot) in plots.Index())
            {
                Save("plot", i == 0 ? "scan.svg" : $"scan-{i + 1}.svg", plot);
            }

            Save("report", prefix + "report.html", ScanReport.Write(ratios, folders, plan.Options, title, plots));
        }

        Output.Write(plan.Json ? json : Summary.OfScan(ratios, IsBrief, [.. files], Style));
    }

    /// <summary>A time limit would end the next run elsewhere, so the card has the points that this one got to.</summary>
    private RunOptions Repeating(RunOutcome outcome, CrossSection result) => (outcome.End, plan.Options) switch
    {
        (RunEnd.Done, { Time: not null, Events: null } options) =>
            options with { Time = null, Precision = null, Points = result.Points * options.Shard.Count },
        (RunEnd.Done, var options) => options with { Time = null },
        _ => plan.Options,
    };

    /// <summary>After <c>jetwise run card.toml --out .</c> the name belongs to the user's own card, which must stay.</summary>
    private static void WriteCard(string folder, string card)
    {
        string path = Path.Combine(folder, "card.toml");
        bool taken = File.Exists(path) && File.ReadLines(path).FirstOrDefault() != RunCard.Heading;
        AtomicFile.Write(taken ? Path.Combine(folder, "card-as-run.toml") : path, card);
    }

    private void WriteFields(Utf8JsonWriter json, RunOutcome outcome)
    {
        ResultJson.WriteFields(json, outcome.Result!, plan.Options);
        if (outcome.End != RunEnd.Done)
        {
            json.WriteString("unfinished", outcome.End switch
            {
                RunEnd.Stopped => "stopped",
                RunEnd.ShardsMissing => "shards missing",
                _ => "out of time",
            });
        }
    }
}
