using System.Diagnostics;
using Jetwise.Formats;
using Jetwise.Integration;
using Jetwise.Processes;
using Jetwise.Setup;
using Jetwise.Storage;
using static System.FormattableString;

namespace Jetwise.Runs;

/// <summary>One run from start to end: checks, warm-up, batches with their checkpoints, and the event file.</summary>
internal sealed class Runner
{
    /// <summary>How long after a signal the partial file of a run with a checkpoint may take.</summary>
    private static readonly TimeSpan Grace = TimeSpan.FromSeconds(0.9);

    private readonly Stopwatch clock = Stopwatch.StartNew(), sinceSignal = new();
    private readonly TimeSpan cpuAtStart = Environment.CpuUsage.TotalTime;
    private readonly RunRequest request;
    private readonly Inheritance inherited;
    private readonly GivenWarmUp? given;
    private readonly CancellationToken token;
    private Job job;
    private double cpuBefore;

    private Runner(RunRequest request, CancellationToken token)
    {
        Check(request);
        if (request.Options.Threads > 1)
        {
            EarlyCompilation.Start();
        }

        (this.request, this.token) = (request, token);
        inherited = Inheritance.Of(request);
        job = inherited.NewJob(Options);
        given = request.WarmUpFile is { } file ? new(file, job) : null;
        if (request.Folder is not { } root || !RunFolder.HoldsRun(RunFolder.Of(root, Options.Shard)))
        {
            inherited.CheckMayDraw(job, request.Folder);
        }
    }

    private RunOptions Options => request.Options;

    private long Wanted => Options.Shard.ShareOf(Options.Events ?? 0);

    private string Mark => EventFiles.MarkOf(job.Settings, Invariant($"part {Options.Shard.Index}"));

    private double CpuSeconds => cpuBefore + (Environment.CpuUsage.TotalTime - cpuAtStart).TotalSeconds;

    /// <summary>Bad input is an <see cref="InputException"/>, and a failed write an <see cref="IOException"/>.</summary>
    public static RunOutcome Run(RunRequest request, IProgress<RunProgress>? progress, CancellationToken token) =>
        new Runner(request, token).Run(progress);

    /// <summary>Refuses the settings, folder or event file that the run would refuse, and touches nothing.</summary>
    public static (Job Job, SavedRun? Earlier) Rehearse(RunRequest request)
    {
        var runner = new Runner(request, default);
        using EventOutput? output = runner.NewOutput();
        SavedRun? earlier = null;
        if (request.Folder is { } root)
        {
            RunStore.CheckRoot(root, runner.job, request.Options.Shard);
            earlier = SavedRun.Find(RunFolder.CheckpointIn(RunFolder.Of(root, request.Options.Shard)));
            earlier?.CheckIs(runner.job);
        }

        output?.CheckFree(earlier is null ? null : runner.Mark);
        return (runner.job, earlier);
    }

    /// <summary>Refuses options and destinations that do not go together.</summary>
    public static void Check(RunRequest request)
    {
        Integrator.Check(request.Options);
        if (request.Options.Events is not { } events)
        {
            if (request.EventFile is not null)
            {
                throw new InputException($"there are no events to write to {request.EventFile}. Say how many with -n.");
            }
        }
        else if (request is { EventFile: null, Folder: null, Receive: null })
        {
            throw new InputException("the events have nowhere to go. Name a file with -o jets.lhe.gz, or a folder with --out.");
        }
        else if (events < request.Options.Shard.Count)
        {
            throw InputException.Of(
                $"{events} events are too few for {request.Options.Shard.Count} shards. -n counts those of all shards.");
        }
    }

    /// <summary>The result of a run or a join, with what its sums do not tell.</summary>
    public static CrossSection Labelled(CrossSection result, Job job, bool isOfRelease1) => result with
    {
        WidthScheme = result.IsElectroweak ? job.Process.Diagrams.Scheme : null,
        ComputedWidths = job.Settings.UfoPoint is not { } point ? [] :
        [
            .. job.Drawing.SelectMany(part => ProcessParameters.WithWidth(part.Process)).Distinct().Order()
                .Where(point.Widths.IsComputed).Select(code => (point.Theory[code].Name, point.Theory.Width(code))),
        ],
        Warnings = [.. result.Warnings, .. Inheritance.Warnings(job, isOfRelease1)],
    };

