using System.Runtime.CompilerServices;
using Jetwise.Channels;
using Jetwise.Clustering;
using Jetwise.Integrand;
using Jetwise.Numerics;
using Jetwise.Paper;
using Jetwise.Sampling;
using Jetwise.Setup;

namespace Jetwise.Integration;

/// <summary>
/// Runs batches on one thread. A block of points of one channel goes through the stages once: draw, cut, weigh at leading colour,
/// and keep some for full colour. This is the one place that hands each stage its part of the job.
/// </summary>
/// <remarks>
/// With L the leading-colour weight, F the full one, r a fixed estimate of their ratio and p the probability of computing F, a
/// point counts r L + (F − r L)/p if F was computed, and r L if not. The mean is F whatever r and p are.
/// </remarks>
internal sealed class BatchWorker
{
    /// <summary>A block of this many points stays in the processor's cache.</summary>
    private const int BlockSize = 128;

    private readonly Job job;
    private readonly bool sumsFlavours, needsFlavours;

    // The stages, in their order.
    private readonly ISampler sampler;
    private readonly PointCuts cuts;
    private readonly PointBias bias;
    private readonly PointScales scales;
    private readonly BeamFactors beams;
    private readonly Trials repetitions;
    private readonly ILeadingSquare leading;
    private readonly HypothesisWeights? hypotheses;
    private readonly ClusteringRoulette? roulette;
    private readonly Survivors survivors;
    private readonly Dictionary<SubprocessClass, PaperIntegrand> paper = [];
    private SampledSquare? paperSquare;

    // What passes between them. If the scales depend on the flavours, each trial gets a row of its own in a second block.
    private readonly PointBlock points;
    private readonly PointBlock? flavoured;
    private readonly TrialList trials = new();
    private readonly Outcome[] outcomes = new Outcome[BlockSize];
    private readonly TrainingNotes notes = new(BlockSize);
    private readonly int[] counts;

    public BatchWorker(Job job)
    {
        (Settings settings, Processes.Process process, JobObservables observables) = (job.Settings, job.Process, job.Observables);
        (this.job, sumsFlavours, needsFlavours) = (job, job.SumsFlavours, observables.NeedsFlavours);
        var setup = new BeamSetup(
            job.Collision.BeamEnergies, job.HasHadrons, job.Pdf, settings.AlphaS, settings.LeastDensity)
        {
            Collider = job.Collider,
            AlphaSAtZ = job.AlphaSAtZ,
            RunsByItself = settings.AlphaSAtZ is not null,
        };
        PointBlock NewBlock() => new(process, setup.LeastDensity);
        (points, flavoured) = (NewBlock(), observables.ScalesNeedFlavours ? NewBlock() : null);
        counts = new int[job.Channels.Length];

        sampler = job.NewSampler();
        cuts = new(observables.Selection);
        bias = new(job.Enhancement, observables.Bias, observables.Flattened, settings.Flatten);
        KtClustering? clustering = job.NewClustering();
        scales = new(process, observables.Leptons, observables.MuF, observables.MuR, clustering);
        beams = new(setup);
        repetitions = new(process, job.MakesEvents, sumsFlavours, job.Plans.Paths.Rings > 0);
        hypotheses = job.Hypotheses is { } all ? new(all, new(job.Plans, job.Chains)) : null;
        (leading, IFullColour fullColour) = StepsOf(job, hypotheses);

        // The square of one ring does not depend on α_s, so it need not wait for the clustering.
        roulette = clustering is { DrawsDiagrams: true } && leading is LeadingColour
            ? new(setup, settings.Merging?.Scheme == MergingScheme.Mlm ? process.Jets : 0, job.MakesEvents) : null;
        survivors = new(NewBlock(), fullColour);
        Variations = new(job.BeamVariations, job.Members, setup, process.Diagrams.Orders.Count > 1,
            [.. observables.OtherScales.Select(
                rule => new OtherScale(rule, process, observables.Leptons, (settings.MuR, settings.MuF)))]);
        Histograms = new(observables.Histograms);
    }

    /// <summary>For a sink that wants them.</summary>
    public VariedWeights Variations { get; }

    public PointHistograms Histograms { get; }

