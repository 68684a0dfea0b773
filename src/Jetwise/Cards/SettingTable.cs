using Jetwise.Observables;
using Jetwise.Setup;

namespace Jetwise.Cards;

/// <summary>The one table behind the flags, the run card, the help, the summary and docs/settings.md.</summary>
internal static class SettingTable
{
    private const string BuiltIn = "built-in";

    private static readonly Choices<bool> Switches = new(
        ("true", true), ("false", false), ("yes", true), ("no", false), ("on", true), ("off", false), ("1", true), ("0", false));

    private static readonly Choices<int> ScalePairs = new(
        ("7", 7), ("9", 9), ("false", 0), ("true", 7), ("yes", 7), ("no", 0), ("on", 7), ("off", 0), ("1", 7), ("0", 0));

    private static readonly Choices<Settings> Setups = new(("lhc", new Settings("")), ("paper", Settings.Paper("")));

    private static readonly Choices<Beams> BeamChoices = new(
        ("pp", Beams.ProtonProton), ("ppbar", Beams.ProtonAntiproton), ("pp~", Beams.ProtonAntiproton),
        ("partons", Beams.Partons), ("named", Beams.Named));

    private static readonly Choices<NegativePdfs> NegativeDensities =
        new(("zero", NegativePdfs.Zero), ("keep", NegativePdfs.Keep));

    private static readonly Choices<PhaseSpace> PhaseSpaces =
        new(("antenna", PhaseSpace.Antenna), ("sarge", PhaseSpace.Sarge), ("rambo", PhaseSpace.Rambo));

    private static readonly Choices<Method> Methods = new(
        ("auto", Method.Auto), ("exact-colour", Method.ExactColour), ("sampled-colour", Method.SampledColour),
        ("paper", Method.Paper), ("exact-color", Method.ExactColour), ("sampled-color", Method.SampledColour));

    public static readonly Choices<WidthScheme> WidthSchemes =
        new(("auto", WidthScheme.Auto), ("fixed", WidthScheme.Fixed), ("complex-mass", WidthScheme.ComplexMass));

    private static readonly Choices<DecayScheme> DecaySchemes =
        new(("chain", DecayScheme.Chain), ("madspin", DecayScheme.MadSpin));

    private static readonly Choices<string> EventFormats = new(("lhe", "lhe"), ("hepmc", "hepmc"), ("hepmc3", "hepmc"));

    private static readonly Choices<bool> WeightIds = new(("names", false), ("numeric", true));

    private static readonly string[] SeldomChanged =
        ["beam-energies", "negative-pdfs", "photon-isolation", "cut-decays", "cut", "me2", "bias", "flatten",
            "model", "restriction", "parameters",
            "set", "other-widths", "yukawas", "lepton-masses", "other-orders",
            "define", "polarisation-frame", "vary-scale", "vary-pdf", "reweight", "polynomial", .. BeamSettings.Keys];

    private static readonly string[] OfBuiltInModel = ["yukawas", "lepton-masses", "fermi-constant", "ckm"];

    public static IReadOnlyList<Setting> All { get; } =
    [
        .. In(SettingGroup.Physics, [.. Physics(), .. MergingSettings.All(Switches)]),
        .. In(SettingGroup.Cuts, Cuts()),
        .. In(SettingGroup.Results, Results()),
        .. In(SettingGroup.Sampling, Sampling()),
        .. In(SettingGroup.Running, Running()),
        .. In(SettingGroup.Output, Output()),
    ];

    /// <summary>The setting with this key or alias, whatever its letter case, dashes and underscores.</summary>
    public static Setting? Find(string key) =>
        All.FirstOrDefault(
            setting => setting.Aliases.Prepend(setting.Key).Any(name => Spelling.Fold(name) == Spelling.Fold(key)));

