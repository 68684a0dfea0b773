namespace Jetwise.Cli.Tests;

/// <summary>Folders of cards as experiments keep them.</summary>
[Trait("Category", "Quick")]
public sealed class ImportFolderTests
{
    private const string Tops = "import model sm-ckm_no_b_mass\ngenerate p p > t t~ @0\noutput tops -nojpeg\n";

    private const string OpenPdf = """
        lhapdf = pdlabel
        $DEFAULT_PDF_SETS = lhaid
        $DEFAULT_PDF_MEMBERS = reweight_PDF
        6500 = ebeam1
        6800 = ebeam1
        6800 = ebeam2
        """;

    [Fact]
    public void Every_card_of_a_folder_is_read()
    {
        using var sandbox = new Sandbox();
        Write(sandbox, ("tops_proc_card.dat", Tops), ("tops_run_card.dat", OpenPdf), ("README", "Tops at 13.6 TeV"),
            ("tops_customizecards.dat", "set param_card mass 6 172.5\nset param_card yukawa 6 172.5\ncompute_widths t"),
            ("tops_madspin_card.dat", "set ms_dir ./grid\nset BW_cut 10\ndefine l+ = e+ mu+ ta+\n"
                + "decay t > w+ b, w+ > l+ vl\ndecay z > all all\nlaunch"));
        string warnings = sandbox.Run("import", "sample").Succeeded().Error;
        Assert.Contains("jetwise pdf install NNPDF31_nnlo_as_0118_mc_hessian_pdfas", warnings);
        Assert.Contains("the last value holds: 6800", warnings);
        Settings card = RunCard.ReadOne(File.ReadAllText(sandbox.PathOf("card.toml"))).Settings;
        Assert.Equal(
            ("p p > t t~, (t > w+ b, w+ > l+ vl)", "325300", 13600, 172.5, DecayScheme.MadSpin, 10),
            (card.Process, card.Pdf, card.Energy, card.Masses.Top, card.DecayScheme, card.ResonanceWindow));
        Assert.Null(card.ParticleWidths["t"]);
    }

    [Fact]
    public void Each_process_card_takes_the_files_whose_names_start_like_its_own()
    {
        using var sandbox = new Sandbox();
        Write(sandbox, ("z_proc_card.dat", "generate p p > z j"), ("z_run_card.dat", "30 = ptj\n" + OpenPdf),
            ("z_hard_proc_card.dat", "generate p p > z j"), ("z_hard_run_card.dat", "300 = ptj"));
        Settings[] cards = [.. CardFolder.Read(sandbox.PathOf("sample"))
            .Select(sample => MadGraphImport.Of(sample.Runs[0], null, "card.toml").Settings)];
        Assert.Equal([300, 30], cards.Select(card => card.Cuts.PtMin));
        Assert.Equal("325500", cards[1].Pdf);
    }

    /// <summary>MadEvent 3.5.7 and MadSpin give 23.358 ± 0.004 fb for this script, and the closed forms 23.3582 fb.</summary>
    [Fact]
    public void MadSpins_decays_have_its_normalisation()
    {
        ImportedCard card = ImportTests.Import("generate e+ e- > z h\nlaunch\nmadspin=ON\nset ebeam 120; set wz 5\n"
            + "set polbeam1 80; set polbeam2 -30\ndecay z > l+ l-\ndecay h > b b~");
        ImportRehearsal.Of(card);
        Settings settings = RunCard.ReadOne(card.Text()).Settings;
        CrossSection result = Generator.CrossSection(settings, new() { Precision = 1e-4, Threads = 1 });
        Assert.Equal(0.023358, result.Sigma, 3 * double.Hypot(result.Error, 4e-6));

        // As in MadSpin, the Z's width of 5 GeV is not used.
        Assert.All(Job.Create(settings, makesEvents: true).Warnings, warning => Assert.Contains("decays to two bodies", warning));
    }

    [Fact]
    public void A_reweight_card_gives_the_weights()
    {
        using var sandbox = new Sandbox();
        Write(sandbox, ("tth_proc_card.dat", "generate g g > t t~ h"),
            ("tth_run_card.dat", "lhapdf = pdlabel\n260000 = lhaid\n3 = dynamical_scale_choice"),
            ("tth_reweight_card.dat", "change rwgt_dir ./rwgt\nlaunch --rwgt_name=twice\nset param_card yukawa 6 346"));
        sandbox.Run("import", "sample").Succeeded();
        CrossSection result = Generator.CrossSection(
            RunCard.ReadOne(File.ReadAllText(sandbox.PathOf("card.toml"))).Settings, new() { Points = 5000, Threads = 1 });
        Assert.Equal(4, result.Variations.Single(one => one.Name == "twice").Sigma / result.Sigma, 1e-9);
    }

