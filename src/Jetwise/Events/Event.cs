namespace Jetwise;

/// <summary>One particle of an event.</summary>
/// <param name="Pdg">Its PDG code; 21 is the gluon.</param>
/// <param name="Momentum">Its momentum in the laboratory frame, with positive energy.</param>
/// <param name="Mass">Its mass in GeV.</param>
/// <param name="Colour">Its Les Houches colour tag, from 501, or 0 for an antiquark.</param>
/// <param name="AntiColour">Its anticolour tag, or 0 for a quark.</param>
public readonly record struct Particle(int Pdg, FourMomentum Momentum, double Mass, int Colour, int AntiColour)
{
    /// <summary>Its helicity in the laboratory frame: ±1, 0 for a scalar or a longitudinal boson, or null if unknown.</summary>
    public int? Helicity { get; init; }

    /// <summary>The index in <see cref="Event.Resonances"/> of the particle that decayed to it, or null.</summary>
    public int? Mother { get; init; }

    /// <summary>The proper time cτ in mm after which a long-lived particle decays; 0 for a stable or a prompt one.</summary>
    public double Lifetime { get; init; }

    /// <summary>
    /// Of an outgoing particle in an MLM sample, MadGraph's <c>pt_clust</c> in GeV: the kT at which a jet was radiated, or √s for
    /// what the shower need not match. It is 0 in any other case.
    /// </summary>
    public double ClusteringScale { get; init; }
}

/// <summary>A parton-level event with definite flavours and a colour flow.</summary>
public sealed record Event
{
    internal Event()
    {
    }

    /// <summary>The parton from beam 1, the one from beam 2, then the outgoing ones.</summary>
    public IReadOnlyList<Particle> Particles { get; internal init; } = [];

    /// <summary>The particles that decayed, each before its own products.</summary>
    public IReadOnlyList<Particle> Resonances { get; internal init; } = [];

    /// <summary>|M|² as <see cref="MatrixElement"/> gives it at <see cref="AlphaS"/>, if the settings asked for it.</summary>
    public double? Me2 { get; internal init; }

    /// <summary>The bias at this event. It was drawn that much more often, and <see cref="Weight"/> is divided by it.</summary>
    public double Bias { get; internal init; } = 1;

    /// <summary>The Les Houches process id, from 1. Each multiplicity of a merged sample has its own.</summary>
    public int ProcessId { get; internal init; } = 1;

    /// <summary>
    /// The weight relative to the other events: 1/<see cref="Bias"/>, or more for a rare overweight. It can be negative only
    /// with <see cref="NegativePdfs.Keep"/>. An event stands for the cross section × its weight ÷ the sum of all weights.
    /// </summary>
    public double Weight { get; internal init; }

    /// <summary>
    /// The weights that <see cref="CrossSection.Variations"/> names, in the same units as <see cref="Weight"/>.
    /// </summary>
    public IReadOnlyList<double> Variations { get; internal init; } = [];

    /// <summary>The <see cref="Settings.Seed"/> that gives this sample again.</summary>
    public ulong Seed { get; internal init; }

    /// <summary>The factorisation scale in GeV.</summary>
    public double MuF { get; internal init; }

    /// <summary>The renormalisation scale in GeV.</summary>
    public double MuR { get; internal init; }

    /// <summary>The strong coupling at <see cref="MuR"/>.</summary>
    public double AlphaS { get; internal init; }

    /// <summary>The electromagnetic coupling, if the process has one.</summary>
    internal double? AlphaQed { get; init; }

    /// <summary>x f(x, μ_F) of the parton from beam 1; 1 if there is no PDF.</summary>
    internal double Xf1 { get; init; }

    /// <summary>The same for beam 2.</summary>
    internal double Xf2 { get; init; }
}
