using System.CommandLine;
using System.CommandLine.Parsing;
using System.Runtime.CompilerServices;

namespace Jetwise.Cli;

/// <summary>Gives a command flags from the settings table, and reads back what was typed for them.</summary>
internal sealed class SettingOptions
{
    private static readonly ConditionalWeakTable<Option, Setting> SettingsOfFlags = [];

    private readonly List<(Setting Setting, Option Flag)> flags = [];

    public SettingOptions(Command command, Func<Setting, bool> wanted)
    {
        foreach (Setting setting in SettingTable.All.Where(wanted))
        {
            string[] aliases = [.. setting.Aliases.Select(alias => (alias.Length == 1 ? "-" : "--") + alias)];
            Option flag = setting.IsSwitch
                ? new Option<bool>("--" + setting.Key, aliases)
                : new Option<string[]>("--" + setting.Key, aliases) { HelpName = setting.Hint, Arity = ArgumentArity.OneOrMore };
            command.Add(flag);
            flags.Add((setting, flag));
            SettingsOfFlags.Add(flag, setting);
        }
    }

    /// <summary>Gives a flag that may stand alone its value, so that it does not take the process for one.</summary>
    public static string[] WithBareValues(string[] words)
    {
        static bool IsValue(string word) =>
            (word.Length > 0 && word.All(char.IsAsciiDigit)) || bool.TryParse(word, out _) || word is "on" or "off";

        return
        [
            .. words.SelectMany((word, i) =>
                word.StartsWith("--", StringComparison.Ordinal) && !IsValue(words.ElementAtOrDefault(i + 1) ?? "")
                && SettingTable.All.FirstOrDefault(setting => setting.Key == word[2..]) is { IfBare: { } value }
                    ? [word, value] : new[] { word }),
        ];
    }

    /// <summary>The setting behind a flag, if it comes from the table.</summary>
    public static Setting? SettingOf(Option flag) => SettingsOfFlags.TryGetValue(flag, out Setting? setting) ? setting : null;

    /// <summary>The flags that were typed, in their order; of one given twice, the last wins.</summary>
    public List<Assignment> Typed(ParseResult parsed)
    {
        List<Assignment> typed = [];
        foreach ((Setting setting, Option flag) in flags)
        {
            if (parsed.GetResult(flag) is OptionResult { Implicit: false } result)
            {
                IEnumerable<string> values = result.Tokens.Select(token => token.Value).DefaultIfEmpty("true");
                typed.AddRange(
                    values.Select(value => new Assignment(setting, value, result.IdentifierToken?.Value ?? flag.Name)));
            }
        }

        return typed;
    }

    /// <summary>The run of a process named on the command line, with these flags.</summary>
    public RunPlan Plan(ParseResult parsed, string process) => OfProcess(parsed, process) is [var only] ? only
        : throw new InputException(
            $"\"jetwise {parsed.CommandResult.Command.Name}\" does no scan. Give each parameter one value, "
            + "and the process one number of jets.");

    /// <summary>The same for a command that can do a scan.</summary>
    public IReadOnlyList<RunPlan> OfProcess(ParseResult parsed, string process) =>
        RunPlan.Resolve([], [new(SettingTable.Find("process")!, process, "the process"), .. Typed(parsed)]);

    /// <summary>The runs that a card describes, with these flags over it.</summary>
    public IReadOnlyList<RunPlan> Plans(ParseResult parsed, string cardPath)
    {
        using Stream card = InputFile.Open(cardPath, "run card");
        return RunPlan.Resolve(CardReader.Read(card, InputFile.Name(cardPath)), Typed(parsed));
    }
}
