namespace Jetwise.Cli.Tests;

/// <summary>The card that <c>import</c> writes must be the sample that MadGraph makes.</summary>
[Trait("Category", "Quick")]
public sealed class ImportedSampleTests
{
    private const string FiveFlavours = "import model sm-no_b_mass; define p = 21 1 2 3 4 5 -1 -2 -3 -4 -5; define j = p; ";

    [Theory]
    [InlineData(
        FiveFlavours + "generate p p > t t~ j", "set ptj 100; set etaj 2", "\"p p > t t~ j\"", "pt-min = 100", "eta-max = 2")]
    [InlineData("generate p p > w+ w+ j j QED=4 QCD=99, w+ > e+ ve", "set cut_decays True; set mmjj 200",
        "2j QED=4 QCD=99, w+ > e+ ve", "dr(l, l) > 0.4")]
    [InlineData("generate p p > b b~", "set maxjetflavor 5; set ptj 50", "pt(b) > 50", "abs(y(b)) < 5", "dry(b, b) > 0.4")]
    [InlineData("generate p p > z j, z > e+ e-", "set xptl 100", "pt(l1) > 100")]
    [InlineData("generate p p > t t~ h", "set ymt 100", "ymt=100")]
    [InlineData("generate p p > z h, h > b b~, z > ta+ ta-", "", "ymb=4.7", "b=4.7", "ta=1.777")]
    [InlineData("generate p p > e+ e- j / a $ z", "", "e- j / a $ z", "resonance-window = 15", "lepton-masses = \"zero\"")]
    [InlineData("define v = z | a; generate p p > v > 11 -11 $$ h", "", "p p > v > e- e+ $$ h", "v = z a")]
    [InlineData("define w = w+ w-; generate p p > w > e+ ve mu- vm~", "", "p p > w+ w- > e+ ve")]
    [InlineData("generate p p > w+{0} z{T} j", "set me_frame 3, 4", "w+{0} z{T} j", "polarisation-frame = \"w+ z\"")]
    [InlineData("generate p p > l+ l- vl vl~", "set mmll 50", "leptons = \"e,mu\"", "vl = ve vm vt")]
    [InlineData("define q = u d; generate p p > z q", "", "p p > z sum1", "sum1 = u d")]
    [InlineData("generate p p > j j QCD^2==2", "", "2j QCD^2==2", "mu-r = \"ht/2\"")]
    [InlineData("generate p p > z QED=1\nadd process p p > z j QED=1", "", "\"p p > z 0..1j\"")]
    [InlineData(
        "generate p p > w+ w-", "set mxx_min_pdg {24: 400}; set mxx_only_part_antipart {'default': True}", "m(w+ w-) > 400")]
    [InlineData("generate p p > t t~", "set lhc 14; set nevents 20k; set fixed_scale 173",
        "energy = 14000", "events = 20000", "mu-f = 173")]
    [InlineData("generate g g > t t~", "set lpp 0; set as 0.11; set fixed_scale 91.188", "running:0.11\"")]
    [InlineData("generate g g > t t~", "set lpp 0; set pdlabel nn23lo1; set fixed_scale 500", "running:0.13\"")]
    [InlineData("import model heft; generate p p > h", "set mh 173", "kappa_g=1.12")]
    public void What_the_cards_say_is_in_a_card_that_runs_without_a_warning(string process, string sets, params string[] expected)
    {
        ImportedCard card = Rehearsed(process, sets);
        Assert.All(expected, text => Assert.Contains(text, card.Text()));
        Assert.Empty(card.Obstacles);
        Assert.Empty(card.Losses);
    }

    [Theory]
    [InlineData("generate p p > e+ e- j", "set ptl 30; set no_parton_cut; set ptj 25; set mmll 50", "pt(l)", "eta(l)", "dr(")]
    [InlineData("generate p p > t t~, t > b w+, t~ > b~ w-", "set pt_min_pdg {6: 100}", "pt(t)")]
    [InlineData("generate p p > w+ w+ j j", "set mxx_min_pdg {24: 400}; set mxx_only_part_antipart {24: True}", "400")]
    [InlineData("generate p p > t t~", "", "set =", "b=4.7", "fermi")]
    public void What_does_not_act_in_MadGraph_is_left_out(string process, string sets, params string[] absent) =>
        Assert.All(absent, text => Assert.DoesNotContain(text, Rehearsed(process, sets).Text()));

