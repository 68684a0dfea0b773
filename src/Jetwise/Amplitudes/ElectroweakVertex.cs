using System.Runtime.CompilerServices;
using Jetwise.Kinematics;
using Jetwise.Numerics;

namespace Jetwise.Amplitudes;

/// <summary>What a vertex does, by the spins of the currents that meet and of the one that they make.</summary>
internal enum VertexAction : byte
{
    FermionEmitsVector,
    AntifermionEmitsVector,
    FermionEmitsScalar,
    FermionsToVector,
    FermionsToScalar,
    TwoVectorsToVector,
    ThreeVectorsToVector,

    /// <summary>With one or two scalars.</summary>
    VectorEmitsScalars,

    /// <summary>With a scalar or none.</summary>
    TwoVectorsToScalar,
    ScalarsToScalar,
    GluonEmitsHiggs,
}

/// <summary>The left-handed and the right-handed coupling of a vertex; the first alone if it has no fermions.</summary>
internal struct ChiralCoupling
{
    public const int Size = 4;

    public ComplexLanes Left, Right;
}

/// <summary>
/// The electroweak vertices and propagators. With iΓ the Feynman rule, a vector current is (Γ^μ − P^μ P·Γ/m²)/D, a scalar is −Γ/D
/// and a fermion is −Γ (P̸ + m)/D. A vector is stored where a gluon has its A, and a scalar is one complex number.
/// </summary>
[SkipLocalsInit]
internal static unsafe class ElectroweakVertex
{
    private const int Imaginary = GluonField.Size;

