using Jetwise.Numerics;

namespace Jetwise.Storage;

/// <summary>Some <see cref="StoredEvent"/>s, end to end.</summary>
internal readonly record struct EventBlock(ReadOnlyMemory<byte> Records, int Count);

/// <summary>A Les Houches process: its id, its cross section and error in pb, and its largest relative weight.</summary>
internal sealed record FileProcess(int Id, double Sigma, double Error, double LargestWeight);

/// <summary>
/// Stored events, with the sums of their weights. The blocks are read once here, and again by whoever writes them. Events are
/// unweighted in weight × bias, so the unit and the overweights are those of that product.
/// </summary>
internal sealed class EventSample
{
    private readonly SortedDictionary<int, ProcessSums> processes = [];
    private readonly double sum, sumOfSizes, excess;
    private readonly long negative;

    public EventSample(int variations, IEnumerable<EventBlock> blocks, CancellationToken token)
    {
        (Variations, Blocks) = (variations, blocks);
        ProcessSums? process = null;
        foreach (EventBlock block in blocks)
        {
            token.ThrowIfCancellationRequested();
            double blockSum = 0;
            for (ReadOnlySpan<byte> rest = block.Records.Span; !rest.IsEmpty;)
            {
                var e = new StoredEvent(rest, variations);
                rest = rest[e.Bytes.Length..];
                double weight = e.Head.Weight, drawn = weight * e.Head.Bias, size = Math.Abs(drawn);
                MostParticles = Math.Max(MostParticles, e.Head.Particles);
                HasMe2 |= !double.IsNaN(e.Head.Me2);
                HasBias |= e.Head.Bias != 1;
                HasTwoScales |= Math.Abs(e.Head.MuR - e.Head.MuF) > 1e-9 * e.Head.MuF;
                blockSum += drawn;
                sumOfSizes += size;

                // Dividing by the bias and multiplying again may round 1 upwards.
                excess += size > 1 + 1e-14 ? size - 1 : 0;
                negative += weight < 0 ? 1 : 0;
                if (process?.Id != e.Head.ProcessId && !processes.TryGetValue(e.Head.ProcessId, out process))
                {
                    processes.Add(e.Head.ProcessId, process = new(e.Head.ProcessId));
                }

                process.Count++;
                process.MostRows = Math.Max(process.MostRows, e.Rows.Length);
                process.Sum += weight;
                process.SumOfSquares += weight * weight;
                process.Largest = Math.Max(process.Largest, Math.Abs(weight));
            }

            sum += blockSum;
            Count += block.Count;
            BlockCount++;
        }
    }

    /// <summary>The number of variation weights in each event.</summary>
    public int Variations { get; }

    public IEnumerable<EventBlock> Blocks { get; }

    /// <summary>The particles of the longest event, without its resonances.</summary>
    public int MostParticles { get; }

    public bool HasMe2 { get; }

    public bool HasBias { get; }

    /// <summary>Whether μ_R and μ_F differ in some event.</summary>
    public bool HasTwoScales { get; }

    public long BlockCount { get; }

    public long Count { get; }

    /// <summary>The processes of a sample whose weights are in pb already.</summary>
    public IReadOnlyList<FileProcess>? InPicobarns { get; init; }

    /// <summary>
    /// The pb for each unit of relative weight that make the mean of weight × bias equal to ∫ bias dσ. If a handful of events add
    /// up to zero or to the wrong sign, no positive factor can; then the mean size is the size of that integral. So it is for an
    /// interference, whose weights may nearly cancel.
    /// </summary>
    public double Unit(CrossSection result) =>
        InPicobarns is not null ? 1
        : Count == 0 ? 0
        : result.AbsoluteSigma is null && sum * result.BiasedSigma > 0 ? result.BiasedSigma * Count / sum
        : Math.Abs(result.BiasedSigma) * Count / sumOfSizes;

    /// <summary>The processes of the file: the multiplicities of a merged sample, even one that has no event yet.</summary>
    public IReadOnlyList<FileProcess> Processes(CrossSection result) => InPicobarns ?? (result.Multiplicities.Count == 0
        ? Processes(result.Sigma, result.Error)
        : [
            .. result.Multiplicities.Where(part => part.ProcessId > 0).Select(part => new FileProcess(
                part.ProcessId, part.Sigma, part.Error, processes.GetValueOrDefault(part.ProcessId)?.Largest ?? 1)),
        ]);

    /// <summary>The rows of the longest event of a process, resonances included; 0 if it has none.</summary>
    public int MostRows(int processId) => processes.GetValueOrDefault(processId)?.MostRows ?? 0;

    public EventSummary Summary(CrossSection result, string? file) =>
        new(Count, result.Settings.Weighted || Count == 0 ? 0 : excess / sumOfSizes, negative, file)
        {
            ByProcessId = processes.ToDictionary(process => process.Key, process => process.Value.Count),
            Effective = Effective(result.Weights.OfParameters),
        };

    /// <summary>The effective number of events, under the central weight and under each of the last so many.</summary>
    private Dictionary<int, double> Effective(int last)
    {
        var sums = new WeightSum[last == 0 ? 0 : 1 + last];
        foreach (EventBlock block in last == 0 ? [] : Blocks)
        {
            for (ReadOnlySpan<byte> rest = block.Records.Span; !rest.IsEmpty;)
            {
                var e = new StoredEvent(rest, Variations);
                rest = rest[e.Bytes.Length..];
                for (int i = 0; i < sums.Length; i++)
                {
                    sums[i].Add(Math.Abs(i == 0 ? e.Head.Weight : e.Variations[Variations - last + i - 1]));
                }
            }
        }

        return sums.Index()
            .ToDictionary(one => one.Index == 0 ? -1 : Variations - last + one.Index - 1, one => one.Item.EffectivePoints);
    }

    /// <summary>Shares a cross section among the process ids by their weights. The error includes that of each share.</summary>
    private FileProcess[] Processes(double sigma, double error)
    {
        double total = processes.Values.Sum(p => p.Sum), squares = processes.Values.Sum(p => p.SumOfSquares);
        return [.. processes.Values.Select(p =>
        {
            double share = total == 0 ? 1.0 / processes.Count : p.Sum / total, rest = 1 - share;
            double spread = Math.Sqrt((rest * rest * p.SumOfSquares) + (share * share * (squares - p.SumOfSquares)));
            double shareError = total == 0 ? 0 : spread / total;
            return new FileProcess(p.Id, share * sigma, double.Hypot(share * error, shareError * sigma), p.Largest);
        })];
    }

    private sealed class ProcessSums(int id)
    {
        public readonly int Id = id;
        public long Count;
        public int MostRows;
        public double Sum, SumOfSquares, Largest;
    }
}
