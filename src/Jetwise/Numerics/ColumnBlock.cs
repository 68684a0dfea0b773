using System.Numerics;
using System.Runtime.CompilerServices;

namespace Jetwise.Numerics;

/// <summary>One number for each row of a <see cref="ColumnBlock"/>. It is valid until the block gets another row.</summary>
internal readonly unsafe struct Column(Lanes* first, int stride)
{
    public ref double this[int row]
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get => ref ((double*)(first + (ColumnBlock.VectorOf(row) * stride)))[ColumnBlock.LaneOf(row)];
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public ref Lanes Vector(int vector) => ref first[vector * stride];
}

/// <summary>
/// A table in aligned memory, with one row in each lane. All columns of a vector of rows lie together. In the columns that were
/// appended, the lanes after the last row repeat other rows, so whole vectors are safe to compute with.
/// </summary>
/// <param name="width">The number of columns.</param>
internal abstract unsafe class ColumnBlock(int width)
{
    private Scratch memory = new();
    private Lanes* cells;
    private int capacity;

    public int Count { get; private set; }

    public int Vectors => VectorOf(Count + Lanes.Count - 1);

    public static int VectorOf(int row) => (int)((uint)row / (uint)Lanes.Count);

    public static int LaneOf(int row) => (int)((uint)row % (uint)Lanes.Count);

    /// <summary>How many lanes of a vector hold rows.</summary>
    public int RowsIn(int vector) => Math.Min(Lanes.Count, Count - (vector * Lanes.Count));

    public void Clear() => Count = 0;

    protected Column ColumnAt(int column) => new(cells + column, width);

    protected Lanes* CellsOf(int vector) => cells + (vector * width);

    /// <summary>Appends the lanes whose bits are set, in their order. The source has only the first few columns.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    protected void Append(Lanes* source, int columns, uint lanes)
    {
        if (lanes == 0)
        {
            return;
        }

        // The lanes go round: those that do not fit the last vector land at the start of the next.
        int filled = LaneOf(Count), added = BitOperations.PopCount(lanes);
        Vector<long> origins = new(BitOperations.Log2(lanes));
        for (int to = filled; lanes != 0; lanes &= lanes - 1)
        {
            Vector<long> isTarget = Vector.Equals(Vector<long>.Indices, new(LaneOf(to++)));
            origins = Vector.ConditionalSelect(isTarget, new(BitOperations.TrailingZeroCount(lanes)), origins);
        }

        Reserve(Count + added);
        Lanes isFilled = Vector.AsVectorDouble(Vector.LessThan(Vector<long>.Indices, new(filled)));
        Lanes* last = CellsOf(VectorOf(Count)), next = filled + added > Lanes.Count ? last + width : last;
        for (int column = 0; column < columns; column++)
        {
            Lanes moved = Simd.Permuted(source[column], origins), joined = LaneMath.If(isFilled, last[column], moved);
            next[column] = moved;
            last[column] = joined;
        }

        Count += added;
    }

    /// <summary>Appends a whole row of another block with the same columns.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    protected void Append(ColumnBlock other, int row)
    {
        Reserve(Count + 1);
        double* source = (double*)other.CellsOf(VectorOf(row)) + LaneOf(row);
        Lanes* last = CellsOf(VectorOf(Count));
        int lane = LaneOf(Count++);
        for (int column = 0, columns = width; column < columns; column++, source += Lanes.Count)
        {
            if (lane == 0)
            {
                last[column] = new(*source);
            }
            else
            {
                Simd.Lane(ref last[column], lane) = *source;
            }
        }
    }

    /// <summary>Keeps the rows whose bits are set in each vector, and closes the gaps in the first few columns.</summary>
    protected void Keep(ReadOnlySpan<uint> lanes, int columns)
    {
        int rows = Count;
        Clear();
        for (int vector = 0; rows > 0; vector++, rows -= Lanes.Count)
        {
            Append(CellsOf(vector), columns, lanes[vector] & ((1u << Math.Min(rows, Lanes.Count)) - 1));
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Reserve(int rows)
    {
        if (rows > capacity * Lanes.Count)
        {
            Grow();
        }
    }

    private void Grow()
    {
        var larger = new Scratch();
        int vectors = Math.Max(8, 2 * capacity);
        Lanes* moved = larger.TakeZeroed<Lanes>(vectors * width);
        new Span<Lanes>(cells, capacity * width).CopyTo(new(moved, capacity * width));
        cells = moved;
        (memory, capacity) = (larger, vectors);
    }
}
