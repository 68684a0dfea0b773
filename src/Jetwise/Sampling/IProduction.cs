using Jetwise.Numerics;

namespace Jetwise.Sampling;

/// <summary>Draws the jets and clusters of a <see cref="Topology"/> at given masses.</summary>
internal interface IProduction
{
    /// <summary>False if the point is out of range.</summary>
    bool Draw(ReadOnlySpan<double> masses, Proposal proposal, RandomStream random, Span<FourMomentum> objects, DrawLog draws);

    /// <summary>Takes note of a point that was drawn in another way; false if this one could not have drawn it.</summary>
    bool Observe(ReadOnlySpan<double> masses, ReadOnlySpan<FourMomentum> objects);

    /// <summary>Of the point last drawn or observed, per ŝ dx₁/x₁ dx₂/x₂ dΦ, or per dΦ at fixed energy.</summary>
    double Density(Proposal proposal, ReadOnlySpan<FourMomentum> objects);
}
