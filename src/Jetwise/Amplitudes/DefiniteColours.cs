using Jetwise.Colour;
using Jetwise.Model;
using Jetwise.Numerics;

namespace Jetwise.Amplitudes;

/// <summary>
/// |M|² for one assignment of colours and anticolours to the legs. Few of the 3ⁿ vertices conserve those colours, so this is far
/// cheaper than a recursion that carries all of them. One instance serves one thread.
/// </summary>
internal sealed unsafe class DefiniteColours(StandardModel model)
{
    private readonly Scratch currents = new(), results = new();
    private readonly LegStates paired = new();
    private readonly Dictionary<string, LinePairing[]> pairings = [];

    /// <summary>
    /// The squares at g_s = 1 of some vectors of points, with the legs in the order of <see cref="ColourBasis"/>. The quarks of
    /// all points have the same flavours and helicities. The sum over all 9 states of each gluon and 3 of each quark is the
    /// colour sum.
    /// </summary>
    public void Square(Externals legs, (int Head, int Tail)[] colours, ReadOnlySpan<LegStates> vectors, Span<double> squares)
    {
        string name = legs.Name;
        if (!pairings.TryGetValue(name, out LinePairing[]? all))
        {
            all = pairings[name] = [.. LinePairing.Of(legs, model, summed: 0)];
        }

        ComplexLanes* sums = results.TakeZeroed<ComplexLanes>(vectors.Length + 1), amplitude = sums + vectors.Length;
        foreach (LinePairing pairing in all)
        {
            OrderedPlan? plan = pairing.IsPossible(vectors[0])[0] == 0 ? null
                : PlanFor(pairing.Legs, [.. colours.Select((_, leg) => colours[pairing.Sources[leg]])]);
            for (int i = 0; i < vectors.Length && plan is not null; i++)
            {
                paired.CopyFrom(vectors[i], pairing.Sources);
                plan.Evaluate(paired, currents, amplitude);
                sums[i].Add(new Lanes(pairing.Sign), *amplitude);
            }
        }

        for (int i = 0; i < vectors.Length; i++)
        {
            (sums[i].Norm * (ColourBasis.Normalisation(legs.StrongOrder) * legs.DecayColours))
                .CopyTo(squares[(i * Lanes.Count)..]);
        }
    }

    /// <summary>Null if no diagram has these colours.</summary>
    private OrderedPlan? PlanFor(Externals legs, (int Head, int Tail)[] colours)
    {
        var graph = CurrentGraph.ForColours(legs, model, colours);
        (int head, int tail) = colours[^1];
        foreach (CurrentGraph.Entry top in graph.Tops)
        {
            if (top.Key.Tail == head && (top.Key.Kind == CurrentKind.Quark || top.Key.Head == tail))
            {
                return OrderedPlan.Of(graph, [top]);
            }
        }

        return null;
    }
}
