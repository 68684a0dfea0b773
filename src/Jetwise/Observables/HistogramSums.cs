using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using Jetwise.Numerics;
using Jetwise.Pdfs;

namespace Jetwise.Observables;

/// <summary>The running sums of one histogram. Those of independent batches add. One thread fills it at a time.</summary>
internal sealed class HistogramSums
{
    // The sums of a bin: Σw and Σw² over points, Σwx, Σwx² and the count over fills, and then Σw of each variation.
    // Σw² of each weight at other parameters follows.
    private const int Sum = 0, Squares = 1, FirstMoment = 2, SecondMoment = 3, Fills = 4, FirstVariation = 5;

    // Every batch makes its own sums, but they all share the edges.
    private static readonly ConditionalWeakTable<Histogram, Binning> Binnings = [];

    private readonly Histogram histogram;
    private readonly Binning binning;
    private readonly int stride, squared;
    private readonly double[] sums;
    private readonly ushort[] hits, binsHit;

    public HistogramSums(Histogram histogram, int variations, int squared = 0)
    {
        (this.histogram, this.squared) = (histogram, squared);
        binning = Binnings.GetValue(histogram, own => new(own));
        stride = FirstVariation + variations + squared;
        (hits, binsHit) = (new ushort[histogram.Bins + 2], new ushort[histogram.Bins + 2]);
        sums = new double[hits.Length * stride];
    }

    /// <summary>
    /// Adds one point, with its weight and its full weight under each variation that is not skipped. A value that is NaN fills
    /// nothing.
    /// </summary>
    public void Fill(ReadOnlySpan<double> values, double weight, ReadOnlySpan<double> variationWeights, Range skipped = default)
    {
        int distinct = 0;
        foreach (double value in values)
        {
            if (double.IsNaN(value))
            {
                continue;
            }

            int bin = binning.IndexOf(value);
            if (hits[bin]++ == 0)
            {
                binsHit[distinct++] = (ushort)bin;
            }

            double finite = double.IsFinite(value) ? value : 0;
            sums[(bin * stride) + FirstMoment] += weight * finite;
            sums[(bin * stride) + SecondMoment] += weight * finite * finite;
        }

        // Points are independent, but the fills of one point are not: k fills of a bin count as one of weight k w.
        foreach (int bin in binsHit.AsSpan(0, distinct))
        {
            Span<double> row = sums.AsSpan(bin * stride, stride);
            double times = hits[bin];
            hits[bin] = 0;
            row[Sum] += times * weight;
            row[Squares] += times * weight * times * weight;
            row[Fills] += times;
            AddTo(row[FirstVariation..], times, variationWeights[..skipped.Start]);
            AddTo(row[(FirstVariation + skipped.End.Value)..], times, variationWeights[skipped.End..]);
            for (int i = 1; i <= squared; i++)
            {
                row[^i] += times * times * variationWeights[^i] * variationWeights[^i];
            }
        }
    }

    /// <summary>Adds to the variations from <paramref name="first"/> on, in the bins of one point.</summary>
    public void Shift(ReadOnlySpan<double> values, int first, ReadOnlySpan<double> changes)
    {
        foreach (double value in values)
        {
            if (!double.IsNaN(value))
            {
                AddTo(sums.AsSpan((binning.IndexOf(value) * stride) + FirstVariation + first), 1, changes);
            }
        }
    }

    /// <summary>Adds the content of each bin to the variations that were skipped, and have only been shifted.</summary>
    public void Complete(Range skipped)
    {
        for (int row = 0; row < sums.Length; row += stride)
        {
            foreach (ref double sum in sums.AsSpan(row + FirstVariation)[skipped])
            {
                sum += sums[row + Sum];
            }
        }
    }

    public void Add(HistogramSums other)
    {
        for (int i = 0; i < sums.Length; i++)
        {
            sums[i] += other.sums[i];
        }
    }

    public void Write(BinaryWriter writer)
    {
        writer.Write(sums.Length);
        writer.Write(MemoryMarshal.AsBytes(sums.AsSpan()));
    }

    /// <summary>Replaces the sums by those that <see cref="Write"/> stored for the same histogram and variations.</summary>
    public void Read(BinaryReader reader)
    {
        if (reader.ReadInt32() != sums.Length)
        {
            throw new InvalidDataException($"The stored histogram of {histogram.Observable} has other bins or variations.");
        }

        reader.BaseStream.ReadExactly(MemoryMarshal.AsBytes(sums.AsSpan()));
    }

    /// <summary>The cross sections, given all the points drawn, including those that filled nothing.</summary>
    public HistogramResult Result(long points, Variations variations)
    {
        double[] Varied(int column) => [.. hits.Select((_, bin) => sums[(bin * stride) + column] / Math.Max(1, points))];

        HistogramResult Of(HistogramBin[] bins) =>
            new(histogram) { Edges = [.. binning.Edges], Underflow = bins[0], Bins = bins[1..^1], Overflow = bins[^1] };

        double[][] rows = [.. sums.Chunk(stride)];
        return Of(Array.ConvertAll(rows, row => Bin(row[..^squared], points, variations))) with
        {
            Weights = variations,
            Variations = [.. Enumerable.Range(FirstVariation, stride - squared - FirstVariation).Select(Varied)],
            Reweighted = Enumerable.Range(1, squared).Reverse().ToDictionary(
                i => variations.All[^i].Name,
                i => Of(Array.ConvertAll(
                    rows, row => Bin([row[^(i + squared)], row[^i], 0, 0, row[Fills]], points, Variations.None)))),
        };
    }

    private static void AddTo(Span<double> sums, double times, ReadOnlySpan<double> weights)
    {
        for (int i = 0; i < weights.Length; i++)
        {
            sums[i] += times * weights[i];
        }
    }

    private static HistogramBin Bin(double[] row, long points, Variations variations)
    {
        var weights = new WeightSum(row[Sum], row[Squares]);
        double[] means = Array.ConvertAll(row, sum => points > 0 ? sum / points : 0);
        double[] varied = means[FirstVariation..];
        return new(weights.Mean(points), weights.Error(points))
        {
            EffectiveEntries = weights.EffectivePoints,
            ScaleBand = variations.ScaleBand(varied),
            PdfBand = variations.PdfBand(varied),
            FirstMoment = means[FirstMoment],
            SecondMoment = means[SecondMoment],
            Fills = (long)row[Fills],
        };
    }
}
