using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.X86;

namespace Jetwise.Kinematics;

/// <summary>
/// Moves momenta between points and lanes. For that, the memory of a <see cref="VectorLanes"/> holds rows for a while: one whole
/// momentum after another. Turning those in registers is several times faster than moving each number by itself.
/// </summary>
internal static unsafe class Transposition
{
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static ref FourMomentum Row(VectorLanes* vector, int lane) => ref ((FourMomentum*)vector)[lane];

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void SetRow(VectorLanes* vector, int lane, in FourMomentum p, int sign) =>
        ((Vector256<double>*)vector)[lane] = Unsafe.As<FourMomentum, Vector256<double>>(ref Unsafe.AsRef(in p)) * sign;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void ToLanes(VectorLanes* vectors, int count)
    {
        for (VectorLanes* vector = vectors; vector < vectors + count; vector++)
        {
            if (Avx512F.IsSupported && Lanes.Count == 8)
            {
                var rows = (Vector256<double>*)vector;
                Vector512<double> a = Vector512.Create(rows[0], rows[2]), b = Vector512.Create(rows[1], rows[3]);
                Vector512<double> c = Vector512.Create(rows[4], rows[6]), d = Vector512.Create(rows[5], rows[7]);
                (a, b, c, d) =
                    (Avx512F.UnpackLow(a, b), Avx512F.UnpackHigh(a, b), Avx512F.UnpackLow(c, d), Avx512F.UnpackHigh(c, d));
                var lanes = (Vector512<double>*)vector;
                (lanes[0], lanes[1]) = (Avx512F.Shuffle4x128(a, c, 0x88), Avx512F.Shuffle4x128(b, d, 0x88));
                (lanes[2], lanes[3]) = (Avx512F.Shuffle4x128(a, c, 0xDD), Avx512F.Shuffle4x128(b, d, 0xDD));
            }
            else
            {
                Turn(vector, rows: Lanes.Count);
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void ToRows(VectorLanes* vectors, int count)
    {
        for (VectorLanes* vector = vectors; vector < vectors + count; vector++)
        {
            if (Avx512F.IsSupported && Lanes.Count == 8)
            {
                var lanes = (Vector512<double>*)vector;
                Vector512<long> low = Vector512.Create(0, 8, 1, 9, 2, 10, 3, 11L), high = low + Vector512.Create(4L);
                Vector512<double> a = Avx512F.PermuteVar8x64x2(lanes[0], low, lanes[1]);
                Vector512<double> b = Avx512F.PermuteVar8x64x2(lanes[2], low, lanes[3]);
                Vector512<double> c = Avx512F.PermuteVar8x64x2(lanes[0], high, lanes[1]);
                Vector512<double> d = Avx512F.PermuteVar8x64x2(lanes[2], high, lanes[3]);
                (low, high) = (Vector512.Create(0, 1, 8, 9, 2, 3, 10, 11L), Vector512.Create(4, 5, 12, 13, 6, 7, 14, 15L));
                (lanes[0], lanes[1]) = (Avx512F.PermuteVar8x64x2(a, low, b), Avx512F.PermuteVar8x64x2(a, high, b));
                (lanes[2], lanes[3]) = (Avx512F.PermuteVar8x64x2(c, low, d), Avx512F.PermuteVar8x64x2(c, high, d));
            }
            else
            {
                Turn(vector, rows: VectorLanes.Size);
            }
        }
    }

    /// <summary>Transposes the numbers of a vector as a matrix.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Turn(VectorLanes* vector, int rows)
    {
        if (Avx.IsSupported && Lanes.Count == 4)
        {
            var all = (Vector256<double>*)vector;
            Vector256<double> a = Avx.UnpackLow(all[0], all[1]), b = Avx.UnpackHigh(all[0], all[1]);
            Vector256<double> c = Avx.UnpackLow(all[2], all[3]), d = Avx.UnpackHigh(all[2], all[3]);
            (all[0], all[1]) = (Avx.Permute2x128(a, c, 0x20), Avx.Permute2x128(b, d, 0x20));
            (all[2], all[3]) = (Avx.Permute2x128(a, c, 0x31), Avx.Permute2x128(b, d, 0x31));
            return;
        }

        VectorLanes before = *vector;
        for (int at = 0, columns = VectorLanes.Size * Lanes.Count / rows; at < rows * columns; at++)
        {
            ((double*)vector)[(at % columns * rows) + (at / columns)] = ((double*)&before)[at];
        }
    }
}
