using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics.X86;
using Jetwise.Kinematics;
using Jetwise.Numerics;

namespace Jetwise.Kernels;

// All legs count as outgoing, so an incoming parton is its antiparticle with the momentum reversed. The currents are the Fourier
// modes of a solution of the classical field equations, with D = P + A and g_s = 1:
//
//   F^μν = P^μ A^ν − P^ν A^μ + [A^μ, A^ν],    [D_μ, F^μν] = ψ γ^ν ψ̄,    (D̸ + m) ψ = 0.
//
// The factors of i that this drops are one overall phase of the amplitude.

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

/// <summary>A current that closes another, as an offset in lanes, with the amplitude that they add to and a factor.</summary>
internal readonly record struct Product(int Closer, int Amplitude, int Factor)
{
    /// <summary>A list of products must be followed by so many more, whose amplitudes are fetched ahead of their use.</summary>
    public const int Ahead = 6;

    /// <summary>The amplitudes of many gluons lie far apart in a block of megabytes.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static unsafe void FetchAhead(in Product product, ComplexLanes* amplitudes)
    {
        if (Sse.IsSupported)
        {
            ComplexLanes* later = amplitudes + Unsafe.Add(ref Unsafe.AsRef(in product), Ahead).Amplitude;
            Sse.Prefetch0(&later->Re);
            Sse.Prefetch0(&later->Im);
        }
    }
}
