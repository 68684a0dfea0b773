namespace Jetwise.Observables;

/// <summary>A four-momentum in a formula.</summary>
/// <param name="E">The energy.</param>
/// <param name="Px">The x component.</param>
/// <param name="Py">The y component.</param>
/// <param name="Pz">The component along beam 1.</param>
/// <param name="KnownMass">The mass of a stable particle, which rounding would spoil if it were computed.</param>
internal sealed record MomentumRegisters(Register E, Register Px, Register Py, Register Pz, double? KnownMass = null)
{
    public Register PtSquared => Px.Squared + Py.Squared;

    public Register Pt => PtSquared.Sqrt;

    public Register Length => (PtSquared + Pz.Squared).Sqrt;

    public Register Mass => KnownMass is { } mass
        ? E.Builder.Number(mass)
        : (((E + Pz) * (E - Pz)) - PtSquared).Apply(Operation.Max, 0).Sqrt;

    public Register TransverseMass => (PtSquared + Mass.Squared).Sqrt;

    /// <summary>ln ((E + |pz|) / m_T) loses no digits far forward.</summary>
    public Register Rapidity => ((E + Pz.Abs) / TransverseMass).Log.Apply(Operation.CopySign, Pz);

    public Register Eta => KnownMass == 0 ? Rapidity : ((Length + Pz.Abs) / Pt).Log.Apply(Operation.CopySign, Pz);

    public Register Phi => Py.Apply(Operation.Atan2, Px);

    /// <summary>E sin θ, which is 0 for a momentum of zero.</summary>
    public Register TransverseEnergy => KnownMass == 0 ? Pt : E * Pt / Length.Apply(Operation.Max, 1e-100);

    public static MomentumRegisters operator +(MomentumRegisters a, MomentumRegisters b) =>
        new(a.E + b.E, a.Px + b.Px, a.Py + b.Py, a.Pz + b.Pz);

    /// <summary>The momentum where a truth holds, and zero elsewhere.</summary>
    public MomentumRegisters If(Register truth) =>
        truth.Constant == 1 ? this : new(truth * E, truth * Px, truth * Py, truth * Pz);

    /// <summary>The momentum in the rest frame of a system that moves along the beams.</summary>
    public MomentumRegisters InRestOf(MomentumRegisters system) => this with
    {
        E = ((E * system.E) - (Pz * system.Pz)) / system.Mass,
        Pz = ((Pz * system.E) - (E * system.Pz)) / system.Mass,
    };

    public Register DeltaPhi(MomentumRegisters other)
    {
        Register turn = Gap(Phi, other.Phi);
        return turn.Apply(Operation.Min, E.Builder.Number(Math.Tau) - turn);
    }

    public Register DeltaR(MomentumRegisters other) => (Gap(Eta, other.Eta).Squared + DeltaPhi(other).Squared).Sqrt;

    public Register Angle(MomentumRegisters other) => Cosine(other).Apply(Operation.Acos);

    /// <summary>√(2 min(E², E′²)(1 − cos θ)).</summary>
    public Register Durham(MomentumRegisters other) =>
        E.Apply(Operation.Min, other.E) * (2 * Cosine(other).Not).Apply(Operation.Max, 0).Sqrt;

    /// <summary>|a − b|, by the same steps as |b − a|.</summary>
    public static Register Gap(Register a, Register b) => (a.Index < b.Index ? a - b : b - a).Abs;

    private Register Cosine(MomentumRegisters other) =>
        ((Px * other.Px) + (Py * other.Py) + (Pz * other.Pz)) / (Length * other.Length);
}