    private static Setting[] Physics() =>
    [
        Of("process", "PROCESS", "The process, such as \"p p > 4j\". A list of several makes a scan.",
            s => s.Process, (s, text) => s with { Process = text })
            with { Repeatable = true, Aliases = ["processes"], DefaultInWords = "none" },
        Of("setup", Setups.Hint, "The defaults to start from; paper is the set-up of hep-ph/0202201.",
            null, (_, text) => Setups.Read(text)) with { DefaultInWords = "lhc" },
        Of("energy", "ENERGY", "The centre-of-mass energy, such as 13600 or 13.6TeV. A list, 7TeV,13TeV, makes a scan.",
            s => s.Energy, (s, text) => s with { Energy = EnergyList.One(text), BeamEnergies = null }) with { Unit = "GeV" },
        Of("beam-energies", "E1,E2", "The energies of unequal beams, in place of --energy. Cuts stay in the laboratory frame.",
            s => s.BeamEnergies is var (first, second) ? SettingSyntax.Show([first, second]) : null,
            (s, text) => s with { BeamEnergies = SettingSyntax.IsNone(text) ? null : SettingSyntax.ReadBeamEnergies(text) }),
        Of("beams", BeamChoices.Hint, "What collides; partons have the full energy and no PDF. A lepton or photon implies named.",
            s => BeamChoices.Name(s.Beams), (s, text) => s with { Beams = BeamChoices.Read(text) }),
        .. BeamSettings.All(Switches),
        Of("pdf", "SET", "An LHAPDF6 set: NAME, NAME/MEMBER or a path.",
            s => s.Pdf, (s, text) => s with { Pdf = NotEmpty(text).Trim() }),
        Of("negative-pdfs", NegativeDensities.Hint, "Whether a negative parton density counts as zero or keeps its sign.",
            s => NegativeDensities.Name(s.NegativePdfs), (s, text) => s with { NegativePdfs = NegativeDensities.Read(text) }),
        Of("alpha-s", "pdf|NUMBER|running:NUMBER",
            "The strong coupling: that of the PDF set, a fixed number, or running at two loops from its value at the Z mass.",
            s => (object?)s.AlphaS ?? (s.AlphaSAtZ is { } atZ ? $"running:{Quantity.Text(atZ)}"
                : s.Beams == Beams.Named ? "running" : "pdf"),
            (s, text) => text.Split(':', 2) switch
            {
                [string word] when Spelling.Fold(word) is "pdf" or "running" =>
                    s with { AlphaS = null, AlphaSAtZ = null, RunsAlphaS = !s.IsBuiltIn || s.ParameterCard is not null },
                [string word, string atZ] when Spelling.Fold(word) == "running" =>
                    s with { AlphaS = null, AlphaSAtZ = Quantity.Number(atZ) },
                _ => s with { AlphaS = Quantity.Number(text), AlphaSAtZ = null },
            }),
        Of("scale", "SCALE", "Both scales: an energy, or an expression such as auto/2, ht, clustered or \"sqrt(mt(t)*mt(t~))\".",
            null, (s, text) => s with { MuR = SettingSyntax.ReadScale(text), MuF = SettingSyntax.ReadScale(text) })
            with { DefaultInWords = "auto" },
        Of("mu-r", "SCALE", "The renormalisation scale alone.",
            s => SettingSyntax.Show(s.MuR), (s, text) => s with { MuR = SettingSyntax.ReadScale(text) }) with { Unit = "GeV" },
        Of("mu-f", "SCALE", "The factorisation scale alone.",
            s => SettingSyntax.Show(s.MuF), (s, text) => s with { MuF = SettingSyntax.ReadScale(text) }) with { Unit = "GeV" },
        Of("flavours", "N", "The number of massless flavours in p, j and q.",
            s => s.Flavours, (s, text) => s with { Flavours = (int)Quantity.Whole(text, int.MaxValue) })
            with { Aliases = ["flavors"] },
        Of("clustering-flavours", "N",
            "Massive quarks up to N are jets for mlm and the scale clustered: MadGraph's maxjetflavor.",
            s => s.ClusteringFlavours,
            (s, text) =>
                s with { ClusteringFlavours = SettingSyntax.IsNone(text) ? null : (int)Quantity.Whole(text, int.MaxValue) })
            with { DefaultInWords = "only massless ones are", ShownIfChanged = true },
        Of("model", "PATH", "A UFO model: its folder or archive. PATH-NAME applies its restriction NAME.",
            s => s.Model ?? BuiltIn,
            (s, text) => s with { Model = SettingSyntax.IsNone(text) || text.Trim() == BuiltIn ? null : ReadPath(text) })
            with { ForElectroweak = true, Identity = p => ModelCopies.ModelDigest(p.Settings) },
        Of("restriction", "NAME|FILE|full", "The restriction of a UFO model; full applies none.",
            s => s.Restriction ?? s.ModelChoice.Loaded?.RestrictionName,
            (s, text) =>
                s with { Restriction = !SettingSyntax.IsNone(text) ? ReadPath(text) : s.Model is null ? null : "full" }) with
        {
            ForElectroweak = true,
            DefaultInWords = "the model's own default",
            Identity = p => p.Settings.ModelChoice.Loaded?.RestrictionName,
        },
        Of("parameters", "FILE", "A parameter card in SLHA form. --mass, --width and --set override its entries.",
            s => s.ParameterCard, (s, text) => s with { ParameterCard = SettingSyntax.IsNone(text) ? null : ReadPath(text) })
            with { Aliases = ["param-card"], ForElectroweak = true, Identity = p => ModelCopies.CardDigest(p.Settings) },
        Of("mass", "PARTICLE=ENERGY",
            "A particle's mass; b=4.75 takes the b out of p, j and q, and t=[170,175] makes a scan. Repeatable.",
            s => ModelSyntax.Masses(s), ParameterText.ReadMass) with
        {
            Repeatable = true,
            Aliases = ["masses"],
            DefaultInWords = "t=173 z=91.1876 w=80.379 h=125",
            StoredValue = p => ModelSyntax.Masses(p.Settings, withDefaults: true),
        },
        Of("width", "PARTICLE=ENERGY", "A particle's width; auto is the sum of its partial widths. Repeatable.",
            ModelSyntax.Widths, ParameterText.ReadWidth) with
        {
            Repeatable = true,
            Aliases = ["widths"],
            ForElectroweak = true,
            DefaultInWords = "t=1.5 z=2.4952 w=2.085 h=0.00407",
            StoredValue = p => ModelSyntax.AskedWidths(p.Settings),
        },
        Either("other-widths", "follow", "constant", "Whether a width that is not given moves with the masses and couplings.",
            s => s.WidthsFollow, (s, on) => s with { WidthsFollow = on }),
        Of("set", "NAME=VALUE",
            "A parameter of the model, such as ymb=4.7 or \"MASS 6=175\". A list, [1,2], makes a scan. Repeatable.",
            ModelSyntax.Parameters, ParameterText.ReadParameter) with { Repeatable = true, ForElectroweak = true },
        Either("yukawas", "running", "pole",
            "With pole, the Higgs boson decays with pole masses, and only massive quarks couple to it elsewhere.",
            s => s.RunningYukawas, (s, on) => s with { RunningYukawas = on }),
        Either("lepton-masses", "auto", "zero", "Whether a lepton has its mass in the amplitudes where the cuts let that matter.",
            s => s.AutoLeptonMasses, (s, on) => s with { AutoLeptonMasses = on }),
        Either(
            "other-orders", "free", "lowest", "Beside a typed order such as QCD=2, whether the others are free, as in MadGraph.",
            s => s.FreeOrders, (s, on) => s with { FreeOrders = on }),
        Of("define", "\"LABEL = PARTICLES\"", "A label for several particles, such as \"bq = b b~\". Repeatable.",
            s => s.Definitions.ToArray(),
            (s, text) => s with { Definitions = SettingSyntax.IsNone(text) ? [] : [.. s.Definitions, SettingSyntax.Tidy(text)] })
            with { Repeatable = true, ForElectroweak = true },
        Of("polarisation-frame", "partons|lab|PARTICLES", "Where helicities are defined, such as the rest frame of \"w+ z\".",
            s => s.PolarisationFrame, (s, text) => s with { PolarisationFrame = SettingSyntax.Tidy(NotEmpty(text)) })
            with { Aliases = ["polarization-frame"], ForElectroweak = true },
        Model("width-scheme", WidthSchemes.Hint,
            "How widths enter; auto is fixed where that is gauge invariant or the model is a UFO, else complex-mass.",
            m => WidthSchemes.Name(m.WidthScheme), (m, text) => m with { WidthScheme = WidthSchemes.Read(text) }),
        Of("resonance-window", "auto|N|none",
            "How many widths a particle in a decay chain may be off its mass; auto is 15 for W and Z, and 0 for t and h.",
            s => s.ResonanceWindow switch { null => "auto", double.PositiveInfinity => "none", var widths => widths },
            (s, text) => s with
            {
                ResonanceWindow = Spelling.Fold(text) == "auto" ? null
                    : SettingSyntax.IsNone(text) ? double.PositiveInfinity : Quantity.Number(text),
            }) with { ForElectroweak = true },
        Of("decay-scheme", DecaySchemes.Hint,
            "With madspin, the cuts act before the decays, and the cross section is that without them times branching ratios.",
            s => DecaySchemes.Name(s.DecayScheme), (s, text) => s with { DecayScheme = DecaySchemes.Read(text) })
            with { ForElectroweak = true, ShownIfChanged = true },
        Of("add-multiplicities", "", "Let a sum have terms with different numbers of jets, and add them without merging.",
            s => s.AddMultiplicities, (s, text) => s with { AddMultiplicities = Switches.Read(text) })
            with { ShownIfChanged = true },
        Model("fermi-constant", "NUMBER", "The Fermi constant in GeV^-2. With the W and Z masses it sets the couplings.",
            m => m.FermiConstant, (m, text) => m with { FermiConstant = Quantity.Number(text) }),
        Model("ckm", "unit|standard|S12,S23,S13,DELTA", "The quark mixing matrix.",
            m => ModelSyntax.Show(m.Ckm), (m, text) => m with { Ckm = ModelSyntax.ReadCkm(text) }),
        Of("leptons", "LIST", "The generations that l+, l-, vl and vl~ sum over, of e, mu and ta.",
            s => ModelSyntax.Show(s.Leptons), (s, text) => s with { Leptons = ModelSyntax.ReadLeptons(text) })
            with { ForElectroweak = true },
    ];

