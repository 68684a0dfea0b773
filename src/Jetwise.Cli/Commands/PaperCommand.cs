using System.CommandLine;

namespace Jetwise.Cli;

/// <summary><c>jetwise paper</c>: recomputes the tables and figures of hep-ph/0202201.</summary>
internal static class PaperCommand
{
    public static Command Create()
    {
        var folder = new Option<string>("--out")
        {
            Description = "The folder for paper.md and its figures, which are overwritten. [docs]",
            HelpName = "DIR",
            DefaultValueFactory = _ => "docs",
        };
        Option<string> mostJets = Flags.Valued("--most-jets", "N", "Where Table 3 ends, from 7 to 12. [10]");
        var command = new DocumentedCommand(
            "paper", "Recompute the tables and figures of hep-ph/0202201, beside the printed ones.")
        {
            Examples = ["jetwise paper", "jetwise paper --out quick --precision 5% --most-jets 7"],
        };
        command.Add(folder);
        command.Add(mostJets);
        var flags = new SettingOptions(command, setting => setting.Key is "precision" or "threads" or "seed" or "quiet");
        command.SetAction(parsed => Run(
            flags.Typed(parsed).Aggregate(RunPlan.Default, (plan, given) => given.ApplyTo(plan)),
            parsed.GetRequiredValue(folder),
            parsed.Read(mostJets, text => (int)Quantity.Whole(text, int.MaxValue)) ?? 10));
        return command;
    }

    private static void Run(RunPlan plan, string folder, int mostJets)
    {
        Integrator.Check(plan.Options);
        if (mostJets is < 7 or > Process.MaxOutgoing)
        {
            throw new InputException(
                $"--most-jets must be from 7, which the figures need, to {Process.MaxOutgoing}, not {mostJets}.");
        }

        if (string.IsNullOrWhiteSpace(folder) || File.Exists(folder))
        {
            throw new InputException($"--out must name a folder, and \"{folder}\" is not one.");
        }

        // A folder that cannot be written to should fail now, and not after minutes of work.
        string page = Path.Combine(folder, "paper.md");
        AtomicFile.Explained(page, () =>
        {
            Directory.CreateDirectory(folder);
            new AtomicFile(page).Dispose();
        });

        var results = new PaperResults(plan.Options.Precision ?? 0.01, mostJets, plan.Settings.Seed, Compute);
        foreach ((string name, string svg) in PaperFigures.Of(results))
        {
            AtomicFile.Write(Path.Combine(folder, name), svg);
        }

        AtomicFile.Write(page, PaperPage.Write(results));
        Console.Out.WriteLine($"Wrote {page} and its figures.");

        CrossSection Compute(string label, Settings settings, double precision)
        {
            using var progress = new ProgressLine(plan.Quiet);
            TimeSpan before = Environment.CpuUsage.TotalTime;
            RunOptions options = plan.Options with { Precision = precision };
            CrossSection result = Generator.CrossSection(settings, options, progress, Signals.Token);
            if (!plan.Quiet)
            {
                string cpu = Readable.Duration((Environment.CpuUsage.TotalTime - before).TotalSeconds);
                progress.Say($"{label,-24} {Readable.Sigma(result.Sigma, result.Error),-24} CPU {cpu}");
            }

            return result;
        }
    }
}
