using Jetwise.Channels;
using Jetwise.Guides;
using Jetwise.Integrand;
using Jetwise.Numerics;
using Jetwise.Sampling;
using Jetwise.Setup;

namespace Jetwise.Integration;

/// <summary>
/// What the warm-up learns. It is frozen before the estimate starts, and changes the error but never the mean.
/// It depends on the job and the length of the whole run, so every shard has the same.
/// </summary>
internal sealed record Tuning
{
    private readonly Job job;
    private readonly Table choice;
    private Proposal channels;

    private Tuning(Job job)
    {
        this.job = job;
        var layout = new ProposalLayout();
        choice = layout.Choice(Array.ConvertAll(job.Channels, channel => Math.Pow(0.25, channel.Lines)));
        channels = layout.Build();
        Proposals = [.. Enumerable.Repeat(job.NewSampler().Untrained(), job.Groups)];
        Ratios = Array.ConvertAll(job.Channels, _ => 1.0);
        Envelope = job.Hypotheses is { } hypotheses ? Envelope.Even(hypotheses) : null;
        RingExponents = Array.ConvertAll(job.Channels, channel => RingLinks.Prior(channel, job.Process));
    }

    /// <summary>How often each channel is drawn.</summary>
    public IReadOnlyList<double> ChannelProbabilities
    {
        get => channels.Probabilities;
        init => channels = channels.With([.. value]);
    }

    /// <summary>The phase-space tables of each <see cref="Channel.Group"/>.</summary>
    public Proposal[] Proposals { get; init; }

    /// <summary>The exponents of each channel's <see cref="RingLinks"/>.</summary>
    public double[][] RingExponents { get; init; }

    /// <summary>Null if every point has one trial.</summary>
    public Surrogate? Surrogate { get; init; }

    /// <summary>The mean ratio of full to leading colour in each channel.</summary>
    public double[] Ratios { get; init; }

    /// <summary>
    /// A point goes on to full colour with probability <see cref="Outcome.LeadingWeight"/> ÷ Threshold +
    /// <see cref="LeastSurvivalIn"/>.
    /// </summary>
    public double Threshold { get; init; } = double.PositiveInfinity;

    public double LeastSurvival { get; init; }

    /// <summary>What <c>--flatten</c> has learned; null without it.</summary>
    public LearnedBias? Bias { get; init; }

    /// <summary>What the points of a run with hypotheses are drawn by; null in any other.</summary>
    public Envelope? Envelope { get; init; }

    /// <summary>The weight in pb, times the bias, of a point that just becomes an event.</summary>
    public double EventUnit { get; init; }

    /// <summary>The part of the limit on overweights that this unit was chosen to give.</summary>
    public double OverweightAim { get; init; } = 0.25;

    /// <summary>The factor by which <see cref="Stretched"/> has changed the unit.</summary>
    public double Stretch { get; private init; } = 1;

    /// <summary>False during the warm-up, which uses the cheap leading-colour weight for every method.</summary>
    public bool UsesPaperMethod { get; init; }

    /// <summary>The limit of <c>--time</c>, if it ended the warm-up early.</summary>
    public TimeSpan? CutShortBy { get; init; }

    /// <summary>Of the weights in the warm-up; 0 if it found none. It is not stored.</summary>
    public double RootMeanSquare { get; init; }

    /// <summary>Of a merged sample: the tuning of each of <see cref="Job.Parts"/>. Its own tables are then unused.</summary>
    public Tuning[] Parts { get; init; } = [];

    /// <summary>Of such a part: the share of the points that it draws.</summary>
    public double Share { get; init; } = 1;

    public static Tuning Untrained(Job job) => new(job);

