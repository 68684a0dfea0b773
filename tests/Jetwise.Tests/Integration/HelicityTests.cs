namespace Jetwise.Tests;

/// <summary>The helicities and the squared matrix elements that events carry.</summary>
public class HelicityTests
{
    [Fact]
    public void Five_gluons_are_MHV_or_anti_MHV_in_their_Parke_Taylor_shares()
    {
        // Counted as outgoing, two gluons i and j differ from the other three, with a probability ∝ s_ij⁴. The pairs are ranked
        // by that, so that the test sees the dependence on the momenta, and not just an average over equal gluons.
        var ranks = new Shares(10);
        var parity = new Shares(2);
        foreach (Event e in Make(new("g g > 3g"), 10_000))
        {
            int[] signs = Outgoing(e);
            Assert.Equal(1, Math.Abs(signs.Sum()));
            int rare = -signs.Sum();
            (bool Seen, double Weight)[] pairs =
            [
                .. from j in Enumerable.Range(0, 5)
                   from i in Enumerable.Range(0, j)
                   let weight = Math.Pow(e.Particles[i].Momentum.Dot(e.Particles[j].Momentum), 4)
                   orderby weight
                   select (signs[i] == rare && signs[j] == rare, weight),
            ];
            ranks.Add(pairs);
            parity.Add([(rare < 0, 1), (rare > 0, 1)]);
        }

        ranks.AssertTrue();
        parity.AssertTrue();
    }

    [Fact]
    public void Scattered_quarks_keep_their_helicities_which_are_equal_with_the_weight_s_squared()
    {
        var shares = new Shares(2);
        foreach (Event e in Make(new("u d > u d") { Cuts = new() { EtaMax = 1 } }, 5000))
        {
            Particle[] ups = [.. e.Particles.Where(p => p.Pdg == 2)], downs = [.. e.Particles.Where(p => p.Pdg == 1)];
            Assert.Equal((ups[0].Helicity, downs[0].Helicity), (ups[1].Helicity, downs[1].Helicity));
            double s = ups[0].Momentum.Dot(downs[0].Momentum), u = ups[0].Momentum.Dot(downs[1].Momentum);
            shares.Add([(ups[0].Helicity == downs[0].Helicity, s * s), (ups[0].Helicity != downs[0].Helicity, u * u)]);
        }

        shares.AssertTrue();
    }

    [Fact]
    public void Me2_is_the_textbook_square_at_the_events_own_coupling() =>
        Assert.All(Make(new("g g > 2g") { Me2 = true }, 200), e =>
    {
        FourMomentum a = e.Particles[0].Momentum;
        double s = 2 * a.Dot(e.Particles[1].Momentum), t = -2 * a.Dot(e.Particles[2].Momentum), u = -s - t;
        double square = 4.5 * (3 - (t * u / (s * s)) - (s * u / (t * t)) - (s * t / (u * u)));

        // Two identical gluons go out.
        Assert.Equal(1, e.Me2!.Value / (Math.Pow(4 * Math.PI * e.AlphaS, 2) * square / 2), 1e-7);
    });

    [Theory]
    [InlineData("p p > 3j")]
    [InlineData("p p > t t~ 2j")]
    [InlineData("p p > w+ 2j")]
    [InlineData("p p > t t~, (t > b w+, w+ > e+ ve), (t~ > b~ w-, w- > mu- vm~)", DecayScheme.MadSpin)]
    public void Each_event_of_a_mixed_sample_has_the_square_of_its_own_flavours(
        string process, DecayScheme scheme = DecayScheme.Chain)
    {
        Event[] events = [.. Make(new(process) { Me2 = true, DecayScheme = scheme }, 300)];
        Assert.All(
            events.Zip(new MatrixElement(new Settings(process)).Evaluate(events)),
            pair => Assert.Equal(1, pair.First.Me2!.Value / pair.Second, 1e-7));
    }

    private static IEnumerable<Event> Make(Settings settings, int count) =>
        Generator.Events(settings with { Seed = 1 }, count, new() { Threads = 1 });

    private static int[] Outgoing(Event e) => [.. e.Particles.Select((p, i) => (i < 2 ? -1 : 1) * p.Helicity!.Value)];

    /// <summary>Counts how often each of some alternatives was seen, beside how often it should have been.</summary>
    private sealed class Shares(int count)
    {
        private readonly double[] excess = new double[count], variance = new double[count];

        public void Add((bool Seen, double Weight)[] alternatives)
        {
            double all = alternatives.Sum(one => one.Weight);
            foreach ((int i, (bool seen, double weight)) in alternatives.Index())
            {
                excess[i] += (seen ? 1 : 0) - (weight / all);
                variance[i] += weight / all * (1 - (weight / all));
            }
        }

        /// <summary>The 2 allows for the Poisson tail of an alternative that is hardly ever seen.</summary>
        public void AssertTrue() =>
            Assert.All(excess.Zip(variance), one => Assert.Equal(0, one.First, 2 + (4 * Math.Sqrt(one.Second))));
    }
}
