using Jetwise.Integrand;
using Jetwise.Numerics;

namespace Jetwise.Integration;

/// <summary>The sums and the events of one numbered batch, which depend on the job, the shard and that number alone.</summary>
internal sealed record Batch(Tally Tally, IReadOnlyList<Event> Events)
{
    public static Batch Run(Job job, Tuning tuning, int shard, long number, CancellationToken token)
    {
        var random = new RandomStream(job.Settings.Seed, StreamUse.Run, shard, number);
        var tally = new Tally(job) { Points = job.BatchSize, Batches = 1 };
        List<Event> made = [];
        foreach ((Job part, Tuning own, int points) in tuning.Split(job.BatchSize, random))
        {
            made.AddRange(own.Workers.Use(worker =>
            {
                var recorder = new Recorder(part, own, tally, worker.Beams, random);
                worker.Run(own, points, random, recorder, token);
                return recorder.Events;
            }));
        }

        // The points were taken channel by channel; mixed again, any prefix of the events is a fair sample.
        Event[] events = [.. made];
        random.Shuffle(events.AsSpan());
        tally.Events = events.Length;
        return new Batch(tally, events);
    }

    private sealed class Recorder(Job job, Tuning tuning, Tally tally, BeamFactors beams, RandomStream random) : IPointSink
    {
        private readonly EventBuilder builder = tuning.Events;
        private readonly double[] varied = new double[job.Variations.All.Count];

        public List<Event> Events { get; } = [];

        public void Add(Point point)
        {
            if (varied.Length > 0)
            {
                beams.Vary(point, point.Contribution, varied);
            }

            if (tally.Add(job, point, point.WeightOf(point.Contribution), varied) && job.MakesEvents && point.Survival > 0)
            {
                Unweight(point);
            }
        }

        /// <summary>Weight × bias becomes the unit with that probability if it is below it, and stays if it is above.</summary>
        private void Unweight(Point point)
        {
            double full = point.WeightOf(point.FullContribution), weight = full * point.Bias / tuning.EventUnit;
            if (!job.Settings.Weighted && Math.Abs(weight) < 1)
            {
                weight = random.Next() < Math.Abs(weight) ? Math.Sign(weight) : 0;
            }

            if (weight != 0)
            {
                weight /= point.Bias;
                double[] variations = varied.Length > 0 ? new double[varied.Length] : [];
                beams.Vary(point, point.FullContribution, variations);
                foreach (ref double variation in variations.AsSpan())
                {
                    variation = variation / full * weight;
                }

                Event made = builder.Build(point, weight, variations);
                Events.Add(job.IsBiased || job.ProcessId > 1 ? made with { Bias = point.Bias, ProcessId = job.ProcessId } : made);
            }
        }
    }
}
