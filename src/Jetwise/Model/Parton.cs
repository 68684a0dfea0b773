namespace Jetwise.Model;

/// <summary>The codes that a process may name: PDG codes, and those of the sums over partons and leptons.</summary>
internal static class Parton
{
    public const int Gluon = ParticleTable.Gluon;
    public const int Top = ParticleTable.Top;

    /// <summary><c>p</c>; its negative is <c>p~</c>.</summary>
    public const int Proton = 2212;

    /// <summary><c>q</c>; its negative is <c>q~</c>.</summary>
    public const int AnyQuark = 101;

    /// <summary><c>j</c>.</summary>
    public const int Jet = 100;

    /// <summary><c>l-</c> and <c>vl</c>; their negatives are <c>l+</c> and <c>vl~</c>.</summary>
    public const int AnyLepton = 111, AnyNeutrino = 112;

    private static readonly int[] SpelledOrder =
    [
        6, -6, 24, -24, 23, 25, 22, -11, -13, -15, -AnyLepton, 11, 13, 15, AnyLepton, 12, 14, 16, AnyNeutrino, -12, -14,
        -16, -AnyNeutrino,
        2, -2, 1, -1, 3, -3, 4, -4, 5, -5, AnyQuark, -AnyQuark, Gluon, Jet,
    ];

    /// <summary>The standard spelling: "g", "u~", "e+".</summary>
    public static string Name(int code) => Math.Abs(code) switch
    {
        AnyLepton => code > 0 ? "l-" : "l+",
        Proton or AnyQuark or AnyNeutrino when code < 0 => Name(-code) + "~",
        Proton => "p",
        AnyQuark => "q",
        AnyNeutrino => "vl",
        Jet => "j",
        _ => ParticleTable.Name(code),
    };

    public static int Anti(int code) => IsDefinite(code) ? ParticleTable.Anti(code) : code == Jet ? code : -code;

    /// <summary>True for one definite particle, and false for a sum such as <c>j</c>.</summary>
    public static bool IsDefinite(int code) => ParticleTable.Exists(code);

    /// <summary>True for a quark or a gluon, and for a sum of them.</summary>
    public static bool IsColoured(int code) =>
        IsDefinite(code) ? ParticleTable.IsColoured(code) : Math.Abs(code) is not (AnyLepton or AnyNeutrino);

    /// <summary>The place of a code in the standard spelling of a final state.</summary>
    public static int Rank(int code) => Array.IndexOf(SpelledOrder, code);

    /// <summary>The standard spelling of a final state, whatever its order: "t t~ h u 2g".</summary>
    public static string Spell(IEnumerable<int> outgoing) =>
        string.Join(' ', outgoing.CountBy(code => code).OrderBy(same => Rank(same.Key))
            .Select(same => Repeat(same.Value, Name(same.Key))));

    public static string Repeat(int count, string name) => count == 1 ? name : FormattableString.Invariant($"{count}{name}");
}
