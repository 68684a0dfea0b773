using System.Runtime.CompilerServices;
using Jetwise.Kinematics;
using Jetwise.Numerics;

namespace Jetwise.Kernels;

/// <summary>
/// A complex gluon current as two 2 × 2 matrices: the potential A⁰ + σ·A = (A B; C D), and the self-dual half of the field
/// strength, σ·(E + i B) = (G U; V −G).
/// </summary>
internal struct SelfDualField
{
    public const int Size = 14;

    public ComplexLanes A, B, C, D, G, U, V;
}

/// <summary>
/// The vertices of QCD for a <see cref="SelfDualField"/>. By the Bianchi identity, the self-dual half of F gives the whole of
/// [D_μ, F^μν]. And A_μ F^μν is then the product of the two matrices, which takes two thirds of the work of
/// <see cref="GluonVertex"/>. The effective vertex of a Higgs boson needs both halves, and so that kernel.
/// </summary>
[SkipLocalsInit]
internal static unsafe class SelfDualVertex
{
    /// <summary>Starts the recursion with an external gluon, whose polarisation has a real and an imaginary part.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void Start(SelfDualField* field, in VectorLanes re, in VectorLanes im, VectorLanes* momentum)
    {
        (field->A, field->B) = (new(re.T + re.Z, im.T + im.Z), new(re.X + im.Y, im.X - re.Y));
        (field->C, field->D) = (new(re.X - im.Y, im.X + re.Y), new(re.T - re.Z, im.T - im.Z));
        field->G = field->U = field->V = default;
        AddDerivative(field, momentum);
    }

    /// <summary>Sets the source F(x) A(y) − F(y) A(x) and the commutator H = x ∧ y, summed over pairs of offsets.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Write(ReadOnlySpan<Pair> pairs, Lanes* memory, SelfDualField* target)
    {
        // Two passes, so that the sums of each fit in 16 registers.
        ComplexLanes a = default, b = default, c = default, d = default;
        foreach (ref readonly Pair pair in pairs)
        {
            SelfDualField* x = (SelfDualField*)(memory + pair.Left), y = (SelfDualField*)(memory + pair.Right);
            Lanes re = x->G.Re, im = x->G.Im;
            a.Add(re, im, y->A);
            b.Add(re, im, y->B);
            c.Subtract(re, im, y->C);
            d.Subtract(re, im, y->D);
            (re, im) = (x->U.Re, x->U.Im);
            a.Add(re, im, y->C);
            b.Add(re, im, y->D);
            (re, im) = (x->V.Re, x->V.Im);
            c.Add(re, im, y->A);
            d.Add(re, im, y->B);
            (re, im) = (y->G.Re, y->G.Im);
            a.Subtract(re, im, x->A);
            b.Subtract(re, im, x->B);
            c.Add(re, im, x->C);
            d.Add(re, im, x->D);
            (re, im) = (y->U.Re, y->U.Im);
            a.Subtract(re, im, x->C);
            b.Subtract(re, im, x->D);
            (re, im) = (y->V.Re, y->V.Im);
            c.Subtract(re, im, x->A);
            d.Subtract(re, im, x->B);
        }

        (target->A, target->B, target->C, target->D) = (a, b, c, d);

        // H is the traceless part of y adj(x), which is (a b; c d).
        a = b = c = d = default;
        foreach (ref readonly Pair pair in pairs)
        {
            SelfDualField* x = (SelfDualField*)(memory + pair.Left), y = (SelfDualField*)(memory + pair.Right);
            Lanes re = x->A.Re, im = x->A.Im;
            b.Add(re, im, y->B);
            d.Add(re, im, y->D);
            (re, im) = (x->D.Re, x->D.Im);
            a.Add(re, im, y->A);
            c.Add(re, im, y->C);
            (re, im) = (x->B.Re, x->B.Im);
            b.Subtract(re, im, y->A);
            d.Subtract(re, im, y->C);
            (re, im) = (x->C.Re, x->C.Im);
            a.Subtract(re, im, y->B);
            c.Subtract(re, im, y->D);
        }

        (target->G, target->U, target->V) = (new Lanes(0.5) * (a - d), b, c);
    }

    /// <summary>Turns the sums into the current: A = (source − H P) × propagator, and F = P ∧ A + H.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Propagate(SelfDualField* field, VectorLanes* momentum, Lanes* propagator)
    {
        // P is (plus, x − i y; x + i y, minus).
        Lanes plus = momentum->T + momentum->Z, minus = momentum->T - momentum->Z, x = momentum->X, y = momentum->Y;
        ComplexLanes a = field->A, b = field->B, c = field->C, d = field->D;
        a.Add(-plus, field->G);
        a.Subtract(x, y, field->U);
        b.Subtract(x, -y, field->G);
        b.Add(-minus, field->U);
        c.Add(-plus, field->V);
        c.Add(x, y, field->G);
        d.Subtract(x, -y, field->V);
        d.Add(minus, field->G);
        (field->A, field->B, field->C, field->D) = (*propagator * a, *propagator * b, *propagator * c, *propagator * d);
        AddDerivative(field, momentum);
    }

