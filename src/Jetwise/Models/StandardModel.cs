using System.Collections.Concurrent;
using System.Numerics;
using static Jetwise.Models.LorentzStructure;
using static Jetwise.Models.ModelFormula;
using static Jetwise.Models.Pdg;
using static Jetwise.Models.StandardInputs;

namespace Jetwise.Models;

/// <summary>The built-in model: the Standard Model in the unitary gauge and the G_μ scheme.</summary>
internal static class StandardModel
{
    /// <summary>A scan over masses makes many models, and each keeps its compiled amplitudes alive.</summary>
    private const int MostRemembered = 16;

    private static readonly ConcurrentDictionary<string, Model> Known = new();

    private static readonly ModelFormula I = Complex.ImaginaryOne;

    private static readonly CouplingOrder Qed = new("QED", 2);

    /// <summary>Its hierarchy ranks gluon fusion after a Yukawa coupling, and before vector-boson fusion.</summary>
    private static readonly CouplingOrder TopLoop = new("HIG", 3)
    {
        Limit = (1, "needs a top-quark loop, and the effective vertex has one Higgs boson. With jets, QCD=0 gives "
            + "vector-boson fusion."),
        IsLoop = true,
    };

    private static readonly CouplingOrder WeakLoop = new("HIW", 3)
    {
        Limit = (1, "needs two loops of charged particles. Write the decay of the Higgs boson after a comma."),
        IsLoop = true,
    };

    private static readonly Parameter ME = new("mass e", 0), MM = new("mass mu", 0), MTA = new("mass ta", 0);
    private static readonly Parameter KV = new(KappaV, 0), KLambda = new(KappaLambda, 0);

    /// <summary>See <see cref="HiggsLoops"/>. Production takes the top quark as infinitely heavy.</summary>
    private static readonly Parameter FromGluons = new("ggH", 0), ToGluons = new("Hgg", 0), ToPhotons = new("Haa", 0),
        ToZAndPhoton = new("Hza", 0);

    private static readonly YukawaMasses[] Couplings = [.. Yukawas.Select(one => new YukawaMasses(one.Code))];

    private static readonly Parameter MC = new("mass c", 0), MB = new("mass b", 0), MT = new("mass t", 0), WT = new("width t", 0);
    private static readonly Parameter MZ = new("mass z", 0),
    WZ = new("width z", 0), MW = new("mass w", 0), WW = new("width w", 0);
    private static readonly Parameter MH = new("mass h", 0), WH = new("width h", 0), GF = new("fermi-constant", 0);
    private static readonly Parameter S12 = new("ckm", 0), S23 = new("ckm", 0), S13 = new("ckm", 0), Delta = new("ckm", 0);

    private static readonly Parameter Cos = new("cw", MW / MZ), Sin = new("sw", Sqrt(1 - (Cos * Cos)));

    /// <summary>e² = 4√2 G_F m_W² sin²θ_W, which stays real with complex masses.</summary>
    private static readonly Parameter E = new("e", Sqrt(4 * Math.Sqrt(2) * GF * Re(MW * MW) * (1 - (Re(MW * MW) / Re(MZ * MZ)))));

    private static readonly Parameter Gw = new("gw", E / Sin), Vev = new("v", 2 * MW / Gw);

    /// <summary>The same vacuum value, where no W or Z has to cancel against it.</summary>
    private static readonly Parameter FermiVev = new("vF", 1 / Sqrt(Math.Sqrt(2) * GF));

