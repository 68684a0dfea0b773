using System.Numerics;
using System.Text.Json;

namespace Jetwise.Tests;

/// <summary>Beams of leptons and photons, against published values, closed forms and quadratures.</summary>
public class LeptonColliderTests
{
    private const double Picobarn = 3.893793721e8, Electron = 0.51099895e-3, Muon = 0.1056583755, Thomson = 1 / 137.035999;

    private static readonly Electroweak Usual = new();

    private static readonly JsonElement[] Benchmarks =
        [.. Repository.Reference("lepton-cross-sections.json").GetProperty("benchmarks").EnumerateArray()];

    public static TheoryData<int> BenchmarkNumbers => [.. Enumerable.Range(0, Benchmarks.Length)];

    [Theory]
    [MemberData(nameof(BenchmarkNumbers))]
    public void The_benchmarks_of_Higgs_factories_hold(int index)
    {
        JsonElement entry = Benchmarks[index];
        CrossSection result = Run(new(entry.GetProperty("process").GetString()!)
        {
            Energy = entry.GetProperty("sqrt_s_gev").GetDouble(),
            Electroweak = new() { FermiConstant = 1.16637e-5, WMass = 80.419, ZWidth = 2.4952 },
        });
        double error = double.Hypot(result.Error, entry.GetProperty("error_pb").GetDouble());
        Assert.Equal(entry.GetProperty("sigma_pb").GetDouble(), result.Sigma, 4 * error);
    }

    [Theory]
    [InlineData(91.2)]
    [InlineData(160)]
    public void The_line_shape_with_radiation_equals_a_quadrature(double energy)
    {
        // Each x is integrated in u = (1 − x)^b, in which the peak at x = 1 is flat.
        const int Steps = 3000;
        double b = Thomson / Math.PI * ((2 * Math.Log(energy / Electron)) - 1);
        (double X, double Weight)[] nodes = [.. Enumerable.Range(0, Steps).Select(i =>
        {
            double t = (i + 0.5) / Steps, lost = Math.Pow(1 - (t * t), 1 / b), x = 1 - lost;
            double hard = lost < 1e-12 ? 0 : (b / 2 * (1 + x))
                + (b * b / 8 * (((1 + (3 * x * x)) * Math.Log(x) / lost) + (4 * (1 + x) * Math.Log(lost)) + 5 + x));
            double soft = 1 + (3 * b / 4) + ((27 - (8 * Math.PI * Math.PI)) * b * b / 96);
            return (x, (soft - (hard * Math.Pow(lost, 1 - b) / b)) * 2 * t / Steps);
        })];
        double exact = nodes.Sum(one => one.Weight * nodes.Sum(
            other => energy * energy * one.X * other.X is var s && s > 400 ? other.Weight * MuonPairs(s, 0, 0) : 0));
        CrossSection result =
            ShortRuns.To(5e-4, new("e+ e- > mu+ mu-") { Energy = energy, Isr = true, Cuts = new() { MllMin = 20 } });
        Assert.Equal(exact, result.Sigma, 4 * result.Error);
    }

    [Fact]
    public void A_spread_folds_the_line_shape_with_a_Gaussian()
    {
        IEnumerable<(double Factor, double Weight)> nodes = Enumerable.Range(-30, 61)
            .Select(i => (1 + (0.02 * i / 5), Math.Exp(-i * i / 50.0) / (5 * Math.Sqrt(Math.Tau))));
        double exact = nodes.Sum(
            one => nodes.Sum(other => one.Weight * other.Weight * MuonPairs(90 * 90 * one.Factor * other.Factor, 0, 0)));
        AssertIs(exact, new("e+ e- > mu+ mu-") { Energy = 90, BeamSpread = 0.02 });
    }

    [Fact]
    public void Polarised_beams_weigh_the_helicities()
    {
        AssertIs(MuonPairs(8000, 0.3, -0.8), new("e+ e- > mu+ mu-") { Energy = Math.Sqrt(8000), BeamPolarisation = (0.3, -0.8) });
        AssertIs(MuonPairs(8000, -1, 1), new("e+{L} e-{R} > mu+ mu-") { Energy = Math.Sqrt(8000) });
    }