    /// <summary>Adds one vertex of the currents x, y and, unless null, z. The momenta are those of x and y.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Add(
        VertexAction action, ChiralCoupling* g, Lanes* x, Lanes* y, Lanes* z, VectorLanes* px, VectorLanes* py, Lanes* target)
    {
        switch (action)
        {
            case VertexAction.FermionEmitsVector:
                EmitVector((Spinor*)x, y, g->Left, g->Right, 1, (Spinor*)target);
                break;
            case VertexAction.AntifermionEmitsVector:
                // Charge conjugation reverses a vector coupling and exchanges left and right.
                EmitVector((Spinor*)x, y, g->Right, g->Left, -1, (Spinor*)target);
                break;
            default:
                AddRare(action, g, x, y, z, px, py, target);
                break;
        }
    }

    /// <summary>1 / (P² − m² + i m Γ).</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static ComplexLanes Denominator(VectorLanes* momentum, double mass, double width)
    {
        Lanes real = momentum->Dot(*momentum) - new Lanes(mass * mass), imaginary = new(mass * width);
        Lanes inverse = Lanes.One / Simd.Plus(real * real, imaginary, imaginary);
        return new(real * inverse, -imaginary * inverse);
    }

    public static void PropagateVector(Lanes* vector, VectorLanes* momentum, in Pole pole)
    {
        if (pole.Mass > 0)
        {
            ComplexLanes along = Of(-1 / (pole.Numerator * pole.Numerator)) * Dot(vector, *momentum);
            AddMomentum(vector, along, *momentum);
        }

        ComplexLanes factor = Denominator(momentum, pole.Mass, pole.Width);
        for (int mu = 0; mu < VectorLanes.Size; mu++)
        {
            ComplexLanes component = factor * new ComplexLanes(vector[mu], vector[Imaginary + mu]);
            (vector[mu], vector[Imaginary + mu]) = (component.Re, component.Im);
        }
    }

    public static void PropagateScalar(ComplexLanes* scalar, VectorLanes* momentum, in Pole pole) =>
        *scalar = -Lanes.One * (*scalar * Denominator(momentum, pole.Mass, pole.Width));

    /// <summary>The propagator of a fermion with a width.</summary>
    public static void PropagateFermion(Spinor* psi, VectorLanes* momentum, in Pole pole)
    {
        Spinor numerator = *psi;
        Lanes one = Lanes.One;
        QuarkVertex.Propagate(&numerator, momentum, 0, &one);
        numerator.Add(Of(pole.Numerator), *psi);
        psi->Clear();
        psi->Add(Denominator(momentum, pole.Mass, pole.Width), numerator);
    }

    public static ComplexLanes Of(System.Numerics.Complex value) => new(new Lanes(value.Real), new Lanes(value.Imaginary));

    /// <summary>P_L keeps the upper two components of ψ̄ V̸, and P_R the lower two.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void EmitVector(
        Spinor* psi, Lanes* vector, in ComplexLanes upper, in ComplexLanes lower, int sign, Spinor* target)
    {
        Spinor product;
        (&product)->Clear();
        QuarkVertex.Absorb([default], (Lanes*)psi, vector, Imaginary, sign, &product);
        target->A0.Add(upper.Re, upper.Im, product.A0);
        target->A1.Add(upper.Re, upper.Im, product.A1);
        target->B0.Add(lower.Re, lower.Im, product.B0);
        target->B1.Add(lower.Re, lower.Im, product.B1);
    }

    private static void AddRare(
        VertexAction action, ChiralCoupling* g, Lanes* x, Lanes* y, Lanes* z, VectorLanes* px, VectorLanes* py, Lanes* target)
    {
        ComplexLanes coupling = z == null || action == VertexAction.ThreeVectorsToVector ? g->Left : g->Left * *(ComplexLanes*)z;
        var scalar = (ComplexLanes*)target;
        switch (action)
        {
            case VertexAction.FermionEmitsScalar:
                ((Spinor*)target)->Add(coupling * *(ComplexLanes*)y, *(Spinor*)x);
                break;
            case VertexAction.FermionsToVector:
                // ψ̄ γ^μ P_L = ψ̄ P_R γ^μ.
                var psi = (Spinor*)x;
                Spinor coupled =
                    new() { A0 = g->Right * psi->A0, A1 = g->Right * psi->A1, B0 = coupling * psi->B0, B1 = coupling * psi->B1 };
                Lanes one = Lanes.One;
                QuarkVertex.Annihilate(&coupled, (Spinor*)y, &one, target, Imaginary);
                break;
            case VertexAction.FermionsToScalar:
                *scalar += coupling * QuarkVertex.Close((Spinor*)x, (Spinor*)y);
                break;
            case VertexAction.TwoVectorsToVector:
                AddMomentum(target, coupling * Dot(x, y), *px - *py);
                AddVector(target, coupling * Dot(x, *px + *py + *py), y);
                AddVector(target, -Lanes.One * coupling * Dot(y, *px + *px + *py), x);
                break;
            case VertexAction.ThreeVectorsToVector:
                AddVector(target, new Lanes(2) * coupling * Dot(x, y), z);
                AddVector(target, -Lanes.One * coupling * Dot(x, z), y);
                AddVector(target, -Lanes.One * coupling * Dot(y, z), x);
                break;
            case VertexAction.VectorEmitsScalars:
                AddVector(target, coupling * *(ComplexLanes*)y, x);
                break;
            case VertexAction.TwoVectorsToScalar:
                *scalar += coupling * Dot(x, y);
                break;
            case VertexAction.ScalarsToScalar:
                *scalar += coupling * *(ComplexLanes*)x * *(ComplexLanes*)y;
                break;
            case VertexAction.GluonEmitsHiggs:
                // With L = −(1 − A H) F²/4 the field equation is that of QCD for (1 − A H) F, which the current then carries.
                AddComponents(target, -Lanes.One * coupling * *(ComplexLanes*)y, x, VectorLanes.Size, GluonField.Size);
                break;
        }
    }

    private static ComplexLanes Dot(Lanes* vector, in VectorLanes momentum) =>
        new(((VectorLanes*)vector)->Dot(momentum), ((VectorLanes*)(vector + Imaginary))->Dot(momentum));

    private static ComplexLanes Dot(Lanes* x, Lanes* y)
    {
        ComplexLanes real = Dot(x, *(VectorLanes*)y), imaginary = Dot(x, *(VectorLanes*)(y + Imaginary));
        return new(real.Re - imaginary.Im, real.Im + imaginary.Re);
    }

    private static void AddMomentum(Lanes* target, in ComplexLanes factor, in VectorLanes momentum)
    {
        ((VectorLanes*)target)->Add(factor.Re, momentum);
        ((VectorLanes*)(target + Imaginary))->Add(factor.Im, momentum);
    }

    private static void AddVector(Lanes* target, in ComplexLanes factor, Lanes* vector) =>
        AddComponents(target, factor, vector, 0, VectorLanes.Size);

    private static void AddComponents(Lanes* target, in ComplexLanes factor, Lanes* field, int first, int end)
    {
        for (int i = first; i < end; i++)
        {
            var sum = new ComplexLanes(target[i], target[Imaginary + i]);
            sum.Add(factor.Re, factor.Im, new(field[i], field[Imaginary + i]));
            (target[i], target[Imaginary + i]) = (sum.Re, sum.Im);
        }
    }
}

/// <summary>The mass and width in the denominator of a propagator, and the mass in its numerator.</summary>
internal readonly record struct Pole(double Mass, double Width, System.Numerics.Complex Numerator);
