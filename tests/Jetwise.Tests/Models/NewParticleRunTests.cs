using static Jetwise.Tests.ShortRuns;
using static Jetwise.Tests.TestModels;

namespace Jetwise.Tests;

/// <summary>The cross sections and events of particles that were added to a model as data.</summary>
public class NewParticleRunTests
{
    private const double Picobarns = 0.3893793721e9;

    /// <summary>Half the cross sections of a complex octet (Choi et al., arXiv:0812.3586).</summary>
    [Theory]
    [InlineData("g g")]
    [InlineData("u u~")]
    public void A_pair_of_octets_has_its_closed_cross_section(string beams)
    {
        const double Energy = 800, AlphaS = 0.1, S = Energy * Energy, R = HeavyMass * HeavyMass / S;
        double beta = Math.Sqrt(1 - (4 * R)), unit = Math.PI * AlphaS * AlphaS * beta / S * Picobarns / 2;
        double expected = beams == "g g"
            ? 15.0 / 8 * unit * (1 + (34 * R / 5) - (24 * (1 - R) * R / 5 / beta * Math.Log((1 + beta) / (1 - beta))))
            : 4.0 / 9 * unit * beta * beta;
        CrossSection found =
            To(0.003,
                new($"{beams} > s8 s8") { GivenModel = ZPrimeAndOctet, Beams = Beams.Partons, Energy = Energy, AlphaS = AlphaS });
        Assert.Equal(expected, found.Sigma, 4 * found.Error);
    }

    [Fact]
    public void A_Z_prime_with_the_couplings_of_the_Z_has_its_cross_section_with_two_jets()
    {
        Electroweak usual = new();
        double sin2 = 1 - Math.Pow(usual.WMass / usual.ZMass, 2),
        g = usual.ZMass * Math.Sqrt(4 * Math.Sqrt(2) * usual.FermiConstant);
        Model model = WithZPrime(usual.ZMass, usual.ZWidth, quark => quark % 2 == 0
            ? (g * (0.5 - (2 * sin2 / 3)), -g * 2 * sin2 / 3) : (g * (-0.5 + (sin2 / 3)), g * sin2 / 3));
        AssertAgree(To(0.007, new("p p > z 2j")), To(0.007, new("p p > zp 2j") { GivenModel = model, Seed = 2 }));
    }

    [Theory]
    [InlineData("p p > zp 2j, zp > mu+ mu-", false)]
    [InlineData("p p > s8 s8 2j", false)]
    [InlineData("p p > s8 s8 j, s8 > d d~", true)]
    [InlineData("p p > d6 j, d6 > u u", true)]
    [InlineData("p p > d6 d6~", true)]
    [InlineData("p p > ul go, ul > u go", true)]
    public void Events_conserve_colour_and_have_the_square_of_their_process(string process, bool isColoured)
    {
        Model model = isColoured ? Coloured : ZPrimeAndOctet;
        foreach (Event e in Generator.Events(
            new(process) { GivenModel = model, Seed = 1, Weighted = true, Me2 = true }, 60, new() { Threads = 1 }))
        {
            Assert.True(e.Me2 > 0);
            Assert.All([.. e.Particles, .. e.Resonances], particle => Assert.Equal(
                model[particle.Pdg].Colour switch
                {
                    3 => (1, 0),
                    -3 => (0, 1),
                    8 => (1, 1),
                    6 => (1, -1),
                    -6 => (-1, 1),
                    _ => (0, 0)
                },
                (Math.Sign(particle.Colour), Math.Sign(particle.AntiColour))));

            // What comes into the collision, or into a decay, goes out of it.
            Particle[] outgoing = [.. e.Particles.Skip(2), .. e.Resonances];
            Assert.Equal(OpenLines(e.Particles.Take(2)), OpenLines(outgoing.Where(particle => particle.Mother is null)));
            Assert.All(e.Resonances,
                (parent, i) => Assert.Equal(OpenLines([parent]), OpenLines(outgoing.Where(one => one.Mother == i))));
        }
    }

    /// <summary>The colours of some particles, and their anticolours with a minus sign, without those that cancel.</summary>
    private static int[] OpenLines(IEnumerable<Particle> particles)
    {
        int[] ends =
            [.. particles.SelectMany(particle => new[] { particle.Colour, -particle.AntiColour }).Where(tag => tag != 0)];
        Assert.Equal(ends.Length, ends.Distinct().Count());
        return [.. ends.Where(tag => !ends.Contains(-tag)).Order()];
    }
}
