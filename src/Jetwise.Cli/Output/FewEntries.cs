using Jetwise.Numerics;

namespace Jetwise.Cli;

/// <summary>How tables mark a bin or a subprocess whose error may be too small.</summary>
internal static class FewEntries
{
    public const string Mark = "*";

    public static string Note { get; } =
        $"{Mark} Under {WeightSum.LeastEffectivePoints} effective entries: the error may be too small.";

    /// <summary>An empty underflow or overflow is usual, and goes unmarked.</summary>
    public static bool AreIn(HistogramResult histogram) => histogram.Bins.Any(bin => bin.HasFewEntries)
        || histogram.Underflow is { HasFewEntries: true, Fills: > 0 }
        || histogram.Overflow is { HasFewEntries: true, Fills: > 0 };
}
