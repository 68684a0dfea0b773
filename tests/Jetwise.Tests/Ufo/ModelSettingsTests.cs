using Jetwise.Ufo;

namespace Jetwise.Tests;

/// <summary>How settings choose a model, its parameters and its widths.</summary>
public sealed class ModelSettingsTests : IDisposable
{
    private const string Run = "process = 'u u~ > chi chi~'\nbeams = 'partons'\nenergy = 900\nmodel = 'dark'\n";

    private readonly DarkMediator dark = new();

    public void Dispose() => dark.Dispose();

    [Fact]
    public void Without_a_card_the_width_of_a_new_particle_follows_any_parameters()
    {
        var random = new Random(24);
        for (int i = 0; i < 10; i++)
        {
            (double mass, double gq, double chi) =
                (100 + (900 * random.NextDouble()), random.NextDouble(), 300 * random.NextDouble());
            var settings = new Settings("zp")
            {
                Model = dark.Folder,
                Parameters = new Dictionary<string, double> { ["dminputs 1"] = gq },
                ParticleMasses = new Dictionary<string, double> { ["ZP"] = mass, ["chi~"] = chi },
            };
            Assert.Equal(1, settings.Theory.Width(DarkMediator.Mediator) / DarkMediator.Width(mass, gq, 1, chi), 1e-10);
            Assert.Equal(settings.Theory.Width(DarkMediator.Mediator), Generator.Width(settings).Width);
        }
    }

    /// <summary>An operator of a high order takes half of the coupling to dark matter away.</summary>
    [Theory]
    [InlineData("", 1)]
    [InlineData(" NP=1", 0.5)]
    public void A_computed_width_has_the_orders_of_the_decay_in_a_chain(string orders, double gchi)
    {
        dark.Edit("dark/coupling_orders.py", "DM =", "NP = CouplingOrder('NP', 99, 99)\nDM =");
        dark.Edit("dark/couplings.py", "gluon_quark =", "op = Coupling('GC_9', '-0.5j', {'NP': 1})\ngluon_quark =");
        dark.Edit("dark/vertices.py", "V_2 =",
            "V_0 = Vertex('V_0', [P.chi_bar, P.chi, P.zp], ['1'], [L.current], {(0, 0): C.op})\nV_2 =");
        var settings = new Settings("p p > zp 0..1j, zp > chi chi~" + orders) { Model = dark.Folder };
        Assert.Equal(1, settings.Theory.Width(DarkMediator.Mediator) / DarkMediator.Width(gchi: gchi), 1e-10);
    }

    /// <summary>At tree level the top has 1.4915 GeV, and effective theories often give it the 1.33 of higher orders.</summary>
    [SkippableFact]
    public void A_default_width_that_is_too_small_for_a_chain_is_computed()
    {
        string prefix = Repository.MadGraph;
        string folder = Path.Combine(prefix, "MG5_aMC", "models", "sm");
        string narrow = File.ReadAllText(Path.Combine(folder, "restrict_default.dat")).Replace("1.491500E+00", "1.33");
        var stable = new Settings("p p > t t~") { Model = folder, Restriction = dark.Write("narrow.dat", narrow) };
        Assert.Equal(1.33, stable.Theory.Width(Pdg.Top));
        Assert.Equal(1.4915, (stable with { Process = "p p > t t~, t > b w+" }).Theory.Width(Pdg.Top), 2e-4);
    }

    [Fact]
    public void A_massless_quark_needs_the_mass_of_its_meson()
    {
        var settings = new Settings("zp") { Model = dark.Folder, ParticleMasses = new Dictionary<string, double> { ["zp"] = 3 } };
        Assert.Equal([1, 2, 3], Generator.Width(settings).Channels.Select(channel => Math.Abs(channel.Daughters[0])).Order());
    }

    [Theory]
    [InlineData("set gq=0.25", 77, true)]
    [InlineData("mass t=700", 77, true)]
    [InlineData("set aS=0.12", 77, true)]
    [InlineData("width zp=60", 60, true)]
    [InlineData("set MZp=2000;other-widths constant", 77, true)]
    [InlineData("set gq=0.1;set WZp=60", 60, false)]
    [InlineData("set gq=0.1", null, false)]
    [InlineData("mass t=173", null, false)]
    [InlineData("mass chi=600", null, false)]
    [InlineData("set MASS 5000001=2TeV", null, false)]
    [InlineData("width zp=auto", null, false)]
    public void The_width_and_the_table_of_a_card_are_kept_until_a_flag_changes_the_decays(
        string flags, int? width, bool keepsTable)
    {
        Settings settings =
            dark.Plans(Run, [$"parameters {dark.Write("card.dat", DarkMediator.Card)}", .. flags.Split(';')])[0].Settings;
        double Value(string name) => settings.UfoPoint!.Values.Find(name).Value.At(settings.UfoPoint.Values.Values()).Real;
        double computed = DarkMediator.Width(Value("MZp"), Value("gq"), 1, Value("Mchi"), Value("MT"));
        Assert.Equal(width ?? computed, settings.Theory.Width(DarkMediator.Mediator), 1e-8);
        Assert.Equal(keepsTable, settings.UfoPoint!.DecayTables([DarkMediator.Mediator])[DarkMediator.Mediator].Count == 1);
    }

