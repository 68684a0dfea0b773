using System.Runtime.CompilerServices;
using Jetwise.Models;
using Jetwise.Numerics;

namespace Jetwise.Integration;

/// <summary>
/// The sums of a run with hypotheses: of the envelope by which its events are drawn, and of the size of each weight.
/// </summary>
internal sealed class HypothesisTally(Hypotheses hypotheses)
{
    // The envelope times the bias, and then |weight| under each hypothesis.
    public WeightSum[] Sums { get; } = new WeightSum[hypotheses.Models.Length];

    public WeightSum Biased => Sums[0];

    /// <param name="biased">The envelope times the bias.</param>
    /// <param name="weights">Those of the hypotheses, and any others after them.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Add(double biased, ReadOnlySpan<double> weights)
    {
        for (int i = 0; i < Sums.Length; i++)
        {
            Sums[i].Add(i == 0 ? biased : Math.Abs(weights[i - 1]));
        }
    }

    /// <summary>The largest relative error, of the envelope and of the cross section under each hypothesis.</summary>
    public double Precision(long points, ReadOnlySpan<WeightSum> weights)
    {
        double most = 0;
        for (int i = 0; i < Sums.Length; i++)
        {
            WeightSum sum = i == 0 ? Sums[0] : weights[i - 1];
            double size = Math.Max(Math.Abs(sum.Mean(points)), Tally.LeastShare * Sums[i].Mean(points));
            most = Math.Max(most, size == 0 ? 0 : sum.Error(points) / size);
        }

        return most;
    }

    /// <param name="names">Those of the hypotheses.</param>
    public IEnumerable<string> Warnings(IEnumerable<string> names)
    {
        (string Name, WeightSum Sum)[] all = [.. names.Zip(Sums.Skip(1))];
        if (all.Where(one => one.Sum is { Sum: > 0, EffectivePoints: < WeightSum.LeastEffectivePoints })
            .Select(one => one.Name).ToArray() is [_, ..] few)
        {
            yield return $"The error under {Ufo.SlhaCard.Some(few)} may be too small, since it rests on fewer than "
                + $"{Quantity.Text(WeightSum.LeastEffectivePoints)} effective points. Draw more.";
        }

        if (all.Where(one => one.Sum.Sum == 0).Select(one => one.Name).ToArray() is [_, ..] empty && Biased.Sum != 0)
        {
            yield return $"No point has a weight under {Ufo.SlhaCard.Some(empty)}: the couplings vanish there, or the cuts "
                + "leave nothing.";
        }
    }
}
