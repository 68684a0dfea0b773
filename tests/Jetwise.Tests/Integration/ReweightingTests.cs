using static Jetwise.Tests.ShortRuns;

namespace Jetwise.Tests;

public class ReweightingTests
{
    private static readonly string Mediator = Repository.PathOf("examples", "dark_mediator");

    private static readonly Dictionary<string, Settings> Cases = new()
    {
        ["a peak that moves"] =
            new("p p > e+ ve") { Reweight = ["mass w=60"], Histograms = [new("m(e+ ve)", 6, 40, 640) { Logarithmic = true }] },
        ["a window that moves"] = new("p p > z, z > e+ e-") { Reweight = ["mass z=160, width z=4"] },
        ["a decay on its shell"] = new("p p > h, h > b b~") { Reweight = ["ymb=1", "kappa_v=2"] },
        ["MadSpin's decays"] = new("p p > z, z > e+ e-") { DecayScheme = DecayScheme.MadSpin, Reweight = ["width z=1, Gf=2e-5"] },
        ["a subprocess that the central point lacks"] = new("p p > w+ c~") { Reweight = ["ckm=0.9 0 0 0"] },
        ["a narrow peak far away"] = new("p p > chi chi~ j")
        {
            Model = Mediator,
            Reweight = ["MZp=2500, gq=0.01, gchi=0.01"],
            Histograms = [new("met", 4, 30, 1500) { Logarithmic = true }],
        },
        ["an interference"] = new("u u~ > u u~ DM^2==2") { Model = Mediator, Reweight = ["MZp=300"] },
        ["polarised beams"] = new("e+ e- > z h") { Energy = 250, BeamPolarisation = (0.3, -0.8), Reweight = ["mass w=85"] },
        ["a merged sample"] = Settings.Merged("p p > chi chi~ 0..1j", new(MergingScheme.Mlm, 50)) with
        {
            Model = Mediator,
            Reweight = ["MZp=400"],
        },
    };

    public static TheoryData<string> Names => [.. Cases.Keys];

    [Theory]
    [MemberData(nameof(Names))]
    [Trait("Category", "Slow")]
    public void Each_hypothesis_and_the_central_point_equal_runs_of_their_own(string name)
    {
        Settings settings = Cases[name], plain = settings with { Reweight = [], Seed = 2 };
        CrossSection all = To(0.01, settings);
        AssertAgree(To(0.01, plain), all);
        foreach ((string text, VariationResult weight) in settings.Reweight.Zip(all.Variations))
        {
            CrossSection own = To(0.01, ReweightPoint.Parse(text).Values.Aggregate(plain, (so, value) => value.ApplyTo(so)));
            Assert.NotEqual(own.Sigma, all.Sigma, 0.1 * Math.Abs(own.Sigma));
            Assert.Equal(own.Sigma, weight.Sigma, 4 * double.Hypot(own.Error, weight.Error));
            foreach ((HistogramResult one, HistogramResult other) in own.Histograms.Zip(all.Histograms))
            {
                Assert.All(one.Bins.Zip(other.Reweighted[weight.Name].Bins)
                    .Where(bin => !bin.First.HasFewEntries && !bin.Second.HasFewEntries), bin =>
                    Assert.Equal(bin.First.Sigma, bin.Second.Sigma, 4 * double.Hypot(bin.First.Error, bin.Second.Error)));
            }
        }
    }

    [Theory]
    [InlineData("u d > u d h h QCD=0", "kappa_v,kappa_lambda", 3)]
    [InlineData("u u~ > t t~ h QED=3 QCD=2", "ymt,kappa_v", 3)]
    [InlineData("c c~ > b b~ h QCD=0", "ymc,ymb,kappa_v", 19)]
    [InlineData("e+ e- > mu+ mu- h / h", "yme,ymm,kappa_v", 6)]
    [InlineData("p p > h, h > ta+ ta-", "kappa_g,ymt,ymtau", 1)]
    [Trait("Category", "Slow")]
    public void The_polynomial_is_the_direct_weight_of_each_event(string process, string parameters, int terms)
    {
        string[] names = parameters.Split(',');
        var random = new Random(1);
        double[][] points =
            [.. Enumerable.Range(0, 3).Select(_ => Array.ConvertAll(names, _ => Math.Round(8 * (random.NextDouble() - 0.5), 3)))];
        var settings = new Settings(process)
        {
            Energy = process.StartsWith('e') ? 500 : 14000,
            WidthsFollow = false,
            Seed = 1,
            Weighted = true,
            Polynomial = names,
            Reweight = Array.ConvertAll(
                points, point => string.Join(", ", names.Zip(point, (name, value) => $"{name}={Quantity.Text(value)}"))),
        };
        int[][] powers = Job.Create(settings, makesEvents: true).Hypotheses!.Terms;
        Assert.Equal(terms, powers.Length);
        foreach (Event e in Generator.Events(settings, 200, new() { Threads = 1 }))
        {
            foreach ((int i, double[] point) in points.Index())
            {
                double[] parts =
                    [.. powers.Select((term, j) => e.Variations[points.Length + j] * PolynomialBasis.ValueOf(term, point))];
                Assert.Equal(e.Variations[i], parts.Sum(), 1e-10 * parts.Sum(Math.Abs));
            }
        }
    }

