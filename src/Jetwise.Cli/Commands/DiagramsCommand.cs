using System.CommandLine;
using System.Numerics;
using System.Text.Json;
using Jetwise.Drawing;

namespace Jetwise.Cli;

/// <summary><c>jetwise diagrams</c>: counts the Feynman diagrams of a process by their orders, and draws them.</summary>
internal static class DiagramsCommand
{
    private const int MostRows = 30;

    /// <summary>They are taken so that the flags of a matrix element can stay as they are.</summary>
    private static readonly string[] Idle = ["alpha-s", "width", "other-widths", "width-scheme", "polarisation-frame"];

    public static Command Create()
    {
        Argument<string[]> process = Flags.Process("u u~ > e+ e- g");
        Option<string> output = Flags.Valued(
            "--output", "FILE",
            "The page to draw: a .svg file, or - for standard output. Without it they are only counted.", "-o");
        var command = new DocumentedCommand("diagrams", "Draw the Feynman diagrams of a process, with their orders.")
        {
            Examples =
            [
                "jetwise diagrams \"u u~ > e+ e- g\" -o a.svg",
                "jetwise diagrams \"p p > t t~, t > b w+\" -o tops.svg",
                "jetwise diagrams \"u u > w+ w+ d d QED=4\" --json",
            ],
            Arguments = { process },
            Options = { output },
        };
        var flags = new SettingOptions(command, setting => Takes(setting) || setting.Key == "json");
        command.SetAction(parsed =>
        {
            string text = parsed.Process(process);
            Run(flags.OfProcess(parsed, text), text, parsed.GetValue(output));
        });
        return command;
    }

    /// <summary>Whether a setting bears on a matrix element or on the sums of a process.</summary>
    public static bool Takes(Setting setting) =>
        (MeTask.Takes(setting) && setting.Key != "seed") || setting.Key is "flavours" or "leptons" or "alpha-s";

    /// <param name="plans">One for each multiplicity of the process.</param>
    /// <param name="process">As it was written.</param>
    /// <param name="token">Stops the work.</param>
    public static (FeynmanDiagrams Diagrams, string[] Warnings) Find(
        IReadOnlyList<RunPlan> plans, string process, CancellationToken token)
    {
        if (plans.DistinctBy(plan => plan.Settings.Process).Count() < plans.Count)
        {
            throw new InputException("diagrams are drawn for one value of each parameter, and this is a scan. Give one.");
        }

        var diagrams = FeynmanDiagrams.Of(plans[0].Settings with { Process = process }, token);
        return (diagrams, [.. diagrams.Warnings,
            .. Idle.Intersect(plans[0].Stated).Select(key => $"--{key} changes no diagram. Leave it out.")]);
    }

    /// <summary>The name of a page, once it is known that it can be written.</summary>
    public static string Target(string path) =>
        !path.EndsWith(".svg", StringComparison.OrdinalIgnoreCase)
            ? throw new InputException(
                $"cannot write {Quantity.Quote(path)}: the diagrams are drawn as SVG. End the name in .svg.")
        : Directory.Exists(path) || Posix.IsPipeOrDevice(path) || !Directory.Exists(Path.GetDirectoryName(Path.GetFullPath(path)))
            ? throw new InputException($"cannot write {Quantity.Quote(path)}: name a file in a folder that exists.")
        : File.Exists(path) && File.ReadLines(path).FirstOrDefault() is { } first && !IsOwnOpening(first)
            ? throw new InputException(
                $"{Quantity.Quote(path)} exists already, and is not a page of diagrams. Name another file, or delete it.")
        : AtomicFile.Target(path);

    public static void WriteFields(Utf8JsonWriter json, FeynmanDiagrams diagrams, string[] warnings)
    {
        json.WriteString("process", diagrams.Process);
        ResultJson.Field(json, "diagrams", diagrams.Count);
        ResultJson.Field(json, "vanishing", diagrams.Vanishing);
        ResultJson.Objects(json, "by_orders", diagrams.ByOrders, row =>
        {
            json.WriteStartObject("orders");
            row.Orders.ToList().ForEach(order => json.WriteNumber(order.Key, order.Value));
            json.WriteEndObject();
            ResultJson.Field(json, "diagrams", row.Count);
        });
        ResultJson.Objects(json, "subprocesses", diagrams.BySubprocess, row =>
        {
            json.WriteString("process", row.Process);
            ResultJson.Field(json, "diagrams", row.Count);
        });
        ResultJson.Field(json, "warnings", warnings);
    }

    /// <summary>A drawing program writes another first line, also when it saves one of these pages.</summary>
    private static bool IsOwnOpening(string line) => line.StartsWith("<svg viewBox=\"0 0 ", StringComparison.Ordinal)
        && line.Contains("font-family=", StringComparison.Ordinal);

    private static void Run(IReadOnlyList<RunPlan> plans, string process, string? path)
    {
        bool isPiped = path is "-" or "/dev/stdout";
        string? target = path is null || isPiped ? null : Target(path);
        (FeynmanDiagrams diagrams, string[] warnings) = Find(plans, process, CancellationToken.None);
        Array.ForEach(warnings, Failure.Warn);
        if (isPiped)
        {
            Console.Out.Write(diagrams.ToSvg());
        }
        else if (target is not null)
        {
            AtomicFile.Write(target, diagrams.ToSvg());
        }

        int drawn = path is null ? 0 : (int)BigInteger.Min(diagrams.Count, FeynmanDiagrams.MostDrawn);
        string which = drawn < diagrams.Count ? $"the first {drawn}" : drawn == 1 ? "it" : "them";
        string last = path is null ? "To draw them, add -o diagrams.svg" : isPiped ? $"Drew {which}." : $"Drew {which} in {path}";
        (isPiped ? Console.Error : Console.Out).Write(!plans[0].Json ? Text(diagrams) + last + "\n" : ResultJson.Object(json =>
        {
            WriteFields(json, diagrams, warnings);
            json.WriteNumber("drawn", drawn);
            json.WriteString("file", target is null ? null : path);
        }));
    }

    private static string Text(FeynmanDiagrams diagrams) =>
        $"{Html.Printable(diagrams.Process)} has {diagrams.Count:N0} diagram{(diagrams.Count == 1 ? "" : "s")}"
        + (diagrams.Vanishing == 0 ? ".\n\n" : $", of which {diagrams.Vanishing:N0} vanish at these parameters.\n\n")
        + Rows("orders", [.. diagrams.ByOrders.Select(row => (DiagramOrders.Spell(row.Orders), row.Count))])
        + (diagrams.BySubprocess is [_, _, ..] several ? Rows("subprocess", [.. several]) : "");

    private static string Rows(string heading, (string Name, BigInteger Count)[] rows)
    {
        (string Name, BigInteger Count)[] shown = rows.Length <= MostRows + 1 ? rows :
        [
            .. rows[..MostRows],
            ($"{rows.Length - MostRows:N0} more, which --json lists",
                rows[MostRows..].Aggregate(BigInteger.Zero, (sum, row) => sum + row.Count)),
        ];
        return Table.Of(
            "<>", [[heading, "diagrams"], .. shown.Select(row => new[] { Html.Printable(row.Name), $"{row.Count:N0}" })])
            + "\n";
    }
}
