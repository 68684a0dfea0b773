namespace Jetwise.Tests;

/// <summary>Runs with sums of orders, filters, polarisations and labels.</summary>
public class ChoiceOfDiagramsTests
{
    private static readonly Cuts Hard = new() { MjjMin = 200 };

    [Theory]
    [InlineData("u u > w+ w+ j j QED=4", "u u > w+ w+ j j QCD=0", "u u > w+ w+ j j QED=2", "u u > w+ w+ j j QCD^2==2")]
    [InlineData("p p > w+ j", "p p > w+{0} j", "p p > w+{L} j", "p p > w+{R} j")]
    [InlineData("g g > t t~", "g g > t{L} t~", "g g > t{R} t~{L}", "g g > t{R} t~{R}")]
    [InlineData("p p > z u", "p p > z u{L}", "p p > z u{R}")]
    [InlineData("p p > t t~ v", "p p > t t~ z", "p p > t t~ h", "p p > t t~ w+ + p p > t t~ w-")]
    [InlineData("p p > h x", "p p > h z", "p p > h u + p p > h g")]
    public void The_parts_of_a_cross_section_add_up_to_the_whole(string whole, params string[] parts)
    {
        CrossSection Of(string process) =>
            ShortRuns.To(0.007, new(process) { Cuts = Hard, Definitions = ["v = z h w+ w-", "x = z u g"] });
        (CrossSection all, CrossSection[] each) = (Of(whole), Array.ConvertAll(parts, Of));
        Assert.Equal(
            all.Sigma, each.Sum(part => part.Sigma), 4 * Math.Sqrt(each.Append(all).Sum(part => part.Error * part.Error)));
    }

    /// <summary>The two have the same diagrams, and share neither their sampler nor their colour sum.</summary>
    [Fact]
    public void Six_jets_of_required_tops_are_the_decay_chain_at_all_masses()
    {
        static CrossSection Of(string process) => ShortRuns.To(0.005, RunCard.ReadOne($"""
            process = "{process}"
            beams = "partons"
            energy = 500
            pt-min = 0
            dr-min = 0
            eta-max = "none"
            scale = 173
            resonance-window = "none"
            width-scheme = "fixed"
            """).Settings);
        ShortRuns.AssertAgree(Of("g g > t t~ > b b~ u d~ s c~"), Of("g g > t t~, t > b u d~, t~ > b~ s c~"));
    }

    /// <summary>The general colour sum takes no rings, no sampled helicities and no shares of the parts.</summary>
    [Theory]
    [InlineData("u d > u d g QED=2")]
    [InlineData("u u~ > j j g QED=2 QCD^2==4")]
    [InlineData("u d > u d z QED=3 QCD^2<=2")]
    [InlineData("p p > z > j j")]
    [InlineData("u u~ > e+ e- j j QCD=0 $$ w+ w-")]
    [InlineData("g g > t{L} t~ g, t > b w+")]
    [InlineData("g{L} u{R} > z j")]
    public void The_two_steps_agree_with_the_general_sum(string process)
    {
        var settings = new Settings(process) { Cuts = new() { PtMin = 100 }, ScaleVariations = true };
        (CrossSection fast, CrossSection general) =
            (ShortRuns.To(0.02, settings), ShortRuns.To(0.02, settings with { FastPaths = FastPaths.None }));
        ShortRuns.AssertAgree(fast, general);
        Assert.All(fast.Variations.Zip(general.Variations), pair =>
            Assert.Equal(pair.First.Sigma, pair.Second.Sigma, 4 * double.Hypot(pair.First.Error, pair.Second.Error)));
    }

    [Theory]
    [InlineData("u u~ > t t~ QED=2")]
    [InlineData("u d > u d QCD^2<=2")]
    public void Each_term_of_a_sum_of_orders_varies_with_its_own_power_of_the_coupling(string process)
    {
        var settings = new Settings(process)
        {
            Cuts = new() { PtMin = process.Contains('t') ? 30 : 1000 },
            MuR = Scale.Fixed(20),
            MuF = Scale.Fixed(100)
        };
        VariationResult varied = ShortRuns.To(0.002, settings with { ScaleVariations = true }).Variations.First(
            one => one.Name.StartsWith("MUR2_MUF1", StringComparison.Ordinal));
        CrossSection direct = ShortRuns.To(0.002, settings with { MuR = Scale.Fixed(40) });
        Assert.Equal(direct.Sigma, varied.Sigma, 4 * double.Hypot(direct.Error, varied.Error));
    }

    /// <summary>The interference of a gluon with the Z changes its sign at the pole, so σ is far below ∫ |dσ|.</summary>
    [Fact]
    public void An_interference_that_nearly_cancels_has_a_true_error()
    {
        var settings = new Settings("u u~ > u u~ QCD^2==2") { Cuts = new() { PtMin = 20, Expressions = ["70 < m(j j) < 110"] } };
        CrossSection[] runs = [.. ShortRuns.Repeated(settings, 60, 8192)];
        double mean = runs.Average(run => run.Sigma);
        Assert.True(Math.Abs(mean) < 0.5 * runs[0].AbsoluteSigma);
        Assert.InRange(runs.Select(run => (run.Sigma - mean) / run.Error).Rms(), 0.7, 1.3);
    }

