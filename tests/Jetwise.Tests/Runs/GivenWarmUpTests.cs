namespace Jetwise.Tests;

public sealed class GivenWarmUpTests : IDisposable
{
    private readonly RunBench bench = new();
    private readonly RunRequest request;

    public GivenWarmUpTests() => request = bench.Request("made", 50) with
    {
        Folder = null,
        WarmUpFile = RunFolder.WarmUpIn(bench.PathOf("made")),
        EventFile = bench.PathOf("a.lhe"),
        Force = true,
    };

    public void Dispose() => bench.Dispose();

    [Fact]
    public void Short_runs_with_any_seed_state_its_cross_section_and_leave_it_as_it_is()
    {
        string[] before = bench.Contents("made");
        List<string> files = [];
        CrossSection[] results = [.. ((ulong[])[1, 2, 3]).Select(seed =>
        {
            CrossSection result = RunBench.Run(request with { Settings = request.Settings with { Seed = seed } }).Result!;
            files.Add(File.ReadAllText(request.EventFile!).Split("</init>")[1]);
            return result;
        })];
        Assert.Distinct(files);
        Assert.Single(results.DistinctBy(result => (result.Sigma, result.Error, result.Variations[1])));
        Assert.Distinct(results.Select(result => result.Histograms[0].Bins[0].Sigma));
        ShortRuns.AssertAgree(ShortRuns.To(0.002, RunBench.Dijets with { Seed = 9 }), results[0]);
        Assert.Equal(before, bench.Contents("made"));
    }

    [Fact]
    public void A_longer_run_states_its_own_cross_section()
    {
        CrossSection stored = RunBench.Run(request).Result!;
        CrossSection own = RunBench.Run(request with
        {
            Options = request.Options with { Events = 40_000 },
            EventFile = null,
            Receive = (_, _) => { },
        }).Result!;
        Assert.True(own.Points > stored.Points);
    }

    [Fact]
    public void It_serves_other_weights_and_another_name_for_its_PDF_and_they_survive_a_resumption_and_a_join()
    {
        Settings more =
            request.Settings with { Pdf = "260000", ScalePairs = 9, OtherScales = [Scale.Ht], OtherPdfs = ["MRST99"] };
        RunOutcome Run(string folder, long events, ulong seed = 1) => RunBench.Run(request with
        {
            Settings = more with { Seed = seed },
            Options = request.Options with { Events = events },
            Folder = bench.PathOf(folder),
            EventFile = null,
        });
        Run("resumed", 100);
        RunOutcome whole = Run("whole", 6000), other = Run("other", 6000, seed: 2);
        Assert.Equal(RunBench.Digits(whole), RunBench.Digits(Run("resumed", 6000)));
        CrossSection joined =
            Joiner.Join([bench.PathOf("whole"), bench.PathOf("other")], new() { Folder = bench.PathOf("all") }, 1, default)
            .Outcome.Result!;
        Assert.Equal(["scale ht", "MRST99"], joined.Alternatives.Select(one => one.Label));
        Assert.Equal(
            (whole.Result!.Variations[^1].Sigma + other.Result!.Variations[^1].Sigma) / 2, joined.Variations[^1].Sigma,
            0.3 * joined.Error);
    }

    [Fact]
    public void One_for_other_settings_is_refused_with_the_difference()
    {
        Assert.Contains(
            "was made for other settings: energy is 14000 there and 13000 now",
            RunBench.Refusal(request with { Settings = request.Settings with { Energy = 13000 } }));
        Assert.Contains("pdf is", RunBench.Refusal(request with { Settings = request.Settings with { Pdf = "MRST99" } }));
        Assert.Contains(
            "events are made there", RunBench.Refusal(request with { Options = new() { Threads = 1 }, EventFile = null }));
        Assert.Contains("there is no warm-up", RunBench.Refusal(request with { WarmUpFile = bench.PathOf("nothing") }));
        File.WriteAllText(bench.PathOf("text"), new string('x', 100));
        Assert.Contains("is damaged", RunBench.Refusal(request with { WarmUpFile = bench.PathOf("text") }));
        Assert.False(File.Exists(request.EventFile));
    }
}
