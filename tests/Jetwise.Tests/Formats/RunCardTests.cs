using System.Globalization;
using System.Text;

namespace Jetwise.Tests;

[Trait("Category", "Quick")]
public class RunCardTests
{
    private static readonly string Sample = Stored("card-v2.toml");

    private static readonly Settings Unusual = new("p p > t t~ 2j")
    {
        Energy = 1960,
        Beams = Beams.ProtonAntiproton,
        Pdf = "MRST99/2",
        AlphaS = 1 / (4 * Math.PI),
        MuR = 0.3 * Scale.PtMean,
        MuF = Scale.Fixed(91.2),
        Flavours = 4,
        Masses = new() { Bottom = 4.75, Top = 172.5 },
        Cuts = new()
        {
            PtMin = 20,
            PtMax = 900,
            EtaMax = double.PositiveInfinity,
            DrMin = 0.7,
            AngleMin = 10,
            MjjMin = 15,
            LeadPtMin = 50,
            LeadPtMax = 400,
            HtMin = 380,
            HtMax = 1500,
        },
        Histograms = [new("pt", 40, 60, 500) { Logarithmic = true }, new("eta", 10, -2.5, 2.5)],
        ScaleVariations = true,
        PdfVariations = true,
        Weighted = true,
        MaxOverweight = 1e-5,
        PhaseSpace = PhaseSpace.Sarge,
        Method = Method.SampledColour,
        Seed = ulong.MaxValue,
    };

    /// <summary>The same, with the settings that release 1.0 did not have.</summary>
    private static readonly Settings Newer = Unusual with
    {
        ScalePairs = 9,
        OtherScales = [Scale.Ht / 2, Scale.Expression("max(pt(j1), 20)"), Scale.Fixed(91)],
        OtherPdfs = ["MRST99/1", "315000"],
        Parameters = new Dictionary<string, double> { ["ymb"] = 4 },
        ParticleMasses = new Dictionary<string, double> { ["ta"] = 1.777 },
        ParticleWidths = new Dictionary<string, double?> { ["h"] = null },
        WidthsFollow = false,
        RunningYukawas = false,
        AutoLeptonMasses = false,
        FreeOrders = false,
        Definitions = ["bq = b b~"],
        PolarisationFrame = "lab",
        BeamEnergies = (7000, 2760),
        Isr = true,
        BeamPolarisation = (0.3, -0.8),
        BeamSpread = 0.001,
        PhotonsFrom = PhotonSource.Muon,
        Electroweak = new() { ZMass = 91.2, HiggsWidth = 0.1, Ckm = Ckm.Standard, WidthScheme = WidthScheme.ComplexMass },
        ResonanceWindow = 7.5,
        DecayScheme = DecayScheme.MadSpin,
        AddMultiplicities = true,
        Leptons = Leptons.Muon | Leptons.Tau,
        Me2 = true,
        NegativePdfs = NegativePdfs.Keep,
        Bias = "pt(j1)^2",
        Flatten = new("pt(j1)", 30, 3000),
        Merging = new(MergingScheme.Mlm, 10)
        {
            Radius = 0.4,
            MaxJets = 5,
            QCut = 19,
            ReweightPdfs = true,
            Enhancement = [1, 3],
            AlphaSFactor = 2,
            AlphaSFlavours = 5,
            CutsStepsOnly = true,
        },
        ClusteringFlavours = 5,
        Reweight = ["heavy: mass z=92, ymb?=3", "kappa_v=2"],
        Polynomial = ["kappa_v", "ymb"],
    };

    private static readonly RunOptions UnusualOptions = new()
    {
        Events = 1_000_000,
        Precision = 0.003,
        Time = TimeSpan.FromSeconds(90.5),
        Points = 123456789012,
        Shard = new(3, 10),
    };

