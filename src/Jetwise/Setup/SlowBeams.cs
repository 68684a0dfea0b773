using Jetwise.Sampling;
using static System.FormattableString;

namespace Jetwise.Setup;

/// <summary>Finds beams whose masses would make √s another than the one that a run takes or states.</summary>
internal static class SlowBeams
{
    /// <summary>In GeV.</summary>
    public const double ProtonMass = 0.938;

    /// <summary>In GeV. A proton counts as massless, which puts s off by m²/4E², or 0.2% at this energy.</summary>
    private const double LeastProtonEnergy = 10;

    /// <summary>Why they are refused, or null.</summary>
    public static string? Refusal(Settings settings, Collider? collider)
    {
        if (settings.BeamEnergies is var (first, second))
        {
            bool isProton = collider?[first < second ? 0 : 1].HasPdf ?? settings.Beams != Beams.Partons;
            double atRest = Math.Sqrt(ProtonMass * ((2 * Math.Max(first, second)) + ProtonMass));
            return !isProton || first == second || Math.Min(first, second) >= LeastProtonEnergy ? null
                : Invariant($"a proton counts as massless, so --beam-energies must give it at least {LeastProtonEnergy} GeV. ")
                + Invariant($"For a target at rest, give --energy {atRest:G4}, with cuts in the centre-of-mass frame.");
        }

        // Each beam has half of --energy, so unequal masses leave them a momentum together.
        double MomentumOf(IncomingBeam beam) => beam.LightCone(beam.Energy) - beam.Energy;
        if (collider is null || Math.Abs(MomentumOf(collider.First) - MomentumOf(collider.Second)) < 0.03 * settings.Energy)
        {
            return null;
        }

        double half = settings.Energy / 2;
        double shift = (Math.Pow(collider.First.Mass, 2) - Math.Pow(collider.Second.Mass, 2)) / (4 * half);
        return "so near their masses, beams of equal energy do not have --energy as their √s. "
            + Invariant($"For that √s, give --beam-energies {half + shift:G8},{half - shift:G8}.");
    }
}
