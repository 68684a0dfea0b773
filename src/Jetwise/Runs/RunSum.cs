using Jetwise.Cards;
using Jetwise.Formats;
using Jetwise.Pdfs;
using Jetwise.Setup;

namespace Jetwise.Runs;

/// <summary>The sum of runs that cover different slices or processes.</summary>
internal static class RunSum
{
    /// <summary>The settings that say what collides, and what the weights and the bins of a result mean.</summary>
    private static readonly string[] MustAgree =
    [
        "model", "restriction", "energy", "beam-energies", "beams", "pdf", "scale-variations", "vary-scale", "pdf-variations",
        "vary-pdf", "reweight", "polynomial", "histogram",
    ];

    private static readonly string[] Parameters = ["parameters", "set", "mass", "width"];

    /// <summary>The ranges by which runs are sliced.</summary>
    private static readonly Func<Cuts, (double Low, double High)>[] Slices =
        [cuts => (cuts.HtMin, cuts.HtMax), cuts => (Math.Max(cuts.PtMin, cuts.LeadPtMin), Math.Min(cuts.PtMax, cuts.LeadPtMax))];

    /// <summary>Refuses terms that cannot be added, and returns the warnings.</summary>
    public static string[] Check(IReadOnlyList<(string Folder, Job Job)> terms) =>
    [
        .. from second in Enumerable.Range(0, terms.Count)
           from first in Enumerable.Range(0, second)
           let doubt = Doubt(terms[first].Job, terms[second].Job, $"{terms[first].Folder} and {terms[second].Folder}")
           where doubt is not null
           select doubt,
    ];

    /// <summary>
    /// Runs with one seed have the same random numbers, so their errors are added linearly, which no correlation can exceed.
    /// </summary>
    public static CrossSection Of(CrossSection[] terms, Variations variations)
    {
        double Error(IEnumerable<(CrossSection Term, double Error)> errors) => Math.Sqrt(
            errors.GroupBy(one => one.Term.Settings.Seed, one => one.Error).Sum(sameSeed => Math.Pow(sameSeed.Sum(), 2)));
        double ErrorOf(Func<CrossSection, double> error) => Error(terms.Select(term => (term, error(term))));

        double[] varied = [.. variations.All.Select((_, i) => terms.Sum(term => term.Variations[i].Sigma))];
        string process = string.Join(" + ", terms.Select(term => term.Settings.Process).Distinct());
        return terms[0] with
        {
            Settings = terms[0].Settings with { Process = process, Weighted = terms.Any(term => term.Settings.Weighted) },
            Terms = terms,
            IsElectroweak = terms.Any(term => term.IsElectroweak),
            WidthScheme = terms.DistinctBy(term => term.WidthScheme).Count() == 1 ? terms[0].WidthScheme : null,
            Sigma = terms.Sum(term => term.Sigma),
            Error = ErrorOf(term => term.Error),
            AbsoluteSigma = terms.Any(term => term.AbsoluteSigma is not null)
                ? terms.Sum(term => term.AbsoluteSigma ?? term.Sigma) : null,
            Resonances = [],
            ComputedWidths = [.. terms.SelectMany(term => term.ComputedWidths).Distinct()],
            Points = terms.Sum(term => term.Points),
            PassedPoints = terms.Sum(term => term.PassedPoints),
            NonFinitePoints = terms.Sum(term => term.NonFinitePoints),
            CpuSeconds = terms.Sum(term => term.CpuSeconds),
            Convergence = [],
            Subprocesses =
            [
                .. from term in terms
                   from part in term.Subprocesses
                   group (Term: term, Part: part) by part.Process into same
                   let sigma = same.Sum(one => one.Part.Sigma)
                   orderby sigma descending
                   select new SubprocessResult(same.Key, sigma, Error(same.Select(one => (one.Term, one.Part.Error))))
                   {
                       HasFewEntries = same.MaxBy(one => one.Part.Error).Part.HasFewEntries,
                   },
            ],
            Multiplicities = [.. Multiplicities(terms)],
            Variations =
            [
                .. variations.All.Select((variation, i) =>
                    new VariationResult(variation.Name, varied[i], ErrorOf(term => term.Variations[i].Error))),
            ],
            ScaleBand = variations.ScaleBand(varied),
            PdfBand = variations.PdfBand(varied),
            Histograms = [.. terms[0].Histograms.Select((_, i) => Histogram(term => term.Histograms[i]))],
            Warnings = terms.DistinctBy(term => term.Settings.Seed).Count() == terms.Length ? [] :
            [
                "Some of the added runs have the same seed, so their errors were added linearly, which may overstate them. "
                    + "Give each run its own --seed.",
            ],
        };

        HistogramResult Histogram(Func<CrossSection, HistogramResult> of)
        {
            HistogramResult first = of(terms[0]);
            int bins = first.Bins.Count;
            double[][] rows =
            [
                .. first.Variations.Select(
                    (row, v) => row.Select((_, place) => terms.Sum(term => of(term).Variations[v][place])).ToArray()),
            ];
            HistogramBin Bin(int place)
            {
                HistogramBin In(CrossSection term) =>
                    place == 0 ? of(term).Underflow : place > bins ? of(term).Overflow : of(term).Bins[place - 1];

                double[] column = [.. rows.Select(row => row[place])];
                double sigma = terms.Sum(term => In(term).Sigma);
                double squares = terms.Select(In).Where(bin => bin.EffectiveEntries > 0)
                    .Sum(bin => bin.Sigma * bin.Sigma / bin.EffectiveEntries);
                return new(sigma, ErrorOf(term => In(term).Error))
                {
                    EffectiveEntries = squares == 0 ? 0 : sigma * sigma / squares,
                    ScaleBand = first.Weights.ScaleBand(column),
                    PdfBand = first.Weights.PdfBand(column),
                    FirstMoment = terms.Sum(term => In(term).FirstMoment),
                    SecondMoment = terms.Sum(term => In(term).SecondMoment),
                    Fills = terms.Sum(term => In(term).Fills),
                };
            }

            return first with
            {
                Underflow = Bin(0),
                Bins = [.. Enumerable.Range(1, bins).Select(Bin)],
                Overflow = Bin(bins + 1),
                Variations = rows,
                Reweighted =
                    first.Reweighted.Keys.ToDictionary(name => name, name => Histogram(term => of(term).Reweighted[name])),
            };
        }
    }