    [Fact]
    [Trait("Category", "Slow")]
    public void The_terms_of_a_polynomial_are_the_runs_with_those_orders()
    {
        var settings = new Settings("u u~ > u u~ DM=2")
        {
            Model = Mediator,
            ParticleWidths = new Dictionary<string, double?> { ["zp"] = 50 },
            Cuts = new() { PtMin = 400 },
        };
        CrossSection all = To(0.01, settings with { Polynomial = ["gq"] });
        Assert.Equal([0, 2, 4], all.Polynomial.Select(term => term.Powers.Single()));
        foreach (PolynomialTerm term in all.Polynomial)
        {
            CrossSection own = To(0.01, settings with
            {
                Process = FormattableString.Invariant($"u u~ > u u~ DM^2=={term.Powers[0]}"),
                Parameters = new Dictionary<string, double> { ["gq"] = 1 },
            });
            Assert.Equal(own.Sigma, term.Sigma, 4 * double.Hypot(own.Error, term.Error));
        }
    }

    [Fact]
    [Trait("Category", "Slow")]
    public void The_bins_of_a_hypothesis_have_pulls_of_width_1()
    {
        const int Runs = 30;
        Settings settings =
            Cases["a peak that moves"] with { Reweight = ["light: mass w=60"], Histograms = [new("pt(e+)", 8, 0, 48)] };
        HistogramBin[][] runs =
            [.. Repeated(settings, Runs, 16_000).Select(run => run.Histograms[0].Reweighted["light"].Bins.SkipLast(2).ToArray())];
        double[] pulls =
            [.. runs.SelectMany(run => run.Select((bin, i) => (bin.Sigma - runs.Average(other => other[i].Sigma)) / bin.Error))];
        Assert.Equal(Math.Sqrt(1 - (1.0 / Runs)), pulls.Rms(), 4 / Math.Sqrt(2 * pulls.Length));
    }

    /// <summary>The central point has two powers of α_s, and the hypothesis nearly only one.</summary>
    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    [Trait("Category", "Slow")]
    public void Other_scales_vary_the_central_weight(bool takesGeneralSum)
    {
        var settings = new Settings("u u~ > t t~ DM=2")
        {
            Model = Mediator,
            ScaleVariations = true,
            FastPaths = takesGeneralSum ? Amplitudes.FastPaths.None : null,
        };
        (CrossSection plain, CrossSection both) =
            (To(0.01, settings), To(0.01, settings with { Reweight = ["gq=2, MZp=400, WZp=10"] }));
        Assert.InRange(both.Variations[^1].Sigma / both.Sigma, 10, 1e6);
        Assert.All(plain.Variations.Zip(both.Variations), pair =>
            Assert.Equal(pair.First.Sigma / plain.Sigma, pair.Second.Sigma / both.Sigma, 0.005));
    }

    [Fact]
    public void Central_weights_stay_equal_beside_a_mild_hypothesis()
    {
        var settings = new Settings("u d~ > e+ ve") { Reweight = ["mass w=80.4"], Seed = 1 };
        Event[] events = [.. Generator.Events(settings, 500, new() { Threads = 1 })];
        Assert.InRange(events.Count(e => e.Weight == 1), 490, 500);
        Assert.All(events, e => Assert.InRange(e.Variations[0] / e.Weight, 0.95, 1.05));
    }

    /// <summary>A vector keeps the helicity of a tau, and a scalar flips it.</summary>
    [Fact]
    [Trait("Category", "Slow")]
    public void Helicities_that_the_central_point_lacks_have_events_and_weights_of_their_own()
    {
        var settings = new Settings("b b~ > ta+ ta- QED=2")
        {
            Parameters = new Dictionary<string, double> { ["ymtau"] = 0 },
            Reweight = ["ymtau=100, ymb=100"],
            Seed = 1,
        };
        ILookup<bool, Event> flips = Generator.Events(settings, 1000, new() { Threads = 1 })
            .ToLookup(e => e.Particles[2].Helicity == e.Particles[3].Helicity);
        Assert.InRange(flips[true].Count(), 100, 900);
        Assert.All(flips[true], e => Assert.InRange(e.Weight, 1e-31, 1e-20));
        Assert.All(flips[false], e => Assert.Equal(1, e.Variations[0] / e.Weight, 1e-9));
    }

