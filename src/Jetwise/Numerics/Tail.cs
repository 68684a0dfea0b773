namespace Jetwise.Numerics;

/// <summary>The upper tail of a sample of weights.</summary>
internal static class Tail
{
    /// <summary>
    /// The lowest ceiling c at which Σ max(0, w − c) stays within <paramref name="excess"/>. Few weights lie that far out, so it
    /// is the higher of what the sample itself gives and what a power law through its largest weights does (Hill's estimator).
    /// The power law is not trusted beyond four times the largest.
    /// </summary>
    public static double Ceiling(IEnumerable<double> weights, double excess)
    {
        double[] sorted = [.. weights];
        Array.Sort(sorted);
        Array.Reverse(sorted);
        if (sorted.Length == 0)
        {
            return 0;
        }

        // One freak weight would otherwise set the ceiling alone. It still counts in the power law.
        double largest = sorted[0];
        sorted[0] = sorted[sorted.Length < 1000 ? 0 : 1];
        int above = 1;
        double sum = sorted[0];
        for (; above < sorted.Length && sum - (above * sorted[above]) < excess; above++)
        {
            sum += sorted[above];
        }

        double seen = (sum - excess) / above;
        int fitted = Math.Min(100, sorted.Length / 10);
        if (above >= fitted || sorted[fitted] >= sorted[0])
        {
            return seen;
        }

        // With k (w₀/w)^a weights above w, the excess over c is k w₀ (w₀/c)^(a − 1) / (a − 1).
        sorted[0] = largest;
        double start = sorted[fitted], index = Math.Max(2, fitted / sorted[..fitted].Sum(weight => Math.Log(weight / start)));
        double fit = start * Math.Pow(fitted * start / ((index - 1) * excess), 1 / (index - 1));
        return Math.Max(seen, Math.Min(fit, 4 * largest));
    }
}
