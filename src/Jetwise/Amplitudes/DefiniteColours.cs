using System.Numerics;
using Jetwise.Colour;
using Jetwise.Numerics;

namespace Jetwise.Amplitudes;

/// <summary>
/// |M|² for one assignment of colours and anticolours to the legs. Few of the 3ⁿ vertices conserve those colours, so this is far
/// cheaper than a recursion that carries all of them. One instance serves one thread.
/// </summary>
internal sealed unsafe class DefiniteColours
{
    private readonly Scratch currents = new(), results = new();
    private readonly LegStates joined = new();

    /// <summary>
    /// The square at g_s = 1 of the point in lane 0, with the legs in the order of <see cref="ColourBasis"/>. Its sum over all
    /// 9 states of each gluon and 3 of each quark is the colour sum.
    /// </summary>
    public double Square(LegStates states, int lines, (int Head, int Tail)[] colours)
    {
        int count = colours.Length, firstEnd = count - lines;
        Leg[] legs = ColourBasis.LegsOf(lines, count - (2 * lines));
        Complex sum = 0;
        foreach (int[] ends in Combinatorics.Permutations(lines))
        {
            if (states.CanJoin(ends, count)[0] != 0)
            {
                joined.Join(states, ends, count);
                (int, int)[] joinedColours = [.. colours[..firstEnd], .. ends.Select(end => colours[firstEnd + end])];
                sum += Combinatorics.Sign(ends) * Amplitude(legs, joinedColours);
            }
        }

        return ((sum.Real * sum.Real) + (sum.Imaginary * sum.Imaginary)) * ColourBasis.Normalisation(lines, count - (2 * lines));
    }

    private Complex Amplitude(Leg[] legs, (int Head, int Tail)[] colours)
    {
        var graph = CurrentGraph.ForColours(legs, colours);
        (int head, int tail) = colours[^1];
        foreach (CurrentGraph.Entry top in graph.Tops)
        {
            if (top.Key.Tail == head && (top.Key.Kind == CurrentKind.Quark || top.Key.Head == tail))
            {
                ComplexLanes* amplitude = results.Take<ComplexLanes>(1);
                var plan = new OrderedPlan(graph, [(top.Current, 0)]);
                plan.Evaluate(joined.Momenta, joined.Helicities, joined.Masses, currents, amplitude);
                return new(amplitude->Re[0], amplitude->Im[0]);
            }
        }

        return 0;
    }
}
