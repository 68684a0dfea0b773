using System.Collections.Concurrent;
using System.Runtime.CompilerServices;
using Jetwise.Colour;
using Jetwise.Model;

namespace Jetwise.Amplitudes;

/// <summary>The compiled amplitudes of a model. Each is built once, and then shared by all threads and runs.</summary>
internal static class PlanLibrary
{
    private static readonly ConditionalWeakTable<StandardModel, ConcurrentDictionary<string, Lazy<object>>> Known = [];
    private static readonly Lock Building = new();

    public static T Remembered<T>(StandardModel model, string name, Func<T> make)
        where T : class => (T)Known.GetOrCreateValue(model).GetOrAdd(name, _ => new(() => make())).Value;

    /// <summary>The amplitude in which colour flows through the legs in their order.</summary>
    public static OrderedPlan Ring(Externals legs, StandardModel model, int summed)
    {
        legs = legs.Representative(model);
        return Remembered(model, $"ring {legs.Name} {summed}", () =>
        {
            var graph = CurrentGraph.Ring(legs, model, summed);
            return OrderedPlan.Of(graph, graph.Tops);
        });
    }

    /// <summary>The amplitudes of all structures of a basis.</summary>
    public static OrderedPlan AllFlows(Externals legs, StandardModel model, int summed, ColourBasis basis)
    {
        legs = legs.Representative(model);
        return Remembered(model, $"flows {legs.Name} {summed}", () =>
        {
            // One at a time, since building the largest takes more memory than using it.
            lock (Building)
            {
                OrderedPlan plan = Compile(CurrentGraph.AllFlows(legs, model, summed), basis);
                if (basis.Count * plan.States.Length >= 40_000)
                {
                    // Left to itself, the collector would keep the hundred megabytes of the graph from the system.
                    GC.Collect(GC.MaxGeneration, GCCollectionMode.Aggressive, blocking: true, compacting: true);
                }

                return plan;
            }
        });
    }

    [MethodImpl(MethodImplOptions.NoInlining)]
    private static OrderedPlan Compile(CurrentGraph graph, ColourBasis basis) => new(
        graph,
        [
            .. from top in graph.Tops
               let structure = basis.IndexOf(ColourFlow.With(top.Key.Links, top.Key.Tail, basis.Legs.Length - 1))
               orderby structure % basis.Orders, structure
               select (top, structure),
        ],
        basis.Count);
}
