using System.CommandLine;

namespace Jetwise.Cli;

/// <summary><c>jetwise width</c>: total widths with their tables of decays, or one partial width.</summary>
internal static class WidthCommand
{
    public static Command Create()
    {
        var particles = new Argument<string[]>("PARTICLES")
        {
            Description = "One particle or several, all, or a decay in quotes, such as \"t > b e+ ve\".",
            Arity = ArgumentArity.OneOrMore,
        };
        Option<string> alphaS = Flags.Valued(
            "--alpha-s", "NUMBER", "A strong coupling that holds at every mass. [running, from the parameter card's or 0.118]");
        Option<string> output = Flags.Valued(
            "--output", "FILE", "Write a parameter card with these widths and decay tables; - is standard output.", "-o");
        var force = new Option<bool>("--force") { Description = "Overwrite an existing file." };
        var command = new DocumentedCommand("width", "Compute widths and branching ratios.")
        {
            Examples =
            [
                "jetwise width h --mass h=300",
                "jetwise width \"t > b e+ ve\" --json",
                "jetwise width all --model MSSM_SLHA2 --parameters sps1a.dat -o param_card.dat",
            ],
            Arguments = { particles },
            Options = { alphaS, output, force },
        };
        var flags = new SettingOptions(command, setting => WidthTask.Takes(setting) || setting.Key == "json");
        command.SetAction(parsed => Run(
            flags.OfProcess(parsed, parsed.Process(particles)), parsed.Read(alphaS, Quantity.Number), parsed.GetValue(output),
            parsed.GetValue(force)));
        return command;
    }

    private static void Run(IReadOnlyList<RunPlan> plans, double? alphaS, string? card, bool force)
    {
        if (card is not null)
        {
            CheckCard(plans, card, force);
        }

        WidthTask[] tasks = [.. plans.Select(plan => new WidthTask(plan, alphaS, CancellationToken.None))];
        string[] warnings = [.. tasks.SelectMany(task => task.Warnings).Distinct()];
        string written = card is null ? "" : DecayWidth.Card(tasks[0].Settings, tasks[0].Widths);
        if (card is not (null or "-"))
        {
            AtomicFile.Write(AtomicFile.Target(card), written);
        }

        Console.Out.Write(
            card == "-" ? written
            : !plans[0].Json ? string.Join('\n', tasks.Select(task => task.Text(Style.StandardOutput)))
                + (card is null ? "" : $"\nWrote {card}. Give it to a run with --parameters.\n")
            : ResultJson.Object(tasks is [var only] ? only.WriteFields : json =>
            {
                ResultJson.Objects(json, "runs", tasks, task => task.WriteFields(json));
                ResultJson.Field(json, "warnings", warnings);
            }));
        Array.ForEach(warnings, Failure.Warn);
    }

    /// <summary>The card that is read may be the one that is written.</summary>
    private static void CheckCard(IReadOnlyList<RunPlan> plans, string card, bool force)
    {
        string? problem = plans switch
        {
            [_, _, ..] => "a parameter card holds one point, and this is a scan. Give each parameter one value, or leave out -o.",
            [var plan] when plan.Settings.Process.Contains('>') =>
                "a parameter card holds total widths. Name the particle alone.",
            [{ Json: true }] when card == "-" => "the card and the JSON cannot share standard output. Give -o a file.",
            _ => null,
        };
        if (problem is not null)
        {
            throw new InputException(problem);
        }

        if (card != "-")
        {
            InitCommand.CheckIsFree(
                card, "param_card.dat",
                force || (card != "" && plans[0].Settings.ParameterCard is { } read
                    && Path.GetFullPath(read) == Path.GetFullPath(card)));
        }
    }
}
