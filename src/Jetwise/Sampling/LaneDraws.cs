using System.Numerics;
using System.Runtime.CompilerServices;
using Jetwise.Numerics;
using static Jetwise.Numerics.LaneMath;

namespace Jetwise.Sampling;

/// <summary>
/// Draws from the tables of a <see cref="Proposal"/> in every lane, and notes the entries. Random numbers are dealt to blocks of
/// eight points, whatever the width of a vector, so a sampler must take the same ones whatever its lanes hold.
/// </summary>
internal sealed unsafe class LaneDraws
{
    public const int Block = 8;

    private double[] uniforms = new double[64 * Block];
    private Lanes[] entries = new Lanes[64];
    private RandomStream random = null!;
    private int dealt, taken, noted, firstLane;
    private bool isTraining;

    public Proposal Proposal { get; private set; } = null!;

    public void Use(Proposal proposal, RandomStream stream, bool notesEntries) =>
        (Proposal, random, isTraining) = (proposal, stream, notesEntries);

    /// <summary>Starts on the vector whose first lane is this point of a run of blocks.</summary>
    public void StartAt(int point)
    {
        (firstLane, taken, noted) = (point % Block, 0, 0);
        dealt = firstLane == 0 ? 0 : dealt;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Lanes Uniform()
    {
        if (taken == dealt)
        {
            Deal();
        }

        return Vector.LoadUnsafe(ref uniforms[(taken += Block) - Block + firstLane]);
    }

    /// <summary>An option of a choice. Only the <paramref name="active"/> lanes count as having drawn it.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Lanes Choose(Table choice, Lanes row, Lanes active) => Choose(choice.StartOf(row), new Lanes(choice.Count), active);

    /// <summary>A number in [0, 1] with the density of a curve.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Lanes Draw(Table curve, Lanes row, Lanes active) =>
        Draw(curve.StartOf(row), new Lanes(curve.Count), new Lanes(1.0 / (curve.Count - 1)), active);

    /// <summary>The same for curves that start at any entries.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Lanes Draw(Lanes start, Lanes knots, Lanes active) => Draw(start, knots, 1 / (knots - 1), active);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void CopyEntries(int lane, DrawLog log)
    {
        log.Clear();
        for (int i = 0; i < noted; i++)
        {
            if (Simd.Lane(ref entries[i], lane) is >= 0 and var entry)
            {
                log.Add((int)entry);
            }
        }
    }

    [MethodImpl(MethodImplOptions.NoInlining | MethodImplOptions.AggressiveOptimization)]
    private void Deal()
    {
        const int AtOnce = 8 * Block;
        if ((dealt += AtOnce) > uniforms.Length)
        {
            Array.Resize(ref uniforms, 2 * dealt);
        }

        random.Fill(uniforms.AsSpan(taken, AtOnce));
    }

    /// <summary>A triangle about the knot. Those on the two end knots are folded back into the range.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private Lanes Draw(Lanes start, Lanes knots, Lanes width, Lanes active)
    {
        Lanes knot = Choose(start, knots, active), side = Uniform() - 0.5;
        Lanes offset = (1 - Sqrt(Vector.Abs(side + side))) ^ (side & new Lanes(-0.0));
        return 1 - Vector.Abs(1 - (Vector.Abs(knot + offset) * width));
    }

    /// <summary>Walker's alias method.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private Lanes Choose(Lanes start, Lanes count, Lanes active)
    {
        Lanes scaled = Uniform() * count, option = Min(Vector.Floor(scaled), count - 1), entry = start + option;
        LookUp(Proposal.Aliases, entry + entry, out Lanes keep, out Lanes alias);
        entry = If(scaled - option < keep, entry, alias);
        if (isTraining)
        {
            Note(If(active, entry, -Lanes.One));
        }

        return entry - start;
    }

    [MethodImpl(MethodImplOptions.NoInlining | MethodImplOptions.AggressiveOptimization)]
    private void Note(Lanes entry)
    {
        if (noted == entries.Length)
        {
            Array.Resize(ref entries, 2 * noted);
        }

        entries[noted++] = entry;
    }
}
