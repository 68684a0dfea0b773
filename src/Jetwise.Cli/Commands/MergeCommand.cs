using System.CommandLine;

namespace Jetwise.Cli;

/// <summary><c>jetwise merge</c>: one result, and one event file, from several runs or shards.</summary>
internal static class MergeCommand
{
    public static Command Create()
    {
        var folders = new Argument<string[]>("DIR")
        {
            HelpName = "DIR...",
            Description = "The --out folders of runs that differ only in --shard or --seed.",
            Arity = ArgumentArity.OneOrMore,
        };
        var command = new DocumentedCommand("merge", "Combine the results, histograms and events of several runs or shards.")
        {
            Examples = ["jetwise merge run --out run", "jetwise merge seed1 seed2 --out both -o jets.hepmc.gz"],
        };
        command.Add(folders);
        var settings = new SettingOptions(command, setting => setting.Group == SettingGroup.Output || setting.Key == "threads");
        command.SetAction(parsed => Merge(
            parsed.GetRequiredValue(folders),
            settings.Typed(parsed).Aggregate(RunPlan.Default, (plan, given) => given.ApplyTo(plan))));
        return command;
    }

    private static int Merge(string[] folders, RunPlan plan)
    {
        Integrator.Check(plan.Options);
        (RunOutcome outcome, RunOptions options) = Joiner.Join(folders, RunRequest.Of(plan), plan.Options.Threads, Signals.Token);
        return RunReport.Of(outcome, plan with { Settings = outcome.Result!.Settings, Options = options });
    }
}
