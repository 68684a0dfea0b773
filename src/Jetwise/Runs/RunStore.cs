using System.Diagnostics;
using Jetwise.Cards;
using Jetwise.Integration;
using Jetwise.Setup;
using Jetwise.Storage;

namespace Jetwise.Runs;

/// <summary>
/// The locked folder of one run or shard: finds what earlier runs left there, and keeps its checkpoint up to date.
/// </summary>
internal sealed class RunStore : IDisposable
{
    /// <summary>Saving after this many bytes of events keeps short the save that a signal asks for.</summary>
    private const long SaveBytes = 64 << 20;

    private readonly IDisposable held;
    private readonly Stopwatch clock = Stopwatch.StartNew();
    private readonly string card;
    private Checkpoint? last;
    private long lastBatches;
    private double lastSeconds;

    /// <summary>Refuses a folder that is in use, is damaged or holds another run, and changes nothing in it.</summary>
    public RunStore(string root, Job job, RunOptions options)
    {
        CheckRoot(root, job, options.Shard);
        Folder = RunFolder.Of(root, options.Shard);
        card = RunCard.Stored(job.Settings, options);
        held = RunFolder.Lock(Folder);
        try
        {
            Earlier = SavedRun.Find(RunFolder.CheckpointIn(Folder));
            Earlier?.CheckIs(job);
            if (Earlier?.Options.Shard is { } shard && shard != options.Shard)
            {
                throw new InputException(
                    $"{Folder} holds shard {shard.Index}/{shard.Count}, not {options.Shard.Index}/{options.Shard.Count}. "
                        + "Repeat that, or choose another --out.");
            }

            if (Earlier is null && new FileInfo(RunFolder.SpoolIn(Folder)) is { Exists: true, Length: > 0 })
            {
                throw Checkpoint.Damaged(RunFolder.CheckpointIn(Folder), "it is missing, though the folder holds events");
            }
        }
        catch
        {
            held.Dispose();
            throw;
        }
    }

    public string Folder { get; }

    /// <summary>The checkpoint that was there, if any.</summary>
    public SavedRun? Earlier { get; }

    /// <summary>Refuses to mix, in one <c>--out</c>, different physics, or a whole run with shards or a join.</summary>
    public static void CheckRoot(string root, Job job, Shard shard)
    {
        RunFolder.CheckIsNoFile(root);
        SavedRun.Find(RunFolder.WarmUpIn(root))?.CheckIs(job);
        string? other = RunFolder.HoldsRun(root) ? (shard.Count > 1 ? "a run without shards" : null)
            : RunFolder.ShardsIn(root).Any() ? (shard.Count == 1 ? "the shards of a run" : null)
            : File.Exists(RunFolder.JoinListIn(root)) ? "a join of other runs"
            : null;
        if (other is not null)
        {
            throw new InputException($"{root} holds {other}. Choose another --out, or repeat the command that made it.");
        }
    }

    /// <summary>Takes over the earlier checkpoint, or writes the first.</summary>
    public void Begin(Job job, RunOptions options, Tuning tuning, Tally tally, double cpuSeconds)
    {
        (last, lastBatches) = (Earlier is null ? null : Earlier.Checkpoint with { Tuning = tuning.Store() }, tally.Batches);
        if (last is null)
        {
            last = SavedRun.Fresh(job, options, tuning) with { CpuSeconds = cpuSeconds };
            last.Save(RunFolder.CheckpointIn(Folder));
        }
    }

    /// <summary>Often at first, so that a short run loses little, and every five seconds later on.</summary>
    public bool IsDue(Spool? spool) =>
        clock.Elapsed.TotalSeconds - lastSeconds >= Math.Clamp(lastSeconds / 4, 0.2, 5)
        || (spool is not null && spool.State.Bytes - last!.Spool.Bytes >= SaveBytes);

    /// <summary>Saves, unless nothing has changed. The events reach the disk before the checkpoint that counts them.</summary>
    public void Save(Tally tally, Spool? spool, double cpuSeconds, bool finished)
    {
        if (tally.Batches == lastBatches && last!.Card == card && (last.Finished || !finished))
        {
            return;
        }

        spool?.FlushToDisk();
        last = last! with
        {
            Card = card,
            Tally = tally.Store(),
            Spool = spool?.State ?? default,
            CpuSeconds = cpuSeconds,
            Finished = finished,
        };
        last.Save(RunFolder.CheckpointIn(Folder));
        (lastBatches, lastSeconds) = (tally.Batches, clock.Elapsed.TotalSeconds);
    }

    public void Dispose() => held.Dispose();
}
