namespace Jetwise.Kinematics;

/// <summary>What an outgoing momentum of a point belongs to.</summary>
internal enum SlotRole
{
    /// <summary>A massless parton of the hard process.</summary>
    Jet,

    /// <summary>Any other stable particle of the hard process.</summary>
    Stable,

    /// <summary>A particle of the hard process that decays in a chain.</summary>
    Decayed,

    /// <summary>A stable product of a chain.</summary>
    Product,

    /// <summary>A product of a chain that decays in its turn.</summary>
    DecayedProduct,
}

/// <summary>
/// One outgoing momentum of a process. The slots are the jets, the massive quarks, the colourless particles, and last the
/// products of decay chains.
/// </summary>
/// <param name="Codes">The PDG codes that it has in one subprocess or another.</param>
/// <param name="Mass">Its mass, or the pole mass if it decays off its shell.</param>
/// <param name="Role">What it belongs to.</param>
internal sealed record Slot(int[] Codes, double Mass, SlotRole Role)
{
    /// <summary>False for a particle that decays in a chain with a range of masses.</summary>
    public bool IsOnShell { get; init; } = true;
}
