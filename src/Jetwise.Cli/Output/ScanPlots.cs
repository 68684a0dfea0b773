using OxyPlot;
using OxyPlot.Axes;
using OxyPlot.Legends;
using OxyPlot.Series;

namespace Jetwise.Cli;

/// <summary>The cross sections of a scan: lines against one parameter or the energy, or maps of two parameters.</summary>
internal sealed class ScanPlots
{
    /// <summary>As many curves as there are colours to tell them apart.</summary>
    public const int MostCurves = 6;

    private const int MostPlots = 12;

    private readonly CrossSection[] runs;
    private readonly string title;

    private ScanPlots(CrossSection[] runs, string title) => (this.runs, this.title) = (runs, title);

    /// <summary>Whatever else varies gives further lines or further maps. None if only the process does.</summary>
    public static string[] Of(ScanRatios scan, string title)
    {
        CrossSection[] runs = scan.Runs;
        ScanAxis[] all = ScanAxis.Of(runs);

        // Of parameters that move together, the first stands for all.
        static bool Fixes(ScanAxis one, ScanAxis other) =>
            one.Labels.Zip(other.Labels).Distinct().Count() == one.Labels.Distinct().Count();
        ScanAxis[] free =
            [.. all.Where((axis, i) => axis.Labels.Distinct().Count() > 1 && !all[..i].Any(one => Fixes(one, axis)))];
        ScanAxis[] drawn = [.. free.Where(axis => axis.Values.All(double.IsFinite)).TakeLast(2)];
        ScanAxis energy = new(
            "√s [TeV]", Array.ConvertAll(runs, run => run.Settings.Energy / 1000),
            Array.ConvertAll(runs, run => Readable.Energy(run.Settings.Energy)));
        drawn = drawn is [] && scan.HasEnergies ? [energy] : drawn;
        ScanAxis[] others = [.. free.Concat(scan.HasEnergies ? [energy] : []).Except(drawn)];
        IGrouping<string, int>[] groups = [.. Enumerable.Range(0, runs.Length).GroupBy(run => string.Join(
            ", ", others.Select(axis => axis.Labels[run]).Concat(scan.HasProcesses ? [runs[run].Settings.Process] : [])))];
        var plots = new ScanPlots(runs, title);
        return drawn switch
        {
            [var x] => [.. groups.Chunk(MostCurves).Take(MostPlots).Select(some => plots.Lines(x, some))],
            [var x, var y] => [.. groups.Take(MostPlots).Select(group => plots.Map(x, y, group))],
            _ => [],
        };
    }

    /// <summary>Whether some values are spread more evenly in their logarithm.</summary>
    private static bool IsLogarithmic(double[] sorted) => sorted is [> 0 and double low, _, .., double high] && high >= 10 * low
        && (sorted[(sorted.Length - 1) / 2] + sorted[sorted.Length / 2]) / 2 < (low + high) / 4;

    /// <summary>The ends of the cells around some values, which lie halfway between them.</summary>
    private static double[] Edges(double[] sorted, bool logarithmic)
    {
        double[] t = logarithmic ? Array.ConvertAll(sorted, Math.Log) : sorted;
        double[] edges = t is [var only] ? [only - 1, only + 1]
            : [(1.5 * t[0]) - (0.5 * t[1]), .. t.Zip(t[1..], (a, b) => (a + b) / 2), (1.5 * t[^1]) - (0.5 * t[^2])];
        return Array.ConvertAll(edges, edge => logarithmic ? Math.Exp(edge) : sorted[0] > 0 ? Math.Max(0, edge) : edge);
    }

    /// <summary>
    /// Adds an axis that has room for the cells around the values of a parameter, and returns those values and cells.
    /// </summary>
    private (double[] Values, double[] Edges) AddAxis(PlotModel plot, AxisPosition position, ScanAxis axis)
    {
        double[] values = [.. axis.Values.Distinct().Order()], edges = Edges(values, IsLogarithmic(values));
        bool isEnergy = axis.IsEnergyIn(runs[0].Settings);
        plot.Axes.Add(PlotAxes.Create(
            position, Figure.Literal(axis.Name, 40) + (isEnergy ? " [GeV]" : ""), edges[0], edges[^1], IsLogarithmic(values)));
        return (values, edges);
    }

