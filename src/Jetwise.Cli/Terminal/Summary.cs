namespace Jetwise.Cli;

/// <summary>The result of a run for a person to read. The cross section comes last, where the eye lands.</summary>
internal static class Summary
{
    private const int Width = 80, Margin = 10;

    /// <param name="result">What the run or join found.</param>
    /// <param name="options">Its limits.</param>
    /// <param name="folder">Where its files were written, if anywhere. Without one, the histograms are printed.</param>
    /// <param name="style">That of the stream which the text is for.</param>
    public static string Of(CrossSection result, RunOptions options, string? folder, Style style)
    {
        IEnumerable<string> histograms = folder is null ? result.Histograms.Select(histogram => Bins(histogram, style)) : [];
        string[] parts =
        [
            Settings(result, options, style),
            result.Multiplicities.Count > 1 ? Multiplicities(result, style) : Subprocesses(result, style),
            .. histograms, Terms(result, style), Total(result, folder, style),
        ];
        return string.Join('\n', parts.Where(part => part.Length > 0));
    }

    /// <summary>One row for each run of a scan, one for each ratio unless it is brief, and its files.</summary>
    public static string OfScan(ScanRatios scan, bool isBrief, (string Kind, string Path)[] files, Style style)
    {
        string[] headings = ["Ratio of", "over", "", scan.Runs.All(run => run.ScaleBand is null) ? "" : "scale"];
        return Sigmas("Scan", scan.Runs, scan.Label, style)
            + (isBrief || scan.All.Length == 0
                ? "" : "\n" + Table.Of("<<>>", [headings, .. scan.All.Select(scan.Row)], style.Bold))
            + string.Concat(files.Select(file => $"  {file.Kind,2 - Margin}{file.Path}\n"));
    }

    /// <summary>What tells a term of a sum from the others.</summary>
    public static string Term(CrossSection term, CrossSection sum) => string.Join(
        ", ",
        RunDifferences.Own(term, sum).Where(own => own.Value is not null && own.Setting.Key != "seed")
            .Select(own => $"{own.Setting.Key} {Value(own.Setting, own.Value)}").Prepend(term.Settings.Process));

    private static string Terms(CrossSection sum, Style style) =>
        sum.Terms.Count == 0 ? "" : Sigmas("Sum of", sum.Terms, term => Term(term, sum), style);

    private static string Sigmas(
        string heading, IEnumerable<CrossSection> runs, Func<CrossSection, string> label, Style style) => Table.Of(
        "<>",
        [[heading, "cross section"], .. runs.Select(run => new[] { label(run), Readable.Sigma(run.Sigma, run.Error) })],
        style.Bold);

    private static string Settings(CrossSection result, RunOptions options, Style style) => string.Concat(
        RunDifferences.Shown(result, options).GroupBy(entry => entry.Setting.Group).Select(group =>
        {
            string[] entries = [.. group.Select(entry => $"{entry.Setting.Key} {Value(entry.Setting, entry.Value)}")];
            List<string> lines = Help.Wrap(
                entries.Select((entry, i) => i + 1 < entries.Length ? entry + "," : entry), Width - Margin);
            return style.Bold($"{group.Key,-Margin}") + string.Join("\n" + new string(' ', Margin), lines) + "\n";
        }));

    public static string Value(Setting setting, object? value) => (value, setting.Unit) switch
    {
        (double share, "%") => $"{100 * share:G12}%",
        (double number, not "") => $"{Quantity.Text(number)} {setting.Unit}",
        _ => Setting.Text(value),
    };

    private static string Multiplicities(CrossSection result, Style style) =>
        Table.Of("<>>>><", [MultiplicityTable.Headings(result), .. MultiplicityTable.Rows(result)], style.Bold)
        + (MultiplicityTable.HasMarks(result) ? FewEntries.Note + "\n" : "");

    private static string Subprocesses(CrossSection result, Style style) => result.Sigma == 0 ? "" : Table.Of(
        "<>><",
        [
            ["Subprocess", "cross section", "share", ""],
            .. result.Subprocesses.Select(part => new[]
            {
                part.Process, Readable.Sigma(part.Sigma, part.Error),
                Readable.Percent(result.Sigma == 0 ? 0 : part.Sigma / result.Sigma),
                part.HasFewEntries ? FewEntries.Mark : "",
            }),
        ],
        style.Bold) + (result.Subprocesses.Any(part => part.HasFewEntries) ? FewEntries.Note + "\n" : "");

