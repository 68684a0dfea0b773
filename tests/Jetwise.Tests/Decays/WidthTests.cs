using System.Text.Json;

namespace Jetwise.Tests;

[Trait("Category", "Quick")]
public class WidthTests
{
    [Fact]
    public void The_two_body_widths_of_MadGraphs_Standard_Model_hold_in_the_table_and_from_the_amplitude()
    {
        JsonElement[] entries = [.. MadGraphCardOfSm.Entries("model-widths.json", "twoBody")];
        Assert.Equal(3, entries.Length);
        Assert.All(entries, entry => Assert.All(entry.GetProperty("channels").EnumerateArray(), channel =>
        {
            (string name, double expected) =
                (entry.GetProperty("particle").GetString()!, channel.GetProperty("width").GetDouble());
            int[] daughters = channel.GetProperty("daughters").Deserialize<int[]>()!;
            DecayWidth table = Generator.Width(MadGraphCardOfSm.For(entry, name));
            Assert.Equal(1, table.Channels.Single(one => one.Daughters.Order().SequenceEqual(daughters)).Width / expected, 1e-8);
            Assert.Equal(1,
                Generator.Width(MadGraphCardOfSm.For(entry, $"{name} > {channel.GetProperty("names")}")).Width / expected, 1e-8);
        }));
    }

    [Fact]
    public void Its_three_body_widths_hold()
    {
        JsonElement[] entries = [.. MadGraphCardOfSm.Entries("model-widths.json", "threeBody")];
        Assert.Equal(3, entries.Length);
        Assert.All(entries, entry => Assert.Equal(
            1, Generator.Width(MadGraphCardOfSm.For(entry, entry.GetProperty("process").GetString()!)).Width / entry.GetProperty(
                "width").GetDouble(), 1e-8));
    }

    /// <summary>The values are those of the LHC Higgs Cross Section Working Group at 125 GeV.</summary>
    [Theory]
    [InlineData("b b~", 0.58, 0.03)]
    [InlineData("w+ w-", 0.214, 0.1)]
    [InlineData("g g", 0.082, 0.03)]
    [InlineData("ta- ta+", 0.063, 0.03)]
    [InlineData("c c~", 0.029, 0.03)]
    [InlineData("z z", 0.026, 0.1)]
    [InlineData("a a", 0.0023, 0.03)]
    [InlineData("z a", 0.00153, 0.03)]
    public void The_Higgs_boson_has_its_known_branching_ratios(string names, double known, double tolerance) =>
        Assert.Equal(1, Generator.Width(new("h")).Channels.Single(one => one.Names == names).BranchingRatio / known, tolerance);

    [Theory]
    [InlineData("t", 1.5)]
    [InlineData("w+", 2.085)]
    [InlineData("z", 2.4952)]
    [InlineData("h", 0.00407)]
    public void A_width_starts_from_its_default_and_moves_continuously(string name, double usual)
    {
        Assert.Equal(usual, Generator.Width(new(name) { Masses = new() { Bottom = 4.75 } }).Width);
        Assert.Equal(1, Generator.Width(new(name) { Electroweak = new() { FermiConstant = 1.16638e-5 } }).Width / usual, 1e-5);
    }

    [Theory]
    [InlineData(2 * 80.379)]
    [InlineData(2 * 91.1876)]
    [InlineData(2 * 173.0)]
    public void The_Higgs_width_has_no_step_at_a_threshold(double mass)
    {
        static double At(double mass) => Generator.Width(new("h") { Electroweak = new() { HiggsMass = mass } }).Width;
        Assert.Equal(1, At(mass + 1e-3) / At(mass - 1e-3), 2e-3);
    }

    [Fact]
    public void For_random_parameters_the_ratios_add_up_and_each_two_body_formula_is_that_of_its_amplitude()
    {
        var random = new RandomStream(23, StreamUse.Run, 0, 0);
        for (int round = 0; round < 12; round++)
        {
            Settings settings = Random(random);
            foreach (string name in (string[])["t", "w+", "z", "h"])
            {
                DecayWidth table = Generator.Width(settings with { Process = name });
                Assert.InRange(table.Channels.Sum(channel => channel.BranchingRatio), 0.9, 1.001);
                Assert.Empty(table.Warnings);
                Assert.All(table.Channels.Where(channel => !channel.IsOffShell && round < 4), channel =>
                    Assert.Equal(
                        1, Generator.Width(settings with { Process = $"{name} > {channel.Names}" }).Width / channel.Width, 1e-9));
            }
        }
    }

