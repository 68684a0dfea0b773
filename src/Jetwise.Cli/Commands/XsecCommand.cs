using System.CommandLine;

namespace Jetwise.Cli;

/// <summary><c>jetwise xsec</c>: a cross section with its subprocesses.</summary>
internal static class XsecCommand
{
    public static Command Create()
    {
        Argument<string[]> process = Flags.Process("p p > 4j");
        var command = new DocumentedCommand("xsec", "Compute a cross section, with its subprocesses and histograms.")
        {
            Examples =
            [
                "jetwise xsec \"p p > 4j\"",
                "jetwise xsec \"p p > t t~ 2j\" --energy 13.6TeV --scale-variations --precision 0.2%",
                "jetwise xsec \"g g > 5g\" --pt-min 60 --histogram pt1:40:60:1000:log --out five",
                "jetwise xsec \"u d~ > u d~ g g\" --setup paper --time 10s --json",
            ],
            Arguments = { process },
        };
        var flags = new SettingOptions(command, setting => setting is { ForEvents: false, Key: not "process" });
        command.SetAction(parsed => RunDriver.Run(flags.OfProcess(parsed, parsed.Process(process))));
        return command;
    }
}
