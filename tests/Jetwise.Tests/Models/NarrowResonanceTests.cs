using static Jetwise.Tests.ShortRuns;

namespace Jetwise.Tests;

/// <summary>A Z′ from the broadest width to one that no double can resolve, and its lifetime.</summary>
public class NarrowResonanceTests
{
    /// <summary>Γ(μμ) = g² m/12π.</summary>
    private const double Ratio = 0.1;

    [Theory]
    [InlineData(400, 1e-4)]
    [InlineData(400, 3e-9)]
    [InlineData(400, 3e-10)]
    [InlineData(400, 1e-20)]
    [InlineData(0.5, 1e-15)]
    public void A_narrow_peak_gives_production_times_branching_ratio(double mass, double share)
    {
        Settings Of(string process) => new(process)
        {
            GivenModel = ZPrime(mass, share),
            Beams = Beams.Partons,
            Energy = 2000,
            AlphaS = 0.1,
            Cuts = new() { MllMin = 0 },
        };
        CrossSection made = To(0.001, Of("u u~ > zp g"));
        foreach ((string process, double kept) in new[]
        {
            ("u u~ > zp g, zp > mu+ mu-", 2 / Math.PI * Math.Atan(30)), ("u u~ > zp > mu+ mu- g", 1),
        })
        {
            CrossSection found = To(0.002, Of(process) with { Seed = 2 });
            Assert.Equal(Ratio * kept, found.Sigma / made.Sigma, 4 * Ratio * double.Hypot(0.001, 0.002));
        }
    }

    [Fact]
    public void A_peak_a_third_as_wide_as_its_mass_is_the_same_in_a_chain()
    {
        var chain = new Settings("p p > zp j, zp > mu+ mu-")
        {
            GivenModel = ZPrime(400, 1.0 / 3),
            MuR = Scale.Fixed(400),
            MuF = Scale.Fixed(400),
            Cuts = new() { MllMin = 0, Expressions = ["50 < m(mu+ mu-) < 2000"] },
        };
        AssertAgree(To(0.004, chain), To(0.004, chain with { Process = "p p > zp > mu+ mu- j", Seed = 2 }));
    }

    [Theory]
    [InlineData("p p > zp j, zp > mu+ mu-")]
    [InlineData("p p > zp > mu+ mu- j")]
    [InlineData("p p > zp")]
    public void Lifetimes_are_exponential_with_the_mean_that_the_width_gives(string process)
    {
        const int Events = 2000;
        const double Mass = 100, Millimetres = 30;
        var settings =
            new Settings(process) { GivenModel = ZPrime(Mass, 1.97327e-13 / Millimetres / Mass), Seed = 1, Weighted = true };
        Particle[] all = [.. Generator.Events(settings, Events).SelectMany(e => e.Particles.Concat(e.Resonances))];
        double[] times = [.. all.Where(one => one.Pdg == 32).Select(one => one.Lifetime / Millimetres)];
        Assert.All(all.Where(one => one.Pdg != 32), one => Assert.Equal(0, one.Lifetime));
        Assert.InRange(times.Length, Events / 4, Events);
        Assert.Equal(1, times.Average(), 4 / Math.Sqrt(times.Length));
        Assert.Equal(1 / Math.E, times.Count(time => time > 1) / (double)times.Length, 2 / Math.Sqrt(times.Length));
    }

    [Fact]
    public void A_peak_below_the_default_cut_on_lepton_pairs_gets_a_warning()
    {
        var settings = new Settings("p p > zp > mu+ mu-") { GivenModel = ZPrime(30, 1e-3) };
        Assert.StartsWith("--mll-min 50 cuts away the peak of zp at 30 GeV", Assert.Single(Job.Create(settings, false).Warnings));
        Assert.Empty(Job.Create(settings with { Cuts = new() { MllMin = 10 } }, false).Warnings);
    }

    private static Model ZPrime(double mass, double share)
    {
        double coupling = Math.Sqrt(12 * Math.PI * Ratio * share);
        return TestModels.WithZPrime(mass, share * mass, _ => (coupling, coupling));
    }
}
