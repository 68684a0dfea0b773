using System.Numerics;
using System.Runtime.CompilerServices;
using Jetwise.Colour;
using Jetwise.Models;

namespace Jetwise.Amplitudes;

/// <summary>
/// |M|² of the hard process and its decays at g_s = 1, summed exactly over all colours and helicities. One instance serves one
/// thread.
/// </summary>
internal sealed unsafe class ExactSquare
{
    // As many helicities are summed inside one plan, where they share currents, as keep it to this many amplitudes.
    private const int MaxAmplitudes = 1 << 15;

    private readonly ColourWorkspace workspace;
    private readonly LegStates states = new();
    private readonly ColourSum colourSum;
    private readonly int[] sources;
    private readonly int looped, mirrors, incoming;
    private readonly int? onlyPower;

    /// <param name="process">The process.</param>
    /// <param name="onlyPower">The one place in <see cref="ColourWorkspace.ByPower"/> to sum, or null for all.</param>
    /// <param name="shared">Memory that other squares on the same thread use too.</param>
    public ExactSquare(DefiniteProcess process, int? onlyPower = null, ColourWorkspace? shared = null)
    {
        workspace = shared ?? new();
        (Externals legs, PlanLibrary library, sources) = (process.Legs, process.Library, process.Sources);
        (incoming, this.onlyPower) = (process.Incoming, onlyPower);
        int summed = (1 << legs.Legs.Length) - 1;
        int size = library.Paths.Lines
            ? new ColourBasis(legs.Lines, legs.Coloured - (2 * legs.Lines)).Count << (legs.Hard - legs.Coloured) : 0;

        // Where parity holds, it reverses all helicities and leaves the square alone, so one leg keeps its first.
        mirrors = 1;
        for (int leg = 0; leg < legs.Coloured; leg++)
        {
            ParticleKind kind = library.Model[legs.Legs[leg].Code];
            states.Flavours[leg] = new(Math.Abs(kind.Code));
            if (legs.Decays(leg) || legs.Legs[leg].Polarisation.IsSet || library.Model.Helicities(kind.Code) is not [1, -1])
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

        colourSum = library.Paths.Lines ? ExactColourSum.Of(process.Parts, legs, summed, anyFlavour: false)
            : GeneralColourSum.Of(process.Parts, legs, summed, splitsPowers: onlyPower is not null);
    }

    private int Loops => 1 << BitOperations.PopCount((uint)looped);

    /// <summary>
    /// Takes up to one point for each lane, each with the incoming momenta first. See <see cref="ColourSum.Evaluate(LegStates,
    /// ColourWorkspace)"/>.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public Lanes Evaluate(ReadOnlySpan<FourMomentum> points, double alphaS, CancellationToken token) =>
        Evaluate(points, new Lanes(alphaS), token);

    /// <summary>The same with a coupling for each lane.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public Lanes Evaluate(ReadOnlySpan<FourMomentum> points, Lanes alphaS, CancellationToken token)
    {
        Load(points, alphaS);
        Lanes sum = Lanes.Zero;
        for (int loop = 0, flipped = 0; loop < Loops; loop++, flipped = (flipped - 1) & looped)
        {
            Flip(flipped, token);
            Lanes square = colourSum.Evaluate(states, workspace);
            sum += onlyPower is { } power ? workspace.ByPower[power] : square;
        }

        return sum * mirrors;
    }

    /// <summary>The same for all <see cref="Hypotheses.Weights"/>. The process must be one of their covering model.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Evaluate(
        ReadOnlySpan<FourMomentum> points, Lanes alphaS, Hypotheses hypotheses, Span<Lanes> weights, CancellationToken token)
    {
        Load(points, alphaS);
        weights.Clear();
        int length = hypotheses.Weights + hypotheses.Nodes.Length;
        Span<Lanes> own = new(workspace.Shares.Take<Lanes>(length), length);
        var sums = HypothesisSums.Of(colourSum, hypotheses);
        for (int loop = 0, flipped = 0; loop < Loops; loop++, flipped = (flipped - 1) & looped)
        {
            Flip(flipped, token);
            sums.Evaluate(states, workspace, own[..weights.Length], own[weights.Length..]);
            for (int i = 0; i < weights.Length; i++)
            {
                weights[i] += own[i] * mirrors;
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Load(ReadOnlySpan<FourMomentum> points, Lanes alphaS)
    {
        states.AlphaS = alphaS;
        int legs = sources.Length;
        for (int lane = 0; lane < Lanes.Count; lane++)
        {
            ReadOnlySpan<FourMomentum> point = points[Math.Min(lane * legs, points.Length - legs)..];
            for (int leg = 0; leg < legs; leg++)
            {
                states.Momenta[leg].Set(lane, point[sources[leg]], sources[leg] < incoming ? -1 : 1);
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Flip(int negative, CancellationToken token)
    {
        token.ThrowIfCancellationRequested();
        for (int leg = 0; leg < sources.Length; leg++)
        {
            states.Helicities[leg] = new Lanes(1 - (2 * (negative >> leg & 1)));
        }
    }
}
