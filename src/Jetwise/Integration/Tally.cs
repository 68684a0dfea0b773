using System.Runtime.CompilerServices;
using Jetwise.Integrand;
using Jetwise.Numerics;
using Jetwise.Observables;
using Jetwise.Setup;

namespace Jetwise.Integration;

/// <summary>
/// The sums over a number of points. They are plain sums, so adding those of batches, shards or seeds merges them without bias.
/// </summary>
internal sealed class Tally(Job job)
{
    /// <summary>Where terms cancel to less than this share of ∫ |dσ|, a precision is relative to that share.</summary>
    public const double LeastShare = 0.05;

    private readonly WeightSum[] classes = new WeightSum[job.Classes.Length];
    private readonly WeightSum[] variations = new WeightSum[job.Variations.All.Count];
    private readonly HistogramSums[] histograms =
        [.. job.Settings.Histograms.Select(
            histogram => new HistogramSums(histogram, job.Variations.All.Count, job.Variations.OfParameters))];

    private readonly List<Estimate> convergence = [];
    private readonly BiasSums? bias = job.IsBiased ? new(job.Settings.Flatten) : null;
    private readonly HypothesisTally? hypotheses = job.Hypotheses is { } all ? new(all) : null;
    private readonly ResonanceSums resonances = new();
    private readonly bool isSigned = job.IsSigned, hasHidden = job.Drawing.Any(part => part.Resonances.Hidden is not []);
    private readonly int firstOfEvents = job.EventWeights.Start.Value, endOfEvents = job.EventWeights.End.Value;
    private long passed, nonFinite;
    private double[]? shifts;

    // Where weights have either sign: the sums of their sizes, without and with the bias.
    private WeightSum sizes, biasedSizes;

    public long Points { get; set; }

    public long Batches { get; set; }

    public long Events { get; set; }

    /// <summary>The estimate each time the points had grown by a tenth.</summary>
    public IReadOnlyList<Estimate> Convergence => convergence;

    /// <summary>A point belongs to one class, so the squares of the classes add up too.</summary>
    public WeightSum Total => classes.Aggregate((a, b) => a + b);

    public LargestWeights Largest { get; } = new();

    public OverweightControl Overweights { get; } = new();

    public Estimate Estimate => new(Points, Total.Mean(Points), Total.Error(Points));

    /// <summary>Whether any point has had one, at the central values or under a hypothesis.</summary>
    public bool HasWeight => (hypotheses?.Biased ?? Total).SumOfSquares > 0;

    public bool HasError => (hypotheses?.Biased ?? Total).Error(Points) > 0;

    /// <summary>The same of the sizes of the weights, if they have either sign.</summary>
    public WeightSum Sizes => isSigned ? sizes : Total;

    /// <summary>∫ bias dσ, or ∫ bias |dσ| if weights have either sign.</summary>
    public double BiasedSigma => Biased.Mean(Points);

    /// <summary>
    /// What <c>--precision</c> bounds: the relative error of σ or, with a bias or hypotheses, the largest of several.
    /// </summary>
    public double Precision => Math.Max(
        Estimate.Error == 0 && HasError ? 0
            : Estimate.Error / Math.Max(Math.Abs(Estimate.Sigma), isSigned ? LeastShare * sizes.Mean(Points) : 0),
        Math.Max(bias?.Precision(Points) ?? 0, hypotheses?.Precision(Points, variations.AsSpan(endOfEvents)) ?? 0));

    private WeightSum Biased => hypotheses?.Biased ?? (isSigned ? biasedSizes : bias?.Biased ?? Total);

    /// <summary>Counts a point that passed the cuts, and has no weight.</summary>
    public void AddPassed() => passed++;

    /// <summary>
    /// Counts a point of the job, or of one of its parts. False if a weight is not finite, and so was left out. Of the
    /// varied weights it does not read the <see cref="Job.EventWeights"/>.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public bool Add(Job part, ref Trial trial, double weight, ReadOnlySpan<double> varied, PointHistograms measured)
    {
        passed++;
        double all = weight * weight;
        for (int i = Next(-1); i < varied.Length; i = Next(i))
        {
            all += varied[i] * varied[i];
        }

        if (!double.IsFinite(all))
        {
            nonFinite++;
            return false;
        }

        classes[part.FirstClass + trial.Channel.Class.Index].Add(weight);
        Largest.Add(weight);
        double size = isSigned && part.IsSigned ? Math.Abs(weight) : weight;
        bias?.Add(size, trial.Bias, trial.Points.RangeFraction[trial.Row]);
        if (isSigned)
        {
            sizes.Add(size);
            biasedSizes.Add(size * trial.Bias);
        }

        for (int i = Next(-1); i < varied.Length; i = Next(i))
        {
            variations[i].Add(varied[i]);
        }

        for (int i = 0; i < histograms.Length; i++)
        {
            histograms[i].Fill(measured.ValuesOf(i, ref trial), weight, varied, firstOfEvents..endOfEvents);
        }

        return true;
    }

