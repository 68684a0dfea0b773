namespace Jetwise;

/// <summary>The generations that <c>l+</c>, <c>l-</c>, <c>vl</c> and <c>vl~</c> sum over.</summary>
[Flags]
public enum Leptons
{
    /// <summary>The electron and its neutrino.</summary>
    Electron = 1,

    /// <summary>The muon and its neutrino.</summary>
    Muon = 2,

    /// <summary>The τ and its neutrino.</summary>
    Tau = 4,
}
