using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using Jetwise.Numerics;

namespace Jetwise.Pdfs;

/// <summary>The <see cref="Pdf.Slot"/>s from one up to another, which is left out.</summary>
internal readonly record struct SlotRange(int First, int End)
{
    public static SlotRange All => new(0, Pdf.Slots - 1);

    public static SlotRange Gluon => new(Pdf.GluonSlot, Pdf.GluonSlot + 1);

    public bool IsGluon => First == Pdf.GluonSlot && End == Pdf.GluonSlot + 1;
}

/// <summary>x f inside the grid: the product of the interpolations in ln x and ln Q², over 4 × 4 knots.</summary>
internal sealed class PdfGrid
{
    public const int GluonCode = 21;

    // Indexed [x, Q, column], with a border of zeros so that the 4 × 4 knots around any cell exist. The first columns are the
    // slots; rarer flavours (top, photon) follow. The gluon is kept a second time, on its own, for processes that need no quarks.
    private readonly double[] values, gluon;
    private readonly int columns, rowsPerX;
    private readonly Dictionary<int, int> columnOf = [];
    private readonly (int Knots, int[] Flavours)[] subgrids;

    // LHAPDF is linear in ln x as well wherever a subgrid has only two Q knots.
    private readonly Knots[] xKnotsOfCell;

    public PdfGrid(GridFile file, bool linear)
    {
        subgrids = [.. file.Subgrids.Select(subgrid => (subgrid.LogQ2.Length, subgrid.Flavours))];
        var logQ2 = new List<double>();
        file.Subgrids.ForEach(subgrid => logQ2.AddRange(subgrid.LogQ2));
        (X, Q) = (new(file.LogX, linear), new([.. logQ2], linear));
        Knots? linearX = null;
        xKnotsOfCell = new Knots[Q.Count - 1];
        for (int cell = 0; cell < xKnotsOfCell.Length; cell++)
        {
            xKnotsOfCell[cell] = Q.IsAlone(cell) ? linearX ??= new(file.LogX, linear: true) : X;
        }

        columns = Pdf.Slots;
        foreach (int pdg in file.Subgrids[0].Flavours)
        {
            columnOf[pdg] = pdg is GluonCode or (>= -5 and <= 5) ? Pdf.Slot(pdg) : columns++;
        }

        rowsPerX = Q.Count + 2;
        gluon = new double[(X.Count + 2) * rowsPerX];
        values = new double[gluon.Length * columns];
        int firstRow = rowsPerX + 1;
        foreach (GridFile.Subgrid subgrid in file.Subgrids)
        {
            Store(subgrid, firstRow);
            firstRow += subgrid.LogQ2.Length;
        }
    }

    /// <summary>The knots in ln x.</summary>
    public Knots X { get; }

    /// <summary>The knots in ln Q².</summary>
    public Knots Q { get; }

    /// <summary>A row is a knot in x and one in Q, or a place on the border around them.</summary>
    public int Rows => gluon.Length;

    public int RowsPerX => rowsPerX;

    /// <summary>How many values each subgrid has in the file.</summary>
    public int[] BlocksInFile => Array.ConvertAll(subgrids, subgrid => X.Count * subgrid.Knots * subgrid.Flavours.Length);

    /// <summary>Every number that the interpolation depends on, in an order that does not depend on the file's.</summary>
    public List<double> Numbers()
    {
        List<double> numbers = [.. X.Positions, .. Q.Positions];
        for (int row = 0; row < Rows; row++)
        {
            numbers.AddRange(values.AsSpan(row * columns, Pdf.Slots));
        }

        return numbers;
    }

    /// <summary>Whether another grid has the same knots and flavours.</summary>
    public bool HasShapeOf(PdfGrid other) => X.Positions.SequenceEqual(other.X.Positions)
        && Q.Positions.SequenceEqual(other.Q.Positions) && columnOf.Count == other.columnOf.Count && columnOf.Keys.All(other.Has);

    /// <summary>The flavour and the row of each value in the file.</summary>
    public (int Pdg, int Row)[] PlacesInFile()
    {
        var places = new (int, int)[BlocksInFile.Sum()];
        int next = 0, firstRow = rowsPerX + 1;
        foreach ((int knots, int[] flavours) in subgrids)
        {
            for (int knot = 0; knot < X.Count * knots; knot++)
            {
                foreach (int pdg in flavours)
                {
                    places[next++] = (pdg, firstRow + (knot / knots * rowsPerX) + (knot % knots));
                }
            }

            firstRow += knots;
        }

        return places;
    }

    public double ValueAt(int pdg, int row) => values[(row * columns) + columnOf[pdg]];

    public bool Has(int pdg) => columnOf.ContainsKey(pdg);

    public bool Covers(double logX, double logQ2) => X.Covers(logX) && Q.Covers(logQ2);

    /// <summary>Every slot at a covered point, each raised to its floor.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Interpolate(double logX, double logQ2, ReadOnlySpan<double> floors, Span<double> xf)
    {
        int row = Locate(logX, logQ2, out Vector256<double> inX, out Vector256<double> inQ);
        SomeSlots(row, ref First(ref inX), ref First(ref inQ), 1, SlotRange.All, floors, xf);
    }

    /// <summary>The gluon at a covered point.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public double InterpolateGluon(double logX, double logQ2)
    {
        int row = Locate(logX, logQ2, out Vector256<double> inX, out Vector256<double> inQ);
        return Gluon(row, ref First(ref inX), ref First(ref inQ), 1);
    }

