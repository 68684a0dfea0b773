using System.Collections.Concurrent;
using System.Numerics;

namespace Jetwise.Models;

/// <summary>Where a vertex is to be used.</summary>
/// <param name="IsDecay">Whether in the decay of one particle.</param>
/// <param name="Named">
/// The species of the legs that the process names, by their positive codes. The sums p, j and q name none.
/// </param>
internal sealed record Occasion(bool IsDecay, int[] Named)
{
    /// <summary>The species that it requires as s channels.</summary>
    public int[] Through { get; init; } = [];

    /// <summary>
    /// Whether light particles alone are to come from a Higgs boson. Their tiny Yukawa couplings may then give diagrams of an
    /// order just below that of gluon fusion, which must not displace it.
    /// </summary>
    public bool KeepsGluonFusion(Model model) => !IsDecay && Through.Contains(Pdg.Higgs)
        && Array.TrueForAll(Named, code => Pdg.IsLepton(code) || model.Mass(code) == 0);
}

/// <summary>
/// The vertices of a model that apply on some occasion, split by the orders that matter there. An effective theory has an order
/// for each operator, and to tell them all apart would multiply the currents.
/// </summary>
internal sealed class FeynmanRules
{
    private readonly ConcurrentDictionary<object, Lazy<object>> derived = new();

    private FeynmanRules(Model model, Vertex[] vertices, CouplingOrder[] counted)
    {
        (Model, Orders, NoOrders) = (model, counted, new(new int[counted.Length], 0, 0));
        Dictionary<Coupling, int?> strongPowers = model.Remembered(nameof(StrongPowers), () => StrongPowers(model));
        List<Interaction> all = [];
        foreach (Vertex vertex in vertices)
        {
            ParticleKind[] legs = Array.ConvertAll(vertex.Particles, code => model[code]);
            foreach (IGrouping<Cost, VertexTerm> terms in vertex.Terms.Where(term => strongPowers[term.Coupling] is not null)
                .GroupBy(term => CostOf(vertex, legs, term.Coupling, strongPowers[term.Coupling]!.Value)))
            {
                VertexTerm[] own = StandardModel.Underlies(model) ? [.. terms] : ChiralTerms.Of(legs, [.. terms]);
                all.Add(new(vertex, legs, own, terms.Key.Orders, terms.Key.IsGauge));
            }
        }

        Interactions = [.. all];
    }

    public Model Model { get; }

    /// <summary>Those that an <see cref="OrderVector"/> counts. QCD is the first.</summary>
    public CouplingOrder[] Orders { get; }

    public Interaction[] Interactions { get; }

    public OrderVector NoOrders { get; }

    /// <param name="model">The model.</param>
    /// <param name="occasion">Where they are to be used.</param>
    /// <param name="counted">The names of the orders to count, beside QCD and those with a limit.</param>
    public static FeynmanRules Of(Model model, Occasion occasion, params string[] counted)
    {
        CouplingOrder[] orders = [.. model.Orders.Where(
            (order, i) => i == 0 || order.Limit is not null || counted.Contains(order.Name, StringComparer.OrdinalIgnoreCase))];
        bool Applies(Vertex vertex) => vertex.Applies?.Invoke(model, occasion) ?? true;
        string conditional = string.Concat(
            model.Vertices.Where(vertex => vertex.Applies is not null).Select(vertex => Applies(vertex) ? "+" : "-"));
        return model.Remembered(
            $"rules {string.Join(' ', orders.Select(order => order.Name))} {conditional}",
            () => new FeynmanRules(model, Array.FindAll(model.Vertices, Applies), orders));
    }

    /// <summary>The place of a counted order.</summary>
    public int IndexOf(string order) =>
        Array.FindIndex(Orders, own => own.Name.Equals(order, StringComparison.OrdinalIgnoreCase));

    /// <inheritdoc cref="Model.Remembered"/>
    public T Remembered<T>(object key, Func<T> make)
        where T : class => (T)derived.GetOrAdd(key, _ => new(make)).Value;

    /// <summary>The power of g_s in each coupling; null for one that is zero.</summary>
    private static Dictionary<Coupling, int?> StrongPowers(Model model)
    {
        Dictionary<Parameter, Complex> atOne = model.Inputs(1), atTwo = model.Inputs(2);
        return model.Vertices.SelectMany(vertex => vertex.Terms).Select(term => term.Coupling).Distinct().ToDictionary(
            coupling => coupling,
            int? (coupling) => coupling.Value.At(atOne) is var value && value == 0
                ? null : (int)Math.Round(Math.Log2((coupling.Value.At(atTwo) / value).Magnitude)));
    }

    private Cost CostOf(Vertex vertex, ParticleKind[] legs, Coupling coupling, int strong)
    {
        int[] powers = Array.ConvertAll(Orders, order => coupling.Orders.Sum(own => own.Order == order ? own.Power : 0));
        int gluons = legs.Length - 2, weight = coupling.Orders.Sum(own => own.Order.Hierarchy * own.Power) + vertex.Handicap;
        bool isGauge = gluons <= 2 && strong == gluons && powers[0] == gluons && coupling.Orders.Sum(own => own.Power) == gluons
            && Array.FindAll(legs, leg => leg.Code != Pdg.Gluon) is var others
            && (others is [] || (others is [var one, var other] && one.AntiCode == other.Code && one.IsColoured));
        return new(new(powers, strong, weight - (gluons * Orders[0].Hierarchy)), isGauge);
    }

    private sealed record Cost(OrderVector Orders, bool IsGauge);
}