    /// <summary>
    /// In the <see cref="Job.EventWeights"/> a point counts with its own weight, plus the change in the weight of its event if it
    /// makes one. The mean of that is the varied weight. This adds the change, unless it is not finite.
    /// </summary>
    /// <param name="trial">The point, which has been counted.</param>
    /// <param name="counted">Its own weight in pb.</param>
    /// <param name="weight">That of its event.</param>
    /// <param name="varied">All other weights of the event.</param>
    /// <param name="unit">The pb for which the event's weights stand.</param>
    /// <param name="measured">The point's observables.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public bool AddEvent(
        ref Trial trial, double counted, double weight, ReadOnlySpan<double> varied, double unit, PointHistograms measured)
    {
        double[] changes = shifts ??= new double[endOfEvents - firstOfEvents];
        double all = 0;
        for (int i = 0; i < changes.Length; i++)
        {
            all += changes[i] = (varied[firstOfEvents + i] - weight) * unit;
        }

        if (!double.IsFinite(all * all))
        {
            nonFinite++;
            return false;
        }

        for (int i = 0; i < changes.Length; i++)
        {
            variations[firstOfEvents + i] += new WeightSum(changes[i], changes[i] * ((2 * counted) + changes[i]));
        }

        for (int i = 0; i < histograms.Length && changes.Length > 0; i++)
        {
            histograms[i].Shift(measured.ValuesOf(i, ref trial), firstOfEvents, changes);
        }

        return true;
    }

    /// <summary>At the end of a batch: adds the points' own weights to the changes of <see cref="AddEvent"/>.</summary>
    public void CompleteEventWeights()
    {
        WeightSum total = Total;
        foreach (ref WeightSum sum in variations.AsSpan(firstOfEvents..endOfEvents))
        {
            sum += total;
        }

        Array.ForEach(histograms, histogram => histogram.Complete(firstOfEvents..endOfEvents));
    }

    /// <summary>Counts a point once more, with the weight in which it stands for those that did not reach full colour.</summary>
    public void AddSurvivor(Job part, ref Trial trial, Contribution asEvent, ReadOnlySpan<double> varied)
    {
        hypotheses?.Add(
            trial.Bias * (isSigned ? Math.Abs(trial.WeightOf(asEvent)) : trial.WeightOf(asEvent)), varied[endOfEvents..]);
        if (hasHidden)
        {
            resonances.Add(part, ref trial, Math.Abs(trial.WeightOf(asEvent) * (trial.Shares?[0] ?? 1)));
        }
    }

    public void Add(Tally other)
    {
        resonances.Add(other.resonances);
        (sizes, biasedSizes) = (sizes + other.sizes, biasedSizes + other.biasedSizes);
        (Points, Batches, Events) = (Points + other.Points, Batches + other.Batches, Events + other.Events);
        (passed, nonFinite) = (passed + other.passed, nonFinite + other.nonFinite);
        Largest.Add(other.Largest);
        Overweights.Add(other.Overweights);
        bias?.Add(other.bias!);
        foreach ((WeightSum[] mine, WeightSum[] theirs) in new[]
        {
            (classes, other.classes), (variations, other.variations), (hypotheses?.Sums ?? [], other.hypotheses?.Sums ?? []),
        })
        {
            for (int i = 0; i < mine.Length; i++)
            {
                mine[i] += theirs[i];
            }
        }

        for (int i = 0; i < histograms.Length; i++)
        {
            histograms[i].Add(other.histograms[i]);
        }

        if (Points > 1.1 * convergence.LastOrDefault().Points)
        {
            convergence.Add(Estimate);
        }
    }

    public CrossSection Result()
    {
        double[] varied = Array.ConvertAll(variations, sum => sum.Mean(Points));
        var result = new CrossSection(job.Settings)
        {
            Sigma = Estimate.Sigma,
            Error = Estimate.Error,
            Precision = Precision,
            BiasedSigma = BiasedSigma,
            BiasedError = Biased.Error(Points),
            AbsoluteSigma = isSigned ? sizes.Mean(Points) : null,
            Resonances = resonances.Dominant(job.Process.Model),
            Points = Points,
            PassedPoints = passed,
            IsElectroweak = job.Drawing.Any(part => !part.Process.IsQcd),
            PdfSource = job.Pdf?.Source,
            NonFinitePoints = nonFinite,
            Subprocesses =
            [
                .. job.Classes.Index().GroupBy(owner => owner.Item.Name, owner => classes[owner.Index])
                    .Select(same => SubprocessResult.Of(same.Key, same.Aggregate((a, b) => a + b), Points))
                    .OrderByDescending(subprocess => subprocess.Sigma),
            ],
            Multiplicities = job.Settings.Merging is null ? [] :
            [
                .. job.EmptyMultiplicities.Select(jets => new MultiplicityResult(jets, 0, 0)),
                .. job.Parts.GroupBy(part => part.ProcessId).Select(same => Of([.. same])),
            ],
            Histograms = Array.ConvertAll(histograms, histogram => histogram.Result(Points, job.Variations)),
            Variations =
            [
                .. job.Variations.All.Zip(
                    variations, (variation, sum) => new VariationResult(variation.Name, sum.Mean(Points), sum.Error(Points))),
            ],
            Weights = job.Variations,
            ScaleBand = job.Variations.ScaleBand(varied),
            PdfBand = job.Variations.PdfBand(varied),
            Convergence = [.. convergence.Where(estimate => estimate.Points < Points), Estimate],
        };
        IEnumerable<string> doubts = Doubts.Of(result).Concat(Doubts.OfWeights(Sizes, Largest, job.Settings));
        IEnumerable<string> ofHypotheses =
            hypotheses?.Warnings(job.Variations.All.Skip(endOfEvents).Select(one => one.Name)) ?? [];
        return result with { Warnings = [.. job.Warnings, .. doubts, .. bias?.Warnings() ?? [], .. ofHypotheses] };
    }

    public StoredParts Store()
    {
        static double[] Flat(WeightSum[] sums) => [.. sums.SelectMany(sum => (double[])[sum.Sum, sum.SumOfSquares])];
        StoredParts parts = new StoredParts()
            .Set("points", writer => writer.Write(Points))
            .Set("batches", writer => writer.Write(Batches))
            .Set("events", writer => writer.Write(Events))
            .Set("passed", writer => writer.Write(passed))
            .Set("non-finite", writer => writer.Write(nonFinite))
            .Set("convergence", [.. convergence.SelectMany(step => (double[])[step.Points, step.Sigma, step.Error])])
            .Set("largest weights", Largest.Sizes)
            .Set("classes", Flat(classes))
            .Set("variations", Flat(variations))
            .Set("resonances", resonances.Store())
            .Set("overweights", Overweights.Store())
            .Set("sizes", Flat([sizes, biasedSizes]));
        for (int i = 0; i < histograms.Length; i++)
        {
            parts.Set(HistogramPart(i), histograms[i].Write);
        }

        parts = hypotheses is null ? parts : parts.Set("hypotheses", Flat(hypotheses.Sums));
        return bias is null ? parts : parts.Set("bias", bias.Store());
    }

    public static Tally Restore(StoredParts parts, Job job)
    {
        long Count(string name) => parts.Get(name, reader => reader.ReadInt64());
        void Fill(WeightSum[] sums, string name) => parts.Get(name, reader =>
        {
            for (int i = 0; i < sums.Length; i++)
            {
                sums[i] = new(reader.ReadDouble(), reader.ReadDouble());
            }

            return sums;
        });

        var tally = new Tally(job) { Points = Count("points"), Batches = Count("batches"), Events = Count("events") };
        (tally.passed, tally.nonFinite) = (Count("passed"), Count("non-finite"));
        tally.convergence.AddRange(parts.Numbers("convergence").Chunk(3).Select(step =>
            step is [double points, double sigma, double error] ? new Estimate((long)points, sigma, error) : default));
        Array.ForEach(parts.Numbers("largest weights"), tally.Largest.Add);
        if (tally.bias is not null)
        {
            parts.Get("bias", tally.bias.Read);
        }

        tally.Overweights.Read(parts.Numbers("overweights"));
        tally.resonances.Read(parts.Numbers("resonances"));
        if (parts.Numbers("sizes") is [var sum, var squares, var biased, var biasedSquares])
        {
            (tally.sizes, tally.biasedSizes) = (new(sum, squares), new(biased, biasedSquares));
        }

        if (tally.hypotheses is not null)
        {
            Fill(tally.hypotheses.Sums, "hypotheses");
        }

        Fill(tally.classes, "classes");
        Fill(tally.variations, "variations");
        foreach ((int i, HistogramSums histogram) in tally.histograms.Index())
        {
            parts.Get(HistogramPart(i), reader =>
            {
                histogram.Read(reader);
                return histogram;
            });
        }

        return tally;
    }

    public static string HistogramPart(int index) => FormattableString.Invariant($"histogram {index}");

    /// <summary>The next of the varied weights that every point has.</summary>
    private int Next(int weight) => weight + 1 == firstOfEvents ? endOfEvents : weight + 1;

    private MultiplicityResult Of(Job[] parts)
    {
        Job part = parts[0];
        WeightSum sum = classes.Skip(part.FirstClass).Take(parts.Sum(one => one.Classes.Length)).Aggregate((a, b) => a + b);
        return new(part.Process.Jets, sum.Mean(Points), sum.Error(Points))
        {
            ProcessId = part.ProcessId,
            HasFewEntries = sum.EffectivePoints < WeightSum.LeastEffectivePoints,
        };
    }
}
