using System.Numerics;
using static Jetwise.Numerics.Simd;

namespace Jetwise.Amplitudes;

/// <summary>The states of external legs, with outgoing momenta of either sign of energy. A helicity is ±1 in each lane.</summary>
internal static unsafe class WaveFunctions
{
    /// <summary>Two unit vectors that make a right-handed frame with the direction of flight.</summary>
    public static void Transverse(in VectorLanes momentum, out VectorLanes first, out VectorLanes second)
    {
        Lanes inverse = Lanes.One / momentum.T;
        Lanes x = momentum.X * inverse, y = momentum.Y * inverse, z = momentum.Z * inverse;

        // The x and y axes, turned by the shortest rotation from the nearer pole.
        Lanes pole = BySign(z, Lanes.One, -Lanes.One), bend = -Lanes.One / (pole + z), xy = x * y * bend;
        first = new(Lanes.Zero, Plus(Lanes.One, pole * x, x * bend), pole * xy, -pole * x);
        second = new(Lanes.Zero, xy, Plus(pole, y, y * bend), -y);
    }

    /// <summary>The complex current of a gluon of definite helicity, times a factor.</summary>
    public static void Gluon(GluonField* field, VectorLanes* momentum, Lanes helicity, double factor)
    {
        Transverse(*momentum, out VectorLanes first, out VectorLanes second);
        var norm = new Lanes(factor * Math.Sqrt(0.5));
        GluonVertex.Start(field, norm * first, momentum);
        GluonVertex.Start(field + 1, norm * helicity * second, momentum);
    }

    /// <summary>
    /// ū(p) = ξ̄ (p̸ + m) / √(2 p·q), with ξ a chiral spinor of the light-like q along the z axis, on the far side from p.
    /// Without a mass this is a helicity state; with one, the two signs are still a complete basis. It serves antiquarks as well.
    /// </summary>
    public static void Quark(Spinor* psi, VectorLanes* momentum, double mass, Lanes helicity)
    {
        Lanes forward = BySign(momentum->T * momentum->Z, Lanes.One, Lanes.Zero), backward = Lanes.One - forward;
        Lanes positive = BySign(helicity, Lanes.One, Lanes.Zero), negative = Lanes.One - positive;
        psi->Clear();
        (psi->A0.Re, psi->A1.Re) = (positive * backward, positive * forward);
        (psi->B0.Re, psi->B1.Re) = (negative * forward, negative * backward);
        Lanes norm = Lanes.One / Vector.SquareRoot(Vector.Abs(momentum->T) + Vector.Abs(momentum->Z));
        QuarkVertex.Propagate(psi, momentum, mass, &norm);
    }
}
