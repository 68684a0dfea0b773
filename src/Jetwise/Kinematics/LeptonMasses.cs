using Jetwise.Models;

namespace Jetwise.Kinematics;

/// <summary>
/// Most leptons are massless in the amplitudes, and a shower needs them with their masses. The three-momenta of a group are
/// scaled by one factor in its rest frame. That keeps its total momentum, and the same step with the old masses undoes it.
/// </summary>
internal static class LeptonMasses
{
    /// <summary>Moves a group of momenta to other masses, unless the group is too light for them.</summary>
    public static bool TryChange(Span<FourMomentum> momenta, ReadOnlySpan<int> group, ReadOnlySpan<double> masses)
    {
        FourMomentum total = default;
        double threshold = 0;
        for (int i = 0; i < group.Length; i++)
        {
            (total, threshold) = (total + momenta[group[i]], threshold + masses[i]);
        }

        if (!(total.Mass > 1.001 * threshold))
        {
            return false;
        }

        Span<FourMomentum> atRest = stackalloc FourMomentum[group.Length];
        for (int i = 0; i < group.Length; i++)
        {
            atRest[i] = momenta[group[i]].BoostedInto(total);
        }

        // Newton's method for Σ √(ξ² p² + m²) = M, which is convex in ξ.
        double scale = 1, step = 1;
        for (int round = 0; round < 50 && Math.Abs(step) > 1e-15; round++)
        {
            double excess = -total.Mass, slope = 0;
            for (int i = 0; i < group.Length; i++)
            {
                double energy = MassShell.Energy(scale * atRest[i], masses[i]);
                (excess, slope) = (excess + energy, slope + (((energy * energy) - (masses[i] * masses[i])) / (scale * energy)));
            }

            scale -= step = excess / slope;
        }

        for (int i = 0; i < group.Length; i++)
        {
            FourMomentum moved =
                ((scale * atRest[i]) with { E = MassShell.Energy(scale * atRest[i], masses[i]) }).BoostedFrom(total);
            momenta[group[i]] = moved with { E = MassShell.Energy(moved, masses[i]) };
        }

        return true;
    }

    /// <summary>
    /// The leptons of each decay, and those of the hard process, where there are several with a charged one among them.
    /// </summary>
    public static int[][] Groups(int[] codes, int[] parents) =>
    [
        .. Enumerable.Range(0, codes.Length).Where(leg => Pdg.IsLepton(codes[leg])).GroupBy(leg => parents[leg])
            .Where(group => group.Count() > 1 && group.Any(leg => Pdg.IsChargedLepton(codes[leg])))
            .Select(group => group.ToArray()),
    ];
}