    private RunOutcome Run(IProgress<RunProgress>? progress)
    {
        using CancellationTokenRegistration signal = token.Register(sinceSignal.Start);
        using EventOutput? output = NewOutput();
        if (request.Folder is { } root && Options.Shard.Count > 1 && inherited.DrawsSeed(job))
        {
            RunStore.CheckRoot(root, job, Options.Shard);
            job = SharedSeed.Agree(root, job);
        }

        // What is wrong with the PDF members or the given warm-up is refused before the folder is touched.
        Tuning? ready = given?.TuningOf(job);
        try
        {
            job.Members.Load(Options.Threads, token);
        }
        catch (OperationCanceledException)
        {
            return new(RunEnd.Stopped, null);
        }

        using RunStore? store = request.Folder is null ? null : new RunStore(request.Folder, job, Options);
        SavedRun? earlier = store?.Earlier;
        Tally tally = earlier?.ReadTally(job) ?? new Tally(job);
        if (!Integrator.IsDone(tally, Options))
        {
            inherited.CheckMayDraw(job, request.Folder);
        }

        // A decay table that cannot be computed is refused before the work, and not after it.
        _ = job.MakesEvents ? new NewParticles(job).Slha : null;
        output?.Reserve(earlier is null ? null : Mark);
        inherited.Tell(request.Notify);
        using Spool? spool = job.MakesEvents ? OpenSpool(store, output, tally.Events) : null;

        Tuning tuning;
        try
        {
            spool?.Verify(token);
            tuning = (earlier is null ? ready : null) ?? Tune(earlier, progress);
        }
        catch (OperationCanceledException)
        {
            return new(RunEnd.Stopped, null) { Folder = store?.Folder };
        }

        request.HandOn?.Invoke(job, tuning);
        if (tally.Batches > 0 && (request.ScanFolder is null || !Integrator.IsDone(tally, Options)))
        {
            string events = spool is null ? "" : Invariant($" and {spool.Count:N0} events");
            request.Notify?.Invoke(Invariant($"Going on from the {tally.Points:N0} points{events} saved in {store!.Folder}."));
        }

        if (store is not null)
        {
            KeptModel.Keep(request, store.Folder);
            store.Begin(job, Options, tuning, tally, CpuSeconds);
        }

        RunEnd end = Integrate(tuning, tally, store, spool, output, progress);
        store?.Save(tally, spool, CpuSeconds, finished: end == RunEnd.Done);
        if (tally.Batches == 0)
        {
            return new(end == RunEnd.Done ? RunEnd.OutOfTime : end, null) { Folder = store?.Folder };
        }

        CrossSection result = tally.Result();
        result = Options.Shard.Count == 1 ? given?.Stated(job, result, request.Notify) ?? result : result;
        result = Labelled(Doubts.WithShortfalls(result, Options, tuning), job, inherited.IsOfRelease1);
        EventSummary? summary = spool is null ? null : Deliver(result, spool, output, ref end);
        result = result with { Warnings = [.. result.Warnings, .. output?.Warnings ?? []] };
        return new(
            end, result with
            {
                CpuSeconds = CpuSeconds,
                Events = summary is null ? null
                : summary with { ShowerCard = output?.ShowerCard }
            })
        {
            Folder = store?.Folder,
        };
    }

    /// <summary>A shard's events stay in its spool for the join, unless it is given a file of its own.</summary>
    private EventOutput? NewOutput() =>
        request.EventFile is { } file ? new(file, request)
        : job.MakesEvents && Options.Shard.Count == 1 && request.Folder is not null ? new(EventOutput.DefaultIn(request), request)
        : null;

    private Spool OpenSpool(RunStore? store, EventOutput? output, long stored)
    {
        EventLayout layout = EventFiles.LayoutOf(job);
        string folder = store?.Folder ?? output?.SpoolFolder ?? Path.GetTempPath();
        try
        {
            return store is null
                ? Spool.Temporary(folder, layout)
                : Spool.Open(
                    RunFolder.SpoolIn(store.Folder), layout, store.Earlier?.Checkpoint.Spool ?? default, stored,
                    FileAccess.ReadWrite);
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            throw RunFolder.Unwritable(folder, error);
        }
    }

