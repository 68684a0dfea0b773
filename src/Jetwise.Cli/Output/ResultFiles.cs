namespace Jetwise.Cli;

/// <summary>A histogram of a run with its plot, under a name that no other has.</summary>
internal sealed record HistogramFigure(string Name, HistogramResult Result, string Svg)
{
    /// <summary>The name of its files, without the extension.</summary>
    public string FileName => $"histogram-{Name}";
}

/// <summary>What a run leaves in its folder for people and their scripts.</summary>
internal static class ResultFiles
{
    /// <summary>Writes result.json, report.html, and the histograms as CSV, SVG and YODA.</summary>
    public static void Write(string folder, CrossSection result, RunOptions options, string? title)
    {
        void Save(string name, string text) => AtomicFile.Write(Path.Combine(folder, name), text);

        title = string.IsNullOrWhiteSpace(title) ? null : title;
        Save("result.json", ResultJson.Write(result, options));
        var figures = new List<HistogramFigure>();
        var timesSeen = new Dictionary<string, int>();
        foreach (HistogramResult histogram in result.Histograms)
        {
            string name = Observable.Of(histogram.Histogram).Name;
            int times = timesSeen[name] = timesSeen.GetValueOrDefault(name) + 1;
            string caption = Report.Caption(result.Settings, withProcess: title is not null);
            string svg = HistogramPlot.Svg(title ?? result.Settings.Process, caption, new Curve("Jetwise LO", histogram));
            var figure = new HistogramFigure(times == 1 ? name : $"{name}-{times}", histogram, svg);
            Save($"{figure.FileName}.csv", HistogramCsv.Write(histogram, result.Settings.Process, title));
            Save($"{figure.FileName}.svg", svg);
            figures.Add(figure);
        }

        if (figures.Count > 0)
        {
            Save("histograms.yoda", YodaFile.Write(result, figures));
        }

        Save("report.html", Report.Write(result, options, title, figures));
    }
}
