using System.Text.RegularExpressions;
using static Jetwise.Tests.ShortRuns;

namespace Jetwise.Tests;

public class NegativeDensityTests
{
    /// <summary>The default set's antiquarks are mostly negative here.</summary>
    private static readonly Settings HeavyPair =
        new("p p > e+ ve") { Cuts = new() { Expressions = ["m(e+ ve) > 6500"] }, ScaleVariations = true, Seed = 1 };

    [Fact]
    public void No_cross_section_and_no_weight_is_negative()
    {
        Settings signed = HeavyPair with { NegativePdfs = NegativePdfs.Keep };
        Assert.Contains(Generator.Events(signed, 100, new() { Threads = 1 }), e => e.Weight < 0);
        CrossSection result = To(0.02, HeavyPair);
        Assert.True(result.Sigma > 0 && result.Variations.All(variation => variation.Sigma > 0));
        Assert.Empty(result.Warnings);
        Assert.All(
            Generator.Events(HeavyPair, 2000, new() { Threads = 1 }),
            e => Assert.True(e.Weight > 0 && e.Variations.All(weight => weight >= 0)));
    }

    [Theory]
    [InlineData("q g > q g")]
    [InlineData("q g > a q")]
    public void A_member_counts_where_the_central_one_is_negative(string process)
    {
        // Member 0 has a negative d quark. In member 1 it is positive.
        using var sets = new ScratchSets();
        string flipped = Regex.Replace(ScratchSets.Grid(), @"-(?=\d\.)", "");
        string folder = sets.Write("Toy", ScratchSets.Info, ScratchSets.Grid(), flipped, ScratchSets.Grid());
        var settings = new Settings(process) { Pdf = folder, Flavours = 2, MuF = Scale.Fixed(50), AlphaS = 0.1 };
        CrossSection varied = To(0.001, settings with { PdfVariations = true });
        CrossSection member = To(0.001, settings with { Pdf = folder + "/1" });
        Assert.True(Math.Abs(member.Sigma - varied.Sigma) > 8 * double.Hypot(member.Error, varied.Variations[1].Error));
        Assert.Equal(member.Sigma, varied.Variations[1].Sigma, 4 * double.Hypot(member.Error, varied.Variations[1].Error));
    }

    [Fact]
    public void Cuts_that_leave_only_negative_densities_give_zero_and_no_events()
    {
        // The default set's gluon is negative above x = 0.6 or so.
        var settings = new Settings("g g > 2g") { Energy = 200, Cuts = new() { PtMin = 70 }, Seed = 1 };
        CrossSection result = To(0.01, settings);
        Assert.Equal((0, 0), (result.Sigma, result.Error));
        Assert.StartsWith("σ is zero", Assert.Single(result.Warnings));
        IEnumerable<Event> events = Generator.Events(settings, 1, new() { Threads = 1 });
        Assert.Contains("PDF is positive", Assert.Throws<InputException>(() => events.First()).Message);
    }
}
