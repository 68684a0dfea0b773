using System.Numerics;
using System.Runtime.CompilerServices;
using Jetwise.Colour;
using Jetwise.Kernels;
using Jetwise.Kinematics;
using Jetwise.Numerics;

namespace Jetwise.Paper;

/// <summary>The momentum, colour, polarisation and flavour of one leg of <see cref="DressedAmplitude"/>.</summary>
internal struct ExternalState
{
    /// <summary>The uniform numbers that <see cref="Randomise"/> takes.</summary>
    public const int RandomNumbers = 5;

    public const int MaxFlavours = 5;

    public VectorLanes Momentum;

    /// <summary>Of a gluon.</summary>
    public VectorLanes Polarisation;
    public Octet Adjoint;

    /// <summary>Of a quark or antiquark.</summary>
    public Spinor Spinor;
    public Triplet Fundamental;

    /// <summary>Of a quark or antiquark of <see cref="DressedPlan.MixedFlavour"/>.</summary>
    public FlavourVector Flavour;

    /// <summary>
    /// Draws the paper's continuous colour and helicity, normalised so that the mean of |amplitude|² is the sum over all states.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public unsafe void Randomise(Leg leg, Lanes* uniform)
    {
        // z is uniform on the unit sphere of ℂ³, up to a common phase: the |z_i|² are the gaps between two uniform numbers.
        Lanes low = Vector.MinNative(uniform[0], uniform[1]), high = Vector.MaxNative(uniform[0], uniform[1]);
        Fundamental[0] = new(Vector.SquareRoot(low * 3), Lanes.Zero);
        Fundamental[1] = Vector.SquareRoot((high - low) * 3) * Simd.Phase(uniform[2]);
        Fundamental[2] = Vector.SquareRoot((Lanes.One - high) * 3) * Simd.Phase(uniform[3]);
        ComplexLanes phase = Simd.Phase(uniform[4]);
        if (leg.Kind != LegKind.Gluon)
        {
            // e^iφ u₊ + e^−iφ u₋.
            VectorLanes momentum = Momentum;
            Spinor = default;
            for (int helicity = -1; helicity <= 1; helicity += 2)
            {
                Spinor state;
                WaveFunctions.Fermion(&state, &momentum, leg.Mass, new Lanes(helicity));
                Spinor.Add(new(phase.Re, phase.Im * helicity), state);
            }

            return;
        }

        // e^iφ ε₊ + e^−iφ ε₋ is real, and so is η^a = √24 z† T^a z.
        WaveFunctions.Transverse(Momentum, out VectorLanes first, out VectorLanes second);
        Polarisation = (phase.Re * Math.Sqrt(2) * first) + (phase.Im * Math.Sqrt(2) * second);

        // The Gell-Mann matrices written out, for z = Fundamental / √3, whose first component is real.
        var norm = new Lanes(Math.Sqrt(24) / 3);
        Lanes z0 = norm * Fundamental[0].Re;
        ComplexLanes z1 = Fundamental[1], z2 = Fundamental[2];
        (Adjoint[0], Adjoint[1], Adjoint[3], Adjoint[4]) = (z0 * z1.Re, z0 * z1.Im, z0 * z2.Re, z0 * z2.Im);
        Adjoint[5] = norm * ((z1.Re * z2.Re) + (z1.Im * z2.Im));
        Adjoint[6] = norm * ((z1.Re * z2.Im) - (z1.Im * z2.Re));
        Adjoint[2] = (low + low - high) * Math.Sqrt(6);
        Adjoint[7] = ((high * 3) - new Lanes(2)) * Math.Sqrt(2);
    }

    [InlineArray(SU3.Gluons)]
    public struct Octet
    {
        private Lanes first;
    }

    [InlineArray(SU3.Colours)]
    public struct Triplet
    {
        private ComplexLanes first;
    }

    [InlineArray(MaxFlavours)]
    public struct FlavourVector
    {
        private Lanes first;
    }
}
