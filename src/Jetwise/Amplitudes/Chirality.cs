using System.Numerics;
using Jetwise.Kernels;
using Jetwise.Models;

namespace Jetwise.Amplitudes;

/// <summary>Reads the left-handed and the right-handed coupling off a vertex of an antifermion, a fermion and a vector.</summary>
internal static class Chirality
{
    /// <summary>Their squares; both are 1 for any other vertex.</summary>
    public static (double Left, double Right) SquaredCouplings(Interaction vertex, ModelValues values)
    {
        Spin[] spins = Array.ConvertAll(vertex.Legs, leg => leg.Spin);
        double Square(Complex[] antifermion, Complex[] fermion)
        {
            Complex Value(LorentzStructure structure) => LorentzInterpreter.Evaluate(
                structure, spins, [antifermion, fermion, [1, 0, 0, 0]], [new double[4], new double[4], new double[4]]);
            Complex sum =
                vertex.Terms.Aggregate(Complex.Zero, (all, term) => all + (values.Of(term.Coupling.Value) * Value(term.Lorentz)));
            return Math.Pow((sum / Value(Qcd.VectorCurrent)).Magnitude, 2);
        }

        return spins is [Spin.Fermion, Spin.Fermion, Spin.Vector]
            ? (Square([0, 1, 0, 0], [0, 0, 1, 0]), Square([0, 0, 1, 0], [0, 1, 0, 0])) : (1, 1);
    }
}
