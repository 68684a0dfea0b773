using System.Runtime.CompilerServices;
using Jetwise.Channels;

namespace Jetwise.Integrand;

/// <summary>Trials that can be dropped without moving the others in memory. Those of one point stand together.</summary>
internal sealed class TrialList
{
    private Trial[] trials = [];
    private int[] order = [];
    private int used;

    public int Count { get; private set; }

    public ref Trial this[int index] => ref trials[order[index]];

    public void Clear() => (Count, used) = (0, 0);

    /// <summary>Starts a trial at a point. It is valid until the next is added.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public ref Trial Add(PointBlock points, int row, Channel channel, double choiceWeight)
    {
        ref Trial trial = ref Next();
        (trial.Points, trial.Row, trial.Channel, trial.Ring.Length) = (points, row, channel, points.Coloured);
        (trial.ChoiceWeight, trial.Square, trial.Share, trial.Ring.Breaks) = (choiceWeight, 0, 1, 0);
        return ref trial;
    }

    /// <summary>Adds a copy of a trial of another list.</summary>
    public ref Trial Add(ref Trial other)
    {
        ref Trial trial = ref Next();
        trial = other;
        return ref trial;
    }

    /// <summary>Moves a trial up to follow those kept so far, and counts it. <see cref="Trim"/> ends the pass.</summary>
    public void Keep(int index, ref int kept) => order[kept++] = order[index];

    public void Trim(int kept) => Count = kept;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private ref Trial Next()
    {
        if (used == trials.Length)
        {
            Grow();
        }

        return ref trials[order[Count++] = used++];
    }

    private void Grow()
    {
        Array.Resize(ref trials, Math.Max(16, 2 * used));
        Array.Resize(ref order, trials.Length);
    }
}
