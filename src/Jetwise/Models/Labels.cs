namespace Jetwise.Models;

/// <summary>The names of a process that stand for several particles, and the standard spelling of a list of names.</summary>
internal static class Labels
{
    /// <summary>The Standard Model's particles, in the order in which a message lists them.</summary>
    public static readonly int[] Usual = [21, 2, 1, 3, 4, 5, 6, 11, 13, 15, 12, 14, 16, 22, 23, 24, 25];

    /// <summary>Beyond every PDG code.</summary>
    private const int First = 2_000_000_000;

    public static ParticleKind Proton { get; } = new(First, "p", "p~", Spin.Fermion, 3, 0) { Words = ["proton"] };

    public static ParticleKind Jet { get; } = new(First + 1, "j", "j", Spin.Vector, 8, 0) { Words = ["jet"] };

    public static ParticleKind Quark { get; } = new(First + 2, "q", "q~", Spin.Fermion, 3, 0) { Words = ["quark"] };

    public static ParticleKind Lepton { get; } = new(First + 3, "l-", "l+", Spin.Fermion, 1, -3);

    public static ParticleKind Neutrino { get; } = new(First + 4, "vl", "vl~", Spin.Fermion, 1, 0);

    /// <summary>Other spellings that users type. A word is a name in plain English, and has a plural.</summary>
    public static (string Text, int Code, bool IsWord)[] Aliases { get; } =
    [
        ("tau-", Pdg.Tau, false), ("tau+", -Pdg.Tau, false), ("τ-", Pdg.Tau, false), ("τ+", -Pdg.Tau, false),
        ("μ-", Pdg.Muon, false), ("μ+", -Pdg.Muon, false), ("γ", Pdg.Photon, false), ("ū", -Pdg.Up, false),
        ("positron", -Pdg.Electron, true),
    ];

    private static int[] WrittenOrder { get; } =
    [
        6, -6, 24, -24, 23, 25, 22, -11, -13, -15, -Lepton.Code, 11,
        13, 15, Lepton.Code, 12, 14, 16, Neutrino.Code, -12, -14, -16,
        -Neutrino.Code, 2, -2, 1, -1, 3, -3, 4, -4, 5, -5, Quark.Code, -Quark.Code, Pdg.Gluon, Jet.Code,
    ];

    /// <summary>The code of a label that the user defines, by its number.</summary>
    public static int Own(int number) => First + 100 + number;

    public static bool IsOwn(int code) => code >= Own(0);

    /// <summary>True for one definite particle, and false for a sum such as <c>j</c>.</summary>
    public static bool IsDefinite(int code) => Math.Abs(code) < First;

    /// <summary>The label that takes in a quark or a lepton. Any other particle is given back.</summary>
    public static ParticleKind Generic(ParticleKind kind) =>
        (Pdg.IsQuark(kind.Code) ? Quark : Pdg.IsNeutrino(kind.Code) ? Neutrino : Pdg.IsLepton(kind.Code) ? Lepton : null)
            is { } label
            ? kind.Code > 0 ? label : label.Anti() : kind;

    /// <summary>The place of a code in the standard spelling of a final state. New particles come first.</summary>
    public static long Rank(int code) =>
        Array.IndexOf(WrittenOrder, code) is >= 0 and int place ? place : (-2L * Math.Abs(code)) + (code < 0 ? 1 : 0);

    /// <summary>The standard spelling of a final state, whatever its order: "t t~ h u 2g".</summary>
    public static string Spell(IEnumerable<ParticleKind> outgoing) => string.Join(
        ' ', outgoing.GroupBy(kind => kind).OrderBy(same => Rank(same.Key.Code))
            .Select(same => Repeat(same.Count(), same.First().Name)));

    /// <summary>The same for the products of a decay, where a b quark comes first, as in "t > b e+ ve".</summary>
    public static string SpellProducts(IEnumerable<ParticleKind> products) =>
        string.Join(' ', products.GroupBy(kind => Math.Abs(kind.Code) == Pdg.Bottom).OrderBy(same => !same.Key).Select(Spell));

    public static string Repeat(int count, string name) => count == 1 ? name : FormattableString.Invariant($"{count}{name}");
}
