using Xunit.Abstractions;
using static Jetwise.Tests.ShortRuns;

namespace Jetwise.Tests;

public class ErrorTests(ITestOutputHelper output)
{
    private const int Seeds = 100;

    [Theory]
    [Trait("Category", "Validation")]
    [InlineData("p p > 3j", Method.Auto, 8192)]
    [InlineData("p p > 5j", Method.Auto, 8192)]
    [InlineData("p p > 7j", Method.Auto, 16384)]
    [InlineData("p p > t t~ 2j", Method.Auto, 8192)]
    [InlineData("p p > 3j", Method.Paper, 16384)]
    [InlineData("p p > 4j", Method.SampledColour, 8192)]
    public void Pulls_of_short_runs_have_mean_0_and_width_1(string process, Method method, int points)
    {
        // The quick form shares one warm-up; the thorough one repeats everything with each seed.
        var settings = new Settings(process) { Method = method };
        CrossSection Run(int seed) =>
            Generator.CrossSection(settings with { Seed = (ulong)seed }, new() { Points = points, Threads = 1 });
        CrossSection[] runs = [.. Thorough ? Enumerable.Range(1, Seeds).Select(Run) : Repeated(settings, Seeds, points)];

        // The truth is a longer run with another seed, whose error moves the mean pull by 0.1.
        CrossSection truth = Repeated(settings with { Seed = 1000, Method = Method.Auto }, 1, (long)Seeds * points).Single();
        double[] pulls = [.. runs.Select(run => (run.Sigma - truth.Sigma) / run.Error)];
        double mean = pulls.Average(), width = pulls.Select(pull => pull - mean).Rms();
        double error = runs.Average(run => run.Error / run.Sigma);
        output.WriteLine($"{process}, {method}: errors {error:P1}, mean pull {mean:F2}, width {width:F2}");
        Assert.Equal(0, mean, 3.5 * Math.Sqrt(2.0 / Seeds));
        Assert.Equal(1, width, 3.5 / Math.Sqrt(2 * Seeds));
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
