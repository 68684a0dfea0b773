using Jetwise.Models;
using Jetwise.Processes;

namespace Jetwise.Setup;

/// <summary>
/// A job has several parts if its subprocesses differ in their number of jets, their masses or the choice of their diagrams. The
/// parts draw the points. The whole has their classes, and is otherwise like the first part of its highest multiplicity.
/// </summary>
internal sealed partial class Job
{
    /// <summary>Those that have events, with the fewest jets first; none in a job of one part.</summary>
    public Job[] Parts { get; private set; } = [];

    /// <summary>Of a part: where its classes begin among those of the whole.</summary>
    public int FirstClass { get; private set; }

    /// <summary>Of a part: how many before it have as many jets.</summary>
    public int Place { get; private set; }

    /// <summary>Its parts, or itself if it has none.</summary>
    public Job[] Drawing => Parts is [] ? [this] : Parts;

    /// <summary>The positive codes of all that can have a row in its events, beside the beams.</summary>
    public IEnumerable<int> Species => Drawing.SelectMany(
        part => part.Process.Slots.SelectMany(slot => slot.Codes).Concat(part.Resonances.Poles.Select(pole => pole.Code)))
        .Select(Math.Abs).Distinct();

    /// <summary>The parts of one multiplicity in which some event can pass the cuts.</summary>
    /// <param name="settings">What to compute.</param>
    /// <param name="makesEvents">Whether the points are to become events.</param>
    /// <param name="highest">
    /// Of a lower multiplicity in a merged sample: the highest, whose PDFs and width scheme it shares.
    /// </param>
    /// <param name="mostExcess">See <see cref="ProcessOptions.MostExcess"/>.</param>
    /// <param name="lower">Of the highest multiplicity of a sum: the other terms, which may have other particles.</param>
    private static Job[] PartsOf(
        Settings settings, bool makesEvents, Job? highest, int mostExcess = int.MaxValue, string[]? lower = null)
    {
        SettingsCheck.Model(settings);
        ProcessOptions options = Reweighting.OptionsOf(settings) with { MostExcess = mostExcess };
        Process[] processes =
            Process.Parse(settings.Process, options with { Scheme = highest?.Process.Diagrams.Scheme ?? options.Scheme }).Parts;
        SettingsCheck.Ranges(settings = Colliders.WithDefaults(settings, processes));
        if (settings.Merging is not null)
        {
            MergingCheck.Inclusive(settings, processes);
        }

        JobObservables Observables(Settings own, Process process, bool mayLack) =>
            new(own, process.Slots, process.Named, () => process.CoreJets, mayLack,
                Colliders.Of(own, process) is { HasRemnants: false } collider ? collider.Total : null);
        bool isOneOfSeveral = processes.Length > 1 || lower is [_, ..];
        if (isOneOfSeveral && highest is null)
        {
            // What a cut or a histogram names must be in one part at least.
            IEnumerable<Process> all = processes.Concat((lower ?? []).SelectMany(terms => Process.Parse(terms, options).Parts));
            Settings bare = settings with { Cuts = settings.Cuts with { Expressions = [] }, Histograms = [] };
            foreach (Settings one in settings.Cuts.Expressions.Select(
                cut => bare with { Cuts = bare.Cuts with { Expressions = [cut] } })
                .Concat(settings.Histograms.Select(histogram => bare with { Histograms = [histogram] })))
            {
                _ = Succeeding(all, process => Observables(one, process, mayLack: false), _ => true).First();
            }
        }

        JobObservables[] observables =
            Array.ConvertAll(processes, process => Observables(settings, process, highest is not null || isOneOfSeveral));
        int[] massive = !settings.AutoLeptonMasses || !settings.IsBuiltIn || highest is not null ? [] :
        [
            .. processes.Zip(observables).SelectMany(one => LeptonThresholds.In(one.First, one.Second.Selection, settings))
                .Distinct().Where(code => LeptonThresholds.MayGainMass(settings, code)),
        ];
        Hypotheses? hypotheses = massive is not []
            ? null : highest?.Hypotheses ?? Reweighting.Of(settings)?.For(processes, settings);
        List<Job> parts = [];
        try
        {
            parts.AddRange(massive is not [] ? [] : Succeeding(
                processes.Zip(observables),
                one => new Job(
                    settings, makesEvents, one.First, one.Second, hypotheses,
                    highest ?? parts.FirstOrDefault(), isLower: highest is not null)
                {
                    Place = parts.Count,
                },
                problem => problem.NothingPasses));
        }
        catch (InputException problem) when (problem.NeedsMassesOf is not [])
        {
            massive = problem.NeedsMassesOf;
        }

        return massive is [] ? [.. parts] : PartsOf(
            settings.WithMassesOf(massive.Select(code => options.Model[code])), makesEvents, highest, mostExcess, lower);
    }

    /// <summary>What can be made of some items. If nothing can, it is the first one's error.</summary>
    private static IEnumerable<TResult> Succeeding<T, TResult>(
        IEnumerable<T> items, Func<T, TResult> make, Func<InputException, bool> mayFail)
    {
        (InputException? first, bool any) = (null, false);
        foreach (T item in items)
        {
            TResult made;
            try
            {
                made = make(item);
            }
            catch (InputException problem) when (mayFail(problem))
            {
                first ??= problem;
                continue;
            }

            any = true;
            yield return made;
        }

        if (!any)
        {
            throw first!;
        }
    }

    /// <param name="parts">All parts.</param>
    /// <param name="highest">Those of the highest multiplicity. A setting is idle only if it is so in each.</param>
    private static Job Whole(Job[] parts, Job[] highest)
    {
        var whole = (Job)highest[0].MemberwiseClone();
        (whole.Parts, whole.Classes) = (parts, []);
        whole.IdleSettings = [.. whole.IdleSettings.Where(warning => highest.All(part => part.IdleSettings.Contains(warning)))];
        whole.OtherWarnings = [.. highest.SelectMany(part => part.OtherWarnings).DistinctBy(warning => warning.Split('.')[0])];
        whole.Refusal = parts.Select(part => part.Refusal).FirstOrDefault(refusal => refusal is not null);
        foreach (Job part in parts)
        {
            (part.FirstClass, whole.Classes) = (whole.Classes.Length, [.. whole.Classes, .. part.Classes]);
        }

        return whole;
    }
}
