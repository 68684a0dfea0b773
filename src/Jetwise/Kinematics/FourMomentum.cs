namespace Jetwise;

/// <summary>A four-momentum in GeV. Beam 1 runs along +z.</summary>
/// <param name="E">The energy.</param>
/// <param name="Px">The x component.</param>
/// <param name="Py">The y component.</param>
/// <param name="Pz">The component along beam 1.</param>
public readonly record struct FourMomentum(double E, double Px, double Py, double Pz)
{
    /// <summary>The transverse momentum.</summary>
    public double Pt => Math.Sqrt(PtSquared);

    /// <summary>The invariant mass; zero if rounding makes its square negative.</summary>
    public double Mass => Math.Sqrt(Math.Max(0, MassSquared));

    /// <summary>The transverse mass, √(m² + pT²).</summary>
    public double TransverseMass => Math.Sqrt(Math.Max(0, (E + Pz) * (E - Pz)));

    /// <summary>The rapidity, which for a massless parton is also its pseudorapidity.</summary>
    public double Rapidity => 0.5 * Math.Log((E + Pz) / (E - Pz));

    /// <summary>The azimuth, from −π to π.</summary>
    public double Phi => Math.Atan2(Py, Px);

    internal double PtSquared => (Px * Px) + (Py * Py);

    internal double MassSquared => ((E + Pz) * (E - Pz)) - PtSquared;

    /// <summary>The sum of two momenta.</summary>
    public static FourMomentum operator +(FourMomentum a, FourMomentum b) =>
        new(a.E + b.E, a.Px + b.Px, a.Py + b.Py, a.Pz + b.Pz);

    /// <summary>The difference of two momenta.</summary>
    public static FourMomentum operator -(FourMomentum a, FourMomentum b) =>
        new(a.E - b.E, a.Px - b.Px, a.Py - b.Py, a.Pz - b.Pz);

    /// <summary>A momentum scaled by a number.</summary>
    public static FourMomentum operator *(double factor, FourMomentum p) =>
        new(factor * p.E, factor * p.Px, factor * p.Py, factor * p.Pz);

    /// <summary>The Minkowski product, with metric (+, −, −, −).</summary>
    public double Dot(FourMomentum other) => (E * other.E) - (Px * other.Px) - (Py * other.Py) - (Pz * other.Pz);

    /// <summary>The distance √(Δy² + Δφ²) to another momentum.</summary>
    public double DeltaR(FourMomentum other)
    {
        double rapidity = Rapidity - other.Rapidity;
        double azimuth = Math.Atan2((Px * other.Py) - (Py * other.Px), (Px * other.Px) + (Py * other.Py));
        return Math.Sqrt((rapidity * rapidity) + (azimuth * azimuth));
    }

    /// <summary>Takes this momentum from the rest frame of <paramref name="frame"/> to where that one is given.</summary>
    internal FourMomentum BoostedFrom(FourMomentum frame)
    {
        double mass = frame.Mass;
        double energy = ((E * frame.E) + (Px * frame.Px) + (Py * frame.Py) + (Pz * frame.Pz)) / mass;
        double shift = (E + energy) / (frame.E + mass);
        return new(energy, Px + (shift * frame.Px), Py + (shift * frame.Py), Pz + (shift * frame.Pz));
    }

    /// <summary>The inverse of <see cref="BoostedFrom"/>.</summary>
    internal FourMomentum BoostedInto(FourMomentum frame) => BoostedFrom(new(frame.E, -frame.Px, -frame.Py, -frame.Pz));
}
