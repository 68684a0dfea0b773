using Jetwise.Numerics;

namespace Jetwise.Paper;

/// <summary>
/// The direction n of beam 1 as seen from a finished SARGE event, with the poles 1/((a·p₁)(pₙ·b)) that tie the two ends of a
/// chain to the beams a ∝ (1, n) and b ∝ (1, −n). With N = (1, n), the density relative to an isotropic one is
/// (sinh χ / χ) / ((N·U)(N·V)), cosh χ = U·V. U and V are unit four-velocities along p₁ and against pₙ, just fast enough for each
/// pole to level off at the angle where its jet would fail the pT cut.
/// </summary>
internal readonly struct SargeBeamAntenna
{
    private readonly FourMomentum u;
    private readonly FourMomentum v;
    private readonly double chi;

    public SargeBeamAntenna(FourMomentum first, FourMomentum last, double ptMin)
    {
        (u, v) = (Velocity(first, 1 / ptMin), Velocity(last, -1 / ptMin));
        chi = Math.Acosh(Math.Max(u.Dot(v), 1 + 1e-12));
    }

    /// <summary>The density for a beam along +z.</summary>
    public double Density => Math.Sinh(chi) / (chi * (u.E - u.Pz) * (v.E - v.Pz));

    /// <summary>
    /// Feynman's parameter turns the density into the mean of 1/(N·W)² along the geodesic W from U to V,
    /// and 1/(N·W)² is isotropic in the rest frame of W.
    /// </summary>
    public FourMomentum Sample(RandomStream random)
    {
        double along = chi * random.Next();
        return Rambo.Isotropic(random).BoostedFrom((Math.Sinh(chi - along) * u) + (Math.Sinh(along) * v));
    }

    private static FourMomentum Velocity(FourMomentum p, double factor) =>
        (factor * p) with { E = Math.Sqrt(1 + (factor * factor * p.E * p.E)) };
}