    [Fact]
    public void A_card_is_written_with_every_value_and_read_back_in_any_culture()
    {
        var commas = (CultureInfo)CultureInfo.InvariantCulture.Clone();
        (commas.NumberFormat.NumberDecimalSeparator, commas.NumberFormat.NegativeSign) = (",", "~");
        CultureInfo.CurrentCulture = commas;

        // A later setting adds a line to the sample.
        string written = RunCard.Write(Unusual, UnusualOptions, "Tops \"and\" jets");
        Assert.Subset(written.Split('\n').ToHashSet(), Sample.Split('\n').ToHashSet());
        Assert.All(RunCard.Describe(Unusual), setting => Assert.Contains($"\n{setting.Key} = ", written));
        (Settings settings, RunOptions options) = RunCard.ReadOne(Sample);
        Assert.Equal(Unusual.Histograms, settings.Histograms);
        Settings stated = Unusual with { Cuts = Unusual.Cuts with { MllMin = 50, PhotonPtMin = 20 } };
        Assert.Equal(stated, settings with { Histograms = Unusual.Histograms });
        Assert.Equal(UnusualOptions, options);
    }

    [Fact]
    public void A_card_of_version_1_means_the_defaults_of_its_time()
    {
        (Settings settings, RunOptions options) = RunCard.ReadOne(Stored("card-v1.toml"));
        Settings then = Unusual with
        {
            NegativePdfs = NegativePdfs.Keep,
            ResonanceWindow = double.PositiveInfinity,
            Electroweak = new() { WidthScheme = WidthScheme.Fixed },
            WidthsFollow = false,
            RunningYukawas = false,
            AutoLeptonMasses = false,
            FreeOrders = false,
        };
        Assert.Equal(RunCard.Describe(then), RunCard.Describe(settings));
        Assert.Equal(UnusualOptions, options);
    }

    [Theory]
    [InlineData("version = 1", "ht/2", 1UL)]
    [InlineData("version = 1\nscale = 'auto'\nseed = 'auto'", "auto", null)]
    [InlineData("version = 1\nsetup = 'paper'", "pt-max", 1UL)]
    [InlineData("version = 1\nmerging = 'mlm'", "core", 1UL)]
    [InlineData("version = 2", "auto", null)]
    [InlineData("", "auto", null)]
    public void A_card_that_was_written_by_hand_has_the_defaults_of_its_version(string lines, string scale, ulong? seed)
    {
        Settings settings = Assert.Single(Plans($"process = 'p p > 2j'\n{lines}")).Settings;
        Assert.Equal((scale, seed), ((string)SettingSyntax.Show(settings.MuF), settings.GivenSeed));
    }

    [Fact]
    public void Every_property_of_the_settings_shows_in_their_description()
    {
        var plain = new Settings("p p > 2j");

        // These name files, and have tests of their own.
        string[] files = [nameof(Settings.Model), nameof(Settings.Restriction), nameof(Settings.ParameterCard)];
        foreach (var property in typeof(Settings).GetProperties().Where(property => !files.Contains(property.Name)))
        {
            Settings changed = plain with { };
            property.SetValue(changed, property.GetValue(Newer with { AlphaSAtZ = 0.13 }));
            Assert.NotEqual(RunCard.Describe(plain), RunCard.Describe(changed));
        }
    }

