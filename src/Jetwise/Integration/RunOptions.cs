namespace Jetwise;

/// <summary>
/// How long to run, and on how many threads. A run stops at the first limit reached, or at 1% if none is given.
/// </summary>
public sealed record RunOptions
{
    /// <summary>The relative error to reach, such as 0.01.</summary>
    public double? Precision { get; init; }

    /// <summary>The wall-clock time to spend.</summary>
    public TimeSpan? Time { get; init; }

    /// <summary>The number of points to draw after the warm-up, rounded up to whole batches.</summary>
    public long? Points { get; init; }

    /// <summary>The number of threads; all cores by default. The result never depends on it.</summary>
    public int Threads { get; init; } = Environment.ProcessorCount;

    /// <summary>
    /// The number of events to make, which replaces the limits on precision and points; null for a cross section alone.
    /// </summary>
    internal long? Events { get; init; }

    /// <summary>The part of the run to do. Precision, points and events are those of the whole run.</summary>
    internal Shard Shard { get; init; } = new(0, 1);
}

/// <summary>Part <paramref name="Index"/> (from 0) of a run in <paramref name="Count"/> parts.</summary>
internal readonly record struct Shard(int Index, int Count)
{
    public const int MaxCount = 1_000_000;

    /// <summary>This part's share of a total; the shares add up to it exactly.</summary>
    public long ShareOf(long total) => (total / Count) + (Index < total % Count ? 1 : 0);
}