    private static readonly ParticleKind[] Particles =
    [
        new(Down, "d", "d~", Spin.Fermion, 3, -1) { Words = ["down"] },
        new(Up, "u", "u~", Spin.Fermion, 3, 2) { Words = ["up"] },
        new(Strange, "s", "s~", Spin.Fermion, 3, -1) { Words = ["strange"] },
        new(Charm, "c", "c~", Spin.Fermion, 3, 2) { Words = ["charm"], Mass = MC },
        new(Bottom, "b", "b~", Spin.Fermion, 3, -1) { Words = ["bottom"], Mass = MB },
        new(Top, "t", "t~", Spin.Fermion, 3, 2) { Words = ["top"], Mass = MT, Width = WT, IsNarrow = true },
        new(Electron, "e-", "e+", Spin.Fermion, 1, -3) { Words = ["electron"], Mass = ME, ShowerMass = LeptonMass(Electron) },
        new(Electron + 1, "ve", "ve~", Spin.Fermion, 1, 0),
        new(Muon, "mu-", "mu+", Spin.Fermion, 1, -3) { Words = ["muon"], Mass = MM, ShowerMass = LeptonMass(Muon) },
        new(Muon + 1, "vm", "vm~", Spin.Fermion, 1, 0),
        new(Tau, "ta-", "ta+", Spin.Fermion, 1, -3) { Words = ["tau"], Mass = MTA, ShowerMass = LeptonMass(Tau) },
        new(Tau + 1, "vt", "vt~", Spin.Fermion, 1, 0),
        Qcd.Gluon,
        new(Photon, "a", "a", Spin.Vector, 1, 0) { Words = ["photon", "gamma"] },
        new(Z, "z", "z", Spin.Vector, 1, 0) { Mass = MZ, Width = WZ },
        new(W, "w+", "w-", Spin.Vector, 1, 3) { Mass = MW, Width = WW },
        new(Higgs, "h", "h", Spin.Scalar, 1, 0) { Words = ["higgs"], Mass = MH, Width = WH, IsNarrow = true },
    ];

    private static readonly LorentzStructure Left = Gamma(3, 2, -1) * Of(LorentzTensor.ProjM, -1, 1),
        Right = Gamma(3, 2, -1) * Of(LorentzTensor.ProjP, -1, 1), ScalarCurrent = Of(LorentzTensor.Identity, 2, 1);

    private static readonly ColourStructure SameColour = ColourStructure.Of(ColourTensor.Identity, 1, 2);

    private static readonly ModelFormula[,] CkmMatrix = Mixing();

    private static readonly Vertex[] Vertices =
        [.. Qcd.SelfCouplings(), .. Bosons(), .. Loops(), .. GaugeCouplingsOfFermions(), .. Couplings.SelectMany(YukawaVertices)];

    /// <summary>Whether a model is the built-in one, or that with more in it. Any other was read from UFO files.</summary>
    public static bool Underlies(Model model) => Array.Exists(model.Orders, order => ReferenceEquals(order, Qed));

    public static Model Default => field ??= Of(new(), new());

    public static Model Of(QuarkMasses quarks, Electroweak electroweak) => Of(new StandardInputs(quarks, electroweak));

    public static Model Of(StandardInputs inputs)
    {
        if (Known.Count > MostRemembered)
        {
            Known.Clear();
        }

        return Known.GetOrAdd(inputs.Key, _ => Build(inputs));
    }

    /// <summary>Whether a W can change the generation of a quark.</summary>
    public static bool MixesQuarks(Model model) => (S12 + S23 + S13).At(model.Inputs(1)) != 0;

    /// <summary>A model that is not remembered, and so displaces none that is.</summary>
    public static Model Build(StandardInputs inputs)
    {
        (Ckm ckm, var loops) = (inputs.Electroweak.Ckm, new HiggsLoops(inputs));
        Dictionary<Parameter, Complex> values = new()
        {
            [GF] = inputs.Electroweak.FermiConstant,
            [S12] = ckm.S12,
            [S23] = ckm.S23,
            [S13] = ckm.S13,
            [Delta] = ckm.Delta,
            [KV] = inputs.Kappa(KappaV),
            [KLambda] = inputs.Kappa(KappaLambda),
            [FromGluons] = inputs.Kappa(KappaG) * (inputs.Mass(Top) > 0 ? inputs.Yukawa(Top) / inputs.Mass(Top) : 1),
            [ToGluons] = inputs.RunningYukawas ? loops.Gluons : 0,
            [ToPhotons] = loops.Photons,
            [ToZAndPhoton] = loops.ZAndPhoton,
        };
        Dictionary<Parameter, Complex> angles = new(values);
        var decays = new StandardDecays(inputs, (up, down) => CkmMatrix[(up / 2) - 1, down / 2].At(angles));
        foreach (ParticleKind kind in Particles.Where(kind => kind.Mass is not null))
        {
            values[kind.Mass!] = inputs.Mass(kind.Code);
            if (kind.Width is not null)
            {
                values[kind.Width] = decays.Width(kind.Code);
            }
        }

        Array.ForEach(Couplings, yukawa => yukawa.Fill(inputs, values));
        return new(Particles, Vertices, [Qcd.Order, Qed, TopLoop, WeakLoop], values)
        {
            Decays = inputs.Decays with { Known = decays.Of },
        };
    }

