using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.X86;

namespace Jetwise.Numerics;

/// <summary>
/// Arithmetic on lanes, one phase-space point in each. No lane ever influences another, so the digits do not
/// depend on the vector width, only on whether multiply-add is fused.
/// </summary>
internal static class Simd
{
    /// <summary>sum + a b.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Lanes Plus(Lanes sum, Lanes a, Lanes b) => Vector.MultiplyAddEstimate(a, b, sum);

    /// <summary>
    /// sum − a b. The compiler would spend an instruction and a register on the sign, so the fused form is named.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Lanes Minus(Lanes sum, Lanes a, Lanes b)
    {
        if (Avx512F.IsSupported && Lanes.Count == 8)
        {
            return Avx512F.FusedMultiplyAddNegated(a.AsVector512(), b.AsVector512(), sum.AsVector512()).AsVector();
        }

        if (Fma.IsSupported && Lanes.Count == 4)
        {
            return Fma.MultiplyAddNegated(a.AsVector256(), b.AsVector256(), sum.AsVector256()).AsVector();
        }

        return Vector.MultiplyAddEstimate(-a, b, sum);
    }

    /// <summary>
    /// <paramref name="positive"/> in the lanes where <paramref name="sign"/> is above zero, else <paramref name="otherwise"/>.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Lanes BySign(Lanes sign, Lanes positive, Lanes otherwise) =>
        Vector.ConditionalSelect(Vector.GreaterThan<double>(sign, Lanes.Zero), positive, otherwise);

    /// <summary>One lane of a vector in memory.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static ref double Lane(ref Lanes lanes, int lane) => ref Unsafe.Add(ref Unsafe.As<Lanes, double>(ref lanes), lane);

    /// <summary>A bit for each lane in which a mask holds.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static uint Bits(Lanes mask) => Lanes.Count == 8 ? (uint)mask.AsVector512().ExtractMostSignificantBits()
        : Lanes.Count == 4 ? mask.AsVector256().ExtractMostSignificantBits()
        : mask.AsVector128().ExtractMostSignificantBits();

    /// <summary>Each lane takes the value of the one that its origin names.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Lanes Permuted(Lanes values, Vector<long> origins) =>
        Lanes.Count == 8 ? Vector512.ShuffleNative(values.AsVector512(), origins.AsVector512()).AsVector()
        : Lanes.Count == 4 ? Vector256.ShuffleNative(values.AsVector256(), origins.AsVector256()).AsVector()
        : Vector128.ShuffleNative(values.AsVector128(), origins.AsVector128()).AsVector();

    /// <summary>exp(2πi (u − ½)) for u in [0, 1]: the series at a quarter of the angle, squared twice.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static ComplexLanes Phase(Lanes u)
    {
        // Each series is split into two in x⁴, which the processor sums side by side.
        Lanes x = (u - new Lanes(0.5)) * (Math.PI / 2), square = x * x, fourth = square * square;
        Lanes rest = Cubic(fourth, 1.0 / 24, 1.0 / 40320, 1.0 / 479001600, 1.0 / 20922789888000);
        Lanes cos = Plus(Minus(Lanes.One, square, Cubic(fourth, 1.0 / 2, 1.0 / 720, 1.0 / 3628800, 1.0 / 87178291200)),
            fourth, rest);
        Lanes sinc = Minus(Cubic(fourth, 1, 1.0 / 120, 1.0 / 362880, 1.0 / 6227020800), square,
            Cubic(fourth, 1.0 / 6, 1.0 / 5040, 1.0 / 39916800, 1.0 / 1307674368000));
        var quarter = new ComplexLanes(cos, sinc * x);
        ComplexLanes half = quarter * quarter;
        return half * half;
    }

    /// <summary>a + b x + c x² + d x³.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Lanes Cubic(Lanes x, double a, double b, double c, double d) =>
        Plus(new(a), x, Plus(new(b), x, Plus(new(c), x, new(d))));
}

/// <summary>A complex number in each lane.</summary>
internal struct ComplexLanes(Lanes re, Lanes im)
{
    public Lanes Re = re;
    public Lanes Im = im;

    public readonly Lanes Norm => Simd.Plus(Re * Re, Im, Im);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static ComplexLanes operator +(ComplexLanes a, ComplexLanes b) => new(a.Re + b.Re, a.Im + b.Im);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static ComplexLanes operator -(ComplexLanes a, ComplexLanes b) => new(a.Re - b.Re, a.Im - b.Im);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static ComplexLanes operator *(ComplexLanes a, ComplexLanes b) =>
        new(Simd.Minus(a.Re * b.Re, a.Im, b.Im), Simd.Plus(a.Re * b.Im, a.Im, b.Re));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static ComplexLanes operator *(Lanes a, ComplexLanes b) => new(a * b.Re, a * b.Im);

    /// <summary>this += a b.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Add(Lanes a, in ComplexLanes b)
    {
        Re = Simd.Plus(Re, a, b.Re);
        Im = Simd.Plus(Im, a, b.Im);
    }

    /// <summary>this += (re + i im) b.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Add(Lanes re, Lanes im, in ComplexLanes b)
    {
        Re = Simd.Minus(Simd.Plus(Re, re, b.Re), im, b.Im);
        Im = Simd.Plus(Simd.Plus(Im, re, b.Im), im, b.Re);
    }

    /// <summary>this −= (re + i im) b.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Subtract(Lanes re, Lanes im, in ComplexLanes b)
    {
        Re = Simd.Plus(Simd.Minus(Re, re, b.Re), im, b.Im);
        Im = Simd.Minus(Simd.Minus(Im, re, b.Im), im, b.Re);
    }
}
