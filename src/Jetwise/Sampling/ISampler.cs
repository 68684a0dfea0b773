using System.Runtime.CompilerServices;
using Jetwise.Kinematics;
using Jetwise.Numerics;

namespace Jetwise.Sampling;

/// <summary>What a sampler knows of a point.</summary>
/// <param name="slots">The number of outgoing momenta.</param>
internal class SampledPoint(int slots)
{
    /// <summary>The two incoming partons and then the outgoing particles, in the laboratory frame.</summary>
    public FourMomentum[] Momenta { get; } = new FourMomentum[2 + slots];

    /// <summary>The entries of the proposal that led to the point.</summary>
    public DrawLog Draws { get; } = new();

    /// <summary>The measure over the density of the momenta.</summary>
    public double PhaseSpaceWeight { get; set; }

    /// <summary>The part of that density that is due to masses and decays, and so has the poles of the propagators.</summary>
    public double DecayDensity { get; set; } = 1;

    /// <summary>Puts up to one point in each lane. The last one fills the other lanes.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static unsafe void Load(ReadOnlySpan<SampledPoint> points, VectorLanes* momenta)
    {
        for (int lane = 0; lane < Lanes.Count; lane++)
        {
            FourMomentum[] own = points[Math.Min(lane, points.Length - 1)].Momenta;
            for (int leg = 0; leg < own.Length; leg++)
            {
                Transposition.Row(momenta + leg, lane) = own[leg];
            }
        }

        Transposition.ToLanes(momenta, points[0].Momenta.Length);
    }
}

/// <summary>
/// Draws momenta. The measure is dx₁/x₁ dx₂/x₂ dΦ, or dΦ alone at fixed energy, with
/// dΦ = (2π)⁴ δ⁴(P − Σp) Π d³p / ((2π)³ 2E). One instance serves one thread.
/// </summary>
internal interface ISampler
{
    /// <summary>The untrained tables that this sampler draws from. The caller adapts a copy for each initial state.</summary>
    Proposal Untrained();

    /// <summary>
    /// Makes one attempt for each of the points. Those that are physical and pass the cut flags fill the first points, and
    /// their number is returned. The <see cref="SampledPoint.Draws"/> are needed only if <paramref name="isTraining"/>.
    /// </summary>
    int Draw(Proposal proposal, RandomStream random, ReadOnlySpan<SampledPoint> points, bool isTraining);

    /// <summary>
    /// Completes the weights of points that were drawn. It costs more than drawing, so further cuts come first.
    /// </summary>
    void Weigh(Proposal proposal, ReadOnlySpan<SampledPoint> points);
}
