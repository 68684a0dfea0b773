using System.Runtime.CompilerServices;
using Jetwise.Kinematics;
using Jetwise.Numerics;
using static Jetwise.Numerics.Simd;

namespace Jetwise.Kernels;

/// <summary>
/// The quark-gluon vertex and the quark propagator. In the chiral basis a row spinor (a, b) times A̸ is (b S̄, a S), with
/// S = A⁰ − σ·A and S̄ = A⁰ + σ·A. A complex vector has its imaginary part <c>imaginary</c> lanes after its real part.
/// </summary>
[SkipLocalsInit]
internal static unsafe class QuarkVertex
{
    /// <summary>target += factor × Σ ψ̄(left) A̸(right).</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Absorb(
        ReadOnlySpan<Pair> pairs, Lanes* spinors, Lanes* gluons, int imaginary, double factor, Spinor* target)
    {
        ComplexLanes a0 = default, a1 = default, b0 = default, b1 = default;
        foreach (ref readonly Pair pair in pairs)
        {
            var psi = (Spinor*)(spinors + pair.Left);
            VectorLanes* re = (VectorLanes*)(gluons + pair.Right), im = (VectorLanes*)(gluons + pair.Right + imaginary);
            Lanes u = re->T + re->Z, v = im->T + im->Z;
            a0.Add(u, v, psi->B0);
            b1.Add(u, v, psi->A1);
            (u, v) = (re->T - re->Z, im->T - im->Z);
            a1.Add(u, v, psi->B1);
            b0.Add(u, v, psi->A0);
            (u, v) = (re->X - im->Y, im->X + re->Y);
            a0.Add(u, v, psi->B1);
            b0.Subtract(u, v, psi->A1);
            (u, v) = (re->X + im->Y, im->X - re->Y);
            a1.Add(u, v, psi->B0);
            b1.Subtract(u, v, psi->A0);
        }

        var scale = new Lanes(factor);
        target->A0.Add(scale, a0);
        target->A1.Add(scale, a1);
        target->B0.Add(scale, b0);
        target->B1.Add(scale, b1);
    }

    /// <summary>ψ̄ → ψ̄ (P̸ + m) × propagator.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Propagate(Spinor* psi, VectorLanes* momentum, double mass, Lanes* propagator)
    {
        Lanes plus = (momentum->T + momentum->Z) * *propagator, minus = (momentum->T - momentum->Z) * *propagator;
        Lanes x = momentum->X * *propagator, y = momentum->Y * *propagator, m = *propagator * mass;
        ComplexLanes a0 = plus * psi->B0, a1 = minus * psi->B1, b0 = minus * psi->A0, b1 = plus * psi->A1;
        a0.Add(x, y, psi->B1);
        a1.Add(x, -y, psi->B0);
        b0.Subtract(x, y, psi->A1);
        b1.Subtract(x, -y, psi->A0);
        if (mass != 0)
        {
            a0.Add(m, psi->A0);
            a1.Add(m, psi->A1);
            b0.Add(m, psi->B0);
            b1.Add(m, psi->B1);
        }

        (psi->A0, psi->A1, psi->B0, psi->B1) = (a0, a1, b0, b1);
    }

    /// <summary>The same without a mass, for a spinor that has one half. It then has the other.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void PropagateHalf(Spinor* psi, VectorLanes* momentum, Halves half, Lanes* propagator)
    {
        Lanes scale = half == Halves.Upper ? -*propagator : *propagator, time = momentum->T * *propagator;
        Lanes x = momentum->X * scale, y = momentum->Y * scale, z = momentum->Z * scale;
        ComplexLanes* from = half == Halves.Upper ? &psi->A0 : &psi->B0, to = half == Halves.Upper ? &psi->B0 : &psi->A0;
        ComplexLanes first = (time + z) * from[0], second = (time - z) * from[1];
        first.Add(x, y, from[1]);
        second.Add(x, -y, from[0]);
        (to[0], to[1]) = (first, second);
        from[0].Re = from[0].Im = from[1].Re = from[1].Im = Lanes.Zero;
    }

    /// <summary>
    /// J⁰ ± J³ and J¹ ± i J², halved, of J = ψ̄ γ^μ ψ. The column spinor of a stored antiquark (c, d) is (c₁, −c₀, −d₁, d₀).
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void Current(
        Spinor* quark, Spinor* antiquark, out ComplexLanes plus, out ComplexLanes minus, out ComplexLanes raised,
        out ComplexLanes lowered)
    {
        plus = minus = raised = lowered = default;
        plus.Subtract(quark->B1.Re, quark->B1.Im, antiquark->A0);
        plus.Subtract(quark->A0.Re, quark->A0.Im, antiquark->B1);
        minus.Add(quark->B0.Re, quark->B0.Im, antiquark->A1);
        minus.Add(quark->A1.Re, quark->A1.Im, antiquark->B0);
        raised.Add(quark->B0.Re, quark->B0.Im, antiquark->A0);
        raised.Add(quark->A0.Re, quark->A0.Im, antiquark->B0);
        lowered.Subtract(quark->B1.Re, quark->B1.Im, antiquark->A1);
        lowered.Subtract(quark->A1.Re, quark->A1.Im, antiquark->B1);
    }

    /// <summary>target += factor × J.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Annihilate(Spinor* quark, Spinor* antiquark, Lanes* factor, Lanes* target, int imaginary)
    {
        Current(
            quark, antiquark, out ComplexLanes plus, out ComplexLanes minus, out ComplexLanes raised, out ComplexLanes lowered);
        VectorLanes* re = (VectorLanes*)target, im = (VectorLanes*)(target + imaginary);
        (re->T, im->T) = (Plus(re->T, *factor, plus.Re + minus.Re), Plus(im->T, *factor, plus.Im + minus.Im));
        (re->Z, im->Z) = (Plus(re->Z, *factor, plus.Re - minus.Re), Plus(im->Z, *factor, plus.Im - minus.Im));
        (re->X, im->X) = (Plus(re->X, *factor, raised.Re + lowered.Re), Plus(im->X, *factor, raised.Im + lowered.Im));
        (re->Y, im->Y) = (Plus(re->Y, *factor, raised.Im - lowered.Im), Minus(im->Y, *factor, raised.Re - lowered.Re));
    }

    /// <summary>Adds ψ̄ ψ of one spinor and each of some others to their amplitudes.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Close(Spinor* top, ReadOnlySpan<Product> products, Lanes* memory, ComplexLanes* amplitudes)
    {
        foreach (ref readonly Product product in products)
        {
            Product.FetchAhead(product, amplitudes);
            amplitudes[product.Amplitude].Add(new Lanes(product.Factor), Close(top, (Spinor*)(memory + product.Closer)));
        }
    }

    /// <summary>ψ̄ ψ.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static ComplexLanes Close(Spinor* quark, Spinor* antiquark)
    {
        ComplexLanes upper = quark->A0 * antiquark->A1, lower = quark->B1 * antiquark->B0;
        upper.Subtract(quark->A1.Re, quark->A1.Im, antiquark->A0);
        lower.Subtract(quark->B0.Re, quark->B0.Im, antiquark->B1);
        return upper + lower;
    }
}
