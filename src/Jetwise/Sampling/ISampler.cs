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
    /// Fills the block with those of some attempts that are physical and pass the cut flags. They are for one family of channels.
    /// In training it is given a log for each attempt, and a point's entries go to the one with its
    /// <see cref="PhaseSpaceBlock.Number"/>.
    /// </summary>
    void Draw(Proposal proposal, int family, RandomStream random, int attempts, PhaseSpaceBlock points, DrawLog[]? logs);

    /// <summary>
    /// Completes the weights of points that were drawn. It costs more than drawing, so further cuts come first.
    /// </summary>
    void Weigh(Proposal proposal, int family, PhaseSpaceBlock points);
}