    private static Setting[] Cuts() =>
    [
        Cut("pt-min", "GeV", "The smallest transverse momentum of a jet.", c => c.PtMin, (c, v) => c with { PtMin = v }),
        Cut("pt-max", "GeV", "The largest transverse momentum of a jet.", c => c.PtMax, (c, v) => c with { PtMax = v }),
        Cut("eta-max", "", "The largest absolute pseudorapidity of a jet.", c => c.EtaMax, (c, v) => c with { EtaMax = v }),
        Cut("dr-min", "", "The smallest distance in rapidity and azimuth between jets.",
            c => c.DrMin, (c, v) => c with { DrMin = v }),
        Cut("angle-min", "deg", "The smallest opening angle between jets.", c => c.AngleMin, (c, v) => c with { AngleMin = v }),
        Cut("mjj-min", "GeV", "The smallest invariant mass of any two jets.", c => c.MjjMin, (c, v) => c with { MjjMin = v }),
        Cut("durham-min", "GeV", "The smallest Durham kT of two jets. Without a proton it replaces the default cuts on jets.",
            c => c.DurhamMin, (c, v) => c with { DurhamMin = v }) with { DefaultInWords = "5 without a proton beam" },
        Cut("lead-pt-min", "GeV", "The smallest pT of the hardest jet.", c => c.LeadPtMin, (c, v) => c with { LeadPtMin = v }),
        Cut("lead-pt-max", "GeV", "The largest pT of the hardest jet.", c => c.LeadPtMax, (c, v) => c with { LeadPtMax = v }),
        Cut("ht-min", "GeV", "The smallest sum of all final transverse masses.", c => c.HtMin, (c, v) => c with { HtMin = v }),
        Cut("ht-max", "GeV", "The largest sum of all final transverse masses.", c => c.HtMax, (c, v) => c with { HtMax = v }),
        Cut("mll-min", "GeV", "The smallest mass of two charged leptons of one flavour and opposite charge.",
            c => c.MllMin, (c, v) => c with { MllMin = v }) with { ForElectroweak = true },
        Cut("photon-pt-min", "GeV", "The smallest pT of a photon.", c => c.PhotonPtMin, (c, v) => c with { PhotonPtMin = v })
            with { ForElectroweak = true },
        Cut("photon-dr-min", "", "The smallest distance of a photon from each jet and charged lepton.",
            c => c.PhotonDrMin, (c, v) => c with { PhotonDrMin = v }) with { ForElectroweak = true },
        Of("photon-isolation", "R,N,EPSILON", "A smooth cone around each photon, in place of --photon-dr-min for jets.",
            s => s.Cuts.PhotonIsolation is var (radius, n, epsilon) ? SettingSyntax.Show([radius, n, epsilon]) : null,
            (s, text) => s with
            {
                Cuts = s.Cuts with { PhotonIsolation = SettingSyntax.IsNone(text) ? null : SettingSyntax.ReadIsolation(text) },
            }),
        Of("cut-decays", "", "Let these cuts, and the object j, take in the products of decay chains.",
            s => s.Cuts.CutDecays, (s, text) => s with { Cuts = s.Cuts with { CutDecays = Switches.Read(text) } }),
        Of("cut", "CONDITION", "A further cut, such as \"pt(b) > 100\" or \"66 < m(l+ l-) < 116\". Repeatable.",
            s => s.Cuts.Expressions.ToArray(),
            (s, text) => s with
            {
                Cuts = s.Cuts with
                {
                    Expressions = SettingSyntax.IsNone(text) ? [] : [.. s.Cuts.Expressions, ExpressionParser.Cut("", text).Text],
                },
            }) with { Repeatable = true, Aliases = ["cuts"] },
    ];