    private static string Bins(HistogramResult histogram, Style style)
    {
        IReadOnlyList<double> edges = histogram.Edges;
        string scale = histogram.Bins[0].ScaleBand is null ? "" : "scale", pdf = histogram.Bins[0].PdfBand is null ? "" : "PDF";
        return Table.Of(
            "<>>><",
            [
                [$"Histogram of {histogram.Histogram.Observable}", "cross section", scale, pdf, ""],
                Row($"below {edges[0]:G5}", histogram.Underflow, outside: true),
                .. histogram.Bins.Select((bin, i) => Row($"{edges[i]:G5} to {edges[i + 1]:G5}", bin)),
                Row($"from {edges[^1]:G5}", histogram.Overflow, outside: true),
            ],
            style.Bold) + (FewEntries.AreIn(histogram) ? FewEntries.Note + "\n" : "");

        static string[] Row(string range, HistogramBin bin, bool outside = false) =>
        [
            range, Readable.Sigma(bin.Sigma, bin.Error), Spread(bin.ScaleBand, bin.Sigma), Spread(bin.PdfBand, bin.Sigma),
            bin.HasFewEntries && !(outside && bin.Fills == 0) ? FewEntries.Mark : "",
        ];
    }

    private static string Total(CrossSection result, string? folder, Style style)
    {
        string relative = result.Sigma == 0 ? "" : $" ({Readable.Percent(result.Error / Math.Abs(result.Sigma))})";
        string passed = Readable.Percent((double)result.PassedPoints / Math.Max(1, result.Points));
        (string Label, string Text)[] facts =
        [
            ("∫ |dσ|", result.AbsoluteSigma is { } absolute ? $"{absolute:G4} pb, with weights of either sign" : ""),
            .. result.Resonances.Select(one => ("mostly", $"from the resonance {one.Names} (about {100 * one.Share:0}%); "
                + $"\"$$ {one.Names}\" after the process leaves it out")),
            ("scale", Spread(result.ScaleBand, result.Sigma)),
            ("PDF", Spread(result.PdfBand, result.Sigma)
                + (result.PdfBand is { IsEnvelope: true } ? " (envelope of the members)" : "")),
            .. Few(result.Alternatives.Select(one => ("with", $"{one.Label}: "
                + $"{Readable.Sigma(one.Value, result.Variations[one.Index].Error)} {Spread(one.Band, one.Value)}".TrimEnd()
                + Effective(result, one.Index)))),
            .. Few(result.Variations.TakeLast(result.Polynomial.Count).Select(
                term => ("term", $"{term.Name["poly.".Length..].Replace('.', ' ')}: {Readable.Sigma(term.Sigma, term.Error)}"))),
            ("points", $"{result.Points:N0}, of which {passed} passed the cuts and {result.NonFinitePoints:N0} were not finite"),
            ("events", result.Events is { } events ? $"{events.Count:N0}{Place(events.File)}{Effective(result, -1)}" : ""),
            ("shower", ((result.Events?.ShowerCard is { } card ? $"with {card}; " : "")
                + (result.Settings.Merging is null ? "" : "σ is that before merging, which the shower lowers"))
                .TrimEnd(';', ' ')),
            ("beams", Setup.Colliders.LacksRadiation(result.Settings) ? "no initial-state radiation; --isr adds it" : ""),
            ("weights", Weights(result)),
            ("model", result.Settings.ModelChoice.Loaded is { } model
                ? model.Title
                : result.IsElectroweak ? ModelSyntax.Couplings(result.Settings.Electroweak) : ""),
            ("widths", result.WidthScheme is { } scheme ? SettingTable.WidthSchemes.Name(scheme) : ""),
            .. result.ComputedWidths.Select(one => ("width", $"of {one.Name} computed as {one.Width:G5} GeV")),
            ("PDF set", result.PdfSource ?? ""),
            ("CPU", Readable.Duration(result.CpuSeconds)),
            ("report", folder is null ? "" : Path.Combine(folder, "report.html")),
        ];
        return style.Bold($"σ({result.Settings.Process}) = {Readable.Sigma(result.Sigma, result.Error)}") + relative + "\n"
            + string.Concat(facts.Where(fact => fact.Text.Length > 0).Select(fact => $"  {fact.Label,2 - Margin}{fact.Text}\n"));

        static string Place(string? file) =>
            file switch { null => ", kept for jetwise merge", "-" => " on standard output", _ => $" in {file}" };
    }

    private static string Effective(CrossSection result, int weight) =>
        result.Events?.Effective.TryGetValue(weight, out double events) == true ? $", {events:N0} effective events" : "";

    private static (string Label, string Text)[] Few(IEnumerable<(string Label, string Text)> lines) => lines.ToArray() switch
    {
        { Length: > 16 } all => [.. all[..15], ("", $"and {all.Length - 15:N0} more, which --json and the report list")],
        var all => all,
    };

    private static string Weights(CrossSection result) => result.Events switch
    {
        null => "",
        var events when result.Settings.Weighted => $"weighted, {events.Negative:N0} negative",
        var events =>
            $"{Readable.Percent(events.OverweightShare)} of the cross section is in overweights, {events.Negative:N0} negative",
    };

    public static string Spread(Band? band, double sigma) => band is var (low, high) && sigma != 0
        ? string.Join(' ', ((double[])[high, low]).Select(
            edge => $"{(edge < sigma ? '-' : '+')}{Math.Abs((edge - sigma) / sigma):0.0%}"))
        : "";
}
