using OxyPlot;
using OxyPlot.Annotations;
using OxyPlot.Axes;
using OxyPlot.Legends;
using OxyPlot.Series;

namespace Jetwise.Cli;

/// <summary>A histogram in a plot, and its entry in the legend.</summary>
internal sealed record Curve(string Label, HistogramResult Histogram);

/// <summary>
/// Draws dσ/dx with its Monte Carlo error. A lone curve also gets its scale and PDF bands, a line for each of its first few
/// weights with a label, and the ratio of these to it.
/// </summary>
internal static class HistogramPlot
{
    private const string Upper = "density", Lower = "ratio";
    private const double MostDecades = 14, RatioHeight = 0.27;
    private const int MostLines = 8;

    /// <summary>Overlays histograms of one observable. The titles and labels are shown as they stand.</summary>
    public static string Svg(string title, string? subtitle, params IReadOnlyList<Curve> curves)
    {
        Histogram first = curves[0].Histogram.Histogram;
        Observable observable = Observable.Of(first);
        Step[][] steps = [.. curves.Select(curve => Steps(curve.Histogram))];
        Shading[] bands = curves is [{ Histogram.Bins: [HistogramBin bin, ..] }] ? [.. TheoryBands(bin)] : [];

        Alternative[][] lines = curves is [var lone] ? [.. lone.Histogram.Alternatives().Take(MostLines)] : [];
        Step[][] others =
            [.. lines.Select(line => steps[0].Select((step, i) => step with { Bin = new(line[i + 1].Value, 0) }).ToArray())];

        PlotModel plot = Figure.Create(title, subtitle);
        double left = steps.Min(curve => curve[0].Left), right = steps.Max(curve => curve[^1].Right);
        plot.Axes.Add(PlotAxes.Create(AxisPosition.Bottom, observable.Label, left, right, first.Logarithmic));
        Axis density = DensityAxis(observable, [.. steps.SelectMany(curve => curve)], bands, others);
        plot.Axes.Add(density);
        if (density is LogarithmicAxis && steps.Any(curve => curve.Any(step => step.Value < 0)))
        {
            plot.Subtitle += " (negative bins not shown)";
        }
        else if (curves.All(curve => curve.Histogram.Bins.All(step => step.Fills == 0)))
        {
            plot.Subtitle = "No point fell in this range";
        }

        if (bands.Length + lines.Length > 0)
        {
            density.StartPosition = RatioHeight;
            plot.Axes.Add(RatioAxis(steps[0], bands, others));
            plot.Annotations.Add(new PolylineAnnotation
            {
                Points = { new(left, density.Minimum), new(right, density.Minimum) },
                YAxisKey = Upper,
                ClipByYAxis = false,
                Color = OxyColors.Black,
                LineStyle = LineStyle.Solid,
                StrokeThickness = 1.5,
            });
        }

        for (int i = 0; i < curves.Count; i++)
        {
            Shading[] shadings = [.. bands, new(curves.Count == 1 ? "MC error" : null, Figure.Colour(i), ErrorBand)];
            foreach (Axis axis in plot.Axes.Skip(1))
            {
                Draw(plot, axis, steps[i], shadings, Figure.Literal(curves[i].Label, 40), Figure.Colour(i));
            }
        }

        foreach ((int i, Step[] other) in others.Index())
        {
            foreach (Axis axis in plot.Axes.Skip(1))
            {
                var line = new LineSeries { Title = axis.Key == Lower ? null : Figure.Literal(lines[i][0].Label, 40) };
                (line.YAxisKey, line.Color, line.MinimumSegmentLength) = (axis.Key, Figure.Colour(i + 1), 0);
                (line.StrokeThickness, line.LineStyle) = (1.4, i < 5 ? LineStyle.Solid : LineStyle.Dash);
                line.Points.AddRange(Outline(axis, steps[0], bin => other[bin].Bin.Sigma));
                plot.Series.Add(line);
            }
        }

        MarkFewEntries(plot, [.. steps.SelectMany(curve => curve)], density, first.Logarithmic);

        // The legend goes above the lower end of the distribution.
        double Peak(Func<Step[], IEnumerable<Step>> part) => steps.SelectMany(part).Max(step => step.Value);
        bool rises =
            Peak(curve => curve.TakeLast((curve.Length + 2) / 3)) > 1.5 * Peak(curve => curve.Take((curve.Length + 2) / 3));
        Figure.AddLegend(plot, rises ? LegendPosition.TopLeft : LegendPosition.TopRight);
        return Figure.ToSvg(plot);
    }

    /// <summary>A cross on each bin whose error may be too small, or at the foot of the plot if the bin is not shown.</summary>
    private static void MarkFewEntries(PlotModel plot, Step[] steps, Axis density, bool logarithmic)
    {
        var marks = new ScatterSeries { Title = "Few entries", YAxisKey = Upper, MarkerType = MarkerType.Cross, MarkerSize = 4 };
        (marks.MarkerStroke, marks.MarkerStrokeThickness) = (OxyColors.Black, 1.2);
        foreach (Step step in steps.Where(step => step.Bin is { HasFewEntries: true, Fills: > 0 }))
        {
            double middle = logarithmic ? Math.Sqrt(step.Left * step.Right) : (step.Left + step.Right) / 2;
            marks.Points.Add(new(middle, Math.Max(step.Value, density.Minimum)));
        }

        if (marks.Points.Count > 0)
        {
            plot.Series.Add(marks);
        }
    }

