namespace Jetwise.Cli;

/// <summary>Writes paper.md: the printed tables beside ours.</summary>
internal static class PaperPage
{
    public static string Write(PaperResults results) => $"""
        # The paper's tables and figures

        Jetwise follows Draggiotis, Kleiss and Papadopoulos, *Multi-jet production in hadron collisions*,
        [hep-ph/0202201](https://arxiv.org/abs/hep-ph/0202201). This page puts its results beside ours. It is generated, figures
        and all, by

        ```sh
        {Command(results)}
        ```

        `--precision` is that of Table 2, and the other runs aim at fixed multiples of it. Cross sections are in pb, with Monte
        Carlo errors of one standard deviation. No factor is fitted to the printed numbers: the tests judge Jetwise by independent
        values from Sherpa's amplitudes in the same set-up, which reach 5 jets.

        ## Set-up

        `--setup paper` gives what the paper states: pp at 14 TeV, pT > 60 GeV, |η| < 3, jets at least 30° apart, five flavours,
        MRST partons, and g_s = 1, so α_s = 1/4π. **The rest of the set-up was inferred from the paper's tables**, by taking the
        choice that comes closest to them. So agreement below is not an independent check. The last column here comes from
        separate runs, which the command does not repeat.

        | Not stated | Taken here | What another choice does |
        |---|---|---|
        | the frame of the η and angle cuts | laboratory | gg → 4g grows by half in the partonic frame |
        | the factorisation scale | the largest pT | H_T/2 fits about as well; 60 GeV or √ŝ moves five jets by some 20% |
        | the MRST set | MRST99, central | other MRST99 members fit no better; MRST98 was not tried |
        | what a row sums over | all incoming flavours and the charge conjugate,
            for one order of the beams | both orders would double `q g` |

        ## Table 3: pp → n jets

        {Table3(results)}

        "Gluonic" is the share of gg → n g. The paper stops at 8 jets, and its errors are 3% for 3 and 4 jets, 4% for 5 and 6, and
        6% for 7 and 8. It gives no error for the shares. Split into the gluonic part and the rest, paper over Jetwise is:

        {Split(results)}

        {PaperVerdicts.OfTotals(results)}

        ## Table 1: single subprocesses

        q, r and s are different flavours. A flavour that is only outgoing is a single one, so `q g > r r~ q g` is
        `d g > u u~ d g + d~ g > u~ u d~ g + …`, ten terms in all. The paper quotes 4% errors, and gives NJETS as a check.

        {Rows(results.Table1)}

        {PaperVerdicts.OfDoubledRows(results)}

        With the † rows halved, the mean of the two printed columns over ours is:

        {ByInitialState(results.Table1)}

        {PaperVerdicts.OfInitialStates(InitialStates(results.Table1).Select(alike => (alike.Key, alike.Average())))}

        ## Table 2: sums over flavours

        Here every q runs over all flavours on its own, so `q q~ > q q~ g g` is `q q~ > q q~ 2g + q~ q > q q~ 2g`. The paper
        quotes 2% errors.

        {Rows(results.Table2)}

        Without two incoming antiquarks, `q q > q q g g` is {Value(results.WithoutAntiquarks)} pb.
        {PaperVerdicts.OfAntiquarks(results)}

        ## Figures

        Figure 1, the largest pT:

        ![The largest pT in gg → gggg](paper-pt-max-gluons.svg)
        ![The largest pT in qq̄ → rr̄ss̄](paper-pt-max-quarks.svg)

        Figure 2, the pT of every jet, and Figure 3, the mass M_ij of every pair. An event of n jets fills them n and n(n−1)/2
        times.

        ![The pT of every jet, for 5, 6 and 7 jets](paper-pt.svg)
        ![The mass of every pair, for 5, 6 and 7 jets](paper-mjj.svg)

        These follow the paper's captions. The ranges and bins are ours, and the curves have not been compared with the printed
        ones.

        ## Phase space

        The paper uses RAMBO and SARGE, which `--phase-space` selects; `antenna` is the default. Each entry is the cross section
        and, in brackets, the points that a 1% error takes, counting those that fail the cuts. A failed point costs far less than
        a passed one.

        {Samplers(results.Samplers)}

        {PaperVerdicts.OfSamplers(results.Samplers)}

        Both of the paper's generators rarely reach quarks that scatter at small angles and high energy. From 5 jets on, their
        weights have a long tail, so a short run tends to come out low, with too small an error. Use them as a check of `antenna`.

        SARGE emits antenna after antenna in the partonic frame, and its density is summed over all orders of emission. The
        finished event is turned so that the two ends of its chain have poles towards the beams. It needs `--dr-min`,
        `--angle-min` or `--mjj-min`, which bound the mass of every pair. Massive quarks and the sum of the jets are drawn by
        RAMBO first.

        ## Where Jetwise departs from the text

        | In the paper | In Jetwise |
        |---|---|
        | Flavour vectors have components between 0 and 1. | They have mean zero, which ⟨f_i f_j⟩ = δ_ij requires. |
        | A PDF enters through its square root. | It enters as it is, so it may be negative. |
        | All external spinors are written u. | Antiquarks take v. |
        | Appendix A has factors of i and 2 in unstated conventions. | The vertices come from the Lagrangian,
            and tests check gauge invariance. |
        | Appendix C divides its multiplicities by j!. | That undercounts from 6 jets on; see [counting](counting.md). |

        """;