    /// <summary>The textbook value has no average over the helicity of the neutrino.</summary>
    [Fact]
    public void A_beam_of_neutrinos_is_left_handed()
    {
        double withoutWidth = Usual.FermiConstant * Usual.FermiConstant * 400 / Math.PI / (1 + (400 / Math.Pow(Usual.WMass, 2)));
        AssertIs(Picobarn * withoutWidth, new("vm e- > mu- ve") { Energy = 20, Electroweak = new() { WWidth = 0 } });
    }

    [Fact]
    public void The_mass_of_a_lepton_ends_a_collinear_pole_without_any_cut()
    {
        double dirac = Math.Tau * Usual.Alpha * Usual.Alpha / 1e4 * (Math.Log(1e4 / (Electron * Electron)) - 1);
        AssertIs(Picobarn * dirac, new("e+ e- > a a") { Energy = 100 });
        AssertIs(BreitWheeler(1), new("a a > mu+ mu-") { Energy = 1 });
    }

    /// <summary>
    /// With a mass a hundred times larger, the electron's flux of photons loses (α/2π) (1 + (1 − x)²)/x ln 100², and nothing else
    /// changes.
    /// </summary>
    [Fact]
    public void An_electron_is_scattered_down_to_its_own_mass()
    {
        // Both processes need one scheme, since a complex mixing angle lowers σ by 0.7%.
        var settings = new Settings("e- vm > e- mu- w+")
        {
            Energy = 120,
            Cuts = new() { Expressions = ["pt(mu-) > 5"] },
            Electroweak = new() { WidthScheme = WidthScheme.ComplexMass },
        };
        CrossSection With(double mass) =>
            ShortRuns.To(0.002, settings with { ParticleMasses = new Dictionary<string, double> { ["e"] = mass } });
        (CrossSection light, CrossSection heavy) = (With(Electron), With(100 * Electron));

        // Gauss's rule with three points, over the square root of the distance of x from the threshold.
        double least = Math.Pow((5 + double.Hypot(5, Usual.WMass)) / 120, 2), lost = 0;
        foreach (int node in (int[])[-1, 0, 1])
        {
            double t = (1 + (node * Math.Sqrt(0.6))) / 2, x = least + ((1 - least) * t * t);
            double flux = Usual.Alpha / Math.Tau * (1 + Math.Pow(1 - x, 2)) / x * Math.Log(1e4);
            CrossSection real = Run(settings with { Process = "a vm > mu- w+", Energy = 120 * Math.Sqrt(x) });
            lost += (node == 0 ? 8 : 5) / 18.0 * 2 * t * (1 - least) * flux * real.Sigma;
        }

        Assert.Equal(lost, light.Sigma - heavy.Sigma, 4 * double.Hypot(light.Error, heavy.Error));
    }

    [Fact]
    public void Photons_come_from_electrons_as_Weizsaecker_and_Williams_say()
    {
        static double Flux(double x)
        {
            double q = Electron * Electron * x * x / (1 - x);
            return q >= 100 ? 0 : Thomson / Math.Tau
                * (((2 - (2 * x) + (x * x)) / x * Math.Log(100 / q)) - (2 * Electron * Electron * x * ((1 / q) - 0.01)));
        }

        AssertIs(
            OverTwoFractions(
                100, 4 * Muon * Muon, (first, second, s) => first * Flux(first) * second * Flux(second) * BreitWheeler(s)),
            new("a a > mu+ mu-") { Energy = 100, PhotonsFrom = PhotonSource.Electron, MuF = Scale.Fixed(10) });
    }

    [Fact]
    public void Photons_come_from_protons_by_the_PDF()
    {
        using var sets = new ScratchSets();
        string path = sets.Unpack("NNPDF23_lo_as_0130_qed_0000.dat");
        Pdf pdf = Pdf.Load(path);
        double Density(double x) => Math.Max(0, pdf.Xf(22, x, 100));
        AssertIs(
            OverTwoFractions(13000, 50 * 50, (first, second, s) => Density(first) * Density(second) * BreitWheeler(s)),
            new("a a > mu+ mu-")
            {
                Energy = 13000,
                PhotonsFrom = PhotonSource.Proton,
                Pdf = path,
                AlphaS = 0.1,
                MuF = Scale.Fixed(100)
            });
    }

