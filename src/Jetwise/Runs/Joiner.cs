using Jetwise.Cards;
using Jetwise.Formats;
using Jetwise.Storage;

namespace Jetwise.Runs;

/// <summary>The work of <c>jetwise merge</c>: one result and one event file from several folders.</summary>
internal sealed class Joiner
{
    private readonly JoinedRun[] terms;
    private readonly List<string> warnings = [];

    private Joiner(JoinedRun[] terms) => this.terms = terms;

    private JoinedRun First => terms[0];

    private IEnumerable<SavedRun> Parts => terms.SelectMany(term => term.Set.Parts);

    /// <summary>
    /// Joins what is there. If shards are missing or unfinished it says which, and names the event file as partial. With
    /// <paramref name="add"/>, runs of different settings are summed.
    /// </summary>
    public static (RunOutcome Outcome, RunOptions Options) Join(
        IReadOnlyList<string> folders, Destination destination, int threads, CancellationToken token, bool add = false)
    {
        IEnumerable<string> RunsIn(string folder) =>
            RunSet.FoldersIn(folder) is { Count: > 0 } found ? found : throw RunSet.NoRunIn(folder);

        IEnumerable<string> runs = folders.SelectMany(RunsIn);
        RunSet[] sets = add ? RunSet.BySettings(runs, token) : [new(runs, token)];
        var joiner = new Joiner([.. sets.Select(set => new JoinedRun(set, token))]);
        if (add && sets.Length == 1)
        {
            joiner.warnings.Add("--add does nothing: the runs have the same settings, so they were averaged and not summed.");
        }

        return (joiner.Write(destination, threads, token), joiner.First.Options);
    }

    private RunOutcome Write(Destination destination, int threads, CancellationToken token)
    {
        warnings.AddRange(RunSum.Check([.. terms.Select(term => (term.Set.Name, term.Job))]));
        CrossSection[] results =
        [
            .. terms.Select(term => term.Result
                ?? throw new InputException($"there is nothing to join: {term.Set.Name} has not finished a batch yet.")),
        ];
        CrossSection result = results is [CrossSection only] ? only : RunSum.Of(results, First.Job.Variations);
        if (destination.EventFile is not null && !First.Job.MakesEvents)
        {
            throw new InputException($"these runs made no events to write to {destination.EventFile}.");
        }

        string? folder = destination.Folder;
        string? file = destination.EventFile
            ?? (First.Job.MakesEvents && folder is not null ? EventOutput.DefaultIn(destination) : null);
        using EventOutput? output = file is null ? null : new EventOutput(file, destination);
        using IDisposable? held = folder is null ? null : Claim(folder);

        // A whole run joined into its own folder replaces its own file.
        string mark = folder is not null && RunFolder.HoldsRun(folder)
            ? EventFiles.MarkOf(First.Job.Settings, "part 0")
            : EventFiles.MarkOf(First.Job.Settings with { Seed = 0 }, terms.Length == 1 ? "merge" : "sum");
        output?.Reserve(
            folder is not null && (File.Exists(RunFolder.JoinListIn(folder)) || RunFolder.HoldsRun(folder)) ? mark : null);
        string[] gaps = [.. terms.SelectMany(term => term.Set.Gaps().Select(gap => About(term, gap)))];
        EventSample? sample = First.Job.MakesEvents ? Sample(results, token) : null;
        if (folder is not null)
        {
            KeptModel.Keep(First.Job.Settings, folder);
            RunSet.SaveList(Parts, folder);
        }

        if (sample is not null)
        {
            string? written =
                sample.Count == 0 ? null : output?.Write(Header(result, mark), sample, gaps.Length == 0, threads, token);
            result = result with
            {
                Events = sample.Summary(result, written) with { ShowerCard = output?.ShowerCard },
            };
        }

        if (gaps.Length > 0)
        {
            output?.SetEarlierFileAside();
        }

        warnings.AddRange(terms.Zip(result.Terms).SelectMany(term => term.Second.Warnings.Select(one => About(term.First, one))));
        warnings.AddRange(gaps.Select(gap => $"{gap} The result holds only what is there."));
        result = result with { Warnings = [.. result.Warnings, .. warnings, .. output?.Warnings ?? []] };
        return new(gaps.Length == 0 ? RunEnd.Done : RunEnd.ShardsMissing, result) { Folder = folder };
    }

    private string About(JoinedRun term, string sentence) => terms.Length == 1 ? sentence : $"In {term.Set.Name}: {sentence}";

    private EventSample Sample(CrossSection[] results, CancellationToken token) =>
        terms.Length == 1 ? First.Sample(token)
        : Array.Find(terms, term => term.Events == 0) is { } empty
            ? throw new InputException($"{empty.Set.Name} has no events yet, so the file would lack its part. Let it run first.")
        : SampleSum.Of([.. terms.Zip(results, (term, result) => (term.Sample(token), result))], token);

    private EventHeader Header(CrossSection result, string mark) => terms.Length == 1
        ? EventFiles.HeaderOf([First.Job], result, First.Options, mark) with { Origin = $"Joined from {First.Set.Contents()}." }
        : EventFiles.HeaderOf([.. terms.Select(term => term.Job)], result, First.Options, mark) with
        {
            Origin = $"The sum of {terms.Length} runs, whose cards follow in the order of their process ids.",
            Card = string.Join('\n', terms.Select(term => RunCard.Write(term.Job.Settings, term.Options))),
        };

    /// <summary>Locks the folder of the join, which may hold the joined runs and no others.</summary>
    private IDisposable Claim(string folder)
    {
        string[] inside = RunFolder.HoldsRun(folder) ? [folder] : [.. RunFolder.ShardsIn(folder)];
        bool own = inside.Length == 0
            || inside.Select(RunFolder.FullPath).ToHashSet().SetEquals(Parts.Select(part => RunFolder.FullPath(part.Folder)));
        return own
            ? RunFolder.Lock(folder)
            : throw new InputException(
                $"{folder} holds a run of its own, whose results this join would replace. Choose another --out.");
    }
}
