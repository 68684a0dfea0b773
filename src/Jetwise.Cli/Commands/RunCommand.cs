using System.CommandLine;

namespace Jetwise.Cli;

/// <summary><c>jetwise run</c>: what a run card describes.</summary>
internal static class RunCommand
{
    public static Command Create()
    {
        var card = new Argument<string>("CARD")
        {
            Description = "A TOML run card, or - for standard input. Each flag is a key of it; \"jetwise init\" writes one.",
        };
        var command = new DocumentedCommand("run", "Do what a run card describes; flags override it.")
        {
            Examples =
            [
                "jetwise run card.toml",
                "jetwise run card.toml --seed 7 --out results",
                "jetwise run card.toml --process \"p p > 2j\" --process \"p p > 3j\"",
            ],
            Arguments = { card },
        };
        Option<string> part = Flags.Valued(
            "--part", "I/N", "Do only the runs in part I (from 0) of N of a scan. The command without it then makes the table.");
        command.Add(part);
        var flags = new SettingOptions(command, _ => true);
        command.SetAction(
            parsed => Run(parsed, parsed.GetRequiredValue(card), flags, parsed.Read(part, SettingSyntax.ReadShard)));
        return command;
    }

    private static int Run(ParseResult parsed, string card, SettingOptions flags, Shard? part)
    {
        RunPlan[] plans = StoredScan.Is(card) ? StoredScan.Read(card, flags.Typed(parsed), part ?? new(0, 1)).Plans
            : Scan.Separate(flags.Plans(parsed, card)).ToArray() switch
            {
                var all when part is null => all,
                [{ ScanFolder: null }, ..] =>
                    throw new InputException("--part needs a scan, and --out for the folder that its parts share."),
                var all => all[ScanRuns.Stretch(all.Length, part.Value)],
            };
        return plans is [] ? throw new InputException($"the scan has too few runs for {part!.Value.Count} parts. Ask for fewer.")
            : RunDriver.Run(plans, isPart: part is not null);
    }
}
