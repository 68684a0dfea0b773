using Jetwise.Integrand;
using Jetwise.Numerics;
using Jetwise.Sampling;

namespace Jetwise.Integration;

/// <summary>
/// What the warm-up learns. It is frozen before the estimate starts, and changes the error but never the mean.
/// It depends on the job alone, so every shard has the same.
/// </summary>
internal sealed record Tuning
{
    private readonly Job job;
    private readonly Table choice;
    private Proposal channels;

    private Tuning(Job job)
    {
        this.job = job;
        Workers = new(() => new(job));
        Events = new(job);
        var layout = new ProposalLayout();
        choice = layout.Choice(Array.ConvertAll(job.Channels, channel => Math.Pow(0.25, channel.Lines)));
        channels = layout.Build();
        Proposals = [.. Enumerable.Repeat(job.NewSampler().Untrained(), job.Groups)];
        Ratios = Array.ConvertAll(job.Channels, _ => 1.0);
    }

    /// <summary>The workers, with their plans and memory, pass from the warm-up to the run.</summary>
    public Pool<BatchWorker> Workers { get; }

    public EventBuilder Events { get; }

    /// <summary>How often each channel is drawn.</summary>
    public IReadOnlyList<double> ChannelProbabilities
    {
        get => channels.Probabilities;
        init => channels = channels.With([.. value]);
    }

    /// <summary>The phase-space tables of each <see cref="SubprocessClass.Group"/>.</summary>
    public Proposal[] Proposals { get; init; }

    /// <summary>The mean ratio of full to leading colour in each channel.</summary>
    public double[] Ratios { get; init; }

    /// <summary>
    /// A point goes on to full colour with probability <see cref="Point.LeadingWeight"/> ÷ Threshold +
    /// <see cref="LeastSurvivalIn"/>.
    /// </summary>
    public double Threshold { get; init; } = double.PositiveInfinity;

    public double LeastSurvival { get; init; }

    /// <summary>What <c>--flatten</c> has learned; null without it.</summary>
    public LearnedBias? Bias { get; init; }

    /// <summary>The weight in pb, times the bias, of a point that just becomes an event.</summary>
    public double EventUnit { get; init; }

    /// <summary>False during the warm-up, which uses the cheap leading-colour weight for every method.</summary>
    public bool UsesPaperMethod { get; init; }

    /// <summary>The limit of <c>--time</c>, if it ended the warm-up early.</summary>
    public TimeSpan? CutShortBy { get; init; }

    public static Tuning Untrained(Job job) => new(job);

    /// <summary>The whole warm-up. It keeps the learned bias of a stored one, if that is given.</summary>
    public static Tuning WarmUp(
        Job job, RunOptions options, IProgress<RunProgress>? progress, CancellationToken token, StoredParts? keepBiasOf = null)
    {
        var warmUp = new WarmUp(job, options, progress, token);
        LearnedBias? kept = keepBiasOf is null ? null : BiasIn(keepBiasOf, job);
        return warmUp.Run(
            job.Settings.Flatten is null ? Untrained(job) : FlatWarmUp.Run([job], kept, options, progress, token)[0]);
    }

    public static string ProposalPart(int group) => FormattableString.Invariant($"proposal {group}");

    /// <summary>The stored tuning, or null if its tables are not those of this release's samplers and channels.</summary>
    public static Tuning? Restore(StoredParts parts, Job job)
    {
        Tuning untrained = Untrained(job);
        double[] channels = parts.Numbers("channels"), ratios = parts.Numbers("colour ratios");
        double[][] tables = [.. untrained.Proposals.Select((_, group) => parts.Numbers(ProposalPart(group)))];
        bool fits = untrained.channels.Fits(channels) && ratios.Length == channels.Length
            && untrained.Proposals.Zip(tables).All(pair => pair.First.Fits(pair.Second));
        return !fits ? null : untrained with
        {
            ChannelProbabilities = channels,
            Ratios = ratios,
            Proposals = [.. untrained.Proposals.Zip(tables, (proposal, table) => proposal.With(table))],
            Threshold = parts.Number("threshold"),
            LeastSurvival = parts.Number("least survival"),
            EventUnit = parts.Number("event unit"),
            Bias = BiasIn(parts, job),
            CutShortBy = parts.Has("cut short") ? TimeSpan.FromSeconds(parts.Number("cut short")) : null,
            UsesPaperMethod = job.Settings.Method == Method.Paper,
        };
    }

    /// <summary>
    /// A new warm-up in place of a stored one that no longer fits. It keeps the event unit and the bias, so that the events
    /// to come weigh as those already made. The sums so far stay good, since a tuning never changes the mean.
    /// </summary>
    public static Tuning WarmUpAgain(
        StoredParts stored, Job job, RunOptions options, IProgress<RunProgress>? progress, CancellationToken token)
    {
        double unit = stored.Number("event unit");
        Tuning tuning = WarmUp(job, options, progress, token, keepBiasOf: stored);
        return job.MakesEvents && double.IsFinite(unit + tuning.EventUnit)
            ? tuning with { EventUnit = unit, Threshold = tuning.Threshold * unit / tuning.EventUnit }
            : tuning;
    }

    public StoredParts Store()
    {
        StoredParts parts = new StoredParts().Set("channels", [.. ChannelProbabilities]).Set("colour ratios", Ratios)
            .Set("threshold", Threshold).Set("least survival", LeastSurvival).Set("event unit", EventUnit);
        foreach ((int group, Proposal proposal) in Proposals.Index())
        {
            parts.Set(ProposalPart(group), [.. proposal.Probabilities]);
        }

        parts = Bias is null ? parts : parts.Set("learned bias", Bias.Logarithms);
        return CutShortBy is { } time ? parts.Set("cut short", time.TotalSeconds) : parts;
    }

    /// <summary>Draws a channel for each of a batch's points, and counts them.</summary>
    public void CountChannels(int points, RandomStream random, Span<int> counts)
    {
        counts.Clear();
        for (int i = 0; i < points; i++)
        {
            counts[counts.Length == 1 ? 0 : channels.Choose(choice, random)]++;
        }
    }

    /// <summary>Even a rare channel has about one survivor in a batch, or its own cross section would have a long tail.</summary>
    public double LeastSurvivalIn(int channel) =>
        double.IsFinite(Threshold) ? Math.Max(LeastSurvival, 1 / (channels.Probability(choice, channel) * job.BatchSize)) : 0;

    /// <summary>
    /// The probability of a channel; for the paper's method, which does not tell the channels of a class
    /// apart, that of its class.
    /// </summary>
    public double ProbabilityOf(int channel) => UsesPaperMethod
        ? ChannelProbabilities.Where((_, other) => job.Channels[other].Class == job.Channels[channel].Class).Sum()
        : channels.Probability(choice, channel);

    private static LearnedBias? BiasIn(StoredParts parts, Job job) => job.Settings.Flatten is null ? null
        : parts.Numbers("learned bias") is { Length: LearnedBias.Above + 1 } logarithms ? new(logarithms)
        : throw new InvalidDataException("The stored bias has another number of knots.");
}
