namespace Jetwise.Cli;

/// <summary>The sentences of paper.md that say how well the paper agrees with us. Each follows from the page's numbers.</summary>
internal static class PaperVerdicts
{
    /// <summary>The error that the paper quotes for Table 1, in percent.</summary>
    private const int Table1Error = 4;

    public static string OfTotals(PaperResults results)
    {
        PaperTotal[] compared = [.. PaperTables.Table3.Where(paper => results.Totals.ContainsKey(paper.Jets))];
        double Excess(PaperTotal paper) => paper.Printed - results.Totals[paper.Jets].Sigma;
        int Side(PaperTotal paper) =>
            Math.Abs(Excess(paper)) <= 2 * double.Hypot(paper.RelativeError * paper.Printed, results.Totals[paper.Jets].Error)
                ? 0
                : Math.Sign(Excess(paper));
        double GluonicExcess(PaperTotal paper) =>
            (paper.Printed * paper.GluonicShare) - PaperPage.Gluonic(results.Totals[paper.Jets], paper.Jets).Sigma;

        return Paragraph(compared.GroupBy(Side).OrderBy(group => Math.Abs(group.Key)).Select(group =>
        {
            string where = $"At {Listed(group.Select(paper => $"{paper.Jets}"))} jets the paper's Table 3";
            string size = Span(group.Select(paper => 100 * Math.Abs(Excess(paper)) / results.Totals[paper.Jets].Sigma), "F0");
            int gluonic = group.Count(paper => GluonicExcess(paper) / Excess(paper) > 0.5);
            return group.Key == 0
                ? $"{where} agrees with ours within two standard deviations."
                : $"{where} is {size}% {(group.Key < 0 ? "below" : "above")} ours, for no known reason."
                    + (gluonic == 0 ? " Most of that difference is in the subprocesses with quarks."
                        : gluonic == group.Count() ? " Most of that difference is in gg → n g."
                        : "")
                    + (group.All(paper => paper.Jets > 5) ? " We have no independent value there." : "");
        }));
    }

    /// <summary>Whether both printed columns are about twice our value.</summary>
    public static bool IsDoubled((PaperRow Row, CrossSection Ours) entry) =>
        Math.Round(entry.Row.Printed / entry.Ours.Sigma) == 2 && Math.Round(entry.Row.Njets / entry.Ours.Sigma) == 2;

    public static string OfDoubledRows(PaperResults results)
    {
        (PaperRow Row, CrossSection Ours)[] doubled = [.. results.Table1.Where(IsDoubled)];
        if (doubled.Length == 0)
        {
            return "In no row are both printed columns about twice ours, so none is marked †.";
        }

        string ratios = Span(doubled.SelectMany(e => new[] { e.Row.Printed / e.Ours.Sigma, e.Row.Njets / e.Ours.Sigma }), "F1");
        return Paragraph(
        [
            $"† In {doubled.Length} of the rows both printed columns are {ratios} times ours, for no known reason.",
            results.Table1.All(entry => IsDoubled(entry) == entry.Row.HasSixQuarksAndFiveJets)
                ? "They are exactly the five-jet rows with six quarks. A second order of the beams cannot explain it, since "
                    + "that would not double `q q`."
                : "",
            $"As listed, they add up to {100 * doubled.Sum(entry => entry.Ours.Sigma) / results.Totals[5].Sigma:F1}% of our "
                + "five-jet total.",
        ]);
    }

    public static string OfInitialStates(IEnumerable<(string Incoming, double Mean)> means)
    {
        string[] off =
            [.. means.Where(row => Math.Abs(Math.Round(100 * row.Mean) - 100) > Table1Error).Select(row => row.Incoming)];
        return Paragraph(
        [
            off.Length == 0
                ? $"Every mean is within the paper's {Table1Error}% of one."
                : $"The mean is further than the paper's {Table1Error}% from one for {Listed(off)}.",
        ]);
    }

    public static string OfAntiquarks(PaperResults results)
    {
        (PaperRow row, CrossSection with) = results.Table2.Single(entry => entry.Row.Label == "q q > q q g g");
        double whole = row.Printed / with.Sigma, without = row.Printed / results.WithoutAntiquarks.Sigma;
        return Paragraph(
        [
            $"The paper's value is {without:F2} of that, and {whole:F2} of the whole row.",
            Math.Abs(without - 1) < Math.Abs(whole - 1)
                ? "So it would fit better if it left out the scattering of two antiquarks. We keep that, because the paper lets "
                    + "q, r and s stand for antiquarks too."
                : "So leaving out the scattering of two antiquarks brings it no closer.",
        ]);
    }

    public static string OfSamplers(CrossSection[][] runs)
    {
        string[] off =
        [
            .. from row in runs
               from run in row[1..]
               where Math.Abs(run.Sigma - row[0].Sigma) > 3 * double.Hypot(run.Error, row[0].Error)
               select $"`{run.Settings.PhaseSpace}` for `{run.Settings.Process}`".ToLowerInvariant(),
        ];
        return Paragraph(
        [
            off.Length == 0
                ? "Every entry is within three standard deviations of `antenna`."
                : $"More than three standard deviations from `antenna`: {Listed(off)}.",
        ]);
    }

    /// <summary>Such as <c>16 to 19</c>.</summary>
    private static string Span(IEnumerable<double> values, string format) =>
        string.Join(" to ", new[] { values.Min(), values.Max() }.Select(value => value.ToString(format, null)).Distinct());

    private static string Listed(IEnumerable<string> words) =>
        words.ToArray() is [_, _, ..] all ? $"{string.Join(", ", all[..^1])} and {all[^1]}" : string.Concat(words);

    private static string Paragraph(IEnumerable<string> sentences) =>
        string.Join('\n', Help.Wrap(string.Join(' ', sentences).Split(' ', StringSplitOptions.RemoveEmptyEntries), 120));
}
