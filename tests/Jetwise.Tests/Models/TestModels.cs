using System.Numerics;
using static Jetwise.Models.LorentzStructure;

namespace Jetwise.Tests;

/// <summary>The Standard Model with further particles, as data alone.</summary>
internal static class TestModels
{
    public const double ZPrimeMass = 400, Left = 0.3, Right = -0.17, HeavyMass = 250, Yukawa = 0.2;

    private static readonly CouplingOrder New = new("NP", 2);

    private static readonly ColourStructure SameColour = ColourStructure.Of(ColourTensor.Identity, 1, 2);

    private static readonly LorentzStructure Scalar = Of(LorentzTensor.Identity, 2, 1);

    /// <summary>A colour-octet scalar.</summary>
    public static ParticleKind Octet { get; } = Heavy(9000001, "s8", "s8", Spin.Scalar, 8, 0);

    /// <summary>A Z′ that couples to all quarks and to muons, and an octet that also couples to top quarks.</summary>
    public static Model ZPrimeAndOctet { get; } = WithZPrime(ZPrimeMass, 10, _ => (Left, Right)).With(
        [Octet],
        [.. Qcd.GaugeVertices(Octet),
            Rule([-Pdg.Top, Pdg.Top, Octet.Code], ColourStructure.Of(ColourTensor.T, 3, 2, 1), Scalar, Yukawa)]);

    /// <summary>
    /// An octet that decays to light quarks, a gluino, a squark with its vertex to that, and a sextet that couples to two u
    /// quarks.
    /// </summary>
    public static Model Coloured { get; } = MakeColoured();

    /// <summary>A boson of spin 2 and a scalar, which couple u quarks to a massless fermion x and to one of spin 3/2.</summary>
    public static Model OtherSpins { get; } = MakeOtherSpins();

    /// <summary>With the left-handed and the right-handed coupling of each fermion.</summary>
    public static Model WithZPrime(double mass, double width, Func<int, (double Left, double Right)> couplings)
    {
        ParticleKind boson =
            new(32, "zp", "zp", Spin.Vector, 1, 0) { Mass = new("mass zp", mass), Width = new("width zp", width) };
        LorentzStructure Chiral(LorentzTensor projector) => Gamma(3, 2, -1) * Of(projector, -1, 1);
        (LorentzStructure left, LorentzStructure right) = (Chiral(LorentzTensor.ProjM), Chiral(LorentzTensor.ProjP));
        IEnumerable<Vertex> vertices =
            from fermion in (int[])[1, 2, 3, 4, 5, 6, Pdg.Muon]
            let colour = Pdg.IsQuark(fermion) ? SameColour : ColourStructure.One
            select new Vertex(
                [-fermion, fermion, boson.Code],
                new(colour, left, CouplingOf(couplings(fermion).Left)), new(colour, right, CouplingOf(couplings(fermion).Right)));
        return StandardModel.Default.With([boson], [.. vertices], New);
    }

    private static ParticleKind Heavy(
        int code, string name, string antiName, Spin spin, int colour, int threeCharge, double mass = HeavyMass) =>
        new(code, name, antiName, spin, colour, threeCharge)
        {
            Mass = new($"mass {name}", mass),
            Width = new($"width {name}", 1),
            IsNarrow = true,
        };

    private static Coupling CouplingOf(double strength) => new(new Complex(0, strength), (New, 1));

    private static Vertex Rule(int[] legs, ColourStructure colour, LorentzStructure lorentz, double strength) =>
        new(legs, new VertexTerm(colour, lorentz, CouplingOf(strength)));

    private static Model MakeColoured()
    {
        ParticleKind gluino = Heavy(1000021, "go", "go", Spin.Fermion, 8, 0),
        sextet = Heavy(9000006, "d6", "d6~", Spin.Scalar, 6, 4);
        ParticleKind squark = Heavy(1000002, "ul", "ul~", Spin.Scalar, 3, 2, mass: 300);
        ParticleKind[] all = [Octet, gluino, squark, sextet];
        (LorentzStructure left, LorentzStructure right) = (Of(LorentzTensor.ProjM, 2, 1), Of(LorentzTensor.ProjP, 2, 1));
        return StandardModel.Default.With(
            all,
            [
                .. all.SelectMany(Qcd.GaugeVertices),
                Rule([-Pdg.Down, Pdg.Down, Octet.Code], ColourStructure.Of(ColourTensor.T, 3, 2, 1), Scalar, Yukawa),
                Rule([gluino.Code, Pdg.Up, -squark.Code], ColourStructure.Of(ColourTensor.T, 1, 2, 3), right, Yukawa),
                Rule([-Pdg.Up, gluino.Code, squark.Code], ColourStructure.Of(ColourTensor.T, 2, 3, 1), left, Yukawa),
                Rule([-Pdg.Up, -Pdg.Up, sextet.Code], ColourStructure.Of(ColourTensor.K6, 3, 1, 2), right, Yukawa),
                Rule([Pdg.Up, Pdg.Up, -sextet.Code], ColourStructure.Of(ColourTensor.K6Bar, 3, 1, 2), left, Yukawa),
            ],
            New);
    }

    private static Model MakeOtherSpins()
    {
        ParticleKind tensor = Heavy(39, "gr", "gr", Spin.Tensor, 1, 0), scalar = Heavy(35, "s0", "s0", Spin.Scalar, 1, 0);
        ParticleKind light = new(9000012, "x", "x~", Spin.Fermion, 1, 0),
        heavy = Heavy(9000039, "y", "y~", Spin.RaritaSchwinger, 1, 0);
        LorentzStructure stress = Gamma(1003, 2, 1) * (P(2003, 1) - P(2003, 2));
        return StandardModel.Default.With(
            [tensor, scalar, light, heavy],
            [
                Rule([-Pdg.Up, Pdg.Up, tensor.Code], SameColour, stress, Yukawa),
                Rule([-light.Code, light.Code, tensor.Code], ColourStructure.One, stress, Yukawa),
                Rule([-Pdg.Up, Pdg.Up, scalar.Code], SameColour, Scalar, Yukawa),
                Rule([-light.Code, heavy.Code, scalar.Code], ColourStructure.One, P(2, 3) * Scalar, Yukawa),
                Rule([-heavy.Code, light.Code, scalar.Code], ColourStructure.One, P(1, 3) * Scalar, -Yukawa),
            ],
            New);
    }
}
