namespace Jetwise.Pdfs;

/// <summary>The numbers of an <c>lhagrid1</c> member file.</summary>
/// <param name="LogX">ln x at the knots.</param>
/// <param name="Subgrids">The blocks of the file, in rising Q.</param>
internal sealed record GridFile(double[] LogX, List<GridFile.Subgrid> Subgrids)
{
    private const int MaxKnots = 100_000, MaxFlavours = 100;

    /// <summary>Reads what follows the header.</summary>
    public static GridFile Read(PdfText text, PdfInfo info)
    {
        if (info.Word("Format") is not (null or "lhagrid1"))
        {
            throw info.Error("Format", $"is {Quantity.Quote(info.Text("Format")!)}, but only lhagrid1 can be read.");
        }

        GridFile? file = null;
        while (text.Next(out ReadOnlySpan<char> line))
        {
            if (PdfText.IsSeparator(line))
            {
                continue;
            }

            // CT14qed repeats its first x knot. LHAPDF uses the second block of rows, so the first is left out.
            ReadOnlySpan<char> rest = line;
            double lowest = text.Number(PdfText.TakeWord(ref rest));
            ReadOnlySpan<char> fromSecond = rest;
            bool repeats = !rest.IsEmpty && text.Number(PdfText.TakeWord(ref rest)) == lowest;
            line = repeats ? fromSecond : line;
            double[] logX = ReadKnots(text, line, "x", least: 4, power: 1);
            file ??= new(logX, []);
            if (logX[^1] > 1e-6)
            {
                throw text.Error($"the x knots go beyond 1.");
            }

            if (!Agree(logX, file.LogX))
            {
                throw text.Error($"these x knots differ from those of the first subgrid, but all subgrids must share them.");
            }

            file.Subgrids.Add(file.ReadSubgrid(text, spareKnots: repeats ? 1 : 0));
        }

        if (file is null)
        {
            throw text.Error($"the file ends before its first grid. It is cut short: install the set again.");
        }

        // A file cut between subgrids is well formed, but stops at a quark mass.
        double lastQ = Math.Exp(file.Subgrids[^1].LogQ2[^1] / 2);
        return lastQ < 1000 && info.Number("QMax") is { } promised && lastQ < 0.99 * promised
            ? throw text.Error(
                $"the grid ends at Q = {lastQ:G6} GeV, but QMax is {promised:G6}. It is cut short: install the set again.")
            : file;
    }

    private static bool Agree(ReadOnlySpan<double> a, ReadOnlySpan<double> b)
    {
        bool agree = a.Length == b.Length;
        for (int i = 0; agree && i < a.Length; i++)
        {
            agree = Math.Abs(a[i] - b[i]) < 1e-4;
        }

        return agree;
    }

    private static ReadOnlySpan<char> Expect(PdfText text, string what) =>
        text.Next(out ReadOnlySpan<char> line) && !PdfText.IsSeparator(line)
            ? line
            : throw text.Error(
                $"the subgrid ends before its line of {what}. The file is cut short or damaged: install the set again.");

    private static double[] ReadKnots(PdfText text, ReadOnlySpan<char> line, string name, int least, int power)
    {
        var logs = new List<double>();
        while (!line.IsEmpty && logs.Count <= MaxKnots)
        {
            double knot = text.Number(PdfText.TakeWord(ref line));
            double log = Math.Log(power == 2 ? knot * knot : knot);
            if (knot <= 0 || !double.IsFinite(log) || (logs.Count > 0 && log <= logs[^1]))
            {
                throw text.Error($"the {name} knots must be positive and rising, but number {logs.Count + 1} is {knot}.");
            }

            logs.Add(log);
        }

        return logs.Count >= least && logs.Count <= MaxKnots
            ? [.. logs]
            : throw text.Error($"a subgrid needs from {least} to {MaxKnots} {name} knots, but this line has {logs.Count}.");
    }

    private static int[] ReadFlavours(PdfText text, ReadOnlySpan<char> line)
    {
        var flavours = new List<int>();
        while (!line.IsEmpty)
        {
            double number = text.Number(PdfText.TakeWord(ref line));
            int pdg = number == 0 ? PdfGrid.GluonCode : (int)number;
            if ((number != 0 && pdg != number) || flavours.Contains(pdg) || flavours.Count == MaxFlavours)
            {
                throw text.Error(
                    $"expected at most {MaxFlavours} different PDG codes (0 or 21 for the gluon), but found {number}.");
            }

            flavours.Add(pdg);
        }

        return [.. flavours];
    }

    private Subgrid ReadSubgrid(PdfText text, int spareKnots)
    {
        double[] logQ2 = ReadKnots(text, Expect(text, "Q knots"), "Q", least: 2, power: 2);
        if (Subgrids is [.., { LogQ2: [.., double boundary] }])
        {
            logQ2[0] = Agree([logQ2[0]], [boundary]) && logQ2[1] > boundary
                ? boundary
                : throw text.Error($"a subgrid must start at the Q where the one before ends, {Math.Exp(boundary / 2):G8} GeV.");
        }

        int[] flavours = ReadFlavours(text, Expect(text, "flavours"));
        if (Subgrids is [{ Flavours: var first }, ..]
            && (first.Length != flavours.Length || !Array.TrueForAll(flavours, first.Contains)))
        {
            throw text.Error($"these flavours differ from those of the first subgrid, but all subgrids must share them.");
        }

        // A number takes at least two characters, so damaged knots cannot ask for more memory than the file could fill.
        long rows = (long)(LogX.Length + spareKnots) * logQ2.Length;
        double[] values = new double[Math.Min(rows * flavours.Length, (text.Remaining / 2) + 1)];
        ReadOnlySpan<char> line;
        for (int row = 0, filled = 0; row < rows; row++)
        {
            if (!text.Next(out line) || PdfText.IsSeparator(line))
            {
                throw text.Error(
                    $"the subgrid ends after {row} of its {rows} rows. The file is cut short or damaged: install the set again.");
            }

            int columns = 0;
            for (; !line.IsEmpty; columns++)
            {
                double value = text.Number(PdfText.TakeWord(ref line));
                if (columns < flavours.Length)
                {
                    values[filled++] = value;
                }
            }

            if (columns != flavours.Length)
            {
                throw text.Error(
                    $"this row has {columns} numbers for {flavours.Length} flavours. The file is cut short or damaged.");
            }
        }

        if (text.Next(out line) ? !PdfText.IsSeparator(line) : !text.EndsWithLineBreak)
        {
            throw text.Error($"expected \"---\" after the {rows} rows of the subgrid. The file is cut short or damaged.");
        }

        return new(logQ2, flavours, spareKnots == 0 ? values : values[(spareKnots * logQ2.Length * flavours.Length)..]);
    }

    /// <summary>One block: x f for each x, within that each Q, and within that each flavour.</summary>
    internal sealed record Subgrid(double[] LogQ2, int[] Flavours, double[] Values);
}
