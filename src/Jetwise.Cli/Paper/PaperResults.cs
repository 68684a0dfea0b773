namespace Jetwise.Cli;

/// <summary>The runs behind the page that compares Jetwise with hep-ph/0202201.</summary>
internal sealed class PaperResults
{
    private readonly Func<string, Settings, double, CrossSection> run;
    private ulong runs;

    /// <summary>Hands each run to <paramref name="run"/>, with a short name for it and the relative error to reach.</summary>
    public PaperResults(double precision, int mostJets, ulong seed, Func<string, Settings, double, CrossSection> run)
    {
        (Precision, Seed, this.run) = (precision, seed, run);
        Table1 = [.. PaperTables.Table1.Select(row => (row, Run(row.Label, row.Process, 1.5)))];
        Table2 = [.. PaperTables.Table2.Select(row => (row, Run(row.Label, row.Process, 1)))];
        WithoutAntiquarks = Run("q q > 2q 2g", "q q > 2q 2g", 1);
        LargestPt =
        [
            .. PaperTables.Table1.Where(row => PaperFigures.LargestPtRows.Contains(row.Label))
                .Select(row => Run(row.Label, row.Process, 0.25, [PaperFigures.LargestPt])),
        ];
        Samplers =
        [
            .. from jets in Enumerable.Range(2, 4)
               select Array.ConvertAll(Enum.GetValues<PhaseSpace>(), sampler =>
                   Run($"p p > {jets}j, {sampler}", $"p p > {jets}j", sampler == PhaseSpace.Antenna ? 1 : 2.5, sampler: sampler)),
        ];
        Totals = Enumerable.Range(3, mostJets - 2).ToDictionary(jets => jets, jets => Run(
            $"p p > {jets}j",
            $"p p > {jets}j",
            jets switch { <= 5 => 0.5, 6 => 0.75, 7 => 1.5, 8 => 2, _ => 10 },
            PaperFigures.Multiplicities.Contains(jets) ? [PaperFigures.Pt, PaperFigures.PairMass] : []));
    }

    /// <summary>The relative error of Table 2. The other runs aim at fixed multiples of it.</summary>
    public double Precision { get; }

    public ulong Seed { get; }

    public (PaperRow Row, CrossSection Ours)[] Table1 { get; }

    public (PaperRow Row, CrossSection Ours)[] Table2 { get; }

    /// <summary>Table 2's q q → q q g g without its charge conjugate.</summary>
    public CrossSection WithoutAntiquarks { get; }

    /// <summary>In the order of <see cref="PaperFigures.LargestPtRows"/>.</summary>
    public CrossSection[] LargestPt { get; }

    /// <summary>For 2 to 5 jets, a run with each <see cref="PhaseSpace"/>.</summary>
    public CrossSection[][] Samplers { get; }

    /// <summary>p p → n jets, by n.</summary>
    public Dictionary<int, CrossSection> Totals { get; }

    // Each run has a seed of its own, so that the errors of the rows are independent.
    private CrossSection Run(
        string label, string process, double looser, Histogram[]? histograms = null, PhaseSpace sampler = default) =>
        run(
            label,
            Settings.Paper(process) with { Histograms = histograms ?? [], PhaseSpace = sampler, Seed = (1000 * Seed) + runs++ },
            Math.Min(0.5, looser * Precision));
}
