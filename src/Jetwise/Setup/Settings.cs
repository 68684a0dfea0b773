using System.Collections.ObjectModel;

namespace Jetwise;

/// <summary>What collides.</summary>
public enum Beams
{
    /// <summary>Two protons.</summary>
    ProtonProton,

    /// <summary>A proton (beam 1) and an antiproton (beam 2).</summary>
    ProtonAntiproton,

    /// <summary>The named partons themselves, at the full energy and with no PDF.</summary>
    Partons,

    /// <summary>Those that the process names: leptons, photons, and a proton for <c>p</c>.</summary>
    Named,
}

/// <summary>What incoming photons come from.</summary>
public enum PhotonSource
{
    /// <summary>They are the beams themselves.</summary>
    None,

    /// <summary>Electrons and positrons, by the approximation of Weizsäcker and Williams.</summary>
    Electron,

    /// <summary>Muons, likewise.</summary>
    Muon,

    /// <summary>Protons, by the photon of the PDF set.</summary>
    Proton,
}

/// <summary>What becomes of a parton density where its set makes it negative.</summary>
public enum NegativePdfs
{
    /// <summary>It counts as zero, in every member of the set.</summary>
    Zero,

    /// <summary>It keeps its sign, so that weights and cross sections can be negative.</summary>
    Keep,
}

/// <summary>How momenta are drawn. The cross section does not depend on it; its error does.</summary>
public enum PhaseSpace
{
    /// <summary>Adaptive antenna chains in collider variables.</summary>
    Antenna,

    /// <summary>SARGE, by van Hameren, Kleiss and Draggiotis.</summary>
    Sarge,

    /// <summary>RAMBO, which is flat in the partonic frame.</summary>
    Rambo,
}

/// <summary>How colour, helicity and flavour are summed. Every method gives the full-colour cross section without bias.</summary>
public enum Method
{
    /// <summary>The fastest for the process.</summary>
    Auto,

    /// <summary>Leading colour at every point, corrected by the exact colour sum at some. Up to 8 outgoing partons.</summary>
    ExactColour,

    /// <summary>Leading colour at every point, corrected by a Monte Carlo colour sum at some.</summary>
    SampledColour,

    /// <summary>The method of hep-ph/0202201: continuous colour, helicity phases and flavour vectors.</summary>
    Paper,
}

/// <summary>
/// What to compute, in GeV. The defaults are the <c>lhc</c> set-up. Equal settings give equal digits on any number of threads.
/// </summary>
/// <param name="Process">The process, such as <c>p p &gt; 4j</c>.</param>
public sealed record Settings(string Process)
{
    /// <summary>The centre-of-mass energy of the beams. If <see cref="BeamEnergies"/> are given, it follows from them.</summary>
    public double Energy
    {
        get => BeamEnergies is var (first, second) ? 2 * Math.Sqrt(first * second) : field;
        init;
    } = 14000;

    /// <summary>The energy of each beam in the laboratory, or null for half of <see cref="Energy"/> each.</summary>
    public (double First, double Second)? BeamEnergies { get; init; }

    /// <summary>
    /// What collides. A process that starts with <c>p p~</c> implies <see cref="Beams.ProtonAntiproton"/>, and one with an
    /// incoming lepton or photon <see cref="Beams.Named"/>.
    /// </summary>
    public Beams Beams { get; init; }

    /// <summary>Whether each beam of charged leptons radiates photons before it collides.</summary>
    public bool Isr { get; init; }

    /// <summary>The polarisation of each beam of leptons or photons, from −1 for left to 1 for right.</summary>
    public (double First, double Second) BeamPolarisation { get; init; }

    /// <summary>The standard deviation of the energy of each beam of leptons or photons, over that energy.</summary>
    public double BeamSpread { get; init; }

    /// <summary>What incoming photons come from.</summary>
    public PhotonSource PhotonsFrom { get; init; }

    /// <summary>The LHAPDF6 set: <c>NAME</c>, <c>NAME/MEMBER</c> or a path.</summary>
    public string Pdf { get; init; } = "NNPDF30_nlo_as_0118";