    /// <summary>The whole warm-up. It keeps the learned bias and the envelope of a stored one, if that is given.</summary>
    public static Tuning WarmUp(
        Job job, RunOptions options, IProgress<RunProgress>? progress, CancellationToken token, StoredParts? keepBiasOf = null,
        CarriedWarmUp? carried = null)
    {
        LearnedBias? kept = keepBiasOf is null ? null : BiasIn(keepBiasOf, job);
        Tuning[] start = EnvelopeWarmUp.Run(job.Drawing, keepBiasOf is null ? null : EnvelopeIn(keepBiasOf, job), options, token);
        start = FlatWarmUp.Run(job.Drawing, start, kept, options, progress, token);
        return job.Parts.Length > 0
            ? Mixture.WarmUp(job, start, carried, options, progress, token)
            : new WarmUp(job, options, progress, token) { Carried = carried?.StartOf(job)?[0], Stream = carried?.Stream ?? 0 }
                .Run(start[0]);
    }

    public static string ProposalPart(int group) => FormattableString.Invariant($"proposal {group}");

    /// <summary>The stored tuning, or null if its tables are not those of this release's samplers and channels.</summary>
    public static Tuning? Restore(StoredParts parts, Job job)
    {
        Tuning untrained = Untrained(job);
        double[] channels = parts.Numbers("channels"), ratios = parts.Numbers("colour ratios");
        double[] network = parts.Numbers("surrogate");
        double[][] exponents = [.. parts.Numbers("ring exponents").Chunk(RingLinks.Exponents)];
        double[][] tables = [.. untrained.Proposals.Select((_, group) => parts.Numbers(ProposalPart(group)))];
        Tuning?[] inner = Array.ConvertAll(job.Parts, part => Restore(parts.Get(PartOf(part), StoredParts.Read), part));
        bool fits = !inner.Contains(null) && untrained.channels.Fits(channels) && ratios.Length == channels.Length
            && exponents.Count(own => own.Length == RingLinks.Exponents) == channels.Length
            && (network.Length == 0 || network.Length == Surrogate.StartOf(channels.Length))
            && untrained.Proposals.Zip(tables).All(pair => pair.First.Fits(pair.Second));
        return !fits ? null : untrained with
        {
            ChannelProbabilities = channels,
            Ratios = ratios,
            RingExponents = exponents,
            Surrogate = network.Length == 0 ? null : new(network),
            Proposals = Array.TrueForAll(tables, table => table.AsSpan().SequenceEqual(tables[0]))
                ? [.. Enumerable.Repeat(untrained.Proposals[0].With(tables[0]), tables.Length)]
                : [.. untrained.Proposals.Zip(tables, (proposal, table) => proposal.With(table))],
            Threshold = parts.Number("threshold"),
            LeastSurvival = parts.Number("least survival"),
            EventUnit = parts.Number("event unit"),
            OverweightAim = parts.Has("overweight aim") ? parts.Number("overweight aim") : untrained.OverweightAim,
            Bias = BiasIn(parts, job),
            Envelope = EnvelopeIn(parts, job),
            Parts = inner!,
            Share = parts.Has("share") ? parts.Number("share") : 1,
            CutShortBy = parts.Has("cut short") ? TimeSpan.FromSeconds(parts.Number("cut short")) : null,
            UsesPaperMethod = job.Settings.Method == Method.Paper,
        };
    }

    /// <summary>
    /// A new warm-up in place of a stored one that no longer fits. It keeps the bias, which the events so far are weighted
    /// by, and the unit, in which weighted events and the sums of <see cref="OverweightControl"/> are counted. The other sums
    /// stay good, since a tuning never changes the mean.
    /// </summary>
    public static Tuning WarmUpAgain(
        StoredParts stored, Job job, RunOptions options, IProgress<RunProgress>? progress, CancellationToken token)
    {
        double unit = stored.Number("event unit");
        Tuning tuning = WarmUp(job, options, progress, token, keepBiasOf: stored);
        Tuning WithUnit(Tuning own) =>
            own with
            {
                EventUnit = unit,
                Threshold = own.Threshold * unit / own.EventUnit,
                Parts =
                [.. own.Parts.Select(WithUnit)]
            };
        return job.MakesEvents && double.IsFinite(unit + tuning.EventUnit) ? WithUnit(tuning) : tuning;
    }

    /// <summary>The same with another event unit; see <see cref="OverweightControl"/>.</summary>
    public Tuning Stretched(double factor) => this with
    {
        Stretch = factor,
        EventUnit = EventUnit * factor,
        Threshold = Threshold * factor,
        LeastSurvival = LeastSurvival / factor,
        Parts = Array.ConvertAll(Parts, part => part.Stretched(factor)),
    };

