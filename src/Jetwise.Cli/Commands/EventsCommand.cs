using System.CommandLine;

namespace Jetwise.Cli;

/// <summary><c>jetwise events</c>: parton-level events for a shower.</summary>
internal static class EventsCommand
{
    public static Command Create()
    {
        Argument<string[]> process = Flags.Process("p p > 5j");
        var command = new DocumentedCommand("events", "Make unweighted events, as Les Houches or HepMC3.")
        {
            Examples =
            [
                "jetwise events \"p p > 5j\" -n 10000 -o jets.lhe.gz",
                "jetwise events \"p p > t t~ 2j\" -n 1e6 --scale-variations --out tops",
                "jetwise events \"p p > l+ l- 0..4j\" --merging mlm --merging-scale 10 -n 1e6 -o z.lhe.gz",
                "jetwise events \"p p > 3j\" -n 1000 -o - --format hepmc | rivet -a MC_JETS -",
            ],
            Arguments = { process },
        };
        var flags = new SettingOptions(command, setting => setting.Key != "process");
        foreach (Option flag in command.Options.Where(flag => flag.Name is "--precision" or "--points"))
        {
            // They do nothing here but earn a warning, so that a script can give xsec and events the same flags.
            flag.Hidden = true;
        }

        command.SetAction(parsed => flags.OfProcess(parsed, parsed.Process(process)) is [{ Options.Events: not null }, ..] plans
            ? RunDriver.Run(plans)
            : throw new InputException("-n is missing. Say how many events to make, as in -n 10000."));
        return command;
    }
}
