using System.Numerics;
using Jetwise.Colour;

namespace Jetwise.Amplitudes;

/// <summary>
/// |M|² of one process at g_s = 1, summed exactly over all colours and helicities. One instance serves one thread.
/// </summary>
internal sealed unsafe class ExactSquare
{
    // As many helicities are summed inside one plan, where they share currents, as keep it to this many amplitudes.
    private const int MaxAmplitudes = 1 << 15;

    private readonly ExactColourSum.Workspace workspace = new();
    private readonly LegStates states = new();
    private readonly ExactColourSum colourSum;
    private readonly int[] order;
    private readonly int looped;

    public ExactSquare(Leg[] process)
    {
        order = [.. Enumerable.Range(0, process.Length).OrderBy(leg => (Place(process[leg].Kind), process[leg].Flavour))];
        Leg[] legs = Array.ConvertAll(order, leg => process[leg]);
        int lines = legs.Count(leg => leg.Kind == LegKind.Quark), gluons = legs.Length - (2 * lines);
        int summed = 0;
        for (int leg = legs.Length - 1, size = new ColourBasis(lines, gluons).Count; leg >= 0; leg--)
        {
            (states.Flavours[leg], states.Masses[leg]) = (new Lanes(legs[leg].Flavour), legs[leg].Mass);
            bool canShare = legs[leg].Kind == LegKind.Gluon
                || (legs[leg].Mass > 0 && legs.Count(other => other == legs[leg]) == 1);
            if (leg > 0 && canShare && 2 * size <= MaxAmplitudes)
            {
                (summed, size) = (summed | (1 << leg), 2 * size);
            }
        }

        // Parity reverses all helicities and leaves the square alone, so leg 0 keeps one.
        looped = ((1 << legs.Length) - 2) & ~summed;
        colourSum = ExactColourSum.Of(lines, gluons, summed);
    }

    /// <summary>Takes up to one point for each lane, each with the two incoming momenta first.</summary>
    public Lanes Evaluate(ReadOnlySpan<FourMomentum> points, CancellationToken token)
    {
        int legs = order.Length;
        for (int lane = 0; lane < Lanes.Count; lane++)
        {
            ReadOnlySpan<FourMomentum> point = points[Math.Min(lane * legs, points.Length - legs)..];
            for (int leg = 0; leg < legs; leg++)
            {
                states.Momenta[leg].SetOutgoing(lane, point, order[leg]);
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

        return sum * 2;
    }

    private static int Place(LegKind kind) => kind == LegKind.Quark ? 0 : kind == LegKind.Gluon ? 1 : 2;
}
