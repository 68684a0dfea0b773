using System.CommandLine;

namespace Jetwise.Cli;

/// <summary><c>jetwise me</c>: squared matrix elements at the points of a file.</summary>
internal sealed class MeCommand(MeTask task)
{
    private readonly RunPlan plan = task.Plan;
    private readonly MatrixElement element = task.Element;
    private List<double> values = [], errors = [];

    public static Command Create()
    {
        Argument<string[]> process = Flags.Process("u g > u g g");
        Option<string> momenta = Flags.Valued(
            "--momenta", "FILE",
            "E px py pz in GeV, incoming first, with a particle or a point on each line. Also MadGraph's printout, a Les Houches "
                + "file or a .npy array, gzipped or not; - is standard input.");
        Option<string> alphaS = Flags.Valued("--alpha-s", "NUMBER", "The strong coupling. [the parameter card's, or 0.118]");
        Option<string> samples = Flags.Valued(
            "--samples", "N", "Estimate the colour and helicity sum from N samples a point, with its error.");
        var command = new DocumentedCommand("me", "Compute squared matrix elements, normalised as in MadGraph.")
        {
            Examples =
            [
                "jetwise me \"g g > g g g\" --momenta points.txt",
                "jetwise me \"g g > t t~ b b~\" --mass b=4.75 --momenta points.txt --json",
                "jetwise me \"g g > 10g\" --samples 1e4 --momenta points.txt",
            ],
            Arguments = { process },
            Options = { momenta, alphaS, samples },
        };
        var flags = new SettingOptions(command, setting => MeTask.Takes(setting) || setting.Key == "json");
        command.SetAction(parsed =>
        {
            RunPlan plan = flags.Plan(parsed, parsed.Process(process));
            new MeCommand(new(plan, parsed.Read(alphaS, Quantity.Number), parsed.Read(samples, MeTask.ReadSamples)))
                .Run(parsed.GetValue(momenta));
        });
        return command;
    }

    private void Run(string? path)
    {
        task.CheckIsFeasible();
        using Stream file = InputFile.Open(
            path ?? throw new InputException("--momenta is missing. Name a file of one particle a line: E px py pz."),
            "momenta file");
        List<string> warnings = [.. task.Warnings];
        using (var progress = new ProgressLine(plan.Quiet))
        {
            // Where evaluating takes far longer than reading, a mistake in the file should not wait for it.
            long? total = file.CanSeek && (task.Samples is not null || element.Legs > 6) ? Count(Reader(file, path), file) : null;
            void Report(int done) => progress.Show(
                "evaluating",
                (double)done / total ?? (file.CanSeek ? (double)file.Position / file.Length : 0),
                () => $"{done:N0} points");
            (values, errors) = task.Evaluate(Reader(file, path), Report, warnings.Add, [], CancellationToken.None);
        }

        warnings.ForEach(Failure.Warn);
        using Stream output = Console.OpenStandardOutput();
        if (plan.Json)
        {
            WriteJson(output);
        }
        else
        {
            WriteText(output);
        }
    }

    private MomentaReader Reader(Stream file, string path) =>
        new(file, InputFile.Name(path),
            element.Shape)
        {
            Order = WrittenOrder.In(plan.Settings.Process, plan.Settings.Vocabulary),
        };

    private long Count(MomentaReader reader, Stream file)
    {
        var point = new FourMomentum[element.Legs];
        while (reader.Read(point) > 0)
        {
            MeTask.CheckLimit(reader.Points);
        }

        file.Position = 0;
        return reader.Points;
    }

    private void WriteJson(Stream output) => ResultJson.Object(output, json =>
    {
        json.WriteString("process", plan.Settings.Process);
        ResultJson.Origin(json, plan.Settings);
        json.WriteNumber("alpha_s", task.AlphaS);
        ResultJson.Field(json, "mass", ModelSyntax.Masses(plan.Settings));
        ResultJson.Field(json, "me2", values);
        if (task.Samples is { } samples)
        {
            ResultJson.Field(json, "error", errors);
            ResultJson.Field(json, "samples", samples);
            ResultJson.Field(json, "seed", plan.Settings.Seed);
        }
    });

    private void WriteText(Stream output)
    {
        using var text = new StreamWriter(output, bufferSize: 1 << 16);
        long? samples = task.Samples;
        string sum = samples is null ? "exact" : $"and its error, from {samples} samples with seed {plan.Settings.Seed}";
        text.Write($"# |M|^2 of {plan.Settings.Process.ReplaceLineEndings(" ")} in GeV^{8 - (2 * element.Legs)}, {sum}; "
            + $"alpha-s {Quantity.Text(task.AlphaS)}, mass {Setting.Text(ModelSyntax.Masses(plan.Settings))}\n");
        for (int i = 0; i < values.Count; i++)
        {
            text.Write(samples is null ? $"{Quantity.Text(values[i])}\n" : $"{Quantity.Text(values[i])} {errors[i]:0.00e+00}\n");
        }
    }
}
