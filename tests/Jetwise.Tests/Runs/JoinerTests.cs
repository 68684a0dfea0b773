using static Jetwise.Tests.RunBench;

namespace Jetwise.Tests;

public sealed class JoinerTests : IDisposable
{
    private readonly RunBench bench = new();

    public void Dispose() => bench.Dispose();

    [Fact]
    public void Shards_join_to_the_mean_over_all_their_points_wherever_their_folders_are()
    {
        CrossSection[] parts = [.. Enumerable.Range(0, 3).Select(i => bench.Run("shared", 1000, i, 3).Result!)];
        CrossSection joined = Join("shared", "shared").Result!;
        void AssertMean(Func<CrossSection, double> value) =>
            Assert.Equal(1, parts.Sum(part => part.Points * value(part)) / joined.Points / value(joined), 1e-12);
        AssertMean(result => result.Sigma);
        AssertMean(result => result.Variations[1].Sigma);
        AssertMean(result => result.Histograms[0].Bins[1].Sigma);
        LheFile.Read(bench.PathOf("shared", "events.lhe.gz")).Holds(1000, joined.Sigma);

        foreach (int i in new[] { 2, 0, 1 })
        {
            bench.Run($"own{i}", 1000, i, 3);
        }

        Join("all", "own2", "own0", "own1");
        Assert.Equal(
            File.ReadAllBytes(bench.PathOf("shared", "events.lhe.gz")), File.ReadAllBytes(bench.PathOf("all", "events.lhe.gz")));
        Assert.Empty(bench.Notes);
    }

    [Fact]
    public void Another_seed_joins_in_even_after_a_first_join()
    {
        bench.Run("a", 100, 0, 2);
        bench.Run("a", 100, 1, 2);
        Run(new RunRequest(Dijets with { Seed = 2 }, new() { Events = 30 }) { Folder = bench.PathOf("b") });
        Join("first", "a");
        RunOutcome joined = Join("second", "first", "b");
        LheFile.Read(bench.PathOf("second", "events.lhe.gz")).Holds(130, joined.Result!.Sigma);
        Assert.Contains("given twice", Refusal("third", "second", "b"));
        Assert.Contains("holds a run of its own", Refusal("b", "a", "b"));
    }

    [Fact]
    public void A_stream_given_twice_and_other_settings_are_refused()
    {
        bench.Run("whole", 10);
        bench.Run("half", 10, 0, 2);
        bench.Run("other", 10);
        string path = bench.PathOf("other", "checkpoint");
        SavedRun other = SavedRun.Load(path);
        (other.Checkpoint with { Card = RunCard.Write(other.Settings with { Energy = 13000 }, other.Options) }).Save(path);
        Assert.Contains("shard 0 of seed 1 is given twice", Refusal("out", "whole", "whole"));
        Assert.Contains("shard 0 of seed 1 is given twice", Refusal("out", "whole", "half"));
        Assert.Contains("energy is 14000 in the first and 13000 in the second", Refusal("out", "whole", "other"));
        Assert.Contains("holds no checkpoint", Refusal("out", "whole", "."));
        Assert.Contains("is not a folder", Refusal("out", "nowhere"));
        Assert.False(Directory.Exists(bench.PathOf("out")));
    }

    [Fact]
    public void Missing_and_unfinished_shards_are_named_and_the_file_says_partial()
    {
        bench.Run("a", 60, 0, 6);
        bench.Run("a", 60, 4, 6);
        string path = bench.PathOf("a", "shard-4", "checkpoint");
        (Checkpoint.Load(path) with { Finished = false }).Save(path);
        RunOutcome joined = Join("a", "a");
        Assert.Equal(RunEnd.ShardsMissing, joined.End);
        Assert.Collection(
            joined.Result!.Warnings.TakeLast(2),
            note => Assert.StartsWith("Missing: shards 1-3, 5 of 6", note),
            note => Assert.StartsWith("Unfinished: shard 4 of 6", note));
        LheFile.Read(Assert.Single(Directory.GetFiles(bench.PathOf("a"), "*.gz"), file => file.Contains("partial")))
            .Holds(20, joined.Result!.Sigma);
    }

    [Fact]
    public void An_earlier_whole_file_does_not_keep_its_name_beside_a_partial_one()
    {
        bench.Run("a", 60, 0, 2);
        bench.Run("a", 60, 1, 2);
        double sigma = Join("a", "a").Result!.Sigma;
        Directory.Delete(bench.PathOf("a", "shard-1"), recursive: true);
        Assert.Contains("events.earlier.lhe.gz", Join("a", "a").Result!.Warnings[^1]);
        Assert.False(File.Exists(bench.PathOf("a", "events.lhe.gz")));
        LheFile.Read(bench.PathOf("a", "events.earlier.lhe.gz")).Holds(60, sigma);
    }

    [Fact]
    [Trait("Category", "Slow")]
    public void A_thousand_short_shards_join_to_the_reference_with_a_true_error()
    {
        const int Shards = 1000;
        double[] values =
        [
            .. Enumerable.Range(0, Shards).Select(i => Run(
                new RunRequest(new("p p > 2j"), new() { Points = Shards * 100, Shard = new(i, Shards), Threads = 1 })
                {
                    Folder = bench.PathOf("a"),
                }).Result!.Sigma),
        ];
        CrossSection joined = Join("a", "a").Result!;
        double reference = Repository.Reference("cross-sections.json").GetProperty("entries").EnumerateArray()
            .First(entry => entry.GetProperty("process").GetString() == "p p > 2j").GetProperty("sigma_pb").GetDouble();
        Assert.Equal(reference, joined.Sigma, 4 * joined.Error);

        // The scatter of 1,000 values tells the error of their mean to about 2.2%.
        double scatter = Math.Sqrt(values.Sum(value => Math.Pow(value - joined.Sigma, 2)) / Shards / (Shards - 1));
        Assert.Equal(1, joined.Error / scatter, 0.1);
        Assert.Equal(Shards, values.Distinct().Count());
    }

    private RunOutcome Join(string into, params string[] folders) => Joiner.Join(
        [.. folders.Select(folder => bench.PathOf(folder))],
            new() { Folder = bench.PathOf(into), Notify = bench.Notes.Add }, 2, default).Outcome;

    private string Refusal(string into, params string[] folders) =>
        Assert.Throws<InputException>(() => Join(into, folders)).Message;
}
