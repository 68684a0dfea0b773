using System.Text;

namespace Jetwise.Cli;

/// <summary>
/// The histograms in YODA 2's text format, laid out as Rivet does: dσ/dx under /JETWISE, once more for each variation, and the
/// bin sums under /RAW/JETWISE.
/// </summary>
internal static class YodaFile
{
    private const string NoValue = "nan\t---\t---";

    public static string Write(CrossSection result, IEnumerable<HistogramFigure> figures)
    {
        var text = new StringBuilder();
        void Add(string type, string path, string title, IEnumerable<string> lines)
        {
            string tag = $"YODA_{type.ToUpperInvariant()}_V3";
            string[] opening = [$"BEGIN {tag} {path}", $"Path: {path}", $"Title: {title}", $"Type: {type}", "---"];
            text.AppendJoin('\n', [.. opening, .. lines, $"END {tag}", "\n"]);
        }

        string[] estimateHeadings = ["ErrorLabels: [\"stats\"]", "# value\terrDn(1)\terrUp(1)"];
        Add("Estimate0D", "/_XSEC", "cross section in pb", [.. estimateHeadings, Row(result.Sigma, -result.Error, result.Error)]);
        foreach ((string name, HistogramResult histogram, _) in figures)
        {
            string path = $"/JETWISE/{name}", title = Observable.Of(histogram.Histogram).Meaning;
            string edges = $"Edges(A1): [{string.Join(", ", histogram.Edges.Select(Quantity.Text))}]";
            double Width(int bin) => histogram.Edges[bin + 1] - histogram.Edges[bin];

            HistogramBin[] all = [histogram.Underflow, .. histogram.Bins, histogram.Overflow];
            Add("Histo1D", "/RAW" + path, title,
            [
                edges, "# sumW\tsumW2\tsumW(A1)\tsumW2(A1)\tnumEntries",
                .. all.Select(bin => Row(bin.Sigma, bin.Error * bin.Error, bin.FirstMoment, bin.SecondMoment, bin.Fills)),
            ]);
            Add("Estimate1D", path, title,
            [
                edges, .. estimateHeadings, NoValue,
                .. histogram.Bins.Select((bin, i) => Row(bin.Sigma / Width(i), -bin.Error / Width(i), bin.Error / Width(i))),
                NoValue,
            ]);
            foreach ((VariationResult variation, double[] sigmas) in result.Variations.Zip(histogram.Variations))
            {
                Add("Estimate1D", $"{path}[{variation.Name}]", title,
                    [edges, "# value", "nan", .. sigmas[1..^1].Select((sigma, i) => Row(sigma / Width(i))), "nan"]);
            }
        }

        return text.ToString();
    }

    private static string Row(params double[] numbers) => string.Join('\t', numbers.Select(Quantity.Text));
}
