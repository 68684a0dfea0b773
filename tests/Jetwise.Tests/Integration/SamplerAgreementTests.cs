using static Jetwise.Tests.ShortRuns;

namespace Jetwise.Tests;

/// <summary>The samplers share little code, and must give one cross section.</summary>
public class SamplerAgreementTests
{
    [Theory]
    [Trait("Category", "Validation")]
    [InlineData("p p > 2j", 0.005)]
    [InlineData("p p > 3j", 0.015)]
    [InlineData("p p > 4j", 0.03)]
    [InlineData("p p > 5j", 0.06)]
    [InlineData("g g > b b~", 0.01)]
    [InlineData("g g > t t~ b b~", 0.03, "pt(b) > 60", "dr(heavy, heavy) > 0.7")]
    public void All_samplers_agree(string process, double precision, params string[] cuts)
    {
        Settings settings = Settings.Paper(process) with { Masses = new() { Bottom = process.Contains('b') ? 4.75 : 0 } };
        settings = settings with { Cuts = settings.Cuts with { Expressions = cuts } };
        CrossSection antenna = To(precision / 3, settings);
        AssertAgree(antenna, To(precision, settings with { PhaseSpace = PhaseSpace.Rambo }));
        AssertAgree(antenna, To(precision, settings with { PhaseSpace = PhaseSpace.Sarge }));
    }

    [Theory]
    [InlineData("g g > 4g")]
    [InlineData("u u~ > t t~ g")]
    public void Samplers_agree_for_parton_beams(string process)
    {
        var cuts = new Cuts { PtMin = 50, DrMin = 0.7 };
        var settings = new Settings(process) { Beams = Beams.Partons, Energy = 600, AlphaS = 0.1, Cuts = cuts };
        AssertAgree(To(0.003, settings), To(0.004, settings with { PhaseSpace = PhaseSpace.Rambo }));
    }
}
