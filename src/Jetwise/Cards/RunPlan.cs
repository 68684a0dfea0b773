using Jetwise.Processes;

namespace Jetwise.Cards;

/// <summary>Everything that flags and a run card can say about the run of one process.</summary>
internal sealed record RunPlan(Settings Settings, RunOptions Options)
{
    public const int MaxProcesses = 1000;

    public static RunPlan Default { get; } = new(new Settings(""), new RunOptions());

    /// <summary>Whether the shard is still to be read from the batch system's environment.</summary>
    public bool AutoShard { get; init; }

    /// <summary>The saved warm-up to start from.</summary>
    public string? WarmUpFile { get; init; }

    public string? Folder { get; init; }

    /// <summary>That of the whole scan, if this is one run of it.</summary>
    public string? ScanFolder { get; init; }

    public string? EventFile { get; init; }

    public string? EventFormat { get; init; }

    public bool NumericWeightIds { get; init; }

    public string? Title { get; init; }

    public bool Force { get; init; }

    public bool Json { get; init; }

    public bool Quiet { get; init; }

    /// <summary>The keys of the settings that the card or a flag states.</summary>
    public IReadOnlyCollection<string> Stated { get; init; } = [];

    /// <summary>The sentence that tells the user which former defaults an older card has kept, or null.</summary>
    public string? Note { get; init; }

    /// <summary>
    /// One plan for each point of a scan over parameters, each process and each energy, and without merging for each multiplicity
    /// of a range. Flags override the card, and both override the defaults of the set-up and of the merging scheme, in whatever
    /// order they came.
    /// </summary>
    public static IReadOnlyList<RunPlan> Resolve(IReadOnlyList<Assignment> card, IReadOnlyList<Assignment> flags)
    {
        if (flags.Any(flag => flag.Setting.Key == "energy") && flags.Any(flag => flag.Setting.Key == "beam-energies"))
        {
            throw new InputException("--energy and --beam-energies both set the energy of the collision. Keep one.");
        }

        // A flag replaces the card's whole list of processes or histograms, but only the mass, width or parameter that it names.
        var kept = card.Where(given =>
            given.Setting.Key is "mass" or "width" or "set" || !flags.Any(flag => flag.Setting.Key == given.Setting.Key));
        Assignment[] all = [.. InTableOrder(kept.Where(given => !given.IsFormerDefault)), .. InTableOrder(flags)];
        string[] stated =
            [.. all.SelectMany(given => given.Setting.Key == "scale" ? ["mu-r", "mu-f"] : new[] { given.Setting.Key })];
        RunPlan start = InTableOrder(all.Where(SetsDefaults)).Aggregate(Default, (plan, given) => given.ApplyTo(plan));

        start = ModelCopies.Chosen(start, all);
        ParameterScan.CheckOneValueEach(start.Settings, card);

        // A stored card states all values of the built-in model, and would leave nothing for a flag's parameter card to set.
        if (start.Settings.BuiltInCard is not null && flags.Any(flag => flag.Setting.Key == "parameters"))
        {
            all = Array.FindAll(
                all, given => !(given.Setting.Key is "mass" or "width" or "fermi-constant" or "ckm" && card.Contains(given)));
        }

        // A set-up or a merging scheme has scales of its own, which have not changed.
        Assignment[] former =
        [
            .. card.Where(given => given.IsFormerDefault && !stated.Contains(given.Setting.Key))
                .Where(given => given.Setting.IsAtDefault(start)),
        ];
        start = start with
        {
            Stated = stated,
            Note = former.Length == 0 ? null : $"With version = 1, {former[0].Origin} keeps the defaults of release 1: "
                + $"{CardVersion1.List(former)}. For today's, write version = {Setting.Text(RunCard.Version)}.",
        };
        RunPlan[] plans =
        [
            .. ParameterScan.Points(start.Settings, [.. former, .. all.Where(IsOrdinary)])
                .SelectMany(point => AtPoint(start with { Settings = point.Start }, point.Given, all)).Take(MaxProcesses + 1),
        ];
        return plans.Length <= MaxProcesses ? plans : throw TooLong();

        static bool SetsDefaults(Assignment given) => given.Setting.Key is "setup" or "merging";
        static bool IsOrdinary(Assignment given) =>
            !SetsDefaults(given) && !ModelCopies.Chooses(given) && given.Setting.Key != "process";
    }

    public static InputException TooLong() => InputException.Of($"the scan is too long: the limit is {MaxProcesses} runs.");

    /// <summary>The plans of all processes and energies at one point of the parameters.</summary>
    private static RunPlan[] AtPoint(RunPlan start, Assignment[] common, Assignment[] all)
    {
        Assignment? energy = common.LastOrDefault(given => given.Setting.Key == "energy");
        RunPlan At(string text) => common.Aggregate(start, (plan, given) =>
            (given.Setting.Key != "energy" ? given
                : given with { Text = given == energy ? text : EnergyList.Split(given.Text)[0] }).ApplyTo(plan));

        RunPlan[] atEnergies = [.. EnergyList.Split(energy?.Text ?? "").Take(MaxProcesses + 1).Select(At)];
        (Assignment Given, JetRange? Range)[] processes =
        [
            .. from given in all
               where given.Setting.Key == "process"
               select (given, atEnergies[0].Settings.Merging is null
                   ? JetRange.In(given.Text, () => atEnergies[0].Settings.Vocabulary) : null),
        ];
        IEnumerable<RunPlan> Plans(Assignment given, JetRange? range) => range is null ? atEnergies.Select(given.ApplyTo) :
            from step in Enumerable.Range(0, range.Processes.Length)
            from plan in atEnergies
            select plan with { Settings = MultiplicityScan.At(step, range, plan.Settings) };
        return (processes.Sum(process => process.Range?.Processes.Length ?? 1) * atEnergies.Length) switch
        {
            0 => throw new InputException("no process is given. A run card needs a line such as: process = \"p p > 4j\""),
            > MaxProcesses => throw TooLong(),
            _ => [.. processes.SelectMany(process => Plans(process.Given, process.Range))],
        };
    }

    /// <summary>Every setting that bears on the result, defaults included, with its value.</summary>
    public IEnumerable<(Setting Setting, object? Value)> Effective()
    {
        RunPlan plan = Options is { Precision: null, Time: null, Points: null, Events: null }
            ? this with { Options = Options with { Precision = 0.01 } }
            : this;
        return SettingTable.All
            .Where(setting => setting is { Value: not null, Group: not SettingGroup.Output })
            .Where(setting => (!setting.ForEvents || Options.Events is not null) && setting.AppliesTo(Settings))
            .Where(
                setting => !setting.ForMerging || (Settings.Merging is not null && setting.Value!(plan) is not (null or false)))
            .Select(setting => (setting, setting.Value!(plan)));
    }

    /// <summary>The table puts <c>scale</c> before <c>mu-r</c> and <c>mu-f</c>, so that those refine it.</summary>
    private static IEnumerable<Assignment> InTableOrder(IEnumerable<Assignment> assignments) =>
        SettingTable.All.SelectMany(setting => assignments.Where(given => given.Setting.Key == setting.Key));
}