    /// <summary>target += factor × Σ ψ̄(left) A̸(right), as in <see cref="QuarkVertex"/>.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Absorb(ReadOnlySpan<Pair> pairs, Lanes* memory, double factor, Spinor* target)
    {
        ComplexLanes a0 = default, a1 = default, b0 = default, b1 = default;
        foreach (ref readonly Pair pair in pairs)
        {
            var psi = (Spinor*)(memory + pair.Left);
            var gluon = (SelfDualField*)(memory + pair.Right);
            Lanes re = gluon->A.Re, im = gluon->A.Im;
            a0.Add(re, im, psi->B0);
            b1.Add(re, im, psi->A1);
            (re, im) = (gluon->D.Re, gluon->D.Im);
            a1.Add(re, im, psi->B1);
            b0.Add(re, im, psi->A0);
            (re, im) = (gluon->C.Re, gluon->C.Im);
            a0.Add(re, im, psi->B1);
            b0.Subtract(re, im, psi->A1);
            (re, im) = (gluon->B.Re, gluon->B.Im);
            a1.Add(re, im, psi->B0);
            b1.Subtract(re, im, psi->A0);
        }

        var scale = new Lanes(factor);
        target->A0.Add(scale, a0);
        target->A1.Add(scale, a1);
        target->B0.Add(scale, b0);
        target->B1.Add(scale, b1);
    }

    /// <summary>
    /// Sets a quark's current to factor × Σ ψ̄(left) A̸(right), where all spinors have the same one half, and so has the sum.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void WriteHalf(ReadOnlySpan<Pair> pairs, Lanes* memory, double factor, Halves half, Spinor* target)
    {
        ComplexLanes first = default, second = default;
        var scale = new Lanes(factor);
        if (half == Halves.Upper)
        {
            foreach (ref readonly Pair pair in pairs)
            {
                var psi = (Spinor*)(memory + pair.Left);
                var gluon = (SelfDualField*)(memory + pair.Right);
                first += Sum(gluon->A, psi->B0, gluon->C, psi->B1);
                second += Sum(gluon->D, psi->B1, gluon->B, psi->B0);
            }

            (target->A0, target->A1) = (scale * first, scale * second);
            target->B0.Re = target->B0.Im = target->B1.Re = target->B1.Im = Lanes.Zero;
            return;
        }

        foreach (ref readonly Pair pair in pairs)
        {
            var psi = (Spinor*)(memory + pair.Left);
            var gluon = (SelfDualField*)(memory + pair.Right);
            first += Difference(gluon->D, psi->A0, gluon->C, psi->A1);
            second += Difference(gluon->A, psi->A1, gluon->B, psi->A0);
        }

        (target->B0, target->B1) = (scale * first, scale * second);
        target->A0.Re = target->A0.Im = target->A1.Re = target->A1.Im = Lanes.Zero;
    }

    /// <summary>source += factor × ψ̄ γ^μ ψ.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Annihilate(Spinor* quark, Spinor* antiquark, double factor, SelfDualField* target)
    {
        QuarkVertex.Current(quark, antiquark, out ComplexLanes a, out ComplexLanes d, out ComplexLanes c, out ComplexLanes b);
        var scale = new Lanes(2 * factor);
        target->A.Add(scale, a);
        target->B.Add(scale, b);
        target->C.Add(scale, c);
        target->D.Add(scale, d);
    }

    /// <summary>Adds source·A − H·F, of the sums of one current and the fields of others, to their amplitudes.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Close(SelfDualField* x, ReadOnlySpan<Product> products, Lanes* memory, ComplexLanes* amplitudes)
    {
        ComplexLanes twice = default;
        int last = 0;
        foreach (ref readonly Product product in products)
        {
            Product.FetchAhead(product, amplitudes);

            // An order of some gluons and its reverse have one product.
            if (product.Closer != last)
            {
                var y = (SelfDualField*)(memory + (last = product.Closer));
                ComplexLanes third = x->G * y->G;
                twice = Sum(x->A, y->D, x->D, y->A) - Sum(x->B, y->C, x->C, y->B) - Sum(x->U, y->V, x->V, y->U) - (third + third);
            }

            amplitudes[product.Amplitude].Add(new Lanes(0.5 * product.Factor), twice);
        }
    }

    /// <summary>a b + c d.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static ComplexLanes Sum(in ComplexLanes a, in ComplexLanes b, in ComplexLanes c, in ComplexLanes d)
    {
        ComplexLanes sum = a * b;
        sum.Add(c.Re, c.Im, d);
        return sum;
    }

    /// <summary>a b − c d.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static ComplexLanes Difference(in ComplexLanes a, in ComplexLanes b, in ComplexLanes c, in ComplexLanes d)
    {
        ComplexLanes sum = a * b;
        sum.Subtract(c.Re, c.Im, d);
        return sum;
    }

    /// <summary>F += P ∧ A.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void AddDerivative(SelfDualField* field, VectorLanes* momentum)
    {
        Lanes plus = momentum->T + momentum->Z, minus = momentum->T - momentum->Z, x = momentum->X, y = momentum->Y;
        ComplexLanes twice = minus * field->A, u = field->U, v = field->V;
        twice.Add(-plus, field->D);
        twice.Subtract(x, y, field->B);
        twice.Add(x, -y, field->C);
        u.Add(plus, field->B);
        u.Subtract(x, -y, field->A);
        v.Add(minus, field->C);
        v.Subtract(x, y, field->D);
        field->G.Add(new Lanes(0.5), twice);
        (field->U, field->V) = (u, v);
    }
}
