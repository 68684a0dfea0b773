using System.CommandLine;

namespace Jetwise.Cli;

/// <summary><c>jetwise import</c>: makes a run card from MadGraph's cards.</summary>
internal static class ImportCommand
{
    public static Command Create()
    {
        var files = new Argument<string[]>("FILE")
        {
            HelpName = "FOLDER|FILE...",
            Description = "A folder of cards; or the process card and any others, in any order; or a run's banner.",
            Arity = ArgumentArity.OneOrMore,
        };
        var output = new Option<string>("--output", "-o")
        {
            HelpName = "FILE",
            Description = "The card to write, or - for standard output. [card.toml]",
        };
        Option<string> model = Flags.Valued(
            "--model", "PATH", "The UFO model that the process card imports, or the folder in which it lies.");
        var force = new Option<bool>("--force") { Description = "Overwrite an existing card." };
        var approximate = new Option<bool>("--approximate")
        {
            Description = "Write the nearest card even if its sample is not MadGraph's, and list the differences.",
        };
        var command = new DocumentedCommand("import", "Make a run card from MadGraph's cards.")
        {
            Examples =
            [
                "jetwise import cards/DYJets_HT-100to200",
                "jetwise import proc_card.dat run_card.dat",
                "jetwise import run_01_tag_1_banner.txt -o tops.toml",
                "jetwise import proc_card.dat param_card.dat --model models/MSSM_SLHA2",
            ],
            Arguments = { files },
            Options = { output, model, approximate, force },
        };
        command.SetAction(parsed => Import(
            parsed.GetRequiredValue(files), parsed.GetValue(model),
            parsed.GetValue(output) ?? "card.toml", parsed.GetValue(approximate), parsed.GetValue(force)));
        return command;
    }

    private static void Import(string[] files, string? model, string path, bool approximate, bool force)
    {
        string[] folders = Array.FindAll(files, Directory.Exists);
        MadGraphCards[] samples = folders is [] ? [new()] : [.. folders.SelectMany(CardFolder.Read)];
        foreach (MadGraphCards sample in samples)
        {
            files.Except(folders).ToList().ForEach(sample.Read);
        }

        (string Name, MadGraphRun Run)[] runs = [.. samples.SelectMany(sample => sample.Runs.Select(run => (sample.Name, run)))];
        if (!approximate && runs.Select(one => MadGraphLoops.In(one.Run)).FirstOrDefault(one => one is not null)
            is (string process, string kind))
        {
            throw new InputException($"{Quantity.Quote(process)} is {kind}, and Jetwise works at leading order, with no loops.\n"
                + "--approximate writes the card of its tree diagrams, if it has any.");
        }

        string[] paths = [.. runs.Select((_, i) => i == 0 ? path : $"{Path.ChangeExtension(path, null)}-{i + 1}.toml")];
        if (path == "" || (runs.Length > 1 && path is "-" or "/dev/stdout"))
        {
            throw new InputException(
                "name a file with -o, such as card.toml. "
                + $"Each process card and each launch gets a card, and there are {runs.Length}.");
        }

        if (!force && Array.Find(paths[1..], File.Exists) is { } taken)
        {
            throw new InputException($"\"{taken}\" exists already. Name another file, or overwrite it with --force.");
        }

        ImportedCard[] imported = [.. runs.Zip(paths, (one, own) => MadGraphImport.Of(one.Run, model, own))];
        foreach (ImportedCard card in imported)
        {
            // Runs of one script must not overwrite each other's events.
            if (card != imported[0])
            {
                card.Set("output", $"events-{Array.IndexOf(imported, card) + 1}.lhe.gz");
            }

            ImportRehearsal.Of(card);
        }

        string[] causes = [.. imported.SelectMany(card => card.Losses.Concat(card.Obstacles)).Distinct()];
        if (!approximate && causes is not [])
        {
            throw new InputException(
                "no card was written, since its sample would not be MadGraph's. This cannot be carried over:\n"
                + string.Concat(causes.Select(cause => $"- {cause.ReplaceLineEndings(" ")}\n"))
                + "Change MadGraph's cards, or add --approximate for the nearest card.");
        }

        foreach (ImportedCard card in imported)
        {
            string source = samples.Length > 1 ? runs[Array.IndexOf(imported, card)].Name : "";
            Console.Out.Write(source == "" ? "" : $"{source}: ");
            InitCommand.Write(card.Path, force, card.Text());
            card.Notes.ToList().ForEach(Failure.Warn);
            card.Losses.ToList().ForEach(loss => Failure.Warn($"not carried over: {loss}"));
            card.Obstacles.ForEach(obstacle => Failure.Warn($"the card does not run as it is: {obstacle}"));
        }
    }
}
