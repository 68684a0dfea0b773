using System.Runtime.CompilerServices;
using Jetwise.Kinematics;
using Jetwise.Numerics;
using static Jetwise.Numerics.Simd;

namespace Jetwise.Kernels;

/// <summary>
/// The three- and four-gluon vertices, for one colour order of two real currents x and y. They add the source
/// A_μ(y) F^μν(x) − A_μ(x) F^μν(y) to the target's A, and H^μν = x^μ y^ν − x^ν y^μ to its F.
/// </summary>
[SkipLocalsInit]
internal static unsafe class GluonVertex
{
    /// <summary>
    /// target += factor × Σ (V(left1, right1) ± V(left2, right2)) over the pairs of offsets. The two terms are the halves of a
    /// complex product, or of a commutator. V is antisymmetric, so the minus sign is an exchange.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void Add(
        ReadOnlySpan<Pair> pairs, Lanes* left1, Lanes* right1, bool minus, Lanes* left2, Lanes* right2,
        double factor, GluonField* target)
    {
        if (minus)
        {
            Add<Exchanged>(pairs, left1, right1, left2, right2, target, factor);
        }
        else
        {
            Add<AsGiven>(pairs, left1, right1, left2, right2, target, factor);
        }
    }

    /// <summary>target = V(x, y).</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Write(GluonField* x, GluonField* y, GluonField* target)
    {
        VectorLanes gained = default, lost = default;
        Contract(ref gained, y, x);
        Contract(ref lost, x, y);
        (target->A.T, target->A.X) = (gained.T - lost.T, gained.X - lost.X);
        (target->A.Y, target->A.Z) = (gained.Y - lost.Y, gained.Z - lost.Z);
        Triple electric = default, magnetic = default;
        Wedge(ref electric, ref magnetic, &x->A, &y->A);
        (target->Ex, target->Ey, target->Ez) = (electric.X, electric.Y, electric.Z);
        (target->Bx, target->By, target->Bz) = (magnetic.X, magnetic.Y, magnetic.Z);
    }

    /// <summary>
    /// Turns what the vertices have added up into the current: A = (source − P_μ H^μν) × propagator, F = P ∧ A + H.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Propagate(GluonField* field, VectorLanes* momentum, Lanes* propagator)
    {
        Lanes p0 = momentum->T, p1 = momentum->X, p2 = momentum->Y, p3 = momentum->Z;
        Lanes ex = field->Ex, ey = field->Ey, ez = field->Ez, bx = field->Bx, by = field->By, bz = field->Bz;
        Lanes t = *propagator * Minus(Minus(Minus(field->A.T, p1, ex), p2, ey), p3, ez);
        Lanes x = *propagator * Plus(Minus(Minus(field->A.X, p0, ex), p2, bz), p3, by);
        Lanes y = *propagator * Plus(Minus(Minus(field->A.Y, p0, ey), p3, bx), p1, bz);
        Lanes z = *propagator * Plus(Minus(Minus(field->A.Z, p0, ez), p1, by), p2, bx);
        (field->A.T, field->A.X, field->A.Y, field->A.Z) = (t, x, y, z);
        field->Ex = Minus(Plus(ex, p0, x), p1, t);
        field->Ey = Minus(Plus(ey, p0, y), p2, t);
        field->Ez = Minus(Plus(ez, p0, z), p3, t);
        field->Bx = Minus(Plus(bx, p2, z), p3, y);
        field->By = Minus(Plus(by, p3, x), p1, z);
        field->Bz = Minus(Plus(bz, p1, y), p2, x);
    }

    /// <summary>
    /// With L = −(1 − A S) F²/4 for a scalar S, the field equation is that of QCD for (1 − A S) F, which the current then
    /// carries. So this one step, F(target) += factor × F(gluon) on complex currents, stands for the vertices with two to four
    /// gluons.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void AddStrength(in ComplexLanes factor, Lanes* gluon, Lanes* target)
    {
        for (int i = VectorLanes.Size; i < GluonField.Size; i++)
        {
            var sum = new ComplexLanes(target[i], target[GluonField.Size + i]);
            sum.Add(factor.Re, factor.Im, new(gluon[i], gluon[GluonField.Size + i]));
            (target[i], target[GluonField.Size + i]) = (sum.Re, sum.Im);
        }
    }

    /// <summary>Starts the recursion with an external gluon.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void Start(GluonField* field, in VectorLanes polarisation, VectorLanes* momentum)
    {
        // F = P ∧ A.
        Lanes t = polarisation.T, x = polarisation.X, y = polarisation.Y, z = polarisation.Z;
        Lanes p0 = momentum->T, p1 = momentum->X, p2 = momentum->Y, p3 = momentum->Z;
        (field->A.T, field->A.X, field->A.Y, field->A.Z) = (t, x, y, z);
        (field->Ex, field->Ey, field->Ez) = (Minus(p0 * x, p1, t), Minus(p0 * y, p2, t), Minus(p0 * z, p3, t));
        (field->Bx, field->By, field->Bz) = (Minus(p2 * z, p3, y), Minus(p3 * x, p1, z), Minus(p1 * y, p2, x));
    }

    // Two passes, so that the sums of each fit in 16 registers.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void Add<TSecond>(
        ReadOnlySpan<Pair> pairs, Lanes* left1, Lanes* right1, Lanes* left2, Lanes* right2, GluonField* target, double factor)
        where TSecond : struct
    {
        bool exchanged = typeof(TSecond) == typeof(Exchanged);
        VectorLanes gained = default, lost = default;
        foreach (ref readonly Pair pair in pairs)
        {
            GluonField* x = (GluonField*)(left1 + pair.Left), y = (GluonField*)(right1 + pair.Right);
            Contract(ref gained, y, x);
            Contract(ref lost, x, y);
            x = (GluonField*)(exchanged ? right2 + pair.Right : left2 + pair.Left);
            y = (GluonField*)(exchanged ? left2 + pair.Left : right2 + pair.Right);
            Contract(ref gained, y, x);
            Contract(ref lost, x, y);
        }

        var scale = new Lanes(factor);
        target->A.T = Plus(target->A.T, scale, gained.T - lost.T);
        target->A.X = Plus(target->A.X, scale, gained.X - lost.X);
        target->A.Y = Plus(target->A.Y, scale, gained.Y - lost.Y);
        target->A.Z = Plus(target->A.Z, scale, gained.Z - lost.Z);
        Triple electric = default, magnetic = default;
        foreach (ref readonly Pair pair in pairs)
        {
            Wedge(ref electric, ref magnetic, (VectorLanes*)(left1 + pair.Left), (VectorLanes*)(right1 + pair.Right));

            // Chosen before the call: a branch among its arguments would make the compiler keep the sums on the stack.
            var u = (VectorLanes*)(exchanged ? right2 + pair.Right : left2 + pair.Left);
            var v = (VectorLanes*)(exchanged ? left2 + pair.Left : right2 + pair.Right);
            Wedge(ref electric, ref magnetic, u, v);
        }

        scale = new Lanes(factor);
        target->Ex = Plus(target->Ex, scale, electric.X);
        target->Ey = Plus(target->Ey, scale, electric.Y);
        target->Ez = Plus(target->Ez, scale, electric.Z);
        target->Bx = Plus(target->Bx, scale, magnetic.X);
        target->By = Plus(target->By, scale, magnetic.Y);
        target->Bz = Plus(target->Bz, scale, magnetic.Z);
    }

    /// <summary>sum += A_μ F^μν = (A·E, A⁰ E + A × B).</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Contract(ref VectorLanes sum, GluonField* potential, GluonField* strength)
    {
        Lanes t = potential->A.T, x = potential->A.X, y = potential->A.Y, z = potential->A.Z;
        Lanes f = strength->Ex;
        sum.T = Plus(sum.T, f, x);
        sum.X = Plus(sum.X, f, t);
        f = strength->Bx;
        sum.Y = Plus(sum.Y, f, z);
        sum.Z = Minus(sum.Z, f, y);
        f = strength->Ey;
        sum.T = Plus(sum.T, f, y);
        sum.Y = Plus(sum.Y, f, t);
        f = strength->By;
        sum.Z = Plus(sum.Z, f, x);
        sum.X = Minus(sum.X, f, z);
        f = strength->Ez;
        sum.T = Plus(sum.T, f, z);
        sum.Z = Plus(sum.Z, f, t);
        f = strength->Bz;
        sum.X = Plus(sum.X, f, y);
        sum.Y = Minus(sum.Y, f, x);
    }

    /// <summary>(e, b) += u ∧ v = (u⁰ v − v⁰ u, u × v).</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Wedge(ref Triple e, ref Triple b, VectorLanes* u, VectorLanes* v)
    {
        Lanes t = u->T, x = u->X, y = u->Y, z = u->Z;
        Lanes f = v->T;
        e.X = Minus(e.X, f, x);
        e.Y = Minus(e.Y, f, y);
        e.Z = Minus(e.Z, f, z);
        f = v->X;
        e.X = Plus(e.X, f, t);
        b.Y = Plus(b.Y, f, z);
        b.Z = Minus(b.Z, f, y);
        f = v->Y;
        e.Y = Plus(e.Y, f, t);
        b.Z = Plus(b.Z, f, x);
        b.X = Minus(b.X, f, z);
        f = v->Z;
        e.Z = Plus(e.Z, f, t);
        b.X = Plus(b.X, f, y);
        b.Y = Minus(b.Y, f, x);
    }

    private struct AsGiven;

    private struct Exchanged;

    private struct Triple
    {
        public Lanes X, Y, Z;
    }

    /// <summary>A(x)·A(y), of two complex currents.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static ComplexLanes Close(GluonField* x, GluonField* y) =>
        new(x[0].A.Dot(y[0].A) - x[1].A.Dot(y[1].A), x[0].A.Dot(y[1].A) + x[1].A.Dot(y[0].A));
}
