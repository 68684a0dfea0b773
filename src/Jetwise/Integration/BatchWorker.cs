using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using Jetwise.Integrand;
using Jetwise.Numerics;
using Jetwise.Paper;
using Jetwise.Sampling;

namespace Jetwise.Integration;

/// <summary>Receives each point of a batch that passed the cuts, once its contribution is known.</summary>
internal interface IPointSink
{
    /// <summary>Whether it learns from the choices that led to each point.</summary>
    bool IsTraining => false;

    /// <summary>Whether it reads <see cref="Point.Features"/>.</summary>
    bool NeedsFeatures => false;

    void Add(Point point);
}

/// <summary>
/// Runs batches on one thread: choose a channel, sample momenta, cut, weigh at leading colour, and correct some
/// points to full colour.
/// </summary>
/// <remarks>
/// With L the leading-colour weight, F the full one, r a fixed estimate of their ratio and p the probability of computing F, a
/// point counts r L + (F − r L)/p if F was computed, and r L if not. The mean is F whatever r and p are.
/// </remarks>
internal sealed class BatchWorker
{
    /// <summary>Points go through the steps in chunks that stay in the processor's cache.</summary>
    private const int ChunkSize = 128;

    private readonly Job job;
    private readonly ISampler sampler;
    private readonly PointObservables observables;
    private readonly PointBias bias;
    private readonly Trials trials;
    private readonly ILeadingSquare leading;
    private readonly IFullColour fullColour;
    private readonly Dictionary<SubprocessClass, PaperIntegrand> paper = [];
    private readonly Stack<Point> spare = new();
    private readonly List<Point> chunk = [], withRings = [], survivors = [];
    private readonly int[] counts;
    private readonly bool sumsFlavours, needsFlavours;
    private SampledSquare? paperSquare;

    public BatchWorker(Job job)
    {
        (this.job, sumsFlavours, needsFlavours) = (job, job.SumsFlavours, job.Observables.NeedsFlavours);
        sampler = job.NewSampler();
        observables = new PointObservables(job.Observables, job.Observables.IsClustered ? new(job.Process, job.Settings) : null);
        Beams = new BeamFactors(job);
        bias = new PointBias(job);
        trials = new Trials(job, spare);
        leading = job.Process.Orders.Exchanges > 0 ? new WholeSquare(job) : new LeadingColour(job);
        fullColour = leading as IFullColour ?? (job.Settings.Method == Method.SampledColour
            ? new SampledFullColour(job, (LeadingColour)leading)
            : new ExactFullColour(job));
        counts = new int[job.Channels.Length];
    }

    public BeamFactors Beams { get; }

    private ReadOnlySpan<Point> Chunk => CollectionsMarshal.AsSpan(chunk);

    private ReadOnlySpan<SampledPoint> Sampled => ReadOnlySpan<SampledPoint>.CastUp(Chunk);

