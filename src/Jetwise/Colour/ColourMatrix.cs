using System.Runtime.CompilerServices;
using Jetwise.Numerics;

namespace Jetwise.Colour;

/// <summary>
/// The exact colour sum Σ A*_i C_ij A_j. Renaming the gluons changes no colour factor, so C depends on two orders only
/// through σ⁻¹τ, and a Fourier transform over the permutations splits it into small blocks. For gg → 8g that replaces 40320²
/// terms by a few million. For octets alone, Σ |A|² over all (n − 1)! rings is such a form too, since the Kleiss-Kuijf relations
/// give each ring as a sum of the (n − 2)! amplitudes.
/// </summary>
internal sealed unsafe class ColourMatrix
{
    private readonly ColourBasis basis;
    private readonly SymmetricGroupTransform transform;

    // For each irreducible representation, the lower triangle of d/n! × Ĉ over (layout, column), doubled off the diagonal.
    private readonly (int Offset, int Dimension, double[] Triangle)[] blocks;

    // The same of the sum over rings; none with quarks.
    private readonly (int Offset, int Dimension, double[] Triangle)[] ofRings;

    public ColourMatrix(ColourBasis basis)
    {
        this.basis = basis;
        transform = SymmetricGroupTransform.Of(basis.Permuted);
        (int, int, double[])[] NewBlocks() =>
        [
            .. from block in transform.Blocks
               select (block.Offset, block.Dimension, new double[Triangular(block.Dimension * basis.Layouts)]),
        ];
        (blocks, ofRings) = (NewBlocks(), basis.Lines == 0 ? NewBlocks() : []);
        int[][] orders = [.. Combinatorics.Permutations(basis.Permuted)];
        var scratch = new Scratch();
        ComplexLanes* factors = scratch.Take<ComplexLanes>(2 * basis.Orders);
        for (int layout = 0; layout < basis.Layouts; layout++)
        {
            var overlap = new ColourOverlap(basis, layout);
            for (int other = 0; other <= layout; other++)
            {
                for (int order = 0; order < orders.Length; order++)
                {
                    // The transform is real, so the imaginary part is free for the rings.
                    factors[order] = new(
                        new Lanes(overlap.With(other, orders[order])), new Lanes(ofRings is [] ? 0 : CommonRings(orders[order])));
                }

                var transformed = (Lanes*)transform.Apply(factors, factors + basis.Orders, 1);
                Store(blocks, layout, other, transformed);
                Store(ofRings, layout, other, transformed + 1);
            }
        }

        GC.KeepAlive(scratch);
    }

    /// <summary>
    /// Overwrites <paramref name="amplitudes"/> and <paramref name="spare"/>, each as long as the basis. Of octets alone it can
    /// add the sum over their rings to <paramref name="rings"/>.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public Lanes Sum(ComplexLanes* amplitudes, ComplexLanes* spare, Lanes* rings = null)
    {
        ComplexLanes* transformed = transform.Apply(amplitudes, spare, basis.Layouts);
        ComplexLanes* row = transformed == amplitudes ? spare : amplitudes;
        Lanes sum = Lanes.Zero;
        for (int block = 0; block < blocks.Length; block++)
        {
            (int offset, int dimension, double[] triangle) = blocks[block];
            for (int r = 0; r < dimension; r++)
            {
                for (int layout = 0, i = 0; layout < basis.Layouts; layout++)
                {
                    ComplexLanes* source = transformed + (layout * basis.Orders) + offset + (r * dimension);
                    for (int column = 0; column < dimension; column++)
                    {
                        row[i++] = source[column];
                    }
                }

                fixed (double* entries = triangle, entriesOfRings = rings == null ? null : ofRings[block].Triangle)
                {
                    sum += QuadraticForm(entries, row, dimension * basis.Layouts);
                    if (rings != null)
                    {
                        *rings += QuadraticForm(entriesOfRings, row, dimension);
                    }
                }
            }
        }

        return sum;
    }

    /// <summary>Replaces the amplitudes by their Fourier transform x, and writes the y with which the sum is Σ Re x* y.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Apply(ComplexLanes* amplitudes, ComplexLanes* dual)
    {
        new Span<ComplexLanes>(transform.Apply(amplitudes, dual, basis.Layouts), basis.Count)
            .CopyTo(new(amplitudes, basis.Count));
        new Span<ComplexLanes>(dual, basis.Count).Clear();
        foreach ((int offset, int dimension, double[] triangle) in blocks)
        {
            for (int start = offset; start < offset + (dimension * dimension); start += dimension)
            {
                for (int i = 0, entry = 0; i < dimension * basis.Layouts; i++)
                {
                    int row = start + (i / dimension * basis.Orders) + (i % dimension);
                    for (int j = 0; j <= i; j++)
                    {
                        int column = start + (j / dimension * basis.Orders) + (j % dimension);
                        var half = new Lanes(triangle[entry++] / 2);
                        dual[row].Add(half, amplitudes[column]);
                        dual[column].Add(half, amplitudes[row]);
                    }
                }
            }
        }
    }

    /// <summary>
    /// How many rings hold both the amplitude of an order and that of the rising one. A ring puts some gluons before leg 0 and
    /// the others after it, so these are the ways to split the order into two rising lists, which so far end on two given gluons.
    /// </summary>
    private static int CommonRings(ReadOnlySpan<int> order, int one = -1, int other = -1) =>
        order is not [int next, .. var rest] ? 1
        : (next > one ? CommonRings(rest, next, other) : 0) + (next > other ? CommonRings(rest, one, next) : 0);

    private static int Triangular(int size) => size * (size + 1) / 2;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static Lanes QuadraticForm(double* triangle, ComplexLanes* x, int size)
    {
        // Two rows at a time, which share their loads.
        ComplexLanes sum = default;
        for (int i = size - 1; i >= 0; i -= 2)
        {
            double* lower = triangle + Triangular(i), upper = lower - i;
            ComplexLanes last = new Lanes(lower[i]) * x[i], previous = default;
            for (int j = 0; j < i; j++)
            {
                ComplexLanes value = x[j];
                last.Add(new Lanes(lower[j]), value);
                previous.Add(new Lanes(upper[j]), value);
            }

            ComplexLanes* above = x + Math.Max(0, i - 1);
            sum.Re = Simd.Plus(Simd.Plus(sum.Re, last.Re, x[i].Re), previous.Re, above->Re);
            sum.Im = Simd.Plus(Simd.Plus(sum.Im, last.Im, x[i].Im), previous.Im, above->Im);
        }

        return sum.Re + sum.Im;
    }

    /// <summary>Takes every second vector, which is one part of some complex numbers.</summary>
    private void Store((int, int, double[])[] form, int layout, int other, Lanes* transformed)
    {
        foreach ((int offset, int dimension, double[] triangle) in form)
        {
            for (int entry = 0; entry < dimension * dimension; entry++)
            {
                int i = (layout * dimension) + (entry / dimension), j = (other * dimension) + (entry % dimension);
                if (j <= i)
                {
                    triangle[Triangular(i) + j] =
                        transformed[2 * (offset + entry)][0] * (i == j ? 1 : 2) * dimension / basis.Orders;
                }
            }
        }
    }
}