    /// <summary>The same for one lane that was located on both axes. False if that needs other rules than the usual.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool TryInterpolate(
        ref Stencil x, ref Stencil q, int lane, SlotRange slots, ReadOnlySpan<double> floors, Span<double> xf)
    {
        int cellX = double.ConvertToIntegerNative<int>(Simd.Lane(ref x.Cell, lane));
        int cellQ = double.ConvertToIntegerNative<int>(Simd.Lane(ref q.Cell, lane)), row = (cellX * rowsPerX) + cellQ;
        if ((cellX | cellQ) < 0 || xKnotsOfCell[cellQ] != X)
        {
            return false;
        }

        ref double inX = ref Simd.Lane(ref x.Before, lane), inQ = ref Simd.Lane(ref q.Before, lane);
        if (slots.IsGluon)
        {
            xf[Pdf.GluonSlot] = double.MaxNative(floors[Pdf.GluonSlot], Gluon(row, ref inX, ref inQ, Lanes.Count));
        }
        else
        {
            SomeSlots(row, ref inX, ref inQ, Lanes.Count, slots, floors, xf);
        }

        return true;
    }

    /// <summary>One flavour that the grid has, at a covered point.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public double Interpolate(int pdg, double logX, double logQ2)
    {
        int row = Locate(logX, logQ2, out Vector256<double> inX, out Vector256<double> inQ), column = columnOf[pdg];
        double sum = 0;
        for (int i = 0; i < 4; i++)
        {
            for (int j = 0; j < 4; j++)
            {
                sum += inX[i] * inQ[j] * values[((row + (i * rowsPerX) + j) * columns) + column];
            }
        }

        return sum;
    }

    /// <summary>Σ w_k v_k over four vectors that lie <paramref name="step"/> apart.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector256<double> Combine(
        ref double first, nuint step, Vector256<double> w0, Vector256<double> w1, Vector256<double> w2, Vector256<double> w3) =>
        Vector256.MultiplyAddEstimate(w0, Vector256.LoadUnsafe(ref first), w1 * Vector256.LoadUnsafe(ref first, step))
        + Vector256.MultiplyAddEstimate(
            w2, Vector256.LoadUnsafe(ref first, 2 * step), w3 * Vector256.LoadUnsafe(ref first, 3 * step));

    private static ref double First(ref Vector256<double> weights) => ref Unsafe.As<Vector256<double>, double>(ref weights);

    private static Vector256<double> Spread(ref double weights, int at) => Vector256.Create(Unsafe.Add(ref weights, at));

    /// <summary>The four weights along each axis lie <paramref name="apart"/>.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void SomeSlots(
        int row, ref double inX, ref double inQ, int apart, SlotRange slots, ReadOnlySpan<double> floors, Span<double> xf)
    {
        ref double corner = ref values[row * columns];
        nuint stepQ = (nuint)columns, stepX = (nuint)(rowsPerX * columns);
        Vector256<double> q0 = Spread(ref inQ, 0), q1 = Spread(ref inQ, apart), q2 = Spread(ref inQ, 2 * apart);
        Vector256<double> x0 = Spread(ref inX, 0), x1 = Spread(ref inX, apart), x2 = Spread(ref inX, 2 * apart);
        Vector256<double> q3 = Spread(ref inQ, 3 * apart), x3 = Spread(ref inX, 3 * apart);
        for (int slot = slots.First & ~3; slot < slots.End; slot += 4)
        {
            ref double first = ref Unsafe.Add(ref corner, slot);
            Vector256<double> sum =
                (x0 * Combine(ref first, stepQ, q0, q1, q2, q3))
                + (x1 * Combine(ref Unsafe.Add(ref first, stepX), stepQ, q0, q1, q2, q3))
                + ((x2 * Combine(ref Unsafe.Add(ref first, 2 * stepX), stepQ, q0, q1, q2, q3))
                    + (x3 * Combine(ref Unsafe.Add(ref first, 3 * stepX), stepQ, q0, q1, q2, q3)));
            Vector256.MaxNative(Vector256.Create(floors[slot..]), sum).CopyTo(xf[slot..]);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private double Gluon(int row, ref double inX, ref double inQ, int apart)
    {
        Vector256<double> byQ = Combine(
            ref gluon[row], (nuint)rowsPerX,
            Spread(ref inX, 0), Spread(ref inX, apart), Spread(ref inX, 2 * apart), Spread(ref inX, 3 * apart));
        return (byQ[0] * inQ) + (byQ[1] * Unsafe.Add(ref inQ, apart))
            + ((byQ[2] * Unsafe.Add(ref inQ, 2 * apart)) + (byQ[3] * Unsafe.Add(ref inQ, 3 * apart)));
    }

    /// <summary>The first of the 4 × 4 rows around a point, and their weights along each axis.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int Locate(double logX, double logQ2, out Vector256<double> inX, out Vector256<double> inQ)
    {
        int cellX = X.Cell(logX), cellQ = Q.Cell(logQ2);
        inX = xKnotsOfCell[cellQ].Weights(cellX, logX);
        inQ = Q.Weights(cellQ, logQ2);
        return (cellX * rowsPerX) + cellQ;
    }

    private void Store(GridFile.Subgrid subgrid, int firstRow)
    {
        int[] targets = Array.ConvertAll(subgrid.Flavours, pdg => columnOf[pdg]);
        int next = 0;
        for (int x = 0; x < X.Count; x++)
        {
            for (int q = 0; q < subgrid.LogQ2.Length; q++)
            {
                int row = firstRow + (x * rowsPerX) + q;
                foreach (int column in targets)
                {
                    values[(row * columns) + column] = subgrid.Values[next++];
                }

                gluon[row] = values[(row * columns) + Pdf.Slot(GluonCode)];
            }
        }
    }
}
