namespace Jetwise.Cli;

/// <summary>The one report of a scan: its cross sections, their ratios, and its histograms laid over each other.</summary>
internal static class ScanReport
{
    public static string Title(ScanRatios scan, string? given) => !string.IsNullOrWhiteSpace(given) ? given
        : scan.HasProcesses ? $"Scan from {scan.Runs[0].Settings.Process} to {scan.Runs[^1].Settings.Process}"
        : $"Scan of {scan.Runs[0].Settings.Process}";

    /// <param name="scan">The runs.</param>
    /// <param name="folders">The subfolder of each, or null if it had nothing to run.</param>
    /// <param name="options">Their limits.</param>
    /// <param name="title">Its <see cref="Title"/>.</param>
    /// <param name="plots">Its <see cref="ScanPlots"/>.</param>
    public static string Write(ScanRatios scan, string?[] folders, RunOptions options, string title, string[] plots)
    {
        CrossSection[] open = Array.FindAll(scan.Runs, run => run.Points > 0);
        CrossSection first = open[0];
        IEnumerable<Html> warnings = open.SelectMany(run => run.Warnings, (run, warning) => (Run: run, Text: warning))
            .GroupBy(warning => warning.Text, warning => scan.Label(warning.Run))
            .Select(same => same.Count() == open.Length ? same.Key : $"{string.Join("; ", same)}: {same.Key}")
            .Select(Report.Warning);
        string[] closed = [.. scan.Runs.Where(run => run.Points == 0).SelectMany(run => run.Warnings)];
        Html whyClosed = closed is [] ? Html.Empty
            : Html.Folded("Why σ is 0 at some points", Html.Of($"{closed.Select(Report.Warning)}"));
        Html context = scan.HasEnergies ? Html.Empty
            : Html.Of($"<p class=\"note\">{Report.Caption(first.Settings, withProcess: false)}</p>");
        string ofScales = first.ScaleBand is null ? "" : " Scales vary in both runs alike.";
        Html sigmas = Html.Table(["Run", "σ", first.ScaleBand is null ? "" : "Scales"], scan.Runs.Zip(folders, (run, folder) =>
            new object[]
            {
                folder is null ? scan.Label(run) : Html.Of($"<a href=\"{Link(folder)}/report.html\">{scan.Label(run)}</a>"),
                Readable.Sigma(run.Sigma, run.Error), Summary.Spread(run.ScaleBand, run.Sigma),
            }));
        IEnumerable<ScanRatio> shown = scan.All.Where(ratio => scan.Runs[ratio.Numerator].Points > 0);
        Html ratios = Html.Of($"""
            {Html.Table(["Run", "over", "Ratio", first.ScaleBand is null ? "" : "Scales"], shown.Select(scan.Row))}
            <p class="note">The errors take the runs as independent.{ofScales}</p>
            """);
        IEnumerable<Html> images = plots.Select(plot => Html.Image(plot, "The cross section in the scan"));
        return Report.Page(title, Html.Of($"{context}{warnings}"), Html.Of($"""
            {Report.Section("Cross sections", Html.Of($"{images}{sigmas}{whyClosed}"))}
            {Report.Section("Ratios", ratios)}
            {scan.Runs.MaxBy(run => run.Histograms.Count)!.Histograms.Select(histogram => Overlay(scan, title, histogram))}
            {Report.Settings(first with { Terms = open }, options)}
            """), Html.Of($"Each run has a report of its own, behind its name. The numbers are in scan.csv and result.json."));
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
            {curves.Values.Chunk(ScanPlots.MostCurves)
                .Select(some => Html.Image(HistogramPlot.Svg(title, null, some), $"{name} in each run"))}
            {ratios}
            """));
    }
}