    private static LorentzStructure Of(LorentzTensor tensor, int row, int column) => LorentzStructure.Of(tensor, row, column);

    private static Coupling Weak(ModelFormula strength, int power = 1) => new(I * strength, (Qed, power));

    private static ColourStructure ColourOf(ParticleKind fermion) => fermion.IsColoured ? SameColour : ColourStructure.One;

    private static IEnumerable<Vertex> GaugeCouplingsOfFermions()
    {
        ParticleKind[] fermions = Array.FindAll(Particles, kind => kind.IsFermion);
        Coupling leptons = Weak(-Gw / Math.Sqrt(2));
        foreach (IGrouping<int, ParticleKind> generations in fermions.GroupBy(kind => kind.ThreeCharge))
        {
            double charge = generations.Key / 3.0, isospin = generations.Key is 0 or 2 ? 0.5 : -0.5;
            Coupling photon = Weak(-E * charge), right = Weak(Gw / Cos * charge * Sin * Sin);
            Coupling left = Weak(-Gw / Cos * (isospin - (charge * Sin * Sin)));
            foreach (ParticleKind fermion in generations)
            {
                (int f, ColourStructure colour) = (fermion.Code, ColourOf(fermion));
                yield return new([-f, f, Photon], new VertexTerm(colour, Qcd.VectorCurrent, photon));
                yield return new([-f, f, Z], new(colour, Left, left), new(colour, Right, right));
                if (IsNeutrino(f))
                {
                    yield return new([1 - f, f, -W], new VertexTerm(colour, Left, leptons));
                    yield return new([-f, f - 1, W], new VertexTerm(colour, Left, leptons));
                }
            }
        }

        foreach (ParticleKind quark in fermions.Where(kind => kind.IsColoured))
        {
            yield return Qcd.GaugeVertices(quark)[0];
            for (int down = Down; down < Top && quark.ThreeCharge > 0; down += 2)
            {
                ModelFormula element = CkmMatrix[(quark.Code / 2) - 1, down / 2], strength = -Gw / Math.Sqrt(2);
                yield return new([-down, quark.Code, -W], new VertexTerm(SameColour, Left, Weak(strength * element)));
                yield return new([-quark.Code, down, W], new VertexTerm(SameColour, Left, Weak(strength * Conjugate(element))));
            }
        }
    }

    /// <summary>The CKM matrix in its standard parametrisation.</summary>
    private static ModelFormula[,] Mixing()
    {
        ModelFormula c12 = Sqrt(1 - (S12 * S12)), c23 = Sqrt(1 - (S23 * S23)), c13 = Sqrt(1 - (S13 * S13));
        ModelFormula s13 = S13 * Exp(I * Delta);
        return new[,]
        {
            { c12 * c13, S12 * c13, Conjugate(s13) },
            { (-S12 * c23) - (c12 * S23 * s13), (c12 * c23) - (S12 * S23 * s13), S23 * c13 },
            { (S12 * S23) - (c12 * c23 * s13), (-c12 * S23) - (S12 * c23 * s13), c23 * c13 },
        };
    }

