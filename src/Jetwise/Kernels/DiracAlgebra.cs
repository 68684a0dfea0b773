using System.Numerics;
using Jetwise.Models;
using Jetwise.Numerics;

namespace Jetwise.Kernels;

/// <summary>The components of the constant tensors, with upper Lorentz indices and in the chiral basis.</summary>
internal static class DiracAlgebra
{
    public static int MetricSign(int mu) => mu == 0 ? 1 : -1;

    /// <summary>
    /// Every fermion is stored as a row spinor ū. Its column spinor is v = K ūᵀ, and K has this one entry in a row.
    /// </summary>
    public static (int Column, int Sign) Conjugation(int row) => (row ^ 1, row is 0 or 3 ? 1 : -1);

    public static Complex Entry(LorentzTensor tensor, ReadOnlySpan<int> at) => tensor switch
    {
        LorentzTensor.Metric => at[0] == at[1] ? MetricSign(at[0]) : 0,
        LorentzTensor.Epsilon => ((1 << at[0]) | (1 << at[1]) | (1 << at[2]) | (1 << at[3])) == 15 ? -Combinatorics.Sign(at) : 0,
        LorentzTensor.Gamma => Gamma(at[0], at[1], at[2]),
        LorentzTensor.Sigma =>
            Complex.ImaginaryOne / 4 * (Product(at[0], at[1], at[2], at[3]) - Product(at[1], at[0], at[2], at[3])),
        _ when at[0] != at[1] => 0,
        LorentzTensor.Gamma5 => at[0] < 2 ? -1 : 1,
        LorentzTensor.ProjM => at[0] < 2 ? 1 : 0,
        LorentzTensor.ProjP => at[0] < 2 ? 0 : 1,
        _ => 1,
    };

    /// <summary>γ^μ = (0 σ^μ; σ̄^μ 0).</summary>
    private static Complex Gamma(int mu, int row, int column) => row < 2 == column < 2 ? 0
        : (row < 2 ? 1 : MetricSign(mu)) * (mu, row % 2, column % 2) switch
        {
            (0, 0, 0) or (0, 1, 1) or (1, 0, 1) or (1, 1, 0) or (3, 0, 0) => Complex.One,
            (2, 0, 1) => -Complex.ImaginaryOne,
            (2, 1, 0) => Complex.ImaginaryOne,
            (3, 1, 1) => -Complex.One,
            _ => Complex.Zero,
        };

    private static Complex Product(int mu, int nu, int row, int column) =>
        Enumerable.Range(0, 4).Aggregate(Complex.Zero, (sum, inner) => sum + (Gamma(mu, row, inner) * Gamma(nu, inner, column)));
}
