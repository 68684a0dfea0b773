using Xunit.Abstractions;
using static Jetwise.Tests.ShortRuns;

namespace Jetwise.Tests;

/// <summary>Runs with bosons and decays, against closed forms and against each other.</summary>
public class ElectroweakRunTests(ITestOutputHelper output)
{
    private static readonly Electroweak Model = new();

    [Theory]
    [Trait("Category", "Slow")]
    [InlineData("p p > t t~", ", t > b e+ ve", 1)]
    [InlineData("p p > t t~", ", t > b e+ ve, t~ > b~ mu- vm~", 2)]
    [InlineData("p p > t t~ j", ", t > b l+ vl, t~ > b~ j j", 2, 2 * 6)]
    public void A_decay_multiplies_by_its_partial_width_over_the_total(string stable, string decays, int tops, int modes = 1)
    {
        // Γ(t → b e ν) = G_F² m⁵ / (192 π³) × 2 ∫ dy (1 − y)² (1 + 2y) / |1 − y m²/m_W² − i Γ_W/m_W|², with y = m_eν²/m².
        const int Steps = 20_000;
        const double Top = 173;
        double partial = Math.Pow(Model.FermiConstant, 2) * Math.Pow(Top, 5) / (96 * Math.Pow(Math.PI, 3) * Steps)
            * Enumerable.Range(0, Steps).Select(i => (i + 0.5) / Steps).Sum(y => (1 - y) * (1 - y) * (1 + (2 * y))
                / (Math.Pow(1 - (y * Math.Pow(Top / Model.WMass, 2)), 2) + Math.Pow(Model.WWidth / Model.WMass, 2)));
        CrossSection without = To(0.002, new(stable)), with = To(0.002, new(stable + decays));
        double factor = modes * Math.Pow(partial / Model.TopWidth, tops);
        Assert.Equal(factor * without.Sigma, with.Sigma, 4 * double.Hypot(factor * without.Error, with.Error));
    }

    [Fact]
    [Trait("Category", "Slow")]
    public void A_Higgs_boson_decays_by_its_Yukawa_coupling()
    {
        // Γ(H → ττ) = √2 G_F m_τ² m_H / 8π.
        double factor =
            Math.Sqrt(2) * Model.FermiConstant * 1.77686 * 1.77686 * Model.HiggsMass / (8 * Math.PI) / Model.HiggsWidth;
        CrossSection without = To(0.002, new("p p > h j")), with = To(0.002, new("p p > h j, h > ta+ ta-"));
        Assert.Equal(factor * without.Sigma, with.Sigma, 4 * double.Hypot(factor * without.Error, with.Error));
    }

    [Theory]
    [Trait("Category", "Validation")]
    [InlineData("p p > e+ e-", 100)]
    [InlineData("p p > e+ ve 2j", 100)]
    [InlineData("p p > e+ e- 5j", 50)]
    public void Pulls_have_width_one(string process, int runs)
    {
        CrossSection[] results = [.. Repeated(new(process), Thorough ? 10 * runs : runs, 30_000)];
        double mean = results.Average(result => result.Sigma);
        double width = results.Select(result => (result.Sigma - mean) / result.Error).Rms();
        output.WriteLine($"{process}: {width:F3}");
        Assert.Equal(1, width, 3.5 / Math.Sqrt(2 * results.Length));
    }

    [Theory]
    [Trait("Category", "Validation")]
    [InlineData("p p > e+ ve 3j", 0.015)]
    [InlineData("p p > e+ e- 4j", 0.025)]
    [InlineData("p p > h 3j", 0.015)]
    [InlineData("p p > e+ e- 6j", 0.06)]
    public void Exact_and_sampled_colour_agree(string process, double precision)
    {
        precision /= Thorough ? 6 : 1;
        CrossSection exact = To(precision / 3, new(process));
        CrossSection sampled = To(precision, new(process) { Method = Method.SampledColour });
        output.WriteLine(
            $"{process}: {sampled.Sigma / exact.Sigma:F4} ± {double.Hypot(exact.Error, sampled.Error) / exact.Sigma:F4}");
        AssertAgree(exact, sampled);
    }

    [Theory]
    [Trait("Category", "Validation")]
    [InlineData("p p > e+ ve 2j")]
    [InlineData("p p~ > e+ ve j")]
    [InlineData("p p~ > e+ e- 2j")]
    public void Events_match_the_weighted_run(string process)
    {
        const int Count = 20_000;
        string other = process.Contains("ve") ? "ve" : "e-";
        (Histogram Bins, Func<FourMomentum, FourMomentum, double> Of)[] observables =
        [
            (new($"pt(e+ {other})", 8, 0, 240), (a, b) => (a + b).Pt),
            (new($"y(e+) - y({other})", 10, -5, 5), (a, b) => a.Rapidity - b.Rapidity),
            (new("y(e+)", 10, -5, 5), (a, _) => a.Rapidity),
            (new($"dphi(e+, {other})", 6, 0, Math.PI), (a, b) => Math.PI - Math.Abs(Math.PI - Math.Abs(a.Phi - b.Phi))),
        ];
        CrossSection weighted = To(0.002, new(process) { Histograms = [.. observables.Select(one => one.Bins)] });
        Event[] events = [.. Generator.Events(new(process) { Seed = 2 }, Count, new() { Threads = 1 })];
        double total = events.Sum(e => e.Weight);
        void Compare(double sigma, double error, Func<Event, bool> holds)
        {
            double share = sigma / weighted.Sigma;
            Assert.Equal(
                share, events.Where(holds).Sum(e => e.Weight) / total,
                4.5 * double.Hypot(Math.Sqrt((Math.Abs(share) + (2.0 / Count)) / Count), error / weighted.Sigma));
        }

        foreach ((HistogramResult histogram, var of) in weighted.Histograms.Zip(observables.Select(one => one.Of)))
        {
            foreach ((int i, HistogramBin bin) in histogram.Bins.Index())
            {
                Compare(bin.Sigma, bin.Error, e => of(e.Particles[2].Momentum, e.Particles[3].Momentum) is var value
                    && value >= histogram.Edges[i] && value < histogram.Edges[i + 1]);
            }
        }

        foreach (string flavour in (string[])["g", "u", "d~", "c", "s~"])
        {
            CrossSection part = To(0.005, new(flavour + process[1..]) { Beams = weighted.Settings.Beams });
            Compare(part.Sigma, part.Error, e => StandardModel.Default[e.Particles[0].Pdg].Name == flavour);
        }
    }

    [Fact]
    [Trait("Category", "Slow")]
    public void A_cut_on_one_flavour_is_the_process_that_names_it()
    {
        var cuts = new Cuts { Expressions = ["pt(b) > 80"] };
        CrossSection named = To(0.004, new("p p > e+ e- b g") { Cuts = cuts });
        CrossSection tail = To(0.002, new("p p > e+ e- b g") { Histograms = [new("pt(b)", 1, 80, 14000)] });
        HistogramBin bin = tail.Histograms[0].Bins[0];
        Assert.Equal(bin.Sigma, named.Sigma, 4 * double.Hypot(bin.Error, named.Error));
    }
}
