using System.Runtime.CompilerServices;
using Jetwise.Numerics;

namespace Jetwise.Integrand;

/// <summary>
/// What the masses and widths of one hypothesis do to a decay chain, beside the amplitude. Points are drawn in the windows of all
/// hypotheses together, and each has weight only within its own.
/// </summary>
/// <param name="ByKind">For each kind of final state: the factors of its on-shell decays, over those of the run.</param>
/// <param name="Windows">The legs that decay off their shells, with the range of each mass.</param>
internal sealed record ChainFactors(double[] ByKind, (int Leg, double Least, double Most)[] Windows)
{
    /// <summary>Writes those of all hypotheses for one trial into a lane.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Load(ChainFactors[] all, ref Trial trial, int lane, Span<Lanes> factors)
    {
        ReadOnlySpan<FourMomentum> momenta = default;
        for (int point = 0; point < all.Length; point++)
        {
            double factor = all[point].ByKind[trial.Channel.KindOfFinal];
            foreach ((int leg, double least, double most) in all[point].Windows)
            {
                momenta = momenta.IsEmpty ? trial.Points.MomentaOf(trial.Row) : momenta;
                factor = momenta[leg].Mass is var mass && (mass < least || mass > most) ? 0 : factor;
            }

            Simd.Lane(ref factors[point], lane) = factor;
        }
    }
}
