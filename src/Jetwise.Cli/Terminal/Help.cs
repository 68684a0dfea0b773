using System.CommandLine;

namespace Jetwise.Cli;

/// <summary>The help of a command: examples first, then its flags under the headings of the settings table.</summary>
internal static class Help
{
    private const int Width = 100;
    private const int LabelWidth = 26;

    public static string Of(Command command)
    {
        string text = $"{command.Description}\n\n";
        string operands = string.Concat(command.Arguments.Select(argument => $" {Label(argument)}"));
        operands = operands.Length == 0 && command.Subcommands.Count > 0 ? " COMMAND" : operands;
        text += $"{Heading("Usage")}  {Usage.Path(command)}{operands} [flags]\n";
        if (command is DocumentedCommand { Examples.Length: > 0 } documented)
        {
            text += $"\n{Heading("Examples")}{string.Concat(documented.Examples.Select(example => $"  {example}\n"))}";
        }

        Section("Commands", command.Subcommands.Select(sub => (sub.Name, sub.Description ?? "")));
        Section("Arguments", command.Arguments.Select(argument => (Label(argument), argument.Description ?? "")));
        IEnumerable<Option> shown = command.Options.Where(option => !option.Hidden);
        foreach (var group in shown.GroupBy(option => SettingOptions.SettingOf(option)?.Group))
        {
            Section(group.Key?.ToString() ?? "Flags", group.Select(option => (Label(option), Description(option))));
        }

        return text;

        void Section(string heading, IEnumerable<(string Label, string Description)> rows)
        {
            string body = string.Concat(rows.Select(row => Row(row.Label, row.Description)));
            text += body.Length > 0 ? $"\n{Heading(heading)}{body}" : "";
        }
    }

    /// <summary>Fills lines of at most this width with pieces that are not to be broken.</summary>
    public static List<string> Wrap(IEnumerable<string> pieces, int width)
    {
        List<string> lines = [];
        foreach (string piece in pieces)
        {
            if (lines.Count > 0 && lines[^1].Length + 1 + piece.Length <= width)
            {
                lines[^1] += " " + piece;
            }
            else
            {
                lines.Add(piece);
            }
        }

        return lines;
    }

    private static string Heading(string name) => Style.StandardOutput.Bold(name + ":") + "\n";

    private static string Label(Argument argument) => argument.HelpName ?? argument.Name.ToUpperInvariant();

    private static string Label(Option option)
    {
        string names = string.Join(", ", option.Aliases.Where(alias => alias.Length == 2).Append(option.Name));
        bool takesValue = option.ValueType != typeof(bool) && option.Arity.MaximumNumberOfValues > 0;
        return takesValue ? $"{names} {option.HelpName ?? "VALUE"}" : names;
    }

    private static string Description(Option option) => SettingOptions.SettingOf(option) switch
    {
        null => option.Description ?? "",
        { IsSwitch: false, Default: not "none" } setting => $"{setting.Help} [{setting.Default}]",
        var setting => setting.Help,
    };

    private static string Row(string label, string description)
    {
        string margin = "\n" + new string(' ', LabelWidth + 2);
        string gap = label.Length + 2 <= LabelWidth ? new string(' ', LabelWidth - label.Length) : margin;
        return $"  {label}{gap}{string.Join(margin, Wrap(description.Split(' '), Width - LabelWidth - 2))}\n";
    }
}
