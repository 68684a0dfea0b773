using Jetwise.Cards;
using Jetwise.Formats;
using Jetwise.Integration;
using Jetwise.Setup;
using Jetwise.Storage;

namespace Jetwise.Runs;

/// <summary>A run, and where its checkpoint and events go. It makes events if <see cref="RunOptions.Events"/> is set.</summary>
internal sealed record RunRequest(Settings Settings, RunOptions Options) : Destination
{
    /// <summary>Takes the events at the end of a run that was not stopped. With it, they need no file.</summary>
    public Action<EventHeader, EventSample>? Receive { get; init; }

    /// <summary>The keys of the settings that the user stated, which nothing in the folder may replace.</summary>
    public IReadOnlyCollection<string> Stated { get; init; } = [];

    /// <inheritdoc cref="RunPlan.WarmUpFile"/>
    public string? WarmUpFile { get; init; }

    /// <summary>See <see cref="RunPlan.Note"/>.</summary>
    public string? Note { get; init; }

    /// <inheritdoc cref="RunPlan.ScanFolder"/>
    public string? ScanFolder { get; init; }

    /// <summary>The warm-up of a neighbouring point of a scan, to start from.</summary>
    public CarriedWarmUp? Carried { get; init; }

    /// <summary>Takes the run's warm-up, be it new or stored.</summary>
    public Action<Job, Tuning>? HandOn { get; init; }

    public static RunRequest Of(RunPlan plan) => new(plan.Settings, plan.Options)
    {
        Stated = plan.Stated,
        Note = plan.Note,
        WarmUpFile = plan.WarmUpFile,
        Folder = plan.Folder,
        ScanFolder = plan.ScanFolder,
        EventFile = plan.EventFile,
        EventFormat = plan.EventFormat,
        NumericWeightIds = plan.NumericWeightIds,
        Force = plan.Force,
    };
}

/// <summary>Where a run or a join puts what it makes.</summary>
internal record Destination
{
    /// <summary>The folder of <c>--out</c>.</summary>
    public string? Folder { get; init; }

    /// <summary>The file of <c>-o</c>, where "-" is standard output. The default is events.lhe.gz in the folder.</summary>
    public string? EventFile { get; init; }

    /// <summary>"lhe" or "hepmc", with or without ".gz", for a name that does not tell. A pipe gets "lhe" by default.</summary>
    public string? EventFormat { get; init; }

    /// <summary>Whether a Les Houches file numbers its variation weights, instead of naming them.</summary>
    public bool NumericWeightIds { get; init; }

    /// <summary>Whether an event file that came from elsewhere may be replaced.</summary>
    public bool Force { get; init; }

    /// <summary>Takes whole sentences for the user as they arise: that a run resumes, what a partial file holds.</summary>
    public Action<string>? Notify { get; init; }
}

internal enum RunEnd
{
    /// <summary>A limit was reached, which for a cross section may be the time.</summary>
    Done,

    /// <summary>There are fewer events than were asked for, because the time ran out.</summary>
    OutOfTime,

    /// <summary>The run was cancelled, and has saved what it could.</summary>
    Stopped,

    /// <summary>A join found shards missing or unfinished, and holds the rest.</summary>
    ShardsMissing,
}

/// <param name="End">Why the run ended.</param>
/// <param name="Result">What it found; null if it ended before its first batch.</param>
internal sealed record RunOutcome(RunEnd End, CrossSection? Result)
{
    /// <summary>Where the result files belong: the folder asked for or, for a shard, its own subfolder of that.</summary>
    public string? Folder { get; init; }
}