/// <summary>A function of one or two momenta. A new observable is a row of <see cref="All"/>.</summary>
/// <param name="Name">What the user types.</param>
/// <param name="Arguments">How many momenta it takes.</param>
/// <param name="IsEnergy">Whether it is in GeV.</param>
/// <param name="Of">Its formula.</param>
internal sealed record MomentumFunction(string Name, int Arguments, bool IsEnergy, Func<MomentumRegisters[], Register> Of)
{
    public static IReadOnlyList<MomentumFunction> All { get; } =
    [
        new("pt", 1, true, p => p[0].Pt),
        new("eta", 1, false, p => p[0].Eta),
        new("y", 1, false, p => p[0].Rapidity),
        new("phi", 1, false, p => p[0].Phi),
        new("m", 1, true, p => p[0].Mass),
        new("mt", 1, true, p => p[0].TransverseMass),
        new("e", 1, true, p => p[0].E),
        new("ecm", 1, true, p => p[0].E) { InPartonFrame = true },
        new("dr", 2, false, p => p[0].DeltaR(p[1])),
        new("dry", 2, false,
            p => (MomentumRegisters.Gap(p[0].Rapidity, p[1].Rapidity).Squared + p[0].DeltaPhi(p[1]).Squared).Sqrt),
        new("dphi", 2, false, p => p[0].DeltaPhi(p[1])),
        new("deta", 2, false, p => MomentumRegisters.Gap(p[0].Eta, p[1].Eta)),
        new("dy", 2, false, p => MomentumRegisters.Gap(p[0].Rapidity, p[1].Rapidity)),
        new("angle", 2, false, p => p[0].Angle(p[1])),
        new("theta", 1, false, p => p[0].Pt.Apply(Operation.Atan2, p[0].Pz)),
        new("durham", 2, true, p => p[0].Durham(p[1])),
        new("recoil", 1, true, p => new MomentumRegisters(p[1].E - p[0].E, p[0].Px, p[0].Py, p[1].Pz - p[0].Pz).Mass)
        {
            TakesWhole = true,
        },
    ];

    /// <summary>Whether the momentum of the whole collision follows its arguments.</summary>
    public bool TakesWhole { get; private init; }

    /// <summary>Whether its arguments are taken in the rest frame of the hard collision.</summary>
    public bool InPartonFrame { get; private init; }

    public static MomentumFunction? Find(string name) => All.FirstOrDefault(function => function.Name == name);
}

/// <summary>One number from all objects of a kind. Those that a point lacks come as zero momenta.</summary>
/// <param name="Of">Its formula.</param>
/// <param name="OfSet">Its name in <see cref="CutBounds"/>, if a cut on it can guide a sampler.</param>
internal sealed record KindFunction(Func<MomentumRegisters[], Register> Of, string? OfSet = null)
{
    public static KindFunction Ht { get; } = new(all => all.Select(p => p.TransverseMass).Aggregate((a, b) => a + b), "ht");

    public static KindFunction Mass { get; } = new(all => all.Aggregate((a, b) => a + b).Mass, "m");

    public static KindFunction Pt { get; } = new(all => all.Aggregate((a, b) => a + b).Pt, "pt");

    public static IEnumerable<string> Names => ["ht", "met", "sqrt-s-hat", "pt-mean", "auto"];

    /// <summary>Those that take a kind in brackets.</summary>
    public static IReadOnlyDictionary<string, KindFunction> Called { get; } = new Dictionary<string, KindFunction>
    {
        ["ht"] = Ht,
        ["sumpt"] = new(all => all.Select(p => p.Pt).Aggregate((a, b) => a + b)),
        ["sumet"] = new(all => all.Select(p => p.TransverseEnergy).Aggregate((a, b) => a + b)) { InPartonFrame = true },
        ["mass"] = Mass,
        ["met"] = Pt,
        ["count"] = new(all => all[0].E.Builder.Number(all.Length)) { Counts = true },
    };

    /// <inheritdoc cref="MomentumFunction.InPartonFrame"/>
    public bool InPartonFrame { get; private init; }

    /// <summary>Whether it is the number of the objects. Where a slot may lack one, its flavour tells.</summary>
    public bool Counts { get; private init; }

    /// <summary>Whether it sees all leptons and neutrinos as one momentum.</summary>
    public bool JoinsLeptons { get; private init; }

    private static KindFunction Auto { get; } = new(all => 0.5 * Ht.Of(all)) { JoinsLeptons = true };

    private static KindFunction Largest { get; } =
        new(all => all.Select(p => p.TransverseMass).Aggregate((a, b) => a.Apply(Operation.Max, b)));

    private static KindFunction Mean { get; } = new(all => Ht.Of(all).Apply(Operation.Divide, all.Length));

    /// <summary>What a name without brackets stands for. It comes without its dashes.</summary>
    public static (KindFunction Function, string Kind)? Named(string name) => name switch
    {
        "ht" => (Ht, "all"),
        "auto" => (Auto, "all"),
        "met" => (Pt, "invisible"),
        "mass" or "sqrtshat" => (Mass, "all"),
        "mheavy" => (Mass, "heavy"),
        "ptmax" => (Largest, "all"),
        "ptmean" => (Mean, "all"),
        _ => null,
    };
}
