using static Jetwise.Tests.ShortRuns;

namespace Jetwise.Tests;

/// <summary>Decays that follow the process as MadSpin's do, and sums of different numbers of jets.</summary>
[Trait("Category", "Quick")]
public sealed class DecaySchemeTests
{
    private static readonly Scale Fixed = Scale.Fixed(100);

    /// <summary>A W has nine decays of one size, whatever width it is given. The cut sees only the leptons beside it.</summary>
    [Fact]
    public void The_cross_section_is_that_of_the_stable_particle_times_its_branching_ratio()
    {
        var stable = new Settings("u d~ > w+ mu+ mu-")
        {
            MuR = Fixed,
            MuF = Fixed,
            Electroweak = new() { WWidth = 4 },
            Cuts = new() { Expressions = ["pt(l) > 30"] },
        };
        CrossSection whole = To(0.005, stable);
        CrossSection part =
            To(0.005, stable with { Process = stable.Process + ", w+ > e+ ve", DecayScheme = DecayScheme.MadSpin });
        Assert.Equal(whole.Sigma / 9, part.Sigma, 3.5 * double.Hypot(whole.Error / 9, part.Error));
    }

    [Fact]
    public void Events_get_the_line_shapes_of_a_chain_that_is_off_its_shell()
    {
        const int Count = 3000;
        var chain =
            new Settings("u u~ > t t~, (t > b w+, w+ > e+ ve)") { MuR = Fixed, MuF = Fixed, ResonanceWindow = 15, Seed = 1 };
        Event[][] samples =
            [.. new[] { chain, chain with { DecayScheme = DecayScheme.MadSpin } }.Select(
                one => Generator.Events(one, Count, new() { Threads = 1 }).ToArray())];
        foreach ((int code, double mass, double width) in new[] { (6, 173, 1.5), (24, 80.379, 2.085) })
        {
            foreach (double widths in (double[])[-15.5, -4, -0.5, 0.5, 4, 15.5])
            {
                double[] below = Array.ConvertAll(samples, events => (double)events.Count(
                    e => e.Resonances.Single(one => one.Pdg == code).Mass < mass + (widths * width)) / Count);
                Assert.Equal(below[0], below[1], 3.5 * Math.Sqrt(2 * below[0] * (1 - below[0]) / Count));
            }
        }

        foreach (Event e in samples[1])
        {
            FourMomentum left = e.Particles.Skip(2)
                .Aggregate(e.Particles[0].Momentum + e.Particles[1].Momentum, (rest, one) => rest - one.Momentum);
            Assert.All([left.E, left.Px, left.Py, left.Pz], component => Assert.Equal(0, component, 1e-7));
            Assert.All(e.Particles, one => Assert.Equal(one.Mass * one.Mass, one.Momentum.Dot(one.Momentum), 1e-5));
        }
    }

    [Fact]
    public void A_step_with_three_products_is_refused() => Assert.Contains("two products", Assert.Throws<InputException>(
        () => To(0.1, new("u u~ > t t~, t > b e+ ve") { DecayScheme = DecayScheme.MadSpin })).Message);

    [Fact]
    public void Terms_with_different_jets_add_up()
    {
        var both = new Settings("u d~ > w+ + u d~ > w+ g") { MuR = Fixed, MuF = Fixed, AddMultiplicities = true };
        CrossSection[] runs =
            [.. ((string[])[both.Process, "u d~ > w+", "u d~ > w+ g"]).Select(one => To(0.003, both with { Process = one }))];
        Assert.Equal(runs[1].Sigma + runs[2].Sigma, runs[0].Sigma, 3.5 * Math.Sqrt(runs.Sum(run => run.Error * run.Error)));
    }

    [Fact]
    public void A_merged_sum_that_is_written_out_is_its_range()
    {
        CrossSection[] runs = [.. ((string[])["p p > z j + p p > z", "p p > z 0..1j"])
            .Select(process => To(0.02, Settings.Merged(process, new(MergingScheme.Mlm, 20))))];
        Assert.Equal(runs[1].Multiplicities.Select(one => (one.Jets, one.Sigma)),
            runs[0].Multiplicities.Select(one => (one.Jets, one.Sigma)));
    }

    [Fact]
    public void A_filter_takes_any_number_of_particles() => Assert.Equal(
        FeynmanDiagrams.Of(new("u u~ > e+ e- / z")).Count,
        FeynmanDiagrams.Of(new("u u~ > e+ e- / u d s c b t g w+ h ve vm vt mu- z")).Count);
}