    private static Setting[] Results() =>
    [
        Of("histogram", "OBS:BINS:LOW:HIGH[:log]",
            "A histogram, such as pt:40:60:500, \"dphi(j1, j2):20:0:3.2\" or \"pt(j1):[30, 50, 100]\". Repeatable.",
            s => s.Histograms.Select(SettingSyntax.Show).ToArray(),
            (s, text) =>
                s with { Histograms = SettingSyntax.IsNone(text) ? [] : [.. s.Histograms, SettingSyntax.ReadHistogram(text)] })
            with { Repeatable = true, Aliases = ["histograms"] },
        Of("scale-variations", "[7|9]", "Also vary both scales by factors of two: in the usual seven pairs, or in all nine.",
            s => s.ScalePairs is 0 or 7 ? s.ScaleVariations : s.ScalePairs,
            (s, text) => s with { ScalePairs = ScalePairs.Read(text) }) with { IfBare = "true", DefaultInWords = "off" },
        Of("vary-scale", "SCALE", "Also reweight to another choice of both scales, such as ht/2 or sqrt-s-hat. Repeatable.",
            s => s.OtherScales.Select(ScaleText.Of).ToArray(),
            (s, text) =>
                s with { OtherScales = SettingSyntax.IsNone(text) ? [] : [.. s.OtherScales, SettingSyntax.ReadScale(text)] })
            with { Repeatable = true },
        Of("pdf-variations", "", "Also reweight to every member of the PDF set.",
            s => s.PdfVariations, (s, text) => s with { PdfVariations = Switches.Read(text) }),
        Of("vary-pdf", "SET", "Also reweight to every member of another PDF set, or to one with SET/MEMBER. Repeatable.",
            s => s.OtherPdfs.ToArray(),
            (s, text) => s with { OtherPdfs = SettingSyntax.IsNone(text) ? [] : [.. s.OtherPdfs, NotEmpty(text).Trim()] })
            with { Repeatable = true },
        Of("reweight", "\"NAME: VALUES\"", "One more weight, at other values such as \"heavy: mass z=92, ctG=0.3\". Repeatable.",
            s => s.Reweight.ToArray(),
            (s, text) => s with { Reweight = SettingSyntax.IsNone(text) ? [] : [.. s.Reweight, ReweightPoint.Checked(text)] })
            with { Repeatable = true },
        new("reweight-card", "FILE", "The same for each launch of MadGraph's reweight card.",
            (plan, text) => SettingSyntax.IsNone(text) ? plan
                : plan with { Settings = plan.Settings.WithReweightCard(ReadPath(text)) })
        {
            DefaultInWords = "none",
            IsFile = true,
        },
        Of("polynomial", "PARAMETERS", "Also give the exact coefficients of the weight as a polynomial in these, such as ctG,cG.",
            s => s.Polynomial.ToArray(),
            (s, text) => s with
            {
                Polynomial = SettingSyntax.IsNone(text) ? [] : [.. s.Polynomial, .. PolynomialVariables.NamesIn(NotEmpty(text))],
            })
            with { Repeatable = true },
        Of("weighted", "", "Write weighted events instead of unweighted ones.",
            s => s.Weighted, (s, text) => s with { Weighted = Switches.Read(text) }) with { ForEvents = true },
        Of("me2", "", "Give each event its squared matrix element.",
            s => s.Me2, (s, text) => s with { Me2 = Switches.Read(text) }) with { ForEvents = true },
        Of("max-overweight", "SHARE", "The share of the cross section that events may carry above their common weight.",
            s => s.MaxOverweight, (s, text) => s with { MaxOverweight = Quantity.Share(text) })
            with { ForEvents = true, Unit = "%" },
    ];

