using Jetwise.Cards;
using Jetwise.Files;
using static System.FormattableString;

namespace Jetwise.Runs;

/// <summary>The runs and shards found in some folders, checked to belong together, in the order of their streams.</summary>
internal sealed class RunSet
{
    private const string ListVersion = "jetwise merge 1";

    /// <summary>Refuses different settings, but for the seed, and the same stream twice.</summary>
    public RunSet(IEnumerable<string> runFolders, CancellationToken token = default)
        : this(Load(runFolders, token))
    {
    }

    private RunSet(IEnumerable<SavedRun> parts)
    {
        Parts = [.. parts.OrderBy(part => part.Stream)];
        foreach ((SavedRun a, SavedRun b) in Parts.Zip(Parts.Skip(1)))
        {
            Settings settings = b.Settings with { Seed = a.Settings.Seed };
            if (a.Difference(settings, b.MakesEvents, b.Checkpoint.PdfFingerprint, "in the first", "in the second")
                is { } difference)
            {
                throw new InputException(
                    $"{a.Folder} and {b.Folder} have different settings: {difference}. Only the seed may differ. "
                        + "To sum different slices or processes, use merge --add.");
            }

            if (a.Stream == b.Stream)
            {
                throw new InputException(
                    $"shard {a.Stream.Index} of seed {a.Stream.Seed} is given twice, in {a.Folder} and in {b.Folder}, "
                        + "and its points would count twice. Leave one out; separate runs need their own --seed or --shard.");
            }
        }
    }

    public IReadOnlyList<SavedRun> Parts { get; }

    /// <summary>The <c>--out</c> folder of the first part, to name the set by.</summary>
    public string Name => Parts[0].Options.Shard.Count > 1 && Path.GetDirectoryName(Parts[0].Folder) is { Length: > 0 } root
        ? root
        : Parts[0].Folder;

    /// <summary>One set for the runs of each settings, in the order in which they first come.</summary>
    public static RunSet[] BySettings(IEnumerable<string> runFolders, CancellationToken token) =>
    [
        .. Load(runFolders, token).GroupBy(part => string.Join('\n', RunCard.Describe(part.Settings with { Seed = 0 })))
            .Select(parts => new RunSet(parts)),
    ];

    /// <summary>The folders of the runs that a folder stands for: its own run, its shards, or what it was joined from.</summary>
    public static IReadOnlyList<string> FoldersIn(string root)
    {
        if (!Directory.Exists(root))
        {
            throw new InputException($"{root} is not a folder. Give the --out folder of a run.");
        }

        string[] own = RunFolder.HoldsRun(root) ? [root] : [.. RunFolder.ShardsIn(root)];
        string list = RunFolder.JoinListIn(root);
        if (own.Length > 0 || !File.Exists(list))
        {
            return own;
        }

        string[] lines = File.ReadAllLines(list);
        if (lines is not [ListVersion, _, ..] || lines.Any(line => line.Contains('\0', StringComparison.Ordinal)))
        {
            throw new InputException($"{list} is damaged, or from a newer Jetwise. Give the folders that were joined instead.");
        }

        string[] sources = [.. lines.Skip(1).Select(line => Path.GetFullPath(Path.Combine(root, line)))];
        return sources.FirstOrDefault(source => !RunFolder.HoldsRun(source)) is { } lost
            ? throw new InputException(
                $"{root} was joined from {lost}, which is gone. A further join needs the original folders.")
            : sources;
    }

    /// <summary>The refusal of a folder that stands for no run. That of a scan has its runs one level down.</summary>
    public static InputException NoRunIn(string root) => new(
        Directory.EnumerateDirectories(root, "*", new EnumerationOptions()).Order(StringComparer.Ordinal)
            .FirstOrDefault(inner => RunFolder.HoldsRun(inner) || RunFolder.ShardsIn(inner).Any()) is { } run
            ? $"{root} holds no checkpoint of its own. Give the folders in it that do, such as {run}."
            : $"{root} holds no checkpoint. Give the --out folder of a run that has passed its warm-up.");

