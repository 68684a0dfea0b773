using static Jetwise.Tests.RunBench;

namespace Jetwise.Tests;

/// <summary>These alone make events without a seed. What they assert holds for whichever is drawn.</summary>
public sealed class SeedTests : IDisposable
{
    private static readonly Settings Open = new("u d~ > e+ ve") { Weighted = true };
    private readonly RunBench bench = new();

    public void Dispose() => bench.Dispose();

    [Fact]
    public void Each_call_of_the_library_has_its_own_seed_which_gives_its_events_again()
    {
        static Event[] Make(Settings settings, int count) => [.. Generator.Events(settings, count, new() { Threads = 1 })];
        static IEnumerable<FourMomentum> Leptons(Event[] events) => events.Select(e => e.Particles[2].Momentum);
        (Event[] few, Event[] many) = (Make(Open, 50), Make(Open, 200));
        Assert.Empty(Leptons(few).Intersect(Leptons(many)));
        Assert.Equal(Leptons(few), Leptons(Make(Open with { Seed = few[0].Seed }, 50)));
        Assert.InRange(few[0].Seed, 100_000_000_000UL, 999_999_999_999UL);
        Assert.Equal(1UL, Generator.CrossSection(Open, new() { Points = 1, Threads = 1 }).Settings.Seed);
    }

    [Fact]
    public void A_run_states_its_seed_and_keeps_it_when_it_goes_on()
    {
        ulong seed = SeedOf(Request("a", 10) with { EventFile = bench.PathOf("a.lhe") });
        Assert.Contains($"seed = {seed}\n", File.ReadAllText(bench.PathOf("a.lhe")));
        Assert.Equal(seed, SeedOf(Request("a", 10_000) with { EventFile = bench.PathOf("a.lhe") }));
        Assert.NotEqual(seed, SeedOf(Request("b", 10)));
    }

    [Fact]
    public void Shards_that_start_together_in_a_folder_share_a_seed_that_no_other_folder_has()
    {
        var seeds = new ulong[3];
        Parallel.For(0, 3, index => seeds[index] = SeedOf(Request("run", 30, index, 3)));
        Assert.NotEqual(Assert.Single(seeds.Distinct()), SeedOf(Request("other", 30, 0, 3)));
        Assert.Equal(RunEnd.Done, Join("run").End);
    }

    [Fact]
    public void A_warm_up_carries_its_seed_to_a_shard_on_another_machine()
    {
        SharedWarmUp.Prepare(Request("here", 20), null, default);
        Directory.CreateDirectory(bench.PathOf("there"));
        File.Copy(RunFolder.WarmUpIn(bench.PathOf("here")), RunFolder.WarmUpIn(bench.PathOf("there")));
        Assert.Equal(SeedOf(Request("here", 20, 0, 2)), SeedOf(Request("there", 20, 1, 2)));
    }

    [Fact]
    public void Shards_that_share_no_folder_are_joined_as_one_run()
    {
        string[] folders = ["a", "b", "c"];
        Assert.Distinct(folders.Select((folder, index) => SeedOf(Request(folder, 30, index, 3))).ToArray());
        Assert.Equal((RunEnd.Done, 30), (Join(folders).End, Join(folders).Result!.Events!.Count));
        Assert.Contains("Missing: shard 1 of 3. The result holds only what is there.", Join("a", "c").Result!.Warnings);
    }

    private static ulong SeedOf(RunRequest request) => Run(request).Result!.Settings.Seed;

    private RunRequest Request(string folder, long events, int index = 0, int count = 1) =>
        new(Open, new() { Events = events, Shard = new(index, count), Threads = 1 }) { Folder = bench.PathOf(folder) };

    private RunOutcome Join(params string[] folders) =>
        Joiner.Join([.. folders.Select(folder => bench.PathOf(folder))], new(), 1, default).Outcome;
}
