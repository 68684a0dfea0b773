using Jetwise.Formats;
using Jetwise.Integrand;
using Jetwise.Integration;

namespace Jetwise.Runs;

/// <summary>
/// Adds up runs and shards. Their plain sums are added, which weighs each by its points; weighing by the estimated errors would
/// favour those that fluctuated low. The parts are only read, so they may still be running.
/// </summary>
internal sealed class Joiner
{
    private readonly RunSet set;
    private readonly Job job;
    private readonly Tally total;
    private readonly List<(string Path, SpoolState State, long Count)> spools = [];
    private readonly double cpuSeconds;

    public Joiner(RunSet set, CancellationToken token)
    {
        this.set = set;
        SavedRun first = set.Parts[0];
        try
        {
            job = Job.Create(first.Settings, first.MakesEvents);
        }
        catch (InputException problem)
        {
            throw new InputException(
                $"{first.Folder} needs the PDF set of its run, and a relative path counts from here.\n{problem.Message}");
        }

        if (first.Difference(job.Settings, job.MakesEvents, SavedRun.FingerprintOf(job), "in the run", "here") is { } difference)
        {
            throw new InputException($"{first.Folder} cannot be read here: {difference}.");
        }

        total = new Tally(job);
        foreach (SavedRun listed in set.Parts)
        {
            token.ThrowIfCancellationRequested();
            SavedRun part = listed with { Checkpoint = Checkpoint.Load(listed.File) };
            Tally tally = part.ReadTally(job);
            total.Add(tally);
            cpuSeconds += part.Checkpoint.CpuSeconds;
            if (part.Options.Events is { } events && tally.Events > 0)
            {
                long count = Math.Min(tally.Events, part.Options.Shard.ShareOf(events));
                spools.Add((RunFolder.SpoolIn(part.Folder), part.Checkpoint.Spool, count));
            }
        }
    }

    /// <summary>The limits of the whole run.</summary>
    public RunOptions Options => set.Parts[0].Options with { Shard = new(0, 1) };

    /// <summary>The joined cross section; null before the first batch.</summary>
    public CrossSection? Result =>
        total.Batches == 0 ? null : Doubts.WithShortfalls(total.Result(), Options, null) with { CpuSeconds = cpuSeconds };

    /// <summary>The events that a joined file would hold.</summary>
    public long Events => spools.Sum(spool => spool.Count);

    /// <summary>
    /// Joins what is there. If shards are missing or unfinished it says which, and names the event file as partial.
    /// </summary>
    public static (RunOutcome Outcome, RunOptions Options) Join(
        IReadOnlyList<string> folders, Destination destination, int threads, CancellationToken token)
    {
        IEnumerable<string> RunsIn(string folder) =>
            RunSet.FoldersIn(folder) is { Count: > 0 } found ? found : throw RunSet.NoRunIn(folder);

        var joiner = new Joiner(new RunSet(folders.SelectMany(RunsIn), token), token);
        return (joiner.Write(destination, threads, token), joiner.Options);
    }

    private RunOutcome Write(Destination destination, int threads, CancellationToken token)
    {
        CrossSection result = Result ?? throw new InputException("there is nothing to join: no run has finished a batch yet.");
        if (destination.EventFile is not null && !job.MakesEvents)
        {
            throw new InputException($"these runs made no events to write to {destination.EventFile}.");
        }

        string? folder = destination.Folder;
        string? file = destination.EventFile
            ?? (job.MakesEvents && folder is not null ? EventOutput.DefaultIn(destination) : null);
        using EventOutput? output = file is null ? null : new EventOutput(file, destination);
        using IDisposable? held = folder is null ? null : Claim(folder);

        // A whole run joined into its own folder replaces its own file.
        string mark = folder is not null && RunFolder.HoldsRun(folder)
            ? EventFiles.MarkOf(job.Settings, "part 0")
            : EventFiles.MarkOf(job.Settings with { Seed = 0 }, "merge");
        output?.Reserve(
            folder is not null && (File.Exists(RunFolder.JoinListIn(folder)) || RunFolder.HoldsRun(folder)) ? mark : null);
        IReadOnlyList<string> gaps = set.Gaps();
        EventSample? sample = job.MakesEvents ? Sample(token) : null;
        if (folder is not null)
        {
            set.SaveList(folder);
        }

        if (sample is not null)
        {
            EventHeader header =
                EventFiles.HeaderOf(job, result, Options, mark) with { Origin = $"Joined from {set.Contents()}." };
            string? written = sample.Count == 0 ? null : output?.Write(header, sample, gaps.Count == 0, threads, token);
            result = result with { Events = sample.Summary(job.Settings.Weighted, written) };
        }

        if (gaps.Count > 0)
        {
            output?.SetEarlierFileAside();
        }

        IEnumerable<string> missing = gaps.Select(gap => $"{gap} The result holds only what is there.");
        result = result with { Warnings = [.. result.Warnings, .. missing, .. output?.Warnings ?? []] };
        return new(gaps.Count == 0 ? RunEnd.Done : RunEnd.ShardsMissing, result) { Folder = folder };
    }

    /// <summary>Locks the folder of the join, which may hold the joined runs and no others.</summary>
    private IDisposable Claim(string folder)
    {
        string[] inside = RunFolder.HoldsRun(folder) ? [folder] : [.. RunFolder.ShardsIn(folder)];
        bool own = inside.Length == 0
            || inside.Select(RunFolder.FullPath).ToHashSet().SetEquals(set.Parts.Select(part => RunFolder.FullPath(part.Folder)));
        return own
            ? RunFolder.Lock(folder)
            : throw new InputException(
                $"{folder} holds a run of its own, whose results this join would replace. Choose another --out.");
    }

    private EventSample Sample(CancellationToken token)
    {
        EventLayout layout = EventFiles.LayoutOf(job);
        foreach ((string path, SpoolState state, long count) in spools)
        {
            using var spool = Spool.Open(path, layout, state, count, FileAccess.Read);
            spool.Verify(token);
        }

        IEnumerable<EventBlock> Blocks()
        {
            foreach ((string path, SpoolState state, long count) in spools)
            {
                using var spool = Spool.Open(path, layout, state, count, FileAccess.Read);
                foreach (EventBlock block in spool.Blocks(count))
                {
                    yield return block;
                }
            }
        }

        return new(layout.Variations, Blocks(), token);
    }
}
