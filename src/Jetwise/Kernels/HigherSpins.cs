using System.Numerics;
using Jetwise.Kinematics;
using Jetwise.Numerics;
using static Jetwise.Numerics.LaneMath;

namespace Jetwise.Kernels;

/// <summary>
/// The states of spin 3/2 and 2, as products of those of lower spins. Their unwanted parts are projected out, so that the phases
/// between helicities do not matter.
/// </summary>
internal static unsafe class HigherSpins
{
    /// <summary>ε±ε± for helicity ±2, (ε±ε₀ + ε₀ε±)/√2 for ±1, and (3 ε₀ε₀ + g − P P/m²)/√6 for 0.</summary>
    public static void Tensor(ComplexLanes* field, VectorLanes* momentum, double mass, Lanes helicity)
    {
        ComplexLanes* first = stackalloc ComplexLanes[8], second = first + 4;
        Lanes sign = Max(-Lanes.One, Min(Lanes.One, helicity)), isZero = Is(helicity, 0);
        WaveFunctions.Polarisation(first, momentum, mass, sign);
        WaveFunctions.Polarisation(second, momentum, mass, helicity - sign);
        Lanes weight = If(isZero, new(Math.Sqrt(3.0 / 8)), If(Vector.Abs(helicity) > 1, new(0.5), new(Math.Sqrt(0.5))));
        var p = (Lanes*)momentum;
        for (int mu = 0; mu < 4; mu++)
        {
            for (int nu = 0; nu < 4; nu++)
            {
                ComplexLanes* entry = field + (4 * mu) + nu;
                *entry = weight * ((first[mu] * second[nu]) + (second[mu] * first[nu]));
                Lanes projector = (mu == nu ? DiracAlgebra.MetricSign(mu) : 0) - (p[mu] * p[nu] * (1 / (mass * mass)));
                entry->Re += isZero & (projector * Math.Sqrt(1.0 / 6));
            }
        }
    }

    /// <summary>
    /// ε± ū± for the doubled helicity ±3. For ±1 it is √(3/2) [ε^μ ū − ū ε̸ (γ^μ + P^μ/m)/3], with ε₀ and ū±.
    /// </summary>
    public static void RaritaSchwinger(Spinor* field, VectorLanes* momentum, double mass, Lanes helicity)
    {
        ComplexLanes* polarisation = stackalloc ComplexLanes[4];
        Lanes* vector = stackalloc Lanes[2 * VectorLanes.Size];
        Spinor spinor, slashed;
        Lanes isInner = Vector.Abs(helicity) < 2, weight = If(isInner, new(Math.Sqrt(1.5)), Lanes.One);
        WaveFunctions.Polarisation(polarisation, momentum, mass, ~isInner & (helicity * (1.0 / 3)));
        WaveFunctions.Fermion(&spinor, momentum, mass, helicity);
        for (int mu = 0; mu < 4; mu++)
        {
            (vector[mu], vector[VectorLanes.Size + mu]) = (isInner & polarisation[mu].Re, isInner & polarisation[mu].Im);
        }

        (&slashed)->Clear();
        QuarkVertex.Absorb([default], (Lanes*)&spinor, vector, VectorLanes.Size, -Math.Sqrt(1.0 / 6), &slashed);
        for (int mu = 0; mu < 4; mu++)
        {
            field[mu].Clear();
            field[mu].Add(weight * polarisation[mu], spinor);
            field[mu].Add(new(((Lanes*)momentum)[mu] * (mass == 0 ? 0 : 1 / mass), default), slashed);
            new Span<Lanes>(vector, 2 * VectorLanes.Size).Clear();
            vector[mu] = new(DiracAlgebra.MetricSign(mu));
            QuarkVertex.Absorb([default], (Lanes*)&slashed, vector, VectorLanes.Size, 1, field + mu);
        }
    }
}
