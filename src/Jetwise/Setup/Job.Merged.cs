using Jetwise.Models;
using Jetwise.Processes;
using Jetwise.Sampling;
using static System.FormattableString;

namespace Jetwise.Setup;

/// <summary>A merged sample is a job with parts for each multiplicity.</summary>
internal sealed partial class Job
{
    private const double MostEnhancement = 1e6;

    /// <summary>The numbers of jets in a merged sample with which no event can pass the cuts.</summary>
    public int[] EmptyMultiplicities { get; private set; } = [];

    /// <summary>Of a part: its Les Houches process id.</summary>
    public int ProcessId { get; private set; } = 1;

    /// <summary>Of a part: a factor in the bias of all its points.</summary>
    public double Enhancement { get; private set; } = 1;

    /// <summary>The most jets in the whole of a merged sample, which other runs may complete.</summary>
    public int MaxJets => Settings.Merging?.MaxJets ?? Process.Jets;

    /// <summary>
    /// Whether Pythia's CKKW-L sees each top, W, Z and Higgs boson in place of its products, as it must if the process names one.
    /// </summary>
    public bool HidesDecays => Settings.Merging?.Scheme == MergingScheme.CkkwL
        && Process.Finals[0].Hard.Any(particle => Process.Model.Width(particle.Code) > 0 || !particle.IsStable);

    /// <summary>
    /// Where Pythia <see cref="HidesDecays"/>, every row is a part of the core, and so must be in all events or in none. A lone
    /// pair of leptons then always has one. These are its PDG codes; there are none in any other job.
    /// </summary>
    public int[] BosonOfLeptons =>
        HidesDecays && Process.Finals.All(final => final.Colourless.ToArray().Count(Pdg.IsLepton) == 2)
        && Process.Finals.Select(
            final => final.Colourless.ToArray().Where(Pdg.IsLepton).Sum(code => Process.Model[code].ThreeCharge) / 3)
            .Distinct().ToArray() is var charges and ([_] or [not 0, not 0])
            ? Array.ConvertAll(charges, charge => charge == 0 ? Pdg.Z : charge * Pdg.W) : [];

    /// <summary>
    /// Whether some slots of the hard process may have a row when they are near a pole. Pythia's CKKW-L skips its veto if a
    /// photon comes from a resonance.
    /// </summary>
    public bool MayHaveRow(int slots) => !HidesDecays && (Settings.Merging?.Scheme != MergingScheme.CkkwL
        || !Cluster.SlotsOf(slots).Any(slot => Process.Slots[slot].Codes.Contains(Pdg.Photon)));

