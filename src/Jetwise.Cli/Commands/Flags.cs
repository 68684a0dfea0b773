using System.CommandLine;

namespace Jetwise.Cli;

/// <summary>The flags and arguments that several commands have, apart from the settings table.</summary>
internal static class Flags
{
    public static Option<bool> Json() => new("--json") { Description = "Print one JSON object instead of text." };

    /// <summary>A flag whose value is read by <see cref="Read"/>, so that numbers are spelt alike everywhere.</summary>
    public static Option<string> Valued(string name, string hint, string description, params string[] aliases) =>
        new(name, aliases)
        {
            HelpName = hint,
            Description = description,

            // Given twice, the last wins, as with a setting.
            Arity = ArgumentArity.OneOrMore,
            CustomParser = given => given.Tokens is [.., var last] ? last.Value : null,
        };

    /// <summary>Null if the flag was not given.</summary>
    public static T? Read<T>(this ParseResult parsed, Option<string> flag, Func<string, T> read)
        where T : struct
    {
        try
        {
            return parsed.GetValue(flag) is { } text ? read(text) : null;
        }
        catch (InputException problem)
        {
            throw new InputException($"{flag.Name}: {problem.Message}");
        }
    }

    public static bool IsCard(string word) => word.EndsWith(".toml", StringComparison.OrdinalIgnoreCase);

    /// <summary>It takes several words, because without quotes the shell splits a process.</summary>
    public static Argument<string[]> Process(string example) => new("PROCESS")
    {
        Description = $"The process, in quotes, such as \"{example}\".",
        Arity = ArgumentArity.OneOrMore,
    };

    public static string Process(this ParseResult parsed, Argument<string[]> argument) => parsed.GetRequiredValue(argument) switch
    {
        [string card] when IsCard(card) =>
            throw new InputException($"a process is needed here. For a run card, use: jetwise run {card}"),

        // Otherwise the stray 2 of "--seed 1 2" would join the process as a u quark.
        [string whole, string extra, ..] when whole.Contains('>') => throw new InputException(
            $"unexpected argument {Quantity.Quote(extra)}.\n"
                + "Each value needs its own flag, and one with a space in it needs quotes, as in --energy \"14 TeV\"."),
        var words => string.Join(' ', words),
    };
}
