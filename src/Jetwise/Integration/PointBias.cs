using System.Runtime.InteropServices;
using Jetwise.Integrand;

namespace Jetwise.Integration;

/// <summary>Gives points their bias: enhancement × typed bias × learned bias. One instance serves one thread.</summary>
internal sealed class PointBias(Job job)
{
    private readonly PointNumber? typed = job.Observables.Bias is { } bias ? new(bias) : null;
    private readonly PointNumber? flattened = job.Observables.Flattened is { } observable ? new(observable) : null;

    public void Apply(List<Point> chunk, LearnedBias? learned)
    {
        if (!job.IsBiased)
        {
            return;
        }

        ReadOnlySpan<Point> points = CollectionsMarshal.AsSpan(chunk);
        Span<double> factors = stackalloc double[points.Length], values = stackalloc double[points.Length];
        typed?.Evaluate(points, factors);
        flattened?.Evaluate(points, values);
        for (int i = 0; i < points.Length; i++)
        {
            Point point = points[i];
            point.Bias = job.Enhancement * (job.Observables.Bias?.Usable(factors[i], point) ?? 1);
            if (learned is not null)
            {
                point.Place = job.Settings.Flatten!.PlaceOf(values[i]);
                point.Bias *= learned.At(point.Place);
            }
        }
    }
}
