using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.X86;
using static Jetwise.Numerics.Simd;

namespace Jetwise.Numerics;

/// <summary>
/// Elementary functions and table look-ups on lanes. A comparison gives a mask, with all bits set where it holds. The functions
/// are good to about 1e-13 for finite arguments in their range, and check nothing.
/// </summary>
internal static unsafe class LaneMath
{
    /// <summary>Added to a small whole number, this leaves it in the lowest bits.</summary>
    private const double Shifter = 1.5 * (1L << 52);

    private const long BitsOfOne = 1023L << 52;
    private const double Ln2 = 0.6931471805599453;

    extension(Lanes)
    {
        public static Lanes operator +(Lanes a, double b) => a + new Lanes(b);

        public static Lanes operator -(Lanes a, double b) => a - new Lanes(b);

        public static Lanes operator -(double a, Lanes b) => new Lanes(a) - b;

        public static Lanes operator /(double a, Lanes b) => new Lanes(a) / b;

        public static Lanes operator <(Lanes a, Lanes b) => Vector.LessThan<double>(a, b);

        public static Lanes operator >(Lanes a, Lanes b) => Vector.GreaterThan<double>(a, b);

        public static Lanes operator <(Lanes a, double b) => Vector.LessThan<double>(a, new(b));

        public static Lanes operator >(Lanes a, double b) => Vector.GreaterThan<double>(a, new(b));
    }

    public static Lanes Everywhere => Lanes.AllBitsSet;

    public static Lanes Is(Lanes a, double b) => Vector.Equals<double>(a, new(b));

    public static Lanes If(Lanes mask, Lanes yes, Lanes no) => Vector.ConditionalSelect(mask, yes, no);

    /// <summary>1 where a mask holds, else 0.</summary>
    public static Lanes Count(Lanes mask) => mask & Lanes.One;

    public static Lanes Min(Lanes a, Lanes b) => Vector.MinNative(a, b);

    public static Lanes Max(Lanes a, Lanes b) => Vector.MaxNative(a, b);

    public static Lanes Sqrt(Lanes a) => Vector.SquareRoot(a);

