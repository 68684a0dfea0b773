using System.Text.RegularExpressions;

namespace Jetwise.Tests;

/// <summary>Cuts, scales and beams in real runs, against what is known without them.</summary>
public class CutRunTests
{
    private static readonly RunOptions Short = new() { Points = 20_000, Threads = 1 };

    public static TheoryData<string, int> Shorthands => new()
    {
        { "pt(j) > 80", 0 }, { "ht(j) > 2TeV", 1 }, { "abs(eta(j)) < 2", 2 }, { "pt(j1) > 500", 3 }, { "dr(j, j) > 1", 4 },
    };

    [Theory]
    [MemberData(nameof(Shorthands))]
    public void A_simple_cut_gives_the_samplers_the_bounds_of_its_flag(string cut, int index)
    {
        Cuts[] flags =
            [new() { PtMin = 80 }, new() { HtMin = 2000 }, new() { EtaMax = 2 }, new() { LeadPtMin = 500 }, new() { DrMin = 1 }];
        Job job = Job.Create(new("p p > 3j") { Cuts = new() { Expressions = [cut] } }, makesEvents: false);
        Assert.Equal($"{flags[index]}", $"{job.Collision.Cuts with { Expressions = [] }}");
        Assert.Empty(job.Warnings);
    }

    [Fact]
    public void A_cut_that_gives_no_bound_agrees_with_its_flag() => ShortRuns.AssertAgree(
        ShortRuns.To(0.01, new("g g > 3g") { Cuts = new() { PtMin = 50 } }),
        ShortRuns.To(0.01, new("g g > 3g") { Cuts = new() { Expressions = ["pt(j)^2 > 2500"] }, Seed = 2 }));

    [Theory]
    [InlineData("g g > b b~")]
    [InlineData("u u~ > b b~")]
    public void A_cut_on_a_massive_quark_agrees_with_a_quadrature_of_the_closed_form(string process)
    {
        const double Mass = 4.75, Energy = 500, Cut = 100, AlphaS = 0.1, S = Energy * Energy, Rho = 4 * Mass * Mass / S;
        double beta = Math.Sqrt(1 - Rho), reach = Math.Sqrt(1 - Math.Pow(2 * Cut / (beta * Energy), 2));

        // Ellis, Stirling and Webber, table 10.2, in τ = (1 ∓ β cos θ)/2.
        double Square(double cos)
        {
            double a = (1 - (beta * cos)) / 2, b = 1 - a, common = (a * a) + (b * b);
            return process[0] == 'u'
                ? 4.0 / 9 * (common + (Rho / 2))
                : ((1 / (6 * a * b)) - (3.0 / 8)) * (common + Rho - (Rho * Rho / (4 * a * b)));
        }

        double integral = 2 * reach * Enumerable.Range(0, 2000).Average(i => Square(reach * (((i + 0.5) / 1000) - 1)));
        CrossSection result = ShortRuns.To(0.002, new(process)
        {
            Beams = Beams.Partons,
            Energy = Energy,
            AlphaS = AlphaS,
            Masses = new() { Bottom = Mass },
            Cuts = new() { Expressions = ["pt(b) > 100"] },
        });
        Assert.Equal(3.893793721e8 * Math.PI * AlphaS * AlphaS * beta / (2 * S) * integral, result.Sigma, 4 * result.Error);
    }

    [Fact]
    public void A_cut_on_the_mass_of_two_tops_equals_that_tail_of_a_histogram()
    {
        var settings = new Settings("p p > t t~ j");
        HistogramBin tail = ShortRuns.To(0.001, settings with { Histograms = [new("m(t t~)", [0, 400, 1000])] })
            .Histograms[0].Overflow;
        CrossSection cut = ShortRuns.To(0.005, settings with { Cuts = new() { Expressions = ["m(t t~) > 1TeV"] }, Seed = 2 });
        Assert.InRange(tail.Error / tail.Sigma, 0, 0.02);
        Assert.Equal(tail.Sigma, cut.Sigma, 4 * double.Hypot(tail.Error, cut.Error));
    }

    [Fact]
    public void A_scale_as_an_expression_gives_the_digits_of_its_short_name()
    {
        var named = new Settings("g g > t t~ g") { MuR = Scale.PtMax };
        Settings spelt = named with { MuR = Scale.Expression("max(mt(t1), pt(j))"), MuF = Scale.Expression("ht(j) + ht(t)") / 2 };
        Assert.Equal(1, Generator.CrossSection(spelt, Short).Sigma / Generator.CrossSection(named, Short).Sigma, 1e-9);
    }

    [Theory]
    [InlineData("pt(j)", "one number is needed")]
    [InlineData("100 - pt(j1)", "at this point (E, px, py, pz in GeV):\n  j ")]
    [InlineData("log(-ht)", "is not a number at this point")]
    public void A_scale_must_be_one_positive_number(string scale, string cause) => Assert.Contains(
        cause,
        Assert.Throws<InputException>(() => Generator.CrossSection(new("g g > g g") { MuR = Scale.Expression(scale) }, Short))
            .Message);

