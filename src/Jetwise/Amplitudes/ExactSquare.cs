using System.Numerics;
using Jetwise.Colour;
using Jetwise.Model;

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
    private readonly int[] sources;
    private readonly int looped, mirrors;

    /// <param name="legs">The legs in the order of <see cref="ColourBasis"/>.</param>
    /// <param name="sources">The place of each among the momenta of a point.</param>
    /// <param name="model">The couplings.</param>
    public ExactSquare(Externals legs, int[] sources, StandardModel model)
    {
        this.sources = sources;
        int colourless = (1 << legs.Legs.Length) - (1 << legs.Coloured), summed = colourless;
        int size = new ColourBasis(legs.Lines, legs.Coloured - (2 * legs.Lines)).Count << (legs.Hard - legs.Coloured);

        // In QCD parity reverses all helicities and leaves the square alone, so leg 0 keeps one.
        mirrors = colourless == 0 && legs.Exchanges == 0 ? 2 : 1;
        for (int leg = legs.Coloured - 1; leg >= mirrors - 1; leg--)
        {
            int code = legs.Legs[leg].Code;
            if (legs.Decays(leg))
            {
                continue;
            }

            if ((code == ParticleTable.Gluon || model.Mass(code) > 0) && 2 * size <= MaxAmplitudes)
            {
                (summed, size) = (summed | (1 << leg), 2 * size);
            }
            else
            {
                looped |= 1 << leg;
            }
        }

        colourSum = ExactColourSum.Of(legs, model, summed);
    }

    public bool HasDiagrams => colourSum.HasDiagrams;

    /// <summary>Takes up to one point for each lane, each with the two incoming momenta first.</summary>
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
