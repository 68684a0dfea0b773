using System.Numerics;

namespace Jetwise.Models;

/// <summary>
/// Writes the currents in a vertex of two fermions and a vector as γ P_L and γ P_R. A UFO model has other mixtures of the two
/// for each flavour, and flavours share an amplitude only if they differ in nothing but their couplings.
/// </summary>
internal static class ChiralTerms
{
    private static readonly LorentzStructure[] Currents =
    [
        .. from projector in new[] { LorentzTensor.ProjM, LorentzTensor.ProjP }
           select LorentzStructure.Gamma(3, 2, -1) * LorentzStructure.Of(projector, -1, 1),
    ];

    /// <param name="legs">Those of the vertex.</param>
    /// <param name="terms">Some of its terms, which have the same orders as far as those are counted.</param>
    public static VertexTerm[] Of(ParticleKind[] legs, VertexTerm[] terms)
    {
        VertexTerm[] currents = legs is not [{ Spin: Spin.Fermion }, { Spin: Spin.Fermion }, { Spin: Spin.Vector }] ? []
            : Array.FindAll(terms, term => term.Fault is null && term.Lorentz.FormFactors is []
                && Array.TrueForAll(term.Lorentz.Terms, one => SharesOf(one) is not null));
        return currents is [] or [{ Lorentz.Terms: [{ Tensors: [_] }] }] ? terms :
        [
            .. from term in currents
               from side in Enumerable.Range(0, 2)
               let share = term.Lorentz.Terms.Aggregate(Complex.Zero, (sum, one) => sum + (one.Factor * SharesOf(one)![side]))
               where share != 0
               group share * term.Coupling.Value by (term.Colour, side) into same
               orderby same.Key.side
               select new VertexTerm(same.Key.Colour, Currents[same.Key.side],
                   new(ModelFormula.Apply(ModelFunction.Sum, [.. same]), terms[0].Coupling.Orders)),
            .. terms.Except(currents),
        ];
    }

    /// <summary>The left-handed and the right-handed part of a product of tensors; null if it is no such current.</summary>
    private static int[]? SharesOf(Monomial<LorentzTensor> term) => term.Tensors.OrderBy(one => one.Tensor).ToArray() switch
    {
        [{ Tensor: LorentzTensor.Gamma, Indices: [3, 2, 1] }] => [1, 1],
        [{ Tensor: LorentzTensor.Gamma, Indices: [3, 2, < 0] }, { Indices: [< 0, 1] } last] => last.Tensor switch
        {
            LorentzTensor.ProjM => [1, 0],
            LorentzTensor.ProjP => [0, 1],
            LorentzTensor.Gamma5 => [-1, 1],
            _ => null,
        },
        _ => null,
    };
}
