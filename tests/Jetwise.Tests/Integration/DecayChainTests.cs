using static Jetwise.Tests.ShortRuns;

namespace Jetwise.Tests;

/// <summary>The counting of decay chains and their windows of mass, through the public API alone.</summary>
public class DecayChainTests
{
    private static readonly Electroweak Model = new();
    private static readonly Scale Fixed = Scale.Fixed(100);

    /// <summary>The decays of Z bosons as they are written, and the channels that they hold.</summary>
    private static readonly (string Written, string[] Channels)[] OfZ =
    [
        ("l+ l-", ["e+ e-", "mu+ mu-"]), ("e+ e-", ["e+ e-"]), ("mu+ mu-", ["mu+ mu-"]), ("vl vl~", ["ve ve~", "vm vm~"]),
        ("j j", ["d d~", "u u~"]), ("u u~", ["u u~"]),
    ];

    [Theory]
    [Trait("Category", "Slow")]
    [InlineData("g g > h, h > z z", 1)]
    [InlineData("u u~ > z z", 2)]
    public void A_sum_is_the_sum_of_its_distinct_channels(string production, int seed)
    {
        var random = new Random(seed);
        Dictionary<string, CrossSection> known = [];
        CrossSection Run(string decays) => known.GetValueOrDefault(decays) ?? (known[decays] =
            To(0.01, new(production + decays) { Flavours = 2, MuR = Fixed, MuF = Fixed, Seed = (ulong)known.Count + 1 }));
        int[][] choices =
            [[0], [4], [0, 1], [4, 5], .. Enumerable.Range(0, 4).Select(_ => random.GetItems([0, 1, 2, 3, 4, 5], 2))];
        foreach (int[] chosen in choices)
        {
            CrossSection sum = Run(string.Concat(chosen.Select(i => $", z > {OfZ[i].Written}")));
            CrossSection[] channels =
            [
                .. (from first in OfZ[chosen[0]].Channels
                    from second in OfZ[chosen[^1]].Channels
                    select string.Concat(new[] { first, second }.Order(StringComparer.Ordinal).Select(one => $", z > {one}")))
                    .Distinct().Select(Run),
            ];
            Assert.Equal(
                channels.Sum(one => one.Sigma), sum.Sigma, 4 * Math.Sqrt(channels.Append(sum).Sum(one => one.Error * one.Error)));
        }
    }

    /// <summary>Leptons couple alike, so σ is in proportion to the number of ways to give each particle a channel.</summary>
    [Theory]
    [Trait("Category", "Slow")]
    [InlineData("g g > h, h > z z", ", z > e+ e-", ", z > l+ l-", 4)]
    [InlineData("g g > h, h > z z", ", z > e+ e-", ", z > mu+ mu-, z > e+ e-", 2)]
    [InlineData("g g > h, h > z z", ", z > e+ e-", ", z > e+ e-, z > mu+ mu- + g g > h, h > z z, z > mu+ mu-, z > e+ e-", 2)]
    [InlineData("g g > h, h > w+ w-", ", w+ > e+ ve, w- > e- ve~", ", w+ > l+ vl, w- > l- vl~", 4)]
    [InlineData("u u~ > z z z", ", z > e+ e-", ", z > l+ l-", 8)]
    [InlineData("u u~ > z z z", ", z > e+ e-", ", z > l+ l-, z > e+ e-, z > l+ l-", 7)]
    [InlineData("u u~ > t t~ t t~", ", t > b e+ ve", ", t > b l+ vl", 4)]
    [InlineData("u u~ > t t~ t t~", ", t > b w+, w+ > e+ ve", ", t > b w+, w+ > l+ vl", 4)]
    [InlineData("u u~ > z h h", ", (h > z z, z > e+ e-)", ", (h > z z, z > l+ l-)", 16)]
    public void Each_way_to_choose_the_channels_counts_once(string production, string one, string many, int ways)
    {
        static CrossSection Run(string process) =>
            To(0.01, new(process) { Beams = process.StartsWith('u') ? Beams.Partons : Beams.ProtonProton, Energy = 1000 });
        (CrossSection single, CrossSection sum) = (Run(production + one), Run(production + many));
        Assert.Equal(ways * single.Sigma, sum.Sigma, 4 * double.Hypot(ways * single.Error, sum.Error));
    }