    /// <summary>What becomes of a density where the set makes it negative.</summary>
    public NegativePdfs NegativePdfs { get; init; }

    /// <summary>
    /// A fixed α_s, or null for the running coupling of the PDF set. Where the beams have no PDF, it is by default that of the
    /// UFO model or the parameter card, if there is one.
    /// </summary>
    public double? AlphaS
    {
        get => field ?? (Beams == Beams.Partons && !RunsAlphaS && AlphaSAtZ is null ? CardAlphaS : null);
        init;
    }

    /// <summary>α_s at the mass of the Z. If given, it runs from there at two loops, whatever the PDF set does.</summary>
    public double? AlphaSAtZ { get; init; }

    /// <summary>The renormalisation scale.</summary>
    public Scale MuR { get; init; } = Scale.Auto;

    /// <summary>The factorisation scale, which is also where a shower starts.</summary>
    public Scale MuF { get; init; } = Scale.Auto;

    /// <summary>
    /// How many flavours, from 0 to 5, make up <c>p</c>, <c>j</c> and <c>q</c>, less any that have a mass.
    /// </summary>
    public int Flavours { get; init; } = 5;

    /// <summary>
    /// Massive quarks up to this PDG code count as jets for <see cref="Scale.Clustered"/> and for MLM, as with MadGraph's
    /// <c>maxjetflavor</c>. Massless ones always do.
    /// </summary>
    public int? ClusteringFlavours { get; init; }

    /// <summary>
    /// A UFO model: its folder, or a .zip, .tar.gz or .tgz of that. <c>PATH-NAME</c> applies the restriction NAME, and a bare
    /// name is also looked for in the folders of <c>JETWISE_MODEL_PATH</c>. Null is the built-in Standard Model. The files are
    /// read once, when they are first needed.
    /// </summary>
    public string? Model { get => ModelChoice.Path; init => ModelChoice = new(value, Restriction); }

    /// <summary>
    /// The name of a restriction of the <see cref="Model"/>, the path of one, <c>full</c>, or null for its default.
    /// </summary>
    public string? Restriction { get => ModelChoice.RestrictionName; init => ModelChoice = new(Model, value); }

    /// <summary>
    /// The path of a parameter card in SLHA form. <see cref="Parameters"/>, <see cref="ParticleMasses"/> and
    /// <see cref="ParticleWidths"/> override its entries. The built-in model takes a card of MadGraph's <c>sm</c>.
    /// </summary>
    public string? ParameterCard { get => ParameterFile?.Path; init => ParameterFile = value is null ? null : new(value); }

    /// <summary>
    /// The quark masses of the built-in model. Until they are set, they are those of the <see cref="ParameterCard"/>, if any.
    /// </summary>
    public QuarkMasses Masses
    {
        get => field ?? BuiltInCard?.Masses ?? new();
        init => field = ParameterFile is null && value == new QuarkMasses() ? null : value;
    }

    /// <summary>
    /// The width scheme, and of the built-in model the masses and widths of the bosons, the top's width, and the electroweak
    /// couplings. Until they are set, they are those of the <see cref="ParameterCard"/>, if any.
    /// </summary>
    public Electroweak Electroweak
    {
        get => field ?? BuiltInCard?.Electroweak ?? new();
        init => field = ParameterFile is null && value == new Electroweak() ? null : value;
    }

    /// <summary>
    /// Parameters of the model by name, such as <c>ymb</c> or <c>kappa_v</c>. Those of a UFO model also go by their places in a
    /// card, such as <c>MASS 6</c>.
    /// </summary>
    public IReadOnlyDictionary<string, double> Parameters
    {
        get => BuiltInCard is { } card ? Over(card.Parameters, field) : field;
        init;
    } = ReadOnlyDictionary<string, double>.Empty;

