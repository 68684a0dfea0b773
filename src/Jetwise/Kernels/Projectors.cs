using System.Numerics;
using System.Runtime.CompilerServices;
using Jetwise.Kinematics;
using Jetwise.Models;
using Jetwise.Numerics;

namespace Jetwise.Kernels;

/// <summary>
/// Keeps a part of a current that has its propagator. Helicity states are those of the mass √P², as in MadGraph.
/// </summary>
internal static unsafe class Projectors
{
    /// <summary>J → −Σ ε*_h (ε_h·J).</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void OfVector(ComplexLanes* current, VectorLanes* momentum, Polarisation kept)
    {
        Spinor* room = stackalloc Spinor[2];
        ComplexLanes* state = (ComplexLanes*)room, sum = (ComplexLanes*)(room + 1);
        room[1].Clear();
        for (int helicity = -1; helicity <= 1; helicity++)
        {
            if (kept.Allows(helicity))
            {
                WaveFunctions.Polarisation(state, momentum, mass: 1, new(helicity));
                ComplexLanes product = default;
                for (int mu = 0; mu < 4; mu++)
                {
                    product.Add(new Lanes(-DiracAlgebra.MetricSign(mu)), Conjugate(state[mu]) * current[mu]);
                }

                product = (helicity == 0 ? Lanes.One / momentum->Dot(*momentum) : Lanes.One) * product;
                for (int mu = 0; mu < 4; mu++)
                {
                    sum[mu] += product * state[mu];
                }
            }
        }

        *(Spinor*)current = room[1];
    }

    /// <summary>
    /// Puts u_h ū_h in place of the numerator P̸ + m. With M = √P², (P̸ + m)(P̸ + M) = (m + M)(P̸ + M), and both halves of ū_h
    /// are multiples of the one half that a massless spinor in its direction has.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void OfFermion(Spinor* current, VectorLanes* momentum, double mass, Polarisation kept)
    {
        Lanes own = Vector.SquareRoot(momentum->Dot(*momentum)) * Math.Sign(mass), inverse = Lanes.One / (own + new Lanes(mass));
        Spinor before = *current, light;
        QuarkVertex.Propagate(current, momentum, 0, &inverse);
        current->Add(new(own * inverse, default), before);
        if (kept.Allows(1) != kept.Allows(-1))
        {
            VectorLanes flight = WaveFunctions.Direction(*momentum, out _);
            WaveFunctions.Fermion(&light, &flight, 0, new(kept.Allows(1) ? 1 : -1));
            (ComplexLanes first, ComplexLanes second) = (light.A0 + light.B0, light.A1 + light.B1);
            Lanes norm = Lanes.One / (first.Norm + second.Norm);
            ComplexLanes a = norm * ((Conjugate(first) * current->A0) + (Conjugate(second) * current->A1));
            ComplexLanes b = norm * ((Conjugate(first) * current->B0) + (Conjugate(second) * current->B1));
            (current->A0, current->A1, current->B0, current->B1) = (a * first, a * second, b * first, b * second);
        }
    }

    /// <summary>Sets it to zero where √P² is within some GeV of a mass.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void AwayFromPole(ComplexLanes* current, int components, VectorLanes* momentum, double mass, double distance)
    {
        Lanes isKept = ~(Vector.Abs(Vector.SquareRoot(momentum->Dot(*momentum)) - new Lanes(mass)) < distance);
        for (int i = 0; i < components; i++)
        {
            current[i] = new(current[i].Re & isKept, current[i].Im & isKept);
        }
    }

    private static ComplexLanes Conjugate(in ComplexLanes z) => new(z.Re, -z.Im);
}
