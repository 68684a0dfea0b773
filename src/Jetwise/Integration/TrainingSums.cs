using System.Runtime.CompilerServices;
using Jetwise.Channels;
using Jetwise.Guides;
using Jetwise.Integrand;
using Jetwise.Numerics;
using Jetwise.Sampling;
using Jetwise.Setup;

namespace Jetwise.Integration;

/// <summary>One step of the warm-up.</summary>
/// <param name="Batches">Its length.</param>
/// <param name="HalfPowers">
/// Points count with their weight to the power γ = this ÷ 2. γ = 1 fits the density to the integrand; less steadies the first
/// steps, and more favours the tails, on which the variance and the unweighting efficiency depend.
/// </param>
/// <param name="Enough">The effective points needed to move on.</param>
/// <param name="Pooled">Whether all initial states still learn as one, so that none misses a peak that another has found.</param>
/// <param name="Trains">False for a step that only measures weights.</param>
/// <param name="Describes">
/// Whether it keeps examples for a surrogate. The rings then stay as they are, since that sees them.
/// </param>
internal readonly record struct WarmUpStep(
    int Batches, int HalfPowers = 2, int Enough = 0, bool Pooled = false, bool Trains = true, bool Describes = false)
{
    /// <summary>
    /// If above 0, only weights above this count, and the tables move a part of the way towards them. The share of σ above a
    /// ceiling is least where each entry is drawn as often as it occurs among the weights above it.
    /// </summary>
    public double TailFrom { get; init; }
}

/// <summary>The sums over some warm-up points, which tell where the weight lies.</summary>
/// <param name="job">The job.</param>
/// <param name="tuning">What the points were drawn with.</param>
/// <param name="step">How they count.</param>
/// <param name="large">Weights above this are kept.</param>
internal sealed class TrainingSums(Job job, Tuning tuning, WarmUpStep step, double large) : IPointSink
{
    /// <summary>How far the tables move in a step that sees only the tail.</summary>
    private const double TailStep = 0.3;

    /// <summary>Groups that would together have more entries than this keep one table. No warm-up could train them all.</summary>
    private const int MostEntries = 1_500_000;

    private readonly bool isPooled = step.Pooled || (long)tuning.Proposals[0].Probabilities.Count * job.Groups > MostEntries;
    private readonly double[]?[] masses = new double[job.Groups][];
    private readonly WeightSum[] groups = new WeightSum[job.Groups];
    private readonly double[] channels = new double[job.Channels.Length];
    private readonly RingSums?[] rings = new RingSums?[job.Channels.Length];
    private Channel? last;
    private int lastIndex;

    public bool IsTraining => step.Trains;

    public bool NeedsFeatures => step.Describes;

    public List<Example> Examples { get; } = [];

    /// <summary>The sum over the examples of the variance of one trial.</summary>
    public double Scatter { get; private set; }

    public long Points { get; set; }

    public long Passed { get; private set; }

    public WeightSum Weights { get; private set; }

    /// <summary>Of the weights of the points that passed the cuts, over the square of their mean.</summary>
    private double Variance => Math.Max(0, (Passed / Math.Max(1, Weights.EffectivePoints)) - 1);

    /// <summary>The sums of what the points count in the training.</summary>
    public WeightSum Trained => groups.Aggregate((a, b) => a + b);

    /// <summary>Whether any point adds to σ. One whose density counts as zero is among the weights, and adds nothing.</summary>
    public bool HasSigma { get; private set; }

    /// <summary>Null unless the job flattens a range.</summary>
    public Spectrum? Spectrum { get; } = tuning.Bias is null ? null : new();

    /// <summary>Of the survivors: the size of the weight at each point that an envelope serves.</summary>
    public WeightSum[] Served { get; } = new WeightSum[job.Hypotheses?.Served ?? 0];

    public List<double> LargeWeights { get; } = [];

    /// <summary>Of each survivor: its channel, its leading and full weights as an event, and its chance.</summary>
    public List<(int Channel, double Leading, double Full, double Survival)> Survivors { get; } = [];

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Add(TrialList trials, ReadOnlySpan<Outcome> outcomes, TrainingNotes notes)
    {
        Passed += outcomes.Length;
        for (int i = 0; i < outcomes.Length; i++)
        {
            Add(ref trials[i], outcomes[i], notes);
        }
    }

    public void Add(TrainingSums other)
    {
        (Points, Passed, HasSigma) = (Points + other.Points, Passed + other.Passed, HasSigma || other.HasSigma);
        Weights += other.Weights;
        Spectrum?.Add(other.Spectrum!);
        LargeWeights.AddRange(other.LargeWeights);
        Survivors.AddRange(other.Survivors);
        Examples.AddRange(other.Examples);
        Scatter += other.Scatter;
        for (int i = 0; i < Served.Length; i++)
        {
            Served[i] += other.Served[i];
        }

        for (int group = 0; group < groups.Length; group++)
        {
            groups[group] += other.groups[group];
            if (other.masses[group] is { } more)
            {
                Accumulate(masses[group] ??= new double[more.Length], more);
            }
        }

        Accumulate(channels, other.channels);
        for (int channel = 0; channel < rings.Length; channel++)
        {
            if (other.rings[channel] is { } sums)
            {
                (rings[channel] ??= new()).Add(sums);
            }
        }
    }

