using Jetwise.Cards;
using Jetwise.Setup;

namespace Jetwise.Runs;

/// <summary>
/// What a command takes over from the run in its folder: the seed, unless it gives one, and the former value of each default that
/// has changed since the run was begun. So the command that began a run always goes on with it.
/// </summary>
/// <param name="Settings">Those of the command, with what it takes over. The seed stays open if the folder has none.</param>
internal sealed record Inheritance(Settings Settings)
{
    /// <summary>Whether release 1.0 or 1.1 began the run.</summary>
    public bool IsOfRelease1 { get; private init; }

    /// <summary>The sentence that tells the user of former defaults, from the card or the folder; or null.</summary>
    private string? Note { get; init; }

    /// <summary>Only reads the folder.</summary>
    public static Inheritance Of(RunRequest request)
    {
        if (request.Folder is not { } root || !Directory.Exists(root))
        {
            return new(request.Settings) { Note = request.Note };
        }

        (Settings? stored, int version) = Stored(root, request.Options.Shard);
        ulong? seed = request.Settings.GivenSeed ?? stored?.GivenSeed ?? SharedSeed.Find(root);
        var plan = new RunPlan(request.Settings with { GivenSeed = seed }, request.Options);
        RunPlan then = plan with { Settings = stored ?? plan.Settings };
        Assignment[] kept =
        [
            .. from former in version == 1 ? CardVersion1.Defaults(root) : []
               let setting = former.Setting
               where !request.Stated.Contains(setting.Key) && setting.IsAtDefault(plan)
                   && setting.TextIn(then) == former.Text && setting.TextIn(plan) != former.Text
               select former,
        ];
        return new(kept.Aggregate(plan, (all, former) => former.ApplyTo(all)).Settings)
        {
            IsOfRelease1 = version == 1,
            Note = kept.Length == 0 ? request.Note
                : $"The run in {root} was begun with release 1, and keeps its defaults: {CardVersion1.List(kept)}.",
        };
    }

    /// <summary>The warning on a result that release 1 made, if a fault has made it wrong.</summary>
    public static string[] Warnings(Job job, bool isOfRelease1) => isOfRelease1 && job.FaultOfRelease11 is { } fault
        ? [$"This result is wrong: release 1 made it, and {fault}. Run it again with another --out."]
        : [];

    public Job NewJob(RunOptions options) => Job.Create(Settings.Seeded(options.Events is not null), options.Events is not null);

    /// <summary>Whether the seed of such a job is a fresh one.</summary>
    public bool DrawsSeed(Job job) => job.MakesEvents && Settings.GivenSeed is null;

    public void Tell(Action<string>? notify)
    {
        if (Note is not null)
        {
            notify?.Invoke(Note);
        }
    }

    /// <summary>Refuses to draw points for a job that is refused, or to add them to sums that a fault has made wrong.</summary>
    public void CheckMayDraw(Job job, string? folder)
    {
        if (IsOfRelease1 && job.FaultOfRelease11 is { } fault)
        {
            throw new InputException($"the run in {folder} cannot go on: release 1 began it, and {fault}. Start it again with "
                + "another --out. Nothing was changed, and status and merge still read it.");
        }

        Generator.CheckMayDraw(job);
    }

    /// <summary>The settings in a folder, if any, and the version of the card with which its run was begun.</summary>
    private static (Settings? Settings, int Version) Stored(string root, Shard shard)
    {
        IEnumerable<string> folders = RunFolder.ShardsIn(root).Prepend(root).Prepend(RunFolder.Of(root, shard));
        string? file = folders.Select(RunFolder.CheckpointIn).Prepend(RunFolder.WarmUpIn(root)).FirstOrDefault(File.Exists);
        if (file is not null)
        {
            var saved = SavedRun.Load(file);
            return (saved.Settings, saved.Checkpoint.FirstCardVersion);
        }

        // Jobs that wait in Slurm's queue have stored only their card.
        string card = RunFolder.SubmittedCardIn(root);
        IReadOnlyList<Assignment>? given = File.Exists(card) ? CardReader.Read(File.ReadAllText(card), card) : null;
        return given is null ? (null, RunCard.Version)
            : (RunPlan.Resolve(given, [])[0].Settings, given.Any(one => one.IsFormerDefault) ? 1 : RunCard.Version);
    }
}
