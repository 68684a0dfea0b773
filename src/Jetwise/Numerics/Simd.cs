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

    /// <summary>exp(2πi (u − ½)) for u in [0, 1]: the series at a quarter of the angle, squared twice.</summary>
    public static ComplexLanes Phase(Lanes u)
    {
        Lanes x = (u - new Lanes(0.5)) * (Math.PI / 2), square = x * x;
        Lanes cos = Lanes.One, sinc = Lanes.One;

        // Each term is the one before times −x² / (k (k ∓ 1)), from k = 16 down.
        ReadOnlySpan<double> cosRatios = [1.0 / 240, 1.0 / 182, 1.0 / 132, 1.0 / 90, 1.0 / 56, 1.0 / 30, 1.0 / 12, 1.0 / 2];
        ReadOnlySpan<double> sincRatios = [1.0 / 272, 1.0 / 210, 1.0 / 156, 1.0 / 110, 1.0 / 72, 1.0 / 42, 1.0 / 20, 1.0 / 6];
        for (int term = 0; term < cosRatios.Length; term++)
        {
            cos = Minus(Lanes.One, square * cosRatios[term], cos);
            sinc = Minus(Lanes.One, square * sincRatios[term], sinc);
        }

        var quarter = new ComplexLanes(cos, sinc * x);
        ComplexLanes half = quarter * quarter;
        return half * half;
    }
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