    /// <summary>dσ/dx dQ² = (G_F²/π) (m_W²/(Q² + m_W²))² Σ [q + (1 − y)² q̄].</summary>
    [Fact]
    public void A_neutrino_scatters_on_the_quarks_of_a_proton()
    {
        const int Steps = 400;
        var settings = new Settings("vm p > mu- j")
        {
            BeamEnergies = (30, 900),
            MuF = Scale.Fixed(100),
            Cuts = new() { PtMin = 0, EtaMax = double.PositiveInfinity },
            Electroweak = new() { WWidth = 0 },
        };
        (Pdf pdf, double exact) = (Pdf.Load(settings.Pdf), 0);
        foreach (double x in Enumerable.Range(0, Steps).Select(i => Math.Exp(-16 * (i + 0.5) / Steps)))
        {
            double Sum(params int[] codes) => codes.Sum(code => Math.Max(0, pdf.Xf(code, x, 100)));
            (double quarks, double antiquarks, double s) = (Sum(1, 3), Sum(-2, -4), 4 * 30 * 900 * x);
            exact += 16.0 / Steps * s * Enumerable.Range(0, Steps).Select(i => (i + 0.5) / Steps)
                .Average(y => (quarks + (Math.Pow(1 - y, 2) * antiquarks)) / Math.Pow(1 + (y * s / Math.Pow(Usual.WMass, 2)), 2));
        }

        AssertIs(exact * Picobarn * Usual.FermiConstant * Usual.FermiConstant / Math.PI, settings);
    }

    /// <summary>Rings come with jets of any flavour in any place, and the general colour sum with jets in order.</summary>
    [Theory]
    [InlineData("e+ e- > 4j", 200)]
    [InlineData("e- p > e- 2j", 1000)]
    [InlineData("e+ e- > t t~ j", 500)]
    public void Colour_rings_agree_with_the_general_colour_sum(string process, double energy)
    {
        var settings = new Settings(process)
        {
            Energy = energy,
            BeamPolarisation = (0.7, 0),
            Cuts = new() { DurhamMin = 20, Expressions = [process.Contains(" p ") ? "pt(l) > 30" : "e(j) > 10"] },
        };
        ShortRuns.AssertAgree(
            ShortRuns.To(0.01, settings with { FastPaths = new(GaugeKernels: true, Lines: true, Rings: 1) }),
            ShortRuns.To(0.01, settings with { FastPaths = new(GaugeKernels: true, Lines: false, Rings: 0) }));
    }

    /// <summary>Partons change their sampler at a ΔR of 0.05, and the cut on the masses leaves next to nothing there.</summary>
    [Fact]
    public void The_two_samplers_agree_on_a_photon_beside_leptons()
    {
        var cuts = new Cuts { MllMin = 20, PhotonPtMin = 10, Expressions = ["m(a l) > 10"] };
        var settings = new Settings("u u~ > e+ e- a") { Energy = 2000, Cuts = cuts with { PhotonDrMin = 0.05 } };
        Settings near = settings with { Cuts = cuts with { PhotonDrMin = 0.0499 } };
        Assert.Equal((false, true), (Job.Create(settings, false).Tree is not null, Job.Create(near, false).Tree is not null));
        ShortRuns.AssertAgree(ShortRuns.To(0.01, settings), ShortRuns.To(0.01, near));
    }

    [Fact]
    public void Pulls_have_the_width_1()
    {
        CrossSection[] runs = [.. ShortRuns.Repeated(new("e+ e- > 3j") { Energy = 200, Isr = true }, 60, 4096)];
        double mean = runs.Average(run => run.Sigma);
        Assert.InRange(runs.Select(run => (run.Sigma - mean) / run.Error).Rms(), 0.7, 1.35);
    }