    [Fact]
    [Trait("Category", "Slow")]
    public void Four_leptons_from_a_Higgs_boson_come_two_to_one_to_one()
    {
        const int Count = 2000;
        Event[] events = [.. Generator.Events(new("p p > h, h > z z, z > l+ l-") { Seed = 1 }, Count, new() { Threads = 1 })];
        foreach ((int electrons, double share) in new[] { (0, 0.25), (1, 0.5), (2, 0.25) })
        {
            Assert.Equal(
                share * Count, events.Count(e => e.Particles.Count(particle => particle.Pdg == 11) == electrons),
                4 * Math.Sqrt(Count * share * (1 - share)));
        }
    }

    [Fact]
    [Trait("Category", "Slow")]
    public void The_jets_of_one_boson_are_cut_beside_the_leptons_of_another()
    {
        static CrossSection Run(string quarks) =>
            To(0.01, new($"u u~ > z z, z > {quarks}, z > e+ e-") { Flavours = 2, Cuts = new() { CutDecays = true, PtMin = 50 } });
        (CrossSection jets, CrossSection up, CrossSection down) = (Run("j j"), Run("u u~"), Run("d d~"));
        Assert.Equal(up.Sigma + down.Sigma, jets.Sigma, 4 * double.Hypot(jets.Error, double.Hypot(up.Error, down.Error)));
    }

    /// <summary>A Breit-Wigner peak has the share (2/π) arctan 2N within N widths of its pole.</summary>
    [Theory]
    [Trait("Category", "Slow")]
    [InlineData("p p > h j, h > ta+ ta-", 15, 1)]
    [InlineData("p p > h, h > z z, z > e+ e-", 0.5, 3, 300)]
    [InlineData("p p > t t~, t > b e+ ve", 0.5, 1)]
    [InlineData("p p > t t~ j, t > b e+ ve, t~ > b~ j j", 1, 2)]
    [InlineData("p p > t t~, (t > b w+, w+ > e+ ve), t~ > b~ mu- vm~", 0.5, 3)]
    [InlineData("p p > w+ z, w+ > e+ ve, z > mu+ mu-", 0.5, 2)]
    public void A_window_keeps_its_share_of_each_peak(string process, double widths, int peaks, double higgsMass = 125)
    {
        var settings = new Settings(process) { MuR = Fixed, MuF = Fixed, Electroweak = new() { HiggsMass = higgsMass } };
        CrossSection narrow = To(0.005, settings with { ResonanceWindow = 0 });
        CrossSection kept = To(0.005, settings with { ResonanceWindow = widths });
        double share = Math.Pow(2 / Math.PI * Math.Atan(2 * widths), peaks);
        Assert.Equal(share * narrow.Sigma, kept.Sigma, 4 * double.Hypot(share * narrow.Error, kept.Error));
    }

    [Fact]
    [Trait("Category", "Slow")]
    public void A_boson_on_its_shell_decays_by_its_branching_ratio()
    {
        // Γ(W → e ν) = G_F m³ / (6 √2 π).
        double ratio = Model.FermiConstant * Math.Pow(Model.WMass, 3) / (6 * Math.Sqrt(2) * Math.PI) / Model.WWidth;
        CrossSection stable = To(0.002, new("p p > w+ j"));
        CrossSection decayed = To(0.002, new("p p > w+ j, w+ > e+ ve") { ResonanceWindow = 0 });
        Assert.Equal(ratio * stable.Sigma, decayed.Sigma, 4 * double.Hypot(ratio * stable.Error, decayed.Error));
    }

    [Fact]
    [Trait("Category", "Slow")]
    public void The_default_window_is_15_widths_of_a_W_and_none_of_a_top()
    {
        Particle[] rows = [.. Generator.Events(new("p p > t t~, t > b w+, w+ > e+ ve") { Seed = 1 }, 3000, new() { Threads = 1 })
            .SelectMany(e => e.Resonances)];
        Assert.InRange(rows.Where(row => row.Pdg == 24).Max(row => Math.Abs(row.Mass - Model.WMass)) / Model.WWidth, 13, 15);
        Assert.All(rows.Where(row => row.Pdg == 6), top => Assert.Equal(173, top.Mass, 1e-6));
    }

