namespace Jetwise.Cli;

/// <summary>report.html: one page that needs no other file, no network and no scripts.</summary>
internal static class Report
{
    public const int MostBinsListed = 200;
    private const int SubprocessesShown = 12;

    private static readonly Html BeforeMerging = Html.Of($"""
        <p class="note">This and the histograms are before merging. The shower vetoes the overlap of the multiplicities, and so
        lowers them.</p>
        """);

    public static string Write(CrossSection result, RunOptions options, string? title, IReadOnlyList<HistogramFigure> figures)
    {
        Html header = Html.Of($"""
            <p class="note">{Caption(result.Settings, withProcess: title is not null)}</p>
            <p id="sigma">σ = {Readable.Sigma(result.Sigma, result.Error)}</p>
            {(result.Settings.Merging is null ? Html.Empty : BeforeMerging)}
            {Warnings(result, options).Select(Warning)}
            """);
        Html main = Html.Of($"""
            {Section("Uncertainties", Uncertainties(result))}
            {(result.Weights.OfParameters > 0 ? Section("Other parameters", OtherParameters(result)) : Html.Empty)}
            {Section("Run", Html.Table([], RunRows(result)))}
            {(result.Multiplicities.Count > 1 ? Section("Multiplicities", Multiplicities(result)) : Html.Empty)}
            {Section("Subprocesses", Subprocesses(result))}
            {(result.Terms.Count == 0 ? Section("Convergence", Convergence(result)) : Section("Sum of", Terms(result)))}
            {figures.Select(figure => Section($"Histogram: {figure.Result.Histogram.Observable}", Distribution(figure)))}
            {Settings(result, options)}
            """);
        Html repeat =
            result.Terms.Count > 0 ? Html.Empty : Html.Of($"To repeat this run: <code>jetwise run card.toml --out again</code>.");
        return Page(title ?? result.Settings.Process, header, main, Html.Of($"{repeat}\nThe numbers are in result.json."));
    }

    public static string Page(string title, Html header, Html main, Html footer) => Html.Of($"""
        <!DOCTYPE html>
        <html lang="en">
        <head>
        <meta charset="utf-8">
        <meta name="viewport" content="width=device-width, initial-scale=1">
        <meta http-equiv="Content-Security-Policy" content="default-src 'none'; img-src data:; style-src 'unsafe-inline'">
        <title>{title} · Jetwise</title>
        {Html.StyleSheet()}
        </head>
        <body>
        <header>
        <p class="note">Jetwise {Checkpoint.ProgramVersion} · leading order</p>
        <h1>{title}</h1>
        {header}
        </header>
        <main>
        {main}
        </main>
        <footer class="note">{footer}</footer>
        </body>
        </html>

        """).ToString();

    /// <summary>What a plot or the page is about, such as <c>p p &gt; 4j, √s = 14 TeV, MRST99</c>.</summary>
    public static string Caption(Settings settings, bool withProcess) =>
        (withProcess ? $"{settings.Process}, " : "")
        + $"√s = {Readable.Energy(settings.Energy)}"
        + (settings.Beams == Beams.ProtonAntiproton ? ", ppbar" : "")
        + (settings.Beams == Beams.Partons ? ", no PDF"
            : settings.Beams == Beams.Named ? settings.Isr ? ", with ISR" : ""
            : Path.IsPathRooted(settings.Pdf) ? ", …/" + string.Join('/', settings.Pdf.Split('/').TakeLast(2))
            : $", {settings.Pdf}");

    public static Html Section(string heading, Html content) => Html.Of($"<section><h2>{heading}</h2>\n{content}</section>\n");

    public static Html Warning(string text) => Html.Of($"<p class=\"warning\">{text}</p>");

    public static Html Settings(CrossSection result, RunOptions options) =>
        Html.Of($"<section id=\"settings\"><h2>Settings</h2><div>{SettingTables(result, options)}</div></section>");

