using Jetwise.Models;

namespace Jetwise.Skeletons;

/// <summary>
/// Splits the vertices of a skeleton as diagrams show them: once for each set of coupling orders, whatever the number of
/// colour and Lorentz structures. So the four-gluon vertex is one, and each operator with an order of its own is one.
/// </summary>
internal sealed class DiagramVertices(Model model, HashSet<Coupling> zeros)
{
    private readonly Dictionary<Interaction, (DiagramVertex[] Vertices, OrderCounts Counts)> known = [];

    private readonly HashSet<string> standard =
        [.. model.Vertices.Where(vertex => Array.Exists(vertex.Terms, IsStandard)).Select(LegsOf)];

    /// <summary>The one way to have no vertex.</summary>
    public OrderCounts None { get; } = OrderCounts.Of([new(new int[model.Orders.Length + 1], 0, 0)]);

    /// <summary>A fermion has the dimension 3/2, and a boson or a momentum 1.</summary>
    public static double DimensionOf(Interaction vertex, VertexTerm term) => vertex.Legs.Sum(leg => leg.IsFermion ? 1.5 : 1)
        + term.Lorentz.Terms.Select(one => one.Tensors.Count(factor => factor.Tensor == LorentzTensor.P)).DefaultIfEmpty().Max();

    public (DiagramVertex[] Vertices, OrderCounts Counts) Of(Interaction interaction, CurrentTable table)
    {
        if (!known.TryGetValue(interaction, out (DiagramVertex[], OrderCounts) found))
        {
            // The skeleton also tells the powers of g_s apart. Terms that differ only in that go with the first of them.
            FeynmanRules rules = table.Rule.Vertices;
            Interaction[] siblings = Array.FindAll(rules.Interactions, one => ReferenceEquals(one.Vertex, interaction.Vertex));
            DiagramVertex[] split =
            [
                .. from term in interaction.Vertex.Terms
                   group term by OrdersOf(term, zeros: 0) into same
                   where Array.Find(siblings, one => Holds(rules, one, same.Key)) == interaction
                   select new DiagramVertex(
                       OrdersOf(same.First(), same.All(term => zeros.Contains(term.Coupling)) ? 1 : 0),
                       same.Any(term => IsEffective(interaction, term))),
            ];
            known[interaction] = found = (split, OrderCounts.Of(split.Select(vertex => vertex.Orders)));
        }

        return found;
    }

    /// <summary>Whether the terms with some orders are among those that the skeleton has joined into one.</summary>
    private bool Holds(FeynmanRules rules, Interaction joined, OrderVector orders) =>
        rules.Orders.Index().All(one => joined.Orders[one.Index] == orders[Array.IndexOf(model.Orders, one.Item)])
        && joined.Orders.Excess + ((joined.Legs.Length - 2) * rules.Orders[0].Hierarchy) - joined.Vertex.Handicap
            == model.Orders.Select((order, i) => order.Hierarchy * orders[i]).Sum();

    private static bool IsStandard(VertexTerm term) =>
        Array.TrueForAll(term.Coupling.Orders, own => own.Order.Name is "QCD" or "QED");

    private static string LegsOf(Vertex vertex) => string.Join(' ', vertex.Particles.Order());

    private OrderVector OrdersOf(VertexTerm term, int zeros) => new(
        [.. model.Orders.Select(order => term.Coupling.Orders.Sum(own => own.Order == order ? own.Power : 0)), zeros], 0, 0);

    /// <summary>
    /// An operator whose Higgs fields are at their vacuum value shows as a correction to a vertex of QCD or QED.
    /// </summary>
    private bool IsEffective(Interaction vertex, VertexTerm term) =>
        DimensionOf(vertex, term) > 4 || (!IsStandard(term) && standard.Contains(LegsOf(vertex.Vertex)));
}
