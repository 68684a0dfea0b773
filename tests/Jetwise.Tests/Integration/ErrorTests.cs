using Xunit.Abstractions;
using static Jetwise.Tests.ShortRuns;

namespace Jetwise.Tests;

public class ErrorTests(ITestOutputHelper output)
{
    [Theory]
    [Trait("Category", "Validation")]
    [InlineData("p p > 3j", Method.Auto, 500, 4096)]
    [InlineData("p p > 5j", Method.Auto, 200, 4096)]
    [InlineData("p p > 7j", Method.Auto, 80, 16384)]
    [InlineData("p p > t t~ 2j", Method.Auto, 200, 4096)]
    [InlineData("p p > 4j", Method.SampledColour, 100, 8192)]
    public void Pulls_of_short_runs_have_mean_0_and_width_1(string process, Method method, int seeds, int points)
    {
        // The quick form shares one warm-up; the thorough one repeats everything with each seed.
        Histogram mass = new("mass", 30, 100, 10_000) { Logarithmic = true };
        var settings = new Settings(process) { Method = method, Histograms = [mass] };
        CrossSection Run(int seed) =>
            Generator.CrossSection(settings with { Seed = (ulong)seed }, new() { Points = points, Threads = 1 });
        CrossSection[] runs = [.. Thorough ? Enumerable.Range(1, seeds).Select(Run) : Repeated(settings, seeds, points)];

        // The truth is a run fifty times as long with another seed, whose error moves the mean pull by 0.14.
        CrossSection truth = Repeated(settings with { Seed = 1000, Method = Method.Auto }, 1, 50L * points).Single();
        double[] pulls = [.. runs.Select(run => (run.Sigma - truth.Sigma) / run.Error)];
        double mean = pulls.Average(), width = pulls.Select(pull => pull - mean).Rms();

        // The bins are nearly independent, so together they fix the width much better.
        double[] means = [.. Enumerable.Range(0, 30).Select(bin => runs.Average(run => run.Histograms[0].Bins[bin].Sigma))];
        double[] binPulls =
        [
            .. runs.SelectMany(run => run.Histograms[0].Bins.Zip(means)).Where(pair => !pair.First.HasFewEntries)
                .Select(pair => (pair.First.Sigma - pair.Second) / pair.First.Error),
        ];
        int warned = runs.Count(run => run.Warnings.Count > 0);
        output.WriteLine($"{process}, {method}: mean pull {mean:F2}, width {width:F2}, "
            + $"of {binPulls.Length} bins {binPulls.Rms():F2}; {warned} runs warn");
        Assert.Equal(0, mean, 3.5 * Math.Sqrt((1.0 / seeds) + (1.0 / 50)));
        Assert.Equal(1, width, 3.5 / Math.Sqrt(2 * seeds));
        Assert.Equal(1, binPulls.Rms(), 0.1);
        Assert.InRange(warned, 0, seeds / 50);
    }

    [Fact]
    [Trait("Category", "Slow")]
    public void A_run_that_misses_a_peak_says_so()
    {
        Settings settings = new("u u~ > 3g") { Beams = Beams.Partons, Cuts = new() { PtMin = 5, EtaMax = 10 } };
        CrossSection good = To(0.01, settings);
        Assert.Equal(6.7, good.Sigma, 0.05 + (4 * good.Error));
        Assert.Empty(good.Warnings);
        Assert.All(
            Repeated(settings with { PhaseSpace = PhaseSpace.Rambo }, 5, 20_000),
            flat => Assert.Contains("error may be too small", Assert.Single(flat.Warnings)));
    }

    [Theory]
    [InlineData(0.3, false)]
    [InlineData(0.9, true)]
    public void A_long_tail_is_seen_even_among_many_effective_points(double xi, bool isLong)
    {
        // Pareto weights, on a pedestal of equal ones.
        var (random, largest, total) = (new RandomStream(1), new LargestWeights(), new WeightSum(1e7, 1e7));
        for (int i = 0; i < 100_000; i++)
        {
            double weight = Math.Pow(random.Next(), -xi);
            largest.Add(weight);
            total.Add(weight);
        }

        Assert.True(total.EffectivePoints > 1000);
        Assert.Equal(isLong, Doubts.OfWeights(total, largest, new("")).Any());
    }