    private static Html Terms(CrossSection sum) => Html.Table(
        ["Run", "σ"], sum.Terms.Select(term => new object[] { Summary.Term(term, sum), Readable.Sigma(term.Sigma, term.Error) }));

    private static IEnumerable<string> Warnings(CrossSection result, RunOptions options)
    {
        foreach (string doubt in result.Warnings)
        {
            yield return doubt;
        }

        if (options.Shard.Count > 1)
        {
            yield return $"This is shard {options.Shard.Index} of {options.Shard.Count} alone. "
                + "Combine the shards with jetwise merge.";
        }
    }

    private static Html Uncertainties(CrossSection result)
    {
        object[] Row(string source, Band band) => [source, Change(result, band.Low), Change(result, band.High)];

        List<object[]> rows = [Row("Monte Carlo, 1σ", new(result.Sigma - result.Error, result.Sigma + result.Error))];
        if (result.ScaleBand is { } scale)
        {
            rows.Add(Row($"Scales, envelope of {(result.Settings.ScalePairs == 9 ? "nine" : "seven")}", scale));
        }

        if (result.PdfBand is { } pdf)
        {
            rows.Add(Row(pdf.IsEnvelope ? "PDF, envelope of the members" : "PDF, 1σ", pdf));
        }

        Html advice = result.ScaleBand is not null || result.Settings.Beams == Beams.Named ? Html.Empty : Html.Of($"""
            <p class="note">At leading order the choice of scale matters far more than the Monte Carlo error.
            <code>--scale-variations</code> estimates by how much.</p>
            """);
        int own = result.Weights.FirstOfParameters;
        Html alternatives = Alternatives(result, Array.FindAll(result.Alternatives, one => one.Index < own));
        Html variations =
            own == 0 ? Html.Empty : Html.Folded($"All {own} variations", Sigmas("Weight", result.Variations.Take(own)));
        return Html.Of($"{Html.Table(["Source", "Down", "Up"], rows)}{advice}{alternatives}{variations}");
    }

    private static Html OtherParameters(CrossSection result)
    {
        int first = result.Weights.FirstOfParameters;
        int terms =
            result.Weights.Groups.Where(group => group.Name == Variations.PolynomialGroup).Sum(group => group.Weights.Count);
        Html polynomial = terms == 0 ? Html.Empty : Sigmas("Term of the polynomial", result.Variations.TakeLast(terms));
        return Html.Of($"""
            {Alternatives(result, Array.FindAll(result.Alternatives, one => one.Index >= first))}
            {(terms > SubprocessesShown ? Html.Folded($"The {terms} terms of the polynomial", polynomial) : polynomial)}
            """);
    }

    private static string Change(CrossSection result, double sigma) =>
        result.Sigma == 0 ? "" : $"{(sigma - result.Sigma) / Math.Abs(result.Sigma):+0.00%;−0.00%;0%}";

    private static Html Sigmas(string heading, IEnumerable<VariationResult> weights) =>
        Html.Table([heading, "σ"], weights.Select(one => new object[] { one.Name, Readable.Sigma(one.Sigma, one.Error) }));

    private static Html Alternatives(CrossSection result, Alternative[] others) => others is [] ? Html.Empty : Html.Table(
        ["With", "σ", "Change", others.Any(one => one.Band is not null) ? "Its own band" : "",
            others.Any(one => result.Events?.Effective.ContainsKey(one.Index) == true) ? "Effective events" : ""],
        others.Select(one => new object[]
        {
            one.Label, Readable.Sigma(one.Value, result.Variations[one.Index].Error), Change(result, one.Value),
            Summary.Spread(one.Band, one.Value),
            result.Events?.Effective.TryGetValue(one.Index, out double events) == true ? $"{events:N0}" : "",
        }));

