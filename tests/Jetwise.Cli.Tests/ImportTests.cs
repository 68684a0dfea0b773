using System.Text;

namespace Jetwise.Cli.Tests;

[Trait("Category", "Quick")]
public sealed class ImportTests
{
    private const string ProcessCard = """
        # Drell-Yan with up to two jets
        import model sm-no_b_mass
        define ell+ = e+ mu+ ta+
        define ell- = e- mu- ta-
        generate p p > ell+ ell- @0
        add process p p > ell+ ell- j @1
        add process p p > ell+ ell- \
          j j @2
        output drell-yan -nojpeg
        """;

    private const string RunCardText = """
        #*** Beams ***
          run_01 = run_tag ! a name
          2500 = nevents
          6.8d3 = ebeam1 ! in GeV
          6800.0 = ebeam2
          'lhapdf' = pdlabel
          260000 = lhaid
          1 = ickkw
          10 = xqcut
          .false. = pdfwgt
          0 = ptl
          -1 = etal
          0 = drll
          50 = mmll ! m(l+ l-) > mmll
          100 = htjmin
          200 = htjmax
          {} = pt_min_pdg
          0.8 = polbeam1
          0.0 = polbeam2
        """;

    [Fact]
    public void The_cards_of_a_merged_slice_are_refused_for_a_loss_or_give_the_nearest_card()
    {
        using var sandbox = new Sandbox();
        sandbox.Run("import", sandbox.Write("run.dat", RunCardText), sandbox.Write("proc.dat", ProcessCard))
            .Refused("polbeam1 = 0.8", "--approximate");
        Assert.False(File.Exists(sandbox.PathOf("card.toml")));
        Outcome outcome = sandbox.Run("import", "run.dat", "proc.dat", "--approximate");
        Assert.Equal(
            "warning: not carried over: \"polbeam1 = 0.8\": only a beam of charged leptons or of photons can be polarised.\n",
            outcome.Succeeded().Error);
        string card = File.ReadAllText(sandbox.PathOf("card.toml"));
        Expected.Output("import", card);
        Assert.Empty(Job.Create(RunCard.ReadOne(card).Settings, makesEvents: true).Warnings);
        sandbox.Run("import", "proc.dat", "--approximate").Refused("card.toml", "--force");
        sandbox.Run("run", "run.dat").Refused("jetwise import");
    }

    [Fact]
    public void Cards_read_alike_with_other_line_ends_and_encodings_and_in_a_banner()
    {
        string clean = Import(ProcessCard, RunCardText).Text();
        var cards = new MadGraphCards();
        foreach (string text in (string[])[ProcessCard, RunCardText])
        {
            using var stream = new MemoryStream([0xFF, 0xFE, .. Encoding.Unicode.GetBytes(text.ReplaceLineEndings("\r\n"))]);
            cards.Read(stream, "card");
        }

        Assert.Equal(clean, MadGraphImport.Of(cards.Runs[0], null, "card.toml").Text());
        Assert.Equal(clean, Import(
            $"<header>\n<MG5ProcCard>\n<![CDATA[\n{ProcessCard}\n]]>\n</MG5ProcCard>\n<MGRunCard>\n{RunCardText}\n</MGRunCard>")
                .Text());
    }

    [Theory]
    [InlineData("generate p p > j j", "pt-min = 20")]
    [InlineData("generate p p > j j", "flavours = 4")]
    [InlineData("generate p p > e+ e-", "w=80.419002")]
    [InlineData("generate p p > b b~", "b=4.7")]
    [InlineData("generate p p > h j j QCD=0", "\"p p > h 2j QCD=0\"")]
    [InlineData("define w = w+ w-; generate p p > w j", "define = [\"w = w+ w-\"]")]
    [InlineData("generate p p > t t~\nlaunch\nset ebeam 7000\nset mt 172.5", "t=172.5")]
    [InlineData("generate p p > t t~\nlaunch\nset ebeam2 4000", "beam-energies = \"6500,4000\"")]
    [InlineData("generate p p > t t~\nlaunch\nset pt_min_pdg {6: 100}", "\"pt(t) > 100\"")]
    [InlineData("generate p p > z, z > e+ e-\nlaunch\nset bwcutoff 10", "resonance-window = 10")]
    [InlineData("generate p p > j j\nlaunch\nset dynamical_scale_choice 2\nset scalefact 0.25", "mu-r = \"0.25*ht\"")]
    [InlineData("generate p p > w+\nadd process p p > w+ j\nlaunch\nset ickkw 0\nset xqcut 0\nset ktdurham 20", "\"ckkw-l\"")]
    public void A_setting_is_carried_over(string script, string line)
    {
        string card = Import(script).Text();
        Assert.Contains(line, card);
        Settings settings = RunCard.ReadOne(card).Settings with { Pdf = RunPlan.Default.Settings.Pdf };
        Assert.NotEmpty(Job.Create(settings, makesEvents: true).Classes);
    }

    [Theory]
    [InlineData("generate p p > t t~ [QCD]", "leading order")]
    [InlineData("import model heft\ngenerate p p > a a", "Give heft itself")]
    [InlineData("generate p p > t t~\nlaunch\ndecay t > w+ b", "MadSpin is off")]
    [InlineData("generate p p > j j\nlaunch\nset ptj thirty", "not a number")]
    [InlineData("generate p p > j j\nlaunch\nset lpp1 2", "two protons")]
    public void What_is_lost_is_listed(string script, string words) =>
        Assert.Contains(Import(script).Losses, loss => loss.Contains(words, StringComparison.Ordinal));

    [Fact]
    public void What_MadGraph_ignores_too_is_no_loss()
    {
        ImportedCard card = Import("generate p p > t t~\nlaunch\nset mc 1.5\nset fixed_scale 173");
        Assert.Empty(card.Losses);
        Assert.Contains("MadGraph ignores it too", Assert.Single(card.Notes));
    }

    [Theory]
    [InlineData("", "adds nothing")]
    [InlineData("6500 = ebeam1", "name no process")]
    [InlineData("generate t > b w+", "not a collision")]
    [InlineData("import model nowhere-x\ngenerate p p > j j", "with --model")]
    [InlineData("generate p p > go go", "neither a particle")]
    [InlineData("generate p p > j j\nlaunch\n./nowhere/run_card.dat", "there is none")]
    [InlineData("generate p p > t t~, (t > b w+", "do not match")]
    public void A_bad_card_is_refused(string card, string cause) =>
        Assert.Contains(cause, Assert.Throws<InputException>(() => Import(card)).Message);

    [Fact]
    public void A_damaged_card_gives_a_valid_card_or_a_message()
    {
        var random = new Random(1);
        for (int trial = 0; trial < 200; trial++)
        {
            string Damaged(string text) =>
                text.Remove(random.Next(text.Length - 9), random.Next(9))
                    .Insert(random.Next(text.Length - 9), $"{"\"\n=>,(j@"[trial % 8]}");
            Exception? failure =
                Record.Exception(() => CardReader.Read(Import(Damaged(ProcessCard), Damaged(RunCardText)).Text(), "card"));
            Assert.True(failure is null || (failure is InputException
                && !failure.Message.StartsWith("card, line", StringComparison.Ordinal)), $"{failure}");
        }
    }

    internal static ImportedCard Import(params string[] texts)
    {
        var cards = new MadGraphCards();
        foreach (string text in texts)
        {
            using var stream = new MemoryStream(Encoding.UTF8.GetBytes(text));
            cards.Read(stream, "file");
        }

        return MadGraphImport.Of(cards.Runs[0], null, "card.toml");
    }
}