    /// <summary>
    /// Masses by the names of their particles: any of a UFO model, and the charged leptons of the built-in one. A lepton that is
    /// given one has it in the amplitudes, whatever the cuts.
    /// </summary>
    public IReadOnlyDictionary<string, double> ParticleMasses
    {
        get => BuiltInCard is { } card ? Over(card.LeptonMasses, field) : field;
        init;
    } = ReadOnlyDictionary<string, double>.Empty;

    /// <summary>Widths by the names of their particles, with null for the sum of the computed partial widths.</summary>
    public IReadOnlyDictionary<string, double?> ParticleWidths
    {
        get => BuiltInCard is not { } card ? field : Over(
            card.AutoWidths.Where(code => Electroweak.GivenWidth(code) is null)
                .ToDictionary(code => Models.StandardModel.Default[code].Species, _ => (double?)null),
            field);
        init;
    } = ReadOnlyDictionary<string, double?>.Empty;

    /// <summary>Whether a width that is not given moves with the masses and couplings, or stays at its default.</summary>
    public bool WidthsFollow { get; init; } = true;

    /// <summary>
    /// Whether the Higgs boson couples to each fermion that a process names, and decays with the QCD corrections. If not, only
    /// massive quarks couple in the hard process, all fermions decay with their pole masses, and there is no decay to gluons.
    /// </summary>
    public bool RunningYukawas { get; init; } = true;

    /// <summary>Whether a charged lepton has its mass in the amplitudes where the cuts let that matter.</summary>
    public bool AutoLeptonMasses { get; init; } = true;

    /// <summary>
    /// Whether a process with an order such as <c>QCD=2</c> has every diagram that this allows, as in MadGraph. If not, it has
    /// those of the lowest order among them.
    /// </summary>
    public bool FreeOrders { get; init; } = true;

    /// <summary>Labels that the process may use, each such as <c>bq = b b~</c>.</summary>
    public IReadOnlyList<string> Definitions { get; init; } = [];

    /// <summary>
    /// The frame in which the helicities of polarised particles are defined: <c>partons</c>, <c>lab</c>, or the rest frame of
    /// some outgoing particles, such as <c>w+ z</c>.
    /// </summary>
    public string PolarisationFrame { get; init; } = Processes.ProcessOptions.Partons;

    /// <summary>
    /// How many widths a particle that decays in a chain may be from its mass; 0 puts each on its shell. With null, a W or Z
    /// stays within 15 unless the kinematics force it off its shell, and a top or Higgs boson is on its shell. With infinity, a W
    /// or Z takes any mass, and a top or Higgs boson is on its shell.
    /// </summary>
    public double? ResonanceWindow { get; init; }

    /// <summary>Whether decays are part of the process, or follow it as MadSpin's do.</summary>
    public DecayScheme DecayScheme { get; init; }

    /// <summary>Whether the terms of a sum may differ in their number of jets without <see cref="Merging"/>.</summary>
    public bool AddMultiplicities { get; init; }

    /// <summary>What <c>l+</c>, <c>l-</c>, <c>vl</c> and <c>vl~</c> sum over.</summary>
    public Leptons Leptons { get; init; } = Leptons.Electron | Leptons.Muon;

    /// <summary>The cuts.</summary>
    public Cuts Cuts { get; init; } = new();

    /// <summary>The histograms to fill.</summary>
    public IReadOnlyList<Histogram> Histograms { get; init; } = [];

    /// <summary>Whether to vary μ_R and μ_F by factors of two, in the usual seven combinations.</summary>
    public bool ScaleVariations { get => ScalePairs > 0; init => ScalePairs = value ? Math.Max(ScalePairs, 7) : 0; }

    /// <summary>How many such combinations there are: 0, 7, or 9 with the two that move the scales apart.</summary>
    public int ScalePairs { get; init; }

    /// <summary>Other choices for both scales, each of which gets a weight.</summary>
    public IReadOnlyList<Scale> OtherScales { get; init; } = [];

    /// <summary>Whether to reweight to every member of the PDF set.</summary>
    public bool PdfVariations { get; init; }

    /// <summary>Other PDF sets, whose members each get a weight. <c>NAME/0</c> is the central member alone.</summary>
    public IReadOnlyList<string> OtherPdfs { get; init; } = [];