    private static IEnumerable<object[]> RunRows(CrossSection result)
    {
        yield return ["Points", $"{result.Points:N0}"];
        yield return ["Passed the cuts", Readable.Percent((double)result.PassedPoints / Math.Max(1, result.Points))];
        yield return ["CPU time", Readable.Duration(result.CpuSeconds)];
        if (result.Events is { } events)
        {
            yield return
                ["Events", $"{events.Count:N0}" + (events.Negative > 0 ? $", {events.Negative:N0} of negative weight" : "")];
            yield return
                ["Overweight share", result.Settings.Weighted ? "weighted events" : Readable.Percent(events.OverweightShare)];
            yield return ["Event file", events.File ?? "none"];
        }
    }

    private static Html Multiplicities(CrossSection result)
    {
        Html table = Html.Table(MultiplicityTable.Headings(result), MultiplicityTable.Rows(result));
        return Html.Of($"{table}{FewEntriesNote(MultiplicityTable.HasMarks(result))}");
    }

    private static Html Subprocesses(CrossSection result)
    {
        Html Shares(IEnumerable<SubprocessResult> parts) => Html.Table(["Subprocess", "σ", "Share"], parts.Select(part =>
        {
            double share = result.Sigma == 0 ? 0 : part.Sigma / result.Sigma;
            Html bar = Html.Of(
                $"<span class=\"share\" style=\"--share:{Math.Clamp(share, 0, 1):0.0%}\">{Readable.Percent(share)}</span>");
            return new object[] { part.Process, Marked(part.Sigma, part.Error, part.HasFewEntries), bar };
        }));

        int rest = result.Subprocesses.Count - SubprocessesShown;
        Html more = rest > 0 ? Html.Folded($"{rest} more", Shares(result.Subprocesses.Skip(SubprocessesShown))) : Html.Empty;
        Html note = FewEntriesNote(result.Subprocesses.Any(part => part.HasFewEntries));
        return Html.Of($"{Shares(result.Subprocesses.Take(SubprocessesShown))}{more}{note}");
    }

    private static string Marked(double sigma, double error, bool few) =>
        Readable.Sigma(sigma, error) + (few ? $" {FewEntries.Mark}" : "");

    private static Html FewEntriesNote(bool needed) => needed ? Html.Of($"<p class=\"note\">{FewEntries.Note}</p>") : Html.Empty;

    private static Html Convergence(CrossSection result) => ConvergencePlot.Svg(result) is { } svg
        ? Html.Image(svg, "The cross section and its error against the number of points")
        : Html.Of($"<p class=\"note\">This run has too few steps to show how it converged.</p>");

    private static Html Distribution(HistogramFigure figure)
    {
        HistogramResult histogram = figure.Result;
        Observable observable = Observable.Of(histogram.Histogram);
        static string Sigma(HistogramBin bin) => bin.Fills == 0 ? "empty" : Marked(bin.Sigma, bin.Error, bin.HasFewEntries);

        Html bins = histogram.Bins.Count > MostBinsListed ? Html.Empty : Html.Folded("Bin contents", Html.Table(
            [observable.Unit == "" ? "Bin" : $"Bin [{observable.Unit}]", "σ"],
            histogram.Bins.Select(
                (bin, i) => new object[] { $"{histogram.Edges[i]:G6} to {histogram.Edges[i + 1]:G6}", Sigma(bin) })));
        return Html.Of($"""
            {Html.Image(figure.Svg, $"The distribution of the {observable.Meaning}")}
            <p class="note">The {observable.Meaning}.
            Underflow: {Sigma(histogram.Underflow)}. Overflow: {Sigma(histogram.Overflow)}.
            Also in {figure.FileName}.csv and .svg.</p>
            {bins}{FewEntriesNote(FewEntries.AreIn(histogram))}
            """);
    }

    private static IEnumerable<Html> SettingTables(CrossSection result, RunOptions options) =>
        RunDifferences.Shown(result, options).GroupBy(entry => entry.Setting.Group).Select(group => Html.Table(
            [$"{group.Key}", ""],
            group.Select(entry => new object[] { entry.Setting.Key, Summary.Value(entry.Setting, entry.Value) })));
}
