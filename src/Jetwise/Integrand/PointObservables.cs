using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using Jetwise.Observables;

namespace Jetwise.Integrand;

/// <summary>Evaluates the cuts, scales and histograms of a job for chunks of points. One instance serves one thread.</summary>
internal sealed class PointObservables(JobObservables job, MlmClustering? clustering = null)
{
    private readonly FormulaLanes[] cuts = [.. job.Selection.Formulae.Select(formula => new FormulaLanes(formula))];
    private readonly FormulaLanes[] histograms = [.. job.Histograms.Formulae.Select(formula => new FormulaLanes(formula))];
    private readonly PointNumber? muR = job.MuR is null || job.MuR == job.MuF ? null : new(job.MuR);
    private readonly PointNumber? muF = job.MuF is null ? null : new(job.MuF);

    /// <summary>Evaluates a formula for the points from <paramref name="first"/> on that fit a vector, and counts them.</summary>
    public static int Run(FormulaLanes formula, ReadOnlySpan<Point> points, int first)
    {
        int count = Math.Min(Lanes.Count, points.Length - first);
        for (int lane = 0; lane < count; lane++)
        {
            Point point = points[first + lane];
            formula.Load(lane, point.Momenta.AsSpan(2), point.Partons.AsSpan(2));
        }

        formula.Run();
        return count;
    }

    /// <summary>
    /// Moves the points that fail a cut to <paramref name="spare"/>. The others get their histograms' values, and the scales
    /// that are expressions.
    /// </summary>
    /// <param name="chunk">The points.</param>
    /// <param name="spare">Where unused points are kept.</param>
    /// <param name="withFlavours">
    /// False for all that the momenta decide. True for the rest, in a second call once <see cref="Point.Partons"/> are drawn.
    /// </param>
    public void Apply(List<Point> chunk, Stack<Point> spare, bool withFlavours)
    {
        foreach (FormulaLanes cut in cuts)
        {
            if (cut.Formula.NeedsFlavours == withFlavours)
            {
                Filter(cut, chunk, spare);
            }
        }

        if (withFlavours)
        {
            clustering?.Apply(chunk, spare);
        }

        ReadOnlySpan<Point> points = CollectionsMarshal.AsSpan(chunk);
        if (muR?.NeedsFlavours == withFlavours)
        {
            muR.Set(points, static (point, value) => point.MuR = value);
        }

        if (muF?.NeedsFlavours == withFlavours)
        {
            muF.Set(points, static (point, value) => point.MuF = value);
        }

        int offset = 0;
        foreach (FormulaLanes formula in histograms)
        {
            if (formula.Formula.NeedsFlavours == withFlavours)
            {
                Measure(formula, points, offset);
            }

            offset += formula.Formula.Outputs.Length;
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void Filter(FormulaLanes cut, List<Point> chunk, Stack<Point> spare)
    {
        Span<Point> points = CollectionsMarshal.AsSpan(chunk);
        int kept = 0;
        for (int first = 0; first < points.Length; first += Lanes.Count)
        {
            for (int lane = 0, count = Run(cut, points, first); lane < count; lane++)
            {
                if (cut.Output(0, lane) > 0)
                {
                    points[kept++] = points[first + lane];
                }
                else
                {
                    spare.Push(points[first + lane]);
                }
            }
        }

        chunk.RemoveRange(kept, chunk.Count - kept);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Measure(FormulaLanes formula, ReadOnlySpan<Point> points, int offset)
    {
        for (int first = 0; first < points.Length; first += Lanes.Count)
        {
            for (int lane = 0, count = Run(formula, points, first); lane < count; lane++)
            {
                Point point = points[first + lane];
                double[] values = point.Observed.Length > 0 ? point.Observed : point.Observed = new double[job.Histograms.Values];
                for (int i = 0; i < formula.Formula.Outputs.Length; i++)
                {
                    values[offset + i] = formula.Output(i, lane);
                }
            }
        }
    }
}