    /// <summary>The tuning with its phase-space tables and channel probabilities moved towards the weight.</summary>
    public Tuning Adapted()
    {
        if (channels.Sum() == 0)
        {
            return tuning;
        }

        if (step.TailFrom > 0)
        {
            return TowardsTheTail();
        }

        // The best probability is ∝ the γ-th root of the mean γ-th power of a channel's own weight, the one
        // without 1/probability.
        double power = step.HalfPowers / 2.0;
        double Size(double mass, double probability) => probability * Math.Pow(mass / probability, 1 / power);
        double[] aims = ChannelShares.Of(job.Channels, [.. channels.Zip(tuning.ChannelProbabilities, Size)], Variance);

        // With few points for each family, one that met no large weight by chance must not lose all that it had.
        double rivals = job.Channels.Max(channel => channel.Family);
        double kept = 0.5 * rivals / (rivals + (0.1 * Trained.EffectivePoints));
        return tuning with
        {
            ChannelProbabilities = Between(tuning.ChannelProbabilities, aims, 1 - kept),
            RingExponents =
            [
                .. tuning.RingExponents.Select((exponents, i) => step.HalfPowers == 1 ? exponents
                    : rings[i]?.Adapted(exponents, RingLinks.Prior(job.Channels[i], job.Process), power) ?? exponents),
            ],
            Proposals = isPooled
                ? [.. Enumerable.Repeat(Adapted(tuning.Proposals[0], 0), groups.Length)]
                : [.. tuning.Proposals.Select(Adapted)],
        };
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Add(ref Trial trial, in Outcome outcome, TrainingNotes notes)
    {
        (PointBlock points, int row, double weight) = (trial.Points, trial.Row, outcome.LeadingWeight);
        if (last != trial.Channel)
        {
            lastIndex = Array.IndexOf(job.Channels, last = trial.Channel);
        }

        if (step.Describes && double.IsFinite(weight) && points.PhaseSpaceWeight[row] * points.AbsoluteLuminosity[row] > 0)
        {
            // Half the square of the difference of its two trials.
            Examples.Add(new(notes.Features(trial.Number).ToArray(), lastIndex, weight));
            Scatter += 2 * Math.Pow(weight * ((2 * trial.Share) - 1), 2);
        }

        if (!(weight > 0 && double.IsFinite(weight)))
        {
            return;
        }

        Weights += new WeightSum(weight, weight * weight);
        HasSigma = HasSigma || trial.WeightOf(outcome.Contribution) != 0;
        Spectrum?.Add(points.RangeFraction[row], weight);
        if (step.Trains && weight > step.TailFrom)
        {
            Train(trial.Channel, notes, trial.Number,
                step.HalfPowers == 2 ? weight : Math.Sqrt(weight) * (step.HalfPowers == 1 ? 1 : weight));
        }

        if (weight > large)
        {
            LargeWeights.Add(weight);
        }

        if (outcome.Survival > 0 && double.IsFinite(outcome.AsEvent.DrawnFlavours))
        {
            double full = trial.Bias * trial.SizeOf(outcome.AsEvent.DrawnFlavours);
            Survivors.Add((lastIndex, weight / outcome.Survival, full, outcome.Survival));
            for (int i = 0, own = job.Hypotheses?.Models.Length ?? 0; i < Served.Length; i++)
            {
                Served[i].Add(full * Math.Abs(trial.Shares![i < own ? i : i + job.Hypotheses!.Terms.Length]));
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Train(Channel channel, TrainingNotes notes, int number, double mass)
    {
        // The channels are few beside the entries of the tables, so they can afford to look further out.
        channels[lastIndex] += step.TailFrom > 0 ? mass * Math.Pow(Math.Min(mass / step.TailFrom, 5), 1.5) : mass;
        if (notes.HasRingScores)
        {
            (rings[lastIndex] ??= new()).Add(notes.RingScore(number), mass);
        }

        int group = isPooled ? 0 : channel.Group;
        groups[group].Add(mass);
        double[] entries = masses[group] ??= new double[tuning.Proposals[group].Probabilities.Count];
        foreach (int entry in notes.Draws[number].Entries)
        {
            entries[entry] += mass;
        }
    }

    private static double[] Between(IEnumerable<double> old, IEnumerable<double> aim, double way) =>
        [.. old.Zip(aim, (from, to) => from + (way * (to - from)))];

    private Tuning TowardsTheTail()
    {
        Proposal Moved(Proposal old, int group) =>
            old.With(Between(old.Probabilities, Adapted(old, group).Probabilities, TailStep));
        return tuning with
        {
            ChannelProbabilities =
                Between(tuning.ChannelProbabilities, ChannelShares.Of(job.Channels, channels, Variance), TailStep),
            Proposals = isPooled
                ? [.. Enumerable.Repeat(Moved(tuning.Proposals[0], 0), groups.Length)] : [.. tuning.Proposals.Select(Moved)],
        };
    }

    private Proposal Adapted(Proposal proposal, int group) => groups[group] is { SumOfSquares: > 0 } sum
        ? proposal.Adapted(Array.ConvertAll(masses[group]!, mass => mass * sum.Sum / sum.SumOfSquares))
        : proposal;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void Accumulate(double[] sums, double[] terms)
    {
        for (int i = 0; i < sums.Length; i++)
        {
            sums[i] += terms[i];
        }
    }
}
