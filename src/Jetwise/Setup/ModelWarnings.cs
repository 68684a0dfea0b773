using Jetwise.Decays;
using Jetwise.Models;
using Jetwise.Processes;

namespace Jetwise.Setup;

/// <summary>Finds the settings of the model that were changed, but cannot enter a process.</summary>
internal static class ModelWarnings
{
    /// <summary>
    /// What branching ratios may add up to. It allows for rounding, and for the 0.3% by which the mass of the b, which five
    /// flavours neglect, lowers the widths of t and Z.
    /// </summary>
    public const double MostBranching = 1.005;

    public static string[] Of(Settings settings, Process process) =>
    [
        .. OfChoice(settings), .. OfIdle(settings, process), .. OfMadSpin(process),
        .. settings.UfoPoint is { } point ? UfoWarnings.Of(settings, point, process) : [],
    ];

    /// <summary>On the model and the parameter card, whatever the process.</summary>
    public static string[] OfChoice(Settings settings) =>
    [
        .. new[] { settings.ModelChoice.Warning, settings.ParameterFile?.Warning }.OfType<string>(),
        .. settings.BuiltInCard?.Warnings ?? [],
        .. settings.UfoPoint is { } point ? point.Warnings.Concat(UfoWarnings.OfBuiltInSettings(settings)) : [],
        .. (settings.ParameterFile?.Scans ?? []).Select(
            entry => $"{entry.Place}: only the first value of this scan is used. The command and Python run them all."),
    ];

    /// <summary>A width with higher orders, such as the top's, may be a tenth below the sum, which needs no warning.</summary>
    private static IEnumerable<string> OfMadSpin(Process process) =>
        from code in process.Diagrams.Decays.Select(one => Math.Abs(one.Decay.Code)).Distinct()
        where process.DecaysLater
        let model = process.Model.Central
        let sum = DecayTable.TwoBodyWidth(model, code)
        where Math.Abs(sum - model.Width(code)) > 0.15 * model.Width(code)
        select FormattableString.Invariant(
            $"With --decay-scheme madspin, the branching ratios and the peak of {model[code].Species} have the sum of its ")
            + FormattableString.Invariant(
                $"decays to two bodies, {sum:G3} GeV, in place of its width, {model.Width(code):G3} GeV. ")
            + "For that width, leave out --decay-scheme.";

    /// <summary>One warning for all idle settings, or none.</summary>
    private static string[] OfIdle(Settings settings, Process process)
    {
        var idle = Array.FindAll(Rows(settings, process), row => row.Changed && !row.Acts());
        IEnumerable<string> lacks = idle.Select(row =>
            process.IsQcd && row.Flag is not ("mass t" or "width t" or "polarisation-frame")
                ? "no electroweak coupling" : row.Lack);
        return idle.Length == 0 ? [] :
        [
            $"{Spelling.Subject(idle.Select(row => "--" + row.Flag), "acts", "act")} on nothing: \"{process.Text}\" has "
                + $"{Spelling.List(lacks.Distinct())}. Leave {(idle.Length == 1 ? "it" : "them")} out.",
        ];
    }

    /// <summary>
    /// A warning if a width is below the sum of its partial widths, as far as the model knows them.
    /// </summary>
    public static string[] OfWidth(Model model, int code, double? partialWidths = null) =>
        (partialWidths ?? model.Decays.Known(code)?.Sum(channel => channel.Width)) is { } sum
            && sum > MostBranching * model.Width(code)
            ? [FormattableString.Invariant(
                $"The width of {model[code].Species}, {model.Width(code):G6} GeV, is below the sum of its partial ")
                + FormattableString.Invariant(
                    $"widths, {sum:G6} GeV, so its branching ratios add up to {sum / model.Width(code):G4}. ")
                + $"It is kept. --width {(partialWidths is null ? model[code].Species : model[code].Name)}=auto gives that sum."]
            : [];

    /// <summary>The settings that cannot enter, changed or not, such as <c>ckm</c> or <c>width z</c>.</summary>
    public static IEnumerable<string> Idle(Settings settings, Process process) =>
        Rows(settings, process).Where(row => !row.Acts()).Select(row => row.Flag);

