using static Jetwise.Tests.ShortRuns;

namespace Jetwise.Tests;

/// <summary>The weights at other scales and in other PDF sets.</summary>
public class VariedWeightsTests
{
    [Theory]
    [InlineData("p p > t t~", 2)]
    [InlineData("p p~ > e+ ve j", 1)]
    public void Each_weight_of_an_event_follows_from_its_partons_and_scales(string process, int order)
    {
        var settings = new Settings(process)
        {
            ScalePairs = 9,
            OtherScales = [Scale.SqrtSHat / 2, Scale.Fixed(200), Scale.Expression("30 + ht/4")],
            OtherPdfs = ["MRST99", "315000"],
            Weighted = true,
            Seed = 1,
        };
        Pdf own = Pdf.Load(settings.Pdf);
        Pdf[] others = [.. ((string[])["MRST99/0", "MRST99/1", "MRST99/2", "315000"]).Select(Pdf.Load)];
        foreach (Event e in Generator.Events(settings, 200, new() { Threads = 1 }))
        {
            (Particle a, Particle b) = (e.Particles[0], e.Particles[1]);
            int second = process.Contains("p~") ? Pdg.AntiParton(b.Pdg) : b.Pdg;
            double Factor(Pdf pdf, double muR, double muF) => Math.Pow(pdf.AlphaS(2 * Math.Log(muR)), order)
                * Math.Max(0, pdf.Xf(a.Pdg, a.Momentum.E / 7000, muF)) * Math.Max(0, pdf.Xf(second, b.Momentum.E / 7000, muF));
            double ht = e.Particles.Skip(2).Sum(one => Math.Sqrt(Math.Pow(one.Momentum.E, 2) - Math.Pow(one.Momentum.Pz, 2)));
            double[] scales = [Math.Sqrt(a.Momentum.E * b.Momentum.E), 200, 30 + (ht / 4)];
            (double MuR, double MuF)[] pairs =
                [(1, 1), (0.5, 0.5), (0.5, 1), (1, 0.5), (1, 2), (2, 1), (2, 2), (0.5, 2), (2, 0.5)];
            double[] factors =
            [
                .. pairs.Select(by => Factor(own, by.MuR * e.MuR, by.MuF * e.MuF)), .. scales.Select(mu => Factor(own, mu, mu)),
                .. others.Select(pdf => Factor(pdf, e.MuR, e.MuF)),
            ];
            Assert.Equal(
                factors.Select(factor => e.Weight * factor / factors[0]), e.Variations,
                (x, y) => Math.Abs(x - y) < 1e-6 * Math.Abs(x) + 1e-12);
        }
    }

    /// <summary>There the members are computed for the events alone, of which a batch has few.</summary>
    [Fact]
    public void In_a_run_with_events_a_member_s_cross_section_and_bins_are_right_and_its_error_is_true()
    {
        var settings = new Settings("g g > g g")
        {
            Cuts = new() { PtMin = 1500 },
            Histograms = [new("pt1", [1500, 1800, 7000])],
            Seed = 1,
        };
        CrossSection exact = To(0.0005, settings with { Pdf = "MRST99/1" });
        var job = Job.Create(settings with { OtherPdfs = ["MRST99"] }, makesEvents: true);
        Tuning tuning = Tuning.WarmUp(job, new() { Threads = 1, Events = 1 }, null, default);
        CrossSection[] runs = [.. Enumerable.Range(0, 60).Select(i => Batch.Run(job, tuning, 0, i, default).Tally.Result())];
        double[] pulls = [.. runs.Select(run => (run.Variations[1].Sigma - exact.Sigma) / run.Variations[1].Error)];
        Assert.True(Math.Abs(runs[0].Sigma - exact.Sigma) > 10 * runs[0].Error);
        Assert.Equal(0, pulls.Average(), 4 * double.Hypot(1 / Math.Sqrt(runs.Length), exact.Error / runs[0].Variations[1].Error));
        Assert.Equal(1, pulls.Rms(), 0.3);
        Assert.All(runs, run => Assert.Equal(1, run.Histograms[0].Variations[1].Sum() / run.Variations[1].Sigma, 1e-10));
        Assert.Equal(1, runs.Average(run => run.Histograms[0].Variations[1][2]) / exact.Histograms[0].Bins[1].Sigma, 0.03);
    }

    [Fact]
    public void With_MLM_another_set_and_another_scale_reproduce_runs_of_their_own()
    {
        Settings settings = Settings.Merged("p p > z 1..1j", new(MergingScheme.Mlm, 10) { ReweightPdfs = true });
        static CrossSection Run(Settings one) => Generator.CrossSection(one, new() { Points = 30_000, Threads = 1 });
        CrossSection varied = Run(settings with { OtherScales = [Scale.Fixed(500)], OtherPdfs = ["MRST99/1"] });
        Settings[] separate =
            [settings with { MuR = Scale.Fixed(500), MuF = Scale.Fixed(500) }, settings with { Pdf = "MRST99/1" }];
        foreach ((VariationResult weighted, CrossSection own) in varied.Variations.Zip(separate.Select(Run)))
        {
            Assert.True(Math.Abs(own.Sigma - varied.Sigma) > 6 * varied.Error);
            Assert.Equal(own.Sigma, weighted.Sigma, 4 * double.Hypot(own.Error, weighted.Error));
        }
    }

    [Theory]
    [InlineData("vary-pdf = ['MRST99/3']", "has no member 3")]
    [InlineData("vary-pdf = ['MRST99']\nbeams = 'partons'", "need hadron beams")]
    [InlineData("vary-scale = ['core']", "needs --merging")]
    [InlineData("vary-scale = ['-5']", "must be positive")]
    [InlineData("scale-variations = 8", "is not one of 7, 9")]
    public void A_weight_that_cannot_be_had_is_refused(string lines, string message) => Assert.Contains(
        message,
        Assert.Throws<InputException>(
            () => Job.Create(RunCard.ReadOne($"process = 'g g > g g'\n{lines}").Settings, makesEvents: false)).Message);
}