    [Fact]
    [Trait("Category", "Slow")]
    public void Jets_far_apart_are_found()
    {
        CrossSection thin = Generator.CrossSection(
            new("p p > 4j") { Cuts = new() { DrMin = 4 }, Seed = 3 }, new() { Points = 300_000, Threads = 1 });
        Assert.InRange(thin.Error / thin.Sigma, 0, 0.05);
    }

    [Fact]
    [Trait("Category", "Slow")]
    public void A_wide_cut_on_distance_equals_the_same_cut_unknown_to_the_sampler()
    {
        static bool Apart(FinalState state) => state.Jets[0].DeltaR(state.Jets[1]) > 2
            && state.Jets[0].DeltaR(state.Jets[2]) > 2 && state.Jets[1].DeltaR(state.Jets[2]) > 2;
        Settings settings = new("g g > 3g");
        AssertAgree(
            To(0.003, settings with { Cuts = new() { DrMin = 2 } }),
            To(0.003, settings with { Cuts = new() { Custom = Apart } }));
    }

    [Fact]
    public void A_run_that_stops_short_of_its_precision_says_so()
    {
        CrossSection Run(double precision) =>
            Generator.CrossSection(new("g g > 2g"), new() { Precision = precision, Points = 20_000, Threads = 1 });
        Assert.Contains("short of the 0.001% asked for", Assert.Single(Run(1e-5).Warnings));
        Assert.Empty(Run(0.02).Warnings);
    }

    [Fact]
    public void A_run_with_no_time_to_warm_up_is_still_right()
    {
        Settings settings = new("g g > 3g");
        var job = Job.Create(settings, makesEvents: false);
        var tuning = Tuning.WarmUp(job, new() { Time = TimeSpan.FromTicks(1), Threads = 1 }, null, default);
        var tally = new Tally(job);
        for (int batch = 0; batch < 40; batch++)
        {
            tally.Add(Batch.Run(job, tuning, 0, batch, default).Tally);
        }

        CrossSection result = Doubts.WithShortfalls(tally.Result(), new(), tuning);
        Assert.Contains(result.Warnings, warning => warning.Contains("cut the warm-up short", StringComparison.Ordinal));
        AssertAgree(To(0.01, settings), result);
    }

    [Theory]
    [InlineData(Method.ExactColour)]
    [InlineData(Method.SampledColour)]
    [InlineData(Method.Paper)]
    public void One_seed_gives_the_same_digits_on_any_number_of_threads(Method method)
    {
        var settings = new Settings("p p > 3j") { Method = method, Seed = 5 };
        CrossSection Run(Settings with, int threads) =>
            Generator.CrossSection(with, new() { Precision = 0.03, Threads = threads });
        CrossSection one = Run(settings, 1), three = Run(settings, 3);
        Assert.Equal((one.Sigma, one.Error, one.Points), (three.Sigma, three.Error, three.Points));
        Assert.Equal(one.Subprocesses, three.Subprocesses);
        Assert.NotEqual(one.Sigma, Run(settings with { Seed = 6 }, 1).Sigma);
    }

    [Fact]
    public void A_weight_that_is_not_finite_is_counted_and_left_out()
    {
        // No table can learn to avoid one side of the detector, so half of the points are lost, with half of the cross section.
        var settings = new Settings("g g > 2g") { MuF = Scale.Custom(state => state.Jets[0].Px > 0 ? double.NaN : state.Ht / 2) };
        CrossSection damaged = To(0.005, settings), whole = To(0.005, new("g g > 2g"));
        Assert.Equal(damaged.PassedPoints / 2.0, damaged.NonFinitePoints, 2 * Math.Sqrt(damaged.PassedPoints));
        Assert.Equal(whole.Sigma / 2, damaged.Sigma, 4 * double.Hypot(whole.Error / 2, damaged.Error));
    }
}
