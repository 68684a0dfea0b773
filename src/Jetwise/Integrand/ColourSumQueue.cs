using Jetwise.Amplitudes;

namespace Jetwise.Integrand;

/// <summary>
/// Sorts points by their exact colour sum, and loads those that share one into vectors. One instance serves one thread.
/// </summary>
/// <param name="job">The job.</param>
/// <param name="sumsHelicities">Whether the sums run over all helicities too.</param>
internal sealed class ColourSumQueue(Job job, bool sumsHelicities)
{
    private readonly Dictionary<(ulong Legs, int Final), Queue> byLegs = [];
    private readonly Dictionary<ExactColourSum, Queue> bySum = [];
    private readonly List<Queue> waiting = [];

    public delegate void Work(ExactColourSum sum, ReadOnlySpan<Point> lanes);

    public LegStates States { get; } = new();

    public ExactColourSum.Workspace Workspace { get; } = new();

    /// <summary>Calls <paramref name="work"/> with each vector of points in <see cref="States"/>.</summary>
    public void Run(IReadOnlyList<Point> points, Work work, CancellationToken token)
    {
        waiting.ForEach(queue => queue.Points.Clear());
        waiting.Clear();
        foreach (Point point in points)
        {
            Queue queue = QueueOf(point);
            if (queue.Points.Count == 0)
            {
                waiting.Add(queue);
            }

            queue.Points.Add(point);
        }

        foreach (Queue queue in waiting)
        {
            ReadOnlySpan<Point> rest = System.Runtime.InteropServices.CollectionsMarshal.AsSpan(queue.Points);
            for (int count; (count = Math.Min(Lanes.Count, rest.Length)) > 0; rest = rest[count..])
            {
                token.ThrowIfCancellationRequested();
                for (int lane = 0; lane < Lanes.Count; lane++)
                {
                    Point point = rest[Math.Min(lane, count - 1)];
                    AmplitudeLegs.Load(point, point.BasisOrder, States, lane);
                }

                work(queue.Sum, rest[..count]);
            }
        }
    }

    private Queue QueueOf(Point point)
    {
        (ulong, int) key = (job.AmplitudeLegs.SortForBasis(point, point.BasisOrder), point.Channel.KindOfFinal);
        if (!byLegs.TryGetValue(key, out Queue? queue))
        {
            int summed = sumsHelicities ? (1 << point.Momenta.Length) - 1 : 0;
            var sum = ExactColourSum.Of(job.AmplitudeLegs.InBasisOrder(point, point.BasisOrder), job.Process.Model, summed);
            bySum.TryAdd(sum, new(sum, []));
            queue = byLegs[key] = bySum[sum];
        }

        return queue;
    }

    private sealed record Queue(ExactColourSum Sum, List<Point> Points);
}
