using System.Text.RegularExpressions;

namespace Jetwise.Cli;

/// <summary>
/// Finds what would stop the run of an imported card, and takes out the parameters that enter none of its processes.
/// </summary>
internal static partial class ImportRehearsal
{
    public static void Of(ImportedCard card) => Try(card, () =>
    {
        // A set that is not installed yet must not hide the other faults.
        Settings[] runs = [.. RunPlan.Resolve(CardReader.Read(card.Text(), card.Path), []).Select(plan => plan.Settings)];
        foreach (string name in runs[0].Beams == Beams.Partons ? [] : runs[0].OtherPdfs.Prepend(runs[0].Pdf))
        {
            FindPdf(card, name);
        }

        Job[] jobs =
        [
            .. (runs[0].IsBuiltIn ? runs : runs.DistinctBy(run => run.Process))
                .Select(run => run with { Pdf = RunPlan.Default.Settings.Pdf, PdfVariations = false, OtherPdfs = [] })
                .Select(run => Job.Create(run, makesEvents: true))
                .SelectMany(job => job.Drawing),
        ];

        if (Array.Find(jobs, job => job.Process.HasOverlap) is not null)
        {
            card.Lose(
                "add process", "some subprocesses stand in two of these lines. MadGraph counts them twice, and a sum once.");
        }

        if (Array.Exists(jobs, job => MisplacesMirrors(job, card["cut"])))
        {
            card.Lose("ebeam1", "with beams of two energies, MadEvent cuts on wrong rapidities in the half of the subprocesses "
                + "that it makes as mirror images. The card has the true ones.");
        }

        MadSpinCard.CheckRatios(card, jobs);
        ImportedWeights.CheckDecays(card, jobs);

        // Any parameter may enter a width that is computed.
        if (runs[0].IsBuiltIn && runs[0].ParticleWidths.Count == 0 && runs[0].Reweight.Count == 0)
        {
            // MadSpin's branching ratios depend on the masses and couplings of particles that the process lacks.
            bool hasRatios = jobs.Any(job => job.Process.DecaysLater);
            string[] zeros = [.. runs[0].Parameters.Where(one => one.Value == 0 && !hasRatios).Select(one => one.Key)];
            bool AreIdle(params string[] names) => runs.All(run => TakeNothingAway(run, names, jobs));
            zeros = zeros is [] || AreIdle(zeros) ? zeros : Array.FindAll(zeros, name => AreIdle(name));
            List<string> idle =
            [
                .. jobs.Select(job => ModelWarnings.Idle(job.Settings, job.Process)).Aggregate(Enumerable.Intersect),
                .. zeros.Select(name => $"set {name}"),
                .. new[] { Pdg.Charm, Pdg.Bottom }.Where(quark => !hasRatios && !jobs.Any(job => Has(job.Process, quark)))
                    .Where(quark => quark > runs[0].Flavours).Select(quark => $"mass {StandardModel.Default[quark].Name}"),
            ];

            // The W must stay lighter than the Z, even where that does not enter.
            idle.RemoveAll(name => name == "mass z" && !idle.Contains("mass w"));
            idle.ForEach(card.Remove);
        }
    });

    /// <summary>MadEvent gives g u the rapidity of u g with the other sign, which is right only if the beams are alike.</summary>
    private static bool MisplacesMirrors(Job job, string[] cuts) =>
        job is { HasHadrons: true, Collider: null, Process.HasMirrors: true, Collision.BeamEnergies: var (first, second) }
        && first != second
        && ((job.Process.Jets > 0 && double.IsFinite(job.Settings.Cuts.EtaMax)) || Array.Exists(cuts, Rapidity().IsMatch));

    [GeneratedRegex(@"\b(y|eta)\(")]
    private static partial Regex Rapidity();

    private static void FindPdf(ImportedCard card, string name)
    {
        try
        {
            _ = Pdf.Load(name);
        }
        catch (InputException problem)
        {
            card.Note($"pdf = {name}", problem.Message);
        }
    }

    private static void Try(ImportedCard card, Action check)
    {
        try
        {
            check();
        }
        catch (InputException problem)
        {
            card.Obstacles.Add(problem.Message);
        }
    }

    private static bool Has(Process process, int species) =>
        process.Finals.Any(final => final.Codes.Any(code => Math.Abs(code) == species))
        || process.Diagrams.All.Any(diagrams => diagrams.Propagators.Contains(species))
        || process.Diagrams.All.SelectMany(diagrams => diagrams.Interactions)
            .Any(vertex => !vertex.IsGauge && vertex.Legs.Any(leg => Math.Abs(leg.Code) == species));

    /// <summary>
    /// Whether the diagrams and their couplings are the same if some parameters that are zero have their defaults.
    /// </summary>
    private static bool TakeNothingAway(Settings run, string[] zeros, Job[] jobs)
    {
        Settings without = run with { Parameters = run.Parameters.Where(one => !zeros.Contains(one.Key)).ToDictionary() };
        static string Orders(Settings settings) =>
            string.Join(';', FeynmanDiagrams.Of(settings).ByOrders.Select(row => $"{string.Join(' ', row.Orders)} {row.Count}"));
        try
        {
            return Orders(without) == Orders(run) && !jobs.Any(job => ProcessParameters.Differ(job.Process, without.Theory));
        }
        catch (InputException)
        {
            return false;
        }
    }
}
