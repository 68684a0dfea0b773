namespace Jetwise.Tests;

[Trait("Category", "Quick")]
public class SettingsCheckTests
{
    private static readonly Dictionary<string, Settings> Bad = new()
    {
        ["Did you mean 14TeV"] = new("p p > 4j") { Energy = 14 },
        ["Did you mean 100TeV"] = new("p p > 2j") { Energy = 100 },
        ["from 0 to 179.9,"] = new("p p > 2j") { Cuts = new() { AngleMin = 180 } },
        ["--scale is 0.5"] = new("p p > 2j") { MuR = Scale.Fixed(0.5), MuF = Scale.Fixed(0.5) },
        ["--energy is NaN"] = new("p p > 4j") { Energy = double.NaN },
        ["--pt-min is -30"] = new("p p > 4j") { Cuts = new() { PtMin = -30 } },
        ["two jets can become collinear"] = new("p p > 3j") { Cuts = new() { DrMin = 0 } },
        ["a jet can become soft"] = new("p p > 3j") { Cuts = new() { PtMin = 0, LeadPtMin = 100 } },
        ["needs more than 16000 GeV"] = new("p p > 8j") { Cuts = new() { PtMin = 2000 } },
        ["H_T is at least 120 GeV"] = new("p p > 4j") { Cuts = new() { HtMax = 100 } },
        ["H_T is at most 150 GeV"] = new("p p > 3j") { Cuts = new() { PtMax = 50, HtMin = 500 } },
        ["must be above --lead-pt-min"] = new("p p > 3j") { Cuts = new() { LeadPtMin = 200, LeadPtMax = 100 } },
        ["no jet for --lead-pt-min"] = new("p p > t t~") { Cuts = new() { LeadPtMin = 200 } },
        ["collides two named partons"] = new("p p > 3j") { Beams = Beams.Partons },
        ["--alpha-s is 0"] = new("p p > 3j") { AlphaS = 0 },
        ["from 1e-6 to 10"] = new("p p > 2j") { AlphaS = 1e-90 },
        ["--mu-r is 0"] = new("p p > 3j") { MuR = Scale.Fixed(0) },
        ["--mass t=-1"] = new("p p > 3j") { Masses = new() { Top = -1 } },
        ["limited to 8 outgoing"] = new("p p > 9j") { Method = Method.ExactColour },
        ["\"p p > h a\" has no tree diagram"] = new("p p > a h"),
        ["\"u u~ > h\" has no tree diagram"] = new("u u~ > h"),
        ["\"g g > 2z\" has no tree diagram"] = new("g g > z z"),
        ["the photon can become soft"] = new("p p > t t~, t > b e+ ve a"),
        ["collinear to a charged particle"] =
            new("p p > z j, z > e+ e- a") { Cuts = new() { CutDecays = true, PhotonDrMin = 0 } },
        ["from a photon that is nearly real"] = new("p p > z j, z > e+ e- mu+ mu-"),
    };

    public static TheoryData<string> Causes => [.. Bad.Keys];

    [Theory]
    [MemberData(nameof(Causes))]
    public void Bad_settings_are_refused_before_any_work(string cause) =>
        Assert.Contains(cause, Assert.Throws<InputException>(() => Job.Create(Bad[cause], makesEvents: false)).Message);

    [Fact]
    public void Events_beyond_the_exact_colour_sum_cannot_carry_their_square() => Assert.Contains(
        "--me2", Assert.Throws<InputException>(() => Job.Create(new("p p > 9j") { Me2 = true }, makesEvents: true)).Message);

    [Theory]
    [InlineData(
        "g g > 2g", "mass t,mass z,mass w,mass h,width t,width z,width w,width h,fermi-constant,ckm,leptons")]
    [InlineData("g g > t t~", "mass z,mass w,mass h,width t,width z,width w,width h,fermi-constant,ckm,leptons")]
    [InlineData("g g > h g", "mass t,mass z,mass w,width t,width z,width w,width h,ckm,leptons")]
    [InlineData("u u~ > l+ l-", "mass t,mass h,width t,width w,width h,ckm")]
    [InlineData("u d~ > w+ g", "mass t,mass z,mass h,width t,width z,width w,width h,leptons")]
    [InlineData("g g > t t~, t > b e+ ve, t~ > b~ l- vl~", "mass z,mass h,width z,width h")]
    [InlineData("u u~ > e+ ve mu- vm~", "mass t,mass h,width t,width h,leptons")]
    public void A_parameter_that_cannot_enter_a_process_gets_a_warning(string process, string idle)
    {
        var settings = new Settings(process)
        {
            Masses = new() { Top = 170 },
            Leptons = Leptons.Tau,
            Electroweak = new()
            {
                ZMass = 90,
                WMass = 80,
                HiggsMass = 120,
                TopWidth = 3,
                ZWidth = 3,
                WWidth = 3,
                HiggsWidth = 0.01,
                FermiConstant = 1e-5,
                Ckm = Ckm.Standard,
            },
        };
        string warning = Assert.Single(Job.Create(settings, makesEvents: false).Warnings);
        Assert.Equal(idle.Split(',').Select(flag => "--" + flag), warning.Split(" act")[0].Replace(" and ", ", ").Split(", "));
        Assert.Empty(Job.Create(new(process), makesEvents: false).Warnings);
    }

