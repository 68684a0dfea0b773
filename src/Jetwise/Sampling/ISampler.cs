using Jetwise.Numerics;

namespace Jetwise.Sampling;

/// <summary>
/// Draws momenta. The measure is dx₁/x₁ dx₂/x₂ dΦ, or dΦ alone at fixed energy, with
/// dΦ = (2π)⁴ δ⁴(P − Σp) Π d³p / ((2π)³ 2E). One instance serves one thread.
/// </summary>
internal interface ISampler
{
    /// <summary>The untrained tables that this sampler draws from. The caller adapts a copy for each initial state.</summary>
    Proposal Untrained();

    /// <summary>
    /// Fills <paramref name="momenta"/> with the two incoming partons, the jets and the massive quarks, in the laboratory frame.
    /// Returns the measure divided by the density, or 0 if the point is unphysical or fails the cuts.
    /// <paramref name="draws"/> notes which entries of the proposal led to the point.
    /// </summary>
    double Sample(Proposal proposal, RandomStream random, Span<FourMomentum> momenta, DrawLog draws);
}