    private static string Command(PaperResults results) =>
        $"jetwise paper --out docs --precision {100 * results.Precision:0.####}% "
        + $"--most-jets {results.Totals.Keys.Max()} --seed {results.Seed}";

    private static string Table3(PaperResults results) => Table(
        "Jets | Jetwise | Paper | Paper / Jetwise | Gluonic, Jetwise | Gluonic, paper",
        results.Totals.Select(entry =>
        {
            (int jets, CrossSection ours) = entry;
            PaperTotal? paper = PaperTables.Table3.FirstOrDefault(total => total.Jets == jets);
            string comparison = paper is null ? "|" : $"{paper.Printed} | " + Ratio(paper.Printed, paper.RelativeError, ours);
            return $"{jets} | {Value(ours)} | {comparison} | {GluonicShare(ours, jets)} | {paper?.GluonicShare:0.0%}";
        }));

    private static string Split(PaperResults results) => Table(
        "Jets | gg → n g | With quarks",
        from paper in PaperTables.Table3
        where results.Totals.ContainsKey(paper.Jets)
        let ours = results.Totals[paper.Jets]
        let gluonic = Gluonic(ours, paper.Jets).Sigma
        select $"{paper.Jets} | {paper.Printed * paper.GluonicShare / gluonic:F2} | "
            + $"{paper.Printed * (1 - paper.GluonicShare) / (ours.Sigma - gluonic):F2}");

    public static SubprocessResult Gluonic(CrossSection total, int jets) =>
        total.Subprocesses.Single(part => part.Process == $"g g > {jets}g");

    private static string Ratio(double printed, double relativeError, CrossSection ours) =>
        $"{printed / ours.Sigma:F2} ± {printed / ours.Sigma * double.Hypot(relativeError, ours.Error / ours.Sigma):F2}";

    /// <summary>G / (G + R), where the gluonic part and the rest come from different points.</summary>
    private static string GluonicShare(CrossSection total, int jets)
    {
        SubprocessResult gluonic = Gluonic(total, jets);
        double share = gluonic.Sigma / total.Sigma;
        double errorOfRest = Math.Sqrt(total.Subprocesses.Where(part => part != gluonic).Sum(part => part.Error * part.Error));
        return $"{100 * share:F1} ± {100 * double.Hypot((1 - share) * gluonic.Error, share * errorOfRest) / total.Sigma:F1}%";
    }

    private static string Rows((PaperRow Row, CrossSection Ours)[] rows) => Table(
        "Process | Jetwise | Paper | NJETS | Paper / Jetwise | NJETS / Jetwise",
        from entry in rows
        let row = entry.Row
        select $"`{row.Label}`{(PaperVerdicts.IsDoubled(entry) ? " †" : "")} | {Value(entry.Ours)} | "
            + $"{row.Printed} | {row.Njets} | "
            + $"{row.Printed / entry.Ours.Sigma:F2} | {row.Njets / entry.Ours.Sigma:F2}");

    /// <summary>The mean of the two printed columns over ours, for the rows of each pair of incoming partons.</summary>
    private static IEnumerable<IGrouping<string, double>> InitialStates((PaperRow Row, CrossSection Ours)[] rows) =>
        rows.GroupBy(entry => $"`{entry.Row.Label.Split(" >")[0]}`", MeanRatio);

    private static double MeanRatio((PaperRow Row, CrossSection Ours) entry) =>
        (entry.Row.Printed + entry.Row.Njets) / (PaperVerdicts.IsDoubled(entry) ? 4 : 2) / entry.Ours.Sigma;

    private static string ByInitialState((PaperRow Row, CrossSection Ours)[] rows) => Table(
        "Incoming | Rows | Mean ratio | Spread",
        from alike in InitialStates(rows).Concat(rows.GroupBy(_ => "all", MeanRatio))
        let mean = alike.Average()
        let spread = Math.Sqrt(alike.Average(ratio => Math.Pow(ratio - mean, 2)))
        select $"{alike.Key} | {alike.Count()} | {mean:F2} | {spread:F2}");

    private static string Samplers(CrossSection[][] runs) => Table(
        "Process | " + string.Join(" | ", runs[0].Select(run => $"`{run.Settings.PhaseSpace}`".ToLowerInvariant())),
        runs.Select(row => $"`{row[0].Settings.Process}` | " + string.Join(
            " | ",
            from run in row
            let points = run.Points * Math.Pow(run.Error / run.Sigma / 0.01, 2)
            select $"{Value(run)} ({Rounded(points, points, "N")})")));

    private static string Table(string heading, IEnumerable<string> rows) =>
        $"| {heading} |\n|---|{string.Concat(Enumerable.Repeat("--:|", heading.Count('|')))}"
        + string.Concat(rows.Select(row => $"\n| {row} |"));

    private static string Value(CrossSection result) =>
        $"{Rounded(result.Sigma, result.Error, "F")} ± {Rounded(result.Error, result.Error, "F")}";

    /// <summary>A value to the place of the second digit of <paramref name="size"/>.</summary>
    private static string Rounded(double value, double size, string format)
    {
        int decimals = 1 - (int)Math.Floor(Math.Log10(size));
        double step = Math.Pow(10, -decimals);
        return (step * Math.Round(value / step)).ToString($"{format}{Math.Max(0, decimals)}", null);
    }
}
