using static Jetwise.Tests.ShortRuns;

namespace Jetwise.Tests;

/// <summary>Runs whose colour does not run in rings, and the widths in the runs of a UFO model.</summary>
public class StructureRunTests
{
    /// <summary>A shower makes a junction of three tags without a partner, in the collision or in one decay.</summary>
    [Theory]
    [InlineData("p p > x~ j", 3)]
    [InlineData("p p > x j, x > u~ d~", -3)]
    [InlineData("p p > x x~, x > y~ z~, x~ > u d", 0)]
    [InlineData("u d > u d j NP==2", 0)]
    public void An_epsilon_leaves_three_tags_open(string process, int open)
    {
        Model model = IdentityTests.Diquarks;
        var settings = new Settings(process) { GivenModel = model, Flavours = 3, Seed = 1, Weighted = true, Me2 = true };
        foreach (Event e in Generator.Events(settings, 60, new() { Threads = 1 }))
        {
            Assert.True(e.Me2 > 0);
            Particle[] outgoing = [.. e.Particles.Skip(2), .. e.Resonances];
            Assert.All([.. e.Particles, .. e.Resonances], particle => Assert.Equal(
                model[particle.Pdg].Colour switch { 3 => (1, 0), -3 => (0, 1), _ => (1, 1) },
                (Math.Sign(particle.Colour), Math.Sign(particle.AntiColour))));
            AssertOpen(open, e.Particles.Take(2), outgoing.Where(particle => particle.Mother is null));
            Assert.All(e.Resonances,
                (parent, i) => AssertOpen(3 * Math.Sign(parent.Pdg), [parent], outgoing.Where(one => one.Mother == i)));
        }
    }

    /// <summary>
    /// The parts of a sum of orders are one amplitude with running couplings, unless variations need each power of α_s. Both
    /// draw the same points.
    /// </summary>
    [Fact]
    public void A_sum_of_orders_is_the_same_in_one_amplitude_and_in_its_parts()
    {
        Model model = new SmallUfo().Particle("f", 2, 3, 170)
            .Vertex(
                "u~ u f~ f", "T(-1,2,1)*T(-1,4,3) + Identity(2,1)*Identity(4,3)", "Gamma(-1,2,1)*Gamma(-1,4,3)", "1e-6j").Model;
        var settings = new Settings("p p > f f~ j NP=1") { GivenModel = model, Flavours = 3 };
        Assert.Equal(1, To(0.03, settings with { ScaleVariations = true }).Sigma / To(0.03, settings).Sigma, 1e-6);
    }

    /// <summary>
    /// With |M|² = 1/4 × t²/((t − m²)² + m²Γ²) × 4, a run has the integral for Γ = 0, and the matrix element keeps Γ.
    /// </summary>
    [Fact]
    public void A_t_channel_has_no_width_in_a_run()
    {
        const double Mass = 100, S = 300 * 300, M2 = Mass * Mass;
        Model model = new SmallUfo().Particle("h", 1, mass: 100, width: 60, isReal: true)
            .Vertex("u~ u h", "Identity(1,2)", "Identity(2,1)").Vertex("d~ d h", "Identity(1,2)", "Identity(2,1)").Model;
        var settings = new Settings("u d > u d QCD=0")
        {
            GivenModel = model,
            Flavours = 3,
            Beams = Beams.Partons,
            Energy = 300,
            AlphaS = 0.1,
            Cuts = new() { PtMin = 10, EtaMax = 20 },
        };
        static double Integral(double q2) => q2 - (2 * M2 * Math.Log(q2 + M2)) - (M2 * M2 / (q2 + M2));
        double least = S / 2 * (1 - Math.Sqrt(1 - (400 / S)));
        CrossSection found = To(0.002, settings);
        Assert.Equal(
            0.3893793721e9 * (Integral(S - least) - Integral(least)) / (16 * Math.PI * S * S), found.Sigma, 4 * found.Error);
        Assert.Equal(
            S * S / 4 / (Math.Pow((S / 2) + M2, 2) + (M2 * 3600)),
            new MatrixElement(settings).Evaluate(RandomPoints.WithIncoming(new(150, 150, 0, 0), new(150, -150, 0, 0))), 1e-12);
    }

    /// <summary>A wide gluino radiates, which breaks a Ward identity unless its mass is complex in its numerator too.</summary>
    [Theory]
    [InlineData(WidthScheme.Auto, false)]
    [InlineData(WidthScheme.ComplexMass, true)]
    public void Complex_masses_keep_a_Ward_identity(WidthScheme scheme, bool holds)
    {
        Model model = new SmallUfo().Particle("go", 2, 8, -300, width: 60, isReal: true).Particle("x", 1, 3, 100)
            .Vertex("go u x~", "T(1,2,3)", "ProjP(2,1)").Vertex("u~ go x", "T(2,3,1)", "ProjM(2,1)").Model;
        var element = MatrixElement.In("u u~ > x x~ g NP==2", 0.1, model, scheme);
        FourMomentum[] point = RandomPoints.Draw(element.Masses, new RandomStream(3));
        double moved = element.Evaluate(Array.ConvertAll(point, p => p.BoostedFrom(RandomPoints.OnShell(0.4, -0.3, 0.2, 0.5))));
        Assert.Equal(holds, Math.Abs((moved / element.Evaluate(point)) - 1) < 1e-9);
    }

    /// <param name="open">
    /// The tags without a partner: colours that come in and anticolours that go out, or minus the reverse.
    /// </param>
    /// <param name="incoming">The particles that come in.</param>
    /// <param name="outgoing">Those that go out.</param>
    private static void AssertOpen(int open, IEnumerable<Particle> incoming, IEnumerable<Particle> outgoing)
    {
        int[] ends = [.. incoming.SelectMany(one => new[] { one.Colour, -one.AntiColour })
            .Concat(outgoing.SelectMany(one => new[] { -one.Colour, one.AntiColour })).Where(tag => tag != 0)];
        Assert.Equal(ends.Length, ends.Distinct().Count());
        Assert.Equal(
            Enumerable.Repeat(Math.Sign(open), Math.Abs(open)), ends.Where(tag => !ends.Contains(-tag)).Select(Math.Sign));
    }
}
