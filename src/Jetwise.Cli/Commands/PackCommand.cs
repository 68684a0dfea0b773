using System.CommandLine;

namespace Jetwise.Cli;

/// <summary><c>jetwise pack</c>: an archive that makes a card's events on any Linux machine, as a gridpack does.</summary>
internal static class PackCommand
{
    /// <summary>A card counts the events of one job, but the warm-up serves a whole production.</summary>
    private const long LeastEvents = 100_000;

    private static readonly Option<string> Output =
        Flags.Valued("--output", "FILE", "The pack to write: NAME.tar.xz, .tar.gz or .tar.", "-o");

    public static Command Create()
    {
        var card = new Argument<string>("CARD") { Description = "The run card." };
        var command = new DocumentedCommand("pack", "Make a gridpack: the engine, card, model, PDFs and warm-up in one archive.")
        {
            Examples =
            [
                "jetwise pack card.toml -o zjets.tar.xz",
                "tar xf zjets.tar.xz && ./runcmsgrid.sh 500 12345 1",
            ],
        };
        command.Add(card);
        command.Add(Output);
        var settings = new SettingOptions(command, setting =>
            setting.Group < SettingGroup.Output ? setting.Key != "shard" : setting.Key is "weight-ids" or "force" or "quiet");
        command.SetAction(parsed => Pack(
            settings.Plans(parsed, parsed.GetRequiredValue(card)) is [RunPlan plan] ? plan
                : throw new InputException("the card is a scan. Pick one run with --process, --energy or --set."),
            parsed.GetValue(Output) ?? throw new InputException("-o is missing. Name the pack, as in -o zjets.tar.xz."),
            isSized: settings.Typed(parsed).Exists(flag => flag.Setting.Key == "events")));
        return command;
    }

    private static void Pack(RunPlan plan, string name, bool isSized)
    {
        RunOptions options = plan.Options with
        {
            Events = Math.Max(plan.Options.Events ?? LeastEvents, isSized ? 0 : LeastEvents),
            Shard = new(0, 1),
        };
        Integrator.Check(options);
        var engine = new PackedEngine();
        using var archive = new PackArchive(name, plan.Force);
        Job job = Job.Create(plan.Settings.Seeded(makesEvents: false), makesEvents: true);
        Generator.CheckMayDraw(job);
        _ = new NewParticles(job).Slha;
        GivenWarmUp? given = plan.WarmUpFile is { } file ? new(file, job) : null;
        var pdfs = new PackedPdfs(job, job.Members.Load(options.Threads, Signals.Token));
        CrossSection result;
        long bytes;
        using (var progress = new ProgressLine(plan.Quiet))
        {
            Tuning tuning = given?.TuningOf(job) ?? Tuning.WarmUp(job, options, progress, Signals.Token);
            Checkpoint warmUp = GivenWarmUp.Measure(job, tuning, options, progress, Signals.Token);
            warmUp = warmUp with { Card = RunCard.Stored(pdfs.Settings, new() { Events = options.Events }) };
            result = Doubts.WithShortfalls(Tally.Restore(warmUp.Tally, job).Result(), options with { Events = null }, tuning);
            PackFile[] files =
            [
                PackFile.Of("runcmsgrid.sh", Script().Replace("@ENGINE@", engine.Command, StringComparison.Ordinal))
                    with { IsProgram = true },
                PackFile.Of("card.toml", Card(plan, pdfs.Settings, hasWeights: job.Variations.All.Count > 0)),
                new("warm-up", () => new MemoryStream(warmUp.Encode())),
                .. KeptModel.Copies(job.Settings).Select(copy => new PackFile(copy.Name, () => new MemoryStream(copy.Content()))),
                .. pdfs.Files, .. engine.Files,
            ];
            bytes = archive.Write(files, options.Threads, done => progress.Show("packing", done, () => ""), Signals.Token);
        }

        Console.Out.WriteLine(
            $"σ({result.Settings.Process}) = {Readable.Sigma(result.Sigma, result.Error)}, measured once for all jobs.\n"
            + $"{name} has {bytes / 1e6:0} MB. Unpack it, and run: ./runcmsgrid.sh EVENTS SEED CORES");
        foreach (string warning in plan.Note is null ? result.Warnings : [plan.Note, .. result.Warnings])
        {
            Failure.Warn(warning);
        }
    }

    private static string Script()
    {
        using var text = new StreamReader(typeof(PackCommand).Assembly.GetManifestResourceStream("runcmsgrid.sh")!);
        return text.ReadToEnd().ReplaceLineEndings("\n");
    }

    /// <summary>Each job brings its own seed. CMS's NanoAOD finds weights only by number, so that is the default here.</summary>
    private static string Card(RunPlan plan, Settings settings, bool hasWeights) =>
        string.Concat(RunCard.Stored(settings, new(), plan.Title).Split('\n', StringSplitOptions.RemoveEmptyEntries)
            .Where(line => line != RunCard.Heading && !line.StartsWith("seed ", StringComparison.Ordinal))
            .Select(line => line + "\n"))
        + (hasWeights && (plan.NumericWeightIds || !plan.Stated.Contains("weight-ids"))
            ? RunCard.Line("weight-ids", "numeric") : "");
}