    [Theory]
    [InlineData("p p > h, h > e+ e- mu+ mu-", "")]
    [InlineData("p p > z j, z > e+ e- vm vm~", "")]
    [InlineData("p p > h, h > ta+ ta-", "")]
    [InlineData("p p > h, h > b b~", "")]
    [InlineData("p p > h j / z", "acts on nothing")]
    [InlineData("u u~ > b b~ e+ ve mu- vm~", "")]
    [InlineData("g g > b b~ e+ ve mu- vm~", "")]
    [InlineData("u g > e+ ve mu- vm~ u", "")]
    [InlineData("g g > t t~ g, t > b e+ ve", "")]
    [InlineData("u b > d t a", "")]
    public void A_process_is_told_only_of_its_own_faults(string process, string fault)
    {
        string said;
        try
        {
            said = string.Concat(Job.Create(new(process), makesEvents: false).Warnings);
        }
        catch (InputException refusal)
        {
            said = refusal.Message;
        }

        Assert.Contains(fault, said);
        Assert.Equal(fault == "", said == "");
    }

    [Theory]
    [InlineData("g g > b b~ g", PhaseSpace.Rambo, 0)]
    [InlineData("g g > t t~ b b~", PhaseSpace.Sarge, 0)]
    [InlineData("g g > b b~", PhaseSpace.Rambo, 2000)]
    [InlineData("g g > t t~ g", PhaseSpace.Sarge, 14000)]
    public void Flat_phase_space_is_refused_where_only_a_mass_cuts_off_a_peak(string process, PhaseSpace sampler, double energy)
    {
        var settings = new Settings(process) { PhaseSpace = sampler, Masses = new() { Bottom = 4.75 } };
        settings = energy > 0 ? settings with { Beams = Beams.Partons, Energy = energy } : settings;
        Assert.Contains("Leave out --phase-space", Assert.Throws<InputException>(() => ShortRuns.To(0.1, settings)).Message);
    }

    [Theory]
    [InlineData("g g > h, h > z z, z > l+ l-", true)]
    [InlineData("g g > h, h > z z, z > l+ l-, z > e+ e-", false)]
    [InlineData("g g > h, h > z z, z > l+ l-, z > vl vl~", false)]
    [InlineData("u u~ > z z, z > l+ l-", false)]
    [InlineData("u u~ > z z, z > j j, z > e+ e-", true)]
    [InlineData("u u~ > t t~ t t~, t > b l+ vl", true)]
    [InlineData("u u~ > t t~, t > b l+ vl, t~ > b~ j j", false)]
    [InlineData("u u~ > z h, h > e+ e- vm vm~", true)]
    [InlineData("u u~ > z h, z > mu+ mu-, h > e+ e- vm vm~", false)]
    public void The_chains_that_release_1_1_computed_wrongly_are_known(string process, bool wasWrong) => Assert.Equal(
        wasWrong,
        Job.Create(new(process) { Cuts = new() { CutDecays = true } }, makesEvents: false).FaultOfRelease11 is not null);

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void Release_1_1_had_MLM_in_QCD_right_only_without_the_weights_of_the_PDFs(bool reweighted) => Assert.Equal(
        reweighted,
        Job.Create(new("p p > t t~ j") { Merging = new(MergingScheme.Mlm, 20) { ReweightPdfs = reweighted } }, makesEvents: false)
            .FaultOfRelease11 is not null);

    [Fact]
    public void Cuts_that_nothing_passes_end_the_warm_up()
    {
        var settings = new Settings("g g > 3g") { Cuts = new() { Custom = _ => false } };
        Assert.Contains("Loosen them", Assert.Throws<InputException>(() => Generator.CrossSection(settings)).Message);
    }

    [Fact]
    public void Two_jets_need_no_cut_that_another_implies()
    {
        CrossSection usual = ShortRuns.To(0.005, new("p p > 2j") { Cuts = new() { PtMin = 100 } });
        ShortRuns.AssertAgree(
            usual, ShortRuns.To(0.005, new("p p > 2j") { Cuts = new() { PtMin = 0, DrMin = 0, HtMin = 200 }, Seed = 2 }));
    }
}