    [Fact]
    public void The_events_of_an_interference_have_both_signs_in_their_true_shares()
    {
        var settings = new Settings("u u~ > u u~ QCD^2==2") { Seed = 1 };
        Event[] events = [.. Generator.Events(settings, 500, new() { Threads = 1 })];
        Assert.Contains(events, e => e.Weight < 0);
        Assert.Contains(events, e => e.Weight > 0);
        CrossSection result = ShortRuns.To(0.01, settings);
        Assert.Equal(result.Sigma / result.AbsoluteSigma!.Value,
            events.Sum(e => e.Weight) / events.Sum(e => Math.Abs(e.Weight)), 4 / Math.Sqrt(500));
    }

    [Fact]
    public void A_veto_leaves_only_the_photon_near_the_pole_and_changes_nothing_away_from_it()
    {
        CrossSection Of(string filter, string cut) =>
            ShortRuns.To(0.003, new($"p p > e+ e- {filter}") { Cuts = new() { Expressions = [cut] } });
        ShortRuns.AssertAgree(Of("$ z", "60 < m(e+ e-) < 120"), Of("/ z", "60 < m(e+ e-) < 120"));
        ShortRuns.AssertAgree(Of("$ z", "m(e+ e-) > 130"), Of("", "m(e+ e-) > 130"));
    }

    [Theory]
    [InlineData("g g > t w- b~ $$ t~", "In another gauge")]
    [InlineData("u u~ > w+ w- / z", "electroweak gauge invariance")]
    [InlineData("u u~ > e+ e- g / h", "acts on nothing")]
    [InlineData("u u~ > e+ e- g / a", null)]
    [InlineData("u u~ > z > e+ e- g", null)]
    public void A_filter_is_warned_of_only_if_it_breaks_gauge_invariance_or_does_nothing(string process, string? warning)
    {
        IReadOnlyList<string> warnings = Job.Create(new(process), makesEvents: false).Warnings;
        Assert.Equal(warning is null ? 0 : 1, warnings.Count);
        Assert.All(warnings, text => Assert.Contains(warning!, text));
    }

    [Fact]
    public void A_resonance_that_gives_most_of_the_cross_section_is_named()
    {
        CrossSection Of(string process) => ShortRuns.To(0.03, new(process));
        Assert.Equal("t t~", Assert.Single(Of("g g > w+ w- b b~").Resonances).Names);
        Assert.Empty(Of("g g > w+ w- b b~ $$ t t~").Resonances);
        Assert.Empty(Of("u u~ > e+ e- g").Resonances);
        Assert.Equal("w+ w-", Assert.Single(Of("u d~ > h c s~ + u u~ > h c c~ QCD=0").Resonances).Names);
    }

    [Theory]
    [InlineData("p p > t j")]
    [InlineData("u d > h j j QCD=0")]
    public void Jets_need_no_cut_where_a_mass_keeps_them_finite(string process)
    {
        CrossSection At(double cut) => ShortRuns.To(
            0.005, new(process) { Cuts = new() { PtMin = cut, DrMin = cut / 50, EtaMax = double.PositiveInfinity } });
        ShortRuns.AssertAgree(At(0), At(0.5));
    }

    [Theory]
    [InlineData("p p > 2j QCD=0")]
    [InlineData("p p > h b")]
    [InlineData("p p > e+ e- 2j QCD=0")]
    public void They_do_where_a_massless_line_has_a_pole(string process) => Assert.Contains(
        "diverges", Assert.Throws<InputException>(() => Job.Create(new(process) { Cuts = new() { PtMin = 0 } }, false)).Message);

    /// <summary>Against massless pairs, a photon gives those of mass m and velocity β the rate β (3 − β²)/2.</summary>
    [Fact]
    public void Light_pairs_of_taus_have_their_threshold()
    {
        var settings = new Settings("p p > ta+ ta- j") { Cuts = new() { MllMin = 1, Expressions = ["4.9 < m(l+ l-) < 5.1"] } };
        CrossSection taus = ShortRuns.To(0.005, settings),
        muons = ShortRuns.To(0.005, settings with { Process = "p p > mu+ mu- j" });
        double velocity = Math.Sqrt(1 - Math.Pow(2 * 1.77686 / 5, 2));
        Assert.Equal(velocity * (3 - (velocity * velocity)) / 2, taus.Sigma / muons.Sigma,
            4 * double.Hypot(taus.Error, muons.Error) / muons.Sigma);
        CrossSection both =
            ShortRuns.To(0.005, settings with { Process = "p p > l+ l- j", Leptons = Leptons.Muon | Leptons.Tau });
        Assert.Equal(taus.Sigma + muons.Sigma, both.Sigma, 4 * double.Hypot(both.Error, double.Hypot(taus.Error, muons.Error)));
    }

    [Fact]
    public void A_named_fermion_has_the_peak_of_the_Higgs_boson()
    {
        CrossSection stable = ShortRuns.To(0.01, new("u d > h u d QCD=0") { MuF = Scale.Fixed(125), MuR = Scale.Fixed(125) });
        CrossSection peak = ShortRuns.To(0.01, stable.Settings with
        {
            Process = "u d > ta+ ta- u d QCD=0",
            Cuts = new() { Expressions = ["124.8 < m(ta+ ta-) < 125.2"] },
        });
        double ratio = Generator.Width(new("h > ta+ ta-")).Channels[0].BranchingRatio * 2 / Math.PI * Math.Atan(0.4 / 0.00407);
        Assert.Equal(ratio * stable.Sigma, peak.Sigma, 4 * double.Hypot(peak.Error, ratio * stable.Error));
    }
}
