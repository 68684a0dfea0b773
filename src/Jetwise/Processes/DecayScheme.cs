namespace Jetwise;

/// <summary>How the decays after a comma enter a run.</summary>
public enum DecayScheme
{
    /// <summary>They are part of the process, and each resonance has its propagator.</summary>
    Chain,

    /// <summary>
    /// As in MadSpin: the cross section is that of the stable particles, times their branching ratios among all decays to two
    /// bodies. The cuts and scales see the stable particles, and only the events get masses off the poles.
    /// </summary>
    MadSpin,
}
