using Jetwise.Numerics;
using Jetwise.Sampling;

namespace Jetwise.Paper;

/// <summary>A sampler that draws one point at a time, and finds its weight on the way.</summary>
internal abstract class PointSampler : ISampler
{
    public abstract Proposal Untrained();

    /// <summary>Fills the momenta, and returns their weight, or 0 if they are unphysical or fail the cuts.</summary>
    public abstract double Sample(Proposal proposal, RandomStream random, Span<FourMomentum> momenta, DrawLog draws);

    public int Draw(Proposal proposal, RandomStream random, ReadOnlySpan<SampledPoint> points, bool isTraining)
    {
        int passed = 0;
        for (int attempt = 0; attempt < points.Length; attempt++)
        {
            SampledPoint point = points[passed];
            point.Draws.Clear();
            point.PhaseSpaceWeight = Sample(proposal, random, point.Momenta, point.Draws);
            passed += point.PhaseSpaceWeight == 0 ? 0 : 1;
        }

        return passed;
    }

    public void Weigh(Proposal proposal, ReadOnlySpan<SampledPoint> points)
    {
    }
}
