using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using Jetwise.Amplitudes;
using Jetwise.Processes;

namespace Jetwise.Integrand;

/// <summary>
/// Sorts trials by their exact colour sum, and loads those that share one into vectors. In a process without rings the sums run
/// over all helicities too. One instance serves one thread.
/// </summary>
/// <param name="process">The process.</param>
/// <param name="legs">Its legs.</param>
internal sealed class ColourSumQueue(Process process, AmplitudeLegs legs)
{
    private readonly Dictionary<(ulong Legs, int Final), Queue> byLegs = [];
    private readonly Dictionary<IColourSum, Queue> bySum = [];
    private readonly List<Queue> waiting = [];
    private readonly int coloured = 2 + process.Partons;
    private int[] orders = [];
    private TrialList trials = null!;
    private int current, taken;

    public LegStates States { get; } = new();

    public ColourWorkspace Workspace { get; } = new();

    /// <summary>That of the vector in <see cref="States"/>.</summary>
    public IColourSum Sum => waiting[current].Sum;

    /// <summary>The coloured legs of a trial, in the order of its colour sum.</summary>
    public Span<int> OrderOf(int trial) => orders.AsSpan(trial * coloured, coloured);

    /// <summary>Queues the trials that have a ring, in place of any others.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Sort(TrialList all)
    {
        waiting.ForEach(queue => queue.Trials.Clear());
        waiting.Clear();
        (trials, current, taken) = (all, 0, 0);
        orders = orders.Length < all.Count * coloured ? new int[2 * all.Count * coloured] : orders;
        Queue? queue = null;
        (ulong Legs, int Final) last = default;
        for (int i = 0; i < all.Count; i++)
        {
            ref Trial trial = ref all[i];
            if (!trial.HasRing)
            {
                continue;
            }

            (ulong Legs, int Final) key = (legs.SortForSum(ref trial, OrderOf(i)), trial.Channel.KindOfFinal);
            if ((queue is null || key != last) && !byLegs.TryGetValue(last = key, out queue))
            {
                queue = byLegs[key] = QueueOf(trial.Channel.Library, legs.InSumOrder(trial, OrderOf(i).ToArray()));
            }

            if (queue.Trials.Count == 0)
            {
                waiting.Add(queue);
            }

            queue.Trials.Add(i);
        }
    }

    /// <summary>Loads the next vector of <see cref="States"/>, and returns its trials' indices; none at the end.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public ReadOnlySpan<int> Next(CancellationToken token)
    {
        token.ThrowIfCancellationRequested();
        if (current < waiting.Count && taken == waiting[current].Trials.Count)
        {
            (current, taken) = (current + 1, 0);
        }

        if (current == waiting.Count)
        {
            return [];
        }

        ReadOnlySpan<int> rest = CollectionsMarshal.AsSpan(waiting[current].Trials)[taken..];
        int count = Math.Min(Lanes.Count, rest.Length);
        for (int lane = 0; lane < Lanes.Count; lane++)
        {
            int index = rest[Math.Min(lane, count - 1)];
            AmplitudeLegs.Load(ref trials[index], OrderOf(index), States, lane);
        }

        taken += count;
        return rest[..count];
    }

    private Queue QueueOf(PlanLibrary library, Externals externals)
    {
        ProcessPlans plans = legs.Plans;
        IColourSum sum = plans.Paths.Lines
            ? ExactColourSum.Of(library, plans.Values, externals, summed: 0, plans.SharesAllFlavours)
            : GeneralColourSum.Of(library, plans.Values, externals, summed: (1 << externals.Legs.Length) - 1);
        bySum.TryAdd(sum, new(sum, []));
        return bySum[sum];
    }

    private sealed record Queue(IColourSum Sum, List<int> Trials);
}
