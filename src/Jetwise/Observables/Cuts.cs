namespace Jetwise;

/// <summary>
/// Cuts on the massless outgoing partons, in GeV and in the laboratory frame. Massive quarks count only in H_T.
/// </summary>
public sealed record Cuts
{
    /// <summary>The smallest transverse momentum of a jet.</summary>
    public double PtMin { get; init; } = 30;

    /// <summary>The largest transverse momentum of a jet.</summary>
    public double PtMax { get; init; } = double.PositiveInfinity;

    /// <summary>The largest |η| of a jet.</summary>
    public double EtaMax { get; init; } = 5;

    /// <summary>The smallest ΔR between two jets.</summary>
    public double DrMin { get; init; } = 0.4;

    /// <summary>The smallest opening angle between two jets, in degrees.</summary>
    public double AngleMin { get; init; }

    /// <summary>The smallest invariant mass of any two jets.</summary>
    public double MjjMin { get; init; }

    /// <summary>The lower end of a slice in the transverse momentum of the hardest jet.</summary>
    public double LeadPtMin { get; init; }

    /// <summary>The upper end of a slice in the transverse momentum of the hardest jet.</summary>
    public double LeadPtMax { get; init; } = double.PositiveInfinity;

    /// <summary>The lower end of a slice in <see cref="FinalState.Ht"/>.</summary>
    public double HtMin { get; init; }

    /// <summary>The upper end of a slice in <see cref="FinalState.Ht"/>.</summary>
    public double HtMax { get; init; } = double.PositiveInfinity;

    /// <summary>A further cut of your own, true for a point to keep. It is called from several threads at once.</summary>
    public Func<FinalState, bool>? Custom { get; init; }
}