    [Theory]
    [InlineData("p p > h", "h", 4)]
    [InlineData("p p > z", "z", 2)]
    [InlineData("p p > w+", "w+", 1)]
    [InlineData("p p > t w-", "t", 1)]
    public void A_decay_multiplies_the_cross_section_by_its_ratio(string production, string name, int channels)
    {
        Settings settings = Random(new((ulong)production.Length, StreamUse.Run, 0, 0)) with { Masses = new() { Top = 210 } };
        CrossSection stable = ShortRuns.To(0.003, settings with { Process = production });
        PartialWidth[] open = [.. Generator.Width(settings with { Process = name }).Channels.Where(one => !one.IsOffShell)];
        foreach (PartialWidth channel in open.OrderBy(one => one.Daughters[^1] is not (Pdg.Gluon or Pdg.Photon)).Take(channels))
        {
            CrossSection decayed =
                ShortRuns.To(0.003, settings with { Process = $"{production}, {name} > {channel.Names}", ResonanceWindow = 0 });
            Assert.Equal(channel.BranchingRatio, decayed.Sigma / stable.Sigma,
                4 * channel.BranchingRatio * double.Hypot(decayed.Error / decayed.Sigma, stable.Error / stable.Sigma));
        }
    }

    /// <summary>A pair of leptons has 1/9 of a W's decays, and the neutrinos of one flavour a known share of a Z's.</summary>
    [Theory]
    [InlineData("h > e+ ve mu- vm~", "w+ w-", 125, 173)]
    [InlineData("h > e+ ve mu- vm~", "w+ w-", 159, 173)]
    [InlineData("t > b e+ ve", "b w+", 125, 78)]
    public void A_channel_off_its_shell_is_the_integral_over_its_fermions(string decay, string names, double higgs, double top)
    {
        var settings = new Settings(decay) { Masses = new() { Top = top }, Electroweak = new() { HiggsMass = higgs } };
        DecayWidth leptonic = Generator.Width(settings, new() { Precision = 0.003 });
        PartialWidth whole = Generator.Width(settings with { Process = decay[..1] }).Channels.Single(one => one.Names == names);
        Assert.True(whole.IsOffShell);
        Assert.Equal(whole.Width / (decay[0] == 'h' ? 81 : 9), leptonic.Width, (4 * leptonic.Error) + (1e-3 * leptonic.Width));
    }

    [Fact]
    public void A_given_width_is_kept_with_a_warning_if_it_is_too_small()
    {
        var settings = new Settings("p p > h, h > z z") { Electroweak = new() { HiggsMass = 300, HiggsWidth = 0.00407 } };
        CrossSection result = ShortRuns.To(0.01, settings);
        Assert.Equal(1933, result.Sigma, 10.0);
        Assert.Contains("below the sum of its partial widths", Assert.Single(result.Warnings));
    }

    [Theory]
    [InlineData("z > e+ e- a", "can become soft")]
    [InlineData("z > e+ e- mu+ mu-", "nearly real")]
    [InlineData("h > z z", "is closed")]
    [InlineData("p p > z", "one particle")]
    [InlineData("j", "not one particle")]
    public void What_has_no_finite_width_is_refused(string decay, string cause) =>
        Assert.Contains(cause, Assert.Throws<InputException>(() => Generator.Width(new(decay))).Message);

    private static Settings Random(RandomStream random)
    {
        double Between(double low, double high) => low * Math.Pow(high / low, random.Next());
        double z = Between(60, 250);
        return new("")
        {
            Masses = new() { Top = Between(40, 400), Bottom = random.Next() < 0.5 ? 0 : Between(2, 20) },
            Electroweak = new()
            {
                ZMass = z,
                WMass = z * Between(0.4, 0.95),
                HiggsMass = Between(50, 700),
                FermiConstant = Between(5e-6, 2e-5)
            },
            Parameters = new Dictionary<string, double>
            {
                ["kappa_v"] = Between(0.5, 2),
                ["kappa_g"] = Between(0.5, 2),
                ["kappa_a"] = Between(0.5, 2),
                ["ymb"] = Between(1, 10),
                ["ymt"] = Between(100, 300),
            },
        };
    }
}