    [Theory]
    [InlineData(PhaseSpace.Antenna, Beams.ProtonProton)]
    [InlineData(PhaseSpace.Rambo, Beams.ProtonProton)]
    [InlineData(PhaseSpace.Antenna, Beams.Partons)]
    [InlineData(PhaseSpace.Rambo, Beams.Partons)]
    public void Unequal_beams_are_equal_beams_with_the_cuts_shifted_in_rapidity(PhaseSpace sampler, Beams beams)
    {
        // The beams' rapidity is ½ ln(2000/500) = ln 2.
        var equal =
            new Settings("u g > u g") { Energy = 2000, Beams = beams, PhaseSpace = sampler, Cuts = new() { PtMin = 200 } };
        ShortRuns.AssertAgree(
            ShortRuns.To(0.004, equal with { BeamEnergies = (2000, 500), Cuts = equal.Cuts with { EtaMax = 1 } }),
            ShortRuns.To(0.004, equal with { Cuts = equal.Cuts with { Expressions = ["-1 < eta(j) + log(2) < 1"] }, Seed = 2 }));
    }

    [Theory]
    [InlineData("process = 'p p > t t~'\npt-min = 100", "--pt-min 100 acts on nothing", "--cut \"pt(t) > 100\"")]
    [InlineData("process = 'p p > t t~ j'\ndr-min = 1", "--dr-min 1 acts on nothing", "dr(t, j) > 1")]
    [InlineData("process = 'p p > 2j'\nmll-min = 60", "--mll-min 60 acts on nothing", "no two leptons")]
    [InlineData("process = 'p p > 2j'\nphoton-isolation = '0.4,1,1'", "--photon-isolation acts on nothing", "no photon")]
    [InlineData("process = 'p p > 2j'\ncut-decays = true", "--cut-decays acts on nothing", "no decay chain")]
    [InlineData("process = 'p p > 2j'\ncut = 'pt(j) > 20'", "is looser than --pt-min 30", "change --pt-min")]
    [InlineData("process = 'p p > 2j'\ncut = ['pt(j1) > 25', 'pt(j2) > 20']", "are looser than --pt-min 30", "change --pt-min")]
    [InlineData("process = 'p p > 2j'\nphoton-pt-min = 9\nphoton-dr-min = 1", "9 and --photon-dr-min 1 act on", "no photon")]
    [InlineData("process = 'p p > b b~'\nmass = ['b=4.75', 'c=1.5']", "The c and b quarks are massive", "3 flavours")]
    [InlineData("process = 'p p > b b~'\nmass = 'b=4.75'", "The b quark is massive", "4 flavours")]
    public void A_setting_that_does_not_do_what_it_seems_to_gets_a_warning(string card, string cause, string remedy)
    {
        string warning = Assert.Single(Job.Create(RunCard.ReadOne(card).Settings, makesEvents: false).Warnings);
        Assert.Contains(cause, warning);
        Assert.Contains(remedy, warning);
    }

    [Theory]
    [InlineData("p p > e+ e-", 5)]
    [InlineData("p p > e+ ve", 3)]
    [InlineData("p p > e- ve~ j", 2)]
    [InlineData("p p > ve ve~ j", 0)]
    [InlineData("p p > t t~", 5)]
    [InlineData("p p > z h", 5)]
    [InlineData("p p > l+ vl a", 5)]
    [InlineData("p p > h", 0)]
    [InlineData("p p > z, z > l+ l-", 4)]
    [InlineData("p p > w+, w+ > j j", 0)]
    public void Idle_cuts_on_jets_get_one_warning_whose_advice_can_be_run(string process, int advised)
    {
        var cuts = new Cuts { PtMin = 25, PtMax = 900, EtaMax = 2.5, DrMin = 0.7, MjjMin = 400, AngleMin = 10 };
        string warning = Assert.Single(Job.Create(new(process) { Cuts = cuts }, makesEvents: false).Warnings);
        string[] advice = [.. Regex.Matches(warning, "--cut \"(.*?)\"").Select(match => match.Groups[1].Value)];
        Assert.Equal(advised, advice.Length);

        CrossSection result = Generator.CrossSection(
            new(process) { Cuts = new() { Expressions = advice } }, new() { Points = 20_000, Threads = 1 });
        Assert.True(result.Sigma > 0);
        Assert.Empty(result.Warnings);
    }

    [Theory]
    [InlineData("p p > z l+ l-")]
    [InlineData("p p > w+ l- vl~")]
    [InlineData("p p > t w- j")]
    [InlineData("p p > z, z > l+ l- a")]
    [InlineData("p p > w+, w+ > j j a")]
    [InlineData("p p > w+, w+ > u d~ a")]
    [InlineData("p p > w+, w+ > e+ ve j j")]
    [InlineData("p p > w+, w+ > u d~ l+ l-")]
    public void Following_the_advice_on_a_divergence_removes_it(string process)
    {
        var settings = new Settings(process);
        int steps = 0;
        for (; steps < 4 && Record.Exception(() => Job.Create(settings, makesEvents: false)) is { } refusal; steps++)
        {
            Assert.Contains("diverges", refusal.Message);
            Cuts cuts = Regex.Match(refusal.Message, "--cut \"(.*?)\"") is { Success: true } advice
                ? settings.Cuts with { Expressions = [.. settings.Cuts.Expressions, advice.Groups[1].Value] }
                : settings.Cuts with { CutDecays = refusal.Message.Contains("--cut-decays", StringComparison.Ordinal) };
            settings = settings with { Cuts = cuts };
        }

        Assert.InRange(steps, 1, 3);
    }

    [Theory]
    [InlineData("process = 'p p > t t~'")]
    [InlineData("process = 'p p > t t~'\nsetup = 'paper'")]
    [InlineData("process = 'p p > t t~'\npt-min = 0\neta-max = 'none'")]
    [InlineData("process = 'p p > 3j'\npt-min = 0\ncut = 'pt(j3) > 20'")]
    public void Ordinary_settings_get_none(string card) =>
        Assert.Empty(Job.Create(RunCard.ReadOne(card).Settings, makesEvents: false).Warnings);
}
