using System.Numerics;
using System.Runtime.CompilerServices;
using Jetwise.Kinematics;
using Jetwise.Models;
using Jetwise.Numerics;
using static Jetwise.Numerics.Simd;

namespace Jetwise.Kernels;

/// <summary>The states of external legs, with outgoing momenta of either sign of energy. Each lane has its helicity.</summary>
internal static unsafe class WaveFunctions
{
    /// <summary>Two unit vectors that make a right-handed frame with the direction of flight.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void Transverse(in VectorLanes momentum, out VectorLanes first, out VectorLanes second)
    {
        Lanes inverse = Lanes.One / momentum.T;
        Lanes x = momentum.X * inverse, y = momentum.Y * inverse, z = momentum.Z * inverse;

        // The x and y axes, turned by the shortest rotation from the nearer pole.
        Lanes pole = BySign(z, Lanes.One, -Lanes.One), bend = -Lanes.One / (pole + z), xy = x * y * bend;
        first = new(Lanes.Zero, Plus(Lanes.One, pole * x, x * bend), pole * xy, -pole * x);
        second = new(Lanes.Zero, xy, Plus(pole, y, y * bend), -y);
    }

    /// <summary>The complex current of a gluon, ε* = (e₁ − i h e₂)/√2, times a factor.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Gluon(GluonField* field, VectorLanes* momentum, Lanes helicity, double factor)
    {
        Transverse(*momentum, out VectorLanes first, out VectorLanes second);
        var norm = new Lanes(factor * Math.Sqrt(0.5));
        GluonVertex.Start(field, norm * first, momentum);
        GluonVertex.Start(field + 1, -norm * helicity * second, momentum);
    }

    /// <inheritdoc cref="Gluon(GluonField*, VectorLanes*, Lanes, double)"/>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Gluon(SelfDualField* field, VectorLanes* momentum, in Lanes helicity, double factor)
    {
        Transverse(*momentum, out VectorLanes first, out VectorLanes second);
        var norm = new Lanes(factor * Math.Sqrt(0.5));
        SelfDualVertex.Start(field, norm * first, -norm * helicity * second, momentum);
    }

    /// <summary>The state of a particle of any spin, in the <see cref="FieldLayout.Plain"/> layout.</summary>
    public static void Plain(Spin spin, ComplexLanes* field, VectorLanes* momentum, double mass, Lanes helicity)
    {
        switch (spin)
        {
            case Spin.Scalar:
                *field = new(Lanes.One, Lanes.Zero);
                break;
            case Spin.Fermion:
                Fermion((Spinor*)field, momentum, mass, helicity);
                break;
            case Spin.Vector:
                Polarisation(field, momentum, mass, helicity);
                break;
            case Spin.RaritaSchwinger:
                HigherSpins.RaritaSchwinger((Spinor*)field, momentum, mass, helicity);
                break;
            default:
                HigherSpins.Tensor(field, momentum, mass, helicity);
                break;
        }
    }

    /// <summary>The four components of ε* for any vector. With a mass its helicity may be 0: ε = (|p|, E p̂)/m.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Polarisation(ComplexLanes* field, VectorLanes* momentum, double mass, Lanes helicity)
    {
        VectorLanes flight = Direction(*momentum, out Lanes size);
        Transverse(flight, out VectorLanes first, out VectorLanes second);
        Lanes transverse = Vector.Abs(helicity), longitudinal = (Lanes.One - transverse) * (mass == 0 ? 0 : 1 / mass);

        // An incoming particle has the energy of its momentum's sign, and its flight is that of the physical particle.
        VectorLanes re = (transverse * Math.Sqrt(0.5) * first) + (longitudinal * Vector.Abs(momentum->T) * flight);
        VectorLanes im = helicity * -Math.Sqrt(0.5) * second;
        (field[0], field[1], field[2], field[3]) =
            (new(longitudinal * size, default), new(re.X, im.X), new(re.Y, im.Y), new(re.Z, im.Z));
    }

    /// <summary>
    /// ū(p) = ξ̄ (p̸ + m) / √(2 p·q), with ξ a chiral spinor of a light-like q. It serves antifermions as well. Without a mass
    /// any q gives a helicity state, and q lies along the z axis, on the far side from p. With one, q must point against p.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Fermion(Spinor* psi, VectorLanes* momentum, double mass, Lanes helicity)
    {
        Lanes forward = BySign(momentum->T * momentum->Z, Lanes.One, Lanes.Zero), backward = Lanes.One - forward;
        Lanes positive = BySign(helicity, Lanes.One, Lanes.Zero), negative = Lanes.One - positive;
        psi->Clear();
        (psi->A0.Re, psi->A1.Re) = (negative * backward, negative * forward);
        (psi->B0.Re, psi->B1.Re) = (positive * forward, positive * backward);
        Lanes norm = Lanes.One / Vector.SquareRoot(Vector.Abs(momentum->T) + Vector.Abs(momentum->Z));
        if (mass != 0)
        {
            // The massless spinor along p is made first. Its two halves, exchanged, are ξ̄.
            VectorLanes flight = Direction(*momentum, out Lanes size);
            norm = Lanes.One / Vector.SquareRoot(Lanes.One + Vector.Abs(flight.Z));
            QuarkVertex.Propagate(psi, &flight, 0, &norm);
            (psi->A0, psi->A1, psi->B0, psi->B1) = (psi->B0, psi->B1, psi->A0, psi->A1);
            norm = Lanes.One / Vector.SquareRoot((Vector.Abs(momentum->T) + size) * 2);
        }

        QuarkVertex.Propagate(psi, momentum, mass, &norm);
    }

    /// <summary>(1, p̂) of the physical particle, and |p|. A particle at rest points along −z.</summary>
    public static VectorLanes Direction(in VectorLanes momentum, out Lanes size)
    {
        size = Vector.SquareRoot(Plus(Plus(momentum.X * momentum.X, momentum.Y, momentum.Y), momentum.Z, momentum.Z));
        Lanes inverse = BySign(size, BySign(momentum.T, Lanes.One, -Lanes.One) / size, Lanes.Zero);
        return new(Lanes.One, momentum.X * inverse, momentum.Y * inverse, BySign(size, momentum.Z * inverse, -Lanes.One));
    }
}
