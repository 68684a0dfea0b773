using System.Runtime.CompilerServices;
using Jetwise.Integration;

namespace Jetwise.Runs;

/// <summary>The sums over the weights of reweighted events, of which the first is the central one.</summary>
internal sealed class ReweightedSums(int count)
{
    // Σw, Σ|w|, Σw² and Σw w₀ of each weight.
    private readonly double[] sums = new double[4 * count];
    private long vanishing;

    public long Events { get; private set; }

    /// <exception cref="InputException">No event has a central square.</exception>
    public string[] Warnings => ReweightingReach.OfVanishing(vanishing, Events);

    /// <summary>Turns the squares of an event into its weights, and adds those.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Add(double weight, Span<double> squares)
    {
        (Events, vanishing) = (Events + 1, vanishing + (ReweightingReach.Divide(squares, weight) ? 0 : 1));
        squares[0] = weight;
        for (int i = 0; i < squares.Length; i++)
        {
            sums[4 * i] += squares[i];
            sums[(4 * i) + 1] += Math.Abs(squares[i]);
            sums[(4 * i) + 2] += squares[i] * squares[i];
            sums[(4 * i) + 3] += squares[i] * weight;
        }
    }

    public void Add(ReweightedSums other)
    {
        (Events, vanishing) = (Events + other.Events, vanishing + other.vanishing);
        for (int i = 0; i < sums.Length; i++)
        {
            sums[i] += other.sums[i];
        }
    }

    /// <summary>(Σ|w|)² / Σw².</summary>
    public double EffectiveEvents(int weight) =>
        sums[(4 * weight) + 2] > 0 ? Math.Pow(sums[(4 * weight) + 1], 2) / sums[(4 * weight) + 2] : 0;

    /// <summary>
    /// σ₀ Σw / Σw₀, which holds however the file normalises its weights, with the errors of that ratio and of σ₀.
    /// </summary>
    public (double Sigma, double Error) CrossSection(int weight, (double Sigma, double Error) central)
    {
        double ratio = sums[4 * weight] / sums[0];
        double scatter = sums[(4 * weight) + 2] - (2 * ratio * sums[(4 * weight) + 3]) + (ratio * ratio * sums[2]);
        return (ratio * central.Sigma,
            double.Hypot(ratio * central.Error, central.Sigma * Math.Sqrt(Math.Max(0, scatter)) / sums[0]));
    }
}
