using Jetwise.Models;

namespace Jetwise.Skeletons;

/// <summary>
/// A skeleton leaves out the couplings that are zero at the values of the parameters. The diagrams of a model are chosen
/// before those values, so here such couplings get stand-ins, and the diagrams that have one are marked as vanishing.
/// </summary>
/// <param name="Model">The model with the stand-ins.</param>
/// <param name="StandIns">The couplings that stand for a zero.</param>
internal sealed record ZeroCouplings(Model Model, HashSet<Coupling> StandIns)
{
    public static ZeroCouplings KeptIn(Model model) => model.Remembered(nameof(ZeroCouplings), () =>
    {
        Dictionary<Parameter, System.Numerics.Complex> values = model.Inputs(1);
        Dictionary<Coupling, Coupling> standIns = model.Vertices.SelectMany(vertex => vertex.Terms)
            .Select(term => term.Coupling).Distinct().Where(coupling => coupling.Value.At(values) == 0)
            .ToDictionary(coupling => coupling, StandIn);
        Vertex[] vertices = Array.ConvertAll(model.Vertices, vertex => vertex with
        {
            Terms = Array.ConvertAll(
                vertex.Terms, term =>
                    standIns.TryGetValue(term.Coupling, out Coupling? one) ? term with { Coupling = one } : term),
        });
        return new ZeroCouplings(
            standIns.Count == 0 ? model : new(model.Species, vertices, model.Orders, model.Inputs(1)) { Decays = model.Decays },
            [.. standIns.Values]);
    });

    /// <summary>It has the same orders, and g_s to the power of QCD.</summary>
    private static Coupling StandIn(Coupling zero) => new(
        Enumerable.Range(0, Math.Max(0, zero.Orders.Sum(own => own.Order == Qcd.Order ? own.Power : 0)))
            .Aggregate((ModelFormula)1, (product, _) => product * Qcd.Coupling),
        zero.Orders);
}
