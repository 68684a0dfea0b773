using System.Numerics;
using Jetwise.Models;
using Jetwise.Numerics;

namespace Jetwise.Kernels;

/// <summary>
/// Evaluates a Lorentz structure by summing over every index. It is slow and plain, and so serves to recognise a structure
/// however it is written, and to check the compiled kernels.
/// </summary>
internal static class LorentzInterpreter
{
    /// <summary>The value for some wave functions, with the Fermi sign of the legs in their order.</summary>
    /// <param name="structure">The structure.</param>
    /// <param name="spins">The spin of each leg.</param>
    /// <param name="waves">The components of each leg, as <see cref="FieldLayout.Plain"/> orders them.</param>
    /// <param name="momenta">The outgoing momentum of each leg.</param>
    public static Complex Evaluate(LorentzStructure structure, Spin[] spins, Complex[][] waves, double[][] momenta) =>
        structure.Terms.Aggregate(Complex.Zero, (sum, term) => sum + Evaluate(term, spins, waves, momenta));

    /// <summary>The c for which some weighted structures add up to c × another; null if there is none.</summary>
    public static Complex? Ratio((LorentzStructure Structure, Complex Weight)[] sum, LorentzStructure reference, Spin[] spins)
    {
        if (sum is [var only] && only.Structure == reference)
        {
            return only.Weight;
        }

        if (Array.Exists(sum, term => term.Structure.FormFactors is not []))
        {
            return null;
        }

        var random = new RandomStream(1);
        Complex AtRandom()
        {
            Complex[][] waves = Array.ConvertAll(
                spins, spin =>
                    Enumerable.Range(0, spin.Components).Select(_ => new Complex(random.Next(), random.Next())).ToArray());
            double[][] momenta =
                Array.ConvertAll(spins, _ => new[] { random.Next(), random.Next(), random.Next(), random.Next() });
            momenta[^1] = [.. Enumerable.Range(0, 4).Select(mu => -momenta[..^1].Sum(p => p[mu]))];
            return sum.Aggregate(
                Complex.Zero, (all, term) => all + (term.Weight * Evaluate(term.Structure, spins, waves, momenta)))
                / Evaluate(reference, spins, waves, momenta);
        }

        Complex first = AtRandom(), second = AtRandom();
        return (first - second).Magnitude < 1e-10 * first.Magnitude ? first : null;
    }

    private static Complex Evaluate(Monomial<LorentzTensor> term, Spin[] spins, Complex[][] waves, double[][] momenta)
    {
        List<int> lines = LorentzStructure.FermionLines(term);
        List<TensorIndex> indices = [.. term.Tensors.SelectMany(TensorIndex.Of).Distinct()];
        int[][] places = Array.ConvertAll(term.Tensors, tensor => Array.ConvertAll(TensorIndex.Of(tensor), indices.IndexOf));
        int[][] ofLegs = [.. spins.Select((spin, leg) => Array.ConvertAll(TensorIndex.Of(spin, leg + 1), indices.IndexOf))];
        Complex sum = 0;
        for (int all = 0; all < 1 << (2 * indices.Count); all++)
        {
            int Value(int index) => (all >> (2 * index)) & 3;
            Complex product = 1;
            for (int i = 0; i < places.Length && product != 0; i++)
            {
                (LorentzTensor tensor, int[] written) = term.Tensors[i];
                int[] at = Array.ConvertAll(places[i], Value);
                product *= tensor == LorentzTensor.P ? momenta[written[1] - 1][at[0]] : DiracAlgebra.Entry(tensor, at);
            }

            for (int leg = 0; leg < spins.Length && product != 0; leg++)
            {
                int component = ofLegs[leg].Aggregate(0, (digits, index) => (4 * digits) + Value(index));
                (int column, int sign) = lines.IndexOf(leg + 1) % 2 == 1
                    ? DiracAlgebra.Conjugation(component % 4) : (component % 4, 1);
                product *= sign * waves[leg][component - (component % 4) + column];
            }

            for (int index = 0; index < indices.Count; index++)
            {
                product *= indices[index].IsSpinor ? 1 : DiracAlgebra.MetricSign(Value(index));
            }

            sum += product;
        }

        return sum * term.Factor * Combinatorics.Sign([.. lines]);
    }
}
