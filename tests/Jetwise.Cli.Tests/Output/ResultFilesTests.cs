using System.Globalization;
using System.Text.Json;
using System.Xml.Linq;

namespace Jetwise.Cli.Tests;

public sealed class ResultFilesTests : IDisposable
{
    private const string Hostile = "=1+1 <script>alert(1)</script> & ]]> \"a_{b}\"";

    private static readonly CrossSection Result = ToyResult.With(
        new("pt", 20, 40, 1000) { Logarithmic = true }, new("eta", 16, -4, 4), new("PT", 10, 30, 130));

    private readonly Sandbox sandbox = new();

    public void Dispose() => sandbox.Dispose();

    [Fact]
    public void The_titles_in_a_YODA_file_are_ASCII() =>
        Assert.All(Observable.All, observable => Assert.True(System.Text.Ascii.IsValid(observable.Meaning), observable.Name));

    [Fact]
    public void A_repeated_observable_gets_files_of_its_own()
    {
        ResultFiles.Write(sandbox.Folder, Result, new(), null);
        Assert.Equal(
            [
                "histogram-eta.csv", "histogram-eta.svg", "histogram-pt-2.csv", "histogram-pt-2.svg", "histogram-pt.csv",
                "histogram-pt.svg", "histograms.yoda", "report.html", "result.json",
            ],
            Directory.GetFiles(sandbox.Folder).Select(Path.GetFileName).Order(StringComparer.Ordinal));
    }

    [Fact]
    public void The_csv_holds_every_digit_and_no_formula()
    {
        HistogramResult histogram = Result.Histograms[0];
        string[] lines = HistogramCsv.Write(histogram, "p p > 3j", Hostile).TrimEnd().Split('\n');
        Assert.Equal(
            "bin,low,high,sigma_pb,error_pb,scale_low_pb,scale_high_pb,pdf_low_pb,pdf_high_pb,observable,process,title,"
                + "effective_entries,few_entries",
            lines[0]);
        Assert.Equal(23, lines.Length);
        Assert.StartsWith("underflow,,40,", lines[1]);
        Assert.StartsWith("overflow,1000,,", lines[^1]);
        Assert.Contains(",\"'=1+1 <script>alert(1)</script> & ]]> \"\"a_{b}\"\"\",", lines[2]);

        HistogramBin bin = histogram.Bins[0];
        (Band scale, Band pdf) = (bin.ScaleBand!.Value, bin.PdfBand!.Value);
        Assert.Equal(
            [1, 40, histogram.Edges[1], bin.Sigma, bin.Error, scale.Low, scale.High, pdf.Low, pdf.High],
            lines[2].Split(',')[..9].Select(cell => double.Parse(cell, CultureInfo.InvariantCulture)));
    }

    [Fact]
    public void A_plot_shows_its_title_as_text_with_units_and_bands()
    {
        string[] texts = Texts(HistogramPlot.Svg(Hostile + "\u0001\uE000", null, new Curve("<b>", Result.Histograms[0])));
        Assert.Contains(Hostile, texts);
        Assert.Superset(
            new HashSet<string> { "<b>", "pT [GeV]", "dσ/dpT [pb/GeV]", "Scale envelope", "PDF envelope", "Ratio", "50", "1000" },
            texts.ToHashSet());
    }

    [Fact]
    public void An_overlay_names_each_curve()
    {
        string[] texts = Texts(
            HistogramPlot.Svg("Two", null, new("first", Result.Histograms[0]), new("second", Result.Histograms[2])));
        Assert.Superset(new HashSet<string> { "first", "second" }, texts.ToHashSet());
    }

    [Theory]
    [InlineData(1, 0, 1, false)]
    [InlineData(10_000, 0, 500, false)]
    [InlineData(5, 1e-90, 1e300, true)]
    [InlineData(5, -1e300, 1e300, false)]
    [InlineData(5, 1e-90, 2e-90, false)]
    [InlineData(3, 50, 50.00001, true)]
    [InlineData(3, 1e15, 1.00000000001e15, false)]
    public void Any_binning_can_be_drawn(int bins, double low, double high, bool logarithmic)
    {
        CrossSection result = ToyResult.With(new Histogram("pt", bins, low, high) { Logarithmic = logarithmic });
        string svg = HistogramPlot.Svg("", null, new Curve("a", result.Histograms[0]));
        Assert.Contains("pT [GeV]", Texts(svg));
        Assert.DoesNotMatch("NaN|Infinity", svg);
    }

