using Jetwise.Amplitudes;
using Jetwise.Numerics;

namespace Jetwise.Integrand;

/// <summary>
/// Shares the exact colour sum among the rings in proportion to their |A|². The ratio to leading colour varies little.
/// </summary>
internal sealed class ExactFullColour(Job job) : IFullColour
{
    private readonly ColourSumQueue queue = new(job, sumsHelicities: false);

    public void Correct(IReadOnlyList<Point> survivors, RandomStream random, CancellationToken token) =>
        queue.Run(survivors, Correct, token);

    private void Correct(ExactColourSum sum, ReadOnlySpan<Point> points)
    {
        Lanes ratio = sum.RatioToRings(queue.States, queue.Workspace);
        for (int lane = 0; lane < points.Length; lane++)
        {
            points[lane].Full = points[lane].Leading / points[lane].Channel.RingColour * ratio[lane];
        }
    }
}
