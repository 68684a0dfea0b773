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
/// <param name="notesPowers">Whether <see cref="NotePowers"/> is to act.</param>
internal sealed class ColourSumQueue(Process process, AmplitudeLegs legs, bool notesPowers = true)
{
    private readonly Dictionary<(ulong Legs, long Kind), Queue> byLegs = [];
    private readonly Dictionary<ColourSum, Queue> bySum = [];
    private readonly List<Queue> waiting = [];
    private readonly int coloured = 2 + process.Partons;
    private readonly bool hasParts = notesPowers && process.Diagrams.Orders.Count > 1;
    private int[] orders = [];
    private TrialList trials = null!;
    private int current, taken;

    public LegStates States { get; } = new();

    public ColourWorkspace Workspace { get; } = new();

    /// <summary>That of the vector in <see cref="States"/>.</summary>
    public ColourSum Sum => waiting[current].Sum;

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
        (ulong Legs, long Kind) last = default;
        for (int i = 0; i < all.Count; i++)
        {
            ref Trial trial = ref all[i];
            if (!trial.HasRing)
            {
                continue;
            }

            (ulong Legs, long Kind) key = (legs.SortForSum(ref trial, OrderOf(i)), legs.KindOf(ref trial, OrderOf(i)));
            if ((queue is null || key != last) && !byLegs.TryGetValue(last = key, out queue))
            {
                queue = byLegs[key] =
                    QueueOf(legs.Plans.Wholes[trial.Channel.KindOfFinal], legs.InSumOrder(trial, OrderOf(i).ToArray()));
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

    /// <summary>
    /// Gives the trials of the last vector the <see cref="Trial.Powers"/> of its square, if that has several parts.
    /// </summary>
    public void NotePowers(ReadOnlySpan<int> lanes)
    {
        for (int lane = 0; lane < lanes.Length && hasParts; lane++)
        {
            Span<double> shares = trials[lanes[lane]].Powers;
            double total = 0;
            for (int power = 0; power < shares.Length; power++)
            {
                total += shares[power] = Workspace.ByPower[power][lane];
            }

            foreach (ref double share in shares)
            {
                share = total == 0 ? 0 : share / total;
            }
        }
    }

    private Queue QueueOf(AmplitudeParts parts, Externals externals)
    {
        ProcessPlans plans = legs.Plans;
        ColourSum sum = plans.Paths.Lines
            ? ExactColourSum.Of(parts, externals, summed: 0, plans.SharesAllFlavours)
            : GeneralColourSum.Of(
                parts, externals, summed: ((1 << externals.Legs.Length) - 1) & ~(legs.Polarised?.Places ?? 0), notesPowers);
        bySum.TryAdd(sum, new(sum, []));
        return bySum[sum];
    }

    private sealed record Queue(ColourSum Sum, List<int> Trials);
}
