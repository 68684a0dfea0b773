namespace Jetwise;

/// <summary>
/// The cuts, in GeV and in the laboratory frame. Jets are the massless outgoing partons; <see cref="Expressions"/> reach any
/// particle. The defaults are those of proton beams. Without such beams, those of pT, η and ΔR of jets, of the mass of leptons
/// and of the pT of photons fall away, unless they are set.
/// </summary>
public sealed record Cuts
{
    /// <summary>The smallest transverse momentum of a jet.</summary>
    public double PtMin { get => GivenPtMin ?? 30; init => GivenPtMin = value; }

    /// <summary>The largest transverse momentum of a jet.</summary>
    public double PtMax { get; init; } = double.PositiveInfinity;

    /// <summary>The largest |η| of a jet.</summary>
    public double EtaMax { get => GivenEtaMax ?? 5; init => GivenEtaMax = value; }

    /// <summary>The smallest ΔR between two jets.</summary>
    public double DrMin { get => GivenDrMin ?? 0.4; init => GivenDrMin = value; }

    /// <summary>The smallest opening angle between two jets, in degrees.</summary>
    public double AngleMin { get; init; }

    /// <summary>The smallest invariant mass of any two jets.</summary>
    public double MjjMin { get; init; }

    /// <summary>
    /// The smallest Durham kT of two jets, √(2 min(E², E′²)(1 − cos θ)). Until it is set, it is 5 without a proton beam.
    /// </summary>
    public double DurhamMin { get => GivenDurhamMin ?? 0; init => GivenDurhamMin = value; }

    /// <summary>The lower end of a slice in the transverse momentum of the hardest jet.</summary>
    public double LeadPtMin { get; init; }

    /// <summary>The upper end of a slice in the transverse momentum of the hardest jet.</summary>
    public double LeadPtMax { get; init; } = double.PositiveInfinity;

    /// <summary>The lower end of a slice in <see cref="FinalState.Ht"/>.</summary>
    public double HtMin { get; init; }

    /// <summary>The upper end of a slice in <see cref="FinalState.Ht"/>.</summary>
    public double HtMax { get; init; } = double.PositiveInfinity;

    /// <summary>The smallest mass of two charged leptons of one flavour and opposite charge.</summary>
    public double MllMin { get => GivenMllMin ?? 50; init => GivenMllMin = value; }

    /// <summary>The smallest transverse momentum of a photon.</summary>
    public double PhotonPtMin { get => GivenPhotonPtMin ?? 20; init => GivenPhotonPtMin = value; }

    /// <summary>The smallest ΔR between a photon and a jet or a charged lepton.</summary>
    public double PhotonDrMin { get; init; } = 0.4;

    /// <summary>A smooth cone around each photon, which replaces <see cref="PhotonDrMin"/> for jets.</summary>
    public PhotonIsolation? PhotonIsolation { get; init; }

    /// <summary>Whether the cuts above, and the object <c>j</c>, take in the products of decay chains.</summary>
    public bool CutDecays { get; init; }

    /// <summary>Further cuts in the language of observables, such as <c>66 &lt; m(l+ l-) &lt; 116</c>.</summary>
    public IReadOnlyList<string> Expressions { get; init; } = [];

    /// <summary>A further cut of your own, true for a point to keep. It is called from several threads at once.</summary>
    public Func<FinalState, bool>? Custom { get; init; }

    // Each is null while it is left open. Its default then depends on the beams.
    internal double? GivenPtMin { get; private init; }

    internal double? GivenEtaMax { get; private init; }

    internal double? GivenDrMin { get; private init; }

    internal double? GivenDurhamMin { get; private init; }

    internal double? GivenMllMin { get; private init; }

    internal double? GivenPhotonPtMin { get; private init; }
}

/// <summary>
/// Frixione's isolation: for every r below the radius R, the jets within ΔR = r of a photon have
/// Σ pT ≤ ε pT(γ) ((1 − cos r) / (1 − cos R))^n.
/// </summary>
/// <param name="Radius">R.</param>
/// <param name="Exponent">n.</param>
/// <param name="Epsilon">ε.</param>
public sealed record PhotonIsolation(double Radius, double Exponent, double Epsilon);
