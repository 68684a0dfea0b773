using System.Numerics;
using Jetwise.Colour;
using Jetwise.Kernels;
using Jetwise.Models;
using Jetwise.Skeletons;

namespace Jetwise.Amplitudes;

/// <summary>
/// Lowers the vertices of a skeleton to sums of colour flow × Lorentz structure × coupling, and recognises those that have a
/// tuned kernel by their values, however the model writes them. Shared by all threads.
/// </summary>
internal sealed class VertexRules
{
    private readonly Rule[]?[]?[] known;
    private readonly ModelValues values;
    private readonly Interaction[] strengths = [];
    private readonly HashSet<int>? inWideVertices;

    /// <summary>Every vertex is compiled.</summary>
    public VertexRules(Skeleton skeleton, FieldLayout gluons = FieldLayout.Plain) => (Skeleton, known, values, Gluons) =
        (skeleton, new Rule[]?[]?[skeleton.Table.Sides], ModelValues.Of(skeleton.Model, [], false), gluons);

    public VertexRules(Diagrams diagrams, bool gaugeKernels)
        : this(diagrams.Skeleton)
    {
        Interaction[] all = diagrams.Interactions;
        if (gaugeKernels && Array.Find(all, one => one.IsGauge && one.Legs is [_, _, _] && GluonsIn(one) == 3) is { } three
            && Lower(three, 2, 0).All(rule => UnitSign(rule, Qcd.ThreeVectors) != 0))
        {
            // A current carries its field strength with the scalar's share, which is right only while no second one follows.
            strengths = Array.FindAll(all, one => diagrams.Singlets.All(singlets => singlets == 0) && OccursOnce(one, diagrams)
                && one.Legs is [{ Code: Pdg.Gluon }, { Code: Pdg.Gluon }, { Spin: Spin.Scalar, IsColoured: false }]
                && one.Terms is [var term] && Ratio([(term.Lorentz, 1)], Qcd.FieldStrengthSquared, one) is not null
                && all.Where(wider => Extends(wider, one)).All(HasDimensionFive));
            Gluons = strengths is [] ? FieldLayout.SelfDual : FieldLayout.WholeStrength;
        }

        inWideVertices =
            [.. all.Where(one => one.Legs.Length > 3 && !IsImplied(one)).SelectMany(one => one.Legs).Select(leg => leg.Code)];
    }

    public Skeleton Skeleton { get; }

    /// <summary>How gluons are stored.</summary>
    public FieldLayout Gluons { get; }

    /// <summary>
    /// Whether each lane gives a vertex the powers of its own g_s that it has beyond those of gluons with as many legs. Diagrams
    /// with different powers can then be one amplitude.
    /// </summary>
    public bool RunsCouplings { get; init; }

    public bool HasWideVertices => inWideVertices is not { Count: 0 };

    /// <summary>Whether a particle may be one of three or more inputs of a rule.</summary>
    public bool IsInWideVertex(ParticleKind kind) => inWideVertices?.Contains(kind.Code) ?? true;

    /// <summary>The rules for inputs of which those in the label <paramref name="abelian"/> are trace parts of octets.</summary>
    public Rule[] Of(Junction junction, int abelian) =>
        (known[junction.Side] ??= new Rule[]?[1 << junction.Inputs.Length])[abelian] ??= Tuned(junction, abelian);

    private static int GluonsIn(Interaction vertex) => vertex.Legs.Count(leg => leg.Code == Pdg.Gluon);

    private static bool OccursOnce(Interaction vertex, Diagrams diagrams) => Enumerable.Range(1, vertex.Orders.Count - 1)
        .Any(order => diagrams.Orders.All(whole => whole[order] < 2 * vertex.Orders[order]));

    private static Complex? Ratio((LorentzStructure, Complex)[] sum, LorentzStructure reference, Interaction vertex) =>
        LorentzInterpreter.Ratio(sum, reference, Array.ConvertAll(vertex.Legs, leg => leg.Spin));

    /// <summary>Whether a vertex is that of two gluons and a scalar, with further gluons.</summary>
    private static bool Extends(Interaction vertex, Interaction first) =>
        GluonsIn(vertex) > 2 && vertex.Legs.Length == GluonsIn(vertex) + 1 && vertex.Legs.Contains(first.Legs[2])
        && vertex.Orders.Equals(first.Orders.WithGluons(GluonsIn(vertex) - 2));