    [Theory]
    [InlineData("e+ e- > z h, z > mu+ mu-")]
    [InlineData("mu+ mu- > 4j")]
    public void With_the_radiated_photons_an_event_has_the_momentum_of_the_beams(string process)
    {
        var settings = new Settings(process) { Energy = 240, Isr = true, BeamPolarisation = (0, -1), Weighted = true, Seed = 1 };
        Event[] events = [.. Generator.Events(settings, 200, new() { Threads = 1 })];
        Assert.Contains(events, e => e.Particles[^1] is { Pdg: 22, Momentum.E: > 5 });
        Assert.All(events, e =>
        {
            FourMomentum sum = e.Particles.Skip(2).Aggregate(default(FourMomentum), (all, one) => all + one.Momentum);
            Assert.All([sum.E - 240, sum.Px, sum.Py, sum.Pz, e.Particles[0].Momentum.E - 120], off => Assert.Equal(0, off, 1e-7));
            Assert.Equal(-1, e.Particles[1].Helicity);
            Assert.Equal(e.Particles.Select(one => one.Colour).Order(), e.Particles.Select(one => one.AntiColour).Order());
        });
    }

    [Fact]
    public void The_defaults_suit_the_beams_unless_they_are_set()
    {
        Settings InEffect(Settings settings) => Job.Create(settings, makesEvents: false).Settings;
        Settings jets = InEffect(new("e+ e- > 3j") { Energy = 10 });
        Assert.Equal(
            (5, 0, 0, 0, Scale.SqrtSHat), (jets.Cuts.DurhamMin, jets.Cuts.PtMin, jets.Cuts.DrMin, jets.Cuts.MllMin, jets.MuR));
        Assert.Equal(30, InEffect(new("e+ e- > 3j") { Energy = 200, Cuts = new() { PtMin = 30 } }).Cuts.PtMin);
        Assert.Equal((30, 0), InEffect(new("e- p > e- j")).Cuts is var cuts ? (cuts.PtMin, cuts.DurhamMin) : default);
    }

    [Theory]
    [InlineData("process = 'e+ e- > e+ e-'", "collinear to beam 1", "theta(l)")]
    [InlineData("process = 'e+ e- > mu+ mu- a'", "photon can become soft", "--photon-pt-min")]
    [InlineData("process = 'e+ e- > z a'\nisr = true", "photon can become soft", "e(a)")]
    [InlineData("process = 'e+ e- > 3j'\ndurham-min = 0", "soft", "--durham-min")]
    [InlineData("process = 'e+ e- > t t~ j'", "soft", "e(j)")]
    [InlineData("process = 'a a > 2j'", "collinear to beam", "--pt-min")]
    [InlineData("process = 'a a > mu+ mu-'\nlepton-masses = 'zero'", "collinear to beam", "pt(l)")]
    [InlineData("process = 'e+ e- > 2j'\nisr = true\ndurham-min = 0", "lose all their energy", "sqrt-s-hat")]
    [InlineData("process = 'e+ e- > e+ e- mu+ mu-'", "double precision", "theta(l)")]
    [InlineData("process = 'e+ e- > e+ e-'\nisr = true\ncut = 'abs(eta(l)) < 2'", "lose all their energy", "sqrt-s-hat")]
    [InlineData("process = 'e+ e- > z'", "one energy alone", "--isr")]
    [InlineData("process = 'w+ w- > h h'", "incoming w+", "one lepton")]
    [InlineData("process = 'e+ e- > z h + mu+ mu- > z h'", "other beams", "Run each")]
    [InlineData("process = 'e- p > e- j'\nbeam-polarisation = '1,1'", "Beam 2", "Give it 0")]
    [InlineData("process = 'e+ e- > z h'\nbeam-polarisation = '30,-80'", "from -1 for left", "0.3,-0.8")]
    [InlineData("process = 'e+ e- > z h'\nbeam-spread = '20%'", "--beam-spread is 20%", "0.1%")]
    [InlineData("process = 'a a > w+ w-'\nphotons-from = 'p'", "has none", "--pdf")]
    [InlineData("process = 'e+ e- > 2..4j'\nmerging = 'mlm'\nmerging-scale = 10", "Durham", "ckkw-l")]
    public void What_cannot_be_run_is_refused_with_the_remedy(string card, string cause, string remedy)
    {
        Settings settings = Cards.RunCard.ReadOne($"version = 2\nenergy = 500\n{card}").Settings;
        string message = Assert.Throws<InputException>(() => Job.Create(settings, makesEvents: false)).Message;
        Assert.Contains(cause, message);
        Assert.Contains(remedy, message);
    }

