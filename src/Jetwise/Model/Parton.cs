namespace Jetwise.Model;

/// <summary>Partons as PDG codes, and the codes of the sums over partons that a process may name.</summary>
internal static class Parton
{
    public const int Gluon = 21;
    public const int Top = 6;

    /// <summary><c>p</c>; its negative is <c>p~</c>.</summary>
    public const int Proton = 2212;

    /// <summary><c>q</c>; its negative is <c>q~</c>.</summary>
    public const int AnyQuark = 101;

    /// <summary><c>j</c>.</summary>
    public const int Jet = 100;

    private static ReadOnlySpan<int> WrittenOrder => [6, -6, 2, -2, 1, -1, 3, -3, 4, -4, 5, -5, AnyQuark, -AnyQuark, Gluon, Jet];

    /// <summary>The standard spelling: "g", "u", "u~".</summary>
    public static string Name(int pdg) => pdg switch
    {
        < 0 => Name(-pdg) + "~",
        Gluon => "g",
        Proton => "p",
        AnyQuark => "q",
        Jet => "j",
        _ => "duscbt".Substring(pdg - 1, 1),
    };

    public static int Anti(int pdg) => pdg is Gluon or Jet ? pdg : -pdg;

    /// <summary>True for a quark or antiquark of a definite flavour.</summary>
    public static bool IsQuark(int pdg) => Math.Abs(pdg) is >= 1 and <= Top;

    /// <summary>True for one definite parton, and false for a sum such as <c>j</c>.</summary>
    public static bool IsDefinite(int code) => code == Gluon || IsQuark(code);

    /// <summary>The standard spelling of a final state, whatever its order: "t t~ u 2g".</summary>
    public static string Spell(ReadOnlySpan<int> outgoing)
    {
        List<string> words = [];
        foreach (int code in WrittenOrder)
        {
            if (outgoing.Count(code) is > 0 and int count)
            {
                words.Add(Repeat(count, Name(code)));
            }
        }

        return string.Join(' ', words);
    }

    public static string Repeat(int count, string name) => count == 1 ? name : FormattableString.Invariant($"{count}{name}");
}
