using System.Numerics;
using static Jetwise.Models.ColourStructure;
using static Jetwise.Models.LorentzStructure;

namespace Jetwise.Models;

/// <summary>The gluon and its gauge vertices, with the signs of the UFO format. Every model has these.</summary>
internal static class Qcd
{
    private static readonly ModelFormula I = Complex.ImaginaryOne;

    /// <summary>g_s. It runs, so the amplitudes are computed at one value, and their squares are scaled by its power.</summary>
    public static Parameter Coupling { get; } = new("G", 1);

    public static CouplingOrder Order { get; } = new("QCD", 1);

    public static ParticleKind Gluon { get; } = new(Pdg.Gluon, "g", "g", Spin.Vector, 8, 0) { Words = ["gluon"] };

    /// <summary>ψ̄ γ^μ ψ for an antifermion, a fermion and a vector.</summary>
    public static LorentzStructure VectorCurrent { get; } = Gamma(3, 2, 1);

    public static LorentzStructure ThreeVectors { get; } =
        ((P(3, 1) - P(3, 2)) * Metric(1, 2)) + ((P(1, 2) - P(1, 3)) * Metric(2, 3)) + ((P(2, 3) - P(2, 1)) * Metric(1, 3));

    /// <summary>F_μν F^μν, for two vectors and a scalar.</summary>
    public static LorentzStructure FieldStrengthSquared { get; } = (P(1, 2) * P(2, 1)) - (P(-1, 1) * P(-1, 2) * Metric(1, 2));

    private static Coupling One { get; } = new(I * Coupling, (Order, 1));

    private static Coupling Real { get; } = new(-Coupling, (Order, 1));

    private static Coupling Two { get; } = new(I * Coupling * Coupling, (Order, 2));

    private static ColourStructure Triplet { get; } = ColourStructure.Of(ColourTensor.T, 3, 2, 1);

    /// <summary>The vertices of three and of four gluons.</summary>
    public static Vertex[] SelfCouplings() => [ThreeGluons(Real), FourGluons(Two)];

    /// <summary>The vertices that the gauge principle gives a coloured fermion or scalar.</summary>
    public static Vertex[] GaugeVertices(ParticleKind kind)
    {
        // The generator of the octet is −i f, with the gluon's index first.
        ColourStructure Generator(int gluon, int row, int column) => kind.Colour == 8 ? F(gluon, row, column)
            : ColourStructure.Of(kind.Colour == 3 ? ColourTensor.T : ColourTensor.T6, gluon, row, column);
        Coupling one = kind.Colour == 8 ? new(Coupling, (Order, 1)) : One;
        int[] legs = [kind.AntiCode, kind.Code, Pdg.Gluon];
        if (kind.Spin == Spin.Fermion)
        {
            return [new(legs, new VertexTerm(kind.Colour == 3 ? Triplet : Generator(3, 2, 1), VectorCurrent, one))];
        }

        Coupling two = kind.Colour == 8 ? new(-Two.Value, (Order, 2)) : Two;
        LorentzStructure seagull = Metric(3, 4);
        return
        [
            new(legs, new VertexTerm(Generator(3, 2, 1), P(3, 2) - P(3, 1), one)),
            new([.. legs, Pdg.Gluon],
                new(Generator(3, 2, -1) * Generator(4, -1, 1), seagull, two),
                new(Generator(4, 2, -1) * Generator(3, -1, 1), seagull, two)),
        ];
    }

    /// <summary>The vertices of L = (A/4) S G^a_μν G^aμν, for a colourless scalar S and a strength A of some order.</summary>
    public static Vertex[] GluonFusion(int scalar, ModelFormula strength, CouplingOrder order)
    {
        Vertex WithScalar(Vertex gluons) => gluons with { Particles = [.. gluons.Particles, scalar] };
        return
        [
            new([Pdg.Gluon, Pdg.Gluon, scalar],
                new VertexTerm(
                    ColourStructure.Of(ColourTensor.Identity, 1, 2), FieldStrengthSquared, new(I * strength, (order, 1)))),
            WithScalar(ThreeGluons(new(-strength * Real.Value, (order, 1), (Order, 1)))),
            WithScalar(FourGluons(new(-strength * Two.Value, (order, 1), (Order, 2)))),
        ];
    }

    private static Vertex ThreeGluons(Coupling coupling) =>
        new([Pdg.Gluon, Pdg.Gluon, Pdg.Gluon], new VertexTerm(F(1, 2, 3), ThreeVectors, coupling));

    private static Vertex FourGluons(Coupling coupling)
    {
        VertexTerm Channel(int a, int b, int c, int d) =>
            new(F(-1, a, b) * F(c, d, -1), (Metric(a, d) * Metric(b, c)) - (Metric(a, c) * Metric(b, d)), coupling);
        return new([Pdg.Gluon, Pdg.Gluon, Pdg.Gluon, Pdg.Gluon], Channel(1, 2, 3, 4), Channel(1, 3, 2, 4), Channel(1, 4, 2, 3));
    }
}
