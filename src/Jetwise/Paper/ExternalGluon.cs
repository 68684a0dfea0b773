using System.Runtime.CompilerServices;
using Jetwise.Colour;
using Jetwise.Kernels;
using Jetwise.Numerics;

namespace Jetwise.Paper;

/// <summary>
/// The current of an external gluon in <see cref="DressedAmplitude"/>. It is a product, x^a = η^a x, so colour leaves the
/// vertex V: f^abc V(x^a, y^b) = M^cb V(x, y^b) with M^cb = f^abc η^a. That takes 8 vertices in place of 54.
/// </summary>
[SkipLocalsInit]
internal unsafe struct ExternalGluon
{
    /// <summary>Those with b &lt; c; M is antisymmetric.</summary>
    private static readonly (int A, int B, int C, double F)[] StructureConstants =
        Array.FindAll(SU3.StructureConstants, entry => entry.B < entry.C);

    private GluonField field;
    private ColourRotation rotation;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Start(ExternalGluon* x, ExternalState* state)
    {
        GluonVertex.Start(&x->field, state->Polarisation, &state->Momentum);
        Lanes* m = (Lanes*)&x->rotation, eta = (Lanes*)&state->Adjoint;
        for (int c = 0; c < SU3.Gluons; c++)
        {
            Lanes* row = m + (c * SU3.Gluons);
            row[0] = row[1] = row[2] = row[3] = row[4] = row[5] = row[6] = row[7] = Lanes.Zero;
        }

        foreach ((int a, int b, int c, double f) in StructureConstants)
        {
            Lanes entry = Simd.Plus(m[(c * SU3.Gluons) + b], new Lanes(f), eta[a]);
            m[(c * SU3.Gluons) + b] = entry;
            m[(b * SU3.Gluons) + c] = -entry;
        }
    }

    /// <summary>
    /// target^c += f^abc V(x^a, y^b), for the 8 components of a real current y. <paramref name="vertices"/> is room for 8 fields.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Commute(ExternalGluon* x, GluonField* y, GluonField* target, GluonField* vertices)
    {
        for (int b = 0; b < SU3.Gluons; b++)
        {
            GluonVertex.Write(&x->field, y + b, vertices + b);
        }

        for (int c = 0; c < SU3.Gluons; c++)
        {
            AddSum((Lanes*)&x->rotation + (c * SU3.Gluons), vertices, SU3.Gluons, target + c);
        }
    }

    /// <summary>The same for two external gluons, which need only one vertex.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Commute(ExternalGluon* x, ExternalGluon* y, ExternalState* stateOfY, GluonField* target)
    {
        GluonField vertex;
        GluonVertex.Write(&x->field, &y->field, &vertex);
        Lanes* m = (Lanes*)&x->rotation, eta = (Lanes*)&stateOfY->Adjoint;
        for (int c = 0; c < SU3.Gluons; c++, m += SU3.Gluons)
        {
            Lanes colour = Lanes.Zero;
            for (int b = 0; b < SU3.Gluons; b++)
            {
                colour = Simd.Plus(colour, m[b], eta[b]);
            }

            Lanes factor = colour;
            AddSum(&factor, &vertex, 1, target + c);
        }
    }

    /// <summary>target += Σ factor × field.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void AddSum(Lanes* factors, GluonField* fields, int count, GluonField* target)
    {
        Lanes t = target->A.T, x = target->A.X, y = target->A.Y, z = target->A.Z;
        Lanes ex = target->Ex, ey = target->Ey, ez = target->Ez, bx = target->Bx, by = target->By, bz = target->Bz;
        for (GluonField* v = fields; v < fields + count; v++)
        {
            Lanes factor = *factors++;
            t = Simd.Plus(t, factor, v->A.T);
            x = Simd.Plus(x, factor, v->A.X);
            y = Simd.Plus(y, factor, v->A.Y);
            z = Simd.Plus(z, factor, v->A.Z);
            ex = Simd.Plus(ex, factor, v->Ex);
            ey = Simd.Plus(ey, factor, v->Ey);
            ez = Simd.Plus(ez, factor, v->Ez);
            bx = Simd.Plus(bx, factor, v->Bx);
            by = Simd.Plus(by, factor, v->By);
            bz = Simd.Plus(bz, factor, v->Bz);
        }

        (target->A.T, target->A.X, target->A.Y, target->A.Z) = (t, x, y, z);
        (target->Ex, target->Ey, target->Ez, target->Bx, target->By, target->Bz) = (ex, ey, ez, bx, by, bz);
    }

    [InlineArray(SU3.Gluons * SU3.Gluons)]
    private struct ColourRotation
    {
        private Lanes first;
    }
}
