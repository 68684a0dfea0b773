using Jetwise.Kinematics;
using Jetwise.Numerics;
using static Jetwise.Numerics.LaneMath;

namespace Jetwise.Sampling;

/// <summary>Two partons of hadron beams that make one particle: dx₁/x₁ dx₂/x₂ dΦ = (2π/ŝ) dy.</summary>
internal sealed unsafe class LoneProduction(Collision collision, ProposalLayout layout) : IProduction
{
    private readonly Table curve = layout.Curve(33, t => 0.05 + (t * (1 - t)));

    public void Draw(Lanes* masses, LaneDraws draws, VectorLanes* objects)
    {
        Lanes place = draws.Draw(curve, default, Everywhere), half = *masses * 0.5;
        Lanes plus = Exp((Log(collision.Energy / *masses) * (place + place - 1)) + collision.Rapidity), minus = 1 / plus;
        *objects = new(half * (plus + minus), default, default, half * (plus - minus));
    }

    public Lanes Density(Proposal proposal, Lanes* masses, VectorLanes* objects)
    {
        Lanes rapidity = Log((objects->T + objects->Z) / *masses) - collision.Rapidity;
        Lanes inverse = 0.5 / Log(collision.Energy / *masses);
        return proposal.Density(curve, default, (rapidity * inverse) + 0.5) * inverse * (1 / Math.Tau);
    }
}
