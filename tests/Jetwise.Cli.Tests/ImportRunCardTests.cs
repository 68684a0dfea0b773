namespace Jetwise.Cli.Tests;

/// <summary>Each entry of MadGraph's run card is carried over, or leaves the sample as it is, or is refused by name.</summary>
[Trait("Category", "Quick")]
public sealed class ImportRunCardTests
{
    private const string Protons = "set pdlabel lhapdf; set lhaid 315000; ";
    private const string Merged = "generate p p > e+ ve; add process p p > e+ ve j; add process p p > e+ ve j j";

    /// <summary>Cases of tools/check-run-cards.py, with the cross section in pb and the error that MadEvent 3.5.7 gave.</summary>
    [Theory]
    [InlineData(7298, 17.69, "define l+ = e+ mu+ ta+; define l- = e- mu- ta-; generate p p > l+ l-",
        "set pdlabel nn23lo1; set dynamical_scale_choice 1; set gridpack False; set drjjmax 3.75; set e_max_pdg {15: "
        + "347}; set mmllmax 211.0; set pdlabel1 lhapdf; set pdlabel2 lhapdf")]
    [InlineData(0.2568, 0.002941, "generate p p > e+ ve a",
        "set dynamical_scale_choice 4; set keep_log minimal; set drjlmax 3.67; set pdlabel2 lhapdf; set pdlabel1 lhapdf; "
        + "set pt_max_pdg {12: 108}; set pt_min_pdg {12: 55}")]
    [InlineData(17.89, 0.1095, "generate g g > t t~",
        "set lpp1 0; set lpp2 0; set ebeam1 300; set ebeam2 229; set dynamical_scale_choice 4; set mue_over_ref 2; set "
        + "matrix_flag -O; set fixed_ren_scale True; set scale 178.0; set mxx_min_pdg {6: 450}; set mxx_only_part_antipart "
        + "{'default': True}")]
    [InlineData(1.418, 0.01164, "generate g g > t t~, (t > b w+, w+ > e+ ve), (t~ > b~ w-, w- > d u~)",
        "set cut_decays True; set dynamical_scale_choice 4; set sys_matchscale 30; set auto_ptj_mjj False; set cutuse 1; "
        + "set ptj1min 75; set ptj2min 50; set ptllmin 33.3; set ptl 34.9; set drjlmax 3.28")]
    [InlineData(0.7269, 0.009972, "generate e+ e- > b b~ g",
        "set ebeam1 120; set ebeam2 120; set dynamical_scale_choice 2; set hel_recycling False; set me_frame 3, 4; set "
        + "mmbb 66.1; set ptb 24.7; set ihtmin 140.0; set drbjmax 3.71")]
    [InlineData(0.2320, 0.0007, "generate e+ e- > mu+ mu- a",
        "set ebeam1 120; set ebeam2 120; set etaa 1.92; set mmll 50; set isoem True; set ptgmin 15; set r0gamma 1.5")]
    public void The_card_has_MadEvents_cross_section(double sigma, double error, string process, string sets)
    {
        ImportedCard card = Import(process, process.Contains("e+ e- >") || sets.Contains("lpp1 0") ? sets : Protons + sets);
        Assert.Empty(card.Losses);
        CrossSection ours = Generator.CrossSection(RunCard.ReadOne(card.Text()).Settings, new() { Precision = 0.01 });
        Assert.Equal(sigma, ours.Sigma, 3 * double.Hypot(ours.Error, error));
    }

