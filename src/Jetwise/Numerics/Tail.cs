namespace Jetwise.Numerics;

/// <summary>The upper tail of a sample of weights.</summary>
internal static class Tail
{
    /// <summary>
    /// The lowest ceiling c at which Σ max(0, w − c) stays within <paramref name="excess"/>. Few weights lie that far out, so it
    /// is the higher of what the sample itself gives and what a power law through its largest weights does (Hill's estimator).
    /// The power law is not trusted beyond four times the largest. Each weight of the sample stands for a count of them.
    /// </summary>
    public static double Ceiling(IEnumerable<(double Weight, double Count)> sample, double excess)
    {
        (double Weight, double Count)[] all = [.. sample];
        double[] sorted = Array.ConvertAll(all, one => one.Weight), counts = Array.ConvertAll(all, one => one.Count);
        Array.Sort(sorted, counts);
        Array.Reverse(sorted);
        Array.Reverse(counts);
        if (sorted.Length == 0)
        {
            return 0;
        }

        // A freak weight or two would otherwise set the ceiling alone. They still count in the power law.
        double[] largest = sorted[..(sorted.Length < 1000 ? 1 : 3)];
        Array.Fill(sorted, largest[^1], 0, largest.Length);
        int above = 1;
        double count = counts[0], sum = count * sorted[0];
        for (; above < sorted.Length && sum - (count * sorted[above]) < excess; above++)
        {
            (count, sum) = (count + counts[above], sum + (counts[above] * sorted[above]));
        }

        double seen = (sum - excess) / count;
        int fitted = Math.Min(300, sorted.Length / 10);
        if (above >= fitted || sorted[fitted] >= sorted[0])
        {
            return seen;
        }

        // With k (w₀/w)^a weights above w, the excess over c is k w₀ (w₀/c)^(a − 1) / (a − 1).
        largest.CopyTo(sorted, 0);
        double start = sorted[fitted], k = counts[..fitted].Sum();
        double index = Math.Max(2, k / Enumerable.Range(0, fitted).Sum(i => counts[i] * Math.Log(sorted[i] / start)));
        double fit = start * Math.Pow(k * start / ((index - 1) * excess), 1 / (index - 1));
        return Math.Max(seen, Math.Min(fit, 4 * largest[0]));
    }
}