    private Tuning Tune(SavedRun? earlier, IProgress<RunProgress>? progress)
    {
        if (earlier is not null)
        {
            cpuBefore = earlier.Checkpoint.CpuSeconds;
            return earlier.ReadTuning(job, request, progress, token);
        }

        if (request.Folder is { } root && (Options.Shard.Count > 1 || File.Exists(RunFolder.WarmUpIn(root))))
        {
            // The first shard answers for the time of a warm-up that was done beforehand.
            SavedRun shared = SharedWarmUp.Obtain(job, request, keepsItsCost: false, progress, token);
            cpuBefore = Options.Shard.Index == 0 ? shared.Checkpoint.CpuSeconds : 0;
            return shared.ReadTuning(job, request, progress, token);
        }

        return Tuning.WarmUp(job, Options, progress, token, carried: request.Carried);
    }

    private RunEnd Integrate(
        Tuning tuning, Tally tally, RunStore? store, Spool? spool, EventOutput? output, IProgress<RunProgress>? progress)
    {
        try
        {
            foreach (Batch batch in Integrator.Run(job, tuning, tally, Options, clock, progress, token))
            {
                spool?.Append(batch.Events);
                if (store is not null && store.IsDue(spool))
                {
                    store.Save(tally, spool, CpuSeconds, finished: false);
                }

                // Ctrl-C ends the pipe's reader too, and then the signal is the cause to report.
                token.ThrowIfCancellationRequested();
                output?.CheckReader();
            }
        }
        catch (OperationCanceledException)
        {
            return RunEnd.Stopped;
        }

        return spool?.Count < Wanted ? RunEnd.OutOfTime : RunEnd.Done;
    }

    private EventSummary? Deliver(CrossSection result, Spool spool, EventOutput? output, ref RunEnd end)
    {
        EventHeader header = EventFiles.HeaderOf([job], result, Options, Mark) with { Origin = given?.Origin };
        long made = Math.Min(spool.Count, Wanted);
        EventSummary Write(long count, bool whole, CancellationToken until)
        {
            var sample = new EventSample(job.Variations.All.Count, spool.Blocks(count), until);
            string? file = count == 0 ? null : output?.Write(header, sample, whole, Options.Threads, until);
            if (!token.IsCancellationRequested)
            {
                request.Receive?.Invoke(header, sample);
            }

            return sample.Summary(result, file);
        }

        // Without a checkpoint the file is all that will be left of the events, so a signal does not cut it short.
        bool lastChance = request.Folder is null && output is { IsPipe: false };
        EventSummary? summary = null;
        try
        {
            if (lastChance || end != RunEnd.Stopped)
            {
                using CancellationTokenRegistration notice = lastChance && made > 200_000
                    ? token.Register(() => request.Notify?.Invoke(
                        Invariant($"Writing the {made:N0} events so far, as no --out folder keeps them.")))
                    : default;
                summary = Write(made, end == RunEnd.Done, lastChance ? CancellationToken.None : token);
            }
        }
        catch (OperationCanceledException)
        {
            end = RunEnd.Stopped;
        }

        // A pipe has no name that could say "partial", so a stopped run sends nothing.
        if (summary is null && output is { IsPipe: false })
        {
            summary = WriteWhatTimeAllows(made, (count, until) => Write(count, whole: false, until));
        }

        if (end != RunEnd.Done)
        {
            output?.SetEarlierFileAside();
            string written = summary?.File is null || output!.IsPipe ? ""
                : summary.Count == made ? $" {summary.File} holds them."
                : Invariant($" {summary.File} holds the first {summary.Count:N0}, all that there was time to write.");
            string kept = request.Folder is null
                ? ""
                : " The checkpoint keeps them all, and the same command goes on from there.";
            request.Notify?.Invoke(Invariant($"{made:N0} of {Wanted:N0} events were made.{written}{kept}"));
        }

        return summary;
    }

    /// <summary>
    /// The weights depend on which events a file holds, so their number is fixed beforehand: a short file shows the speed, and
    /// longer ones replace it while time remains.
    /// </summary>
    private EventSummary? WriteWhatTimeAllows(long made, Func<long, CancellationToken, EventSummary> write)
    {
        TimeSpan began = sinceSignal.Elapsed;
        EventSummary written = write(Math.Min(made, 4 * Spool.BlockEvents), CancellationToken.None);
        try
        {
            while (written.Count < made)
            {
                TimeSpan now = sinceSignal.Elapsed, left = Grace - now;
                long count = (long)Math.Min(made, 0.7 * written.Count * (left / (now - began)));
                if (count < Math.Min(made, 2 * written.Count))
                {
                    break;
                }

                using var deadline = new CancellationTokenSource(left);
                (began, written) = (now, write(count, deadline.Token));
            }
        }
        catch (OperationCanceledException)
        {
            // The shorter file stands.
        }

        return written;
    }
}
