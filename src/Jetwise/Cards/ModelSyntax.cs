using System.Collections.ObjectModel;
using Jetwise.Models;
using Jetwise.Setup;
using Jetwise.Ufo;

namespace Jetwise.Cards;

/// <summary>Reads and writes the parameters of the model: masses, widths, the CKM matrix and the sum over leptons.</summary>
internal static class ModelSyntax
{
    private const string Unset = "default";

    private static readonly Choices<Leptons> Generations = new(
        ("e", Leptons.Electron), ("mu", Leptons.Muon), ("ta", Leptons.Tau),
        ("electron", Leptons.Electron), ("muon", Leptons.Muon), ("tau", Leptons.Tau));

    /// <summary>Changes the one mass that text such as <c>b=4.75</c> names.</summary>
    public static Settings ReadMass(Settings s, string text) => Named(text, "mass", "t=173 or b=4.75") switch
    {
        var (_, value, name) when s.ModelChoice.Loaded is { } model && Without(s, model, model.MassOf(name)) is var rest =>
            rest with { ParticleMasses = With(rest.ParticleMasses, model.Species(name).Name, Quantity.Energy(value)) },
        (Pdg.Charm, var value, _) => s with { Masses = s.Masses with { Charm = Quantity.Energy(value) } },
        (Pdg.Bottom, var value, _) => s with { Masses = s.Masses with { Bottom = Quantity.Energy(value) } },
        (Pdg.Top, var value, _) => s with { Masses = s.Masses with { Top = Quantity.Energy(value) } },
        (Pdg.Z, var value, _) => s with { Electroweak = s.Electroweak with { ZMass = Quantity.Energy(value) } },
        (Pdg.W, var value, _) => s with { Electroweak = s.Electroweak with { WMass = Quantity.Energy(value) } },
        (Pdg.Higgs, var value, _) => s with { Electroweak = s.Electroweak with { HiggsMass = Quantity.Energy(value) } },
        var (code, value, _) when Pdg.IsChargedLepton(code) =>
            s with { ParticleMasses = With(s.ParticleMasses, NameOf(code), Quantity.Energy(value)) },
        var (_, _, name) =>
            throw new InputException($"{Quantity.Quote(name)} cannot be given a mass; c, b, t, e, mu, ta, z, w and h can."),
    };

    /// <summary>Changes the one width that text such as <c>t=1.5</c> or <c>h=auto</c> names.</summary>
    public static Settings ReadWidth(Settings s, string text)
    {
        (int code, string value, string name) = Named(text, "width", "z=2.4952 or h=auto");
        if (s.ModelChoice.Loaded is { } model)
        {
            s = Without(s, model, model.WidthOf(name));
            double? width = Setting.Fold(value) is "auto" or Unset ? null : Quantity.Energy(value);
            return Setting.Fold(value) == Unset
                ? s : s with { ParticleWidths = With(s.ParticleWidths, model.Species(name).Name, width) };
        }

        if (!Electroweak.Unstable.Contains(code))
        {
            throw new InputException($"{Quantity.Quote(name)} cannot be given a width; t, z, w and h can.");
        }

        Dictionary<string, double?> computed = new(s.ParticleWidths) { [NameOf(code)] = null };
        _ = Setting.Fold(value) == "auto" || computed.Remove(NameOf(code));
        return s with
        {
            Electroweak = s.Electroweak.WithWidth(code, Setting.Fold(value) is "auto" or Unset ? null : Quantity.Energy(value)),
            ParticleWidths = computed.Count == 0 ? ReadOnlyDictionary<string, double?>.Empty : computed,
        };
    }

    /// <summary>Changes the one parameter that text such as <c>ymb=4.7</c> or <c>MASS 6=175</c> names.</summary>
    public static Settings ReadParameter(Settings s, string text)
    {
        if (SettingSyntax.IsNone(text))
        {
            return s with { Parameters = ReadOnlyDictionary<string, double>.Empty };
        }

        if (text.Split('=') is not [string name, string value])
        {
            throw new InputException($"{Quantity.Quote(text)} does not set a parameter. Write one at a time, like ymb=4.7.");
        }

        if (s.ModelChoice.Loaded is not { } model)
        {
            return StandardCard.Find(name) switch
            {
                { Name: "Gf" } => s with { Electroweak = s.Electroweak with { FermiConstant = Quantity.Number(value) } },
                { Block: SlhaCard.Masses } row => ReadMass(s, $"{NameOf(row.Index)}={value}"),
                { Block: SlhaCard.Widths } row => ReadWidth(s, $"{NameOf(row.Index)}={value}"),
                var row => s with
                {
                    Parameters = With(s.Parameters, StandardSettings.Parameter(row?.Name ?? name), Quantity.Number(value)),
                },
            };
        }

        Parameter input = model.InputOf(name);
        if (Setting.Fold(value) == "auto" && Array.Find(model.Kinds, kind => kind.Width == input) is { } unstable)
        {
            return ReadWidth(s, $"{Quantity.Text(unstable.Code)}=auto");
        }

        s = Without(s, model, input);
        bool hasUnit = value.TrimEnd().EndsWith("eV", StringComparison.OrdinalIgnoreCase);
        return s with { Parameters = With(s.Parameters, input.Name, hasUnit ? Quantity.Energy(value) : Quantity.Number(value)) };
    }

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
                : StandardSettings.Species(Setting.Fold(name)) is { } kind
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
        [.. Electroweak.Unstable.Select(code => Pair(NameOf(code), settings.Theory.Width(code)))];