    private static IEnumerable<Vertex> Bosons()
    {
        Vertex Colourless(int[] legs, LorentzStructure structure, ModelFormula strength) =>
            new(legs, new VertexTerm(ColourStructure.One, structure, Weak(strength, legs.Length - 2)));
        LorentzStructure metric = Metric(1, 2);
        LorentzStructure four = (2 * metric * Metric(3, 4)) - (Metric(1, 3) * Metric(2, 4)) - (Metric(1, 4) * Metric(2, 3));
        return
        [
            Colourless([W, -W, Photon], Qcd.ThreeVectors, E),
            Colourless([W, -W, Z], Qcd.ThreeVectors, Gw * Cos),
            Colourless([W, W, -W, -W], four, Gw * Gw),
            Colourless([W, -W, Photon, Photon], four, -E * E),
            Colourless([W, -W, Photon, Z], four, -E * Gw * Cos),
            Colourless([W, -W, Z, Z], four, -Gw * Cos * Gw * Cos),
            Colourless([W, -W, Higgs], metric, KV * 2 * MW * MW / Vev),
            Colourless([Z, Z, Higgs], metric, KV * 2 * MZ * MZ / Vev),
            Colourless([W, -W, Higgs, Higgs], metric, KV * KV * 2 * MW * MW / (Vev * Vev)),
            Colourless([Z, Z, Higgs, Higgs], metric, KV * KV * 2 * MZ * MZ / (Vev * Vev)),
            Colourless([Higgs, Higgs, Higgs], One, KLambda * -3 * MH * MH / Vev),
            Colourless([Higgs, Higgs, Higgs, Higgs], One, -3 * MH * MH / (Vev * Vev)),
        ];
    }

    private static IEnumerable<Vertex> Loops()
    {
        // The loop of an infinitely heavy top quark has A = α_s / (3π v).
        ModelFormula heavyQuark = Qcd.Coupling * Qcd.Coupling / (12 * Math.PI * Math.PI * FermiVev);
        Vertex OnShell(int boson, Parameter strength) => new(
            [boson, Photon, Higgs],
            new VertexTerm(ColourStructure.One, Qcd.FieldStrengthSquared, new(I * strength, (WeakLoop, 1))))
        {
            NamedLegs = 3,
        };
        return
        [
            .. from vertex in Qcd.GluonFusion(Higgs, FromGluons * heavyQuark, TopLoop)
               select vertex with { NamedLegs = 1, Applies = (_, use) => !use.IsDecay },
            .. from vertex in Qcd.GluonFusion(Higgs, ToGluons * heavyQuark, TopLoop)
               select vertex with { NamedLegs = 1, Applies = (_, use) => use.IsDecay, Handicap = 1 },
            OnShell(Photon, ToPhotons), OnShell(Z, ToZAndPhoton),
        ];
    }

    private static IEnumerable<Vertex> YukawaVertices(YukawaMasses masses)
    {
        int f = masses.Fermion;
        Vertex With(ModelFormula strength, Func<Model, Occasion, bool>? applies) =>
            new([-f, f, Higgs], new VertexTerm(IsQuark(f) ? SameColour : ColourStructure.One, ScalarCurrent, Weak(-strength)))
            {
                Applies = applies,
            };
        bool IsOn(Model model, Occasion use) => !use.IsDecay && (use.Named.Contains(f) || model.Mass(f) > 0);
        bool IsLeg(Occasion use) => use.Named.Contains(Higgs) || (f == Electron && use.Through.Contains(Higgs));

        // The top's coupling has its complex mass, where the propagators have it.
        return f == Top ? [With(masses.Inner * MT / Vev, null)] :
        [
            With(masses.Radiating / Vev, (model, use) => IsOn(model, use) && IsLeg(use)),
            With(masses.Inner / Vev, (model, use) => IsOn(model, use) && !IsLeg(use)),
            With(masses.Heavy / Vev, (_, use) => use.IsDecay),
            With(masses.Light / FermiVev, (_, use) => use.IsDecay) with { NamedLegs = 1, Handicap = 1 },
        ];
    }
}
