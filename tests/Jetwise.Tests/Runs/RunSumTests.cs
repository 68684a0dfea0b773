using static Jetwise.Tests.RunBench;

namespace Jetwise.Tests;

[Trait("Category", "Quick")]
public sealed class RunSumTests : IDisposable
{
    private readonly RunBench bench = new();

    public void Dispose() => bench.Dispose();

    [Fact]
    public void Slices_add_up_to_the_whole_and_their_events_are_shuffled_with_true_weights()
    {
        CrossSection whole = bench.Run("whole", 10).Result!;
        CrossSection low = Slice("low", 2, new() { HtMax = 100 }, 300), high = Slice("high", 3, new() { HtMin = 100 }, 900);
        CrossSection sum = Add("sum", "low", "high");
        Assert.Empty(sum.Warnings);
        Assert.Equal((low.Sigma + high.Sigma, double.Hypot(low.Error, high.Error)), (sum.Sigma, sum.Error), Close);
        Assert.Equal(whole.Sigma, sum.Sigma, 4 * double.Hypot(whole.Error, sum.Error));
        Assert.Equal(whole.ScaleBand!.Value.High, sum.ScaleBand!.Value.High, 6 * double.Hypot(whole.Error, sum.Error));
        Assert.All(whole.Histograms[0].Bins.Zip(sum.Histograms[0].Bins), bin =>
            Assert.Equal(bin.First.Sigma, bin.Second.Sigma, 4 * double.Hypot(bin.First.Error, bin.Second.Error)));

        LheFile file = LheFile.Read(bench.PathOf("sum", "events.lhe.gz"));
        HashSet<string> inLow = [.. LheFile.Read(bench.PathOf("low", "events.lhe.gz")).Partons];
        Assert.Equal(1200, file.Partons.Distinct().Count());
        Assert.Equal(1, file.Weights.Average() / sum.Sigma, 1e-10);
        Assert.Equal(1, file.Weights.Where((_, i) => inLow.Contains(file.Partons[i])).Sum() / 1200 / low.Sigma, 1e-10);
        Assert.InRange(file.Partons[..400].Count(inLow.Contains), 70, 130);

        // The sum stands for its runs in a further one, and a join without --add names that flag.
        Assert.Equal(sum.Sigma, Add("again", "sum").Sigma);
        Assert.Contains(
            "--add", Assert.Throws<InputException>(() => Joiner.Join([bench.PathOf("sum")], new(), 1, default)).Message);

        static bool Close((double, double) a, (double, double) b) =>
            Math.Abs((a.Item1 / b.Item1) - 1) < 1e-12 && Math.Abs((a.Item2 / b.Item2) - 1) < 1e-12;
    }

    [Theory]
    [InlineData("process = 'g g > 2g'\nht-min = 200", null)]
    [InlineData("process = 'g g > u u~'", null)]
    [InlineData("process = 'g g > h'", null)]
    [InlineData("process = 'g g > 2g'\nht-min = 190", "may overlap")]
    [InlineData("process = 'g g > 3g'", "different numbers of jets")]
    [InlineData("process = 'g g > 2j'\nht-max = 200", "would count twice")]
    [InlineData("process = 'g g > 2g'\nht-min = 200\nenergy = 7000", "differ in --energy")]
    [InlineData("process = 'g g > 2g'\nht-min = 200\nhistogram = 'ht:2:0:900'", "differ in --histogram")]
    public void A_sum_that_may_count_twice_gets_a_warning_and_one_that_must_is_refused(string card, string? words)
    {
        static (string, Job) Term(string card) => ("run", Job.Create(RunCard.ReadOne(card).Settings, false));
        string? said = null;
        Exception? refusal = Record.Exception(
            () => said = RunSum.Check([Term("process = 'g g > 2g'\nht-max = 200"), Term(card)]).SingleOrDefault());
        Assert.Equal(words is null, (refusal?.Message ?? said) is null);
        Assert.Contains(words ?? "", refusal?.Message ?? said ?? "");
        Assert.Equal(words is not (null or "may overlap" or "different numbers of jets"), refusal is InputException);
    }

    [Theory]
    [InlineData("m(t t~) < 1TeV", "m(t t~) > 1TeV", 0)]
    [InlineData("m(t t~) < 1TeV", "m(t t~) > 900", 1)]
    [InlineData("pt(j1) > 100", "50 < pt(j1) < 100", 0)]
    [InlineData("pt(j1) > 100", "pt(j2) < 100", 1)]
    public void Simple_cuts_can_keep_slices_apart(string one, string other, int warnings)
    {
        static (string, Job) Term(string cut) =>
            ("run", Job.Create(new("g g > t t~ 2g") { Cuts = new() { Expressions = [cut] } }, makesEvents: false));
        Assert.Equal(warnings, RunSum.Check([Term(one), Term(other)]).Length);
    }

    [Fact]
    public void Errors_of_one_seed_add_linearly()
    {
        var term = new CrossSection(new("g g > 2g")) { Sigma = 10, Error = 1 };
        CrossSection sum = RunSum.Of([term, term with { Error = 2 }], Variations.None);
        Assert.Equal((20, 3), (sum.Sigma, sum.Error));
        Assert.Contains("--seed", Assert.Single(sum.Warnings));
    }

    [Fact]
    public void A_sum_is_electroweak_if_any_term_is()
    {
        var term = new CrossSection(new("g g > 2g"));
        Assert.True(RunSum.Of([term, term with { IsElectroweak = true }], Variations.None).IsElectroweak);
    }

    private CrossSection Slice(string folder, ulong seed, Cuts cuts, long events) =>
        Run(new(Dijets with { Seed = seed, Cuts = cuts }, new() { Events = events }) { Folder = bench.PathOf(folder) }).Result!;

    private CrossSection Add(string into, params string[] folders) => Joiner.Join(
        [.. folders.Select(folder => bench.PathOf(folder))], new() { Folder = bench.PathOf(into) }, 2, default, add: true)
        .Outcome.Result!;
}
