namespace Jetwise.Sampling;

/// <summary>How the particle that collides comes from its beam.</summary>
internal enum BeamKind
{
    /// <summary>It is the beam.</summary>
    Whole,

    /// <summary>It is a lepton that has radiated photons along its flight.</summary>
    Radiating,

    /// <summary>It is a photon of a lepton.</summary>
    PhotonsOfLepton,

    /// <summary>It is a photon of a proton.</summary>
    PhotonsOfProton,

    /// <summary>It is a quark or a gluon of a proton.</summary>
    Partons,
}

/// <summary>One side of a <see cref="Collider"/>.</summary>
/// <param name="Kind">How the particle that collides comes from it.</param>
/// <param name="Code">The PDG code of the beam itself.</param>
/// <param name="Energy">Its nominal energy in the laboratory.</param>
internal sealed record IncomingBeam(BeamKind Kind, int Code, double Energy)
{
    /// <summary>The mass of the particle that collides, in the amplitudes.</summary>
    public double Mass { get; init; }

    /// <summary>The mass of a lepton beam, which cuts off its radiation even where the amplitudes neglect it.</summary>
    public double LeptonMass { get; init; }

    /// <summary>The standard deviation of its energy, over that energy.</summary>
    public double Spread { get; init; }

    public bool HasPdf => Kind is BeamKind.Partons or BeamKind.PhotonsOfProton;

    /// <summary>Whether a part of it flies on, which is in no event.</summary>
    public bool HasRemnant => HasPdf || Kind == BeamKind.PhotonsOfLepton;

    /// <summary>E + |p| at some energy. The particle that collides has the fraction x of it.</summary>
    public double LightCone(double energy) => energy + Math.Sqrt((energy - Mass) * (energy + Mass));
}

/// <summary>Two beams, each of its own kind.</summary>
internal sealed record Collider(IncomingBeam First, IncomingBeam Second)
{
    /// <summary>A Gaussian spread is drawn up to so many standard deviations, which leaves out 2 × 10⁻⁹ of it.</summary>
    public const double Deviations = 6;

    public IncomingBeam this[int beam] => beam == 0 ? First : Second;

    public bool HasPdf => First.HasPdf || Second.HasPdf;

    public bool HasRemnants => First.HasRemnant || Second.HasRemnant;

    public bool Radiates => First.Kind == BeamKind.Radiating || Second.Kind == BeamKind.Radiating;

    /// <summary>Whether the collision can have any energy below that of the beams.</summary>
    public bool LosesEnergy => First.Kind != BeamKind.Whole || Second.Kind != BeamKind.Whole;

    /// <summary>Whether every collision has the same energy.</summary>
    public bool IsFixed => !LosesEnergy && Spread == 0;

    public double Spread => Math.Max(First.Spread, Second.Spread);

    /// <summary>The nominal momentum of both beams together.</summary>
    public FourMomentum Total =>
        new(First.Energy + Second.Energy, 0, 0,
            First.LightCone(First.Energy) - First.Energy - (Second.LightCone(Second.Energy) - Second.Energy));

    public double LeastEnergy => LosesEnergy ? 0 : Total.Mass * (1 - (2 * Deviations * Spread));

    public double MostEnergy => Total.Mass * (1 + (2 * Deviations * Spread));
}
