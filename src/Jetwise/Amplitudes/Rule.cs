using System.Numerics;
using Jetwise.Colour;
using Jetwise.Kernels;
using Jetwise.Models;

namespace Jetwise.Amplitudes;

/// <summary>Which code evaluates a <see cref="Rule"/>. All but the first are the gluon's tuned kernels.</summary>
internal enum RuleKind : byte
{
    Compiled,

    /// <summary>Two gluons make a third. The vertex of four gluons is part of this one.</summary>
    Gluons,

    /// <summary>A fermion absorbs a gluon.</summary>
    Absorption,

    /// <summary>Two fermions make a gluon.</summary>
    Annihilation,

    /// <summary>A scalar couples to a gluon's field strength; see <see cref="GluonVertex.AddStrength"/>.</summary>
    Strength,
}

/// <summary>A Lorentz structure of a rule. Its coupling is Σ factor × that of a term of the vertex.</summary>
internal sealed record RuleTerm(LorentzStructure Structure, (int Term, Complex Factor)[] Weights)
{
    public Complex CouplingOf(Interaction vertex, ModelValues values) =>
        Weights.Aggregate(
            Complex.Zero, (sum, weight) => sum + (weight.Factor * values.Of(vertex.Terms[weight.Term].Coupling.Value)));
}

/// <summary>One colour flow of a vertex, read from one side. Its inputs are the other legs, in their order.</summary>
internal sealed class Rule(Interaction vertex, int target, VertexFlow flow, RuleTerm[] terms, FieldLayout gluons)
{
    private readonly VertexKernel?[] kernels = new VertexKernel?[1 << (2 * vertex.Legs.Count(leg => leg.Spin == Spin.Fermion))];

    public Interaction Vertex => vertex;

    public VertexFlow Flow => flow;

    public RuleTerm[] Terms => terms;

    public RuleKind Kind { get; init; }

    /// <summary>Of a tuned kernel without a coupling: the sign with which it enters.</summary>
    public int Sign { get; init; } = 1;

    /// <inheritdoc cref="CouplingSlot.Power"/>
    public int Power { get; init; }

    /// <summary>The kernel for inputs whose spinors have these halves, two bits for each, the first the highest.</summary>
    public VertexKernel KernelFor(int halves)
    {
        if (kernels[halves] is { } known)
        {
            return known;
        }

        var legs = new KernelLeg[vertex.Legs.Length];
        for (int leg = legs.Length - 1, rest = halves; leg >= 0; leg--)
        {
            ParticleKind kind = vertex.Legs[leg];
            bool isSpinor = kind.Spin == Spin.Fermion && leg != target;
            legs[leg] =
                new(kind.Spin, kind.Code == Pdg.Gluon ? gluons : FieldLayout.Plain, isSpinor ? (Halves)(rest & 3) : Halves.Both);
            rest >>= isSpinor ? 2 : 0;
        }

        return kernels[halves] = VertexKernel.Of(Array.ConvertAll(terms, term => term.Structure), legs, target);
    }
}