    [Theory]
    [InlineData("energy = \"1.96 TeV\"", "energy", "1960")]
    [InlineData("Energy = 13,6TeV # Run 3", "energy", "13600")]
    [InlineData("beam_energies = [7000, \"2.76 TeV\"]", "beam-energies", "7000,2760")]
    [InlineData("beam-energies = 6.5 TeV 4 TeV", "beam-energies", "6500,4000")]
    [InlineData("photon-isolation = \"0.4, 2, 1e-1\"", "photon-isolation", "0.4,2,0.1")]
    [InlineData("cuts = [\"pt(j)  ≥ 80\", 'm(j j)<1TeV']", "cut", "pt(j) >= 80; m(j j)<1TeV")]
    [InlineData("scale = \" sqrt(mt(t) * mt(t~)) \"", "mu-r", "sqrt(mt(t) * mt(t~))")]
    [InlineData("histogram = \"dr(j1, j2):[0.4 1, 2.5,]\"", "histogram", "dr(j1, j2):[0.4,1,2.5]")]
    [InlineData("ENERGY = 13_000", "energy", "13000")]
    [InlineData("energy = “8 tev”", "energy", "8000")]
    [InlineData("pt_min = 2.5D+1", "pt-min", "25")]
    [InlineData("drMin = 0,400", "dr-min", "0.4")]
    [InlineData("eta-max = inf", "eta-max", "none")]
    [InlineData("eta-max = None", "eta-max", "none")]
    [InlineData("precision = 1.0D-3", "precision", "0.001")]
    [InlineData("precision = 0.7%", "precision", "0.007")]
    [InlineData("events = 1e6", "events", "1000000")]
    [InlineData("events = 2.5k", "events", "2500")]
    [InlineData("time = \"10 min\"", "time", "600")]
    [InlineData("time = 01:30:00", "time", "5400")]
    [InlineData("scale = \"0.5*HT\"", "mu-f", "ht/2")]
    [InlineData("scale = 2ht", "mu-r", "2*ht")]
    [InlineData("scale = \"sqrt_s_hat / 3\"", "mu-r", "sqrt-s-hat/3")]
    [InlineData("mu-r = 0.1TeV\nscale = \"pt-max*2\"", "mu-r", "100")]
    [InlineData("pt-min = 70\nsetup = \"paper\"", "pt-min", "70")]
    [InlineData("setup = \"Paper\"", "angle-min", "30")]
    [InlineData("mass = { b = 4.75 }", "mass", "b=4.75 t=173")]
    [InlineData("mass.top = \"172 GeV\"", "mass", "t=172")]
    [InlineData("[mass]\nc = 1.5\nb = 4.75", "mass", "c=1.5 b=4.75 t=173")]
    [InlineData("scale_variations = True", "scale-variations", "true")]
    [InlineData("seed = 18446744073709551615", "seed", "18446744073709551615")]
    [InlineData("histograms = [\n  \"PT_max:10:30:1TeV:LOG\",\n]", "histogram", "pt-max:10:30:1000:log")]
    public void Values_are_read_as_people_write_them(string lines, string key, string expected)
    {
        RunPlan plan = Assert.Single(Plans($"\uFEFFprocess = \"p p > 2j\"\n{lines}".ReplaceLineEndings("\r\n")));
        Assert.Equal(expected, Setting.Text(SettingTable.Find(key)!.Value!(plan)));
    }

    [Theory]
    [InlineData("pt-mni = 30", "line 2: unknown key \"pt-mni\". Did you mean \"pt-min\"?")]
    [InlineData("cuts.pt-min = 30", "no section \"cuts\"")]
    [InlineData("[cuts]\npt-min = 30", "line 2: a run card has no section \"cuts\"")]
    [InlineData("pt-min = 30\npt_min = 40", "line 3: pt-min is already set on line 2")]
    [InlineData("energy = 14,000", "line 2, energy: the comma in \"14,000\" could be a decimal comma or a thousands separator")]
    [InlineData("events = 10.000", "thousands separator")]
    [InlineData("events = 2.5", "not a whole number")]
    [InlineData("events = 1e30", "too large")]
    [InlineData("seed = -1", "negative")]
    [InlineData("energy = nan", "not an energy")]
    [InlineData("seed = [1, 2]", "a single value")]
    [InlineData("precision = 5", "Did you mean 5%?")]
    [InlineData("time = \"1e300h\"", "ten years")]
    [InlineData("scale = \"ht/0\"", "not finite")]
    [InlineData("scale = \"pt-maen\"", "Did you mean \"pt-mean\"?")]
    [InlineData("phase-space = \"ramob\"", "Did you mean \"rambo\"?")]
    [InlineData("mass = ['t=170', 'top=175']", "are for the same particle")]
    [InlineData("mass = \"u=1\"", "e, mu, ta, z, w and h can")]
    [InlineData("histogram = \"pt:40:60\"", "OBSERVABLE:BINS:LOW:HIGH")]
    [InlineData("shard = \"4/4\"", "from 0 to N-1")]
    [InlineData("colour = 3\nversion = 3", "needs a newer Jetwise")]
    [InlineData("pt-min 30", "line 2: \"pt-min 30\" is not TOML")]
    public void A_mistake_is_refused_with_its_line_and_cause(string lines, string message) =>
        Assert.Contains(message, Assert.Throws<InputException>(() => Plans($"process = \"p p > 2j\"\n{lines}\n")).Message);

