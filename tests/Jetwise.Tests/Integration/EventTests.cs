using static Jetwise.Tests.ShortRuns;

namespace Jetwise.Tests;

public class EventTests
{
    private static readonly Settings FourJets = new("p p > 4j")
    {
        ScaleVariations = true,
        Histograms = [new("pt1", 10, 30, 130), new("ht", 10, 130, 430), new("dr", 10, 0.4, 5.4)],
    };

    private static readonly Lazy<Event[]> Sample = new(() => Make(FourJets, 30_000));

    [Theory]
    [InlineData("p p > 5j")]
    [InlineData("p p~ > t t~ b b~ j")]
    [InlineData("p p > t t~ t t~")]
    [InlineData("q q > 3q q~ g")]
    public void Events_belong_to_the_process_and_conserve_momentum_and_colour(string text)
    {
        var settings = new Settings(text) { Weighted = true };
        var process = Process.Parse(text, 5, settings.Masses);
        HashSet<string> allowed = [.. process.Subprocesses.Select(subprocess => subprocess.Spell())];
        Event[] events = Make(settings, 3000);
        Assert.Equal(3000, events.Length);
        Assert.All(events, e =>
        {
            Particle[] incoming = [.. e.Particles.Take(2)], outgoing = [.. e.Particles.Skip(2)];
            var subprocess = Partonic.Of(incoming[0].Pdg, incoming[1].Pdg, [.. outgoing.Select(p => p.Pdg)]);
            Assert.Contains(subprocess.Spell(), allowed);
            FourMomentum total = incoming[0].Momentum + incoming[1].Momentum;
            FourMomentum left = outgoing.Aggregate(total, (sum, p) => sum - p.Momentum);
            Assert.InRange(Math.Abs(left.E) + Math.Abs(left.Pz) + left.Pt, 0, 1e-12 * total.E);
            foreach (Particle p in e.Particles)
            {
                Assert.Equal(p.Mass * p.Mass, p.Momentum.MassSquared, 1e-12 * p.Momentum.E * p.Momentum.E);
                Assert.Equal((p.Pdg > 0, p.Pdg is < 0 or Pdg.Gluon), (p.Colour > 0, p.AntiColour > 0));
            }

            int[] starts = [.. incoming.Select(p => p.AntiColour), .. outgoing.Select(p => p.Colour)];
            int[] ends = [.. incoming.Select(p => p.Colour), .. outgoing.Select(p => p.AntiColour)];
            Assert.Equal(starts.Where(tag => tag > 0).Order().Distinct(), ends.Where(tag => tag > 0).Order());
            Assert.Equal(outgoing.Sum(p => p.Momentum.TransverseMass) / 2, e.MuF, 1e-6 * e.MuF);
        });
    }

    [Fact]
    public void Events_match_the_weighted_run_in_their_distributions_and_flavours()
    {
        CrossSection run = To(0.002, FourJets with { Seed = 2, ScaleVariations = false });
        Event[] events = Sample.Value;
        double unit = run.Sigma / events.Sum(e => e.Weight);
        foreach (HistogramResult expected in run.Histograms)
        {
            var sums = new HistogramSums(expected.Histogram, 0);
            var lanes = new FormulaLanes(
                new HistogramSet([expected.Histogram], new(StandardModel.Default, [.. Enumerable.Repeat(Toy.AnyJet, 4)], []))
                .Formulae.Single());
            foreach (Event e in events)
            {
                lanes.Load(0, [.. e.Particles.Skip(2).Select(p => p.Momentum)], []);
                lanes.Run();
                sums.Fill([.. lanes.Formula.Outputs.Select((_, i) => lanes.Output(i, 0))], e.Weight * unit * events.Length, []);
            }

            AssertChiSquared(sums.Result(events.Length, Variations.None).Bins.Zip(expected.Bins, (a, b) =>
                (a.Sigma - b.Sigma) / double.Hypot(a.Error, b.Error)));
        }

        ILookup<string, Event> classes = events.ToLookup(
            e => $"{Generic(e.Particles[0]).Name} {Generic(e.Particles[1]).Name} > "
                + Labels.Spell(e.Particles.Skip(2).Select(Generic)));
        AssertChiSquared(run.Subprocesses.Where(s => s.Sigma > 30 * unit).Select(s =>
            ((unit * classes[s.Process].Sum(e => e.Weight)) - s.Sigma) / Math.Sqrt((unit * s.Sigma) + (s.Error * s.Error))));
    }

