using System.CommandLine;

namespace Jetwise.Cli;

/// <summary><c>jetwise warm-up</c>: does the warm-up once, for shards to start from.</summary>
internal static class WarmUpCommand
{
    public static Command Create()
    {
        var card = new Argument<string>("CARD") { Description = "The run card." };
        var command = new DocumentedCommand("warm-up", "Save a card's warm-up in a folder, for later runs to start from.")
        {
            Examples =
            [
                "jetwise warm-up card.toml --out run && jetwise run card.toml --out run --shard 0/100",
                "jetwise run card.toml --warm-up run/warm-up -n 500 --seed 7 -o part7.lhe",
            ],
        };
        command.Add(card);
        var settings = new SettingOptions(
            command,
            setting => setting.Group < SettingGroup.Running
                || setting.Key is "events" or "precision" or "points" or "threads" or "out" or "quiet");
        command.SetAction(parsed => WarmUp(
            SubmitCommand.ReadPlan(parsed.GetRequiredValue(card), settings.Typed(parsed), Environment.ProcessorCount)));
        return command;
    }

    private static void WarmUp(RunPlan plan)
    {
        using (var progress = new ProgressLine(plan.Quiet))
        {
            SharedWarmUp.Prepare(RunRequest.Of(plan) with { Notify = progress.Say }, progress, Signals.Token);
        }

        Console.Out.WriteLine($"The warm-up is in {RunFolder.WarmUpIn(plan.Folder!)}. "
            + "Shards with the same settings and --out start from it, and so does such a run with --warm-up.");
    }
}
