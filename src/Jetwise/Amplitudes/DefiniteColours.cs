using System.Numerics;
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
    /// The square at g_s = 1 of the point in lane 0, with the legs in the order of <see cref="ColourBasis"/>. Its sum over all
    /// 9 states of each gluon and 3 of each quark is the colour sum.
    /// </summary>
    public double Square(Externals legs, LegStates states, (int Head, int Tail)[] colours)
    {
        string name = legs.Name;
        if (!pairings.TryGetValue(name, out LinePairing[]? all))
        {
            all = pairings[name] = [.. LinePairing.Of(legs, model, summed: 0)];
        }

        Complex sum = 0;
        foreach (LinePairing pairing in all.Where(pairing => pairing.IsPossible(states)[0] != 0))
        {
            paired.CopyFrom(states, pairing.Sources);
            sum += pairing.Sign * Amplitude(pairing.Legs, [.. colours.Select((_, leg) => colours[pairing.Sources[leg]])]);
        }

        return ((sum.Real * sum.Real) + (sum.Imaginary * sum.Imaginary)) * ColourBasis.Normalisation(legs.StrongOrder)
            * legs.DecayColours;
    }

    private Complex Amplitude(Externals legs, (int Head, int Tail)[] colours)
    {
        var graph = CurrentGraph.ForColours(legs, model, colours);
        (int head, int tail) = colours[^1];
        foreach (CurrentGraph.Entry top in graph.Tops)
        {
            if (top.Key.Tail == head && (top.Key.Kind == CurrentKind.Quark || top.Key.Head == tail))
            {
                ComplexLanes* amplitude = results.Take<ComplexLanes>(1);
                OrderedPlan.Of(graph, [top]).Evaluate(paired, currents, amplitude);
                return new(amplitude->Re[0], amplitude->Im[0]);
            }
        }

        return 0;
    }
}
