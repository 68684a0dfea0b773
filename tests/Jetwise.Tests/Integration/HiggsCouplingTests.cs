using static Jetwise.Tests.ShortRuns;

namespace Jetwise.Tests;

/// <summary>The Yukawa couplings of light fermions beside gluon fusion, and their thresholds.</summary>
public class HiggsCouplingTests
{
    [Theory]
    [InlineData("p p > h + b b~ > h", "p p > h", "b b~ > h")]
    [InlineData("p p > h j + p p > h b", "p p > h j", "p p > h b")]
    [InlineData("p p > e+ e- j + p p > e+ e- b", "p p > e+ e- j")]
    [InlineData("p p > h light", "p p > h q + p p > h q~")]
    [InlineData("p p > h > b b~", "g g > h > b b~", "b b~ > h > b b~", "b~ b > h > b b~")]
    [InlineData("p p > h > e+ e- mu+ mu-", "g g > h > e+ e- mu+ mu-")]
    public void A_Yukawa_coupling_does_not_displace_gluon_fusion(string whole, params string[] parts)
    {
        static CrossSection Of(string process) =>
            To(0.01, new(process) { Definitions = ["light = j / g"], Cuts = new() { MllMin = process.Contains("mu") ? 4 : 50 } });
        (CrossSection all, CrossSection[] each) = (Of(whole), Array.ConvertAll(parts, Of));

        // The quarks' way to four leptons, which the last case leaves out, is half a per cent.
        Assert.Equal(
            all.Sigma, each.Sum(part => part.Sigma), 4 * Math.Sqrt(each.Append(all).Sum(part => part.Error * part.Error)));
    }

    [Fact]
    public void A_second_Higgs_boson_can_decay_to_named_leptons_beside_a_stable_one()
    {
        var full = new Settings("u u~ > z h ta+ ta-")
        {
            Beams = Beams.Partons,
            Energy = 500,
            Cuts = new() { Expressions = ["124.9 < m(ta+ ta-) < 125.1"] },
        };
        double ratio = Generator.Width(new("h > ta+ ta-")).Channels[0].BranchingRatio;
        CrossSection peak = To(0.01, full with { Process = "u u~ > h > z h ta+ ta-" });
        CrossSection pairs = To(0.005, full with { Process = "u u~ > z h h", Cuts = new() });

        // Either of the two may decay, and 25 widths to each side hold 98.7% of a peak.
        Assert.Equal(2 * ratio * 0.987, peak.Sigma / pairs.Sigma, 4 * 0.011 * 2 * ratio);
    }

    [Fact]
    public void A_required_Higgs_boson_decays_to_massive_quarks_with_its_branching_ratio()
    {
        var chain =
            new Settings("g g > h, h > b b~") { Masses = new() { Bottom = 4.75 }, MuR = Scale.Fixed(60), MuF = Scale.Fixed(60) };
        AssertAgree(To(0.005, chain), To(0.005, chain with { Process = "g g > h > b b~", Seed = 2 }));
    }

    [Theory]
    [InlineData(9, Pdg.Bottom, Pdg.Tau)]
    [InlineData(2.9, Pdg.Charm, Pdg.Muon)]
    [InlineData(3.5, Pdg.Tau, Pdg.Charm)]
    public void A_light_Higgs_boson_has_no_closed_channel(double mass, int closed, int open)
    {
        int[] daughters =
            [.. Generator.Width(new("h") { Electroweak = new() { HiggsMass = mass } }).Channels.Select(one => one.Daughters[0])];
        Assert.DoesNotContain(closed, daughters);
        Assert.Contains(open, daughters);
    }

    [Theory]
    [InlineData("p p > h, h > ta+ ta-", 3, 173, "The decay h > ta+ ta- is closed")]
    [InlineData("p p > h, h > b b~", 8, 173, "or a decay is closed")]
    [InlineData("p p > h", 125, 0, "A coupling that it needs is zero")]
    public void A_closed_decay_and_a_zero_coupling_are_named(string process, double mass, double ymt, string message)
    {
        var settings = new Settings(process)
        {
            Electroweak = new() { HiggsMass = mass },
            Parameters = new Dictionary<string, double> { ["ymt"] = ymt },
        };
        Assert.Contains(message, Assert.Throws<InputException>(() => Job.Create(settings, makesEvents: false)).Message);
    }
}
