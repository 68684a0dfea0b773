using System.CommandLine;
using System.CommandLine.Help;
using System.Text;

namespace Jetwise.Cli;

internal static class Program
{
    private static readonly Option<bool> VersionOption =
        new("--version") { Description = "Show the version and the vector width." };

    private static int Main(string[] arguments)
    {
        if (WideVectors.Pay(arguments) && WideVectors.RunInCopy() is int exitCode)
        {
            return exitCode;
        }

        try
        {
            // .NET would follow the locale, and under a Latin-1 one write a ? for σ and JSON that is not UTF-8.
            Console.OutputEncoding = new UTF8Encoding(encoderShouldEmitUTF8Identifier: false);
            return arguments is [PythonEngine.Flag] ? PythonEngine.Serve() : Run(arguments);
        }
        catch (Exception problem)
        {
            return Failure.Report(problem);
        }
    }

    private static Command[] Commands() =>
    [
        XsecCommand.Create(),
        EventsCommand.Create(),
        RunCommand.Create(),
        InitCommand.Create(),
        ImportCommand.Create(),
        SubmitCommand.Create(),
        StatusCommand.Create(),
        MergeCommand.Create(),
        WarmUpCommand.Create(),
        PackCommand.Create(),
        ReweightCommand.Create(),
        MeCommand.Create(),
        WidthCommand.Create(),
        ModelCommand.Create(),
        DiagramsCommand.Create(),
        PdfCommand.Create(),
        CountCommand.Create(),
        PaperCommand.Create(),
    ];

    private static int Run(string[] arguments)
    {
        var root = new DocumentedCommand("jetwise", "Multi-jet cross sections and events at leading order.")
        {
            Examples =
            [
                "jetwise xsec \"p p > 4j\"",
                "jetwise events \"p p > 5j\" -n 10000 -o jets.lhe.gz",
                "jetwise init card.toml && jetwise run card.toml --out results",
                "jetwise xsec --help",
            ],
        };
        root.Add(new HelpOption("--help", "-h") { Description = "Show this help." });
        root.Add(VersionOption);
        foreach (Command command in Commands())
        {
            root.Add(command);
        }

        string[] words = arguments is ["help", .. var topic] ? [.. topic, "--help"] : SettingOptions.WithBareValues(arguments);
        ParseResult parsed = root.Parse(words, new() { ResponseFileTokenReplacer = null, EnablePosixBundling = false });
        if (parsed.Action is HelpAction || arguments.Length == 0)
        {
            Console.Out.Write(Help.Of(parsed.CommandResult.Command));
            return ExitCode.Done;
        }

        if (parsed.GetResult(VersionOption) is { Implicit: false })
        {
            Console.Out.WriteLine(
                $"jetwise {Checkpoint.ProgramVersion} (.NET {Environment.Version}, {WideVectors.Bits}-bit vectors)");
            return ExitCode.Done;
        }

        Usage.Check(parsed);
        return parsed.Invoke(new() { EnableDefaultExceptionHandler = false, ProcessTerminationTimeout = null });
    }
}