    [Theory]
    [Trait("Category", "Slow")]
    [InlineData("p p > h, h > z z, z > l+ l-", 173, 0)]
    [InlineData("g g > t t~, t > b w+, w+ > e+ ve", 60, 0)]
    [InlineData("u u~ > z, z > e+ e-", 173, 500)]
    [InlineData("u u~ > z z, z > e+ e-", 173, 150)]
    public void A_boson_that_is_forced_off_its_shell_has_no_window(string process, double topMass, double energy)
    {
        var settings = new Settings(process) { Masses = new() { Top = topMass } };
        settings = energy > 0 ? settings with { Beams = Beams.Partons, Energy = energy } : settings;
        AssertAgree(To(0.01, settings), To(0.01, settings with { ResonanceWindow = double.PositiveInfinity, Seed = 2 }));
    }

    [Fact]
    [Trait("Category", "Validation")]
    public void Scattered_W_bosons_in_a_chain_are_near_the_full_process()
    {
        static double Run(string process) =>
            To(0.007, new(process) { Energy = 1e5, MuR = Fixed, MuF = Fixed, Cuts = new() { MjjMin = 500 } }).Sigma;
        Assert.Equal(1, Run("u u > w+ w+ d d QCD=0, w+ > e+ ve, w+ > mu+ vm") / Run("u u > e+ ve mu+ vm d d QCD=0"), 0.06);
    }

    [Theory]
    [Trait("Category", "Slow")]
    [InlineData("p p > z h", ", h > e+ e- mu+ mu-", "p p > h")]
    [InlineData("g g > t t~, t~ > b~ w-", ", t > b e+ ve", "u u~ > t t~")]
    public void A_resonance_in_a_decay_has_its_width_beside_a_stable_one(string process, string decay, string other)
    {
        static double Run(string text) => To(0.004, new(text) { MuR = Fixed, MuF = Fixed }).Sigma;
        Assert.Equal(1, Run(process + decay) / Run(process) / (Run(other + decay) / Run(other)), 4 * 2 * 0.004);
    }

    [Theory]
    [Trait("Category", "Quick")]
    [InlineData("p p > z j, z > e+ e-", null, "m(e+ e-) > 200")]
    [InlineData("p p > z j, z > e+ e-", null, "m(z) > 110")]
    [InlineData("p p > z j, z > l+ l-", null, "m(l+ l-) < 60")]
    [InlineData("p p > z j, z > e+ e-", 3.0, "m(z) > 110")]
    [InlineData("p p > w+, w+ > e+ ve", null, "pt(e+) > 50")]
    [InlineData("p p > z z, z > l+ l-", null, "m(z z) < 150")]
    [InlineData("p p > t t~, t > b w+, w+ > e+ ve", null, "m(b e+ ve) > 200")]
    [InlineData("p p > h, h > z z, z > l+ l-", 0.0, "pt(l) > 5")]
    [InlineData("p p > h, h > z z, z > l+ l-", 5.0, "pt(l) > 5")]
    [InlineData("p p > z, z > e+ e-", -1.0, "pt(l) > 5")]
    [InlineData("p p > z, z > e+ e-", double.NaN, "pt(l) > 5")]
    public void What_lies_outside_the_window_is_refused_by_its_name(string process, double? window, string cut)
    {
        var settings = new Settings(process) { ResonanceWindow = window, Cuts = new() { Expressions = [cut] } };
        Assert.Contains("--resonance-window", Assert.Throws<InputException>(() => To(0.1, settings)).Message);
    }

    [Theory]
    [Trait("Category", "Quick")]
    [InlineData("p p > h, h > z e+ e-", 2.085)]
    [InlineData("p p > t t~, t > b e+ ve", 0)]
    public void A_decay_through_a_pole_without_a_width_is_refused(string process, double wWidth) => Assert.Contains(
        "diverges",
        Assert.Throws<InputException>(() => To(0.1, new(process) { Electroweak = new() { HiggsMass = 300, WWidth = wWidth } }))
            .Message);

    [Fact]
    [Trait("Category", "Quick")]
    public void A_window_without_a_chain_gets_a_warning() => Assert.Contains(
        "--resonance-window acts on nothing", Assert.Single(To(0.1, new("p p > e+ e-") { ResonanceWindow = 3 }).Warnings));
}
