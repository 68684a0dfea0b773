using System.CommandLine;
using System.Diagnostics;
using System.Runtime.InteropServices;

namespace Jetwise.Cli;

/// <summary><c>jetwise me</c>: squared matrix elements at the points of a file.</summary>
internal sealed class MeCommand(RunPlan plan, double alphaS, long? samples)
{
    /// <summary>The values wait in memory, so that a mistake late in the file leaves no half-written output.</summary>
    public const int MaxPoints = 100_000_000;

    private const int ChunkPoints = 8192;

    private readonly MatrixElement element =
        new(plan.Settings.Process, alphaS, plan.Settings.Masses, plan.Settings.Electroweak) { Threads = plan.Options.Threads };
    private readonly List<double> values = [], errors = [];

    public static Command Create()
    {
        Argument<string[]> process = Flags.Process("u g > u g g");
        Option<string> momenta = Flags.Valued(
            "--momenta", "FILE",
            "E px py pz in GeV, incoming first, with a particle or a point on each line. Also MadGraph's printout, a Les Houches "
                + "file or a .npy array, gzipped or not; - is standard input.");
        Option<string> alphaS = Flags.Valued("--alpha-s", "NUMBER", "The strong coupling. [0.118]");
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
        var flags = new SettingOptions(
            command, setting => setting is { ForElectroweak: true, Group: SettingGroup.Physics, Key: not "leptons" }
                || setting.Key is "mass" or "seed" or "threads" or "json" or "quiet");
        command.SetAction(parsed =>
        {
            RunPlan plan = flags.Plan(parsed, parsed.Process(process));
            Integrator.Check(plan.Options);
            new MeCommand(plan, parsed.Read(alphaS, Quantity.Number) ?? 0.118, parsed.Read(samples, Samples))
                .Run(parsed.GetValue(momenta));
        });
        return command;
    }

    private static long Samples(string text) => (long)Quantity.Whole(text, long.MaxValue) is >= 2 and var count
        ? count
        : throw new InputException("an estimate with an error needs at least 2 samples.");

    private void Run(string? path)
    {
        if (samples is null)
        {
            element.CheckExactIsFeasible();
        }

        using Stream file = InputFile.Open(
            path ?? throw new InputException("--momenta is missing. Name a file of one particle a line: E px py pz."),
            "momenta file");
        using (var progress = new ProgressLine(plan.Quiet))
        {
            // Where evaluating takes far longer than reading, a mistake in the file should not wait for it.
            long? total = file.CanSeek && (samples is not null || element.Legs > 6) ? Count(Reader(file, path), file) : null;
            Evaluate(Reader(file, path), done => progress.Show(
                "evaluating",
                (double)done / total ?? (file.CanSeek ? (double)file.Position / file.Length : 0),
                () => $"{done:N0} points"));
        }

        if (values.FindIndex(value => !double.IsFinite(value)) is >= 0 and var first)
        {
            int count = values.Count(value => !double.IsFinite(value));
            Failure.Warn($"the matrix element is not finite at {count:N0} of the points, first at point {first + 1}. "
                + "Are two particles exactly collinear there?");
        }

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

    private MomentaReader Reader(Stream file, string path) => new(file, InputFile.Name(path), element.Codes, element.Masses);

    private long Count(MomentaReader reader, Stream file)
    {
        var point = new FourMomentum[element.Legs];
        while (reader.Read(point) > 0)
        {
            CheckLimit(reader);
        }

        file.Position = 0;
        return reader.Points;
    }

    private static void CheckLimit(MomentaReader reader)
    {
        if (reader.Points > MaxPoints)
        {
            throw new InputException($"there are more than {MaxPoints:N0} points, which is the limit. Split the file.");
        }
    }

    /// <summary>
    /// The next chunk is read while this one is evaluated. Chunks grow while they are quick, so that progress shows.
    /// </summary>
    private void Evaluate(MomentaReader reader, Action<int> report)
    {
        FourMomentum[] chunk = new FourMomentum[ChunkPoints * element.Legs], next = new FourMomentum[chunk.Length];
        int size = (int)Math.Min(ChunkPoints, (long)element.Threads * Lanes.Count);
        for (int count = reader.Read(chunk.AsSpan(0, size * element.Legs)); count > 0; (chunk, next) = (next, chunk))
        {
            CheckLimit(reader);
            report(values.Count);
            long began = Stopwatch.GetTimestamp();
            Memory<FourMomentum> target = next.AsMemory(0, size * element.Legs);
            Task<int> reading = Task.Run(() => reader.Read(target.Span));
            ReadOnlySpan<FourMomentum> momenta = chunk.AsSpan(0, count * element.Legs);
            int first = values.Count;
            if (samples is { } samplesPerPoint)
            {
                Span<double> me2 = Grow(values, count), error = Grow(errors, count);
                element.Estimate(momenta, samplesPerPoint, plan.Settings.Seed, me2, error, first, CancellationToken.None);
            }
            else
            {
                element.Evaluate(momenta, Grow(values, count));
            }

            count = reading.GetAwaiter().GetResult();
            size = Stopwatch.GetElapsedTime(began).TotalSeconds < 0.5 ? Math.Min(ChunkPoints, 2 * size) : size;
        }

        static Span<double> Grow(List<double> list, int more)
        {
            CollectionsMarshal.SetCount(list, list.Count + more);
            return CollectionsMarshal.AsSpan(list)[^more..];
        }
    }

    private void WriteJson(Stream output) => ResultJson.Object(output, json =>
    {
        json.WriteString("process", plan.Settings.Process);
        json.WriteNumber("alpha_s", alphaS);
        ResultJson.Field(json, "mass", ModelSyntax.Masses(plan.Settings));
        ResultJson.Field(json, "me2", values);
        if (samples is not null)
        {
            ResultJson.Field(json, "error", errors);
            ResultJson.Field(json, "samples", samples);
            ResultJson.Field(json, "seed", plan.Settings.Seed);
        }
    });

    private void WriteText(Stream output)
    {
        using var text = new StreamWriter(output, bufferSize: 1 << 16);
        string sum = samples is null ? "exact" : $"and its error, from {samples} samples with seed {plan.Settings.Seed}";
        text.Write($"# |M|^2 of {plan.Settings.Process.ReplaceLineEndings(" ")} in GeV^{8 - (2 * element.Legs)}, {sum}; "
            + $"alpha-s {Quantity.Text(alphaS)}, mass {Setting.Text(ModelSyntax.Masses(plan.Settings))}\n");
        for (int i = 0; i < values.Count; i++)
        {
            text.Write(samples is null ? $"{Quantity.Text(values[i])}\n" : $"{Quantity.Text(values[i])} {errors[i]:0.00e+00}\n");
        }
    }
}
