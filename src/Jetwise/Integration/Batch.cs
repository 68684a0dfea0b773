using System.Runtime.CompilerServices;
using Jetwise.Events;
using Jetwise.Integrand;
using Jetwise.Numerics;
using Jetwise.Setup;

namespace Jetwise.Integration;

/// <summary>The sums and the events of one numbered batch, which depend on the tuning, the shard and that number alone.</summary>
internal sealed record Batch(Tally Tally, IReadOnlyList<Event> Events)
{
    public static Batch Run(Job job, Tuning tuning, int shard, long number, CancellationToken token)
    {
        var random = new RandomStream(job.Settings.Seed, StreamUse.Run, shard, number);
        var tally = new Tally(job) { Points = job.BatchSize, Batches = 1 };
        List<Event> made = [];
        foreach ((Job part, Tuning own, int points) in tuning.Split(job.BatchSize, random))
        {
            Recorder done = Workers.Of(part).Pool.Use(worker =>
            {
                var recorder = new Recorder(part, own, tally, worker, random);
                worker.Run(own, points, random, recorder, token);
                return recorder;
            });
            made.AddRange(done.ForMe2 is [] ? done.Events
                : Workers.Of(part).Me2.Use(me2 => me2.AddTo(done.Events, done.ForMe2, token)));
        }

        // The points were taken channel by channel; mixed again, any prefix of the events is a fair sample.
        Event[] events = [.. made];
        random.Shuffle(events.AsSpan());
        tally.Events = events.Length;
        tally.CompleteEventWeights();
        return new Batch(tally, events);
    }

    private sealed class Recorder(Job job, Tuning tuning, Tally tally, BatchWorker worker, RandomStream random) : IPointSink
    {
        /// <summary>
        /// Of the envelope, in the central weight of an event. Showers keep other weights as ratios to that one, so it is never
        /// 0.
        /// </summary>
        private const double LeastShare = 1e-30;

        private readonly EventBuilder builder = Workers.Of(job).Events;
        private readonly double[] varied = new double[job.Variations.All.Count];
        private readonly int everyPoint = job.EventWeights.Start.Value;
        private readonly bool hasHistograms = job.Settings.Histograms.Count > 0;
        private Particle[] legs = [];

        public List<Event> Events { get; } = [];

        /// <summary>The point of each event, if they are to have their squares.</summary>
        public List<EventMe2.Point> ForMe2 { get; } = [];

        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        public void Add(TrialList trials, ReadOnlySpan<Outcome> outcomes, TrainingNotes notes)
        {
            for (int i = 0; i < outcomes.Length; i++)
            {
                ref Trial trial = ref trials[i];
                Contribution contribution = outcomes[i].Contribution;
                if (job.Hypotheses is not null)
                {
                    // The first step knows only their envelope, so a survivor stands for all, as an event does.
                    if (outcomes[i].Survival == 0)
                    {
                        tally.AddPassed();
                        continue;
                    }

                    contribution = outcomes[i].AsEvent;
                }

                double share = trial.Shares?[0] ?? 1, counted = trial.WeightOf(contribution) * share;
                if (varied.Length > 0)
                {
                    Vary(ref trial, contribution, everyPoint, share, varied);
                }

                if (hasHistograms)
                {
                    worker.Histograms.Measure(trials, i);
                }

                if (tally.Add(job, ref trial, counted, varied, worker.Histograms) && outcomes[i].Survival > 0)
                {
                    tally.AddSurvivor(job, ref trial, outcomes[i].AsEvent, varied);
                    if (job.MakesEvents)
                    {
                        Unweight(ref trial, outcomes[i], counted);
                    }
                }
            }
        }

        /// <summary>Writes the first so many weights at other scales and PDFs, and all those under the hypotheses.</summary>
        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        private void Vary(ref Trial trial, Contribution contribution, int count, double centralShare, Span<double> weights)
        {
            if (count > 0)
            {
                worker.Variations.Fill(ref trial, contribution, weights[..count]);
            }

            if (trial.Shares is { } shares)
            {
                foreach (ref double weight in weights[..count])
                {
                    weight *= centralShare;
                }

                double envelope = trial.WeightOf(contribution);
                for (int first = worker.Variations.Count, i = first; i < weights.Length; i++)
                {
                    weights[i] = envelope * shares[1 + i - first];
                }
            }
        }

        /// <summary>Weight × bias becomes the unit with that probability if it is below it, and stays if it is above.</summary>
        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        private void Unweight(ref Trial trial, in Outcome outcome, double counted)
        {
            Contribution asEvent = outcome.AsEvent;
            double full = trial.WeightOf(asEvent), weight = full * trial.Bias / tuning.EventUnit, size = Math.Abs(weight);
            if (!job.Settings.Weighted)
            {
                double importance = (outcome.LeadingWeight / tuning.Threshold) + tuning.LeastSurvival;
                tally.Overweights.Add(size, Math.Max(importance, outcome.Survival), tuning.Stretch);
                weight = size >= 1 ? weight : random.Next() < size ? Math.Sign(weight) : 0;
            }

            if (weight != 0)
            {
                weight /= trial.Bias;
                double share = trial.Shares?[0] ?? 1;
                share = Math.Abs(share) < LeastShare ? LeastShare : share;
                double[] variations = varied.Length > 0 ? new double[varied.Length] : [];
                if (variations.Length > 0)
                {
                    Vary(ref trial, asEvent, worker.Variations.Count, share, variations);
                }

                foreach (ref double variation in variations.AsSpan())
                {
                    variation = variation / full * weight;
                }

                if (!tally.AddEvent(ref trial, counted, weight * share, variations, tuning.EventUnit, worker.Histograms))
                {
                    return;
                }

                Event made = builder.Build(ref trial, weight * share, variations, ref legs, ForMe2);
                Events.Add(job.IsBiased || job.ProcessId > 1 || share != 1
                    ? made with { Bias = trial.Bias / Math.Abs(share), ProcessId = job.ProcessId } : made);
            }
        }
    }
}