    [Fact]
    public void A_card_gives_the_closed_form_of_a_cross_section_and_the_strong_coupling_without_a_PDF()
    {
        var settings = new Settings("u u~ > chi chi~")
        {
            Model = dark.Folder,
            ParameterCard = dark.Write("card.dat", DarkMediator.Card),
            Beams = Beams.Partons,
            Energy = 900,
        };
        const double S = 900 * 900, R = 100 * 100 / S, PicobarnsPerGeV2 = 3.893793721e8;
        double sigma = PicobarnsPerGeV2 * 0.25 * 0.25 * S * (1 + (2 * R)) * Math.Sqrt(1 - (4 * R))
            / (36 * Math.PI * (Math.Pow(S - 1e6, 2) + Math.Pow(77e3, 2)));
        CrossSection result = Generator.CrossSection(settings, new() { Points = 20_000, Threads = 1 });
        Assert.Equal(sigma, result.Sigma, (4 * result.Error) + (1e-6 * sigma));
        Assert.Equal((0.1, null), (settings.AlphaS, (settings with { Beams = Beams.ProtonProton }).AlphaS));

        // The model's own gluons are those of the built-in model.
        FourMomentum[] point = [new(500, 0, 0, 500), new(500, 0, 0, -500), new(500, 300, 0, 400), new(500, -300, 0, -400)];
        double gluons = new MatrixElement(settings with { Process = "g g > g g", Beams = default }).Evaluate(point);
        Assert.Equal(1, gluons / new MatrixElement("g g > g g", 0.1).Evaluate(point), 1e-12);
    }

    [Fact]
    public void Lists_and_the_scans_of_a_card_make_a_grid()
    {
        dark.Write("card.dat", DarkMediator.Card.Replace("1 0.25", "1 scan1:[0.1, 0.2] # gq").Replace("2 1\n", "2 scan1:[1, 2]\n")
            .Replace("6 600", "6 scan:[500, 600, 700]"));
        const string Card = Run + "parameters = 'card.dat'\nset = { Mchi = [10, 20, 30] }";
        IReadOnlyList<RunPlan> plans = dark.Plans(Card, "mass t=650", "mass zp=[500, 1TeV]");
        Assert.Equal(12, plans.Count);
        Assert.Equal(["DMINPUTS 1=0.2", "DMINPUTS 2=2", "set Mchi=20", "mass zp=1TeV"], plans[9].Settings.ScanPoint);
        Assert.Equal(DarkMediator.Width(1000, 0.2, 2, 20, 650), plans[9].Settings.Theory.Width(DarkMediator.Mediator), 1e-8);

        // A later word on a parameter replaces its list, and a card's own scan moves no width.
        plans = dark.Plans(Card, "mass chi=100");
        Assert.Equal(6, plans.Count);
        Assert.All(plans, plan => Assert.Equal(77, plan.Settings.Theory.Width(DarkMediator.Mediator)));
    }

    [Theory]
    [InlineData("set gqq=1", "Did you mean \"gq\"?")]
    [InlineData("set G=1", "derived from aS")]
    [InlineData("mass MZp=1", "is given with --set")]
    [InlineData("mass b=4.7", "zero by the definition")]
    [InlineData("width zp=-1", "cannot be negative")]
    [InlineData("set gq=[1,]", "is not a scan")]
    [InlineData("restriction heavy", "has no restriction")]
    [InlineData("model built-in;restriction full", "belongs to a UFO model")]
    public void A_value_that_the_model_cannot_take_is_refused(string flags, string words) =>
        Assert.Contains(words, Assert.Throws<InputException>(() => dark.Plans(Run, flags.Split(';'))[0].Settings.Theory).Message);

    [Theory]
    [InlineData("set gq=0.1", "")]
    [InlineData("mass t=100", "")]
    [InlineData("set gq=5", "is above its mass")]
    [InlineData("mass t=100;width zp=50", "--mass t does not enter")]
    [InlineData("ckm standard;fermi-constant 1e-5", "--fermi-constant and --ckm act only on the built-in model")]
    [InlineData("process u u~ > zp g, zp > chi chi~;energy 2000;width zp=5", "below the sum of its partial widths")]
    public void A_value_that_does_not_do_what_it_seems_to_gets_a_warning(string flags, string words)
    {
        IReadOnlyList<string> warnings = Job.Create(dark.Plans(Run, flags.Split(';'))[0].Settings, makesEvents: false).Warnings;
        Assert.Equal(words == "" ? 0 : 1, warnings.Count);
        Assert.All(warnings, warning => Assert.Contains(words, warning));
    }

    [Theory]
    [InlineData("set gq=0", "may be zero at these parameters")]
    [InlineData("process u u~ > e+ e-", "The names are zp, chi, g, u, d, s, c, b and t,")]
    [InlineData("process p p > zp;beams pp;mass zp=0", "needs at least two outgoing particles")]
    public void A_process_that_the_model_lacks_is_refused_in_its_terms(string flags, string words) => Assert.Contains(
        words, Assert.Throws<InputException>(() => Job.Create(dark.Plans(Run, flags.Split(';'))[0].Settings, false)).Message);

