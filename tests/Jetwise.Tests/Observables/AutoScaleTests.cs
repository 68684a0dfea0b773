using static Jetwise.Tests.ShortRuns;

namespace Jetwise.Tests;

public class AutoScaleTests
{
    [Fact]
    public void Drell_Yan_has_half_the_mass_of_the_pair_as_its_scale()
    {
        CrossSection auto = To(0.002, new("p p > e+ e-"));
        Scale halfMass = Scale.Expression("m(e+ e-)/2");
        AssertAgree(auto, To(0.002, new("p p > e+ e-") { MuR = halfMass, MuF = halfMass, Seed = 2 }));
        Assert.Equal(1558, auto.Sigma, 4 * auto.Error);
    }

    /// <summary>
    /// A transverse W decays as (1 ± cos θ)², which has ⟨cos² θ⟩ = 2/5. A longitudinal share f lowers that by f/5.
    /// </summary>
    [Fact]
    public void No_W_of_Drell_Yan_looks_longitudinal()
    {
        const int Count = 40_000;
        double Cosine(Event e)
        {
            FourMomentum lepton = e.Particles[2].Momentum.BoostedInto(e.Particles[2].Momentum + e.Particles[3].Momentum);
            return lepton.Pz / lepton.E;
        }

        Event[] events = [.. Generator.Events(new("p p > e+ ve") { Seed = 1 }, Count, new() { Threads = 1 })];
        double longitudinal = 2 - (5 * events.Sum(e => e.Weight * Math.Pow(Cosine(e), 2)) / events.Sum(e => e.Weight));

        // The variance of cos² θ is 9/35 − 4/25.
        Assert.Equal(0, longitudinal, 4 * 5 * Math.Sqrt(((9.0 / 35) - (4.0 / 25)) / Count));
    }

    [Theory]
    [InlineData("p p > l+ vl j", "(mt(l+ vl) + pt(j))/2")]
    [InlineData("p p > e+ ve mu- vm~ a", "(mt(e+ ve mu- vm~) + pt(a))/2")]
    [InlineData("p p > z e+ ve, z > mu+ mu-", "(mt(z) + mt(e+ ve))/2")]
    [InlineData("p p > t t~ j, t > b e+ ve", "ht/2")]
    [InlineData("g g > g g", "ht/2")]
    public void The_leptons_of_the_hard_process_count_as_one_by_name_and_in_an_expression(string process, string meaning)
    {
        // The cut leaves only the points at which auto, in an expression, has that meaning too.
        var settings = new Settings(process)
        {
            MuR = Scale.Auto / 2,
            MuF = Scale.Expression(meaning),
            Cuts = new() { Expressions = [$"abs(auto/({meaning}) - 1) < 1e-6"] },
            Weighted = true,
            Seed = 1,
        };
        Assert.All(Generator.Events(settings, 50, new() { Threads = 1 }), e => Assert.Equal(2, e.MuF / e.MuR, 1e-6));
    }
}
