using Jetwise.Colour;
using Jetwise.Kernels;
using Jetwise.Models;
using Jetwise.Processes;
using Jetwise.Skeletons;

namespace Jetwise.Amplitudes;

/// <summary>
/// How colour runs through one decay of a chain. Summed over the colours of its products, it is a number times the unit matrix
/// in the colour of its parent, so the hard process need not know of it.
/// </summary>
/// <param name="Flow">Among the products in their order, followed by the parent's antiparticle.</param>
/// <param name="Factor">That number, and the factor that takes the decay's couplings to g_s = 1.</param>
internal sealed record DecayColour(ulong Flow, double Factor)
{
    /// <summary>The vertices of a decay, in a plan whose gluons have some layout.</summary>
    public static VertexRules RulesOf(Skeleton decay, FieldLayout gluons) =>
        decay.Remembered(gluons, () => new VertexRules(decay, gluons));

    /// <inheritdoc cref="Of(Model, int, int[], DiagramChoice)"/>
    public static DecayColour Of(Model model, Chain decay) => Of(model, decay.Code, decay.ProductCodes, decay.Choice);

    /// <summary>The decay must have a diagram.</summary>
    /// <exception cref="InputException">Its colour can run in several ways.</exception>
    public static DecayColour Of(Model model, int parent, int[] products, DiagramChoice choice) =>
        model.Remembered($"decay {parent} {string.Join(' ', products)} {choice.Key}", () =>
        {
            int[] codes = [.. products, model.Anti(parent)];
            Diagrams diagrams = Diagrams.OfDecay(model, parent, products, choice)!;
            var legs = new Externals(
                [.. products.Select(code => new External(code)), External.Incoming(parent, diagrams.Skeleton)], codes.Length);
            var graph = new CurrentGraph(PlanLibrary.Of(diagrams, FastPaths.None, []), legs, FlowChoice.All, summed: 0);
            var ends = new ColourEnds(Array.ConvertAll(codes, code => model[code].Colour));

            // Flows that differ in the order of a sextet's two colours have one amplitude.
            ulong[] flows = [.. graph.Tops.Select(top => top.Key.Links).Distinct()];
            double overlaps = flows.Sum(one => flows.Sum(other => ends.Overlap(one, other)));
            return flows.All(flow => ends.LegsJoinedBy(flow).SequenceEqual(ends.LegsJoinedBy(flows[0])))
                && diagrams.Orders.Select(orders => orders.StrongCoupling).Distinct().ToArray() is [int strong]
                ? new DecayColour(flows[0], overlaps / Math.Abs(model[parent].Colour) * ColourBasis.Normalisation(strong))
                : throw new InputException(
                    $"In the decay {model[parent].Name} > {Labels.Spell(products.Select(code => model[code]))} colour can run "
                    + "in more than one way, or g_s has several powers, which a chain cannot hold. Write it in two steps, or "
                    + "without a comma.");
        });

    /// <summary>Those of all decays among some legs.</summary>
    public static IEnumerable<DecayColour> In(Externals legs, Model model) =>
        from leg in Enumerable.Range(0, legs.Legs.Length)
        where legs.Decays(leg)
        select Of(model, legs.Legs[leg].Code,
            Array.ConvertAll(legs.ProductsOf(leg), product => legs.Legs[product].Code), legs.Legs[leg].Choice);
}