    private static Setting[] Sampling() =>
    [
        Of("phase-space", PhaseSpaces.Hint, "How momenta are drawn. It changes the error, not the cross section.",
            s => PhaseSpaces.Name(s.PhaseSpace), (s, text) => s with { PhaseSpace = PhaseSpaces.Read(text) }),
        Of("method", Methods.Hint, "How colour and helicity are summed. Every method gives the full-colour result.",
            s => Methods.Name(s.Method), (s, text) => s with { Method = Methods.Read(text) }),
        Of("bias", "EXPRESSION", "Draw points and events by σ × this, such as \"(pt(j1)/100)^4\". Their weights stay true.",
            s => s.Bias,
            (s, text) => s with { Bias = SettingSyntax.IsNone(text) ? null : ExpressionParser.Value("", text).Text }),
        Of("flatten", "OBS:LOW:HIGH[:log]", "Learn the bias that spreads them evenly over a range, such as pt1:30:3000:log.",
            s => s.Flatten is { } range ? SettingSyntax.Show(range) : null,
            (s, text) => s with { Flatten = SettingSyntax.IsNone(text) ? null : SettingSyntax.ReadFlattening(text) }),
        Of("seed", "N|auto", "The seed of all random numbers.",
            s => s.Seed,
            (s, text) => s with { GivenSeed = Spelling.Fold(text) == "auto" ? null : Quantity.Whole(text, ulong.MaxValue) })
            with { DefaultInWords = "auto: fresh for events, else 1" },
    ];

