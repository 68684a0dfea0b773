using static Jetwise.Tests.RunBench;

namespace Jetwise.Tests;

/// <summary>
/// What users stored must open in every later release. So the files in the Format folders are never made anew.
/// </summary>
public sealed class StoredFormatTests : IDisposable
{
    private static readonly string Format1 = Repository.PathOf("tests", "Jetwise.Tests", "Runs", "Format1");
    private readonly RunBench bench = new();

    public void Dispose() => bench.Dispose();

    [Fact]
    public void Stored_events_of_format_1_are_written_again_and_extended()
    {
        RunRequest request = Restore("checkpoint") with { EventFile = bench.PathOf("a", "events.lhe") };
        File.Copy(Path.Combine(Format1, "events.spool"), bench.PathOf("a", "events.spool"));
        CrossSection stored = Run(request).Result!;
        LheFile expected = LheFile.Read(Path.Combine(Format1, "events.lhe")), found = LheFile.Read(request.EventFile);
        Assert.Equal(expected.Partons, found.Partons);
        Assert.Equal(expected.Weights, found.Weights);
        Assert.Equal(expected.Sigma, found.Sigma);

        // An event of five partons and seven variations took 239 bytes.
        long more = 1 + (new FileInfo(Path.Combine(Format1, "events.spool")).Length / 239);
        Assert.True(Run(request with { Options = request.Options with { Events = more } }).Result!.Points > stored.Points);
        Assert.Equal(expected.Partons, LheFile.Read(request.EventFile).Partons[..3]);

        // The spool now has both formats, and is joined with one that has only the new.
        RunRequest other = request with { Settings = request.Settings with { Seed = 99 }, Folder = bench.PathOf("b") };
        Run(other with { EventFile = bench.PathOf("b.lhe") });
        Joiner.Join([request.Folder!, other.Folder], new() { EventFile = bench.PathOf("both.lhe") }, 1, default);
        Assert.Equal(
            [.. LheFile.Read(request.EventFile).Partons, .. LheFile.Read(bench.PathOf("b.lhe")).Partons],
            LheFile.Read(bench.PathOf("both.lhe")).Partons);
    }

    [Theory]
    [InlineData("../Format2")]
    [InlineData("../Format3")]
    public void Stored_events_of_later_formats_are_written_again(string format)
    {
        RunRequest request = Restore($"{format}/events.checkpoint") with { EventFile = bench.PathOf("a", "events.lhe") };
        File.Copy(Path.Combine(Format1, format, "events.spool"), bench.PathOf("a", "events.spool"));
        Run(request);
        LheFile expected = LheFile.Read(Path.Combine(Format1, format, "events.lhe")), found = LheFile.Read(request.EventFile);
        Assert.Equal(expected.Partons, found.Partons);
        Assert.Equal(expected.Weights, found.Weights);
    }

    [Fact]
    public void A_join_of_release_1_0_is_joined_again()
    {
        RunRequest request = Restore("antenna.checkpoint");
        Directory.Move(request.Folder!, bench.PathOf("first"));
        Directory.CreateDirectory(bench.PathOf("joined"));
        File.Copy(Path.Combine(Format1, "merged-from.txt"), bench.PathOf("joined", "merged-from.txt"));
        Assert.Equal(387.0870756087384, Joiner.Join([bench.PathOf("joined")], new(), 1, default).Outcome.Result!.Sigma, 1e-10);
    }

    [Theory]
    [InlineData("antenna.checkpoint", 387.0870756087384, 1.8766593009881303)]
    [InlineData("partons.checkpoint", 35537.33395737503, 186.95498966231784)]
    [InlineData("../Format2/checkpoint", 77982990.98131809, 146850.27998310686)]
    [InlineData("../Format2/card-v2.checkpoint", 3674.457770820542, 2.042607243429049)]
    [InlineData("sarge.checkpoint", 4520787.4162746975, 76317.63029217487)]
    public void A_stored_run_goes_on_with_its_own_warm_up_or_a_new_one(string file, double sigma, double error)
    {
        RunRequest request = Restore(file) with { Notify = bench.Notes.Add };
        CrossSection stored = Run(request).Result!;
        Assert.Equal((sigma, error), (stored.Sigma, stored.Error));

        request = request with { Options = request.Options with { Points = 4 * stored.Points } };
        CrossSection longer = Run(request).Result!;
        Assert.Equal(sigma, longer.Sigma, 4 * error);

        // Tables that still fit must give the new points the variance of the old. Others give way to a new warm-up, and then it
        // is that of a new run, which may be far smaller. A variance of this many points scatters by a few per cent.
        static double SumOfVariances(CrossSection run) => Math.Pow(run.Error * run.Points, 2);
        bool isWarmedUpAgain = bench.Notes.Exists(note => note.StartsWith("Warming up again", StringComparison.Ordinal));
        CrossSection alike = isWarmedUpAgain ? Run(request with { Folder = bench.PathOf("new") }).Result! : stored;
        double variance = (SumOfVariances(longer) - SumOfVariances(stored)) / (longer.Points - stored.Points);
        Assert.Equal(1, variance / (SumOfVariances(alike) / alike.Points), 0.15);
    }

    [Fact]
    public void A_run_of_release_1_0_knows_its_own_event_file()
    {
        var saved = SavedRun.Load(Path.Combine(Format1, "checkpoint"));
        Assert.Contains(EventFiles.MarkOf(saved.Settings, "part 0"), File.ReadAllText(Path.Combine(Format1, "events.lhe")));
    }

    [Fact]
    public void A_shared_seed_is_read() => Assert.Equal(481516234210UL, SharedSeed.Find(Path.Combine(Format1, "../Format2")));

    [Fact]
    public void A_warm_up_that_no_longer_fits_is_done_again_and_keeps_its_event_unit()
    {
        CrossSection before = bench.Run("a", 10).Result!;
        string path = bench.PathOf("a", "checkpoint");
        var stored = Checkpoint.Load(path);
        double unit = 3 * stored.Tuning.Number("event unit");
        stored.Tuning.Set(Tuning.ProposalPart(0), 0.5, 0.5).Set("event unit", unit).Set("of a later release", 1);
        stored.Save(path);

        CrossSection after = bench.Run("a", 10_000).Result!;
        Assert.Contains(bench.Notes, note => note.StartsWith("Warming up again", StringComparison.Ordinal));
        Assert.Equal(before.Sigma, after.Sigma, 4 * before.Error);
        Assert.Equal(unit, Tuning.Restore(Checkpoint.Load(path).Tuning, Job.Create(Dijets, true))!.EventUnit);
    }

    /// <summary>Puts a stored checkpoint in a folder, and returns the request that made it.</summary>
    private RunRequest Restore(string file)
    {
        string folder = Directory.CreateDirectory(bench.PathOf("a")).FullName;
        File.Copy(Path.Combine(Format1, file), RunFolder.CheckpointIn(folder));
        var saved = SavedRun.Load(RunFolder.CheckpointIn(folder));
        return new(saved.Settings, saved.Options) { Folder = folder };
    }
}
