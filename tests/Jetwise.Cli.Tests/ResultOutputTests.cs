using System.Globalization;

namespace Jetwise.Cli.Tests;

/// <summary>The whole output for a made-up result that has every optional part.</summary>
[Trait("Category", "Quick")]
public class ResultOutputTests
{
    private static readonly Histogram Spectrum = new("pt1", 2, 30, 3000) { Logarithmic = true };

    private static readonly RunOptions Options = new() { Events = 1000, Time = TimeSpan.FromMinutes(10), Threads = 4 };

    private static readonly CrossSection Result =
        new(new("p p > 3j")
        {
            Histograms = [Spectrum],
            ScaleVariations = true,
            PdfVariations = true,
            Method = Method.ExactColour,
        })
        {
            Sigma = 2000,
            Error = 12.5,
            ScaleBand = new(1500, 2800),
            PdfBand = new(1960, 2050),
            Points = 40960,
            PassedPoints = 30720,
            NonFinitePoints = 3,
            CpuSeconds = 754,
            Events = new(1000, 0.0004, 2, "a \"b\".lhe"),
            Subprocesses = [new("g g > 3g", 1999.5, 12.5), new("q q~ > 3g", 0.5, 0.02)],
            Variations = [new("MUR2_MUF1", 1500, double.NaN)],
            Histograms =
            [
                new(Spectrum)
                {
                    Edges = [30, 300, 3000],
                    Bins =
                    [
                        new(1990, 12) { EffectiveEntries = 27500, ScaleBand = new(1493, 2786), PdfBand = new(1951, 2039) },
                        new(9.75, 0.5) { ScaleBand = new(7, 14), PdfBand = new(9, 11) },
                    ],
                    Overflow = new(0.25, 0.125),
                },
            ],
        };

    public ResultOutputTests() => CultureInfo.CurrentCulture = CultureInfo.InvariantCulture;

    [Fact]
    public void The_JSON_is_that_of_version_1() => Expected.Output("result-v1", ResultJson.Write(Result, Options));

    [Fact]
    public void The_summary_reports_bands_weights_and_points_that_were_not_finite() =>
        Expected.Output("summary", Summary.Of(Result, Options, folder: null, new Style(redirected: true)));

    [Fact]
    public void The_manual_names_every_field()
    {
        string manual = File.ReadAllText(Repository.PathOf("docs", "commands.md"));
        var json = System.Text.Json.JsonElement.Parse(ResultJson.Write(Result, Options));
        Assert.All(
            json.EnumerateObject().Concat(json.GetProperty("histograms")[0].EnumerateObject()),
            field => Assert.Contains($"`{field.Name}`", manual));
    }
}
