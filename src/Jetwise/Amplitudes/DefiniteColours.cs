using System.Runtime.CompilerServices;
using Jetwise.Models;
using Jetwise.Numerics;

namespace Jetwise.Amplitudes;

/// <summary>
/// |M|² for one assignment of colours and anticolours to the legs. Few of the 3ⁿ vertices conserve those colours, so this is far
/// cheaper than a recursion that carries all of them. One instance serves one thread.
/// </summary>
internal sealed unsafe class DefiniteColours(PlanLibrary library, ModelValues values)
{
    /// <summary>Each holds a table over all subsets of the legs.</summary>
    private const int MostRemembered = 200;

    private readonly Scratch currents = new(), results = new();
    private readonly LegStates paired = new();
    private readonly Dictionary<string, LinePairing[]> pairings = [];
    private readonly Dictionary<string, (LiveCurrents Live, double Normalisation)> byLegs = [];

    /// <summary>
    /// The squares at g_s = 1 of some vectors of points, with the legs in the order of <see cref="Colour.ColourBasis"/>. The
    /// quarks of all points have the same flavours and helicities. The sum over all 9 states of each gluon and 3 of each quark is
    /// the colour sum.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Square(Externals legs, (int Head, int Tail)[] colours, ReadOnlySpan<LegStates> vectors, Span<double> squares)
    {
        string name = legs.Name;
        if (!pairings.TryGetValue(name, out LinePairing[]? all))
        {
            all = pairings[name] = [.. LinePairing.Of(legs, library, summed: 0, anyFlavour: false)];
        }

        ComplexLanes* sums = results.TakeZeroed<ComplexLanes>(vectors.Length + 1), amplitude = sums + vectors.Length;
        double normalisation = 0;
        foreach (LinePairing pairing in all)
        {
            if (pairing.IsPossible(vectors[0])[0] == 0)
            {
                continue;
            }

            (LiveCurrents live, normalisation) = Of(pairing.Legs);
            var graph = new CurrentGraph(
                library, pairing.Legs,
                FlowChoice.Fitting([.. colours.Select((_, leg) => colours[pairing.Sources[leg]])]), 0, live);
            if (graph.Tops.Count > 0)
            {
                var plan = OrderedPlan.Of(graph);
                PlanCouplings couplings = plan.NewCouplingsAt(values);
                for (int i = 0; i < vectors.Length; i++)
                {
                    paired.CopyFrom(vectors[i], pairing.Sources);
                    plan.Evaluate(paired, couplings, currents, amplitude);
                    sums[i].Add(new Lanes(pairing.Sign), *amplitude);
                }
            }
        }

        for (int i = 0; i < vectors.Length; i++)
        {
            (sums[i].Norm * normalisation).CopyTo(squares[(i * Lanes.Count)..]);
        }
    }

    private (LiveCurrents, double) Of(Externals legs)
    {
        if (byLegs.Count > MostRemembered)
        {
            byLegs.Clear();
        }

        string name = legs.Name;
        return byLegs.TryGetValue(name, out (LiveCurrents, double) known) ? known : byLegs[name] =
            (new(library.Skeleton, legs.NumbersIn(library.Skeleton)), library.NormalisationOf(legs));
    }
}