    /// <summary>The numbers are those that MadGraph 3.5.7 prints for these commands.</summary>
    [Theory]
    [InlineData("generate u d > h u d", 2)]
    [InlineData("generate u u~ > mu+ mu- h", 1)]
    [InlineData("generate u u~ > ta+ ta- h", 5)]
    [InlineData("generate p p > j j QED=2", 256)]
    [InlineData("import model heft; generate u d > h u d", 1)]
    [InlineData("import model heft; generate u u~ > h b b~", 3)]
    [InlineData("import model heft; generate g g > h t t~", 16)]
    public void The_card_has_MadGraphs_diagrams(string process, int diagrams) =>
        Assert.Equal(diagrams, (int)FeynmanDiagrams.Of(RunCard.ReadOne(Rehearsed(process, "").Text()).Settings).Count);

    /// <summary>MadEvent 3.5.7 gives 10.15 ± 0.025 fb for this script.</summary>
    [Fact]
    public void A_Yukawa_mass_and_the_coupling_of_parton_beams_give_MadEvents_cross_section()
    {
        ImportedCard card = ImportTests.Import(
            "generate g g > t t~ h\nlaunch\nset ymt 100; set lpp 0; set ebeam 500; set fixed_scale 91.188; set scale 500");
        CrossSection result =
            Generator.CrossSection(card.Settings with { Process = "g g > t t~ h" }, new() { Precision = 0.005 });
        Assert.Equal(0.01015, result.Sigma, 3 * double.Hypot(result.Error, 2.5e-5));
    }

    [Fact]
    public void A_zero_that_takes_gluon_fusion_away_gets_no_warning()
    {
        Settings settings = RunCard.ReadOne(Rehearsed("generate p p > h j j", "").Text()).Settings;
        Assert.Equal(0, settings.Parameters["kappa_g"]);
        Assert.Empty(Job.Create(settings, makesEvents: true).Warnings);
    }

    [Fact]
    public void Each_launch_gets_a_card_with_the_cards_that_it_names_and_those_that_customize_it()
    {
        using var sandbox = new Sandbox();
        sandbox.Write("hard.dat", "260000 = lhaid\nlhapdf = pdlabel\n200 = ptj");
        sandbox.Run(
            "import", "--approximate", sandbox.Write("custom.dat", "set param_card mass 6 170"), sandbox.Write("proc.dat", """
            generate p p > t t~ j
            output
            launch
            shower=OFF
            set etaj 2
            set ptj 50
            launch
            set ptj 100
            launch
            ./hard.dat
            """)).Succeeded();
        Settings[] runs = [.. ((string[])["card", "card-2", "card-3"])
            .Select(name => RunCard.ReadOne(File.ReadAllText(sandbox.PathOf(name + ".toml"))).Settings)];
        Assert.Equal(
            [(50, 2, 170), (100, 2, 170), (200, 5, 170)], runs.Select(run => (run.Cuts.PtMin, run.Cuts.EtaMax, run.Masses.Top)));
    }

    [SkippableFact]
    public void Another_model_is_named_with_its_parameters()
    {
        using var sandbox = new Sandbox();
        string models = Path.Combine(OtherPrograms.Prefix("JETWISE_MADGRAPH"), "MG5_aMC", "models");
        sandbox.Write("proc.dat", "import model MSSM_SLHA2\ndefine sq = ul ul~\ngenerate p p > go sq\nlaunch\n"
            + "set mass 1000021 900\nset pt_min_pdg {1000021: 200}\nset lhaid 260000\nset pdlabel lhapdf\nset fixed_scale 900");
        Assert.Equal("", sandbox.Run("import", "proc.dat", "--model", models).Succeeded().Error);
        Settings settings = RunCard.ReadOne(File.ReadAllText(sandbox.PathOf("card.toml"))).Settings;
        Assert.Equal((900, false), (settings.Theory.Mass(1000021), settings.WidthsFollow));
        Assert.Equal(["pt(go) > 200"], settings.Cuts.Expressions);
        Assert.Equal(6, (int)FeynmanDiagrams.Of(settings).Count);
    }

    private static ImportedCard Rehearsed(string process, string sets)
    {
        ImportedCard card = ImportTests.Import($"{process}\nlaunch\nset pdlabel lhapdf; set lhaid 260000; {sets}");
        ImportRehearsal.Of(card);
        return card;
    }
}