    /// <summary>Whether such a vertex has no term that S G² could not give, such as one of S G³.</summary>
    private static bool HasDimensionFive(Interaction vertex) => vertex.Terms.All(term => term.Lorentz.FormFactors is []
        && term.Lorentz.Terms.All(
            one => one.Tensors.Count(tensor => tensor.Tensor != LorentzTensor.Metric) == 4 - GluonsIn(vertex)));

    /// <summary>Whether gauge invariance makes a vertex a part of one that has a tuned kernel.</summary>
    private bool IsImplied(Interaction vertex) => Gluons != FieldLayout.Plain
        && ((vertex.IsGauge && GluonsIn(vertex) == 4) || Array.Exists(strengths, first => Extends(vertex, first)));

    private Rule[] Tuned(Junction junction, int abelian)
    {
        (Interaction vertex, int target) = (junction.Interaction, junction.Target);
        Rule Tune(Rule rule)
        {
            Rule As(RuleKind kind, int sign) =>
                sign == 0 ? rule : new(vertex, target, rule.Flow, [], Gluons) { Kind = kind, Sign = sign };
            if (strengths.Contains(vertex))
            {
                Complex ratio = Ratio([(rule.Terms[0].Structure, 1)], Qcd.FieldStrengthSquared, vertex)!.Value;
                RuleTerm term =
                    rule.Terms[0] with { Weights = [.. rule.Terms[0].Weights.Select(w => (w.Term, -ratio * w.Factor))] };
                return new(vertex, target, rule.Flow, [term], Gluons) { Kind = RuleKind.Strength, Power = rule.Power };
            }

            // The kernel of a trace part has the factor −1/N in it.
            return Gluons == FieldLayout.Plain || !vertex.IsGauge ? rule : (vertex.Legs, target) switch
            {
                ([{ Code: Pdg.Gluon }, { Code: Pdg.Gluon }, { Code: Pdg.Gluon }], _) =>
                    As(RuleKind.Gluons, -UnitSign(rule, Qcd.ThreeVectors)),
                ([{ Spin: Spin.Fermion }, _, { Code: Pdg.Gluon }], 2) =>
                    As(RuleKind.Annihilation, -UnitSign(rule, Qcd.VectorCurrent, rule.Flow.IsAbelian ? -1.0 / SU3.Colours : 1)),
                ([{ Spin: Spin.Fermion }, _, { Code: Pdg.Gluon }], _) =>
                    As(RuleKind.Absorption, (target == 0 ? 1 : -1) * UnitSign(rule, Qcd.VectorCurrent)),
                _ => rule,
            };
        }

        return IsImplied(vertex) ? [] : [.. Lower(vertex, target, abelian).Select(Tune)];
    }

    /// <summary>±1 if a rule is ± a unit times some structure, and else 0.</summary>
    private int UnitSign(Rule rule, LorentzStructure reference, double unit = 1) =>
        Ratio([.. rule.Terms.Select(term => (term.Structure, term.CouplingOf(rule.Vertex, values)))], reference, rule.Vertex)
            / unit is { } ratio
        && Math.Abs(Math.Abs(ratio.Real) - 1) + Math.Abs(ratio.Imaginary) < 1e-12 ? Math.Sign(ratio.Real) : 0;

    /// <summary>A coupling holds the i of the Feynman rule, and a current takes the sign of its propagator.</summary>
    private IEnumerable<Rule> Lower(Interaction vertex, int target, int abelian)
    {
        int[] colours = Array.ConvertAll(vertex.Legs, leg => leg.Colour);
        Complex phase = -Complex.ImaginaryOne * Propagators.Sign(vertex.Legs[target].Spin);
        return from term in vertex.Terms.Index()
               from one in VertexFlow.Of(term.Item.Colour, colours, target, abelian)
               from piece in term.Item.Lorentz.Pieces
               group (Lorentz: piece, Weight: (term.Index, phase * one.Factor)) by one.Flow into same
               let terms =
                   same.GroupBy(one => one.Lorentz, one => one.Weight).Select(weights => new RuleTerm(weights.Key, [.. weights]))
               select new Rule(vertex, target, same.Key, [.. terms], Gluons)
               {
                   Power = RunsCouplings ? vertex.Orders.StrongCoupling - (vertex.Legs.Length - 2) : 0,
               };
    }
}
