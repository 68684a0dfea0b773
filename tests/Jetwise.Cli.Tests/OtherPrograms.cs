using System.Globalization;
using System.Text.RegularExpressions;

namespace Jetwise.Cli.Tests;

/// <summary>The shell, and the programs that take our events. A test that needs a missing one is skipped.</summary>
internal static class OtherPrograms
{
    /// <summary>Runs a bash script in which <c>$jetwise</c> is the binary.</summary>
    public static Outcome Shell(this Sandbox sandbox, string script, params string[] arguments)
    {
        Skip.IfNot(OperatingSystem.IsLinux(), "This needs Linux.");
        sandbox.Environment["jetwise"] = Sandbox.Binary;
        return Sandbox.Finish(sandbox.StartProgram("bash", ["-c", script, "test", .. arguments]));
    }

    public static void Need(string program) => Skip.IfNot(
        (Environment.GetEnvironmentVariable("PATH") ?? "").Split(Path.PathSeparator)
            .Any(folder => File.Exists(Path.Combine(folder, program))),
        $"{program} is not on the PATH.");

    public static string Prefix(string variable)
    {
        string? prefix = Environment.GetEnvironmentVariable(variable);
        Skip.If(string.IsNullOrEmpty(prefix), $"{variable} does not name the program's environment; see docs/events.md.");
        return prefix;
    }

    /// <summary>Asserts that Pythia showers and hadronises every event of a file, and reports this cross section.</summary>
    public static string Pythia(this Sandbox sandbox, string file, int events, double sigma)
    {
        string python = Path.Combine(Prefix("JETWISE_PYTHIA"), "bin", "python");
        Outcome check = Sandbox.Finish(
            sandbox.StartProgram(
                python, Repository.PathOf("tools", "check-lhe.py"), file, "-n", $"{events}", "--tolerance", "1e-10"));
        Assert.True(check.ExitCode == 0, check.Out + check.Error);
        Assert.Contains($"{events} events read, {events} hadronised", check.Out);
        Assert.Equal(1, NumberAfter(check.Out, "pythia: cross section") / sigma, 1e-6);
        return check.Out;
    }

    public static double NumberAfter(string text, string words) =>
        double.Parse(Regex.Match(text, Regex.Escape(words) + @" (\S+)").Groups[1].Value, CultureInfo.InvariantCulture);
}
