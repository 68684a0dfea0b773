using Jetwise.Numerics;
using Jetwise.Pdfs;

namespace Jetwise;

/// <summary>A filled histogram. Contents are cross sections in pb, not divided by the bin width.</summary>
public sealed record HistogramResult
{
    internal HistogramResult(Histogram histogram) => Histogram = histogram;

    /// <summary>What was asked for.</summary>
    public Histogram Histogram { get; }

    /// <summary>The edges, one more than there are bins.</summary>
    public IReadOnlyList<double> Edges { get; internal init; } = [];

    /// <summary>The contents between the edges.</summary>
    public IReadOnlyList<HistogramBin> Bins { get; internal init; } = [];

    /// <summary>What fell below the first edge.</summary>
    public HistogramBin Underflow { get; internal init; }

    /// <summary>What fell on or above the last edge.</summary>
    public HistogramBin Overflow { get; internal init; }

    /// <summary>The same histogram under each hypothesis, and of each term of a polynomial, by the name of the weight.</summary>
    public IReadOnlyDictionary<string, HistogramResult> Reweighted { get; internal init; } =
        new Dictionary<string, HistogramResult>();

    /// <summary>For each variation, the contents from the underflow to the overflow.</summary>
    internal IReadOnlyList<double[]> Variations { get; init; } = [];

    /// <summary>What those are.</summary>
    internal Variations Weights { get; init; } = Pdfs.Variations.None;

    /// <summary>For each weight that has a label, the contents from the underflow to the overflow.</summary>
    internal Alternative[][] Alternatives() =>
    [
        .. Enumerable.Range(0, Bins.Count + 2).SelectMany(bin => Weights.Alternatives([.. Variations.Select(row => row[bin])]))
            .GroupBy(one => one.Index).Select(line => line.ToArray()),
    ];
}

/// <summary>The content of one bin, in pb.</summary>
/// <param name="Sigma">The cross section in the bin.</param>
/// <param name="Error">Its Monte Carlo error, allowing for a point that fills the bin several times.</param>
public readonly record struct HistogramBin(double Sigma, double Error)
{
    /// <summary>(Σw)² / Σw²: the number of equally weighted entries that would tell as much.</summary>
    public double EffectiveEntries { get; internal init; }

    /// <summary>Whether there are fewer than 100 <see cref="EffectiveEntries"/>, so that the error may be too small.</summary>
    public bool HasFewEntries => EffectiveEntries < WeightSum.LeastEffectivePoints;

    /// <summary>The envelope of the scale variations, if they were asked for.</summary>
    public Band? ScaleBand { get; internal init; }

    /// <summary>The PDF uncertainty, if it was asked for.</summary>
    public Band? PdfBand { get; internal init; }

    /// <summary>∫ x dσ over the bin, for the observable x.</summary>
    internal double FirstMoment { get; init; }

    /// <summary>∫ x² dσ over the bin.</summary>
    internal double SecondMoment { get; init; }

    /// <summary>How often the bin was filled.</summary>
    internal long Fills { get; init; }
}