    private static (string Flag, bool Changed, Func<bool> Acts, string Lack)[] Rows(Settings settings, Process process)
    {
        (Electroweak model, Settings usual) =
            (settings.Electroweak, new("") { ParameterFile = settings.IsBuiltIn ? settings.ParameterFile : null });
        Electroweak standard = usual.Electroweak;

        // In MadSpin's scheme every decay to two bodies enters the branching ratios.
        bool MovesRatios(Model moved) => process.DecaysLater && process.Diagrams.Decays.Select(one => one.Decay.Code).Distinct()
            .Any(code => DecayTable.TwoBodyWidth(moved, code) != DecayTable.TwoBodyWidth(settings.Theory, code));
        (string, bool, Func<bool>, string) Moves(string flag, bool changed, Settings moved, string lack) =>
            (flag, changed,
                () => !settings.IsBuiltIn || ProcessParameters.Differ(process, moved.Theory) || MovesRatios(moved.Theory),
                lack);
        (string, bool, Func<bool>, string) Weak(string flag, Func<Electroweak, double> get, Electroweak moved, string lack) =>
            Moves(flag, get(model) != get(standard), settings with { Electroweak = moved }, lack);
        (string, bool, Func<bool>, string) Width(int code, string lack) => (
            $"width {StandardModel.Default[code].Species}",
            (model.GivenWidth(code) is { } given && given != (standard.GivenWidth(code) ?? Electroweak.UsualWidth(code)))
                || settings.ParticleWidths.Keys.Except(usual.ParticleWidths.Keys)
                .Any(name => StandardSettings.Species(name)?.Code == code),
            () => !settings.IsBuiltIn || ProcessParameters.Differ(process, (settings with
            {
                Electroweak = model.WithWidth(code, (0.9 * process.Model.Width(code)) + 0.001),
                ParticleWidths =
                    settings.ParticleWidths.Where(one => StandardSettings.Species(one.Key)?.Code != code).ToDictionary(),
            }).Theory),
            lack);
        Dictionary<string, double> Moved(IReadOnlyDictionary<string, double> all, string name) =>
            new(all) { [name] = (0.99 * all[name]) + 0.003 };
        IEnumerable<string> Own(Func<Settings, IReadOnlyDictionary<string, double>> values) =>
            settings.IsBuiltIn ? values(settings).Except(values(usual)).Select(one => one.Key) : [];
        string[] words = process.Text.Split([' ', ',', '(', ')', '{'], StringSplitOptions.RemoveEmptyEntries);
        bool SumsLeptons() => settings.Definitions.Count > 0 || process.Choice != ""
            || words.Any(word => word.TrimStart("0123456789".ToCharArray()) is "l+" or "l-" or "vl" or "vl~");
        const string NoUse = "no coupling or particle that depends on it";
        return
        [
            Moves("mass t", settings.Masses.Top != usual.Masses.Top,
                settings with { Masses = settings.Masses with { Top = (0.99 * settings.Masses.Top) + 0.1 } }, "no top quark"),
            Weak("mass z", m => m.ZMass, model with { ZMass = 1.01 * model.ZMass }, NoUse),
            Weak("mass w", m => m.WMass, model with { WMass = 0.99 * model.WMass }, NoUse),
            Weak("mass h", m => m.HiggsMass, model with { HiggsMass = 0.99 * model.HiggsMass }, "no Higgs boson"),
            .. Own(one => one.ParticleMasses).Select(name => Moves(
                $"mass {name}", true, settings with { ParticleMasses = Moved(settings.ParticleMasses, name) }, NoUse)),

            // A zero acts by the diagrams that it takes away.
            .. Own(one => one.Parameters).Where(name => settings.Parameters[name] != 0).Select(name => Moves(
                $"set {name}", true, settings with { Parameters = Moved(settings.Parameters, name) }, NoUse)),
            Width(Pdg.Top, "no top quark that decays"), Width(Pdg.Z, "no Z that decays"), Width(Pdg.W, "no W that decays"),
            Width(Pdg.Higgs, "no Higgs boson that decays"),
            ("polarisation-frame", settings.PolarisationFrame != usual.PolarisationFrame, () => process.Diagrams.NeedsFrame,
                "no polarised massive particle"),
            ("width-scheme", model.WidthScheme == WidthScheme.ComplexMass, () => !process.IsQcd, "no electroweak coupling"),
            ("resonance-window", settings.ResonanceWindow is < double.PositiveInfinity,
                () => process.Slots.Length > process.Outgoing || process.Diagrams.Skeleton.Rule.Filter.NotOnShell is not [],
                "no decay chain"),
            ("decay-scheme", process.DecaysLater, () => process.Slots.Length > process.Outgoing, "no decay chain"),
            Weak("fermi-constant", m => m.FermiConstant,
                model with { FermiConstant = 0.99 * model.FermiConstant }, "no electroweak coupling"),
            Moves("ckm", model.Ckm != standard.Ckm, settings with { Electroweak = model with { Ckm = new(0.31, 0.17, 0.09, 1) } },
                "no W that meets a quark"),
            ("leptons", settings.Leptons != usual.Leptons, SumsLeptons, "none of l+, l-, vl and vl~"),
        ];
    }
}
