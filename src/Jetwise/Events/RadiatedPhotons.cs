using Jetwise.Models;
using Jetwise.Sampling;

namespace Jetwise.Events;

/// <summary>
/// Puts what the beams have radiated into an event, as one photon along each, so that the beams themselves come in.
/// </summary>
internal static class RadiatedPhotons
{
    /// <summary>A photon with less than this share of its beam's energy is left out.</summary>
    private const double Softest = 1e-10;

    /// <param name="particles">Those of the hard process, with the incoming ones first.</param>
    /// <param name="collider">The beams.</param>
    /// <param name="energies">Their energies in this event.</param>
    public static Particle[] Add(Particle[] particles, Collider collider, ReadOnlySpan<double> energies)
    {
        for (int beam = 0; beam < 2; beam++)
        {
            (Particle lepton, int sign) = (particles[beam], 1 - (2 * beam));
            double whole = collider[beam].LightCone(energies[beam]), kept = lepton.Momentum.E + (sign * lepton.Momentum.Pz);
            if (collider[beam].Kind == BeamKind.Radiating && whole - kept > Softest * whole)
            {
                // The sum of a photon and a massive lepton is a little heavier than that.
                FourMomentum photon = (whole - kept) / 2 * new FourMomentum(1, 0, 0, sign);
                particles = [.. particles, new(Pdg.Photon, photon, 0, 0, 0)];
                particles[beam] =
                    lepton with { Momentum = lepton.Momentum + photon, Mass = lepton.Mass * Math.Sqrt(whole / kept) };
            }
        }

        return particles;
    }
}
