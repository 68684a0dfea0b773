using System.Runtime.CompilerServices;
using Jetwise.Numerics;
using static Jetwise.Numerics.LaneMath;

namespace Jetwise.Guides;

/// <summary>
/// A small neural network that foresees how large the weights at some momenta will be, and so how many trials they
/// deserve. It enters no weight. It has one layer of rectified units, and each channel has its own thresholds and outputs.
/// </summary>
/// <param name="Numbers">The weights of each input into the units, and then one block for each channel.</param>
internal sealed record Surrogate(double[] Numbers)
{
    public const int Inputs = PointFeatures.Count, Units = 32, MostTrials = 64;

    /// <summary>Within a channel's block: the weights of the units and of the inputs into the result, and a constant.</summary>
    public const int Outputs = Units, Direct = Outputs + Units, Constant = Direct + Inputs, Block = Constant + 8;

    public static int StartOf(int channel) => (Inputs * Units) + (channel * Block);

    /// <summary>The number of trials in each lane, before it is rounded.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public unsafe Lanes Evaluate(Lanes* features, int channel)
    {
        ReadOnlySpan<double> own = Numbers.AsSpan(StartOf(channel), Block);
        Lanes sum = features[Inputs] + own[Constant];
        for (int i = 0; i < Inputs; i++)
        {
            sum = Simd.Plus(sum, features[i], new(own[Direct + i]));
        }

        fixed (double* weights = Numbers)
        {
            for (int unit = 0; unit < Units; unit += 4)
            {
                Lanes a = new(own[unit]), b = new(own[unit + 1]), c = new(own[unit + 2]), d = new(own[unit + 3]);
                for (int i = 0; i < Inputs; i++)
                {
                    double* row = weights + (i * Units) + unit;
                    Lanes x = features[i];
                    (a, b) = (Simd.Plus(a, x, new(row[0])), Simd.Plus(b, x, new(row[1])));
                    (c, d) = (Simd.Plus(c, x, new(row[2])), Simd.Plus(d, x, new(row[3])));
                }

                sum += (Max(a, default) * own[Outputs + unit]) + (Max(b, default) * own[Outputs + unit + 1])
                    + (Max(c, default) * own[Outputs + unit + 2]) + (Max(d, default) * own[Outputs + unit + 3]);
            }
        }

        return RoughExp2(sum);
    }
}
