using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using Jetwise.Colour;
using Jetwise.Models;
using Jetwise.Skeletons;

namespace Jetwise.Amplitudes;

/// <summary>
/// Closes each diagram in its middle, as Caravaglios and Moretti do (hep-ph/9507237). Call a current large if it lacks the root
/// and holds at least half of all coloured legs. A diagram has exactly one whose inputs are not large, and is the product of that
/// one, without its propagator, and the current of all other legs. So no large current is an input, and the currents that are
/// kept have few orders of their legs. For all orders of ten gluons that leaves a fifth of the vertices.
/// </summary>
internal sealed partial class Recursion
{
    /// <summary>With fewer coloured legs no current is spared.</summary>
    private const int LeastForMiddles = 5;

    /// <summary>The products that add up to the amplitudes, if they are closed in the middle. There are then no tops.</summary>
    public List<Closing> Middles { get; } = [];

    private bool IsLarge(int subset) => closesInMiddle && (subset >> root & 1) == 0
        && 2 * BitOperations.PopCount((uint)(subset & ~colourless)) >= graph.Externals.Coloured;

    /// <summary>Once all other currents are built.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void CloseMiddles()
    {
        // The signs are those that closing on the root would give.
        int all = bySubset.Length - 1, common = SignOfProduct(kinds[root], all ^ (1 << root));
        for (int subset = 1; subset < all; subset++)
        {
            if (!IsLarge(subset) || bySubset[all ^ subset] is not { } others || !BuildCurrents(subset))
            {
                continue;
            }

            // The second half of the entries may be the reflections of the first.
            Span<Entry> entries = CollectionsMarshal.AsSpan(bySubset[subset]);
            int fields = ReflectsIn(subset) ? entries.Length / 2 : entries.Length;
            for (int i = 0; i < fields; i++)
            {
                Entry large = entries[i];

                // Both sides of a trace part have the factor −1/N, which the line has once.
                int factor = common * SignOfProduct(large.Current.Kind, subset) * (large.Key.IsAbelian ? -SU3.Colours : 1);
                (Current? last, bool counts) = (null, false);
                foreach (ref readonly Entry other in CollectionsMarshal.AsSpan(others))
                {
                    if (other.Current != last)
                    {
                        counts = rules.Skeleton.Whole(large.Current, last = other.Current, kinds.Length) is not null;
                    }

                    for (int way = i; counts && way < entries.Length; way += fields)
                    {
                        Close(entries[way], other, factor);
                    }
                }
            }

            bySubset[subset] = null;
        }
    }

    /// <summary>Adds their product, if their helicities and colours fit.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Close(in Entry large, in Entry other, int factor)
    {
        ulong links = large.Key.Links | other.Key.Links;
        if (large.Key.IsAbelian == other.Key.IsAbelian
            && (graph.Fields[large.Field].Halves & graph.Fields[other.Field].Halves) != 0
            && (large.Key.IsAbelian
                || TryMeet(large.Key, other.Current.Kind.Colour, other.Key.First, other.Key.Second, ref links)))
        {
            int state = large.Key.State + other.Key.State;
            Middles.Add(new(large.Field, other.Field, links, state, factor * large.Sign * other.Sign));
        }
    }

    /// <summary>A vertex holds the sign of the next propagator, and the fermions of the two sides must be sorted.</summary>
    private int SignOfProduct(ParticleKind line, int subset) => Propagators.Sign(line.Spin) * FermiSign(subset, ~subset);
}