    private static Job Merged(Settings settings, bool makesEvents)
    {
        JetRange? range = JetRange.In(settings.Process, () => settings.Vocabulary);

        // The terms of a sum may also be written out, each with orders and filters of its own.
        SettingsCheck.Model(settings);
        (int Jets, string Terms)[]? sum = range is null ? JetRange.OfSum(settings.Process, settings.Vocabulary) : null;
        string[] processes = range?.Processes ?? sum?.Select(step => step.Terms).ToArray() ?? [settings.Process];
        double[] factors = Enhancements(settings.Merging!.Enhancement, processes.Length);
        int excess = range is { TypesOrders: true } ? MostExcessOf(settings, processes[0]) : int.MaxValue;
        Job[] last;
        try
        {
            last = PartsOf(
                settings with { Process = processes[^1] }, makesEvents, null, excess, sum is null ? null : processes[..^1]);
        }
        catch (InputException problem) when (problem.NothingPasses && processes.Length > 1)
        {
            throw new InputException(
                $"{problem.Message}\nIf fewer jets can pass, end the range there, "
                + "and give its present end to --merging-max-jets.");
        }

        Job highest = last[0];
        highest.CheckRange(range);
        List<(Job[] Parts, double Factor)> steps = [];
        List<int> empty = [];
        foreach ((int i, string process) in processes[..^1].Index())
        {
            try
            {
                steps.Add((PartsOf(highest.Settings with { Process = process }, makesEvents, highest, excess), factors[i]));
            }
            catch (InputException problem) when (problem.NothingPasses)
            {
                empty.Add(sum?[i].Jets ?? highest.Process.Jets - (factors.Length - 1 - i));
            }
        }

        static int Lowest(Job[] parts) =>
            parts.Min(part => part.Process.Diagrams.Orders.Signatures.Min(one => one.Orders.Excess));
        if (sum is null && steps.Find(step => Lowest(step.Parts) != Lowest(last)).Parts is [var other, ..])
        {
            throw new InputException(
                $"\"{other.Process.Text}\" and \"{highest.Process.Text}\" differ in their electroweak couplings, so "
                + "the extra jets are not QCD radiation. State QCD= for the lowest multiplicity.");
        }

        steps.Add((last, factors[^1]));
        foreach ((int i, (Job[] parts, double factor)) in steps.Index())
        {
            Array.ForEach(parts, part => (part.ProcessId, part.Enhancement) = (i + 1, factor));
        }

        Job whole = Whole([.. steps.SelectMany(step => step.Parts)], last);
        (whole.EmptyMultiplicities, whole.ProcessId) = ([.. empty], 1);
        if (processes.Length == 1 && range is null && settings.Merging.MaxJets is null)
        {
            whole.OtherWarnings =
            [
                .. whole.OtherWarnings,
                $"\"{highest.Process.Text}\" has one number of jets, so the Pythia card lets the shower add any further ones. "
                    + "If other runs hold more jets, give the most that the whole sample has to --merging-max-jets.",
            ];
        }

        whole.Settings = processes.Length > 1
            ? highest.Settings with { Process = range?.Text(highest.Process) ?? string.Join(" + ", processes) }
            : highest.Settings with { Merging = settings.Merging with { MaxJets = highest.MaxJets } };
        return whole;
    }

    /// <summary>The extra jets are QCD radiation, so typed orders free only what the lowest multiplicity has.</summary>
    public static int MostExcessOf(Settings settings, string lowest) =>
        Process.Parse(lowest, Reweighting.OptionsOf(settings)).Parts.SelectMany(part => part.Diagrams.Orders.Signatures)
            .Max(one => one.Orders.Excess);

    /// <summary>One factor for each multiplicity. A single number counts once for each further jet.</summary>
    private static double[] Enhancements(IReadOnlyList<double> given, int count)
    {
        double[] factors = given switch
        {
            [] or [_] => [.. Enumerable.Range(0, count).Select(i => Math.Pow(given.SingleOrDefault(1), i))],
            var each when each.Count == count => [.. each],
            var each => throw InputException.Of(
                $"--enhance has {each.Count} factors for {count} multiplicities. Give one each, or one for every further jet."),
        };
        return Array.TrueForAll(factors, factor => factor is >= 1 / MostEnhancement and <= MostEnhancement)
            ? factors
            : throw InputException.Of($"--enhance must give each multiplicity a factor from 1e-6 to 1e6, such as 1,3,10.");
    }

    /// <summary>Of the highest multiplicity.</summary>
    private void CheckRange(JetRange? range)
    {
        (int jets, int core) = (Process.Jets, Process.CoreJets);
        string? fault = Settings.Merging!.MaxJets switch
        {
            { } most when most < jets || most > Process.MaxOutgoing =>
                Invariant($"--merging-max-jets is {most}, but must be from the process's {jets} jets to {Process.MaxOutgoing}."),
            _ when jets + 1 - range?.Processes.Length < core =>
                Invariant($"\"{Process.Text}\" has no form with fewer jets than {core}. Write the range as {core}..{jets}j."),
            _ => null,
        };
        if (fault is not null)
        {
            throw new InputException(fault);
        }
    }
}
