using static Jetwise.Tests.ShortRuns;

namespace Jetwise.Tests;

public class BiasTests
{
    private static readonly Histogram Leading = new("pt(j1)", 20, 30, 3000) { Logarithmic = true };

    private static readonly Settings Flat = new("g g > g g")
    {
        Flatten = new("pt(j1)", 30, 3000) { Logarithmic = true },
        Histograms = [Leading],
    };

    [Fact]
    [Trait("Category", "Slow")]
    public void A_flattened_spectrum_is_precise_everywhere_and_equals_slices_without_a_bias()
    {
        CrossSection flat = To(0.01, Flat);
        HistogramResult spectrum = flat.Histograms[0];
        Assert.Empty(flat.Warnings);
        Assert.All(spectrum.Bins, bin => Assert.InRange(bin.Error / bin.Sigma, 0, 0.01));
        Assert.InRange(flat.Points, 0, 1_000_000);
        foreach (int bin in (int[])[0, 9, 19])
        {
            Cuts range = new() { PtMin = spectrum.Edges[bin], PtMax = spectrum.Edges[bin + 1] };
            CrossSection slice = To(0.005, new(Flat.Process) { Cuts = range, Seed = 2 });
            Assert.Equal(slice.Sigma, spectrum.Bins[bin].Sigma, 4 * double.Hypot(slice.Error, spectrum.Bins[bin].Error));
        }
    }

    [Fact]
    [Trait("Category", "Slow")]
    public void The_bins_of_a_flattened_spectrum_have_pulls_of_width_1()
    {
        const int Runs = 25;
        HistogramBin[][] runs =
            [.. Repeated(Flat with { Process = "p p > 3j" }, Runs, 40_000).Select(run => run.Histograms[0].Bins.ToArray())];
        double[] pulls =
            [.. runs.SelectMany(run => run.Select((bin, i) => (bin.Sigma - runs.Average(other => other[i].Sigma)) / bin.Error))];

        // Each run is a part of the mean from which its pulls are taken.
        Assert.Equal(Math.Sqrt(1 - (1.0 / Runs)), pulls.Rms(), 4 / Math.Sqrt(2 * pulls.Length));
    }

    [Fact]
    [Trait("Category", "Slow")]
    public void Events_are_drawn_by_sigma_times_bias_and_weigh_its_inverse()
    {
        Settings plain = new("g g > g g") { Histograms = [new("pt(j1)", [30, 60, 120])], ScaleVariations = true };
        Event[] events = [.. Generator.Events(plain with { Bias = "(pt(j1)/100)^4", Seed = 1 }, 10_000, new() { Threads = 1 })];
        static double Pt(Event e) => e.Particles[2].Momentum.Pt;
        Assert.All(events, e => Assert.Equal(1, e.Bias / Math.Pow(Pt(e) / 100, 4), 1e-9));
        Assert.All(events, e => Assert.Equal(1, e.Variations[0] / e.Weight, 1e-9));
        Assert.InRange(events.Count(e => Math.Abs(Math.Abs(e.Weight * e.Bias) - 1) > 1e-9), 0, 200);

        CrossSection truth = To(0.003, plain with { Seed = 2 });
        WeightSum hard = default, all = default;
        foreach (Event e in events)
        {
            all.Add(e.Weight);
            hard.Add(Pt(e) >= 120 ? e.Weight : 0);
        }

        HistogramBin tail = truth.Histograms[0].Overflow;
        double error = Math.Sqrt((1 / all.EffectivePoints) + (1 / hard.EffectivePoints) + (1 / tail.EffectiveEntries));
        Assert.Equal(1, hard.Sum / all.Sum / (tail.Sigma / truth.Sigma), 4 * error);
        Assert.InRange(events.Count(e => Pt(e) >= 120), 1000, 9000);
    }