    [Theory]
    [InlineData("u g > u 3g")]
    [InlineData("g s~ > s~ 3g")]
    [InlineData("g g > b b~ 2g")]
    [InlineData("u u > 2u 2g")]
    [InlineData("u d > u d 2g")]
    [InlineData("u g > 2u u~ g")]
    public void Definite_flavours_come_with_their_own_cross_sections(string process)
    {
        CrossSection alone = To(0.01, new(process));
        double unit = 1761940 / Sample.Value.Sum(e => e.Weight);
        double found = Sample.Value.Where(e => alone.Settings.Process == Partonic.Of(
            e.Particles[0].Pdg, e.Particles[1].Pdg, [.. e.Particles.Skip(2).Select(p => p.Pdg)]).Spell()).Sum(e => e.Weight);
        Assert.Equal(alone.Sigma, unit * found, 4 * Math.Sqrt((unit * alone.Sigma) + (alone.Error * alone.Error)));
    }

    [Fact]
    public void Overweights_are_kept_and_stay_within_their_allowance()
    {
        double Share(Event[] events) => events.Sum(e => Math.Abs(e.Weight) - 1) / events.Sum(e => Math.Abs(e.Weight));
        Assert.InRange(Share(Sample.Value), 0, 0.001);
        Assert.InRange(Share(Make(new("g g > 3g") { MaxOverweight = 0.1 }, 20_000)), 0.01, 0.1);
    }

    [Fact]
    public void Any_prefix_is_a_fair_sample_and_jets_are_exchangeable()
    {
        // Neighbours would share their initial state if the channels were not mixed.
        Event[] events = Sample.Value;
        bool IsGluonic(Event e) => e.Particles.All(p => p.Pdg == Pdg.Gluon);
        double share = events.Average(e => IsGluonic(e) ? 1.0 : 0), noise = 4 * 0.5 / Math.Sqrt(events.Length);
        Assert.Equal(share * share, events.Zip(events[1..], (a, b) => IsGluonic(a) && IsGluonic(b) ? 1.0 : 0).Average(), noise);
        double antiquarks = events.Average(e => e.Particles.Skip(2).Count(p => p.Pdg < 0) / 4.0);
        for (int slot = 2; slot < 6; slot++)
        {
            bool Leads(Event e) => e.Particles.Skip(2).Max(p => p.Momentum.Pt) == e.Particles[slot].Momentum.Pt;
            Assert.Equal(0.25, events.Average(e => Leads(e) ? 1.0 : 0), noise);
            Assert.Equal(antiquarks, events.Average(e => e.Particles[slot].Pdg < 0 ? 1.0 : 0), noise);
        }
    }

    [Theory]
    [InlineData("g g > g g")]
    [InlineData("u g > u g")]
    public void Colour_flows_have_their_textbook_shares(string process)
    {
        // The flow with poles in t and u alone, in which no colour line joins the beams, has the weight s²; the others u² and t².
        Event[] events = Make(new(process) { Cuts = new() { EtaMax = 1.5 } }, 40_000);
        (double[] excess, double[] variance) = (new double[2], new double[2]);
        foreach (Event e in events)
        {
            Particle a = e.Particles[0], b = e.Particles[1], c = e.Particles.Skip(2).First(p => p.Pdg == a.Pdg);
            double s = a.Momentum.Dot(b.Momentum), t = a.Momentum.Dot(c.Momentum), u = s - t;
            double all = (s * s) + (u * u) + (a.Pdg == Pdg.Gluon ? t * t : 0);
            bool joinsBeams = a.Colour == b.AntiColour || a.AntiColour == b.Colour;
            bool joinsAToC = a.Pdg != Pdg.Gluon || a.Colour == c.Colour || a.AntiColour == c.AntiColour;
            (int, bool, double)[] flows = [(0, !joinsBeams, s * s / all), (1, joinsBeams && joinsAToC, u * u / all)];
            foreach ((int flow, bool seen, double share) in flows)
            {
                (excess[flow], variance[flow]) = (excess[flow] + (seen ? 1 : 0) - share, variance[flow] + (share * (1 - share)));
            }
        }

        Assert.All(excess.Zip(variance), flow => Assert.Equal(0, flow.First, 4 * Math.Sqrt(flow.Second)));
    }

