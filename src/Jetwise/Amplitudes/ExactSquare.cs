using System.Numerics;
using System.Runtime.CompilerServices;
using Jetwise.Colour;
using Jetwise.Models;

namespace Jetwise.Amplitudes;

/// <summary>
/// |M|² of one process at g_s = 1, summed exactly over all colours and helicities. One instance serves one thread.
/// </summary>
internal sealed unsafe class ExactSquare
{
    // As many helicities are summed inside one plan, where they share currents, as keep it to this many amplitudes.
    private const int MaxAmplitudes = 1 << 15;

    private readonly ColourWorkspace workspace = new();
    private readonly LegStates states = new();
    private readonly IColourSum colourSum;
    private readonly int[] sources;
    private readonly int looped, mirrors;

    public ExactSquare(DefiniteProcess process)
    {
        (Externals legs, PlanLibrary library, sources) = (process.Legs, process.Library, process.Sources);
        int summed = (1 << legs.Legs.Length) - 1;
        int size = library.Paths.Lines
            ? new ColourBasis(legs.Lines, legs.Coloured - (2 * legs.Lines)).Count << (legs.Hard - legs.Coloured) : 0;

        // Where parity holds, it reverses all helicities and leaves the square alone, so one leg keeps its first.
        mirrors = 1;
        for (int leg = 0; leg < legs.Coloured; leg++)
        {
            ParticleKind kind = library.Model[legs.Legs[leg].Code];
            states.Flavours[leg] = new(Math.Abs(kind.Code));
            if (legs.Decays(leg) || library.Model.Helicities(kind.Code) is not [1, -1])
            {
                size *= legs.Decays(leg) ? 1 : library.Model.Helicities(kind.Code).Length;
            }
            else if (process.ConservesParity && mirrors == 1)
            {
                (summed, mirrors) = (summed ^ (1 << leg), 2);
            }
            else if ((kind.IsTriplet && library.Model.Mass(kind.Code) == 0 && library.Paths.Lines) || 2 * size > MaxAmplitudes)
            {
                (summed, looped) = (summed ^ (1 << leg), looped | (1 << leg));
            }
            else
            {
                size *= 2;
            }
        }

        colourSum = library.Paths.Lines ? ExactColourSum.Of(library, process.Values, legs, summed, anyFlavour: false)
            : GeneralColourSum.Of(library, process.Values, legs, summed);
    }

    /// <summary>Takes up to one point for each lane, each with the two incoming momenta first.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public Lanes Evaluate(ReadOnlySpan<FourMomentum> points, CancellationToken token)
    {
        int legs = sources.Length;
        for (int lane = 0; lane < Lanes.Count; lane++)
        {
            ReadOnlySpan<FourMomentum> point = points[Math.Min(lane * legs, points.Length - legs)..];
            for (int leg = 0; leg < legs; leg++)
            {
                states.Momenta[leg].SetOutgoing(lane, point, sources[leg]);
            }
        }

        Lanes sum = Lanes.Zero;
        int loops = 1 << BitOperations.PopCount((uint)looped);
        for (int loop = 0, flipped = 0; loop < loops; loop++, flipped = (flipped - 1) & looped)
        {
            token.ThrowIfCancellationRequested();
            for (int leg = 0; leg < legs; leg++)
            {
                states.Helicities[leg] = new Lanes(1 - (2 * (flipped >> leg & 1)));
            }

            sum += colourSum.Evaluate(states, workspace);
        }

        return sum * mirrors;
    }
}
