using System.Text.RegularExpressions;
using System.Xml.Linq;

namespace Jetwise.Cli.Tests;

/// <summary>The page's arithmetic, on made-up results of 200 ± 5 pb, a quarter of it gluonic.</summary>
[Trait("Category", "Quick")]
public class PaperPageTests
{
    private readonly List<(Settings Settings, double Precision)> runs = [];
    private readonly PaperResults results;

    public PaperPageTests() => results = new(0.01, 10, 1, (_, settings, precision) =>
    {
        runs.Add((settings, precision));
        return new(settings)
        {
            Sigma = 200,
            Error = 5,
            Points = 1000,
            Subprocesses = [new("others", 150, 4), new(settings.Process.Replace('p', 'g').Replace('j', 'g'), 50, 3)],
            Histograms =
            [
                .. settings.Histograms.Select(
                    asked => new HistogramResult(asked) { Edges = [60, 100, 600], Bins = [new(150, 4), new(50, 3)] }),
            ],
        };
    });

    [Theory]
    [InlineData("| 5 | 200.0 ± 5.0 | 458 | 2.29 ± 0.11 | 25.0 ± 1.2% | 35.7% |")]
    [InlineData("| 10 | 200.0 ± 5.0 | | | 25.0 ± 1.2% |  |")]
    [InlineData("| `q r > q r g g` | 200.0 ± 5.0 | 210 | 197 | 1.05 | 0.98 |")]
    [InlineData("| `q g > r r~ s s~ q` | 200.0 ± 5.0 | 0.065 | 0.0668 |")]
    [InlineData("| 5 | 3.27 | 1.96 |")]
    [InlineData("| all | 52 |")]
    [InlineData("none is marked †")]
    [InlineData("At 3, 4 and 5 jets the paper's Table 3 is 129 to 45605% above ours")]
    [InlineData("brings it no closer")]
    [InlineData("| `p p > 4j` | 200.0 ± 5.0 (6,200) |")]
    public void Rows_hold_the_printed_values_and_their_ratios_to_ours(string row) =>
        Assert.Contains(row, PaperPage.Write(results).ReplaceLineEndings(" "));

    [Fact]
    public void The_manuals_page_says_what_follows_from_its_numbers()
    {
        string path = Repository.PathOf("docs", "paper.md"), page = File.ReadAllText(path);

        // The page lists its runs in the order in which they are made, but for Table 3, which is made last.
        Queue<(double Sigma, double Error)> values = new(
            Regex.Matches(page[page.IndexOf("## Table 1", StringComparison.Ordinal)..], @"([\d.]+) ± ([\d.]+)").Select(Pair));
        var printed = new PaperResults(0.005, 10, 1, (label, settings, _) =>
        {
            Match total = Regex.Match(label, @"^p p > (\d+)j$");
            Match row = Regex.Match(page, $@"\n\| {total.Groups[1]} \| ([\d.]+) ± ([\d.]+) \|.*\| ([\d.]+) ± [\d.]+%");
            (double sigma, double error) = total.Success ? Pair(row) : settings.Histograms.Count > 0 ? (1, 1) : values.Dequeue();
            double gluonic = total.Success ? sigma * Quantity.Number(row.Groups[3].Value) / 100 : 0;
            return new(settings)
            {
                Sigma = sigma,
                Error = error,
                Points = 1,
                Subprocesses = [new($"g g > {total.Groups[1]}g", gluonic, 0)],
            };
        });

        Assert.Empty(values);
        Assert.Equal(Prose(PaperPage.Write(printed)), Prose(page));

        static (double, double) Pair(Match match) =>
            (Quantity.Number(match.Groups[1].Value), Quantity.Number(match.Groups[2].Value));

        // A ratio of rounded numbers may differ in its last digit, and a line may then break elsewhere.
        static string Prose(string text) =>
            Regex.Replace(Regex.Replace(text, @"(?m)^(\|[^|]*\|) [\d.]+ .*$", "$1"), @"\s+", " ");
    }

    [Fact]
    public void The_page_shows_every_figure()
    {
        Assert.Equal(4, PaperFigures.Of(results).Count());
        foreach ((string name, string svg) in PaperFigures.Of(results))
        {
            Assert.Contains($"]({name})", PaperPage.Write(results));
            Assert.Equal("svg", XElement.Parse(svg).Name.LocalName);
        }
    }

    [Fact]
    public void Runs_are_valid_and_share_no_seed()
    {
        Assert.Equal(runs.Count, runs.DistinctBy(run => run.Settings.Seed).Count());
        Assert.All(runs, run => Assert.Equal("MRST99", Job.Create(run.Settings, makesEvents: false).Settings.Pdf));
        Assert.All(runs, run => Assert.InRange(run.Precision, 0.001, 0.1));
    }

    [Theory]
    [InlineData("--most-jets", "13", "from 7")]
    [InlineData("--precision", "0", "--precision")]
    [InlineData("--out", "notes.txt", "must name a folder")]
    public void Bad_flags_are_refused_before_any_work(string flag, string value, string cause)
    {
        using var sandbox = new Sandbox();
        sandbox.Write("notes.txt", "");
        sandbox.Run("paper", flag, value).Refused(cause);
        Assert.False(Directory.Exists(sandbox.PathOf("docs")));
    }
}