    [Theory]
    [InlineData("e+ e- > e+ e-", "abs(cos(theta(l))) < 0.9")]
    [InlineData("e+ e- > e+ e-", "0.1 < theta(e-) < 3")]
    [InlineData("e+ e- > mu+ mu- a", "m(mu+ mu-) < 400")]
    public void A_cut_on_angles_or_masses_is_seen_to_close_a_pole(string process, string cut) =>
        Assert.Empty(
            Job.Create(new(process) { Energy = 500, Cuts = new() { Expressions = [cut] } }, makesEvents: false).Warnings);

    [Fact]
    public void A_muon_beside_a_nearly_real_photon_has_its_mass_and_does_not_decay() => Assert.Equal(
        ["e", "mu"], Job.Create(new("e+ e- > e- ve~ mu+ vm") { Energy = 200 }, false).Settings.ParticleMasses.Keys.Order());

    [Fact]
    public void A_setting_of_the_beams_that_does_nothing_gets_a_warning()
    {
        var settings = new Settings("p p > 2j") { Isr = true, BeamSpread = 0.01, PhotonsFrom = PhotonSource.Electron };
        Assert.Equal(
            ["--isr", "--photons-from", "--beam-spread"], Job.Create(settings, false).Warnings.Select(one => one.Split(' ')[0]));
    }

    [Fact]
    public void The_recoil_of_the_Z_is_the_mass_of_the_Higgs_boson()
    {
        var settings =
            new Settings("e+ e- > z h") { Energy = 240, Cuts = new() { Expressions = ["124.999 < recoil(z) < 125.001"] } };
        Assert.Equal(1, Run(settings) is var result ? (double)result.PassedPoints / result.Points : 0);
    }

    private static CrossSection Run(Settings settings) =>
        Generator.CrossSection(settings, new() { Points = 30_000, Threads = 1 });

    private static void AssertIs(double exact, Settings settings)
    {
        CrossSection result = Run(settings);
        Assert.InRange(result.Error / result.Sigma, 0, 0.01);
        Assert.Equal(exact, result.Sigma, 4 * result.Error);
    }

    /// <summary>e⁺ e⁻ → μ⁺ μ⁻ through the photon and the Z, with the polarisations of the positron and the electron.</summary>
    private static double MuonPairs(double s, double positron, double electron)
    {
        double sine = 1 - Math.Pow(Usual.WMass / Usual.ZMass, 2), left = sine - 0.5;
        Complex z = s / new Complex(s - (Usual.ZMass * Usual.ZMass), Usual.ZMass * 2.4952) / (sine * (1 - sine));
        double Square(Complex amplitude) => (amplitude.Real * amplitude.Real) + (amplitude.Imaginary * amplitude.Imaginary);
        double From(double coupling) => Square(1 + (z * coupling * left)) + Square(1 + (z * coupling * sine));
        return Picobarn * Math.PI * Usual.Alpha * Usual.Alpha / (3 * s)
            * (((1 + positron) * (1 - electron) * From(left)) + ((1 - positron) * (1 + electron) * From(sine)));
    }

    /// <summary>γ γ → μ⁺ μ⁻.</summary>
    private static double BreitWheeler(double s)
    {
        double r = 4 * Muon * Muon / s, beta = Math.Sqrt(1 - r);
        return Picobarn * 4 * Math.PI * Usual.Alpha * Usual.Alpha / s
            * (((1 + r - (r * r / 2)) * Math.Log((1 + beta) * (1 + beta) / r)) - (beta * (1 + r)));
    }

    /// <summary>∫ dx₁/x₁ dx₂/x₂ above some ŝ, by the midpoint rule in √(ln ŝ) and in the rapidity.</summary>
    private static double OverTwoFractions(double energy, double least, Func<double, double, double, double> integrand)
    {
        const int Steps = 300;
        double range = Math.Log(energy * energy / least);
        double[] places = [.. Enumerable.Range(0, Steps).Select(i => (i + 0.5) / Steps)];
        return places.Average(t => range * (1 - (t * t)) is var below
            ? 2 * t * range * below * places.Average(
                share => integrand(Math.Exp(-below * share), Math.Exp(-below * (1 - share)), energy * energy * Math.Exp(-below)))
            : 0);
    }
}