    [Fact]
    public void Light_quarks_with_masses_are_still_partons_and_keep_their_couplings()
    {
        var options = new RunOptions { Points = 5000, Threads = 1 };
        var plain = new Settings("p p > zp") { Model = dark.Folder, WidthsFollow = false, Flavours = 4 };
        CrossSection expected = Generator.CrossSection(plain, options);

        // The same couplings, by way of a mass that all five quarks now have.
        dark.Edit("dark/particles.py", "/ 3,\n             mass=Param.ZERO", "/ 3,\n             mass=Param.MQ");
        dark.Edit("dark/parameters.py", "MT = ", """
            MQ = Parameter(name="MQ", nature="external", type="real", value=1.25, texname="m", lhablock="MASS", lhacode=[4])
            MT =
            """);
        dark.Edit("dark/couplings.py", "*gq", "*gq*MQ/1.25");
        Settings massive = plain with { Model = dark.Folder };
        int[] Jets(Settings settings) => [.. Enumerable.Range(1, 5).Where(settings.Theory.IsJet)];
        Assert.Equal([1, 2, 3, 4], Jets(massive));
        Assert.Equal([1, 2, 3], Jets(massive with { Process = "zp > j j", Flavours = 3 }));
        Assert.Empty(Jets(massive with { Process = "u u~ > zp g", Beams = Beams.Partons }));
        Assert.Empty(Jets(massive with { Process = "zp > c c~" }));
        Assert.Empty(Jets(massive with { Parameters = new Dictionary<string, double> { ["MQ"] = 1.25 } }));
        Assert.Equal(1.25, new MatrixElement(massive with { Process = "c c~ > zp g" }).Shape.Masses[0]);
        Assert.Equal(1, Generator.CrossSection(massive, options).Sigma / expected.Sigma, 1e-9);
    }

    [Fact]
    public void The_built_in_model_takes_a_card_of_MadGraph()
    {
        string card = dark.Write("sm.dat", """
            Block sminputs
              1 1.325070e+02
              2 1.166390e-05
              3 1.180000e-01
            Block mass
              5 4.7
              6 173
              15 1.777
              23 91.188
              24 80.419002
            Block yukawa
              5 4.7
              6 173
              15 1.777
            DECAY 6 Auto
            DECAY 23 2.441404
            """);
        foreach (var entry in MadGraphCardOfSm.Entries("model-widths.json", "twoBody")
            .Where(one => one.GetProperty("card").GetString() == "sm"))
        {
            foreach (var channel in entry.GetProperty("channels").EnumerateArray())
            {
                string decay = $"{entry.GetProperty("particle")} > {channel.GetProperty("names")}";
                double width = Generator.Width(new(decay) { ParameterCard = card }).Width;
                Assert.Equal(1, width / channel.GetProperty("width").GetDouble(), 1e-8);
            }
        }

        // A flag holds even at the value that is its default, and the card's own entries give no warning.
        Settings settings = dark.Plans("process = 'p p > t t~'\nflavours = 4", $"parameters {card}", "mass b=0")[0].Settings;
        Assert.Equal((0, 91.188, 2.441404), (settings.Theory.Mass(5), settings.Theory.Mass(23), settings.Theory.Width(23)));
        Assert.Equal(1.495, settings.Theory.Width(6), 0.01);
        Assert.Empty(Job.Create(settings, makesEvents: false).Warnings);
    }

    [Theory]
    [InlineData("process = 'h'\nmass = ['h=300', 'w=79', 'b=4']\nset = 'kappa_v=1.2'\nckm = 'standard'")]
    [InlineData("process = 'zp'\nmodel = 'dark'\nset = 'gq=0.3'")]
    public void A_card_that_is_written_gives_the_same_widths_again(string run)
    {
        Settings settings = dark.Plans(run)[0].Settings;
        DecayWidth first = Generator.Width(settings);
        string text = DecayWidth.Card(settings, [first]);
        var again = new Settings(settings.Process) { Model = dark.Folder, ParameterCard = dark.Write("out.dat", text) };
        again = settings.IsBuiltIn ? again with { Model = null } : again;
        Assert.Equal(first.Width, again.Theory.Width(first.Pdg));
        Assert.All(first.Channels.Zip(Generator.Width(again).Channels),
            pair => Assert.Equal(1, pair.First.Width / pair.Second.Width, 1e-12));
        Assert.Equal(1, SlhaCard.Parse(text, "card").Decays[first.Pdg].Sum(decay => decay.BranchingRatio), 1e-12);
        Assert.Empty(Generator.Width(again).Warnings);
    }

    [Fact]
    public void A_lepton_does_not_decay_to_quarks_whose_hadrons_are_too_heavy()
    {
        Assert.Equal([11, 14, -12], Assert.Single(Generator.Width(new("mu")).Channels).Daughters);
        Assert.Equal(3, Generator.Width(new("ta")).Channels.Count);
    }
}
