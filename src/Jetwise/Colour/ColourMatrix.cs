using System.Runtime.CompilerServices;
using Jetwise.Numerics;

namespace Jetwise.Colour;

/// <summary>
/// The exact colour sum Σ A*_i C_ij A_j. Renaming the gluons changes no colour factor, so C depends on two orders only
/// through σ⁻¹τ, and a Fourier transform over the permutations splits it into small blocks. For gg → 8g that replaces 40320²
/// terms by a few million.
/// </summary>
internal sealed unsafe class ColourMatrix
{
    private readonly ColourBasis basis;
    private readonly SymmetricGroupTransform transform;

    // For each irreducible representation, the lower triangle of d/n! × Ĉ over (layout, column), doubled off the diagonal.
    private readonly (int Offset, int Dimension, double[] Triangle)[] blocks;

    public ColourMatrix(ColourBasis basis)
    {
        this.basis = basis;
        transform = SymmetricGroupTransform.Of(basis.Permuted);
        blocks =
        [
            .. from block in transform.Blocks
               select (block.Offset, block.Dimension, new double[Triangular(block.Dimension * basis.Layouts)]),
        ];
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
                    factors[order] = new(new Lanes(overlap.With(other, orders[order])), Lanes.Zero);
                }

                Store(layout, other, transform.Apply(factors, factors + basis.Orders, 1));
            }
        }

        GC.KeepAlive(scratch);
    }

    /// <summary>Overwrites <paramref name="amplitudes"/> and <paramref name="spare"/>, each as long as the basis.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public Lanes Sum(ComplexLanes* amplitudes, ComplexLanes* spare)
    {
        ComplexLanes* transformed = transform.Apply(amplitudes, spare, basis.Layouts);
        ComplexLanes* row = transformed == amplitudes ? spare : amplitudes;
        Lanes sum = Lanes.Zero;
        foreach ((int offset, int dimension, double[] triangle) in blocks)
        {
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

                fixed (double* entries = triangle)
                {
                    sum += QuadraticForm(entries, row, dimension * basis.Layouts);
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

    private void Store(int layout, int other, ComplexLanes* transformed)
    {
        foreach ((int offset, int dimension, double[] triangle) in blocks)
        {
            for (int entry = 0; entry < dimension * dimension; entry++)
            {
                int i = (layout * dimension) + (entry / dimension), j = (other * dimension) + (entry % dimension);
                if (j <= i)
                {
                    triangle[Triangular(i) + j] = transformed[offset + entry].Re[0] * (i == j ? 1 : 2) * dimension / basis.Orders;
                }
            }
        }
    }
}
