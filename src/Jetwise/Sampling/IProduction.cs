using Jetwise.Kinematics;

namespace Jetwise.Sampling;

/// <summary>Draws the jets and clusters of a <see cref="Topology"/> at given masses, for one point in each lane.</summary>
internal unsafe interface IProduction
{
    /// <summary>A point for which there is no room has NaN among its momenta.</summary>
    void Draw(Lanes* masses, LaneDraws draws, VectorLanes* objects);

    /// <summary>Of any point, per ŝ dx₁/x₁ dx₂/x₂ dΦ, or per dΦ at fixed energy.</summary>
    Lanes Density(Proposal proposal, Lanes* masses, VectorLanes* objects);
}
