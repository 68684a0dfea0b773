using System.CommandLine;
using System.Text;

namespace Jetwise.Cli;

/// <summary><c>jetwise reweight</c>: adds weights at other values of the parameters to a Les Houches file.</summary>
internal static class ReweightCommand
{
    private static readonly Choices<bool> Helicities = new(("summed", false), ("file", true));

    public static Command Create()
    {
        var input = new Argument<string>("FILE")
        {
            Description = "A Les Houches file of Jetwise's or MadGraph's, gzipped or not; - is standard input.",
        };
        Option<string> helicities = Flags.Valued(
            "--helicities", Helicities.Hint,
            "Whether the squares are summed over helicities, or have those in the file. [summed]");
        var command = new DocumentedCommand("reweight", "Add weights at other values of the parameters to an event file.")
        {
            Examples =
            [
                "jetwise reweight events.lhe.gz -o more.lhe.gz --reweight \"strong: gq=0.5\"",
                "jetwise reweight events.lhe.gz -o more.lhe.gz --reweight-card reweight_card.dat",
                "jetwise reweight events.lhe.gz -o more.lhe.gz --polynomial ctGRe,cG --model models",
            ],
            Arguments = { input },
            Options = { helicities },
        };
        var flags = new SettingOptions(command, setting => setting.Key is "reweight" or "reweight-card" or "polynomial" or "model"
            or "restriction" or "other-widths" or "threads" or "output" or "force" or "json" or "quiet");
        command.SetAction(parsed =>
            Run(parsed.GetRequiredValue(input), flags.Typed(parsed), parsed.Read(helicities, Helicities.Read) ?? false));
        return command;
    }

    private static void Run(string path, List<Assignment> flags, bool keepsHelicities)
    {
        RunPlan plan = flags.Where(flag => flag.Setting.Group >= SettingGroup.Running)
            .Aggregate(RunPlan.Default, (so, flag) => flag.ApplyTo(so));
        Integrator.Check(plan.Options);
        using var output = new EventOutput(
            plan.EventFile ?? throw new InputException("-o is missing. Name the file to write, such as more.lhe.gz."),
            RunRequest.Of(plan));
        output.CheckIsLesHouches();
        output.CheckFree(mark: null);

        string name = InputFile.Name(path);
        using Stream stream = InputFile.Open(path, "event file");
        var file = new LheStream(stream, name);
        var origin = FileOrigin.Of(
            Encoding.UTF8.GetString(file.Opening), path, flags.FindAll(flag => flag.Setting.Group < SettingGroup.Running));
        if (origin.Settings is { Reweight: [], Polynomial: [] })
        {
            throw new InputException("there is no weight to add. Give --reweight, --reweight-card or --polynomial.");
        }

        var squares = new EventSquares(origin.Settings, origin.Kind, origin.Further) { KeepsHelicities = keepsHelicities };
        var work = new FileReweighting(file, name, squares);
        string[] warnings = [.. origin.Warnings, .. ReweightingReach.Warnings(squares)];
        output.Reserve(mark: null);
        using (var progress = new ProgressLine(plan.Quiet))
        {
            output.WritePieces((write, gzip) => work.Write(
                bytes =>
                {
                    write(bytes);
                    progress.Show("reweighting", stream.CanSeek ? (double)stream.Position / stream.Length : 0,
                        () => $"{work.Sums.Events:N0} events");
                },
                gzip, plan.Options.Threads, Signals.Token));
        }

        warnings = [.. warnings, .. work.Sums.Warnings];
        bool isOnOutput = plan.EventFile is "-" or "/dev/stdout";
        (isOnOutput ? Console.Error : Console.Out).Write(plan.Json ? Json(work, squares, plan.EventFile, warnings)
            : Text(work, squares, plan.EventFile, isOnOutput ? Style.StandardError : Style.StandardOutput));
        Array.ForEach(warnings, Failure.Warn);
    }

    private static string Text(FileReweighting work, EventSquares squares, string file, Style style)
    {
        (double Sigma, double Error) central = work.CrossSection();
        IEnumerable<string[]> rows = work.Weights.All.Select(weight => weight.Name).Prepend("central").Select((name, i) => new[]
        {
            name, work.Sums.CrossSection(i, central) is var (sigma, error) && double.IsFinite(sigma + error)
                ? Readable.Sigma(sigma, error) : "",
            $"{work.Sums.EffectiveEvents(i):N0}",
        });
        (string Label, string Text)[] facts =
        [
            ("process", squares.Settings.Process),
            ("model", squares.Settings.ModelChoice.Loaded is { } model
                ? model.Title : "built in"),
            ("squares", squares.KeepsHelicities ? "at the helicities in the file" : "summed over helicities"),
            ("widths", squares.Settings.WidthsFollow
                ? "follow the hypotheses" : "stay unless a hypothesis gives them; see --other-widths"),
            ("events", $"{work.Sums.Events:N0} {(file == "-" ? "on standard output" : $"in {file}")}"),
        ];
        return Table.Of("<>>", [["Weight", "cross section", "effective events"], .. rows], style.Bold)
            + string.Concat(facts.Select(fact => $"  {fact.Label,-8}{fact.Text}\n"));
    }

    private static string Json(FileReweighting work, EventSquares squares, string file, string[] warnings) =>
        ResultJson.Object(json =>
    {
        (double Sigma, double Error) central = work.CrossSection();
        void Sigma(int weight)
        {
            (double sigma, double error) = work.Sums.CrossSection(weight, central);
            ResultJson.Field(json, "sigma_pb", sigma);
            ResultJson.Field(json, "error_pb", error);
            ResultJson.Field(json, "effective_events", work.Sums.EffectiveEvents(weight));
        }

        json.WriteNumber("version", ResultJson.Version);
        json.WriteString("process", squares.Settings.Process);
        ResultJson.Origin(json, squares.Settings);
        json.WriteString("helicities", Helicities.Name(squares.KeepsHelicities));
        json.WriteNumber("events", work.Sums.Events);
        json.WriteString("event_file", file);
        Sigma(0);
        ResultJson.Objects(json, "variations", work.Weights.All.Index(), weight =>
        {
            json.WriteString("name", weight.Item.Name);
            Sigma(1 + weight.Index);
        });
        ResultJson.Objects(json, "polynomial", work.Weights.All.Index().Where(weight => weight.Item.Powers is not null), term =>
        {
            json.WriteString("name", term.Item.Name);
            ResultJson.Field(json, "powers", term.Item.Powers);
            Sigma(1 + term.Index);
        });
        ResultJson.Field(json, "warnings", warnings);
    });
}
