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
            Description = "The --out folders of runs that differ only in --shard or --seed, unless --add is given.",
            Arity = ArgumentArity.OneOrMore,
        };
        var command = new DocumentedCommand("merge", "Combine the results, histograms and events of several runs or shards.")
        {
            Examples =
            [
                "jetwise merge run --out run",
                "jetwise merge seed1 seed2 --out both -o jets.hepmc.gz",
                "jetwise merge --add ht200to500 ht500up --out all",
            ],
        };
        var add = new Option<bool>("--add") { Description = "Sum runs of disjoint slices, or of different processes." };
        command.Add(folders);
        command.Add(add);
        var settings = new SettingOptions(command, setting => setting.Group == SettingGroup.Output || setting.Key == "threads");
        command.SetAction(parsed => Merge(
            parsed.GetRequiredValue(folders),
            parsed.GetValue(add),
            settings.Typed(parsed).Aggregate(RunPlan.Default, (plan, given) => given.ApplyTo(plan))));
        return command;
    }

    private static int Merge(string[] folders, bool add, RunPlan plan)
    {
        Integrator.Check(plan.Options);
        (RunOutcome outcome, RunOptions options) =
            Joiner.Join(folders, RunRequest.Of(plan), plan.Options.Threads, Signals.Token, add);
        return RunReport.Of(outcome, plan with { Settings = outcome.Result!.Settings, Options = options });
    }
}
