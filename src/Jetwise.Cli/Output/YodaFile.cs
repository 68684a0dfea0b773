using System.Text;

namespace Jetwise.Cli;

/// <summary>
/// The histograms in YODA 2's text format, laid out as Rivet does: dσ/dx under /JETWISE, once more for each variation, and the
/// bin sums under /RAW/JETWISE. rivet-merge reads only /RAW, where it needs a cross section and a sum of weights for each weight.
/// </summary>
internal static class YodaFile
{
    private const string NoValue = "nan\t---\t---";

    public static string Write(CrossSection result, IEnumerable<HistogramFigure> figures)
    {
        var text = new StringBuilder();
        void Add(string type, string path, string title, IEnumerable<string> lines, params string[] notes)
        {
            string tag = $"YODA_{type.ToUpperInvariant()}_V3";
            string[] opening = [$"BEGIN {tag} {path}", $"Path: {path}", $"Title: {title}", $"Type: {type}", .. notes, "---"];
            text.AppendJoin('\n', [.. opening, .. lines, $"END {tag}", "\n"]);
        }

        string[] estimateHeadings = ["ErrorLabels: [\"stats\"]", "# value\terrDn(1)\terrUp(1)"];
        foreach ((string weight, double sigma, double error) in result.Variations
            .Select(variation => ($"[{variation.Name}]", variation.Sigma, variation.Error))
            .Prepend(("", result.Sigma, result.Error)))
        {
            // Rivet scales a histogram by σ ÷ the sum of weights, and ours are in pb already.
            string[] estimate = [.. estimateHeadings, Row(sigma, -error, error)];
            Add("Estimate0D", "/_XSEC" + weight, "cross section in pb", estimate);
            Add("Estimate0D", "/RAW/_XSEC" + weight, "cross section in pb", estimate);
            Add("Counter", "/RAW/_EVTCOUNT" + weight, "sum of weights",
                ["# sumW\tsumW2\tnumEntries", Row(sigma, error * error, result.Points)]);
        }

        foreach ((string name, HistogramResult histogram, _) in figures)
        {
            string path = $"/JETWISE/{name}", title = Observable.Of(histogram.Histogram).Meaning;
            string edges = $"Edges(A1): [{string.Join(", ", histogram.Edges.Select(Quantity.Text))}]";
            double Width(int bin) => histogram.Edges[bin + 1] - histogram.Edges[bin];

            HistogramBin[] all = [histogram.Underflow, .. histogram.Bins, histogram.Overflow];
            void AddSums(string weight, IEnumerable<double> sigmas, HistogramResult? own) =>
                Add("Histo1D", $"/RAW{path}{weight}", title,
            [
                edges, "# sumW\tsumW2\tsumW(A1)\tsumW2(A1)\tnumEntries",
                .. sigmas.Select((sigma, i) => Sums(all[i], sigma,
                    own is null ? null : (i == 0 ? own.Underflow : i > own.Bins.Count ? own.Overflow : own.Bins[i - 1]).Error)),
            ]);
            void AddEstimate(string weight, HistogramResult own)
            {
                int[] few = [.. own.Bins.Index().Where(bin => bin.Item.HasFewEntries).Select(bin => bin.Index + 1)];
                Add("Estimate1D", path + weight, title,
                [
                    edges, .. estimateHeadings, NoValue,
                    .. own.Bins.Select((bin, i) => Row(bin.Sigma / Width(i), -bin.Error / Width(i), bin.Error / Width(i))),
                    NoValue,
                ], few.Length == 0 ? [] : [$"FewEntries: [{string.Join(", ", few)}]"]);
            }

            AddSums("", all.Select(bin => bin.Sigma), null);
            AddEstimate("", histogram);
            foreach ((VariationResult variation, double[] sigmas) in result.Variations.Zip(histogram.Variations))
            {
                HistogramResult? own = histogram.Reweighted.GetValueOrDefault(variation.Name);
                AddSums($"[{variation.Name}]", sigmas, own);
                if (own is not null)
                {
                    AddEstimate($"[{variation.Name}]", own);
                    continue;
                }

                Add("Estimate1D", $"{path}[{variation.Name}]", title,
                    [edges, "# value", "nan", .. sigmas[1..^1].Select((sigma, i) => Row(sigma / Width(i))), "nan"]);
            }
        }

        return text.ToString();
    }

    /// <summary>The moments of a variation are the bin's, in proportion. So is its error, unless it has its own.</summary>
    private static string Sums(HistogramBin bin, double sigma, double? ownError)
    {
        double factor = bin.Sigma == 0 ? 1 : sigma / bin.Sigma, error = ownError ?? (factor * bin.Error);
        return Row(sigma, error * error, factor * bin.FirstMoment, factor * bin.SecondMoment, bin.Fills);
    }

    private static string Row(params double[] numbers) => string.Join('\t', numbers.Select(Quantity.Text));
}
