using Xunit.Abstractions;
using static Jetwise.Tests.ShortRuns;

namespace Jetwise.Tests;

/// <summary>Methods and ways of writing a sum share little code, and must give one cross section.</summary>
public class AgreementTests(ITestOutputHelper output)
{
    [Theory]
    [Trait("Category", "Validation")]
    [InlineData("p p > 2j", 0.005)]
    [InlineData("p p > 4j", 0.02)]
    [InlineData("p p > 6j", 0.06)]
    [InlineData("u u > 3u u~ g", 0.03)]
    [InlineData("p p~ > b b~ 2j", 0.02)]
    [InlineData("p p > t t~ 2j", 0.02)]
    [InlineData("p p > t t~ t t~", 0.02)]
    public void All_methods_agree(string process, double precision) =>
        CompareMethods(process, Thorough ? precision / 3 : precision);

    [Theory]
    [Trait("Category", "Validation")]
    [InlineData("p p > 7j")]
    [InlineData("p p > 8j")]
    [InlineData("p p > t t~ 6j")]
    public void Exact_and_sampled_colour_agree_at_many_jets(string process)
    {
        CompareMethods(process, Thorough ? 0.03 : 0.08, [Method.SampledColour]);
        if (Thorough)
        {
            // A point of the paper's method takes 2 ms at 8 jets, and has a relative variance of a thousand.
            CompareMethods(process, 0.1, [Method.Paper]);
        }
    }

    [Fact]
    public void The_flavour_integral_is_the_sum_of_its_explicit_flavours()
    {
        var settings = new Settings("q q~ > q q~ g") { Flavours = 2 };
        var process = Process.Parse(settings.Process, 2, new());
        CrossSection[] parts = [.. process.Subprocesses.Select(s => To(0.01, settings with { Process = s.Spell() }))];
        Assert.Equal(6, parts.Length);
        foreach (Method method in (Method[])[Method.Paper, Method.ExactColour])
        {
            AssertAddUp(parts, To(0.008, settings with { Method = method }));
        }
    }

    [Theory]
    [InlineData(Method.ExactColour)]
    [InlineData(Method.Paper)]
    public void Negative_densities_count_as_zero_or_keep_their_sign(Method method)
    {
        // In this slice the strange antiquark of NNPDF3.0 is negative at many points; the quadrature knows nothing of signs.
        var slice = new Cuts { PtMin = 3500, PtMax = 3600 };
        var settings = new Settings("q~ g > q~ g") { Method = method, AlphaS = 0.1, MuF = Scale.Fixed(5), Cuts = slice };
        Pdf pdf = Pdf.Load(settings.Pdf);
        (double signed, double positive) = (0, 0);
        const int Steps = 120;
        const double Cell = 12.5 * (4.0 / Steps) * (4.0 / Steps);
        static double Rapidity(int step) => (4 * (step + 0.5) / Steps) - 2;
        for (int i = 0; i < 8 * Steps * Steps; i++)
        {
            double pt = 3500 + (100 * ((i % 8) + 0.5) / 8), y3 = Rapidity(i / 8 % Steps), y4 = Rapidity(i / 8 / Steps);
            double x1 = pt * (Math.Exp(y3) + Math.Exp(y4)) / 14000, x2 = pt * (Math.Exp(-y3) + Math.Exp(-y4)) / 14000;
            double s = x1 * x2 * 14000 * 14000, t = -pt * pt * (1 + Math.Exp(y4 - y3)), u = -s - t;
            double me2 = (((s * s) + (u * u)) / (t * t)) - (4.0 / 9 * ((s * s) + (u * u)) / (s * u));
            double partonic = Math.PI * 0.01 * me2 / (s * s) * 2 * pt * Cell * 3.893793721e8;
            for (int flavour = -5; flavour < 0 && x1 < 1 && x2 < 1; flavour++)
            {
                (double quark, double gluon) = (pdf.Xf(flavour, x1, 5), pdf.Xf(21, x2, 5));
                signed += quark * gluon * partonic;
                positive += Math.Max(0, quark) * Math.Max(0, gluon) * partonic;
            }
        }

        var options = new RunOptions { Points = 300_000, Threads = 1 };
        CrossSection zero = Generator.CrossSection(settings, options);
        CrossSection kept = Generator.CrossSection(settings with { NegativePdfs = NegativePdfs.Keep }, options);
        Assert.True(Math.Abs(positive - signed) > 10 * kept.Error, $"{signed} and {positive} ± {kept.Error}");
        Assert.Equal(signed, kept.Sigma, 4 * kept.Error);
        Assert.Equal(positive, zero.Sigma, 4 * zero.Error);
    }

    [Fact]
    public void The_warm_up_finds_a_peak_in_a_corner_of_phase_space_with_any_seed()
    {
        // Heavy dijets come mostly from the softest and most forward jets that the cuts allow.
        var settings = new Settings("p p > 2j") { AlphaS = 0.1, Cuts = new() { MjjMin = 8000 } };
        CrossSection flat = To(0.01, settings with { PhaseSpace = PhaseSpace.Sarge });
        Assert.All(Enumerable.Range(1, 8), seed => AssertAgree(flat, To(0.01, settings with { Seed = (ulong)seed })));
    }

    [Fact]
    public void Quark_annihilation_into_tops_has_its_closed_form()
    {
        const double S = 500.0 * 500, Rho = 4 * 173 * 173 / S;
        double exact = 8 * Math.PI * 0.01 / (27 * S) * Math.Sqrt(1 - Rho) * (1 + (Rho / 2)) * 3.893793721e8;
        CrossSection result = To(0.001, new("u u~ > t t~") { Beams = Beams.Partons, Energy = 500, AlphaS = 0.1 });
        Assert.Equal(exact, result.Sigma, 4 * result.Error);
    }

    [Fact]
    public void An_antiproton_is_the_proton_conjugated() => AssertAgree(
        To(0.005, new("g u > t t~ u")), To(0.005, new("g u~ > t t~ u~") { Beams = Beams.ProtonAntiproton, Seed = 2 }));

    [Fact]
    public void Slices_add_up()
    {
        var settings = new Settings("p p > 3j");
        CrossSection whole = To(0.003, settings with { Cuts = new() { LeadPtMin = 200 } });
        CrossSection[] parts =
        [
            To(0.005, settings with { Cuts = new() { LeadPtMin = 200, LeadPtMax = 260, HtMax = 600 } }),
            To(0.005, settings with { Cuts = new() { LeadPtMin = 200, PtMax = 260, HtMin = 600 } }),
            To(0.005, settings with { Cuts = new() { Custom = state => state.Jets.ToArray().Any(jet => jet.Pt > 260) } }),
        ];
        AssertAddUp(parts, whole);
    }

    private static void AssertAddUp(CrossSection[] parts, CrossSection whole) => Assert.Equal(
        whole.Sigma, parts.Sum(part => part.Sigma), 4 * Math.Sqrt(parts.Append(whole).Sum(part => part.Error * part.Error)));

    private void CompareMethods(string process, double precision, Method[]? others = null)
    {
        var settings = new Settings(process);
        CrossSection exact = To(precision / 3, settings);
        foreach (Method method in others ?? [Method.SampledColour, Method.Paper])
        {
            CrossSection other = To(precision, settings with { Method = method, Seed = 2 });
            output.WriteLine(
                $"{process}: exact colour {exact.Sigma:G5} ± {exact.Error:G2}, {method} {other.Sigma:G5} ± {other.Error:G2}");
            AssertAgree(exact, other);
        }
    }
}
