using System.Globalization;

namespace Jetwise.Observables;

/// <summary>
/// The bins of a histogram. Each includes its lower edge; index 0 is the underflow and the last is the overflow.
/// </summary>
internal sealed class Binning
{
    public const int MaxBins = 10_000;

    private readonly bool logarithmic, uneven;
    private readonly double start, binsPerUnit;

    public Binning(Histogram histogram)
    {
        (string name, int bins, double low, double high) = histogram;
        (logarithmic, uneven) = (histogram.Logarithmic, histogram.Edges is not null);
        if (histogram.Edges is { } given && !(given.Count > 1 && given.Zip(given.Skip(1)).All(bin => bin.First < bin.Second)))
        {
            throw new InputException($"The histogram of {name} needs two or more edges, each above the one before.");
        }

        if (histogram.Edges is { } edges && (edges.Count - 1, edges[0], edges[^1]) != (bins, low, high))
        {
            throw new InputException($"The histogram of {name} has its own edges, so its bins and range cannot be changed.");
        }

        if (bins is < 1 or > MaxBins)
        {
            throw InputException.Of($"The histogram of {name} has {bins} bins, but must have from 1 to {MaxBins:N0}.");
        }

        if (!double.IsFinite(high - low) || low >= high)
        {
            throw InputException.Of(
                $"The histogram of {name} needs a finite, non-empty range, lower edge first, but runs from {low} to {high}.");
        }

        if (logarithmic && low <= 0)
        {
            throw InputException.Of($"The histogram of {name} has logarithmic bins, which cannot start at {low}. Start above 0.");
        }

        start = Map(low);
        double span = Map(high) - start;
        binsPerUnit = bins / span;
        Edges = new double[bins + 1];
        for (int i = 1; i < bins; i++)
        {
            Edges[i] = histogram.Edges?[i]
                ?? Tidy(logarithmic ? Math.Exp(start + (span * i / bins)) : ((low * (bins - i)) + (high * i)) / bins);
        }

        (Edges[0], Edges[bins]) = (low, high);
        for (int i = 0; i < bins; i++)
        {
            if (!(Edges[i + 1] - Edges[i] > 1e-100))
            {
                throw InputException.Of(
                    $"The histogram of {name} cannot fit {bins} bins between {low} and {high}. Change the range.");
            }
        }
    }

    public double[] Edges { get; }

    /// <summary>The bin of a value that is not NaN.</summary>
    public int IndexOf(double value)
    {
        double[] edges = Edges;
        if (value < edges[0] || value >= edges[^1])
        {
            return value < edges[0] ? 0 : edges.Length;
        }

        if (uneven)
        {
            int found = Array.BinarySearch(edges, value);
            return found < 0 ? ~found : found + 1;
        }

        // Rounding can put the estimate off by one; the edges as printed decide.
        int bin = Math.Clamp((int)((Map(value) - start) * binsPerUnit), 0, edges.Length - 2);
        while (value < edges[bin])
        {
            bin--;
        }

        while (value >= edges[bin + 1])
        {
            bin++;
        }

        return bin + 1;
    }

    /// <summary>Makes 100 of 100.00000000000004.</summary>
    private static double Tidy(double edge) =>
        double.Parse(edge.ToString("G13", CultureInfo.InvariantCulture), CultureInfo.InvariantCulture);

    private double Map(double value) => logarithmic ? Math.Log(value) : value;
}
