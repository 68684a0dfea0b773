using System.Runtime.CompilerServices;
using Jetwise.Guides;
using Jetwise.Integrand;
using Jetwise.Numerics;
using Jetwise.Processes;

namespace Jetwise.Integration;

/// <summary>
/// With many jets the choices of a <see cref="Trial"/> make most of the tail of the weights, so momenta of large weight get
/// several. One of them is kept, in proportion to its weight, and takes the mean weight of all. One instance serves one thread.
/// </summary>
/// <param name="process">The process.</param>
/// <param name="makesEvents">Whether the points are to become events.</param>
/// <param name="sumsFlavours">Whether the luminosity sums the flavours, so that the trials have none.</param>
/// <param name="hasRings">Whether the first step takes one colour ring.</param>
internal sealed unsafe class Trials(Process process, bool makesEvents, bool sumsFlavours, bool hasRings)
{
    private readonly IRingChoice rings =
        hasRings && process.ColourlessBeams is not [] ? new FinalRingChoice(process) : new RingChoice(process, makesEvents);

    private readonly PointFeatures features = new(process);

    /// <summary>
    /// Starts the trials of each point, and gives them their rings. A point has one until there is a surrogate, and an
    /// example for that has two, which shows how much they scatter.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Spread(
        PointBlock points, in ChannelTuning tuning, RandomStream random, IPointSink sink, TrainingNotes notes, TrialList trials)
    {
        bool describes = sink.NeedsFeatures;
        Surrogate? surrogate = tuning.Surrogate;
        rings.SetChannel(tuning.Channel, tuning.RingExponents);
        bool scores = notes.HasRingScores = sink.IsTraining && !describes && surrogate is null && rings.CanLearn;
        trials.Clear();
        for (int vector = 0; vector < points.Vectors; vector++)
        {
            rings.SetPoints(points.Momenta(vector));
            if (describes || surrogate is not null)
            {
                // The surrogate was fitted before its job had a share of a larger sample.
                Lanes weight = points.Bias.Vector(vector) * points.Factor.Vector(vector) * (tuning.Weight * tuning.Share)
                    * points.AbsoluteLuminosity.Vector(vector);
                features.Describe(points.Momenta(vector), points.DecayDensity.Vector(vector), rings.Total, weight);
            }

            Lanes wanted = surrogate?.Evaluate(features.Values, tuning.Index) ?? default;
            for (int lane = 0, rows = points.RowsIn(vector); lane < rows; lane++)
            {
                int row = (vector * Lanes.Count) + lane;
                int count = describes ? 2 : surrogate is null ? 1
                    : Math.Max(1, (int)Math.Min(Simd.Lane(ref wanted, lane) + 0.5, Surrogate.MostTrials));
                if (describes)
                {
                    features.CopyTo(lane, notes.Features((int)points.Number[row]));
                }

                Span<double> score = scores ? notes.RingScore((int)points.Number[row]) : [];
                double share = points.AbsoluteLuminosity[row] == 0 ? 0 : count == 1 ? tuning.Weight : tuning.Weight / count;
                for (int i = 0; i < count; i++)
                {
                    ref Trial trial = ref trials.Add(points, row, tuning.Channel, share);
                    double ringWeight = rings.Choose(ref trial.Ring, lane, random, score);
                    trial.ChoiceWeight = share == 0 ? 0 : share * ringWeight;
                }
            }
        }
    }

    /// <summary>Keeps one trial of each point, once they have been weighed.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Merge(TrialList trials, RandomStream random)
    {
        int kept = 0;
        for (int next = 0; next < trials.Count;)
        {
            int chosen = next++, number = trials[chosen].Number;
            if (next < trials.Count && trials[next].Number == number)
            {
                double own = SizeOf(ref trials[chosen]), sum = own;
                for (; next < trials.Count && trials[next].Number == number; next++)
                {
                    double size = SizeOf(ref trials[next]);
                    sum += size;

                    // A weight that is no number is kept, to be counted as such.
                    if (random.Next() * sum < size || !double.IsFinite(size))
                    {
                        (chosen, own) = (next, size);
                    }
                }

                trials[chosen].ChoiceWeight /= trials[chosen].Share = sum == 0 ? 1 : own / sum;
            }

            trials.Keep(chosen, ref kept);
        }

        trials.Trim(kept);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private double SizeOf(ref Trial trial) => trial.Square == 0 ? 0
        : Math.Abs(trial.Factor * trial.Square * (sumsFlavours ? 1 : trial.SizeOf(trial.FlavourWeight)));
}
