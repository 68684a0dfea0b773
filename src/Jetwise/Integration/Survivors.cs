using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using Jetwise.Integrand;
using Jetwise.Numerics;

namespace Jetwise.Integration;

/// <summary>
/// The trials of a batch that go on to full colour. They wait for its end, to fill the vectors of the colour sums, and so have
/// their points copied to a block of their own. One instance serves one thread.
/// </summary>
internal sealed class Survivors(PointBlock points, IFullColour fullColour)
{
    private readonly TrialList trials = new();
    private readonly List<Outcome> outcomes = [];
    private readonly List<double> importances = [], squares = [];

    /// <param name="trial">It has its flavours and helicities.</param>
    /// <param name="leading">What the first step made of it.</param>
    /// <param name="importance">How many full-colour evaluations it deserves, which is mostly far less than one.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Add(ref Trial trial, in Outcome leading, double importance)
    {
        ref Trial copy = ref trials.Add(ref trial);
        (copy.Points, copy.Row) = (points, points.Add(trial.Points, trial.Row, trial.Points.HistoryOf(trial.Row)));
        outcomes.Add(leading with { Survival = Math.Min(1, importance) });
        importances.Add(importance);
    }

    /// <summary>Adds (F − r L)/p to each, and hands them all over.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Finish(RandomStream random, IPointSink sink, TrainingNotes notes, CancellationToken token)
    {
        CollectionsMarshal.SetCount(squares, trials.Count);
        fullColour.Correct(trials, CollectionsMarshal.AsSpan(importances), CollectionsMarshal.AsSpan(squares), random, token);
        Span<Outcome> all = CollectionsMarshal.AsSpan(outcomes);
        for (int i = 0; i < all.Length; i++)
        {
            ((double summed, double drawn, double whole), double leadingWeight, double survival, _) = all[i];
            double full = trials[i].Factor * squares[i], flavourWeight = trials[i].FlavourWeight;
            double correction = ((full - summed) * flavourWeight) - drawn;
            Contribution asEvent = new(0, full * flavourWeight / survival, full * flavourWeight / survival);
            all[i] = new(
                new(summed, drawn + (correction / survival), whole + asEvent.Whole - (whole / survival)),
                leadingWeight, survival, asEvent);
        }

        sink.Add(trials, all, notes);
        points.Clear();
        trials.Clear();
        outcomes.Clear();
        importances.Clear();
    }
}