    /// <summary>
    /// Hypotheses, each of which gets a weight: other values of parameters, such as <c>heavy: mass z=92, ctG=0.3</c>. The name is
    /// optional. Widths follow the values.
    /// </summary>
    public IReadOnlyList<string> Reweight { get; init; } = [];

    /// <summary>The parameters in which the weight is also given as a polynomial, with the widths held fixed.</summary>
    public IReadOnlyList<string> Polynomial { get; init; } = [];

    /// <summary>
    /// A positive expression such as <c>(pt(j1)/100)^4</c>. Points and events are drawn by σ × bias, and weigh 1/bias.
    /// </summary>
    public string? Bias { get; init; }

    /// <summary>A range over which a learned bias spreads points and events evenly.</summary>
    public Flattening? Flatten { get; init; }

    /// <summary>How the multiplicities are merged, in settings made by <see cref="Merged"/>; else null.</summary>
    public Merging? Merging { get; internal init; }

    /// <summary>How momenta are drawn.</summary>
    public PhaseSpace PhaseSpace { get; init; }

    /// <summary>How colour, helicity and flavour are summed.</summary>
    public Method Method { get; init; }

    /// <summary>Whether events keep their Monte Carlo weights instead of being unweighted.</summary>
    public bool Weighted { get; init; }

    /// <summary>Whether each event carries its <see cref="Event.Me2"/>.</summary>
    public bool Me2 { get; init; }

    /// <summary>The share of the cross section that unweighted events may carry above their common weight.</summary>
    public double MaxOverweight { get; init; } = 0.001;

    /// <summary>
    /// The seed of all random streams. Unless it is set, a cross section has seed 1, and events get a fresh one, which
    /// <see cref="Event.Seed"/> tells.
    /// </summary>
    public ulong Seed { get => GivenSeed ?? 1; init => GivenSeed = value; }

    /// <summary>Null while the seed is left open.</summary>
    internal ulong? GivenSeed { get; init; }

    /// <summary>A theory to take in place of the Standard Model with these parameters.</summary>
    internal Models.Model? GivenModel { get; init; }

    internal bool IsBuiltIn => GivenModel is null && Model is null;

    internal Ufo.ModelChoice ModelChoice { get; init; } = Ufo.ModelChoice.BuiltIn;

    internal Ufo.ParameterFile? ParameterFile { get; init; }

    /// <summary>The UFO model with these parameters; null without one.</summary>
    internal Setup.UfoPoint? UfoPoint => Model is null ? null : Setup.UfoPoint.Of(this);

    /// <summary>The parameter card, if it is one for the built-in model.</summary>
    internal Setup.StandardCard? BuiltInCard => Model is null && ParameterFile is { } file ? Setup.StandardCard.Of(file) : null;

    /// <summary>α_s(m_Z) of the UFO model or the parameter card; null if there is none.</summary>
    internal double? CardAlphaS => UfoPoint?.Values.AlphaS ?? BuiltInCard?.AlphaS;

    /// <summary>Whether the coupling of the PDF set was asked for by name, and so holds for any beams.</summary>
    internal bool RunsAlphaS { get; init; }

    /// <summary>What sets this run apart in a scan over parameters, such as <c>mass t=170</c>.</summary>
    internal IReadOnlyList<string> ScanPoint { get; init; } = [];

    /// <summary>
    /// A strong coupling that holds in the widths and decays of all particles, or null if it runs with their masses.
    /// </summary>
    internal double? DecayAlphaS { get; init; }

    /// <summary>The model with these parameters.</summary>
    internal Models.Model Theory =>
        GivenModel ?? UfoPoint?.Theory ?? Models.StandardModel.Of(Setup.StandardSettings.InputsOf(this));

    /// <summary>
    /// The short cuts that the amplitudes take; null for all that are possible. The result does not depend on them.
    /// </summary>
    internal Amplitudes.FastPaths? FastPaths { get; init; }

