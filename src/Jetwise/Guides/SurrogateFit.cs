using System.Numerics;
using System.Runtime.CompilerServices;
using Jetwise.Numerics;
using static Jetwise.Guides.Surrogate;
using static Jetwise.Numerics.LinearSystem;

namespace Jetwise.Guides;

/// <summary>A point of the warm-up: its <see cref="PointFeatures"/>, its channel and its weight.</summary>
internal readonly record struct Example(float[] Features, int Channel, double Weight);

/// <summary>
/// Fits a <see cref="Surrogate"/> s to the weights w of some examples. It starts from the power law that fits best, and then
/// lowers the mean of ½ (w/s)² + ln s by Adam's method (Kingma and Ba, arXiv:1412.6980). That makes s the root mean square of w,
/// so momenta whose weights scatter widely get more trials too.
/// </summary>
internal sealed unsafe class SurrogateFit
{
    /// <summary>One example pulls at most as hard as this many typical ones.</summary>
    private const double LargestPull = 30;

    private const int Passes = 5, ExamplesAStep = 256, ExamplesOfTheStart = 16_000;
    private const double Rate = 0.012, RateOfAChannel = 0.3;

    private readonly Scratch memory = new();
    private readonly Example[] examples;
    private readonly int channels, count;
    private readonly double meanWeight;

    // The inputs are (feature − centre) × scale.
    private readonly double[] centres = new double[Inputs], scales = new double[Inputs];

    // After the blocks of the channels comes one that is added to each of them.
    private readonly double* numbers, gradient, drift, spread;

    // Of the last example: its summed block, and the derivatives of the result by that block, of which the inputs are a part.
    private readonly double* block, slopes;

    public SurrogateFit(List<Example> all, int channels, RandomStream random)
    {
        (examples, this.channels, count) = ([.. all], channels, StartOf(channels + 1));
        random.Shuffle(examples.AsSpan());
        foreach (ref Example example in examples.AsSpan())
        {
            // The copies lie in memory in the order in which they are read.
            example = example with { Features = [.. example.Features] };
            meanWeight += example.Weight / examples.Length;
        }

        numbers = memory.TakeZeroed<double>((4 * count) + (2 * Block));
        gradient = numbers + count;
        drift = gradient + count;
        spread = drift + count;
        block = spread + count;
        slopes = block + Block;
        for (int i = 0; i < Inputs * Units; i++)
        {
            numbers[i] = 0.8 * (random.Next() - 0.5);
        }
    }

    private ReadOnlySpan<Example> Some => examples.AsSpan(0, Math.Min(examples.Length, ExamplesOfTheStart));

    /// <summary>The fit, scaled so that an example has so many trials on average.</summary>
    public Surrogate Run(double meanTrials)
    {
        Standardise();
        FitPowerLaw();
        int steps = Passes * examples.Length / ExamplesAStep;
        for (int step = 0; step < steps; step++)
        {
            for (int i = step * ExamplesAStep; i < (step + 1) * ExamplesAStep; i++)
            {
                AddGradient(examples[i % examples.Length]);
            }

            Move(Rate * (1 - ((double)step / steps)), 1 - Math.Pow(0.99, step + 1));
        }

        double mean = 0;
        foreach (Example example in Some)
        {
            mean += Math.Min(Predict(example), Surrogate.MostTrials / meanTrials) / Some.Length;
        }

        return Unscaled(Math.Log2(meanTrials / (mean * meanWeight)));
    }

    private static Span<double> BlockOf(double* all, int channel) => new(all + StartOf(channel), Block);

    private void Standardise()
    {
        foreach (Example example in Some)
        {
            for (int i = 0; i < Inputs; i++)
            {
                centres[i] += (double)example.Features[i] / Some.Length;
                scales[i] += (double)example.Features[i] * example.Features[i] / Some.Length;
            }
        }

        for (int i = 0; i < Inputs; i++)
        {
            scales[i] = 1 / Math.Sqrt(Math.Abs(scales[i] - (centres[i] * centres[i])) + 0.01);
        }
    }

