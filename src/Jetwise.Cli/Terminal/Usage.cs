using System.CommandLine;
using System.CommandLine.Parsing;

namespace Jetwise.Cli;

/// <summary>Refuses a command line that does not parse, saying what may have been meant.</summary>
internal static class Usage
{
    /// <summary>Such as <c>jetwise count diagrams</c>.</summary>
    public static string Path(Command command) =>
        command.Parents.OfType<Command>().FirstOrDefault() is { } parent ? $"{Path(parent)} {command.Name}" : command.Name;

    public static void Check(ParseResult parsed)
    {
        Command command = parsed.CommandResult.Command;
        if (Problem(parsed, command) is { } problem)
        {
            throw new InputException($"{problem}\nSee \"{Path(command)} --help\".");
        }
    }

    private static string? Problem(ParseResult parsed, Command command)
    {
        if (command is { Subcommands.Count: > 0, Arguments.Count: 0 })
        {
            string[] names = [.. command.Subcommands.Select(sub => sub.Name)];
            string choices = $"The commands are {string.Join(", ", names)}.";
            return parsed.UnmatchedTokens switch
            {
                [] => $"a command is missing. {choices}",
                [string word, ..] when word.Contains('>') =>
                    $"a command is missing. Did you mean: {Path(command)} {names[0]} \"{word}\"?",
                [string word, ..] when Flags.IsCard(word) => $"a command is missing. Did you mean: jetwise run {word}?",
                ["version" or "-v" or "-V", ..] => "the version is shown by: jetwise --version",
                [string word, ..] when IsFlag(word) => UnknownFlag(word, command),
                [string word, ..] => $"unknown command {Quantity.Quote(word)}.{Spelling.Suggest(word, names)} {choices}",
            };
        }

        // The parser hands a flag that it does not know to any argument that will take it.
        IEnumerable<string> operands = parsed.CommandResult.Children.OfType<ArgumentResult>()
            .SelectMany(argument => argument.Tokens).Select(token => token.Value);
        bool literal = parsed.Tokens.Any(token => token.Type == TokenType.DoubleDash);
        if (!literal && operands.Concat(parsed.UnmatchedTokens).FirstOrDefault(IsFlag) is { } flag)
        {
            return UnknownFlag(flag, command);
        }

        foreach (OptionResult option in parsed.CommandResult.Children.OfType<OptionResult>())
        {
            bool swallowedFlag = option.Tokens.Any(token => command.Options.Any(other => other.Name == token.Value));
            if (option is { Implicit: false, Option.Arity.MinimumNumberOfValues: > 0 }
                && (swallowedFlag || option.Tokens.Count < option.IdentifierTokenCount))
            {
                return $"{option.Option.Name} needs a value: {option.Option.Name} {option.Option.HelpName ?? "VALUE"}.";
            }
        }

        return parsed.UnmatchedTokens is [string extra, ..] ? $"unexpected argument {Quantity.Quote(extra)}."
            : parsed.Errors is [{ SymbolResult: ArgumentResult { Tokens: [], Argument: var missing } }, ..]
                ? $"{missing.HelpName ?? missing.Name.ToUpperInvariant()} is missing. {missing.Description}"
            : parsed.Errors is [var error, ..] ? error.Message
            : null;
    }

    private static bool IsFlag(string word) =>
        word is ['-', '-', _, ..] || (word is ['-', var letter, ..] && char.IsLetter(letter));

    private static string UnknownFlag(string word, Command command)
    {
        string name = word.Split('=')[0];
        if (command.Name == "xsec" && SettingTable.Find(name) is { ForEvents: true })
        {
            return $"{name} is a flag of \"jetwise events\"; xsec makes no events.";
        }

        if (command.Options.Any(option => option.Name == name || option.Aliases.Contains(name)))
        {
            return $"{name} must come after the command, as in: {Path(command)} ... {name}";
        }

        if (name is ['-', _, >= '0' and <= '9', ..] && command.Options.Any(option => option.Aliases.Contains(name[..2])))
        {
            return $"{name[..2]} needs a space before its value: {name[..2]} {name[2..]}";
        }

        string typed = "--" + name.TrimStart('-').Replace('_', '-');
        string? foreign =
            command.Options.Any(option => option.Name == "--pt-min") ? ForeignNames.Advice(name, asFlag: true) : null;
        return $"unknown flag {Quantity.Quote(name)}."
            + (foreign ?? Spelling.Suggest(typed, command.Options.Select(option => option.Name)));
    }
}
