using System.Runtime.CompilerServices;
using static Jetwise.Simd;

namespace Jetwise;

/// <summary>
/// The three- and four-gluon vertices, for one colour order of two real currents x and y. They add the source
/// A_μ(y) F^μν(x) − A_μ(x) F^μν(y) to the target's A, and H^μν = x^μ y^ν − x^ν y^μ to its F.
/// </summary>
internal static unsafe class GluonVertex
{
    /// <summary>
    /// target += factor × (sign × Σ V(left1, right1) + Σ V(left2, right2)), each sum over the same offsets. The two sums are the two
    /// halves of a complex product, or of a commutator.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Add(
        ReadOnlySpan<Pair> pairs, Lanes* left1, Lanes* right1, double sign, Lanes* left2, Lanes* right2, double factor, GluonField* target)
    {
        Lanes t = default, x = default, y = default, z = default;
        Lanes ex = default, ey = default, ez = default, bx = default, by = default, bz = default;
        for (bool second = false; ; second = true)
        {
            foreach (ref readonly Pair pair in pairs)
            {
                GluonField* left = (GluonField*)(left1 + pair.Left), right = (GluonField*)(right1 + pair.Right);
                Lanes a0 = left->A.T, a1 = left->A.X, a2 = left->A.Y, a3 = left->A.Z;
                Lanes f = right->A.T;
                (ex, ey, ez) = (Minus(ex, f, a1), Minus(ey, f, a2), Minus(ez, f, a3));
                f = right->A.X;
                (ex, by, bz) = (Plus(ex, f, a0), Plus(by, f, a3), Minus(bz, f, a2));
                f = right->A.Y;
                (ey, bz, bx) = (Plus(ey, f, a0), Plus(bz, f, a1), Minus(bx, f, a3));
                f = right->A.Z;
                (ez, bx, by) = (Plus(ez, f, a0), Plus(bx, f, a2), Minus(by, f, a1));

                // A_μ F^μν = (A·E, A⁰ E + A × B).
                f = right->Ex;
                (t, x) = (Minus(t, f, a1), Minus(x, f, a0));
                f = right->Bx;
                (y, z) = (Minus(y, f, a3), Plus(z, f, a2));
                f = right->Ey;
                (t, y) = (Minus(t, f, a2), Minus(y, f, a0));
                f = right->By;
                (z, x) = (Minus(z, f, a1), Plus(x, f, a3));
                f = right->Ez;
                (t, z) = (Minus(t, f, a3), Minus(z, f, a0));
                f = right->Bz;
                (x, y) = (Minus(x, f, a2), Plus(y, f, a1));

                (a0, a1, a2, a3) = (right->A.T, right->A.X, right->A.Y, right->A.Z);
                f = left->Ex;
                (t, x) = (Plus(t, f, a1), Plus(x, f, a0));
                f = left->Bx;
                (y, z) = (Plus(y, f, a3), Minus(z, f, a2));
                f = left->Ey;
                (t, y) = (Plus(t, f, a2), Plus(y, f, a0));
                f = left->By;
                (z, x) = (Plus(z, f, a1), Minus(x, f, a3));
                f = left->Ez;
                (t, z) = (Plus(t, f, a3), Plus(z, f, a0));
                f = left->Bz;
                (x, y) = (Plus(x, f, a2), Minus(y, f, a1));
            }

            if (second)
            {
                break;
            }

            left1 = left2;
            right1 = right2;
            if (sign < 0)
            {
                (t, x, y, z, ex, ey, ez, bx, by, bz) = (-t, -x, -y, -z, -ex, -ey, -ez, -bx, -by, -bz);
            }
        }

        var scale = new Lanes(factor);
        target->A.T = Plus(target->A.T, scale, t);
        target->A.X = Plus(target->A.X, scale, x);
        target->A.Y = Plus(target->A.Y, scale, y);
        target->A.Z = Plus(target->A.Z, scale, z);
        target->Ex = Plus(target->Ex, scale, ex);
        target->Ey = Plus(target->Ey, scale, ey);
        target->Ez = Plus(target->Ez, scale, ez);
        target->Bx = Plus(target->Bx, scale, bx);
        target->By = Plus(target->By, scale, by);
        target->Bz = Plus(target->Bz, scale, bz);
    }

    /// <summary>Turns what the vertices have added up into the current: A = (source − P_μ H^μν) × propagator, F = P ∧ A + H.</summary>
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

    /// <summary>Starts the recursion with an external gluon.</summary>
    public static void Start(GluonField* field, in VectorLanes polarisation, VectorLanes* momentum)
    {
        Lanes one = Lanes.One;
        *field = default;
        field->A = polarisation;
        Propagate(field, momentum, &one);
    }
}
