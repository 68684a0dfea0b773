using Jetwise.Integration;
using Jetwise.Setup;
using Jetwise.Storage;

namespace Jetwise.Runs;

/// <summary>
/// The warm-up that the shards of a folder share. It depends on the whole run and not on the shard, so sharing it saves time
/// and changes no digit. It is stored as a checkpoint. One that is made beforehand for events, and for no number of shards,
/// also holds a cross section for <see cref="GivenWarmUp"/>.
/// </summary>
internal static class SharedWarmUp
{
    /// <summary>Does the warm-up for shards that will come later, unless it is there already.</summary>
    public static void Prepare(RunRequest request, IProgress<RunProgress>? progress, CancellationToken token)
    {
        Integrator.Check(request.Options);
        RunFolder.CheckIsNoFile(request.Folder!);
        var inherited = Inheritance.Of(request);
        Job job = inherited.NewJob(request.Options);
        inherited.CheckMayDraw(job, request.Folder);
        job.Members.Load(request.Options.Threads, token);
        job = inherited.DrawsSeed(job) ? SharedSeed.Agree(request.Folder!, job) : job;
        Obtain(job, request, keepsItsCost: true, progress, token);
        inherited.Tell(request.Notify);
    }

    /// <summary>Loads the warm-up, or does it and saves it. Shards that start together wait for the first.</summary>
    /// <param name="job">What to warm up for.</param>
    /// <param name="request">The run, with its folder.</param>
    /// <param name="keepsItsCost">Whether the file records the CPU time, which a shard counts as its own instead.</param>
    /// <param name="progress">Told how the warm-up goes.</param>
    /// <param name="token">Ends the warm-up or the wait.</param>
    public static SavedRun Obtain(
        Job job, RunRequest request, bool keepsItsCost, IProgress<RunProgress>? progress, CancellationToken token)
    {
        string folder = request.Folder!, file = RunFolder.WarmUpIn(folder);
        SavedRun.Find(RunFolder.CheckpointIn(folder))?.CheckIs(job);
        for (bool first = true; !File.Exists(file); first = false)
        {
            using IDisposable? held = RunFolder.TryLock(folder, "warm-up.lock");
            if (held is null)
            {
                if (first)
                {
                    request.Notify?.Invoke("Waiting for the warm-up, which another process is doing.");
                }

                token.WaitHandle.WaitOne(100);
                token.ThrowIfCancellationRequested();
            }
            else if (!File.Exists(file))
            {
                TimeSpan before = Environment.CpuUsage.TotalTime;
                Tuning tuning = Tuning.WarmUp(job, request.Options, progress, token);
                RunOptions options = request.Options with { Shard = request.Options.Shard with { Index = 0 } };
                Checkpoint made = keepsItsCost && job.MakesEvents && options.Shard.Count == 1
                    ? GivenWarmUp.Measure(job, tuning, options, progress, token) : SavedRun.Fresh(job, options, tuning);
                double cost = keepsItsCost ? (Environment.CpuUsage.TotalTime - before).TotalSeconds : 0;
                KeptModel.Keep(request, folder);
                RunFolder.Offer(file, (made with { CpuSeconds = cost }).Save);
            }
        }

        SavedRun saved = SavedRun.Load(file);
        saved.CheckIs(job);
        return saved;
    }
}