    [Theory]
    [InlineData("[900, '13 TeV']", 900.0, 13000.0)]
    [InlineData("'7000, 13 TeV'", 7000.0, 13000.0)]
    [InlineData("7TeV,13.6TeV", 7000.0, 13600.0)]
    [InlineData("7000,13000", 7000.0, 13000.0)]
    [InlineData("900,1960", 900.0, 1960.0)]
    [InlineData("'7, 8 TeV'", 7000.0, 8000.0)]
    [InlineData("'7,8,13TeV'", 7000.0, 8000.0, 13000.0)]
    [InlineData("'13,13.6TeV'", 13000.0, 13600.0)]
    [InlineData("'13,6TeV'", 13600.0)]
    [InlineData("'91,1876'", 91.1876)]
    public void Listed_energies_make_a_scan_and_a_decimal_comma_does_not(string text, params double[] energies) => Assert.Equal(
        [.. energies, .. energies],
        Plans($"process = ['p p > 2j', 'p p > 3j']\nenergy = {text}").Select(plan => plan.Settings.Energy));

    [Fact]
    public void Flags_override_every_process_of_a_scan()
    {
        Assignment Flag(string key, string text) => new(SettingTable.Find(key)!, text, "--" + key);
        IReadOnlyList<RunPlan> plans = RunPlan.Resolve(
            CardReader.Read(
                "process = ['p p > 2j', 'p p > 3j']\nmu-r = 10\nmass = 'b=5'\nhistogram = 'ht:1:0:1'\npoints = 9", "card"),
            [Flag("scale", "ht"), Flag("mass", "t=170"), Flag("histogram", "eta:2:0:1"), Flag("points", "none")]);

        Assert.Equal(["p p > 2j", "p p > 3j"], plans.Select(plan => plan.Settings.Process));
        Assert.All(plans, plan =>
        {
            Assert.Equal(Scale.Ht, plan.Settings.MuR);
            Assert.Equal(new QuarkMasses { Bottom = 5, Top = 170 }, plan.Settings.Masses);
            Assert.Equal("eta", Assert.Single(plan.Settings.Histograms).Observable);
            Assert.Null(plan.Options.Points);
        });
    }

    [Fact]
    public void Any_title_survives_a_card()
    {
        const string Title = "a\\b \"c\" ]]> <script> \n\t\u2028 σ 😀 # “x”";
        Assert.Equal(Title, Plans(RunCard.Write(Unusual, new(), Title))[0].Title);
    }

    [Fact]
    public void A_card_saved_as_UTF16_is_read()
    {
        using var file = new MemoryStream([.. Encoding.Unicode.Preamble, .. Encoding.Unicode.GetBytes(Sample)]);
        Assert.Equal(1960, RunPlan.Resolve(CardReader.Read(file, "card"), [])[0].Settings.Energy);
    }

    [Theory]
    [InlineData('[', 100_000, "not a run card")]
    [InlineData('1', CardReader.MaxLength, "256 kB")]
    public void A_monstrous_card_is_refused(char filler, int count, string message) =>
        Assert.Contains(message, Assert.Throws<InputException>(() => Plans("process = " + new string(filler, count))).Message);

    [Fact]
    public void A_damaged_card_gives_a_run_or_a_message()
    {
        const string Debris = "\"'[]{}=,.#\\\n\r\0 -+:/*%eD019_\uFEFF\uD800é";
        var random = new Random(1);
        int refused = 0;
        for (int trial = 0; trial < 3000; trial++)
        {
            var card = new StringBuilder(Sample);
            for (int blows = random.Next(1, 4); blows > 0; blows--)
            {
                int at = random.Next(card.Length - 3);
                card.Remove(at, random.Next(3)).Insert(at, Debris[random.Next(Debris.Length)]);
            }

            Exception? problem = Record.Exception(
                () => Plans(card.ToString(0, trial % 5 == 0 ? random.Next(card.Length) : card.Length)));
            Assert.True(problem is null or InputException, $"{problem}\n{card}");
            refused += problem is null ? 0 : 1;
        }

        Assert.InRange(refused, 1, 2999);
    }

    private static string Stored(string name) =>
        File.ReadAllText(Repository.PathOf("tests", "Jetwise.Tests", "Formats", "Samples", name));

    private static IReadOnlyList<RunPlan> Plans(string card) => RunPlan.Resolve(CardReader.Read(card, "card"), []);
}
