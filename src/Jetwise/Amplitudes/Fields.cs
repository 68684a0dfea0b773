using System.Runtime.CompilerServices;
using Jetwise.Numerics;
using static Jetwise.Numerics.Simd;

namespace Jetwise.Amplitudes;

// All legs count as outgoing, so an incoming parton is its antiparticle with the momentum reversed. The currents are the Fourier
// modes of a solution of the classical field equations, with D = P + A and g_s = 1:
//
//   F^μν = P^μ A^ν − P^ν A^μ + [A^μ, A^ν],    [D_μ, F^μν] = ψ γ^ν ψ̄,    (D̸ + m) ψ = 0.
//
// The factors of i that this drops are one overall phase of the amplitude.

/// <summary>A real four-vector in each lane, with upper indices.</summary>
internal struct VectorLanes(Lanes t, Lanes x, Lanes y, Lanes z)
{
    public const int Size = 4;

    public Lanes T = t, X = x, Y = y, Z = z;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static VectorLanes operator +(in VectorLanes a, in VectorLanes b) => new(a.T + b.T, a.X + b.X, a.Y + b.Y, a.Z + b.Z);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static VectorLanes operator -(in VectorLanes a, in VectorLanes b) => new(a.T - b.T, a.X - b.X, a.Y - b.Y, a.Z - b.Z);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static VectorLanes operator *(Lanes a, in VectorLanes b) => new(a * b.T, a * b.X, a * b.Y, a * b.Z);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public readonly Lanes Dot(in VectorLanes other) => Minus(Minus(Minus(T * other.T, Z, other.Z), X, other.X), Y, other.Y);

    /// <summary>this += a b.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Add(Lanes a, in VectorLanes b)
    {
        T = Plus(T, a, b.T);
        X = Plus(X, a, b.X);
        Y = Plus(Y, a, b.Y);
        Z = Plus(Z, a, b.Z);
    }

    /// <summary>Puts the momentum of a leg in one lane, reversed if the leg is one of the first two, the incoming ones.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void SetOutgoing(int lane, ReadOnlySpan<FourMomentum> momenta, int leg)
    {
        double sign = leg < 2 ? -1 : 1;
        ref readonly FourMomentum p = ref momenta[leg];
        Lane(ref T, lane) = sign * p.E;
        Lane(ref X, lane) = sign * p.Px;
        Lane(ref Y, lane) = sign * p.Py;
        Lane(ref Z, lane) = sign * p.Pz;
    }
}

/// <summary>
/// One real colour component of a gluon current: the potential A and the field strength, E_k = F^0k and B_k = ½ ε_kij F^ij.
/// Carrying F, the paper's auxiliary field with the derivative term added, makes the four-gluon vertex a two-way split like the
/// others. A complex current is two of these in a row.
/// </summary>
internal struct GluonField
{
    public const int Size = 10;

    public VectorLanes A;
    public Lanes Ex, Ey, Ez, Bx, By, Bz;

    /// <summary>Faster than assigning the default, which calls a general routine.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Clear() => A.T = A.X = A.Y = A.Z = Ex = Ey = Ez = Bx = By = Bz = Lanes.Zero;
}

/// <summary>
/// One colour component of a quark current: a row spinor in the chiral basis. An antiquark current ψ is stored as its charge
/// conjugate, which obeys the quark's equation with the colour matrix −Aᵀ, so one vertex serves both.
/// </summary>
internal struct Spinor
{
    public const int Size = 8;

    public ComplexLanes A0, A1, B0, B1;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Clear() => A0.Re = A0.Im = A1.Re = A1.Im = B0.Re = B0.Im = B1.Re = B1.Im = Lanes.Zero;

    /// <summary>this += factor × other.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Add(in ComplexLanes factor, in Spinor other)
    {
        A0.Add(factor.Re, factor.Im, other.A0);
        A1.Add(factor.Re, factor.Im, other.A1);
        B0.Add(factor.Re, factor.Im, other.B0);
        B1.Add(factor.Re, factor.Im, other.B1);
    }
}

/// <summary>Two currents that meet at a vertex, as offsets in lanes.</summary>
internal readonly record struct Pair(int Left, int Right);
