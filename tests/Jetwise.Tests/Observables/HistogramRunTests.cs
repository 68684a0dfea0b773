using System.Diagnostics;

namespace Jetwise.Tests;

/// <summary>Histograms as real runs fill them.</summary>
public class HistogramRunTests
{
    private static readonly RunOptions Short = new() { Points = 100_000, Threads = 1 };

    [Theory]
    [InlineData("p p > 3j", "ht pt1 pt3 mass pt eta mjj dr", new[] { 1, 1, 1, 1, 3, 3, 3, 3 })]
    [InlineData("g g > t t~ g", "m-heavy pt-heavy y-heavy pt", new[] { 1, 2, 2, 1 })]
    public void A_histogram_sums_to_the_cross_section_times_its_fills(string process, string observables, int[] fills)
    {
        var settings = new Settings(process)
        {
            Histograms = [.. observables.Split(' ').Select(name => new Histogram(name, 20, 1, 400) { Logarithmic = true })],
            ScaleVariations = true,
        };
        CrossSection result = Generator.CrossSection(settings, Short with { Points = 10_000 });
        Assert.All(result.Histograms, (histogram, i) =>
        {
            double sum = histogram.Underflow.Sigma + histogram.Bins.Sum(bin => bin.Sigma) + histogram.Overflow.Sigma;
            Assert.Equal(fills[i], sum / result.Sigma, 1e-10);
            Assert.Equal(fills[i], histogram.Variations[^1].Sum() / result.Variations[^1].Sigma, 1e-10);
        });
    }

    [Fact]
    public void A_bin_equals_a_separate_run_cut_to_that_bin()
    {
        var settings = new Settings("p p > 3j");
        CrossSection whole = Generator.CrossSection(
            settings with { Histograms = [new("pt1", 2, 50, 90), new("ht", 2, 100, 300)] }, Short);
        Check(whole.Histograms[0].Bins[1], new() { LeadPtMin = 70, LeadPtMax = 90 });
        Check(whole.Histograms[1].Bins[1], new() { HtMin = 200, HtMax = 300 });

        void Check(HistogramBin bin, Cuts cuts)
        {
            CrossSection slice = Generator.CrossSection(settings with { Cuts = cuts, Seed = 2 }, Short);
            double error = double.Hypot(bin.Error, slice.Error);
            Assert.InRange(error / slice.Sigma, 0, 0.03);
            Assert.Equal(slice.Sigma, bin.Sigma, 4 * error);
        }
    }

    [Fact]
    public void Pulls_of_a_bin_that_one_point_fills_several_times_have_width_one()
    {
        // Nearly all three jets land in this bin, so counting them as independent would make the error far too small.
        const int Seeds = 150;
        var settings = new Settings("g g > 3g") { Histograms = [new("pt", 1, 30, 100)] };
        var tuning = Tuning.WarmUp(Job.Create(settings, makesEvents: false), new() { Threads = 1 }, null, default);
        HistogramBin[] bins = [.. Enumerable.Range(1, Seeds).Select(seed =>
        {
            var job = Job.Create(settings with { Seed = (ulong)seed }, makesEvents: false);
            return Integrator.Run(job, tuning, new(job), Short with { Points = 1 }, Stopwatch.StartNew(), null, default)
                .Single().Tally.Result().Histograms[0].Bins[0];
        })];

        double mean = bins.Average(bin => bin.Sigma);
        double width = Math.Sqrt(bins.Sum(bin => Math.Pow((bin.Sigma - mean) / bin.Error, 2)) / (Seeds - 1));
        Assert.Equal(1, width, 4 / Math.Sqrt(2 * Seeds));
    }
}
