using System.Runtime.CompilerServices;
using static Jetwise.Numerics.LaneMath;

namespace Jetwise.Sampling;

/// <summary>
/// Draws u from 0 to 1 as du / ((u + a)(1 − u + b)), times an adapted curve in the variable that makes this flat. Masses,
/// angles and momentum transfers all take this map, each with its own a and b.
/// </summary>
internal readonly struct TwoPeaks
{
    /// <summary>A peak this far outside the range is none.</summary>
    private const double Flat = 30;

    private readonly Lanes low, high;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public TwoPeaks(Lanes low, Lanes high) =>
        (this.low, this.high) = (If(low < Flat, low, new(Flat)), If(high < Flat, high, new(Flat)));

    public static Lanes None => new(Flat);

    public static Table NewCurve(ProposalLayout layout) => layout.Curve(25, _ => 1);

    /// <summary>The u at which the curve's variable is t, for the peaks of the first lane.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double At(double t)
    {
        (double a, double b) = (low[0], high[0]);
        double growth = Math.Exp(t * Math.Log((1 + a) * (1 + b) / (a * b)));
        return Math.Min(1, a * (growth - 1) / (1 + (a * growth / (1 + b))));
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public Lanes Density(Proposal proposal, Table curve, Lanes u)
    {
        u = Clamped(u);
        Lanes below = u + low, above = 1 - u + high, start = (high + 1) / low;
        Lanes inverse = 1 / Log(start * (low + 1) / high), t = Clamped(Log(start * below / above) * inverse);
        return proposal.Density(curve, default, t) * (low + high + 1) * inverse / (below * above);
    }
}