    /// <summary>Those of each term in turn, with the process ids that they have in the one event file.</summary>
    private static IEnumerable<MultiplicityResult> Multiplicities(CrossSection[] terms)
    {
        int lastId = 0;
        foreach (CrossSection term in terms)
        {
            foreach (MultiplicityResult part in term.Multiplicities.Where(part => part.ProcessId > 0))
            {
                yield return new(part.Jets, part.Sigma, part.Error) { ProcessId = ++lastId, HasFewEntries = part.HasFewEntries };
            }

            lastId += term.Multiplicities.Count == 0 ? 1 : 0;
        }
    }

    private static string? Doubt(Job a, Job b, string both)
    {
        string[] differing = RunDifferences.Keys(a.Settings, b.Settings);
        string? conflict = a.MakesEvents != b.MakesEvents ? "only one of them made events"
            : differing.Intersect(MustAgree).FirstOrDefault() is { } key ? $"they differ in --{key}"
            : !a.Variations.All.Select(one => one.Name).SequenceEqual(b.Variations.All.Select(one => one.Name))
            ? "their polynomials have other terms"
            : a.MakesEvents && a.Settings.Model is not null && differing.Intersect(Parameters).FirstOrDefault() is { } value
                ? $"an event file has one parameter card, and they differ in --{value}"
            : SchemeOf(a) != SchemeOf(b)
                ? "one shower must merge both, and they differ in --merging, its scale, "
                    + "the highest multiplicity or the core process"
            : null;
        if (conflict is not null)
        {
            throw new InputException($"{both} cannot be added: {conflict}. Run one again as the other was.");
        }

        static IEnumerable<Processes.Subprocess> Subprocesses(Job job) =>
            job.Drawing.SelectMany(part => part.Process.Subprocesses);
        if (!Subprocesses(a).Intersect(Subprocesses(b)).Any())
        {
            bool sameOthers =
                a.Process.Finals.Any(final => b.Process.Finals.Any(other => final.Codes.SequenceEqual(other.Codes)));
            return a.Process.Jets == b.Process.Jets || a.Settings.Merging is not null || !sameOthers
                ? null
                : $"{both} have different numbers of jets. A cross section includes the events with further jets, so the sum of "
                    + "two that differ only in jets counts those twice. --merging makes a sample of several multiplicities.";
        }

        // Other orders, filters or polarisations make another part of the same subprocesses.
        static string[] Choices(Job job) => [.. job.Drawing.Select(part => part.Process.Choice).Distinct()];
        if (!Choices(a).Intersect(Choices(b)).Any())
        {
            return $"{both} have subprocesses in common, with other orders, filters or polarisations. What both hold "
                + "counts twice.";
        }

        if (!differing.Any(key => SettingTable.Find(key)!.Group == SettingGroup.Cuts))
        {
            throw new InputException(
                $"{both} have the same cuts and a subprocess in common, which would count twice. Leave one out.");
        }

        return AreDisjoint(a, b)
            ? null
            : $"{both} may overlap: no flag or simple cut keeps them apart. What passes both counts twice.";
    }

    private static string? SchemeOf(Job job) => job.Settings.Merging is null ? null : new PythiaCard(job).Scheme;

    private static bool AreDisjoint(Job a, Job b) => Slices.Any(slice =>
        slice(a.Settings.Cuts).High <= slice(b.Settings.Cuts).Low || slice(b.Settings.Cuts).High <= slice(a.Settings.Cuts).Low)
        || (a.Process.Text == b.Process.Text && a.Settings.Cuts.CutDecays == b.Settings.Cuts.CutDecays
            && a.Observables.Selection.Bounds.Exclude(b.Observables.Selection.Bounds));
}
