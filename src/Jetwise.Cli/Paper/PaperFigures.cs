namespace Jetwise.Cli;

/// <summary>The paper's three figures, of which the first has two plots.</summary>
internal static class PaperFigures
{
    private const string Setup = "14 TeV, MRST99, αs = 1/4π, pT > 60 GeV, |η| < 3, jets 30° apart";

    public static string[] LargestPtRows { get; } = ["g g > g g g g", "q q~ > r r~ s s~"];

    public static int[] Multiplicities { get; } = [5, 6, 7];

    public static Histogram LargestPt { get; } = new("pt-max", 27, 60, 600);

    public static Histogram Pt { get; } = new("pt", 18, 60, 600);

    public static Histogram PairMass { get; } = new("mjj", 20, 30, 2000) { Logarithmic = true };

    /// <summary>Each plot's file name and SVG.</summary>
    public static IEnumerable<(string Name, string Svg)> Of(PaperResults results)
    {
        return
        [
            ("paper-pt-max-gluons.svg", Single("Hardest jet in gg → gggg", results.LargestPt[0])),
            ("paper-pt-max-quarks.svg", Single("Hardest jet in qq̄ → rr̄ss̄", results.LargestPt[1])),
            ("paper-pt.svg", Overlay("Transverse momentum of every jet", 0)),
            ("paper-mjj.svg", Overlay("Invariant mass of every pair of jets", 1)),
        ];

        static string Single(string title, CrossSection result) =>
            HistogramPlot.Svg(title, Setup, new Curve("Jetwise", result.Histograms[0]));

        string Overlay(string title, int histogram) => HistogramPlot.Svg(
            title,
            Setup,
            [.. Multiplicities.Select(jets => new Curve($"pp → {jets} jets", results.Totals[jets].Histograms[histogram]))]);
    }
}
