using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using static Jetwise.Numerics.LaneMath;

namespace Jetwise.Pdfs;

/// <summary>In each lane: a cell, or −1 outside the knots, and the weights of the four knots around it.</summary>
internal struct Stencil
{
    public Lanes Cell, Before, Start, End, After;
}

/// <summary>
/// LHAPDF's interpolation along one axis: a cubic Hermite spline whose slope at a knot is the plain mean of the two secants, and
/// one-sided at the edge of a subgrid. That is linear in the values, so between knots i and i+1 it is Σ w_k f(i−1+k) for
/// k = 0…3, with weights that are cubics in the position and are the same for every flavour.
/// </summary>
internal sealed class Knots
{
    private const int Buckets = 2048;

    private readonly double[] positions;
    private readonly Cubic[] cubics;
    private readonly int[] cellOfBucket = new int[Buckets + 1];
    private readonly double bucketsPerUnit;

    // The same for look-ups on lanes. A cell's bends are the first and third number of Low, and the last and second of High.
    private readonly double[] cells, bends;

    /// <summary>Takes rising positions, in which a repeated one starts a subgrid of at least two knots.</summary>
    public Knots(double[] positions, bool linear = false)
    {
        this.positions = positions;
        (First, Last) = (positions[0], positions[^1]);
        bucketsPerUnit = Buckets / (Last - First);
        cubics = new Cubic[positions.Length - 1];
        for (int cell = 0; cell < cubics.Length; cell++)
        {
            cubics[cell] = Width(cell) > 0 ? Hermite(cell, linear) : default;

            // Every position in the buckets after that of a knot lies above the knot.
            cellOfBucket.AsSpan(Math.Min(Buckets, Bucket(positions[cell])) + 1).Fill(cell);
        }

        cells = [.. cellOfBucket, 0];
        bends = [.. cubics.SelectMany(cubic => (double[])[cubic.Low[0], cubic.Low[2], cubic.High[3], cubic.High[1]])];
    }

    public double First { get; }

    public double Last { get; }

    public int Count => positions.Length;

    public ReadOnlySpan<double> Positions => positions;

    public double this[int index] => positions[index];

    public bool Covers(double position) => position >= First && position <= Last;

    /// <summary>Whether a cell is a whole subgrid.</summary>
    public bool IsAlone(int cell) => Width(cell - 1) == 0 && Width(cell + 1) == 0;

    /// <summary>The knot at or below a covered position, short of the last. On a boundary the upper subgrid applies.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int Cell(double position)
    {
        int cell = cellOfBucket[Bucket(position)];
        while (position >= positions[cell + 1] && cell + 2 < positions.Length)
        {
            cell++;
        }

        return cell;
    }

    /// <summary>The weights of knots cell−1 to cell+2. Those beyond the subgrid are zero.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Vector256<double> Weights(int cell, double position)
    {
        ref readonly Cubic c = ref cubics[cell];

        // Dividing, not multiplying by an inverse, makes t exactly 1 on the last knot, where a PDF is exactly 0.
        double t = (position - positions[cell]) / (positions[cell + 1] - positions[cell]);
        double s = 1 - t;
        return Vector256.Create(0, s, t, 0) + (t * s * ((s * c.Low) - (t * c.High)));
    }

    /// <summary>
    /// The <see cref="Cell"/> and its four <see cref="Weights"/> in each lane. They mean nothing outside the knots.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public unsafe void Locate(in Lanes positionOfLane, Stencil* stencil)
    {
        Lanes isCovered = Vector.GreaterThanOrEqual<double>(positionOfLane, new(First)) & ~(positionOfLane > Last);
        Lanes position = If(isCovered, positionOfLane, new(First)), cell, low, high, isPast;
        fixed (double* knots = positions, byBucket = cells, byCell = bends)
        {
            LookUp(byBucket, Vector.Floor((position - First) * bucketsPerUnit), out cell, out _);
            do
            {
                LookUp(knots, cell, out low, out high);
                isPast = Count(~(position < high) & (cell < positions.Length - 2));
                cell += isPast;
            }
            while (isPast != default);

            // The weights of a bend add up to zero.
            LookUp(byCell, cell * 4, out Lanes before, out Lanes lowEnd);
            LookUp(byCell, (cell * 4) + 2, out Lanes after, out Lanes highStart);
            Lanes t = (position - low) / (high - low), s = 1 - t, ofLow = t * s * s, ofHigh = t * s * t;
            (stencil->Cell, stencil->Before, stencil->After) = (If(isCovered, cell, -Lanes.One), ofLow * before, -ofHigh * after);
            stencil->Start = s - (ofLow * (before + lowEnd)) - (ofHigh * highStart);
            stencil->End = t + (ofLow * lowEnd) + (ofHigh * (after + highStart));
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private int Bucket(double position) => double.ConvertToIntegerNative<int>((position - First) * bucketsPerUnit);

    private double Width(int cell) => cell >= 0 && cell + 1 < positions.Length ? positions[cell + 1] - positions[cell] : 0;

    private Cubic Hermite(int cell, bool linear)
    {
        // Half the difference between the neighbouring secant and this cell's, in units of this cell's width.
        Vector256<double> Bend(int neighbour, Vector256<double> secant) => linear || Width(neighbour) == 0
            ? default
            : 0.5 * ((Width(cell) / Width(neighbour) * secant) - Vector256.Create(0.0, -1, 1, 0));

        return new(Bend(cell - 1, Vector256.Create(-1.0, 1, 0, 0)), Bend(cell + 1, Vector256.Create(0.0, 0, -1, 1)));
    }

    /// <summary>How far the slopes at the two ends of a cell exceed its secant, as weights of the four knots.</summary>
    private readonly record struct Cubic(Vector256<double> Low, Vector256<double> High);
}
