namespace Jetwise.Observables;

/// <summary>The checked histograms of a run, and the formulae that give the values of them all at a point.</summary>
internal sealed class HistogramSet
{
    public const int MaxHistograms = 200, MaxTotalBins = 100_000, MaxValues = 10_000;

    /// <summary>The most sums for all bins and variations, since every batch has its own: 160 MB.</summary>
    public const long MaxSums = 20_000_000;

    private readonly IReadOnlyList<Histogram> histograms;

    // Where the values of each histogram stand among those of a point.
    private readonly int[] starts, lengths;

    public HistogramSet(IReadOnlyList<Histogram> histograms, ObjectKinds kinds)
    {
        this.histograms = histograms;
        (starts, lengths) = (new int[histograms.Count], new int[histograms.Count]);
        if (histograms.Count == 0)
        {
            return;
        }

        CheckSize(histograms);
        var builder = new FormulaBuilder(kinds.Slots.Length);
        Register[][] values = [.. histograms.Select(histogram => histogram.Custom is not null ? [builder.Number(0)]
            : new ExpressionCompiler(Parse(histogram, kinds.Names), kinds, builder).Values())];
        bool[] late = Array.ConvertAll(values, own => builder.Build(own).NeedsFlavours);
        List<Register> all = [];
        foreach (bool needsFlavours in (bool[])[false, true])
        {
            int first = all.Count;
            foreach (int i in Enumerable.Range(0, values.Length).Where(i => late[i] == needsFlavours))
            {
                (starts[i], lengths[i]) = (all.Count, values[i].Length);
                all.AddRange(values[i]);
            }

            Formulae.AddRange(all.Count > first ? [builder.Build(all[first..])] : []);
        }

        Values = all.Count <= MaxValues ? all.Count : throw InputException.Of(
            $"The histograms are filled {all.Count:N0} times a point, and the limit is {MaxValues:N0}. Rank their objects: j1.");
    }

    /// <summary>
    /// One for those that need no flavours, and one for those that do. Their outputs in turn are a point's values.
    /// </summary>
    public List<Formula> Formulae { get; } = [];

    /// <summary>How many values a point has.</summary>
    public int Values { get; }

    /// <summary>Refuses more bins than memory allows, once the number of variations is known.</summary>
    public void CheckMemory(int variations)
    {
        long bins = histograms.Sum(histogram => (long)histogram.Bins);
        if (bins * variations > MaxSums)
        {
            throw InputException.Of(
                $"{bins:N0} bins with {variations:N0} variations each pass the limit of {MaxSums:N0} in all. Use fewer bins.");
        }
    }

    /// <summary>Whether a histogram is of a function in C#, and so reads the final state.</summary>
    public bool IsCustom(int histogram) => histograms[histogram].Custom is not null;

    /// <summary>The values that fill one histogram, out of those of a point.</summary>
    public ReadOnlySpan<double> ValuesOf(int histogram, double[] values, FinalState state)
    {
        if (histograms[histogram].Custom is { } custom)
        {
            values[starts[histogram]] = custom(state);
        }

        return values.AsSpan(starts[histogram], lengths[histogram]);
    }

    public static Expression Parse(Histogram histogram, ObjectNames names) => ExpressionParser.Value(
        "--histogram", Observable.Find(histogram.Observable ?? "")?.Name ?? histogram.Observable ?? "", names);

    private static void CheckSize(IReadOnlyList<Histogram> histograms)
    {
        if (histograms.Count > MaxHistograms)
        {
            throw InputException.Of($"{histograms.Count:N0} histograms are asked for, and the limit is {MaxHistograms}.");
        }

        int bins = histograms.Sum(histogram => new Binning(histogram).Edges.Length - 1);
        if (bins > MaxTotalBins)
        {
            throw InputException.Of($"The histograms have {bins:N0} bins in all, and the limit is {MaxTotalBins:N0}.");
        }
    }
}
