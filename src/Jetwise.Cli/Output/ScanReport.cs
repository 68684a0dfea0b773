using OxyPlot;
using OxyPlot.Axes;
using OxyPlot.Legends;
using OxyPlot.Series;

namespace Jetwise.Cli;

/// <summary>The one report of a scan: its cross sections, their ratios, and its histograms laid over each other.</summary>
internal static class ScanReport
{
    /// <summary>As many curves as there are colours to tell them apart.</summary>
    private const int MostCurves = 6;

    /// <param name="scan">The runs.</param>
    /// <param name="folders">The subfolder of each.</param>
    /// <param name="options">Their limits.</param>
    /// <param name="title">The user's title, if any.</param>
    public static string Write(ScanRatios scan, IEnumerable<string> folders, RunOptions options, string? title)
    {
        CrossSection first = scan.Runs[0];
        title = !string.IsNullOrWhiteSpace(title) ? title
            : scan.HasProcesses ? $"Scan from {first.Settings.Process} to {scan.Runs[^1].Settings.Process}"
            : $"Scan of {first.Settings.Process}";
        IEnumerable<Html> warnings = scan.Runs.SelectMany(run => run.Warnings, (run, warning) => (Run: run, Text: warning))
            .GroupBy(warning => warning.Text, warning => scan.Label(warning.Run))
            .Select(same => same.Count() == scan.Runs.Length ? same.Key : $"{string.Join("; ", same)}: {same.Key}")
            .Select(Report.Warning);
        Html sigmas = Html.Table(["Run", "σ", first.ScaleBand is null ? "" : "Scales"], scan.Runs.Zip(folders, (run, folder) =>
            new object[]
            {
                Html.Of($"<a href=\"{Link(folder)}/report.html\">{scan.Label(run)}</a>"),
                Readable.Sigma(run.Sigma, run.Error), Summary.Spread(run.ScaleBand, run.Sigma),
            }));
        Html ratios = Html.Of($"""
            {Html.Table(["Run", "over", "Ratio", first.ScaleBand is null ? "" : "Scales"], scan.All.Select(scan.Row))}
            <p class="note">The errors take the runs as independent. Scales vary in both runs alike.</p>
            """);
        Html energies = scan.HasEnergies && scan.Runs.All(run => run.Sigma > 0)
            ? Report.Section("Energy", Html.Image(EnergyPlot(scan, title), "The cross section against the energy"))
            : Html.Empty;
        return Report.Page(title, Html.Of($"{warnings}"), Html.Of($"""
            {Report.Section("Cross sections", sigmas)}
            {Report.Section("Ratios", ratios)}
            {energies}
            {scan.Runs.MaxBy(run => run.Histograms.Count)!.Histograms.Select(histogram => Overlay(scan, title, histogram))}
            {Report.Settings(first with { Terms = scan.Runs }, options)}
            """), Html.Of($"Each run has a report of its own, behind its name. The numbers are in result.json."));
    }

    private static string Link(string folder) =>
        string.Join('/', folder.Split(Path.DirectorySeparatorChar).Select(Uri.EscapeDataString));

    /// <summary>The lower multiplicities of a range lack the histograms of further jets.</summary>
    private static Html Overlay(ScanRatios scan, string title, HistogramResult first)
    {
        string wanted = SettingSyntax.Show(first.Histogram);
        Dictionary<int, Curve> curves = scan.Runs.Index()
            .SelectMany(run => run.Item.Histograms.Where(own => SettingSyntax.Show(own.Histogram) == wanted).Take(1)
                .Select(own => (run.Index, new Curve(scan.Label(run.Item), own))))
            .ToDictionary();
        ScanRatio[] pairs =
            Array.FindAll(scan.All, one => curves.ContainsKey(one.Numerator) && curves.ContainsKey(one.Denominator));
        string Cell(ScanRatio ratio, int bin)
        {
            HistogramBin a = curves[ratio.Numerator].Histogram.Bins[bin], b = curves[ratio.Denominator].Histogram.Bins[bin];
            (double value, double error) = ScanRatios.Divide(a.Sigma, a.Error, b.Sigma, b.Error);
            return a.Sigma == 0 || b.Sigma == 0 ? "" : Readable.Number(value, error);
        }

        Html ratios = first.Bins.Count > Report.MostBinsListed ? Html.Empty : Html.Folded("Ratios in each bin", Html.Table(
            ["Bin", .. pairs.Select(ratio => $"{curves[ratio.Numerator].Label} over {curves[ratio.Denominator].Label}")],
            first.Bins.Select((_, bin) =>
                (object[])[$"{first.Edges[bin]:G6} to {first.Edges[bin + 1]:G6}", .. pairs.Select(one => Cell(one, bin))])));
        string name = first.Histogram.Observable;
        return Report.Section($"Histogram: {name}", Html.Of($"""
            {curves.Values.Chunk(MostCurves)
                .Select(some => Html.Image(HistogramPlot.Svg(title, null, some), $"{name} in each run"))}
            {ratios}
            """));
    }

    private static string EnergyPlot(ScanRatios scan, string title)
    {
        double low = scan.Runs.Min(run => run.Sigma), high = scan.Runs.Max(run => run.Sigma);
        double left = scan.Runs.Min(run => run.Settings.Energy), right = scan.Runs.Max(run => run.Settings.Energy);
        PlotModel plot = Figure.Create(title, null);
        plot.Axes.Add(PlotAxes.Create(AxisPosition.Bottom, "√s [TeV]", left / 1100, right / 900, logarithmic: true));
        plot.Axes.Add(PlotAxes.Create(AxisPosition.Left, "σ [pb]", low / 2, 2 * high * Math.Pow(high / low, 0.15), true));
        foreach ((int index, IEnumerable<CrossSection> runs) in scan.Runs.GroupBy(ScanRatios.Curve).Index())
        {
            plot.Series.Add(new LineSeries
            {
                Title = Figure.Literal(ScanRatios.Curve(runs.First()), 40),
                Color = Figure.Colour(index),
                MarkerFill = Figure.Colour(index),
                MarkerType = MarkerType.Circle,
                MarkerSize = 5,
                ItemsSource = runs.Select(run => new DataPoint(run.Settings.Energy / 1000, run.Sigma)).OrderBy(p => p.X).ToList(),
            });
        }

        Figure.AddLegend(plot, LegendPosition.TopLeft);
        return Figure.ToSvg(plot);
    }
}
