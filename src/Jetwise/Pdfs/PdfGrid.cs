using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace Jetwise.Pdfs;

/// <summary>x f inside the grid: the product of the interpolations in ln x and ln Q², over 4 × 4 knots.</summary>
internal sealed class PdfGrid
{
    public const int GluonCode = 21;

    // Indexed [x, Q, column], with a border of zeros so that the 4 × 4 knots around any cell exist. The first columns are the
    // slots; rarer flavours (top, photon) follow. The gluon is kept a second time, on its own, for processes that need no quarks.
    private readonly double[] values, gluon;
    private readonly int columns, rowsPerX;
    private readonly Dictionary<int, int> columnOf = [];

    // LHAPDF is linear in ln x as well wherever a subgrid has only two Q knots.
    private readonly Knots[] xKnotsOfCell;

    public PdfGrid(GridFile file, bool linear)
    {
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

    /// <summary>Every number that the interpolation depends on, in an order that does not depend on the file's.</summary>
    public IEnumerable<double> Numbers => Enumerable.Range(0, X.Count).Select(i => X[i])
        .Concat(Enumerable.Range(0, Q.Count).Select(i => Q[i]))
        .Concat(values.Where((_, index) => index % columns < Pdf.Slots));

    public bool Has(int pdg) => columnOf.ContainsKey(pdg);

    public bool Covers(double logX, double logQ2) => X.Covers(logX) && Q.Covers(logQ2);

    /// <summary>Every slot at a covered point, each raised to its floor.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Interpolate(double logX, double logQ2, ReadOnlySpan<double> floors, Span<double> xf)
    {
        int row = Locate(logX, logQ2, out Vector256<double> inX, out Vector256<double> inQ);
        ref double corner = ref values[row * columns];
        nuint stepQ = (nuint)columns, stepX = (nuint)(rowsPerX * columns);
        Vector256<double> q0 = Vector256.Create(inQ[0]), q1 = Vector256.Create(inQ[1]);
        Vector256<double> q2 = Vector256.Create(inQ[2]), q3 = Vector256.Create(inQ[3]);
        Vector256<double> x0 = Vector256.Create(inX[0]), x1 = Vector256.Create(inX[1]);
        Vector256<double> x2 = Vector256.Create(inX[2]), x3 = Vector256.Create(inX[3]);
        for (int slot = 0; slot < Pdf.Slots; slot += 4)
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

    /// <summary>The gluon at a covered point.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public double InterpolateGluon(double logX, double logQ2)
    {
        int row = Locate(logX, logQ2, out Vector256<double> inX, out Vector256<double> inQ);
        return Vector256.Dot(inQ, Combine(
            ref gluon[row], (nuint)rowsPerX,
            Vector256.Create(inX[0]), Vector256.Create(inX[1]), Vector256.Create(inX[2]), Vector256.Create(inX[3])));
    }

    /// <summary>One flavour that the grid has, at a covered point.</summary>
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
        (w0 * Vector256.LoadUnsafe(ref first)) + (w1 * Vector256.LoadUnsafe(ref first, step))
        + ((w2 * Vector256.LoadUnsafe(ref first, 2 * step)) + (w3 * Vector256.LoadUnsafe(ref first, 3 * step)));

    /// <summary>The first of the 4 × 4 rows around a point, and their weights along each axis.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private int Locate(double logX, double logQ2, out Vector256<double> inX, out Vector256<double> inQ)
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
