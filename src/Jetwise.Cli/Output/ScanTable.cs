namespace Jetwise.Cli;

/// <summary>A quantity that a scan varies.</summary>
/// <param name="Name">Such as <c>MZp</c> or <c>mass t</c>.</param>
/// <param name="Values">Its value in each run; NaN for a word such as "auto".</param>
/// <param name="Labels">The same as it was typed, with the name.</param>
internal sealed record ScanAxis(string Name, double[] Values, string[] Labels)
{
    /// <summary>Whether it is a mass or a width, of a run with these settings.</summary>
    public bool IsEnergyIn(Settings settings) => (settings.UfoPoint?.Values.Parameters
        .FirstOrDefault(one => one.Name.Equals(Name, StringComparison.OrdinalIgnoreCase))?.Block ?? Name.Split(' ')[0])
        .ToUpperInvariant() is "MASS" or "WIDTH" or "DECAY";

    /// <summary>The scanned parameters, in their order.</summary>
    public static ScanAxis[] Of(CrossSection[] runs) =>
    [
        .. runs[0].Settings.ScanPoint.Select((label, axis) => new ScanAxis(
            label.Split('=')[0].Trim() is var name && name.StartsWith("set ", StringComparison.Ordinal) ? name[4..] : name,
            Array.ConvertAll(runs, run => ValueOf(run.Settings.ScanPoint[axis])),
            Array.ConvertAll(runs, run => run.Settings.ScanPoint[axis]))),
    ];

    private static double ValueOf(string label)
    {
        try
        {
            return Quantity.Energy(label.Split('=')[1]);
        }
        catch (InputException)
        {
            return double.NaN;
        }
    }
}

/// <summary>A scan as a plain table: a line of headings, and one for each run.</summary>
internal static class ScanTable
{
    /// <param name="runs">The results.</param>
    /// <param name="folders">The subfolder of each, or null if it had nothing to run.</param>
    public static string Csv(CrossSection[] runs, string?[] folders)
    {
        List<(string Heading, Func<int, string> Cell)> columns = [];
        void Add(string heading, Func<int, double?> value)
        {
            if (runs.Where((_, run) => value(run) is not null).Any())
            {
                columns.Add((heading, run => value(run) is { } number && !double.IsNaN(number) ? Quantity.Text(number) : ""));
            }
        }

        foreach (ScanAxis axis in ScanAxis.Of(runs))
        {
            Add(axis.Name, run => axis.Values[run]);
        }

        Add("energy_gev", run => runs[run].Settings.Energy);
        Add("sigma_pb", run => runs[run].Sigma);
        Add("error_pb", run => runs[run].Error);
        Add("scale_low_pb", run => runs[run].ScaleBand?.Low);
        Add("scale_high_pb", run => runs[run].ScaleBand?.High);
        Add("pdf_low_pb", run => runs[run].PdfBand?.Low);
        Add("pdf_high_pb", run => runs[run].PdfBand?.High);
        foreach (string name in runs.SelectMany(run => run.ComputedWidths, (_, one) => one.Name).Distinct())
        {
            Add($"width {name} gev", run =>
                runs[run].ComputedWidths.Where(one => one.Name == name).Select(one => (double?)one.Width).FirstOrDefault());
        }

        Add("events", run => runs[run].Events?.Count);
        columns.Add(("process", run => HistogramCsv.TextCell(runs[run].Settings.Process)));
        columns.Add(("folder", run => HistogramCsv.TextCell(folders[run] ?? "")));
        IEnumerable<string> headings = columns.Select(column => column.Heading.Replace(' ', '_'))
            .Select(name => name.All(c => char.IsAsciiLetterOrDigit(c) || c == '_') ? name : HistogramCsv.TextCell(name));
        IEnumerable<string> rows = runs.Select((_, run) => string.Join(',', columns.Select(column => column.Cell(run))));
        return string.Join('\n', [string.Join(',', headings), .. rows, ""]);
    }
}
