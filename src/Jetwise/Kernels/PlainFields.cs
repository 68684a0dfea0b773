using System.Numerics;
using System.Runtime.CompilerServices;
using Jetwise.Kinematics;
using Jetwise.Models;
using Jetwise.Numerics;
using static Jetwise.Numerics.LaneMath;

namespace Jetwise.Kernels;

/// <summary>What is done alike to currents of any spin in the <see cref="FieldLayout.Plain"/> layout.</summary>
internal static unsafe class PlainFields
{
    /// <summary>Divides by P² − m² + i m Γ.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Divide(ComplexLanes* field, int components, VectorLanes* momentum, in Pole pole)
    {
        Lanes square = momentum->Dot(*momentum), real = square - new Lanes(pole.Mass * pole.Mass);
        Lanes imaginary = new Lanes(pole.Mass * pole.Width) & (pole.IsTimelikeOnly ? square > 0 : Everywhere);
        if (pole.Flat.Range > 0)
        {
            Lanes isNear = Vector.Abs(real) < pole.Flat.Range;
            (real, imaginary) = (real & ~isNear, If(isNear, new(pole.Flat.Size), imaginary));
        }

        Lanes inverse = Lanes.One / Simd.Plus(real * real, imaginary, imaginary);
        var factor = new ComplexLanes(real * inverse, -imaginary * inverse);
        for (int i = 0; i < components; i++)
        {
            field[i] = factor * field[i];
        }
    }

    /// <summary>The product of two currents, summed over all their indices.</summary>
    public static ComplexLanes Close(Spin spin, ComplexLanes* x, ComplexLanes* y)
    {
        ComplexLanes sum = default;
        int step = spin is Spin.Fermion or Spin.RaritaSchwinger ? 4 : 1;
        for (int i = 0; i < spin.Components; i += step)
        {
            int sign = DiracAlgebra.MetricSign(i / 4) * (step == 1 ? DiracAlgebra.MetricSign(i % 4) : 1);
            sum.Add(new Lanes(sign), step == 1 ? x[i] * y[i] : QuarkVertex.Close((Spinor*)(x + i), (Spinor*)(y + i)));
        }

        return sum;
    }
}