    /// <summary>Into [0, 1], with 0 for NaN.</summary>
    public static Lanes Clamped(Lanes t) => Min(t & (t > 0), Lanes.One);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Lanes Exp(Lanes x)
    {
        // e^x = 2^n e^r with |r| ≤ ½ ln 2, and the series of e^r split into its even and its odd powers.
        Lanes shifted = Plus(new(Shifter), x, new(1 / Ln2)), r = Minus(x, shifted - Shifter, new(Ln2)), square = r * r;
        Lanes even = Plus(new(1.0 / 40320), square, new(1.0 / 3628800));
        Lanes odd = Plus(new(1.0 / 362880), square, new(1.0 / 39916800));
        (even, odd) = (Plus(new(1.0 / 720), square, even), Plus(new(1.0 / 5040), square, odd));
        (even, odd) = (Plus(new(1.0 / 24), square, even), Plus(new(1.0 / 120), square, odd));
        (even, odd) = (Plus(new(1.0 / 2), square, even), Plus(new(1.0 / 6), square, odd));
        return Plus(Plus(Lanes.One, square, even), r, Plus(Lanes.One, square, odd)) * PowerOfTwo(shifted);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Lanes Log(Lanes x)
    {
        // ln x = n ln 2 + 2 artanh s, with s = (m − 1)/(m + 1) and m from 1/√2 to √2.
        Lanes n = Exponent(x * 1.4142135623730951), m = x * PowerOfTwo(Shifter - n), s = (m - 1) / (m + 1);
        Lanes square = s * s, fourth = square * square;
        Lanes low = Plus(new(2.0 / 9), fourth, new(2.0 / 13)), high = Plus(new(2.0 / 11), fourth, new(2.0 / 15));
        (low, high) = (Plus(new(2.0 / 5), fourth, low), Plus(new(2.0 / 7), fourth, high));
        (low, high) = (Plus(new(2), fourth, low), Plus(new(2.0 / 3), fourth, high));
        return Plus(n * Ln2, s, Plus(low, square, high));
    }

    /// <summary>The same for any x: −∞ up to 1e-300, +∞ from 1e300, and NaN for NaN.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Lanes CheckedLog(Lanes x) =>
        If(x < 1e-300, new(double.NegativeInfinity), If(x < 1e300, Log(x), x * double.PositiveInfinity));

    /// <summary>log₂ x to within 0.008, for guides.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Lanes RoughLog2(Lanes x)
    {
        Lanes t =
            Vector.AsVectorDouble((Vector.AsVectorInt64(x) & new Vector<long>((1L << 52) - 1)) | new Vector<long>(BitsOfOne)) - 1;
        return Plus(Exponent(x), t, Minus(new(1.3466), t, new(0.3466)));
    }

    /// <summary>2^x to within 0.3%, for guides. It stays between 2⁻⁶⁰ and 2⁶⁰.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Lanes RoughExp2(Lanes x)
    {
        x = Min(Max(x, new(-60)), new(60));
        Lanes whole = Vector.Floor(x), t = x - whole;
        return Plus(Lanes.One, t, Plus(new(0.66), t, new(0.34))) * PowerOfTwo(whole + Shifter);
    }

    /// <summary>The angle of the point (x, y), from −π to π; 0 at the origin.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Lanes Atan2(Lanes y, Lanes x)
    {
        // The first octant, turned by π/8 so that the series converges fast on both sides.
        const double Sin = 0.3826834323650898, Cos = 0.9238795325112867;
        Lanes across = Vector.Abs(y), along = Vector.Abs(x), small = Min(across, along), large = Max(across, along) + 1e-300;
        Lanes t = Minus(small * Cos, large, new(Sin)) / Plus(large * Cos, small, new(Sin));
        Lanes square = t * t, fourth = square * square, eighth = fourth * fourth;
        Lanes low = Cubic(eighth, 1, 1.0 / 9, 1.0 / 17, 1.0 / 25), high = Cubic(eighth, 1.0 / 3, 1.0 / 11, 1.0 / 19, 1.0 / 27);
        low = Plus(low, fourth, Cubic(eighth, 1.0 / 5, 1.0 / 13, 1.0 / 21, 1.0 / 29));
        high = Plus(high, fourth, Cubic(eighth, 1.0 / 7, 1.0 / 15, 1.0 / 23, 1.0 / 31));
        Lanes angle = Plus(new(Math.PI / 8), t, Minus(low, square, high));
        angle = If(across > along, (Math.PI / 2) - angle, angle);
        return If(x < 0, Math.PI - angle, angle) | (y & new Lanes(-0.0));
    }

    /// <summary>e^{iφ}.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static ComplexLanes Turn(Lanes phi)
    {
        Lanes turns = Plus(new(0.5), phi, new(1 / Math.Tau));
        return Phase(turns - Vector.Floor(turns));
    }

    /// <summary>The entries i and i + 1 of a table, for a whole number i in each lane. Bounds are not checked.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void LookUp(double* table, Lanes index, out Lanes first, out Lanes second)
    {
        // The indices go through registers. The stack is not aligned to vectors, so reading them back from it stalls.
        if (Avx512F.IsSupported && Lanes.Count == 8)
        {
            Vector256<ulong> at = Avx512F.ConvertToVector256Int32(index.AsVector512()).AsUInt64();
            Vector128<ulong> low = at.GetLower(), high = at.GetUpper();
            ulong a = low[0], b = low[1], c = high[0], d = high[1];
            Vector512<double> even = Two(table, (uint)a, (uint)b).ToVector512Unsafe().WithUpper(Two(table, (uint)c, (uint)d));
            Vector512<double> odd = Two(table, a >> 32, b >> 32).ToVector512Unsafe().WithUpper(Two(table, c >> 32, d >> 32));
            (first, second) = (Avx512F.UnpackLow(even, odd).AsVector(), Avx512F.UnpackHigh(even, odd).AsVector());
        }
        else if (Avx.IsSupported && Lanes.Count == 4)
        {
            Vector128<ulong> at = Avx.ConvertToVector128Int32(index.AsVector256()).AsUInt64();
            Vector256<double> even = Two(table, (uint)at[0], (uint)at[1]), odd = Two(table, at[0] >> 32, at[1] >> 32);
            (first, second) = (Avx.UnpackLow(even, odd).AsVector(), Avx.UnpackHigh(even, odd).AsVector());
        }
        else
        {
            first = second = default;
            for (int lane = 0; lane < Lanes.Count; lane++)
            {
                (first, second) =
                    (first.WithElement(lane, table[(int)index[lane]]), second.WithElement(lane, table[(int)index[lane] + 1]));
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector256<double> Two(double* table, ulong low, ulong high) =>
        Vector256.Create(Vector128.Load(table + low), Vector128.Load(table + high));

    /// <summary>2^n, from n + <see cref="Shifter"/>.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Lanes PowerOfTwo(Lanes shifted) =>
        Vector.AsVectorDouble((Vector.AsVectorInt64(shifted) << 52) + new Vector<long>(BitsOfOne));

    /// <summary>⌊log₂ x⌋ of a positive x.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Lanes Exponent(Lanes x) =>
        (Vector.AsVectorDouble(Vector.AsVectorInt64(x) >>> 52) | new Lanes(Shifter)) - (Shifter + 1023);
}