    [Fact]
    public void A_scale_weight_reproduces_a_separate_run()
    {
        CrossSection varied = To(0.004, FourJets), separate = To(0.004, new("p p > 4j") { MuR = Scale.Ht, Seed = 3 });
        VariationResult doubled = varied.Variations.Single(variation => variation.Name == "MUR2_MUF1_PDF260000");
        Assert.Equal(separate.Sigma, doubled.Sigma, 4 * double.Hypot(separate.Error, doubled.Error));
        Assert.Equal(varied.Sigma, varied.Variations[0].Sigma, 1e-12 * varied.Sigma);
        for (int i = 0; i < varied.Variations.Count; i++)
        {
            // The ratio varies by some 15% from event to event.
            double ratio = Sample.Value.Sum(e => e.Variations[i]) / Sample.Value.Sum(e => e.Weight);
            Assert.Equal(varied.Variations[i].Sigma / varied.Sigma, ratio, 4 * 0.15 * ratio / Math.Sqrt(Sample.Value.Length / 2));
        }
    }

    [Theory]
    [InlineData(Method.ExactColour)]
    [InlineData(Method.Paper)]
    public void A_member_weight_reproduces_a_separate_run(Method method)
    {
        // The members differ most in the gluon at large x.
        var settings = new Settings("p p > 2j") { Pdf = "MRST99", Cuts = new() { PtMin = 1000 } };
        CrossSection varied = To(0.004, settings with { PdfVariations = true, ScaleVariations = true, Method = method });
        CrossSection member = To(0.002, settings with { Pdf = "MRST99/2" });
        CrossSection scale = To(0.002, settings with { MuF = Scale.Ht / 4 });
        Assert.True(Math.Abs(member.Sigma - varied.Sigma) > 8 * varied.Error);
        Assert.Equal(member.Sigma, varied.Variations[^1].Sigma, 4 * double.Hypot(member.Error, varied.Error));
        VariationResult halved = varied.Variations.Single(v => v.Name.StartsWith("MUR1_MUF0.5", StringComparison.Ordinal));
        Assert.Equal(scale.Sigma, halved.Sigma, 4 * double.Hypot(scale.Error, varied.Error));
    }

    [Fact]
    public void A_cancelled_run_throws()
    {
        using var cancel = new CancellationTokenSource();
        Assert.ThrowsAny<OperationCanceledException>(() =>
        {
            var settings = new Settings("g g > 2g") { Weighted = true, Seed = 1 };
            foreach (Event _ in Generator.Events(settings, long.MaxValue / 2, token: cancel.Token))
            {
                cancel.Cancel();
            }
        });
    }

    [Fact]
    public void A_W_that_radiates_a_photon_has_one_row()
    {
        Event[] events = Make(new("u d~ > e+ ve a") { Weighted = true }, 300);
        Assert.Equal(1, events.Max(e => e.Resonances.Count));
        Assert.Contains(events, e => e.Particles.Any(p => p is { Pdg: 22, Mother: not null }));
    }

    private static Event[] Make(Settings settings, int count) =>
        [.. Generator.Events(settings with { Seed = 1 }, count, new() { Threads = 1 })];

    private static ParticleKind Generic(Particle p) => Labels.Generic(StandardModel.Default[p.Pdg]);

    private static void AssertChiSquared(IEnumerable<double> pulls)
    {
        double[] all = [.. pulls];
        Assert.True(all.Length >= 10);
        Assert.InRange(all.Sum(pull => pull * pull), 0, all.Length + (4.5 * Math.Sqrt(2 * all.Length)));
    }
}
