using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using Jetwise.Models;
using static Jetwise.Clustering.RealTensor;
using Four = System.Runtime.Intrinsics.Vector256<double>;

namespace Jetwise.Clustering;

/// <summary>
/// Σ J J† of a current J, summed over its diagrams one by one and over the helicities of its legs, without colour. Spins above 1
/// count as scalars.
/// </summary>
internal struct SpinDensity
{
    /// <summary>
    /// Of a vector: the real part, and the dual of the imaginary part. Massless fermions a and b of helicities − and + give
    /// 2 (ab + ba − g a·b) and 4 (ab − ba).
    /// </summary>
    public RealTensor Even, Odd;

    /// <summary>Of a fermion: r in r̸ + s, for each helicity.</summary>
    public Four Minus, Plus;

    /// <summary>All of a scalar, the s of a fermion, and the trace of a vector once it has its propagator.</summary>
    public double Scalar;

    /// <summary>An external leg, whose momentum counts as outgoing. A massless vector has no time component.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void SetLeg(Spin spin, double mass, Four p)
    {
        if (spin == Spin.Fermion)
        {
            double sign = Math.CopySign(1, p[0]);
            (Minus, Plus, Scalar) = (sign * p, sign * p, sign * mass);
        }
        else if (spin == Spin.Vector)
        {
            Four space = p.WithElement(0, 0);
            Even = mass > 0 ? Diagonal(-1, 1) + Outer(p, 1 / Dot(p, p) * p, default, default)
                : Diagonal(0, 1) + Outer(space, -1 / (p[0] * p[0]) * space, default, default);
            (Odd, Scalar) = (default, Even.Trace);
        }
        else
        {
            Scalar = 1;
        }
    }

    /// <summary>Adds the propagator: in Feynman's gauge for a massless vector, and in the unitary one for a massive.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Propagate(Spin spin, double mass, double width, Four p)
    {
        double p2 = Dot(p, p), m2 = mass * mass, pole = 1 / (((p2 - m2) * (p2 - m2)) + (m2 * width * width));
        if (spin == Spin.Fermion)
        {
            // (p̸ + m) (r̸ + s) (p̸ + m)
            (Four minus, Four plus) = (Minus, Plus);
            double alongMinus = Dot(p, minus), alongPlus = Dot(p, plus), flip = mass * Scalar;
            Minus = pole * ((2 * (alongMinus + flip) * p) - (p2 * minus) + (m2 * plus));
            Plus = pole * ((2 * (alongPlus + flip) * p) - (p2 * plus) + (m2 * minus));
            Scalar = pole * (((p2 + m2) * Scalar) + (mass * (alongMinus + alongPlus)));
        }
        else if (spin == Spin.Vector)
        {
            Even = pole * (mass > 0 ? Even.Mapped(1, -1 / m2 * p, p) : Even);
            Odd = pole * Odd;
            Scalar = Even.Trace;
        }
        else
        {
            Scalar *= pole;
        }
    }

    /// <summary>Σ |A|² of the diagrams in which this and another are the two sides of a line. One has the propagator.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public readonly double Close(Spin spin, in SpinDensity other) => spin switch
    {
        Spin.Fermion => (2 * Dot((Minus * other.Plus) + (Plus * other.Minus), Four.One)) - (4 * Scalar * other.Scalar),
        Spin.Vector => Even.Contract(other.Even) + (0.25 * Odd.Contract(other.Odd)),
        _ => Scalar * other.Scalar,
    };

    /// <summary>Its trace as a matrix, which is positive.</summary>
    public readonly double Size(Spin spin) =>
        spin switch { Spin.Fermion => 2 * (Minus[0] + Plus[0]), Spin.Vector => Even.Size, _ => Scalar };

    /// <summary>Adds a multiple of the matrix that gives the <see cref="Size"/> of what it closes on.</summary>
    public void AddUnit(Spin spin, double factor)
    {
        Four time = Vector256.Create(factor, 0, 0, 0);
        (Minus, Plus, Even) = (Minus + time, Plus + time, Even + Diagonal(factor, factor));
        Scalar += spin is Spin.Fermion or Spin.Vector ? 0 : factor;
    }
}
