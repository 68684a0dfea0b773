namespace Jetwise.Models;

/// <summary>One way in which a particle decays.</summary>
/// <param name="Daughters">Their PDG codes.</param>
/// <param name="Width">The partial width in GeV.</param>
internal sealed record DecayChannel(int[] Daughters, double Width)
{
    /// <summary>The error of its integration.</summary>
    public double Error { get; init; }

    /// <summary>Whether the W and Z bosons among the daughters stand for their decays at any mass.</summary>
    public bool IsOffShell { get; init; }
}

/// <summary>What the decays of a model need beside its vertices.</summary>
/// <param name="AlphaSAtZ">The strong coupling at the mass of the Z boson.</param>
internal sealed record DecayRules(double AlphaSAtZ = 0.118)
{
    /// <summary>A coupling that holds at every mass, or null if it runs.</summary>
    public double? FixedAlphaS { get; init; }

    /// <summary>The species whose channels each have their lowest order only, and not all.</summary>
    public int[] AtLowestOrder { get; init; } = [];

    /// <summary>Gives the decays of a species where the model has formulae for them, and else null.</summary>
    public Func<int, DecayChannel[]?> Known { get; init; } = _ => null;

    /// <summary>The strong coupling in the decay of a particle with some mass.</summary>
    public double AlphaSAt(double mass) => FixedAlphaS ?? StrongCoupling.Running(AlphaSAtZ, mass);
}
