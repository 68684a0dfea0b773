using System.CommandLine;

namespace Jetwise.Cli;

/// <summary><c>jetwise import</c>: makes a run card from MadGraph's cards.</summary>
internal static class ImportCommand
{
    public static Command Create()
    {
        var files = new Argument<string[]>("FILE")
        {
            HelpName = "FILE...",
            Description = "The process card, the run card and perhaps the parameter card, in any order; or a run's banner.",
            Arity = ArgumentArity.OneOrMore,
        };
        var output = new Option<string>("--output", "-o")
        {
            HelpName = "FILE",
            Description = "The card to write, or - for standard output. [card.toml]",
        };
        var force = new Option<bool>("--force") { Description = "Overwrite an existing card." };
        var command = new DocumentedCommand("import", "Make a run card from MadGraph's cards.")
        {
            Examples = ["jetwise import proc_card.dat run_card.dat", "jetwise import run_01_tag_1_banner.txt -o tops.toml"],
            Arguments = { files },
            Options = { output, force },
        };
        command.SetAction(parsed =>
            Import(parsed.GetRequiredValue(files), parsed.GetValue(output) ?? "card.toml", parsed.GetValue(force)));
        return command;
    }

    private static void Import(string[] files, string path, bool force)
    {
        var cards = new MadGraphCards();
        foreach (string file in files)
        {
            using Stream stream = InputFile.Open(file, "MadGraph card");
            cards.Read(stream, InputFile.Name(file));
        }

        ImportedCard card = MadGraphImport.Of(cards);
        List<string> obstacles = Rehearse(card, path);
        InitCommand.Write(path, force, card.Text());
        foreach (string loss in card.Losses)
        {
            Failure.Warn($"not carried over: {loss}");
        }

        obstacles.ForEach(obstacle => Failure.Warn($"the card does not run as it is: {obstacle}"));
    }

    /// <summary>Finds what would stop a run, and takes out the parameters that enter none of the processes.</summary>
    private static List<string> Rehearse(ImportedCard card, string name)
    {
        List<string> obstacles = [];
        void Try(Action check)
        {
            try
            {
                check();
            }
            catch (InputException problem)
            {
                obstacles.Add(problem.Message);
            }
        }

        Try(() =>
        {
            // A set that is not installed yet must not hide the other faults.
            Settings[] runs = [.. RunPlan.Resolve(CardReader.Read(card.Text(), name), []).Select(plan => plan.Settings)];
            Try(() => Pdf.Load(runs[0].Pdf));
            Job[] jobs =
            [
                .. runs.Select(run => Job.Create(run with { Pdf = RunPlan.Default.Settings.Pdf }, makesEvents: true))
                    .SelectMany(job => job.Drawing),
            ];
            jobs.Select(job => ModelWarnings.Idle(job.Settings, job.Process)).Aggregate(Enumerable.Intersect).ToList()
                .ForEach(card.Remove);
        });
        return obstacles;
    }
}