    [Fact]
    public void A_central_point_without_any_cross_section_serves_its_hypotheses()
    {
        var settings = new Settings("p p > zp") { Model = Mediator };
        CrossSection all =
            To(0.01, settings with { Parameters = new Dictionary<string, double> { ["gq"] = 0 }, Reweight = ["gq=0.25"] });
        CrossSection own = To(0.01, settings);
        Assert.Equal((0, 0), (all.Sigma, all.Error));
        Assert.Equal(own.Sigma, all.Variations[0].Sigma, 4 * double.Hypot(own.Error, all.Variations[0].Error));
    }

    [Theory]
    [InlineData("p p > t t~", "mass t=175", "", "stable")]
    [InlineData("p p > t t~, t > b w+", "mass t=175", "", "--resonance-window 15")]
    [InlineData("p p > e+ ve", "mass w=80, kappa_v=2", "", "does not depend on kappa_v")]
    [InlineData("p p > e+ ve", "kappa_v?=2", "", "does not depend on kappa_v")]
    [InlineData("p p > e+ ve", "mass b=4.75", "", "has a mass at only one")]
    [InlineData("p p > e+ ve", "width w=0", "", "take away the width")]
    [InlineData("p p > e+ ve", "mass w=[80,81]", "", "not one value")]
    [InlineData("p p > e+ ve", "weight: mass w=80", "", "the name")]
    [InlineData("p p > h j j", "kappa_g=0", "", "other diagrams")]
    [InlineData("p p > z h", "", "kappa_v,ymtau", "does not depend on ymtau")]
    [InlineData("p p > z h", "", "kappa_v,kappa_v", "twice")]
    [InlineData("p p > z h", "", "MZ", "no parameter")]
    public void What_no_weight_can_give_is_refused(string process, string hypothesis, string polynomial, string cause)
    {
        var settings = new Settings(process)
        {
            Reweight = hypothesis == "" ? [] : [hypothesis],
            Polynomial = PolynomialVariables.NamesIn(polynomial),
        };
        Assert.Contains(cause, Assert.Throws<InputException>(() => Job.Create(settings, makesEvents: false)).Message);
    }

    [Fact]
    public void A_hypothesis_acts_on_a_model_that_was_read_a_second_time()
    {
        // A long session forgets a model, but may still know a point of it. The second reading has parameters of its own.
        var first = new Settings("u u~ > chi chi~")
        {
            Model = Mediator,
            ParticleWidths = new Dictionary<string, double?> { ["zp"] = 50 },
        };
        Assert.Equal(50, first.Theory.Width(first.Vocabulary.CodeOf("zp")!.Value));
        CrossSection result = To(0.02, first with
        {
            ModelChoice = new(Mediator, null, Ufo.UfoModel.Load(first.ModelChoice.Loaded!.Files)),
            Reweight = ["gq=0.5"],
        });
        Assert.Equal(4, result.Variations.Single().Sigma / result.Sigma, 1e-9);
    }

    [Fact]
    public void A_polynomial_says_which_width_it_holds()
    {
        var job = Job.Create(new("p p > chi chi~") { Model = Mediator, Polynomial = ["gq", "gchi"] }, makesEvents: false);
        Assert.Equal([[2, 2]], job.Hypotheses!.Terms);
        Assert.Contains(job.Warnings, warning => warning.Contains("holds the width of zp"));
    }

    [Fact]
    public void A_reweight_card_gives_a_hypothesis_for_each_launch_and_each_point_of_its_lists()
    {
        const string Card = "change rwgt_dir rwgt\r\nLAUNCH --rwgt_name=a\r\n  set DMINPUTS 1 0.5 # a note\r\nset MZp = 900\r\n"
            + "launch\nset param_card mass 6 scan:[170, 175]\nlaunch --rwgt_name=same\n";
        Assert.Equal(
            ["a: DMINPUTS 1?=0.5, MZp?=900", "rwgt_2: mass 6?=170", "rwgt_3: mass 6?=175", "same:"],
            ReweightCard.Parse(Card, "card"));
        Assert.Contains(
            "line 2", Assert.Throws<InputException>(() => ReweightCard.Parse("launch\nchange model sm", "card")).Message);
    }
}