    /// <summary>Such as "0-2, 5": indices in rising order, with runs of neighbours drawn together.</summary>
    public static string Ranges(IEnumerable<int> indices, string separator = ", ") => string.Join(
        separator,
        indices.Select((index, place) => (Index: index, Run: index - place)).GroupBy(entry => entry.Run, entry => entry.Index)
            .Select(run => run.Count() == 1 ? Invariant($"{run.First()}") : Invariant($"{run.First()}-{run.Last()}")));

    public static void SaveList(IEnumerable<SavedRun> parts, string folder) => AtomicFile.Write(
        RunFolder.JoinListIn(folder),
        string.Concat(
            parts.Select(part => Path.GetRelativePath(folder, part.Folder)).Prepend(ListVersion).Select(line => line + "\n")));

    /// <summary>Whether a folder holds the result of a join that is newer than every part.</summary>
    public bool IsJoinedIn(string folder) =>
        File.Exists(RunFolder.JoinListIn(folder))
        && new FileInfo(Path.Combine(folder, "result.json")) is { Exists: true } result
        && Parts.All(part => File.GetLastWriteTimeUtc(part.File) <= result.LastWriteTimeUtc);

    /// <summary>Such as "shards 0-3 of 4 (seed 1)".</summary>
    public string Contents() => string.Join(
        "; ", Parts.GroupBy(part => part.Settings.Seed).Select(run => Words([.. run], run.Select(part => part.Stream.Index))));

    /// <summary>One sentence on the shards that are not there and one on those that are not done, where there are any.</summary>
    public IReadOnlyList<string> Gaps()
    {
        // Shards that shared no folder have each drawn a seed, and are parts of one run all the same.
        ILookup<ulong, SavedRun> bySeed = Parts.ToLookup(part => part.Settings.Seed);
        SavedRun[][] runs =
        [
            .. from part in Parts
               let isAlone = part.Options.Shard.Count > 1 && bySeed[part.Settings.Seed].Count() == 1
               group part by isAlone ? (0UL, part.Options.Shard.Count) : (part.Settings.Seed, 0) into run
               select run.ToArray(),
        ];
        IEnumerable<int> Missing(SavedRun[] run)
        {
            // No shard is missing that is there as often as any other, whatever its seed.
            int count = run.Max(part => part.Options.Shard.Count);
            Dictionary<int, int> times =
                Parts.Where(part => part.Options.Shard.Count == count).CountBy(part => part.Stream.Index).ToDictionary();
            int most = times.Values.Max(), own = run.CountBy(part => part.Stream.Index).Max(index => index.Value);
            ILookup<int, SavedRun> there = run.ToLookup(part => part.Stream.Index);
            return Enumerable.Range(0, count).Where(index => there[index].Count() < own && times.GetValueOrDefault(index) < most);
        }

        IEnumerable<string> Sentences(string word, Func<SavedRun[], IEnumerable<int>> choose) =>
            from run in runs
            let indices = choose(run).Distinct().Order().ToArray()
            where indices.Length > 0
            select $"{word}: {Words(run, indices)}.";
        return
        [
            .. Sentences("Missing", Missing),
            .. Sentences("Unfinished", run => run.Where(part => !part.Checkpoint.Finished).Select(part => part.Stream.Index)),
        ];
    }

    /// <summary>Tunings are dropped and tallies read again when needed, so that a part takes next to no memory.</summary>
    private static IEnumerable<SavedRun> Load(IEnumerable<string> folders, CancellationToken token) => folders.Select(folder =>
    {
        token.ThrowIfCancellationRequested();
        SavedRun part = SavedRun.Load(RunFolder.CheckpointIn(folder));
        return part with { Checkpoint = part.Checkpoint with { Tuning = new(), Tally = new(), Card = "" } };
    });

    private static string Words(SavedRun[] run, IEnumerable<int> indices)
    {
        (int count, ulong seed) = (run.Max(part => part.Options.Shard.Count), run[0].Settings.Seed);
        return count == 1 ? Invariant($"the run with seed {seed}")
            : Invariant($"shard{(indices.Skip(1).Any() ? "s" : "")} {Ranges(indices)} of {count}")
                + (Array.TrueForAll(run, part => part.Settings.Seed == seed) ? Invariant($" (seed {seed})") : "");
    }
}
