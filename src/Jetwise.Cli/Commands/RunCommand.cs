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
        var flags = new SettingOptions(command, _ => true);
        command.SetAction(parsed => RunDriver.Run(flags.Plans(parsed, parsed.GetRequiredValue(card))));
        return command;
    }
}
