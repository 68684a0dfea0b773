namespace Jetwise.Formats;

/// <summary>
/// Stored events, with the sums of their weights. The blocks are read once here, and again by whoever writes them.
/// </summary>
internal sealed class EventSample
{
    private readonly double sum, sumOfSizes, excess;
    private readonly long negative;

    public EventSample(EventLayout layout, IEnumerable<ReadOnlyMemory<byte>> blocks, CancellationToken token)
    {
        (Layout, Blocks) = (layout, blocks);
        foreach (ReadOnlyMemory<byte> block in blocks)
        {
            token.ThrowIfCancellationRequested();
            double blockSum = 0;
            for (ReadOnlySpan<byte> rest = block.Span; !rest.IsEmpty; rest = rest[layout.Size..])
            {
                double weight = EventLayout.HeadOf(rest).Weight, size = Math.Abs(weight);
                Count++;
                blockSum += weight;
                sumOfSizes += size;
                excess += Math.Max(0, size - 1);
                negative += weight < 0 ? 1 : 0;
                LargestWeight = Math.Max(LargestWeight, size);
            }

            sum += blockSum;
        }
    }

    public EventLayout Layout { get; }

    public IEnumerable<ReadOnlyMemory<byte>> Blocks { get; }

    public long Count { get; }

    public double LargestWeight { get; }

    /// <summary>
    /// The pb for each unit of relative weight that make the mean weight σ. If a handful of events add up to zero or to the
    /// wrong sign, no positive factor can; then the mean size is |σ|.
    /// </summary>
    public double Unit(double sigma) =>
        Count == 0 ? 0 : sum * sigma > 0 ? sigma * Count / sum : Math.Abs(sigma) * Count / sumOfSizes;

    public EventSummary Summary(bool weighted, string? file) =>
        new(Count, weighted || Count == 0 ? 0 : excess / sumOfSizes, negative, file);
}