    public StoredParts Store()
    {
        StoredParts parts = new StoredParts().Set("channels", [.. ChannelProbabilities]).Set("colour ratios", Ratios)
            .Set("ring exponents", [.. RingExponents.SelectMany(own => own)])
            .Set("threshold", Threshold).Set("least survival", LeastSurvival).Set("event unit", EventUnit)
            .Set("overweight aim", OverweightAim);
        foreach ((int group, Proposal proposal) in Proposals.Index())
        {
            parts.Set(ProposalPart(group), [.. proposal.Probabilities]);
        }

        foreach (Tuning part in Parts)
        {
            parts.Set(PartOf(part.job), part.Store().Set("share", part.Share).Write);
        }

        parts = Surrogate is null ? parts : parts.Set("surrogate", Surrogate.Numbers);
        parts = Bias is null ? parts : parts.Set("learned bias", Bias.Logarithms);
        parts = Envelope is null ? parts : parts.Set("envelope", Envelope.Factors);
        return CutShortBy is { } time ? parts.Set("cut short", time.TotalSeconds) : parts;
    }

    /// <summary>Shares out the points of a batch: all to this job, or in a merged sample each to a part drawn for it.</summary>
    public (Job Job, Tuning Tuning, int Points)[] Split(int points, RandomStream random)
    {
        (Job Job, Tuning Tuning, int Points)[] split = Array.ConvertAll(Parts, part => (part.job, part, 0));
        double[] shares = Array.ConvertAll(Parts, part => part.Share);
        for (int i = 0; i < points && Parts.Length > 0; i++)
        {
            split[random.Choose(shares, 1)].Points++;
        }

        return Parts.Length > 0 ? split : [(job, this, points)];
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

    public ChannelTuning Of(int channel) => new(
        job.Channels[channel], channel, 1 / ProbabilityOf(channel), Proposals[job.Channels[channel].Group],
        RingExponents[channel], Surrogate, Ratios[channel], Threshold, LeastSurvivalIn(channel), Share);

    /// <summary>
    /// Even a rare channel has about one survivor in a batch, or its own cross section would have a long tail. In events of many
    /// jets those would be much of the cost, so there it has fewer.
    /// </summary>
    private double LeastSurvivalIn(int channel) => double.IsFinite(Threshold)
        ? Math.Max(
            LeastSurvival, (job.MakesEvents && job.Legs > 7 ? 0.1 : 1) / (channels.Probability(choice, channel) * job.BatchSize))
        : 0;

    /// <summary>
    /// The probability of a channel; for the paper's method, which does not tell the channels of a class
    /// apart, that of its class.
    /// </summary>
    private double ProbabilityOf(int channel) => Share * (UsesPaperMethod
        ? ChannelProbabilities.Where((_, other) => job.Channels[other].Class == job.Channels[channel].Class).Sum()
        : channels.Probability(choice, channel));

    private static string PartOf(Job part) => FormattableString.Invariant($"{part.Process.Jets} jets")
        + (part.Place == 0 ? "" : FormattableString.Invariant($", part {part.Place}"));

    private static Envelope? EnvelopeIn(StoredParts parts, Job job) => job.Hypotheses is not { } hypotheses ? null
        : parts.Numbers("envelope") is var factors && factors.Length == hypotheses.Served ? new(hypotheses, factors)
        : throw new InvalidDataException("The stored warm-up serves another number of hypotheses.");

    private static LearnedBias? BiasIn(StoredParts parts, Job job) => job.Settings.Flatten is null ? null
        : parts.Numbers("learned bias") is { Length: LearnedBias.Above + 1 } logarithms ? new(logarithms)
        : throw new InvalidDataException("The stored bias has another number of knots.");
}

/// <summary>What a <see cref="Tuning"/> says of one channel. Its weight is one over its probability.</summary>
internal readonly record struct ChannelTuning(
    Channel Channel, int Index, double Weight, Proposal Proposal, double[] RingExponents, Surrogate? Surrogate, double Ratio,
    double Threshold, double LeastSurvival, double Share);
