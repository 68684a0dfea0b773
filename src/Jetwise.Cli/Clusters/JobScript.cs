namespace Jetwise.Cli;

/// <summary>The shell script of a job. What a user typed goes in single quotes, where no character has a meaning.</summary>
internal static class JobScript
{
    public static string Quote(string word) =>
        word.Length > 0 && word.All(c => char.IsAsciiLetterOrDigit(c) || "-_./=:,%".Contains(c))
            ? word
            : $"'{word.Replace("'", @"'\''")}'";

    /// <summary>A flag with its value, or nothing if there is none.</summary>
    public static string[] Given(string prefix, string? value) => value is null ? [] : [prefix + value];

    /// <summary>How event files are to be written, which a stored card does not say.</summary>
    public static string[] FileFlags(RunPlan plan) =>
    [
        .. Given("--format=", plan.EventFormat), .. Given("--weight-ids=", plan.NumericWeightIds ? "numeric" : null),
        .. Given("--force", plan.Force ? "" : null),
    ];

    /// <summary>
    /// Runs this very program from the current folder, so that a relative path to a PDF set holds. <c>exec</c> lets Slurm's
    /// SIGTERM reach it directly.
    /// </summary>
    /// <param name="arguments">Its arguments, as plain text.</param>
    /// <param name="tail">More of them, as shell code.</param>
    public static string Of(IEnumerable<string> arguments, string tail = "")
    {
        string program = Environment.ProcessPath!;
        string[] self = Path.GetFileNameWithoutExtension(program) == "dotnet"
            ? [program, Path.Combine(AppContext.BaseDirectory, "jetwise.dll")]
            : [program];
        return $"#!/bin/sh\ncd {Quote(Environment.CurrentDirectory)} || exit 1\n"
            + $"exec {string.Join(' ', self.Concat(arguments).Select(Quote))}{tail}\n";
    }
}
