using Jetwise.Models;

namespace Jetwise.Colour;

/// <summary>What a leg is, when outgoing.</summary>
internal enum LegKind : byte
{
    Gluon,
    Quark,
    Antiquark,
}

/// <summary>An external parton, counted as outgoing.</summary>
/// <param name="Kind">Gluon, quark or antiquark.</param>
/// <param name="Flavour">Quarks and antiquarks with the same number can be the ends of one line.</param>
/// <param name="Mass">Its mass.</param>
internal readonly record struct Leg(LegKind Kind, int Flavour = 0, double Mass = 0)
{
    public static LegKind KindOf(int pdg, bool incoming) =>
        pdg == Pdg.Gluon ? LegKind.Gluon : pdg > 0 != incoming ? LegKind.Quark : LegKind.Antiquark;

    /// <summary>The role of an outgoing triplet, antitriplet or octet in a ring.</summary>
    public static LegKind KindOf(ParticleKind kind) =>
        kind.Colour switch { 3 => LegKind.Quark, -3 => LegKind.Antiquark, _ => LegKind.Gluon };

    /// <summary>The legs of a process whose first two partons are incoming.</summary>
    public static Leg[] Of(int[] partons, Model model) =>
        [.. partons.Select((pdg, i) => new Leg(KindOf(pdg, i < 2), pdg == Pdg.Gluon ? 0 : Math.Abs(pdg), model.Mass(pdg)))];
}
