using Xunit.Abstractions;

namespace Jetwise.Tests;

/// <summary>
/// A gauge-invariant square, summed over the helicities of gluons and photons, is the same in every frame, since a boost adds a
/// multiple of k to each polarisation vector. That is the Ward identity. Those of SU(2) show in how a square scales with energy.
/// </summary>
[Trait("Category", "Quick")]
public class WidthSchemeTests(ITestOutputHelper output)
{
    [Theory]
    [InlineData("u d~ > e+ ve a", true)]
    [InlineData("u u~ > e+ e- a a", true)]
    [InlineData("u u~ > ve ve~ a a", true)]
    [InlineData("u u~ > e+ ve mu- vm~ g", true)]
    [InlineData("u u~ > w+ w- a", true)]
    [InlineData("u d~ > w+ a a", true)]
    [InlineData("u d~ > e+ ve mu+ mu- g", true)]
    [InlineData("g g > t t~ e+ e-", true)]
    [InlineData("u d~ > t t~ e+ ve g", true)]
    [InlineData("u d > u d a QCD=0", true)]
    [InlineData("u u > u d e+ ve g QCD=1", true)]
    [InlineData("g g > t t~ g, t > b e+ ve, t~ > b~ d u~", true)]
    [InlineData("u d~ > e+ ve a a", false)]
    [InlineData("u u~ > e+ ve mu- vm~ a", false)]
    [InlineData("u d > u d a a QCD=0", false)]
    [InlineData("u u > u d e+ ve a QCD=0", false)]
    [InlineData("g g > e+ ve mu- vm~ b b~", false)]
    [InlineData("g b > w+ w- b", false)]
    [InlineData("b b~ > e+ ve mu- vm~ g", false)]
    [InlineData("u b > d t a", false)]
    [InlineData("g b > t e- ve~ a", false)]
    public void The_default_keeps_the_Ward_identity_and_is_fixed_where_that_does(string process, bool isFixedInvariant)
    {
        double Violation(WidthScheme scheme)
        {
            MatrixElement element = Element(process, scheme);
            FourMomentum[] point = Point(element, process, 1);
            var frame = new FourMomentum(3, 1, -2, 1.5);
            return Math.Abs((element.Evaluate([.. point.Select(p => p.BoostedFrom(frame))]) / element.Evaluate(point)) - 1);
        }

        output.WriteLine($"{process}: {Violation(WidthScheme.Fixed):G2} {Violation(WidthScheme.Auto):G2}");
        Assert.InRange(Violation(WidthScheme.Auto), 0, 1e-10);
        Assert.Equal(isFixedInvariant, Violation(WidthScheme.Fixed) < 1e-10);
        AssertDefault(process, isFixedInvariant);
    }

    [Theory]
    [InlineData("u u~ > w+ w-")]
    [InlineData("u d~ > w+ z")]
    [InlineData("u u~ > z h")]
    [InlineData("u d > u d h QCD=0")]
    [InlineData("u u~ > w+ w- z")]
    [InlineData("u u~ > w+ w-, w+ > e+ ve, w- > mu- vm~")]
    public void Fixed_widths_stay_the_default_where_they_do_not_grow_with_energy(string process)
    {
        // In a 2 → n process |M|² scales as E^(4 − 2n) at most.
        MatrixElement element = Element(process, WidthScheme.Fixed);
        double growth = element.Evaluate(Point(element, process, 1000)) / element.Evaluate(Point(element, process, 100));
        Assert.InRange(growth * Math.Pow(10, (2 * Hard(process).Legs) - 8), 0, 1.1);
        AssertDefault(process, isFixed: true);
    }