    /// <summary>The names that its process may use.</summary>
    internal Processes.Vocabulary Vocabulary => Definitions.Aggregate(
        Processes.Vocabulary.Of(Theory) with
        {
            Sums = Processes.Sums.Of(Theory, Flavours, Leptons) with { DecaysLater = DecayScheme == DecayScheme.MadSpin },
            FreesOrders = FreeOrders,
        },
        Processes.Definitions.Add);

    internal Processes.ProcessOptions ProcessOptions => new(Vocabulary)
    {
        Scheme = Electroweak.WidthScheme,
        Window = ResonanceWindow,
        AddsMultiplicities = AddMultiplicities || Merging is not null,
        Frame = PolarisationFrame,
    };

    /// <summary>The least x f that enters a weight.</summary>
    internal double LeastDensity => NegativePdfs == NegativePdfs.Keep ? double.NegativeInfinity : 0;

    /// <summary>The set-up of hep-ph/0202201: MRST99, g_s = 1, pT &gt; 60 GeV, |η| &lt; 3 and jets 30° apart.</summary>
    public static Settings Paper(string process) => new(process)
    {
        Pdf = "MRST99",
        AlphaS = 1 / (4 * Math.PI),
        MuR = Scale.PtMax,
        MuF = Scale.PtMax,
        Cuts = new() { PtMin = 60, EtaMax = 3, DrMin = 0, AngleMin = 30 },
    };

    /// <summary>
    /// One sample of several multiplicities for a shower. The scheme's cut replaces the default cuts on jets, and the scales are
    /// the scheme's own. To add a cut, start from the <see cref="Cuts"/> of the result.
    /// </summary>
    /// <param name="process">The process with a range of jets, such as <c>p p &gt; e+ e- 0..4j</c>.</param>
    /// <param name="merging">The scheme and its scale.</param>
    public static Settings Merged(string process, Merging merging) =>
        new Settings(process).With(merging ?? throw new ArgumentNullException(nameof(merging)));

    /// <summary>These settings with the hypotheses of MadGraph's reweight card, after any others.</summary>
    /// <exception cref="InputException">The file cannot be read, or asks for another model or process.</exception>
    public Settings WithReweightCard(string path) => this with { Reweight = [.. Reweight, .. Setup.ReweightCard.Read(path)] };

    /// <summary>The same as <see cref="Theory"/>, but not remembered, so that hundreds of them displace no other.</summary>
    internal Models.Model NewTheory() => Model is null
        ? Models.StandardModel.Build(Setup.StandardSettings.InputsOf(this)) : Setup.UfoPoint.New(this).Theory;

    /// <summary>
    /// These settings with a seed. A fresh one has twelve digits: few enough to type and for a JSON number, and enough that
    /// 10,000 runs have two alike with a chance of 6 × 10⁻⁵.
    /// </summary>
    internal Settings Seeded(bool makesEvents) =>
        this with { Seed = GivenSeed ?? (makesEvents ? (ulong)Random.Shared.NextInt64(100_000_000_000, 1_000_000_000_000) : 1) };

    /// <summary>These settings with the measured masses of some leptons, unless they are given others.</summary>
    internal Settings WithMassesOf(IEnumerable<Models.ParticleKind> leptons) => this with
    {
        ParticleMasses = leptons.Where(kind => !ParticleMasses.Keys.Any(name => Setup.StandardSettings.Species(name) == kind))
            .Select(kind => KeyValuePair.Create(kind.Species, kind.ShowerMass)).Concat(ParticleMasses).ToDictionary(),
    };

    internal Settings With(Merging merging) => this with
    {
        Merging = merging,
        MuR = Scale.Core,
        MuF = Scale.Core,
        Cuts = Cuts with { PtMin = 0, EtaMax = double.PositiveInfinity, DrMin = 0, AngleMin = 0 },
    };

    private static Dictionary<string, T> Over<T>(Dictionary<string, T> card, IReadOnlyDictionary<string, T> given) =>
        card.Where(one => !given.ContainsKey(one.Key)).Concat(given).ToDictionary();
}
