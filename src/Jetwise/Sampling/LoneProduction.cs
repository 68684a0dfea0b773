using Jetwise.Numerics;

namespace Jetwise.Sampling;

/// <summary>Two partons of hadron beams that make one particle: dx₁/x₁ dx₂/x₂ dΦ = (2π/ŝ) dy.</summary>
internal sealed class LoneProduction(Collision collision, ProposalLayout layout) : IProduction
{
    private readonly Table curve = layout.Curve(33, t => 0.05 + (t * (1 - t)));
    private double place, reach;

    public bool Draw(
        ReadOnlySpan<double> masses, Proposal proposal, RandomStream random, Span<FourMomentum> objects, DrawLog draws)
    {
        (place, reach) = (proposal.Draw(curve, random, draws), Math.Log(collision.Energy / masses[0]));
        double plus = Math.Exp(collision.Rapidity + (reach * ((2 * place) - 1))), minus = 1 / plus;
        objects[0] = new(0.5 * masses[0] * (plus + minus), 0, 0, 0.5 * masses[0] * (plus - minus));
        return reach > 0;
    }

    public bool Observe(ReadOnlySpan<double> masses, ReadOnlySpan<FourMomentum> objects)
    {
        reach = Math.Log(collision.Energy / masses[0]);
        place = 0.5 + (0.5 * (objects[0].Rapidity - collision.Rapidity) / reach);
        return reach > 0;
    }

    public double Density(Proposal proposal, ReadOnlySpan<FourMomentum> objects) =>
        proposal.Density(curve, place) / (2 * reach * Math.Tau);
}