    [Fact]
    [Trait("Category", "Slow")]
    public void Flattened_events_fill_every_bin_resume_and_join_with_true_weights()
    {
        using var bench = new RunBench();
        RunOutcome Run(string folder, Settings settings, long events) =>
            RunBench.Run(new(settings, new() { Events = events, Threads = 1 }) { Folder = bench.PathOf(folder) });
        Run("a", Flat with { Seed = 1 }, 1000);
        AssertFlatAndTrue(bench.PathOf("a"), Run("a", Flat with { Seed = 1 }, 10_000).Result!);

        // The second seed is given a bias ten times as large, which must change nothing.
        SharedWarmUp.Prepare(new(Flat with { Seed = 2 }, new() { Events = 1 }) { Folder = bench.PathOf("b") }, null, default);
        string file = RunFolder.WarmUpIn(bench.PathOf("b"));
        Checkpoint warmUp = Checkpoint.Load(file);
        StoredParts tuning = warmUp.Tuning;
        tuning.Set("learned bias", [.. tuning.Numbers("learned bias").Select(log => log + Math.Log(10))])
            .Set("threshold", 10 * tuning.Number("threshold")).Set("event unit", 10 * tuning.Number("event unit"));
        warmUp.Save(file);
        Run("b", Flat with { Seed = 2 }, 10_000);
        string[] both = [bench.PathOf("a"), bench.PathOf("b")];
        (RunOutcome joined, _) = Joiner.Join(both, new() { Folder = bench.PathOf("c") }, 1, default);
        AssertFlatAndTrue(bench.PathOf("c"), joined.Result!);
    }

    [Theory]
    [InlineData("pt(j1) - 100", "must be positive and finite, but is -")]
    [InlineData("log(eta(j1))", "must be positive and finite")]
    [InlineData("exp(1000 * pt(j1))", "must be positive and finite, but is Infinity")]
    [InlineData("pt(j1)^50", "must stay from 1e-60 to 1e60")]
    [InlineData("pt(j)", "one number is needed")]
    [InlineData("pt(j3)", "this needs 3 jets")]
    public void A_bad_bias_is_refused(string bias, string cause) =>
        Assert.Contains(cause, Assert.Throws<InputException>(() => To(0.1, new("g g > g g") { Bias = bias })).Message);

    [Theory]
    [InlineData("pt1:20:30:3000", "with no number of bins")]
    [InlineData("pt1:3000:30", "lower end first")]
    [InlineData("pt1:0:30:log", "cannot start at 0")]
    [InlineData("pt:30:300", "one number is needed")]
    public void A_bad_range_is_refused(string range, string cause) => Assert.Contains(cause, Assert.Throws<InputException>(
        () => Job.Create(RunCard.ReadOne($"process = 'g g > g g'\nflatten = '{range}'").Settings, makesEvents: false)).Message);

    [Fact]
    [Trait("Category", "Slow")]
    public void A_bias_that_does_nothing_gets_a_warning()
    {
        Assert.Contains("does nothing", Assert.Single(Job.Create(new("g g > g g") { Bias = "2^4" }, false).Warnings));
        Assert.Contains("none of its range", Assert.Single(To(0.1, Flat with { Flatten = new("pt(j1)", 1, 20) }).Warnings));
    }

    private static void AssertFlatAndTrue(string folder, CrossSection result)
    {
        var file = LheFile.Read(Path.Combine(folder, "events.lhe.gz"));
        var binning = new Binning(Leading);
        ILookup<int, double> weights = file.Partons.Zip(file.Weights).ToLookup(
            e => binning.IndexOf(LheFile.Pt(e.First, row: 2)) - 1, e => e.Second / file.Weights.Length);
        Assert.Equal(1, file.Sigma / file.Weights.Average(), 1e-10);
        foreach ((int i, HistogramBin bin) in result.Histograms[0].Bins.Index())
        {
            double error = Math.Sqrt(weights[i].Sum(weight => weight * weight));
            Assert.InRange(weights[i].Count() * 20.0 / file.Weights.Length, 0.6, 1.5);
            Assert.Equal(bin.Sigma, weights[i].Sum(), 4 * error);
        }
    }
}
