using System.Numerics;
using System.Runtime.CompilerServices;

namespace Jetwise;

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
                WaveFunctions.Quark(&state, &momentum, leg.Mass, new Lanes(helicity));
                Spinor.Add(new(phase.Re, phase.Im * helicity), state);
            }

            return;
        }

        // e^iφ ε₊ + e^−iφ ε₋ is real, and so is η^a = √24 z† T^a z.
        WaveFunctions.Transverse(Momentum, out VectorLanes first, out VectorLanes second);
        Polarisation = (phase.Re * Math.Sqrt(2) * first) + (phase.Im * Math.Sqrt(2) * second);
        Adjoint = default;
        foreach ((int a, int row, int column, Complex value) in SU3.Generators)
        {
            ComplexLanes product = new ComplexLanes(Fundamental[row].Re, -Fundamental[row].Im) * Fundamental[column];
            Adjoint[a] += ((product.Re * value.Real) - (product.Im * value.Imaginary)) * (Math.Sqrt(24) / 3);
        }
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