    private static Setting[] Running() =>
    [
        Limit("events", "N", "Make this many events, such as 10000 or 1e6.",
            o => o.Events, (o, text) => o with { Events = text is null ? null : (long)Quantity.Whole(text, long.MaxValue) })
            with { ForEvents = true, Aliases = ["n"] },
        Limit("precision", "SHARE", "Stop at this relative error, such as 1% or 0.01.",
            o => o.Precision, (o, text) => o with { Precision = text is null ? null : Quantity.Share(text) })
            with { Unit = "%", DefaultInWords = "1% if no other limit is given" },
        Limit("time", "TIME", "Stop after this wall-clock time: seconds, or 10min, 2h or 1:30:00.",
            o => o.Time?.TotalSeconds, (o, text) => o with { Time = text is null ? null : Quantity.Duration(text) })
            with { Unit = "s" },
        Limit("points", "N", "Stop after this many phase-space points.",
            o => o.Points, (o, text) => o with { Points = text is null ? null : (long)Quantity.Whole(text, long.MaxValue) }),
        new("warm-up", "FILE", "Start from this saved warm-up, with any seed and any number of events. It is only read.",
            (p, text) => p with { WarmUpFile = SettingSyntax.IsNone(text) ? null : ReadPath(text) }) { IsFile = true },
        new("threads", "N", "The number of threads. The result never depends on it.",
            (p, text) => p with { Options = p.Options with { Threads = (int)Quantity.Whole(text, int.MaxValue) } })
        {
            Value = p => p.Options.Threads,
            DefaultInWords = "all cores",
        },
        new("shard", "I/N|auto", "Do part I (from 0) of N; auto reads it from a Slurm array, srun or mpirun.",
            (p, text) => Spelling.Fold(text) == "auto"
                ? p with { AutoShard = true }
                : p with { AutoShard = false, Options = p.Options with { Shard = SettingSyntax.ReadShard(text) } })
        {
            Value = p => SettingSyntax.Show(p.Options.Shard),
        },
    ];

    private static Setting[] Output() =>
    [
        new("out", "DIR", "A folder for the result, histograms, report and checkpoint. The same command again resumes.",
            (p, text) => p with { Folder = ReadFolder(text) }),
        new("output", "FILE", "The event file: .lhe or .hepmc, either with .gz; .hdf5; .npz; or - for standard output.",
            (p, text) => p with { EventFile = ReadPath(text) })
        {
            ForEvents = true,
            Aliases = ["o"],
        },
        new("format", EventFormats.Hint, "The format of events on standard output.",
            (p, text) => p with { EventFormat = EventFormats.Read(text) })
        {
            ForEvents = true,
            DefaultInWords = "lhe",
        },
        new("weight-ids", WeightIds.Hint, "How a Les Houches file labels its variation weights; CMS's NanoAOD needs numeric.",
            (p, text) => p with { NumericWeightIds = WeightIds.Read(text) })
        {
            ForEvents = true,
            DefaultInWords = "names",
        },
        new("force", "", "Overwrite an existing event file.", (p, text) => p with { Force = Switches.Read(text) })
        {
            ForEvents = true,
        },
        new("title", "TEXT", "A title for the report and the plots.", (p, text) => p with { Title = text }),
        new("json", "", "Print one JSON object instead of the summary.", (p, text) => p with { Json = Switches.Read(text) }),
        new("quiet", "", "Show no progress.", (p, text) => p with { Quiet = Switches.Read(text) }) { Aliases = ["q"] },
    ];

