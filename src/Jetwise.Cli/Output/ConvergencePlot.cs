using OxyPlot;
using OxyPlot.Axes;
using OxyPlot.Legends;
using OxyPlot.Series;

namespace Jetwise.Cli;

/// <summary>The estimate and its error as the points grew.</summary>
internal static class ConvergencePlot
{
    /// <summary>The plot, or null if the run was too short to have a history.</summary>
    public static string? Svg(CrossSection result)
    {
        Estimate[] history =
        [
            .. result.Convergence.Where(estimate => estimate.Points > 0 && estimate.Points < result.Points)
                .OrderBy(e => e.Points),
            new(result.Points, result.Sigma, result.Error),
        ];
        if (history.Length < 2 || result.Error == 0)
        {
            return null;
        }

        (string unit, double picobarns) = Readable.UnitFor(result.Sigma);
        IEnumerable<DataPoint> Line(double errors) =>
            history.Select(e => new DataPoint(e.Points, (e.Sigma + (errors * e.Error)) / picobarns));

        double low = Line(-1).Min(point => point.Y), high = Line(1).Max(point => point.Y), margin = 0.1 * (high - low);
        PlotModel plot = Figure.Create("Convergence", result.Settings.Process);
        double start = history[0].Points;
        plot.Axes.Add(PlotAxes.Create(AxisPosition.Bottom, "Points", start, result.Points, result.Points > 20 * start));
        plot.Axes.Add(PlotAxes.Create(AxisPosition.Left, $"σ [{unit}]", low - margin, high + (3.5 * margin), false));
        plot.Series.Add(new BandSeries(Line(-1), Line(1), Figure.Colour(0)) { Title = "MC error" });
        plot.Series.Add(new LineSeries { Title = "Estimate so far", Color = Figure.Colour(0), ItemsSource = Line(0).ToList() });
        plot.Series.Add(new LineSeries
        {
            Title = "Result",
            Color = Figure.Colour(1),
            LineStyle = LineStyle.Dash,
            ItemsSource = new[] { history[0], history[^1] }.Select(e => new DataPoint(e.Points, result.Sigma / picobarns))
                .ToList(),
        });
        Figure.AddLegend(plot, LegendPosition.TopRight);
        return Figure.ToSvg(plot);
    }
}