    /// <summary>
    /// Forward quarks send longitudinal bosons at each other, whose scattering tends to a constant. The leptons of a process
    /// stand at the poles of the bosons of another.
    /// </summary>
    [Theory]
    [InlineData("u u > w+ w+ d d QCD=0")]
    [InlineData("u d > w+ w- u d QCD=0")]
    [InlineData("u d > z z d u QCD=0")]
    [InlineData("u u > e+ ve mu+ vm d d QCD=0", "u u > w+ w+ d d QCD=0, w+ > e+ ve, w+ > mu+ vm")]
    public void Scattered_bosons_grow_with_fixed_widths_and_not_with_the_default(string process, string? chain = null)
    {
        double[] masses = Hard(chain ??= process).Masses;
        FourMomentum[] At(double e) => RandomPoints.WithIncoming(
            RandomPoints.OnShell(0.8 * e, 0, 0.6 * e, masses[2]), RandomPoints.OnShell(-0.8 * e, 0, -0.6 * e, masses[3]),
            RandomPoints.OnShell(20, 30, 3 * e, 0), RandomPoints.OnShell(-20, -30, -3 * e, 0));
        double Growth(MatrixElement element) =>
            element.Evaluate(Decayed(element, chain, At(3e4))) / element.Evaluate(Decayed(element, chain, At(3e3)));
        output.WriteLine($"{process}: {Growth(Element(process, WidthScheme.Fixed)):G4} {Growth(new(process)):G4}");
        Assert.InRange(Growth(new(process)), 0, 1.1);
        Assert.True(Growth(Element(process, WidthScheme.Fixed)) > 100);
    }

    [Theory]
    [InlineData("g b > w+ w- b", WidthScheme.ComplexMass)]
    [InlineData("p p > e+ e-", WidthScheme.Fixed)]
    public void A_run_takes_the_same_scheme_and_only_a_wrong_choice_gets_a_warning(string process, WidthScheme expected)
    {
        CrossSection Run(WidthScheme scheme) => Generator.CrossSection(
            new(process) { Electroweak = new() { WidthScheme = scheme } }, new() { Points = 1000, Threads = 1 });
        static bool Warns(CrossSection result) => result.Warnings.Any(warning => warning.Contains("gauge invariant"));
        (CrossSection usual, CrossSection withFixed) = (Run(WidthScheme.Auto), Run(WidthScheme.Fixed));
        Assert.Equal(expected == WidthScheme.Fixed, usual.Sigma == withFixed.Sigma);
        Assert.Equal((false, expected != WidthScheme.Fixed), (Warns(usual), Warns(withFixed)));
    }

    private static MatrixElement Element(string process, WidthScheme scheme) =>
        new(process, 0.118, null, new() { WidthScheme = scheme });

    private static MatrixElement Hard(string process) => new(process.Split(',')[0]);

    private static void AssertDefault(string process, bool isFixed)
    {
        var usual = new MatrixElement(process);
        FourMomentum[] point = Point(usual, process, 1);
        Assert.Equal(
            Element(process, isFixed ? WidthScheme.Fixed : WidthScheme.ComplexMass).Evaluate(point), usual.Evaluate(point));
    }

    private static FourMomentum[] Point(MatrixElement element, string process, double scale)
    {
        double[] masses = Hard(process).Masses;
        FourMomentum[] massless = RandomPoints.Draw(new double[masses.Length], new RandomStream(2))[2..];
        return Decayed(element, process, RandomPoints.WithIncoming(
            [.. massless.Select((p, i) => RandomPoints.OnShell(scale * p.Px, scale * p.Py, scale * p.Pz, masses[i + 2]))]));
    }

    /// <summary>The first outgoing particles decay, into equal shares in a plane.</summary>
    private static FourMomentum[] Decayed(MatrixElement element, string process, FourMomentum[] hard)
    {
        int decays = process.Count(letter => letter == ','), each = 1 + ((element.Legs - hard.Length) / Math.Max(1, decays));
        return
        [
            .. hard.SelectMany((p, leg) => leg < 2 || leg >= 2 + decays ? [p]
                : from i in Enumerable.Range(0, each)
                  let angle = 1 + (Math.Tau * i / each)
                  select (p.Mass / each * new FourMomentum(1, Math.Cos(angle), 0, Math.Sin(angle))).BoostedFrom(p)),
        ];
    }
}
