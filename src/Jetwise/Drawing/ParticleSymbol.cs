using System.Numerics;
using System.Text.RegularExpressions;
using System.Xml.Linq;
using Jetwise.Models;
using static Jetwise.Drawing.Svg;

namespace Jetwise.Drawing;

/// <summary>
/// A particle as a paper prints it. Bars and tildes are drawn as lines, since few fonts put a combining accent in its place.
/// </summary>
/// <param name="Letters">In italics.</param>
/// <param name="Lower">The subscript.</param>
/// <param name="Upper">The superscript.</param>
internal sealed partial record ParticleSymbol(string Letters, string Lower = "", string Upper = "")
{
    public const float Size = 18;
    private const float ScriptSize = 12.5f, NoteSize = 10;

    /// <summary>MadGraph's names of the known particles, and their symbols.</summary>
    private static readonly Dictionary<string, string> Usual = Table(
        "a γ,z Z,w W,h H,h01 h_1,zp Z^′,wp W^′,mu μ,ta τ,ve ν_e,vm ν_μ,vt ν_τ,pi π,pi0 π^0");

    /// <summary>The same for the partners of supersymmetry, which have a tilde.</summary>
    private static readonly Dictionary<string, string> Partners = Table(
        "go g,n1 χ_1^0,n2 χ_2^0,n3 χ_3^0,n4 χ_4^0,x1 χ_1,x2 χ_2,dl d_L,dr d_R,ul u_L,ur u_R,sl s_L,sr s_R,cl c_L,cr c_R,b1 b_1,"
        + "b2 b_2,t1 t_1,t2 t_2,el e_L,er e_R,mul μ_L,mur μ_R,ta1 τ_1,ta2 τ_2,sve ν_e,svm ν_μ,svt ν_τ");

    private static readonly Dictionary<string, string> Greek = Table(
        "nu ν,mu μ,tau τ,chi χ,phi φ,psi ψ,pi π,rho ρ,eta η,xi ξ,sigma σ,omega ω,gamma γ,delta Δ,lambda Λ");

    public bool HasBar { get; init; }

    public bool HasTilde { get; init; }

    /// <summary>What follows in small grey type.</summary>
    public string Note { get; init; } = "";

    /// <summary>The room that it needs, in any of the usual fonts.</summary>
    public Vector2 Extent =>
        new(LettersWidth + ScriptsWidth + (Note == "" ? 0 : 2 + (0.6f * NoteSize * Note.Length)), Above + Below);

    /// <summary>How far it reaches above its baseline.</summary>
    public float Above => Math.Max(LettersHeight + (HasBar || HasTilde ? 4.5f : 0), Upper == "" ? 0 : 0.85f * Size);

    private float Below => Lower != "" || Note != "" || Letters.Any("fgjpqyγμχφψρηξ".Contains) ? 0.28f * Size : 0;

    private float LettersWidth => Size * WidthOf(Letters);

    private float ScriptsWidth => Lower + Upper == "" ? 0 : 1.5f + (ScriptSize * Math.Max(WidthOf(Lower), WidthOf(Upper)));

    private float LettersHeight =>
        Size * (Letters.All("acegmnopqrsuvwxyzγμντχπρσωη".Contains) ? 0.5f : Letters == "t" ? 0.62f : 0.72f);

    public static ParticleSymbol Of(ParticleKind kind)
    {
        GroupCollection name = NameParts().Match(kind.Name).Groups;
        (string stem, string digits) = (name["stem"].Value, name["digits"].Value);
        bool isPartner = Math.Abs(kind.Code) is > 1_000_000 and < 3_000_000 && Partners.ContainsKey(stem + digits);

        // A model may give one of the usual names to a particle of its own.
        bool isUsual = Usual.ContainsKey(stem + digits) && (stem is not ("a" or "z" or "w") || kind.Spin == Spin.Vector);
        string[] upper = (isPartner ? Partners[stem + digits] : isUsual ? Usual[stem + digits] : "").Split('^');
        string[] lower = upper[0] == "" ? [Greek.GetValueOrDefault(stem, stem), digits] : upper[0].Split('_');
        bool hasTilde = isPartner || name["tilde"].Length > 0, isAnti = name["bar"].Length > 0;
        string signs = name["signs"].Value.Replace('-', '−') + (isAnti && hasTilde ? "∗" : "");
        return new(lower[0], lower.ElementAtOrDefault(1) ?? "", upper.ElementAtOrDefault(1) + signs)
        {
            HasBar = isAnti && !hasTilde,
            HasTilde = hasTilde,
        };
    }

    /// <summary>That of a line which is as much a particle one way as its antiparticle the other.</summary>
    public static ParticleSymbol OfSpecies(ParticleKind kind)
    {
        ParticleSymbol symbol = Of(kind.Code < 0 ? kind.Anti() : kind);
        return symbol with { Upper = symbol.Upper.TrimEnd('+', '−') };
    }

    /// <param name="start">The left end of its baseline.</param>
    public XElement Draw(Vector2 start)
    {
        // The letters are anchored where a wider or narrower font would show: under an accent, or beside a script.
        Vector2 middle = start + new Vector2(LettersWidth / 2, 0), end = start + new Vector2(LettersWidth, 0);
        bool isCentred = HasBar || HasTilde || Lower + Upper + Note == "";
        float half = Math.Max(4, LettersWidth / 2 - 0.5f);
        Vector2 accent = middle + new Vector2(1.5f - half, -LettersHeight - 3);
        XElement? Script(string text, float x, float y) => text == "" ? null : Text(
            text, end + new Vector2(x, y), With("font-size", ScriptSize),
            text.All(char.IsLower) ? With("font-style", "italic") : null);
        return Element(
            "g",
            Text(Letters, isCentred ? middle : end, With("font-style", "italic"),
                With("text-anchor", isCentred ? "middle" : "end")),
            !HasBar && !HasTilde ? null : Element(
                "path", With("fill", "none"), With("stroke", Ink), With("stroke-width", 1),
                With("d", HasBar ? $"M{Pair(accent)}h{Number(2 * half)}"
                    : $"M{Pair(accent + Vector2.UnitY)}c{Pair(new(0.7f * half, -5))} {Pair(new(1.3f * half, 3))} "
                        + $"{Pair(new(2 * half, -2))}")),
            Script(Lower, 0.3f, 4),
            Script(Upper, 1.5f, -7),
            Note == "" ? null : Text(
                Note, end + new Vector2(ScriptsWidth + 2, 4), With("font-size", NoteSize),
                With("font-family", Sans), With("fill", Grey)));
    }

    private static Dictionary<string, string> Table(string entries) =>
        entries.Split(',').Select(entry => entry.Split(' ')).ToDictionary(entry => entry[0], entry => entry[1]);

    private static float WidthOf(string text) => text.Sum(letter => letter switch
    {
        'W' or 'M' or '→' => 0.95f,
        'm' or 'w' or '+' or '−' or (>= 'A' and <= 'Z') => 0.72f,
        'f' or 'i' or 'j' or 'l' or 'r' or 't' or '′' or '(' or ')' => 0.36f,
        _ => 0.54f,
    });

    [GeneratedRegex("^(?<tilde>~?)(?<stem>.+?)(?<digits>[0-9]*)(?<signs>[-+]*)(?<bar>~|bar|)$", RegexOptions.Singleline)]
    private static partial Regex NameParts();
}
