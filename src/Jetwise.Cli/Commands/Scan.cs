namespace Jetwise.Cli;

/// <summary>Gives each run of a scan its own folder and event file.</summary>
internal static class Scan
{
    /// <summary>A single run keeps the names that it was given.</summary>
    public static IReadOnlyList<RunPlan> Separate(IReadOnlyList<RunPlan> plans)
    {
        if (plans.Count == 1)
        {
            return plans;
        }

        // A point of the parameters has a folder, such as mass_t=170, with one in it for each of several processes or energies.
        bool energies = plans.Any(plan => plan.Settings.Energy != plans[0].Settings.Energy);
        bool several = plans[0].Settings.ScanPoint.Count == 0 || energies
            || plans.Any(plan => plan.Settings.Process != plans[0].Settings.Process);

        // A card for Pythia cannot name a file that has an = in its path.
        string plain = plans[0].Options.Events is null ? "=.+-~" : ".+-~";
        string[] names =
        [
            .. plans.Select(plan => Path.Combine(
                Short(string.Concat(string.Join('_', plan.Settings.ScanPoint)
                    .Select(c => char.IsLetterOrDigit(c) || plain.Contains(c) ? c : '_'))),
                several ? Name(plan.Settings) + (energies ? $"_{Quantity.Text(plan.Settings.Energy)}GeV" : "") : "")),
        ];
        if (names.CountBy(name => name).FirstOrDefault(name => name.Value > 1).Key is { } twice)
        {
            Settings same = plans[Array.IndexOf(names, twice)].Settings;
            string place = Spelling.List(same.ScanPoint.Prepend(Readable.Energy(same.Energy)));
            throw new InputException($"the scan has \"{same.Process}\" at {place} twice. Keep one.");
        }

        return
        [
            .. plans.Zip(names, (plan, name) => plan with
            {
                ScanFolder = plan.Folder,
                Folder = plan.Folder is null ? null : Path.Combine(plan.Folder, name),
                EventFile = plan.EventFile is null ? null
                    : FileOf(plan.EventFile, plan.EventFormat, name.Replace(Path.DirectorySeparatorChar, '_')),
            }),
        ];
    }

    /// <summary>Such as <c>pp_ttbar2j</c> for <c>p p &gt; t t~ 2j</c>.</summary>
    private static string Name(Settings settings)
    {
        JetRange? range = JetRange.In(settings.Process, () => settings.Vocabulary);
        var process = Process.Parse(
            range?.Processes[^1] ?? settings.Process, settings.ProcessOptions);
        string name = (range?.Text(process) ?? process.Text).Replace(" ", "").Replace('>', '_').Replace("~", "bar")
            .Replace("/", "no").Replace("$$", "nos").Replace("$", "off").Replace("|", "or").Replace("<", "le");
        return Short(name);
    }

    private static string Short(string name) =>
        name.Length <= 100 ? name : $"{name[..90]}-{Crc32C.Of(System.Text.Encoding.UTF8.GetBytes(name)):x8}";

    private static string FileOf(string path, string? format, string name) => path == "-" || Posix.IsPipeOrDevice(path)
        ? throw new InputException(
            "the events of a scan cannot share a pipe. Name a file, or choose one run with --process or --energy.")
        : EventName.Parse(path, format, pipe: false).Marked(name).First();
}
