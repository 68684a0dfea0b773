namespace Jetwise.Cli;

/// <summary>One histogram as a plain table: a line of headings, then the underflow, the bins and the overflow.</summary>
internal static class HistogramCsv
{
    public static string Write(HistogramResult histogram, string process, string? title)
    {
        HistogramBin[] bins = [histogram.Underflow, .. histogram.Bins, histogram.Overflow];
        int last = bins.Length - 1;
        List<(string Heading, Func<int, string> Cell)> columns =
        [
            ("bin", i => i == 0 ? "underflow" : i == last ? "overflow" : $"{i}"),
            ("low", i => i == 0 ? "" : Quantity.Text(histogram.Edges[i - 1])),
            ("high", i => i == last ? "" : Quantity.Text(histogram.Edges[i])),
            ("sigma_pb", i => Quantity.Text(bins[i].Sigma)),
            ("error_pb", i => Quantity.Text(bins[i].Error)),
        ];
        void AddBand(string kind, Func<HistogramBin, Band?> band)
        {
            if (band(bins[0]) is not null)
            {
                columns.Add(($"{kind}_low_pb", i => Quantity.Text(band(bins[i])!.Value.Low)));
                columns.Add(($"{kind}_high_pb", i => Quantity.Text(band(bins[i])!.Value.High)));
            }
        }

        void AddOwn(string heading, string weight, Func<HistogramBin, double> value)
        {
            if (histogram.Reweighted.GetValueOrDefault(weight) is { } own)
            {
                HistogramBin[] all = [own.Underflow, .. own.Bins, own.Overflow];
                columns.Add((TextCell(heading), i => Quantity.Text(value(all[i]))));
            }
        }

        void AddText(string heading, string text)
        {
            string cell = TextCell(text);
            columns.Add((heading, _ => cell));
        }

        AddBand("scale", bin => bin.ScaleBand);
        AddBand("pdf", bin => bin.PdfBand);
        AddText("observable", histogram.Histogram.Observable);
        AddText("process", process);
        if (title is not null)
        {
            AddText("title", title);
        }

        columns.Add(("effective_entries", i => $"{bins[i].EffectiveEntries:0.#}"));
        columns.Add(("few_entries", i => bins[i].HasFewEntries ? "true" : "false"));
        foreach (Alternative[] line in histogram.Alternatives())
        {
            columns.Add((TextCell($"{line[0].Label} sigma_pb"), i => Quantity.Text(line[i].Value)));
            AddOwn($"{line[0].Label} error_pb", histogram.Weights.All[line[0].Index].Name, bin => bin.Error);
            if (line[0].Band is not null)
            {
                columns.Add((TextCell($"{line[0].Label} low_pb"), i => Quantity.Text(line[i].Band!.Value.Low)));
                columns.Add((TextCell($"{line[0].Label} high_pb"), i => Quantity.Text(line[i].Band!.Value.High)));
            }
        }

        foreach (string name in histogram.Weights.All.Where(weight => weight.Powers is not null).Select(weight => weight.Name))
        {
            AddOwn($"{name} sigma_pb", name, bin => bin.Sigma);
            AddOwn($"{name} error_pb", name, bin => bin.Error);
        }

        IEnumerable<string> rows = bins.Select((_, i) => string.Join(',', columns.Select(column => column.Cell(i))));
        return string.Join('\n', [string.Join(',', columns.Select(column => column.Heading)), .. rows, ""]);
    }

    /// <summary>A spreadsheet would run text that starts like a formula, quoted or not, but for the apostrophe.</summary>
    public static string TextCell(string text)
    {
        text = Html.Printable(text);
        string guard = text.TrimStart() is ['=' or '+' or '-' or '@', ..] ? "'" : "";
        return $"\"{guard}{text.Replace("\"", "\"\"", StringComparison.Ordinal)}\"";
    }
}