    /// <summary>The same as they were asked for, so that those which were not given still follow other masses.</summary>
    public static string[] AskedWidths(Settings settings) => settings.Model is not null ?
    [
        .. settings.ParticleWidths.OrderBy(one => one.Key, StringComparer.Ordinal)
            .Select(one => one.Value is { } width ? Pair(one.Key, width) : $"{one.Key}=auto"),
    ] :
    [
        .. Electroweak.Unstable.Select(
            code => settings.ParticleWidths.Keys.Any(name => StandardSettings.Species(name)?.Code == code)
            ? $"{NameOf(code)}=auto"
            : settings.Electroweak.GivenWidth(code) is { } width ? Pair(NameOf(code), width) : $"{NameOf(code)}={Unset}"),
    ];

    /// <summary>The masses of the bosons, and the couplings that follow from them.</summary>
    public static string Couplings(Electroweak model) =>
        $"mass {Pair("z", model.ZMass)} {Pair("w", model.WMass)} {Pair("h", model.HiggsMass)}, " + FormattableString.Invariant(
            $"1/α = {1 / model.Alpha:G7}, sin²θ_W = {1 - Math.Pow(model.WMass / model.ZMass, 2):G6}");

    public static Ckm ReadCkm(string text) => Setting.Fold(text) switch
    {
        "unit" or "diagonal" or "none" => default,
        "standard" => Ckm.Standard,
        _ when SettingSyntax.Items(text) is [string s12, string s23, string s13, string delta] =>
            new(Quantity.Number(s12), Quantity.Number(s23), Quantity.Number(s13), Quantity.Number(delta)),
        _ => throw new InputException(
            $"{Quantity.Quote(text)} is not a CKM matrix. Write unit, standard, or the four numbers s12,s23,s13,delta."),
    };

    public static string Show(Ckm ckm) => ckm == default ? "unit"
        : ckm == Ckm.Standard ? "standard"
        : SettingSyntax.Show([ckm.S12, ckm.S23, ckm.S13, ckm.Delta]);

    public static Leptons ReadLeptons(string text) =>
        text.Split([',', ';', ' ', '\t', '[', ']'], StringSplitOptions.RemoveEmptyEntries).DefaultIfEmpty(text)
            .Select(Generations.Read).Aggregate((all, one) => all | one);

    public static string Show(Leptons leptons) =>
        string.Join(',', Enum.GetValues<Leptons>().Where(one => leptons.HasFlag(one)).Select(Generations.Name));

    private static Dictionary<string, T> With<T>(IReadOnlyDictionary<string, T> all, string name, T value) =>
        new(all) { [name] = value };

    /// <summary>The settings without any earlier value of an input, under whichever of its names.</summary>
    private static Settings Without(Settings s, UfoModel model, Parameter input) => s with
    {
        Parameters = s.Parameters.Where(one => model.InputOf(one.Key) != input).ToDictionary(),
        ParticleMasses = s.ParticleMasses.Where(one => model.MassOf(one.Key) != input).ToDictionary(),
        ParticleWidths = s.ParticleWidths.Where(one => model.WidthOf(one.Key) != input).ToDictionary(),
    };

    private static string NameOf(int code) => StandardModel.Default[code].Species;

    private static string[] Pairs(IReadOnlyDictionary<string, double> values) =>
        [.. values.OrderBy(one => one.Key, StringComparer.Ordinal).Select(one => Pair(one.Key, one.Value))];

    private static string Pair(string name, double value) => $"{name}={Quantity.Text(value)}";

    /// <summary>The code is 0 for a word that names no particle.</summary>
    private static (int Code, string Value, string Name) Named(string text, string what, string example)
    {
        if (text.Split('=') is not [string name, string value])
        {
            throw new InputException($"{Quantity.Quote(text)} is not a {what}. Write one particle at a time, like {example}.");
        }

        return (StandardSettings.Species(Setting.Fold(name))?.Code ?? 0, value, name.Trim());
    }
}
