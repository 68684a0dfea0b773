using System.CommandLine;

namespace Jetwise.Cli;

/// <summary><c>jetwise init</c>: writes a run card with every setting explained.</summary>
internal static class InitCommand
{
    /// <summary>What the card shows for a setting that has no default worth showing.</summary>
    private static readonly Dictionary<string, object> Samples = new()
    {
        ["setup"] = "lhc",
        ["scale"] = "auto",
        ["set"] = new[] { "kappa_v=1.1" },
        ["define"] = new[] { "bq = b b~" },
        ["cut"] = new[] { "pt(j1) > 100", "abs(y(j)) < 2.8" },
        ["vary-scale"] = new[] { "ht/2", "sqrt-s-hat" },
        ["vary-pdf"] = new[] { "MRST99", "NNPDF31_lo_as_0118/0" },
        ["reweight"] = new[] { "strong: kappa_v=1.2", "mass z=91, width z=2.5" },
        ["reweight-card"] = "none",
        ["polynomial"] = new[] { "kappa_v" },
        ["histogram"] = new[] { "pt1:40:30:1000:log", "eta:20:-5:5" },
        ["events"] = 10000,
        ["precision"] = "1%",
        ["time"] = "10min",
        ["points"] = 1e6,
        ["warm-up"] = "run/warm-up",
        ["threads"] = 4,
        ["out"] = "results",
        ["output"] = "jets.lhe.gz",
        ["format"] = "lhe",
        ["weight-ids"] = "names",
        ["title"] = "Four jets at the LHC",
    };

    public static Command Create()
    {
        var file = new Argument<string>("FILE")
        {
            Description = "The card to write, or - for standard output. [card.toml]",
            DefaultValueFactory = _ => "card.toml",
        };
        var force = new Option<bool>("--force") { Description = "Overwrite an existing card." };
        var command = new DocumentedCommand("init", "Write a commented run card to start from.")
        {
            Examples = ["jetwise init", "jetwise init tops.toml"],
        };
        command.Add(file);
        command.Add(force);
        command.SetAction(parsed => Write(parsed.GetRequiredValue(file), parsed.GetValue(force), Card()));
        return command;
    }

    /// <summary>Writes a new card, and says what to do with it.</summary>
    public static void Write(string path, bool force, string card)
    {
        if (path is "-" or "/dev/stdout")
        {
            Console.Out.Write(card);
            return;
        }

        CheckIsFree(path, "card.toml", force);
        AtomicFile.Write(AtomicFile.Target(path), card);
        Console.Out.WriteLine($"Wrote {path}. Edit it, then: jetwise run {path}");
    }

    /// <summary>
    /// Refuses a path at which no card can be written, or at which there is a file that may not be overwritten.
    /// </summary>
    public static void CheckIsFree(string path, string example, bool force)
    {
        if (path.Length == 0 || Directory.Exists(path) || Posix.IsPipeOrDevice(path)
            || !Directory.Exists(Path.GetDirectoryName(Path.GetFullPath(path))))
        {
            throw new InputException(
                $"cannot write \"{path}\": name a file in a folder that exists, such as {example}, or - for standard output.");
        }

        if (File.Exists(path) && !force)
        {
            throw new InputException($"\"{path}\" exists already. Name another file, or overwrite it with --force.");
        }
    }

    private static string Card()
    {
        string card = "# A Jetwise run card. Run it with \"jetwise run\" and its name; flags override it.\n"
            + "# Take the # off a setting to change it. Energies are in GeV unless they have a unit, and \"none\" lifts a cut.\n"
            + RunCard.Line("version", RunCard.Version);
        foreach (IGrouping<SettingGroup, Setting> group in SettingTable.All.GroupBy(setting => setting.Group))
        {
            card += $"\n# ---- {group.Key} ----\n";
            foreach (Setting setting in group)
            {
                card += $"\n# {setting.Help}{(setting.Hint.Contains('|') ? $" ({setting.Hint})" : "")}\n";
                card += setting.Key == "process"
                    ? RunCard.Line(setting.Key, "p p > 4j")
                    : "#" + RunCard.Line(setting.Key, Sample(setting));
            }
        }

        return card;
    }

    private static object? Sample(Setting setting) =>
        Samples.GetValueOrDefault(setting.Key) ?? (setting.IsSwitch ? false : setting.Value!(RunPlan.Default));
}
