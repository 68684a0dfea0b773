using Jetwise.Models;

namespace Jetwise.Cards;

/// <summary>Reads and writes the parameters of the model: masses, widths, the CKM matrix and the sum over leptons.</summary>
internal static class ModelSyntax
{
    private static readonly Choices<Leptons> Generations = new(
        ("e", Leptons.Electron), ("mu", Leptons.Muon), ("ta", Leptons.Tau),
        ("electron", Leptons.Electron), ("muon", Leptons.Muon), ("tau", Leptons.Tau));

    /// <summary>Changes the one mass that text such as <c>b=4.75</c> names.</summary>
    public static Settings ReadMass(Settings s, string text) => Named(text, "mass", "t=173 or b=4.75") switch
    {
        (Pdg.Charm, var value, _) => s with { Masses = s.Masses with { Charm = Quantity.Energy(value) } },
        (Pdg.Bottom, var value, _) => s with { Masses = s.Masses with { Bottom = Quantity.Energy(value) } },
        (Pdg.Top, var value, _) => s with { Masses = s.Masses with { Top = Quantity.Energy(value) } },
        (Pdg.Z, var value, _) => s with { Electroweak = s.Electroweak with { ZMass = Quantity.Energy(value) } },
        (Pdg.W, var value, _) => s with { Electroweak = s.Electroweak with { WMass = Quantity.Energy(value) } },
        (Pdg.Higgs, var value, _) => s with { Electroweak = s.Electroweak with { HiggsMass = Quantity.Energy(value) } },
        var (_, _, name) => throw new InputException($"{Quantity.Quote(name)} cannot be given a mass; c, b, t, z, w and h can."),
    };

    public static Electroweak ReadWidth(Electroweak model, string text) => Named(text, "width", "z=2.4952 or t=1.5") switch
    {
        (Pdg.Top, var value, _) => model with { TopWidth = Quantity.Energy(value) },
        (Pdg.Z, var value, _) => model with { ZWidth = Quantity.Energy(value) },
        (Pdg.W, var value, _) => model with { WWidth = Quantity.Energy(value) },
        (Pdg.Higgs, var value, _) => model with { HiggsWidth = Quantity.Energy(value) },
        var (_, _, name) => throw new InputException($"{Quantity.Quote(name)} cannot be given a width; t, z, w and h can."),
    };

    /// <summary>The PDG code of the particle that a mass or a width such as <c>t=173</c> is given to, or 0.</summary>
    public static int ParticleOf(string text) => text.Count('=') == 1 ? Named(text, "", "").Code : 0;

    /// <summary>The top's mass, and each other one that is not at its default; or all.</summary>
    public static string[] Masses(Settings settings, bool withDefaults = false)
    {
        (QuarkMasses quarks, Electroweak bosons, Electroweak usual) = (settings.Masses, settings.Electroweak, new());
        (string Name, double Mass, double Default)[] all =
        [
            ("c", quarks.Charm, 0), ("b", quarks.Bottom, 0), ("t", quarks.Top, double.NaN),
            ("z", bosons.ZMass, usual.ZMass), ("w", bosons.WMass, usual.WMass), ("h", bosons.HiggsMass, usual.HiggsMass),
        ];
        return [.. all.Where(one => withDefaults || one.Mass != one.Default).Select(one => Pair(one.Name, one.Mass))];
    }

    public static string[] Widths(Electroweak model) =>
        [Pair("t", model.TopWidth), Pair("z", model.ZWidth), Pair("w", model.WWidth), Pair("h", model.HiggsWidth)];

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

    private static string Pair(string name, double value) => $"{name}={Quantity.Text(value)}";

    /// <summary>The code is 0 for a word that names no particle.</summary>
    private static (int Code, string Value, string Name) Named(string text, string what, string example)
    {
        if (text.Split('=') is not [string name, string value])
        {
            throw new InputException($"{Quantity.Quote(text)} is not a {what}. Write one particle at a time, like {example}.");
        }

        string word = Setting.Fold(name).TrimEnd('+');
        ParticleKind? kind = StandardModel.Default.Species.FirstOrDefault(
            known => word == known.Species || known.Words.Contains(word) || word == Quantity.Text(known.Code));
        return (kind?.Code ?? 0, value, name.Trim());
    }
}
