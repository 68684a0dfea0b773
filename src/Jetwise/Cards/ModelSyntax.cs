using Jetwise.Setup;
using Jetwise.Ufo;

namespace Jetwise.Cards;

/// <summary>Writes the parameters of the model as text, and reads the sum over leptons.</summary>
internal static class ModelSyntax
{
    private static readonly Choices<Leptons> Generations = new(
        ("e", Leptons.Electron), ("mu", Leptons.Muon), ("ta", Leptons.Tau),
        ("electron", Leptons.Electron), ("muon", Leptons.Muon), ("tau", Leptons.Tau));

    public static string[] Parameters(Settings settings) => Pairs(settings.Parameters);

    /// <summary>
    /// The place in a parameter card of what <c>--mass</c>, <c>--width</c> or <c>--set</c> names, which is the same for all its
    /// names. A name that the model lacks stands for itself, and is refused when it is applied.
    /// </summary>
    public static string TargetOf(Settings settings, Assignment given)
    {
        (string key, string name) = (given.Setting.Key, given.Text.Split('=')[0].Trim());
        string block = key == "mass" ? SlhaCard.Masses : SlhaCard.Widths;
        try
        {
            UfoModel? model = settings.ModelChoice.Loaded;
            return model is not null
                ? (key == "set" ? model.Find(name) : model.ParameterOf(model.Species(name).Code, block))
                is { Block: not null } input
                    ? input.Address : $"{key} {name}"
                : key == "set" ? StandardCard.Find(name)?.Address ?? name
                : StandardSettings.Species(Spelling.Fold(name)) is { } kind
                ? SlhaCard.Address(block, [kind.Code]) : $"{key} {name}";
        }
        catch (InputException)
        {
            return $"{key} {name}";
        }
    }

    /// <summary>
    /// The top's mass, and each other one that is not at its default; or all. Of a UFO model, those that were given.
    /// </summary>
    public static string[] Masses(Settings settings, bool withDefaults = false)
    {
        if (settings.Model is not null)
        {
            return Pairs(settings.ParticleMasses);
        }

        (QuarkMasses quarks, Electroweak bosons, Electroweak usual) = (settings.Masses, settings.Electroweak, new());
        (string Name, double Mass, double Default)[] all =
        [
            ("c", quarks.Charm, 0), ("b", quarks.Bottom, 0), ("t", quarks.Top, double.NaN),
            ("z", bosons.ZMass, usual.ZMass), ("w", bosons.WMass, usual.WMass), ("h", bosons.HiggsMass, usual.HiggsMass),
        ];
        return [.. all.Where(one => withDefaults || one.Mass != one.Default).Select(one => Pair(one.Name, one.Mass)),
            .. Pairs(settings.ParticleMasses)];
    }

    /// <summary>Those in effect. Of a UFO model, those that were given.</summary>
    public static string[] Widths(Settings settings) => settings.Model is not null ? AskedWidths(settings) :
        [.. Electroweak.Unstable.Select(code => Pair(ParameterText.NameOf(code), settings.Theory.Width(code)))];

    /// <summary>The same as they were asked for, so that those which were not given still follow other masses.</summary>
    public static string[] AskedWidths(Settings settings) => settings.Model is not null ?
    [
        .. settings.ParticleWidths.OrderBy(one => one.Key, StringComparer.Ordinal)
            .Select(one => one.Value is { } width ? Pair(one.Key, width) : $"{one.Key}=auto"),
    ] :
    [
        .. Electroweak.Unstable.Select(
            code => settings.ParticleWidths.Keys.Any(name => StandardSettings.Species(name)?.Code == code)
            ? $"{ParameterText.NameOf(code)}=auto"
            : settings.Electroweak.GivenWidth(code) is { } width
            ? Pair(ParameterText.NameOf(code), width) : $"{ParameterText.NameOf(code)}={ParameterText.Unset}"),
    ];

    /// <summary>The masses of the bosons, and the couplings that follow from them.</summary>
    public static string Couplings(Electroweak model) =>
        $"mass {Pair("z", model.ZMass)} {Pair("w", model.WMass)} {Pair("h", model.HiggsMass)}, " + FormattableString.Invariant(
            $"1/α = {1 / model.Alpha:G7}, sin²θ_W = {1 - Math.Pow(model.WMass / model.ZMass, 2):G6}");

    public static Ckm ReadCkm(string text) => ParameterText.ReadCkm(text, SettingSyntax.Items(text));

    public static string Show(Ckm ckm) => ckm == default ? "unit"
        : ckm == Ckm.Standard ? "standard"
        : SettingSyntax.Show([ckm.S12, ckm.S23, ckm.S13, ckm.Delta]);

    public static Leptons ReadLeptons(string text) =>
        text.Split([',', ';', ' ', '\t', '[', ']'], StringSplitOptions.RemoveEmptyEntries).DefaultIfEmpty(text)
            .Select(Generations.Read).Aggregate((all, one) => all | one);

    public static string Show(Leptons leptons) =>
        string.Join(',', Enum.GetValues<Leptons>().Where(one => leptons.HasFlag(one)).Select(Generations.Name));

    private static string[] Pairs(IReadOnlyDictionary<string, double> values) =>
        [.. values.OrderBy(one => one.Key, StringComparer.Ordinal).Select(one => Pair(one.Key, one.Value))];

    private static string Pair(string name, double value) => $"{name}={Quantity.Text(value)}";
}