    public void Run(Tuning tuning, int points, RandomStream random, IPointSink sink, CancellationToken token)
    {
        tuning.CountChannels(points, random, counts);
        for (int channel = 0; channel < counts.Length; channel++)
        {
            for (int left = counts[channel]; left > 0; left -= ChunkSize)
            {
                token.ThrowIfCancellationRequested();
                Sample(tuning, channel, Math.Min(left, ChunkSize), random, sink.IsTraining);
                if (tuning.UsesPaperMethod)
                {
                    WeighAsThePaper(job.Channels[channel].Class, random, sink, token);
                }
                else
                {
                    WeighAtLeadingColour(tuning, channel, random, sink);
                }
            }
        }

        fullColour.Correct(survivors, random, token);
        foreach (Point point in survivors)
        {
            (double all, double drawn) = point.Contribution;
            double correction = (((point.Factor * point.Full) - all) * point.FlavourWeight) - drawn;
            point.Contribution = new(all, drawn + (correction / point.Survival));
            Finish(point, sink);
        }

        survivors.Clear();
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Sample(Tuning tuning, int channel, int count, RandomStream random, bool isTraining)
    {
        Proposal proposal = tuning.Proposals[job.Channels[channel].Group];
        double inverseProbability = 1 / tuning.ProbabilityOf(channel);
        chunk.Clear();
        for (int i = 0; i < count; i++)
        {
            chunk.Add(spare.TryPop(out Point? free) ? free : new Point(job.Process));
        }

        int passed = sampler.Draw(proposal, random, Sampled, isTraining);
        foreach (Point failed in Chunk[passed..])
        {
            spare.Push(failed);
        }

        chunk.RemoveRange(passed, count - passed);

        foreach (Point point in Chunk)
        {
            (point.Channel, point.ChannelWeight, point.TrialWeight) = (job.Channels[channel], inverseProbability, 1);
            (point.Importance, point.LeadingWeight, point.Contribution) = (0, 0, default);
        }

        observables.Apply(chunk, spare, withFlavours: false);
        sampler.Weigh(proposal, Sampled);
        bias.Apply(chunk, tuning.Bias);
        Beams.Apply(Chunk);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void WeighAtLeadingColour(Tuning tuning, int channel, RandomStream random, IPointSink sink)
    {
        trials.Spread(chunk, tuning, channel, random, sink);
        leading.Weigh(WithRingsAndFlavours(random), random);
        trials.Merge(chunk, random);
        double ratio = tuning.Ratios[channel], leastSurvival = tuning.LeastSurvivalIn(channel);
        foreach (Point point in chunk)
        {
            if (point.Leading == 0)
            {
                Finish(point, sink);
                continue;
            }

            double estimate = ratio * point.Factor * point.Leading;
            point.Contribution = sumsFlavours ? new(estimate, 0) : new(0, estimate * point.FlavourWeight);
            double weight = point.LeadingWeight = point.Bias
                * (sumsFlavours ? estimate * point.AbsoluteLuminosity : point.SizeOf(point.Contribution.DrawnFlavours));
            double importance = (weight / tuning.Threshold) + leastSurvival;
            if (weight > 0 && random.Next() < importance)
            {
                point.Importance = importance;
                if (sumsFlavours)
                {
                    point.Channel.DrawFlavours(point, random);
                }

                leading.Survive(point, random);
                survivors.Add(point);
            }
            else
            {
                Finish(point, sink);
            }
        }
    }

    /// <summary>The trials that have a ring and pass all cuts. They get their flavours, unless those are summed.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private List<Point> WithRingsAndFlavours(RandomStream random)
    {
        withRings.Clear();
        foreach (Point point in chunk)
        {
            point.Leading = 0;
            if (!(point.AbsoluteLuminosity == 0) && point.RingWeight != 0)
            {
                withRings.Add(point);
                if (!sumsFlavours)
                {
                    point.Channel.DrawFlavours(point, random);
                }
            }
            else if (needsFlavours)
            {
                // It has no flavours by which to be cut or counted in a histogram, and no weight.
                spare.Push(point);
            }
        }

        if (needsFlavours)
        {
            observables.Apply(withRings, spare, withFlavours: true);
            chunk.Clear();
            chunk.AddRange(withRings);
            Beams.ApplyScalesAgain(Chunk);
        }

        return withRings;
    }

    private void WeighAsThePaper(SubprocessClass owner, RandomStream random, IPointSink sink, CancellationToken token)
    {
        if (!paper.TryGetValue(owner, out PaperIntegrand? integrand))
        {
            integrand = paper[owner] = new PaperIntegrand(owner, paperSquare ??= new(), job.Variations.All.Count > 0);
        }

        integrand.Weigh(CollectionsMarshal.AsSpan(chunk), random, token);
        chunk.ForEach(point => Finish(point, sink));
    }

    private void Finish(Point point, IPointSink sink)
    {
        sink.Add(point);
        spare.Push(point);
    }
}
