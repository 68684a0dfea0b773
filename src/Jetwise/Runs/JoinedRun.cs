using Jetwise.Integration;
using Jetwise.Setup;
using Jetwise.Storage;

namespace Jetwise.Runs;

/// <summary>
/// Runs and shards of the same settings, as one. Their plain sums are added, which weighs each by its points; weighing by the
/// estimated errors would favour those that fluctuated low. The parts are only read, so they may still be running.
/// </summary>
internal sealed class JoinedRun
{
    private readonly Tally total;
    private readonly List<(string Path, SpoolState State, long Count, double BiasedSigma)> spools = [];
    private readonly double cpuSeconds;
    private readonly bool isOfRelease1;

    public JoinedRun(RunSet set, CancellationToken token)
    {
        Set = set;
        SavedRun first = set.Parts[0];
        try
        {
            Job = Job.Create(first.Settings, first.MakesEvents);
        }
        catch (InputException problem)
        {
            throw new InputException(
                $"{first.Folder} needs the PDF set of its run, and a relative path counts from here.\n{problem.Message}");
        }

        if (first.Difference(Job.Settings, Job.MakesEvents, SavedRun.FingerprintOf(Job), "in the run", "here") is { } difference)
        {
            throw new InputException($"{first.Folder} cannot be read here: {difference}.");
        }

        isOfRelease1 = first.Checkpoint.FirstCardVersion == 1;
        if (Job.FaultOfRelease11 is { } fault
            && set.Parts.FirstOrDefault(part => part.Checkpoint.FirstCardVersion == 1 != isOfRelease1) is { } other)
        {
            throw new InputException($"{first.Folder} and {other.Folder} cannot be joined: release 1 made "
                + $"{(isOfRelease1 ? first : other).Folder}, and {fault}. Leave that out.");
        }

        total = new Tally(Job);
        foreach (SavedRun listed in set.Parts)
        {
            token.ThrowIfCancellationRequested();
            SavedRun part = listed with { Checkpoint = Checkpoint.Load(listed.File) };
            Tally tally = part.ReadTally(Job);
            total.Add(tally);
            cpuSeconds += part.Checkpoint.CpuSeconds;
            if (part.Options.Events is { } events && tally.Events > 0)
            {
                long count = Math.Min(tally.Events, part.Options.Shard.ShareOf(events));
                spools.Add((RunFolder.SpoolIn(part.Folder), part.Checkpoint.Spool, count, tally.BiasedSigma));
            }
        }
    }

    public RunSet Set { get; }

    public Job Job { get; }

    /// <summary>The limits of the whole run.</summary>
    public RunOptions Options => Set.Parts[0].Options with { Shard = new(0, 1) };

    /// <summary>The joined cross section; null before the first batch.</summary>
    public CrossSection? Result => total.Batches == 0 ? null : Runner.Labelled(
        Doubts.WithShortfalls(total.Result(), Options, null) with { CpuSeconds = cpuSeconds }, Job, isOfRelease1);

    /// <summary>The events that a joined file would hold.</summary>
    public long Events => spools.Sum(spool => spool.Count);

    public EventSample Sample(CancellationToken token)
    {
        EventLayout layout = EventFiles.LayoutOf(Job);
        foreach ((string path, SpoolState state, long count, _) in spools)
        {
            using var spool = Spool.Open(path, layout, state, count, FileAccess.Read);
            spool.Verify(token);
        }

        IEnumerable<EventBlock> Blocks()
        {
            foreach ((string path, SpoolState state, long count, double biasedSigma) in spools)
            {
                using var spool = Spool.Open(path, layout, state, count, FileAccess.Read);
                foreach (EventBlock block in spool.Blocks(count))
                {
                    // An event stands for ∫ bias dσ ÷ its bias, and each warm-up has learned a bias or an envelope of its own.
                    double factor = Math.Abs(biasedSigma / total.BiasedSigma);
                    yield return Job is { Settings.Flatten: null, Hypotheses: null }
                        ? block : Rescaled(block, layout.Variations, factor);
                }
            }
        }

        return new(layout.Variations, Blocks(), token);
    }

    private static EventBlock Rescaled(EventBlock block, int variations, double factor)
    {
        byte[] records = block.Records.ToArray();
        for (int at = 0; at < records.Length;)
        {
            at += StoredEvent.Rescale(records.AsSpan(at), variations, factor);
        }

        return block with { Records = records };
    }
}
