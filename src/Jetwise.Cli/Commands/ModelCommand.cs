using System.CommandLine;

namespace Jetwise.Cli;

/// <summary><c>jetwise model</c>: what a model has in it.</summary>
internal static class ModelCommand
{
    public static Command Create()
    {
        var path = new Argument<string?>("PATH")
        {
            HelpName = "[PATH]",
            Description = "A UFO model, as for --model. Without one, the built-in Standard Model.",
            Arity = ArgumentArity.ZeroOrOne,
        };
        var command = new DocumentedCommand("model", "List the particles, parameters, orders and vertices of a model.")
        {
            Examples =
                ["jetwise model", "jetwise model examples/dark_mediator --set MZp=2000", "jetwise model sm-no_b_mass --json"],
            Arguments = { path },
        };
        var flags = new SettingOptions(command, setting => Takes(setting) || setting.Key == "json");
        command.SetAction(parsed =>
        {
            List<Assignment> typed = flags.Typed(parsed);
            if (parsed.GetValue(path) is { } given)
            {
                typed.Add(typed.Exists(flag => flag.Setting.Key == "model")
                    ? throw new InputException("the model is named twice. Give PATH or --model.")
                    : new(SettingTable.Find("model")!, given, "the model"));
            }

            RunPlan plan = Only(RunPlan.Resolve([], [new(SettingTable.Find("process")!, "", "the process"), .. typed]));
            var listing = new ModelListing(plan.Settings);
            Console.Out.Write(plan.Json ? ResultJson.Object(listing.WriteFields) : listing.Text(Style.StandardOutput));
            Array.ForEach(listing.Warnings, Failure.Warn);
        });
        return command;
    }

    /// <summary>Whether a setting bears on the values of a model.</summary>
    public static bool Takes(Setting setting) => setting.Key
        is "model" or "restriction" or "parameters" or "mass" or "width" or "other-widths" or "set" or "yukawas"
        or "fermi-constant" or "ckm";

    public static RunPlan Only(IReadOnlyList<RunPlan> plans) => plans is [var only] ? only
        : throw new InputException(
            "a model is listed at one point, and this is a scan. Give each parameter one value with --set.");
}