    [Fact]
    public void A_run_in_which_nothing_passed_still_has_a_report()
    {
        var tally = new Tally(Job.Create(new("p p > 3j"), makesEvents: false)) { Points = 100 };
        string page = Report.Write(tally.Result(), new(), null, []);
        Assert.Contains("No point passed the cuts", page);
        Assert.DoesNotContain("NaN", page);
    }

    [SkippableFact]
    public void Yoda_reads_back_every_bin()
    {
        string? rivet = Environment.GetEnvironmentVariable("JETWISE_RIVET");
        Skip.If(string.IsNullOrEmpty(rivet), "JETWISE_RIVET does not name an environment with YODA.");
        ResultFiles.Write(sandbox.Folder, Result, new(), Hostile);
        JsonElement objects = Sandbox.Finish(sandbox.StartProgram(
            Path.Combine(rivet, "bin", "python"), Repository.PathOf("tools", "check-yoda.py"), "histograms.yoda")).Json;
        void Check(string path, IEnumerable<(double Value, double Error)> expected) => Assert.Equal(
            expected.SelectMany(bin => new[] { bin.Value, bin.Error }),
            objects.GetProperty(path).GetProperty("bins").Deserialize<double[][]>()!.SelectMany(bin => bin),
            (a, b) => Math.Abs(a - b) <= 1e-12 * Math.Abs(a));

        HistogramResult pt = Result.Histograms[0];
        double Width(int bin) => pt.Edges[bin + 1] - pt.Edges[bin];
        Check("/_XSEC", [(Result.Sigma, Result.Error)]);
        Check("/RAW/JETWISE/pt", pt.Bins.Select(bin => (bin.Sigma, bin.Error)));
        Check("/JETWISE/pt", pt.Bins.Select((bin, i) => (bin.Sigma / Width(i), bin.Error / Width(i))));
        Check("/JETWISE/pt[MUR2_MUF1_MEMBER0]", pt.Bins.Select((bin, i) => (Math.Pow(2, -0.4) * bin.Sigma / Width(i), 0.0)));
    }

    [SkippableTheory]
    [InlineData(360)]
    [InlineData(1400)]
    public void In_Chromium_the_report_fits_its_window_and_keeps_text_as_text(int width)
    {
        string? chromium = (Environment.GetEnvironmentVariable("PATH") ?? "").Split(Path.PathSeparator)
            .Select(folder => Path.Combine(folder, "chromium")).FirstOrDefault(File.Exists);
        Skip.If(chromium is null, "chromium is not on the PATH.");
        string path = "/data/" + new string('x', 200) + Hostile;
        ResultFiles.Write(sandbox.Folder, Result with { Events = new(10, 0, 0, path) }, new(), Hostile);

        // The report runs no scripts, so a page around it takes the measurements.
        sandbox.Write("probe.html", $$"""
            <meta charset="utf-8"><pre></pre>
            <iframe src="report.html" width="{{width}}" onload="
              const page = this.contentDocument, root = page.documentElement;
              document.querySelector('pre').textContent = encodeURIComponent(JSON.stringify({
                title: page.querySelector('h1').textContent,
                text: page.body.innerText,
                foreign: page.querySelectorAll('script, link, [src]:not([src^=data])').length,
                plots: [...page.images].filter(image => image.naturalWidth > 0).length,
                overflows: [root, ...page.querySelectorAll('.table')].filter(box => box.scrollWidth > box.clientWidth)
                    .length }))">
            </iframe>
            """);
        string dom = Sandbox.Finish(sandbox.StartProgram(chromium,
        [
            "--headless", "--disable-gpu", "--disable-quic", "--no-first-run", "--disable-background-networking",
            "--disable-sync",
            "--disable-component-update", "--allow-file-access-from-files", $"--user-data-dir={sandbox.PathOf("profile")}",
            .. Environment.IsPrivilegedProcess ? ["--no-sandbox"] : Array.Empty<string>(),
            "--dump-dom", new Uri(sandbox.PathOf("probe.html")).AbsoluteUri,
        ])).Succeeded().Out;

        var seen = JsonElement.Parse(Uri.UnescapeDataString(dom.Split("<pre>")[1].Split("</pre>")[0]));
        int Count(string name) => seen.GetProperty(name).GetInt32();
        Assert.Equal(Hostile, seen.GetProperty("title").GetString());
        Assert.Equal((0, 4, 0), (Count("foreign"), Count("plots"), Count("overflows")));
        Assert.All(
            [path, "σ = ", "g g > 3g", "75.0%", "PDF, envelope of the members", "pt-min"],
            expected => Assert.Contains(expected, seen.GetProperty("text").GetString()));
    }

    private static string[] Texts(string svg) =>
        [.. XDocument.Parse(svg).Descendants().Where(node => node.Name.LocalName == "text").Select(node => node.Value.Trim())];
}
