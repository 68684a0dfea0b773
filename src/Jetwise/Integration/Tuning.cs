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
        var layout = new ProposalLayout();
        choice = layout.Choice(Array.ConvertAll(job.Channels, channel => Math.Pow(0.25, channel.Lines)));
        channels = layout.Build();
        Proposals = [.. Enumerable.Repeat(job.NewSampler().Untrained(), SubprocessClass.Groups)];
        Ratios = Array.ConvertAll(job.Channels, _ => 1.0);
    }

    /// <summary>The workers, with their plans and memory, pass from the warm-up to the run.</summary>
    public Pool<BatchWorker> Workers { get; }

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
    /// A point goes on to full colour with probability <see cref="Point.Guide"/> ÷ Threshold + <see cref="LeastSurvivalIn"/>.
    /// </summary>
    public double Threshold { get; init; } = double.PositiveInfinity;

    public double LeastSurvival { get; init; }

    /// <summary>The weight in pb of a point that becomes an event of weight 1.</summary>
    public double EventUnit { get; init; }

    /// <summary>False during the warm-up, which uses the cheap leading-colour weight for every method.</summary>
    public bool UsesPaperMethod { get; init; }

    public static Tuning Untrained(Job job) => new(job);

    public static Tuning WarmUp(Job job, int threads, IProgress<RunProgress>? progress, CancellationToken token) =>
        new WarmUp(job, threads, progress, token).Run();

    public static Tuning Read(BinaryReader reader, Job job)
    {
        double[] ReadList(int count) => reader.ReadInt32() == count
            ? [.. Enumerable.Range(0, count).Select(_ => reader.ReadDouble())]
            : throw new InvalidDataException("The stored warm-up does not fit the settings.");
        Tuning untrained = Untrained(job);
        return untrained with
        {
            ChannelProbabilities = ReadList(job.Channels.Length),
            Ratios = ReadList(job.Channels.Length),
            Proposals = Array.ConvertAll(untrained.Proposals, proposal => proposal.With(ReadList(proposal.Probabilities.Count))),
            Threshold = reader.ReadDouble(),
            LeastSurvival = reader.ReadDouble(),
            EventUnit = reader.ReadDouble(),
            UsesPaperMethod = job.Settings.Method == Method.Paper,
        };
    }

    public void Write(BinaryWriter writer)
    {
        IReadOnlyList<double>[] lists = [ChannelProbabilities, Ratios, .. Proposals.Select(proposal => proposal.Probabilities)];
        foreach (IReadOnlyList<double> list in lists)
        {
            writer.Write(list.Count);
            foreach (double number in list)
            {
                writer.Write(number);
            }
        }

        writer.Write(Threshold);
        writer.Write(LeastSurvival);
        writer.Write(EventUnit);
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
}
