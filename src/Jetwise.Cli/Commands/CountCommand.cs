using System.CommandLine;

namespace Jetwise.Cli;

/// <summary><c>jetwise count</c>: Feynman diagrams and subprocesses, in exact integers.</summary>
internal static class CountCommand
{
    private const string DiagramsExample = "jetwise count diagrams \"g g > 8g\"";
    private const string ProcessesExample = "jetwise count processes --jets 6 --initial-flavours 4";

    public static Command Create()
    {
        var command = new DocumentedCommand("count", "Count Feynman diagrams or subprocesses.")
        {
            Examples = [DiagramsExample, ProcessesExample],
        };
        command.Add(Diagrams());
        command.Add(Processes());
        return command;
    }

    private static DocumentedCommand Diagrams()
    {
        Argument<string[]> process = Flags.Process("u u~ > d d~ 3g");
        Option<bool> json = Flags.Json();
        var command = new DocumentedCommand("diagrams", "Count the tree-level diagrams of a process of named partons.")
        {
            Examples = [DiagramsExample],
        };
        command.Add(process);
        command.Add(json);
        var flags =
            new SettingOptions(command, setting => setting.Key is "model" or "restriction" or "parameters" or "mass" or "set");
        command.SetAction(parsed =>
        {
            // QCD has a closed form. In any other model the diagrams must be found.
            string text = parsed.Process(process), diagrams;
            if (flags.Typed(parsed) is [])
            {
                diagrams = Setting.Text(DiagramCount.Of(text));
            }
            else
            {
                (FeynmanDiagrams found, string[] warnings) = DiagramsCommand.Find(flags.OfProcess(parsed, text), text, default);
                Array.ForEach(warnings, Failure.Warn);
                diagrams = Setting.Text(found.Count);
            }

            Console.Out.Write(parsed.GetValue(json)
                ? ResultJson.Object(fields => fields.WriteString("diagrams", diagrams))
                : $"{diagrams}\n");
        });
        return command;
    }

    private static DocumentedCommand Processes()
    {
        Option<string> jets = Flags.Valued("--jets", "N", "The number of jets.");
        Option<string> initial = Flags.Valued(
            "--initial-flavours", "N", "The flavours in the beams. [as many as the final ones]", "--initial-flavors");
        Option<string> final = Flags.Valued(
            "--final-flavours", "N", "The flavours in the jets. [5]", "--final-flavors", "--flavours", "--flavors");
        var list = new Option<bool>("--list") { Description = "List each distinct process with its multiplicity." };
        Option<bool> json = Flags.Json();
        var command = new DocumentedCommand("processes", "Count the subprocesses of p p > N jets.")
        {
            Examples = [ProcessesExample, "jetwise count processes --jets 3 --list"],
            Options = { jets, initial, final, list, json },
        };
        command.SetAction(parsed =>
        {
            int flavours = parsed.Read(final, Whole) ?? 5;
            var count = new ProcessCount(
                parsed.Read(jets, Whole) ?? throw new InputException("--jets is missing. Say how many, as in --jets 6."),
                parsed.Read(initial, Whole) ?? flavours,
                flavours);
            IReadOnlyList<DistinctProcess>? listed = parsed.GetValue(list) ? count.List() : null;
            Console.Out.Write(parsed.GetValue(json) ? Json(count, listed) : Text(count, listed));
        });
        return command;

        static int Whole(string text) => (int)Quantity.Whole(text, int.MaxValue);
    }

    private static string Text(ProcessCount count, IReadOnlyList<DistinctProcess>? listed)
    {
        string totals = Table.Of(
            "<>",
            [
                ["distinct processes", $"{count.Distinct}"],
                ["subprocesses in total", $"{count.Total}"],
                ["(i, m) classes", $"{count.Classes}"],
            ]);
        return listed is null
            ? totals
            : Table.Of("<>", [["process", "multiplicity"], .. listed.Select(row => new[] { row.Process, $"{row.Multiplicity}" })])
                + "\n" + totals;
    }

    private static string Json(ProcessCount count, IReadOnlyList<DistinctProcess>? listed) => ResultJson.Object(json =>
    {
        ResultJson.Field(json, "distinct", count.Distinct);
        ResultJson.Field(json, "total", count.Total);
        ResultJson.Field(json, "classes", count.Classes);
        if (listed is not null)
        {
            ResultJson.Objects(json, "processes", listed, row =>
            {
                json.WriteString("process", row.Process);
                ResultJson.Field(json, "multiplicity", row.Multiplicity);
                ResultJson.Field(json, "initial_states", row.InitialStates);
                ResultJson.Field(json, "final_states", row.FinalStates);
            });
        }
    });
}
