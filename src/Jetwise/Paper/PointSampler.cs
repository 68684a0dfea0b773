using System.Runtime.CompilerServices;
using Jetwise.Kinematics;
using Jetwise.Numerics;
using Jetwise.Sampling;

namespace Jetwise.Paper;

/// <summary>A sampler that draws one point at a time, and finds its weight on the way.</summary>
internal abstract unsafe class PointSampler : ISampler
{
    private readonly Scratch memory = new();
    private readonly DrawLog unread = new();

    public abstract Proposal Untrained();

    /// <summary>Fills the momenta, and returns their weight, or 0 if they are unphysical or fail the cuts.</summary>
    public abstract double Sample(Proposal proposal, RandomStream random, Span<FourMomentum> momenta, DrawLog draws);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Draw(Proposal proposal, int family, RandomStream random, int attempts, PhaseSpaceBlock points, DrawLog[]? logs)
    {
        Span<FourMomentum> momenta = stackalloc FourMomentum[points.Legs];
        VectorLanes* lanes = memory.Take<VectorLanes>(points.Legs);
        points.Clear();
        for (int attempt = 0; attempt < attempts; attempt++)
        {
            int row = points.Count;
            DrawLog log = logs?[row] ?? unread;
            log.Clear();
            if (Sample(proposal, random, momenta, log) is not 0 and double weight)
            {
                VectorLanes.Repeat(momenta, lanes);
                points.Add(lanes, 1);
                (points.PhaseSpaceWeight[row], points.DecayDensity[row]) = (weight, 1);
            }
        }
    }

    public void Weigh(Proposal proposal, int family, PhaseSpaceBlock points)
    {
    }
}
