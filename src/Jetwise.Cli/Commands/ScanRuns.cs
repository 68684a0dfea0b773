namespace Jetwise.Cli;

/// <summary>
/// The runs of a scan, or of a part of one. All are checked before the first is begun, and each hands its warm-up to its
/// neighbours.
/// </summary>
internal sealed class ScanRuns
{
    private readonly RunPlan[] plans;
    private readonly int[] neighbours;
    private readonly CarriedWarmUp?[] warmUps;
    private readonly InputException?[] nothing;
    private readonly bool isWhole;

    /// <param name="plans">The runs, each with its own folder and file.</param>
    /// <param name="isWhole">Whether they are the whole scan.</param>
    public ScanRuns(RunPlan[] plans, bool isWhole)
    {
        (this.plans, this.isWhole) = (plans, isWhole);
        (warmUps, nothing, Finished) =
            (new CarriedWarmUp?[plans.Length], new InputException?[plans.Length], new bool[plans.Length]);
        InEffect = Array.ConvertAll(plans, plan => plan.Settings);
        Dictionary<string, string> spellings = [];
        var effects = new ScanEffects([.. InEffect]);
        neighbours = [.. plans.Select((_, place) => NeighbourOf(place))];
        foreach ((int place, RunPlan plan) in plans.Index())
        {
            Signals.Token.ThrowIfCancellationRequested();
            try
            {
                (Job job, SavedRun? earlier) = Runner.Rehearse(RunRequest.Of(plan));
                Finished[place] = earlier?.Meets(plan.Options) ?? false;
                (InEffect[place], spellings[plan.Settings.Process]) = (job.Settings, job.Settings.Process);
                Warnings.UnionWith(job.Warnings);
                effects.Note(place, job);
            }
            catch (InputException problem) when (MayBeEmpty(plan, problem))
            {
                Finished[place] = true;
                effects.Note(place, null);
                NoteNothing(place, problem);
            }
            catch (InputException problem) when (plan.Settings.ScanPoint.Count > 0)
            {
                throw new InputException($"at {Spelling.List(plan.Settings.ScanPoint)}: {problem.Message}");
            }
        }

        if (isWhole)
        {
            effects.CheckNoneIsIdle();
        }

        // A run that has nothing is spelt like the others, and a seed that is left open stays so.
        InEffect = [.. InEffect.Zip(plans, (settings, plan) => settings with
        {
            Process = spellings.GetValueOrDefault(plan.Settings.Process, settings.Process),
            GivenSeed = plan.Settings.GivenSeed,
        })];
    }

    /// <summary>The settings of each, with the defaults that follow from its process.</summary>
    public Settings[] InEffect { get; }

    /// <summary>Whether each has no work left.</summary>
    public bool[] Finished { get; }

    /// <summary>What the settings alone give cause to warn of.</summary>
    public SortedSet<string> Warnings { get; } = new(StringComparer.Ordinal);

    /// <summary>The places of the runs that a part does: a stretch of neighbours.</summary>
    public static Range Stretch(int runs, Shard part) =>
        (int)((long)runs * part.Index / part.Count)..(int)((long)runs * (part.Index + 1) / part.Count);

    /// <summary>Does one run. Those before it must have been done.</summary>
    public RunOutcome Run(int place, RunRequest request, IProgress<RunProgress> progress)
    {
        try
        {
            if (nothing[place] is null)
            {
                CarriedWarmUp? start = neighbours[place] < 0 ? null : warmUps[neighbours[place]];
                warmUps[place] = neighbours.Contains(place) ? start : null;
                return Runner.Run(
                    request with
                    {
                        Carried = start,
                        HandOn = (job, tuning) => warmUps[place] = neighbours.Contains(place) ? new(job, tuning, place) : null,
                    },
                    progress, Signals.Token);
            }
        }
        catch (InputException problem) when (MayBeEmpty(plans[place], problem))
        {
            NoteNothing(place, problem);
        }
        finally
        {
            if (neighbours[place] >= 0 && Array.LastIndexOf(neighbours, neighbours[place]) == place)
            {
                warmUps[neighbours[place]] = null;
            }
        }

        Settings settings = InEffect[place];

        // The advice that follows the cause is for a single run.
        string[] lines = nothing[place]!.Message.Split('\n');
        string cause = (Array.Find(lines, line => line.StartsWith("A coupling", StringComparison.Ordinal)) ?? lines[0])
            .Split(". ")[0].TrimEnd('.');
        string warning = $"at {Spelling.List(settings.ScanPoint)}, σ is taken as 0. {cause}.";
        return new(RunEnd.Done, new(settings) { Warnings = [warning] });
    }

    /// <summary>A threshold or a vanishing coupling may leave nothing at some points of a grid, which is a result too.</summary>
    private static bool MayBeEmpty(RunPlan plan, InputException problem) =>
        problem.LeavesNothing && plan.Settings.ScanPoint.Count > 0;

    /// <summary>The last of the earlier runs of the same process and energy that differ in the fewest values; or −1.</summary>
    private int NeighbourOf(int place)
    {
        Settings own = plans[place].Settings;
        return Enumerable.Range(0, place).Reverse()
            .Where(other => plans[other].Settings.Process == own.Process && plans[other].Settings.Energy == own.Energy)
            .DefaultIfEmpty(-1).MinBy(other => other < 0 ? 0 : ParameterScan.ValuesBetween(own, plans[other].Settings));
    }

    /// <summary>A process that has nothing at any point is a mistake.</summary>
    private void NoteNothing(int place, InputException problem)
    {
        nothing[place] = problem;
        InputException?[] ofProcess = [.. nothing.Where((_, i) => plans[i].Settings.Process == plans[place].Settings.Process)];
        if (isWhole && !ofProcess.Contains(null))
        {
            throw ofProcess[0]!;
        }
    }
}