    [Theory]
    [InlineData("tops_cuts.f", "      subroutine cuts", "MadGraph's own code")]
    [InlineData("tops_proc_card.dat", "import model x\ngenerate p p > t t~ [QCD]", "loop-induced, and")]
    [InlineData("tops_proc_card.dat", "generate p p > t t~ [real=QCD]\n", "loop")]
    [InlineData("tops_madspin_card.dat", "set spinmode none\ndecay t > w+ b\nlaunch", "spin correlations")]
    [InlineData("tops_proc_card.dat", "generate p p > z j\nadd process p p > z g", "counts them twice")]
    public void A_folder_that_is_another_sample_is_refused(string name, string text, string cause)
    {
        using var sandbox = new Sandbox();
        Write(sandbox, ("tops_proc_card.dat", Tops), ("tops_run_card.dat", OpenPdf), (name, text));
        sandbox.Run("import", "sample").Refused(cause, "--approximate");
        Assert.False(File.Exists(sandbox.PathOf("card.toml")));
    }

    [Theory]
    [InlineData("[QCD]", "0.001 = req_acc", "at next-to-leading order (NLO)")]
    [InlineData("[QCD]", "20 = ptj", "loop-induced")]
    [InlineData("[noborn=QCD]", "0.001 = req_acc", "loop-induced")]
    public void Loops_are_told_apart(string brackets, string runCard, string kind) => Assert.Contains(
        $"is {kind}, and", ImportTests.Import($"generate g g > t t~ {brackets}", runCard).Losses.First());

    /// <summary>
    /// MadGraph gives each particle any of a surplus of decays, and drops a decay that has no particle before it.
    /// </summary>
    [Theory]
    [InlineData("p p > e+ e-", "set ebeam1 4000", true)]
    [InlineData("p p > e+ e-", "set ebeam1 4000; set etal -1", false)]
    [InlineData("u u~ > e+ e-", "set ebeam1 4000", false)]
    [InlineData("p p > e+ e-", "set ebeam 4000", false)]
    public void A_rapidity_cut_is_refused_where_MadEvent_mirrors_unequal_beams(string process, string sets, bool isRefused)
    {
        ImportedCard card = ImportTests.Import($"generate {process}\nlaunch\n{sets}");
        ImportRehearsal.Of(card);
        Assert.Equal(isRefused, card.Losses.Any(loss => loss.Contains("mirror images", StringComparison.Ordinal)));
    }

    [Theory]
    [InlineData("generate p p > z j, z > e+ e-, z > ve ve~", "p p > z j, z > e+ e- + p p > z j, z > ve ve~")]
    [InlineData("generate p p > z z, z > e+ e-, z > ve ve~", "p p > z z, z > e+ e-, z > ve ve~")]
    [InlineData("generate p p > t t~, t > b w+, w+ > e+ ve", "p p > t t~, t > b w+")]
    [InlineData("generate p p > t t~, (t > b w+, w+ > e+ ve) / h", "p p > t t~, (t > b w+, w+ > e+ ve)")]
    [InlineData("generate p p > w+; add process p p > w-\nlaunch\nmadspin=ON\ndecay w+ > e+ ve",
        "p p > w+, w+ > e+ ve + p p > w-, w- > all all")]
    [InlineData("define tt = t t~; generate p p > tt tt > w+ w- b b~", "p p > t t~ > w+ w- b b~")]
    [InlineData("generate p p > w+, w+ > ta+ vt a\nlaunch\nset cut_decays true", "p p > w+, w+ > ta+ vt a")]
    [InlineData("generate p p > t t~ > u d~ b d u~ b~ a\nlaunch\nset drjj 0", "p p > t t~ > u d~ b d u~ b~ a")]
    [InlineData("generate p p > e+ ve a; add process p p > e+ ve a j / t", "p p > e+ ve a + p p > e+ ve a j / t")]
    [InlineData(
        "generate p p > t t~ z; add process p p > t t~ j\nlaunch\nset ickkw 0; set xqcut 0", "p p > t t~ z + p p > t t~ j")]
    public void A_process_is_read_as_MadGraph_reads_it(string script, string process)
    {
        ImportedCard card = ImportTests.Import(script);
        ImportRehearsal.Of(card);
        Assert.Equal(process, RunCard.ReadOne(card.Text()).Settings.Process);
        Assert.Empty(card.Obstacles);
    }

    private static void Write(Sandbox sandbox, params (string Name, string Text)[] files)
    {
        Directory.CreateDirectory(sandbox.PathOf("sample"));
        Array.ForEach(files, file => sandbox.Write(Path.Combine("sample", file.Name), file.Text));
    }
}