    /// <summary>Least squares for log₂ w, with the same powers in all channels and a constant for each.</summary>
    private void FitPowerLaw()
    {
        // A row holds the inputs, then what is to be fitted, then 1.
        const int Target = Inputs, One = Inputs + 1, Row = Inputs + 8;
        double[] sums = new double[channels * Row], products = new double[Inputs * Row], row = new double[Row];
        foreach (Example example in Some)
        {
            if (example.Weight > 0)
            {
                SetInputs(example, row);
                (row[Target], row[One]) = (Math.Log2(example.Weight) - example.Features[Inputs], 1);
                AddTimes(sums.AsSpan(example.Channel * Row, Row), 1, row);
                for (int i = 0; i < Inputs; i++)
                {
                    AddTimes(products.AsSpan(i * Row, Row), row[i], row);
                }
            }
        }

        double[][] byChannel = [.. sums.Chunk(Row)];
        double[] matrix = new double[Inputs * Inputs], right = new double[Inputs];
        for (int i = 0; i < Inputs; i++)
        {
            foreach (double[] own in byChannel)
            {
                AddTimes(products.AsSpan(i * Row, Row), -own[i] / Math.Max(1, own[One]), own);
            }

            products.AsSpan(i * Row, Inputs).CopyTo(matrix.AsSpan(i * Inputs));
            (matrix[i * (Inputs + 1)], right[i]) = (products[(i * Row) + i] + 1, products[(i * Row) + Target]);
        }

        double[] powers = Solve(matrix, right);
        powers.CopyTo(BlockOf(numbers, channels)[Direct..]);
        foreach ((int channel, double[] own) in byChannel.Index())
        {
            // The mean of log₂ w is about 1 below log₂ s. A channel without examples keeps to one trial.
            BlockOf(numbers, channel)[Constant] =
                own[One] == 0 ? -1000 : 1 + ((own[Target] - powers.Zip(own, (power, sum) => power * sum).Sum()) / own[One]);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void SetInputs(in Example example, Span<double> inputs)
    {
        for (int i = 0; i < Inputs; i++)
        {
            inputs[i] = (example.Features[i] - centres[i]) * scales[i];
        }
    }

    /// <summary>s over the mean weight. It also sets the block and the slopes.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private double Predict(in Example example)
    {
        SetInputs(example, new(slopes + Direct, Inputs));
        slopes[Constant] = 1;
        for (int i = 0; i < Block; i += Lanes.Count)
        {
            *(Lanes*)(block + i) = *(Lanes*)(numbers + StartOf(channels) + i) + *(Lanes*)(numbers + StartOf(example.Channel) + i);
        }

        for (int unit = 0; unit < Units; unit += Lanes.Count)
        {
            Lanes even = *(Lanes*)(block + unit), odd = default;
            for (int i = 0; i < Inputs; i += 2)
            {
                even = Simd.Plus(even, new(slopes[Direct + i]), *(Lanes*)(numbers + (i * Units) + unit));
                odd = Simd.Plus(odd, new(slopes[Direct + i + 1]), *(Lanes*)(numbers + ((i + 1) * Units) + unit));
            }

            Lanes isOn = Vector.GreaterThan<double>(even + odd, default);
            *(Lanes*)(slopes + Outputs + unit) = isOn & (even + odd);
            *(Lanes*)(slopes + unit) = isOn & *(Lanes*)(block + Outputs + unit);
        }

        double first = example.Features[Inputs] + block[Constant], second = 0;
        for (int i = Outputs; i < Constant; i += 2)
        {
            (first, second) = (first + (slopes[i] * block[i]), second + (slopes[i + 1] * block[i + 1]));
        }

        return Math.Clamp(Math.Exp((first + second) * Math.Log(2)) / meanWeight, 1e-30, 1e30);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void AddGradient(in Example example)
    {
        // Momenta of small weight get one trial in any case, so they count for less.
        double size = Predict(example), ratio = example.Weight / (meanWeight * size);
        double pull = (1 - double.MinNative(ratio * ratio, LargestPull)) * Math.Sqrt(double.MinNative(size, 4));
        AddTimes(BlockOf(gradient, channels), pull, new(slopes, Block));
        AddTimes(BlockOf(gradient, example.Channel), pull, new(slopes, Block));
        for (int i = 0; i < Inputs; i++)
        {
            AddTimes(new(gradient + (i * Units), Units), pull * slopes[Direct + i], new(slopes, Units));
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Move(double rate, double settled)
    {
        for (int i = 0; i < count; i += Lanes.Count)
        {
            Lanes pull = *(Lanes*)(gradient + i);
            Lanes mean = *(Lanes*)(drift + i) = (*(Lanes*)(drift + i) * 0.9) + (pull * 0.1);
            Lanes square = *(Lanes*)(spread + i) = (*(Lanes*)(spread + i) * 0.99) + (pull * pull * 0.01);
            double step = i >= StartOf(0) && i < StartOf(channels) ? rate * RateOfAChannel : rate;
            *(Lanes*)(numbers + i) -= mean * step / Vector.SquareRoot((square * (1 / settled)) + Lanes.One);
            *(Lanes*)(gradient + i) = default;
        }
    }

    /// <summary>The network that takes the features as they are, with a shift of its result.</summary>
    private Surrogate Unscaled(double shift)
    {
        double[] plain = new Span<double>(numbers, StartOf(channels)).ToArray();
        for (int i = 0; i < Inputs * Units; i++)
        {
            plain[i] *= scales[i / Units];
        }

        for (int channel = 0; channel < channels; channel++)
        {
            Span<double> own = plain.AsSpan(StartOf(channel), Block);
            AddTimes(own, 1, BlockOf(numbers, channels));
            own[Constant] += shift;
            for (int i = 0; i < Inputs; i++)
            {
                AddTimes(own[..Units], -centres[i], plain.AsSpan(i * Units, Units));
                own[Constant] -= centres[i] * (own[Direct + i] *= scales[i]);
            }
        }

        GC.KeepAlive(memory);
        return new(plain);
    }
}