    public void Run(Tuning tuning, int attempts, RandomStream random, IPointSink sink, CancellationToken token)
    {
        hypotheses?.Guide.Envelope = tuning.Envelope!;
        tuning.CountChannels(attempts, random, counts);
        for (int channel = 0; channel < counts.Length; channel++)
        {
            for (int left = counts[channel]; left > 0; left -= BlockSize)
            {
                token.ThrowIfCancellationRequested();
                ChannelTuning own = tuning.Of(channel);
                (int family, int size) = (own.Channel.Family, Math.Min(left, BlockSize));
                sampler.Draw(own.Proposal, family, random, size, points, sink.IsTraining ? notes.Draws : null);
                cuts.Apply(points);
                sampler.Weigh(own.Proposal, family, points);
                bias.Apply(points, tuning.Bias);
                scales.Apply(points);
                beams.Apply(points, own.Channel);
                if (tuning.UsesPaperMethod)
                {
                    WeighAsThePaper(own, random, token);
                }
                else
                {
                    repetitions.Spread(points, own, random, sink, notes, trials);
                    DrawFlavours(random);
                    if (roulette is null)
                    {
                        FinishScales(own.Channel, random);
                    }

                    leading.Weigh(trials, random);
                    repetitions.Merge(trials, random);
                    if (roulette is not null)
                    {
                        roulette.Apply(trials, own.Threshold, random);
                        outcomes.AsSpan(0, roulette.Spared.Count).Clear();
                        sink.Add(roulette.Spared, outcomes.AsSpan(0, roulette.Spared.Count), notes);
                        FinishScales(own.Channel, random);
                    }

                    SetAsideSurvivors(own, random);
                }

                sink.Add(trials, outcomes.AsSpan(0, trials.Count), notes);
            }
        }

        survivors.Finish(random, sink, notes, token);
    }

    private static (ILeadingSquare First, IFullColour Second) StepsOf(Job job, HypothesisWeights? hypotheses)
    {
        (Processes.Process process, AmplitudeLegs legs) = (job.Process, job.AmplitudeLegs);
        ILeadingSquare first = job.Plans.Paths.Rings == 0
            ? new GeneralSquare(process, legs, drawsSpins: job.MakesEvents || process.PartonHelicities is not null,
                notesPowers: job.BeamVariations.List.All.Count > 0, hypotheses)
            : new LeadingColour(process, legs, hypotheses?.Guide);
        IFullColour second = first as IFullColour ?? (job.Settings.Method == Method.SampledColour
            ? new SampledFullColour(process, legs, (LeadingColour)first, job.MakesEvents && !job.Settings.Weighted)
            : new ExactFullColour(process, legs, hypotheses));
        second = process.PartonHelicities is { } helicities ? new PolarisedPartons(second, helicities) : second;
        return !first.IsWhole && !process.Diagrams.Orders.IsComplete && new WholeFirstStep(first, second) is var both
            ? (both, both) : (first, second);
    }

    /// <summary>Unless the luminosity sums them. The cuts that wait for the flavours follow.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void DrawFlavours(RandomStream random)
    {
        if (sumsFlavours)
        {
            return;
        }

        // A trial without a ring has no weight, and no flavours by which to be cut or counted in a histogram.
        int kept = 0;
        for (int i = 0; i < trials.Count; i++)
        {
            if (trials[i].HasRing)
            {
                trials[i].DrawFlavours(random);
            }

            if (trials[i].HasRing || !needsFlavours)
            {
                trials.Keep(i, ref kept);
            }
        }

        trials.Trim(kept);
        cuts.Apply(trials);
    }

    /// <summary>Those that wait for the flavours.</summary>
    private void FinishScales(Channel channel, RandomStream random)
    {
        if (flavoured is not null)
        {
            scales.Apply(trials, flavoured, random);
            beams.Apply(trials, flavoured, channel);
        }
    }

    /// <summary>Gives each trial its r L, and leaves in the list those that count no more than that.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void SetAsideSurvivors(in ChannelTuning tuning, RandomStream random)
    {
        int kept = 0;
        for (int i = 0; i < trials.Count; i++)
        {
            ref Trial trial = ref trials[i];
            Outcome outcome = default;
            if (trial.Square != 0)
            {
                double estimate = tuning.Ratio * trial.Factor * trial.Square, drawn = estimate * trial.FlavourWeight;
                outcome = sumsFlavours
                    ? new(new(estimate, 0), trial.Bias * estimate * trial.Points.AbsoluteLuminosity[trial.Row])
                    : new(new(0, drawn, leading.IsWhole ? drawn : 0), trial.Bias * trial.SizeOf(drawn));
            }

            double importance = (outcome.LeadingWeight / tuning.Threshold) + tuning.LeastSurvival;
            if (outcome.LeadingWeight > 0 && random.Next() < importance)
            {
                if (sumsFlavours)
                {
                    trial.DrawFlavours(random);
                }

                leading.Survive(ref trial, random);
                survivors.Add(ref trial, outcome, importance);
            }
            else
            {
                outcomes[kept] = outcome;
                trials.Keep(i, ref kept);
            }
        }

        trials.Trim(kept);
    }

    private void WeighAsThePaper(in ChannelTuning tuning, RandomStream random, CancellationToken token)
    {
        SubprocessClass owner = tuning.Channel.Class;
        if (!paper.TryGetValue(owner, out PaperIntegrand? integrand))
        {
            integrand = paper[owner] = new PaperIntegrand(owner, paperSquare ??= new(), job.Variations.All.Count > 0);
        }

        trials.Clear();
        for (int row = 0; row < points.Count; row++)
        {
            trials.Add(points, row, tuning.Channel, tuning.Weight);
        }

        integrand.Weigh(trials, random, token);
        for (int i = 0; i < trials.Count; i++)
        {
            outcomes[i] = new(new(0, trials[i].Factor * trials[i].FlavourWeight * trials[i].Square));
        }
    }
}