    private static IEnumerable<Setting> In(SettingGroup group, Setting[] settings) =>
        settings.Select(setting => setting with
        {
            Group = group,
            ShownIfChanged = setting.ShownIfChanged || SeldomChanged.Contains(setting.Key),
            ForBuiltInModel = OfBuiltInModel.Contains(setting.Key),
        });

    private static Setting Of(
        string key, string hint, string help, Func<Settings, object?>? get, Func<Settings, string, Settings> set) =>
        new(key, hint, help, (p, text) => p with { Settings = set(p.Settings, text) })
        {
            Value = get is null ? null : p => get(p.Settings),
        };

    private static Setting Model(
        string key, string hint, string help, Func<Electroweak, object?> get, Func<Electroweak, string, Electroweak> set) =>
        Of(key, hint, help, s => get(s.Electroweak), (s, text) => s with { Electroweak = set(s.Electroweak, text) }) with
        {
            ForElectroweak = true,
        };

    /// <summary>A choice of two conventions of the model. The first is the default.</summary>
    private static Setting Either(
        string key, string first, string second, string help, Func<Settings, bool> get, Func<Settings, bool, Settings> set) =>
        Of(key, $"{first}|{second}", help, s => get(s) ? first : second,
            (s, text) => set(s, new Choices<bool>((first, true), (second, false)).Read(text))) with
        {
            ForElectroweak = true,
        };

    /// <summary>A limit on the length of a run. Its setter is given null for <c>none</c>.</summary>
    private static Setting Limit(
        string key, string hint, string help, Func<RunOptions, object?> get, Func<RunOptions, string?, RunOptions> set) =>
        new(key, hint, help, (p, text) => p with { Options = set(p.Options, SettingSyntax.IsNone(text) ? null : text) })
        {
            Value = p => get(p.Options),
        };

    private static Setting Cut(string key, string unit, string help, Func<Cuts, double> get, Func<Cuts, double, Cuts> set)
    {
        double open = key.EndsWith("max", StringComparison.Ordinal) ? double.PositiveInfinity : 0;
        string hint = unit switch { "GeV" => "ENERGY", "deg" => "DEGREES", _ => "NUMBER" };
        return Of(key, hint, help, s => Show(get(s.Cuts)), (s, text) => s with { Cuts = set(s.Cuts, Read(text)) }) with
        {
            Unit = unit,
        };

        // No separation at all is better known as 0 than as none.
        object? Show(double cut) => cut == open && (open > 0 || unit == "GeV") ? null : cut;

        double Read(string text) => unit switch
        {
            _ when SettingSyntax.IsNone(text) || (open > 0 && text.Trim().ToLowerInvariant() is "inf" or "+inf" or "infinity") =>
                open,
            "GeV" => Quantity.Energy(text),
            "deg" => Quantity.Angle(text),
            _ => Quantity.Number(text),
        };
    }

    /// <summary>In a card, or after <c>--out=</c>, no shell has put the home folder in place of <c>~</c>.</summary>
    private static string ReadPath(string text) => NotEmpty(text) is "~" or ['~', '/', ..]
        ? Environment.GetFolderPath(Environment.SpecialFolder.UserProfile, Environment.SpecialFolderOption.DoNotVerify)
            + text[1..]
        : text;

    private static string ReadFolder(string text) => text == "-" || EventName.TellsFormat(text)
        ? throw new InputException($"a folder is needed, and {Quantity.Quote(text)} names an event file. Give that to --output.")
        : ReadPath(text);

    private static string NotEmpty(string text) => string.IsNullOrWhiteSpace(text) || text.Contains('\0')
        ? throw new InputException($"{Quantity.Quote(text)} is not a usable name.")
        : text;
}
