using System.Collections.Concurrent;
using System.Runtime.CompilerServices;
using Jetwise.Colour;
using Jetwise.Models;
using Jetwise.Skeletons;

namespace Jetwise.Amplitudes;

/// <summary>The compiled amplitudes of some diagrams. Each is built once, and then shared by all threads and runs.</summary>
internal sealed class PlanLibrary
{
    private static readonly Lock Building = new();

    private readonly ConcurrentDictionary<object, Lazy<object>> known = new();

    private PlanLibrary(Diagrams diagrams, FastPaths paths, int[] triplets, int[] named, bool runsCouplings = false)
    {
        (Skeleton, Paths) = (diagrams.Skeleton, paths);
        Rules = new(diagrams, paths.GaugeKernels) { RunsCouplings = runsCouplings };
        Lines = new(
            Model, paths.Lines ? [.. diagrams.Interactions] : [], paths.Lines ? triplets : [],
            [.. Skeleton.Rule.Filter.Species, .. named]);
    }

    public Skeleton Skeleton { get; }

    public Model Model => Skeleton.Model;

    public FastPaths Paths { get; }

    public VertexRules Rules { get; }

    public LineTypes Lines { get; }

    /// <param name="diagrams">The diagrams.</param>
    /// <param name="paths">The short cuts to take.</param>
    /// <param name="externals">The particles that occur as external legs of the hard process.</param>
    /// <param name="products">The codes of the products of decay chains.</param>
    public static PlanLibrary Of(Diagrams diagrams, FastPaths paths, IEnumerable<ParticleKind> externals, params int[] products)
    {
        // A heavy triplet that the process names may have lost its width, which sets it apart from its like.
        Model model = diagrams.Model;
        int[] named = [.. externals.Select(kind => kind.Code).Concat(products)
            .Where(code => model[code].IsTriplet && model.Mass(code) > 0).Select(Math.Abs).Distinct().Order()];
        Interaction[] all = diagrams.Skeleton.Rule.Vertices.Interactions;
        int[] triplets = [.. externals.Where(kind => kind.IsTriplet)
            .Select(kind => kind.Colour > 0 ? kind.Code : kind.AntiCode).Distinct().Order()];
        IEnumerable<int> vertices = diagrams.Interactions.Select(vertex => Array.IndexOf(all, vertex));
        return diagrams.Skeleton.Remembered(
            $"{paths} {string.Join(' ', triplets)}, {string.Join(' ', named)}, "
                + $"{string.Join(' ', vertices)}, {diagrams.Singlets.Max()}",
            () => new PlanLibrary(diagrams, paths, triplets, named));
    }

    /// <summary>
    /// That of all parts of a sum of orders at once, without lines; see <see cref="VertexRules.RunsCouplings"/>.
    /// </summary>
    public static PlanLibrary OfWhole(Diagrams diagrams, FastPaths paths) => new(diagrams, paths, [], [], runsCouplings: true);

    public T Remembered<T>(object key, Func<T> make)
        where T : class => (T)known.GetOrAdd(key, _ => new(make)).Value;

    /// <summary>The type of each line of some legs, all of which must be possible.</summary>
    public LineType[] TypesOf(Externals legs) =>
    [
        .. from line in Enumerable.Range(0, legs.Lines)
           let ends = legs.EndsOf(line, Model)
           select Lines.Between(legs.Legs[ends.Triplet].Code, legs.Legs[ends.Antitriplet].Code)!,
    ];

    /// <summary>The same amplitude with the flavours that stand for all lines of each shape.</summary>
    public Externals Representative(Externals legs) =>
        legs.With(Array.ConvertAll(TypesOf(legs), line => Lines.FirstOf(line.Shape)), Model);

    /// <summary>What the square of a plan's amplitudes lacks at g_s = 1: the colours of the decays, and powers of 2.</summary>
    public double NormalisationOf(Externals legs) =>
        DecayColour.In(legs, Model)
            .Aggregate(ColourBasis.Normalisation(StrongCouplingOf(legs)), (all, decay) => all * decay.Factor);

    /// <summary>Whether some legs have any diagram, whatever their lines.</summary>
    public bool HasDiagram(Externals legs) => Skeleton.HasDiagram(legs.SetIn(Skeleton));

    /// <summary>The amplitude of one colour flow.</summary>
    public OrderedPlan OneFlow(Externals legs, ulong flow, int summed)
    {
        legs = Representative(legs);
        return Remembered(
            $"one {legs.Name} {flow} {summed}", () => OrderedPlan.Of(new(this, legs, FlowChoice.One(flow), summed)));
    }

    /// <summary>The amplitudes of all structures of a basis.</summary>
    public OrderedPlan AllFlows(Externals legs, int summed, ColourBasis basis) => Remembered($"all {legs.Name} {summed}", () =>
    {
        // One at a time, since building the largest takes more memory than using it.
        lock (Building)
        {
            OrderedPlan plan = Compile(legs, summed, basis);
            if (plan.Vertices > 500_000)
            {
                // Left to itself, the collector would keep the memory of the graph from the system.
                GC.Collect(GC.MaxGeneration, GCCollectionMode.Aggressive, blocking: true, compacting: true);
            }

            return plan;
        }
    });

    private int StrongCouplingOf(Externals legs) =>
        Skeleton.SignaturesOf(legs.SetIn(Skeleton)) is [var first, ..] ? first.Orders.StrongCoupling + legs.Hard - 2 : 0;

    [MethodImpl(MethodImplOptions.NoInlining)]
    private OrderedPlan Compile(Externals legs, int summed, ColourBasis basis)
    {
        var graph = new CurrentGraph(this, legs, FlowChoice.Basis, summed);
        Dictionary<ulong, int> known = [];
        int StructureOf(ulong flow) => known.TryGetValue(flow, out int index) ? index : known[flow] = basis.IndexOf(flow);
        List<Closing> closings = graph.Middles is not [] ? graph.Middles : graph.Closings(
            from top in graph.Tops
            let structure = StructureOf(top.Key.Links)
            orderby structure % basis.Orders, structure
            select top);
        return new(graph, closings, StructureOf, basis.Count);
    }
}