    private static Band ErrorBand(HistogramBin bin) => new(bin.Sigma - bin.Error, bin.Sigma + bin.Error);

    private static IEnumerable<Shading> TheoryBands(HistogramBin sample)
    {
        if (sample.ScaleBand is not null)
        {
            yield return new("Scale envelope", Figure.Colour(4), bin => bin.ScaleBand!.Value);
        }

        if (sample.PdfBand is { } pdf)
        {
            yield return new(pdf.IsEnvelope ? "PDF envelope" : "PDF error", Figure.Colour(2), bin => bin.PdfBand!.Value);
        }
    }

    private static Step[] Steps(HistogramResult histogram) =>
        [.. histogram.Bins.Select((bin, i) => new Step(histogram.Edges[i], histogram.Edges[i + 1], bin))];

    /// <summary>
    /// Logarithmic for a steep spectrum, unless that would hide a large negative bin. The legend gets room on top.
    /// </summary>
    private static Axis DensityAxis(Observable observable, Step[] steps, Shading[] bands, Step[][] others)
    {
        double[] extent =
        [
            .. others.SelectMany(line => line.Select(step => step.Value)),
            .. steps.SelectMany(step => bands.Select(band => band.Of(step.Bin)).Append(ErrorBand(step.Bin))
                .SelectMany(band => new[] { band.Low / step.Width, band.High / step.Width })),
        ];
        double top = Math.Max(0, extent.Max()), bottom = Math.Min(0, extent.Min());
        double least = steps.Select(step => step.Value).Where(value => value > 0).DefaultIfEmpty(top).Min();
        bool logarithmic = top > 200 * least && steps.All(step => step.Value > -1e-3 * top);
        least = Math.Max(least / 3, top / Math.Pow(10, MostDecades));
        (string unit, double picobarns) = logarithmic ? ("pb", 1) : Readable.UnitFor(Math.Max(top, -bottom));

        // An expression is set off from the d, or dr(l, j) would give ddr(l, j).
        string gap = observable.Symbol == observable.Definition ? " " : "";
        string label = $"dσ/d{gap}{observable.Symbol} [{unit}{(observable.Unit == "" ? "" : "/")}{observable.Unit}]";
        Axis axis = logarithmic
            ? PlotAxes.Create(AxisPosition.Left, label, least, top * Math.Pow(top / least, 0.15), true)
            : PlotAxes.Create(
                AxisPosition.Left, label, 1.1 * bottom, top > bottom ? (1.3 * top) - (0.3 * bottom) : 1, false, picobarns);
        axis.Key = Upper;
        return axis;
    }

    private static Axis RatioAxis(Step[] steps, Shading[] bands, Step[][] others)
    {
        double[] ratios =
        [
            .. others.SelectMany(line => line.Zip(steps).Where(pair => pair.Second.Value > 0))
                .Select(pair => pair.First.Value / pair.Second.Value),
            1, .. steps.Where(step => step.Value > 0).SelectMany(step => bands.Select(band => band.Of(step.Bin))
                .SelectMany(band => new[] { band.Low / step.Bin.Sigma, band.High / step.Bin.Sigma })),
        ];
        double low = Math.Max(0, ratios.Min()), high = Math.Min(5, ratios.Max()), margin = Math.Max(0.01, 0.2 * (high - low));
        Axis axis = PlotAxes.Create(AxisPosition.Left, "Ratio", low - margin, high + margin, false);
        (axis.Key, axis.EndPosition, axis.IntervalLength) = (Lower, RatioHeight - 0.03, 24);
        return axis;
    }

    private static void Draw(PlotModel plot, Axis axis, Step[] steps, Shading[] shadings, string label, OxyColor colour)
    {
        bool isRatio = axis.Key == Lower;
        foreach (Shading shading in shadings)
        {
            plot.Series.Add(new BandSeries(
                Outline(axis, steps, bin => shading.Of(steps[bin].Bin).Low),
                Outline(axis, steps, bin => shading.Of(steps[bin].Bin).High), shading.Colour)
            {
                Title = isRatio ? null : shading.Label,
                YAxisKey = axis.Key,
            });
        }

        var line = new LineSeries { Title = isRatio ? null : label, YAxisKey = axis.Key, Color = colour };
        (line.StrokeThickness, line.LineJoin, line.MinimumSegmentLength) = (isRatio ? 1 : 2.2, LineJoin.Miter, 0);
        line.Points.AddRange(Outline(axis, steps, bin => steps[bin].Bin.Sigma));
        plot.Series.Add(line);
    }

    /// <summary>What a logarithmic axis cannot show leaves the plot at the bottom.</summary>
    private static IEnumerable<DataPoint> Outline(Axis axis, Step[] steps, Func<int, double> sigma) =>
        steps.SelectMany((step, bin) =>
    {
        double y = axis.Key != Lower ? sigma(bin) / step.Width : step.Bin.Sigma == 0 ? 1 : sigma(bin) / step.Bin.Sigma;
        y = axis is LogarithmicAxis ? Math.Max(y, axis.Minimum / 2) : y;
        return new DataPoint[] { new(step.Left, y), new(step.Right, y) };
    });

    private sealed record Step(double Left, double Right, HistogramBin Bin)
    {
        public double Width => Right - Left;

        public double Value => Bin.Sigma / Width;
    }

    private sealed record Shading(string? Label, OxyColor Colour, Func<HistogramBin, Band> Of);
}