    [Theory]
    [InlineData("generate p p > e+ ve z, z > mu+ mu-", "set ptl 25; set xptl 60", "pt(hard.l) > 25", "pt(l1) > 60")]
    [InlineData("generate p p > z j, z > j j", "set htjmin 200; set ej 50", "ht(stable.j) > 200", "ecm(j) > 50")]
    [InlineData("generate p p > b b~ j", "set ihtmin 200; set drbj 1", "sumpt(j|b) > 200", "dry(b, j) > 1")]
    [InlineData("generate p p > b b~ j", "set maxjetflavor 5; set ptj2min 50", "pt((j|b)2) > 50", "pt(b) > 20")]
    [InlineData("generate p p > j j", "set mmjj 100; set mmjjmax 80", "abs(m(j j) - 90) > 10")]
    [InlineData("generate p p > e+ e- mu+ mu-", "set mmllmax 100; set ptllmin 20", "m(mu+ mu-) < 100", "pt(e+ e-) > 20")]
    [InlineData("generate p p > e+ e- a", "set ptgmin 15", "photon-pt-min = 15", "dr(a, l) > 0.4")]
    [InlineData("generate p p > e+ e- a", "set ptgmin 15; set xn 0", "photon-pt-min = 15", "isolation(a, a|l, 0.4, 0) < 1")]
    [InlineData("generate p p > t t~ j", "set ktdurham 40", "pt(j|t) > 40", "pt(j|t)*dry(j|t, j|t)/0.4 > 40")]
    [InlineData("generate p p > t t~, t > b w+", "set dynamical_scale_choice 3", "ht(stable.all)/2")]
    [InlineData("generate p p > j j", "set bias_module ptj_bias", "(pt(j1)/1000)^4")]
    [InlineData("generate e- p > e- j", "set polbeam1 -80", "1000,6500", "beam-polarisation = \"-0.8,0\"")]
    [InlineData(Merged, "set xptj 50; set ptj2max 90", "pt(j1) > 50 if count(j) > 0", "pt(j2) < 90 if count(j) > 1")]
    [InlineData(Merged, "set cutuse 1; set ptj1min 80; set ptj2max 40", "pt(j1) - 80, 40 - pt(j2)) > 1 if count(j) > 1")]
    public void A_cut_reaches_what_it_does_in_MadGraph(string process, string sets, params string[] expected)
    {
        ImportedCard card = Import(process, Protons + sets);
        ImportRehearsal.Of(card);
        Assert.All(expected, text => Assert.Contains(text, card.Text()));
        Assert.Empty(card.Losses.Concat(card.Obstacles));
    }

    [Theory]
    [InlineData("set ptjj 30", "ptjj", "Did you mean")]
    [InlineData("set ptlund 30", "ptlund", "ktdurham")]
    [InlineData("set ptj3min 30", "ptj3min", "no event")]
    [InlineData("set pbp", "nb_proton1", "nuclei")]
    [InlineData("set ebeam2 0.938", "ebeam2", "massless")]
    [InlineData("set custom_fcts my.f", "custom_fcts", "Fortran")]
    [InlineData("set dynamical_scale_choice 0", "dynamical_scale_choice", "mu-r")]
    [InlineData("set fixed_fac_scale1 T", "fixed_fac_scale2", "one factorisation scale")]
    [InlineData("set pt_min_pdg {-6: 10}", "pt_min_pdg", "positive")]
    public void An_entry_is_refused_by_name(string sets, string name, string cause)
    {
        string loss = Assert.Single(Import("generate p p > j j", sets).Losses);
        Assert.StartsWith($"\"{name}", loss);
        Assert.Contains(cause, loss);
    }

    [Fact]
    public void An_unknown_entry_gets_a_note_even_if_it_is_off() =>
        Assert.Contains("no such entry", Assert.Single(Import("generate p p > j j", "set ptjj 0").Notes));

    /// <summary>The values are from a Runge-Kutta solution of the equation at two loops.</summary>
    [Theory]
    [InlineData(10, 0.2074985)]
    [InlineData(500, 0.1013778)]
    public void The_coupling_of_MadGraphs_own_set_runs_at_two_loops(double scale, double alphaS)
    {
        Settings settings = RunCard.ReadOne(Import("generate g g > t t~", $"set fixed_scale {scale}").Text()).Settings with
        {
            Pdf = "MRST99",
        };
        double Sigma(Settings own) => Generator.CrossSection(own, new() { Precision = 0.02 }).Sigma;
        Assert.Equal(1, Sigma(settings) / Sigma(settings with { AlphaS = alphaS, AlphaSAtZ = null }), 1e-4);
    }

    private static ImportedCard Import(string process, string sets) => ImportTests.Import($"{process}\nlaunch\n{sets}");
}