    /// <summary>The range of σ, which leaves out the zeros if it is wide enough for a logarithmic scale.</summary>
    private (double Low, double High, bool Logarithmic) Range(IEnumerable<int> shown)
    {
        CrossSection[] own = [.. shown.Select(run => runs[run])];
        double least = own.Select(run => run.Sigma).Where(sigma => sigma != 0).DefaultIfEmpty().Min();
        double low = own.Min(run => run.Sigma - run.Error), high = own.Max(run => run.Sigma + run.Error);
        return least > 0 && high > 10 * least ? (least, high, true) : (low, high > low ? high : low + 1, false);
    }

    private string Lines(ScanAxis x, IGrouping<string, int>[] curves)
    {
        PlotModel plot = Figure.Create(title, null);
        AddAxis(plot, AxisPosition.Bottom, x);
        (double low, double high, bool logarithmic) = Range(curves.SelectMany(curve => curve));
        double above = curves.Length > 1 ? 0.1 + (0.07 * curves.Length) : 0.08;
        (string unit, double picobarns) = logarithmic ? ("pb", 1) : Readable.UnitFor(Math.Max(-low, high));
        (low, high) = logarithmic ? (low / 2, 1.5 * high * Math.Pow(high / low, above))
            : (low - (0.08 * (high - low)), high + (above * (high - low)));
        plot.Axes.Add(PlotAxes.Create(AxisPosition.Left, $"σ [{unit}]", low / picobarns, high / picobarns, logarithmic));
        foreach ((int index, IGrouping<string, int> curve) in curves.Index())
        {
            List<DataPoint> Line(double errors) =>
            [
                .. curve.Where(run => !logarithmic || runs[run].Sigma > 0).OrderBy(run => x.Values[run]).Select(
                    run => new DataPoint(x.Values[run], Math.Max(low, runs[run].Sigma + (errors * runs[run].Error)) / picobarns)),
            ];
            plot.Series.Add(new BandSeries(Line(-1), Line(1), Figure.Colour(index)));
            plot.Series.Add(new LineSeries
            {
                Title = curve.Key == "" ? null : Figure.Literal(curve.Key, 40),
                Color = Figure.Colour(index),
                MarkerFill = Figure.Colour(index),
                MarkerType = MarkerType.Circle,
                MarkerSize = curve.Count() > 30 ? 2 : 5,
                ItemsSource = Line(0),
            });
        }

        bool falls = runs[curves[0].MaxBy(run => x.Values[run])].Sigma < runs[curves[0].MinBy(run => x.Values[run])].Sigma;
        Figure.AddLegend(plot, falls ? LegendPosition.TopRight : LegendPosition.TopLeft);
        return Figure.ToSvg(plot);
    }

    private string Map(ScanAxis x, ScanAxis y, IGrouping<string, int> shown)
    {
        PlotModel plot = Figure.Create(title, shown.Key == "" ? null : shown.Key);
        plot.PlotMargins = new(plot.PlotMargins.Left, plot.PlotMargins.Top, 150, plot.PlotMargins.Bottom);
        (double[] Values, double[] Edges) across = AddAxis(plot, AxisPosition.Bottom, x),
        up = AddAxis(plot, AxisPosition.Left, y);
        (double low, double high, bool logarithmic) = Range(shown);
        (string unit, double picobarns) = logarithmic ? ("pb", 1) : Readable.UnitFor(Math.Max(-low, high));
        double Height(double sigma) => logarithmic ? Math.Log10(sigma) : sigma / picobarns;
        plot.Axes.Add(new LinearColorAxis
        {
            Position = AxisPosition.Right,
            Palette = OxyPalettes.Viridis(64),
            Minimum = Height(low),
            Maximum = Height(high),
            MinimumMajorStep = logarithmic ? 1 : 0,
            Title = $"σ [{unit}]",
            TitleFontSize = 20,
            AxisDistance = 10,
            MajorTickSize = 22,
            TickStyle = TickStyle.None,
            AxisTickToLabelDistance = 28,
            LabelFormatter = height => (logarithmic ? Figure.Typeset($"10^{{{height:0}}}") : $"{height:G5}").Replace('-', '−'),
        });

        // Where σ is zero the cell stays white.
        var cells = new RectangleSeries();
        cells.Items.AddRange(
            from run in shown
            where runs[run].Sigma != 0
            let i = Array.IndexOf(across.Values, x.Values[run])
            let j = Array.IndexOf(up.Values, y.Values[run])
            select new RectangleItem(
                across.Edges[i], across.Edges[i + 1], up.Edges[j], up.Edges[j + 1], Height(runs[run].Sigma)));
        plot.Series.Add(cells);
        return Figure.ToSvg(plot);
    }
}
