using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace Jetwise.Numerics;

/// <summary>Linear algebra for fits. Every length is a multiple of eight, and so of the width of a vector.</summary>
internal static class LinearSystem
{
    /// <summary>sums += factor × terms.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void AddTimes(Span<double> sums, double factor, ReadOnlySpan<double> terms)
    {
        Span<Lanes> target = MemoryMarshal.Cast<double, Lanes>(sums);
        ReadOnlySpan<Lanes> source = MemoryMarshal.Cast<double, Lanes>(terms);
        for (int i = 0; i < target.Length; i++)
        {
            target[i] = Simd.Plus(target[i], new(factor), source[i]);
        }
    }

    /// <summary>Gauss-Jordan elimination, which needs no pivots for a positive matrix. Both arguments are used up.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static double[] Solve(double[] matrix, double[] right)
    {
        int n = right.Length;
        for (int pivot = 0; pivot < n; pivot++)
        {
            for (int row = 0; row < n; row++)
            {
                if (row != pivot && matrix[(row * n) + pivot] / matrix[pivot * (n + 1)] is not 0 and var ratio)
                {
                    AddTimes(matrix.AsSpan(row * n, n), -ratio, matrix.AsSpan(pivot * n, n));
                    right[row] -= ratio * right[pivot];
                }
            }
        }

        for (int row = 0; row < n; row++)
        {
            right[row] /= matrix[row * (n + 1)];
        }

        return right;
    }
}
