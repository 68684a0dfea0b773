using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using Jetwise.Integrand;
using Jetwise.Numerics;

namespace Jetwise.Integration;

/// <summary>
/// A trial is one choice of ring, flavours and helicities at a point's momenta. With many jets those choices make most of the
/// tail of the weights, so momenta of large weight get several trials. One of them is kept, in proportion to its weight, and
/// takes the mean weight of all. One instance serves one thread.
/// </summary>
/// <param name="job">The job.</param>
/// <param name="spare">Where unused points are kept.</param>
internal sealed unsafe class Trials(Job job, Stack<Point> spare)
{
    public const int Most = 64;

    private readonly RingChoice rings = new(job);
    private readonly PointFeatures features = new(job);
    private readonly List<Point> points = [];
    private readonly bool sumsFlavours = job.SumsFlavours;

    /// <summary>
    /// Replaces each point of a chunk by its trials, and gives them their rings. An example for the surrogate has two, which
    /// shows how much they scatter.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Spread(List<Point> chunk, Tuning tuning, int channel, RandomStream random, IPointSink sink)
    {
        points.Clear();
        points.AddRange(chunk);
        chunk.Clear();
        bool describes = sink.NeedsFeatures, isTraining = sink.IsTraining && !describes;
        for (int first = 0; first < points.Count; first += Lanes.Count)
        {
            ReadOnlySpan<Point> vector =
                CollectionsMarshal.AsSpan(points).Slice(first, Math.Min(Lanes.Count, points.Count - first));
            rings.SetPoints(vector, tuning.RingExponents[channel]);
            if (describes || tuning.Surrogate is not null)
            {
                features.Describe(vector, rings);
            }

            Lanes wanted = tuning.Surrogate?.Evaluate(features.Values, channel) ?? default;
            for (int lane = 0; lane < vector.Length; lane++)
            {
                Point point = vector[lane];
                int count = describes ? 2 : Math.Max(1, (int)Math.Min(Simd.Lane(ref wanted, lane) + 0.5, Most));
                (point.Family, point.TrialWeight) = (first + lane, 1.0 / count);
                for (int i = 0; i < count; i++)
                {
                    Point trial = i == 0 ? point : Copy(point);
                    rings.Choose(trial, lane, random, isTraining);
                    if (describes)
                    {
                        features.CopyTo(lane, trial.Features);
                        trial.Draws.CopyFrom(point.Draws);
                    }

                    chunk.Add(trial);
                }
            }
        }
    }

    /// <summary>Keeps one trial of each family, once they have been weighed.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Merge(List<Point> chunk, RandomStream random)
    {
        Span<Point> trials = CollectionsMarshal.AsSpan(chunk);
        int kept = 0;
        for (int next = 0; next < trials.Length;)
        {
            Point chosen = trials[next++];
            chosen.ShareOfTrials = 1;
            if (next < trials.Length && trials[next].Family == chosen.Family)
            {
                double own = SizeOf(chosen), sum = own;
                for (; next < trials.Length && trials[next].Family == chosen.Family; next++)
                {
                    Point other = trials[next];
                    double size = SizeOf(other);
                    sum += size;

                    // A weight that is no number is kept, to be counted as such.
                    if (random.Next() * sum < size || !double.IsFinite(size))
                    {
                        (chosen, other, own) = (other, chosen, size);
                    }

                    spare.Push(other);
                }

                chosen.TrialWeight /= chosen.ShareOfTrials = sum == 0 ? 1 : own / sum;
            }

            trials[kept++] = chosen;
        }

        chunk.RemoveRange(kept, chunk.Count - kept);
    }

    private Point Copy(Point point)
    {
        Point copy = spare.TryPop(out Point? free) ? free : new(job.Process);
        copy.CopyFrom(point);
        return copy;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private double SizeOf(Point trial) => trial.Leading == 0 ? 0
        : Math.Abs(trial.Factor * trial.Leading * (sumsFlavours ? 1 : trial.SizeOf(trial.FlavourWeight)));
}
