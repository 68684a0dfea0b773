using Jetwise.Numerics;
using Jetwise.Pdfs;

namespace Jetwise;

/// <summary>The result of a run, in pb.</summary>
public sealed record CrossSection
{
    private readonly double? biasedSigma;

    internal CrossSection(Settings settings) => Settings = settings;

    /// <summary>The settings in effect, with the process in its standard spelling and the beams and method resolved.</summary>
    public Settings Settings { get; internal init; }

    /// <summary>The cross section.</summary>
    public double Sigma { get; internal init; }

    /// <summary>Its Monte Carlo error, one standard deviation.</summary>
    public double Error { get; internal init; }

    /// <summary>
    /// ∫ |dσ| for a process with an interference, whose weights have either sign; else null. An event then stands for this ×
    /// its weight ÷ the sum of the sizes of all weights.
    /// </summary>
    public double? AbsoluteSigma { get; internal init; }

    /// <summary>The points drawn after the warm-up, whether or not they passed the cuts.</summary>
    public long Points { get; internal init; }

    /// <summary>The points left out because their weight was not a finite number. Any at all make the result suspect.</summary>
    public long NonFinitePoints { get; internal init; }

    /// <summary>The classes of subprocess, largest first. They add up to <see cref="Sigma"/>.</summary>
    public IReadOnlyList<SubprocessResult> Subprocesses { get; internal init; } = [];

    /// <summary>The multiplicities of a merged sample, lowest first. They add up to <see cref="Sigma"/>.</summary>
    public IReadOnlyList<MultiplicityResult> Multiplicities { get; internal init; } = [];

    /// <summary>The histograms that the settings asked for.</summary>
    public IReadOnlyList<HistogramResult> Histograms { get; internal init; } = [];

    /// <summary>
    /// The cross section at each other scale, PDF member or hypothesis, and each term of a polynomial, in the order of
    /// <see cref="Event.Variations"/>.
    /// </summary>
    public IReadOnlyList<VariationResult> Variations { get; internal init; } = [];

    /// <summary>The envelope of the scale variations, if they were asked for.</summary>
    public Band? ScaleBand { get; internal init; }

    /// <summary>The one-standard-deviation PDF uncertainty by the set's own prescription, if it was asked for.</summary>
    public Band? PdfBand { get; internal init; }

    /// <summary>Whatever makes the result doubtful, and each setting that did nothing, in whole sentences.</summary>
    public IReadOnlyList<string> Warnings { get; internal init; } = [];

    /// <summary>
    /// ∫ bias dσ, by which events are drawn. With no bias it is <see cref="AbsoluteSigma"/>, or else <see cref="Sigma"/>.
    /// </summary>
    internal double BiasedSigma { get => biasedSigma ?? Sigma; init => biasedSigma = value; }

    /// <summary>The terms of <see cref="Settings.Polynomial"/>. They are the last of the <see cref="Variations"/> too.</summary>
    public IReadOnlyList<PolynomialTerm> Polynomial =>
    [
        .. from one in Weights.All.Zip(Variations)
           where one.First.Powers is not null
           select new PolynomialTerm(one.First.Powers!, one.Second.Sigma, one.Second.Error),
    ];

    /// <summary>What the <see cref="Variations"/> are.</summary>
    internal Variations Weights { get; init; } = Pdfs.Variations.None;

    /// <summary>The cross sections of the weights that have a label.</summary>
    internal Alternative[] Alternatives => [.. Weights.Alternatives([.. Variations.Select(one => one.Sigma)])];

    /// <summary>The error of <see cref="BiasedSigma"/> in a single run.</summary>
    internal double BiasedError { get; init; }

    /// <summary>Those that give most of σ without being named.</summary>
    internal IReadOnlyList<Integration.HiddenResonance> Resonances { get; init; } = [];

    /// <summary>Whether the process has electroweak couplings.</summary>
    internal bool IsElectroweak { get; init; }

    /// <summary>The widths of a UFO model that enter, and were computed.</summary>
    internal IReadOnlyList<(string Name, double Width)> ComputedWidths { get; init; } = [];

    /// <summary>The scheme that <see cref="WidthScheme.Auto"/> came to, in an electroweak run of the command.</summary>
    internal WidthScheme? WidthScheme { get; init; }

    /// <summary>The relative error that <c>--precision</c> bounds; see <see cref="Integration.Tally.Precision"/>.</summary>
    internal double Precision { get; init; }

    /// <summary>Which copy of the PDF set was loaded, if any.</summary>
    internal string? PdfSource { get; init; }

    /// <summary>The points that passed the cuts.</summary>
    internal long PassedPoints { get; init; }

    /// <summary>Processor time, warm-up included, over all threads, resumptions and shards.</summary>
    internal double CpuSeconds { get; init; }

    /// <summary>The estimate as the points grew, for the report: at most a few hundred entries.</summary>
    internal IReadOnlyList<Estimate> Convergence { get; init; } = [];

    /// <summary>The runs of which this is the sum, if it is one.</summary>
    internal IReadOnlyList<CrossSection> Terms { get; init; } = [];

    /// <summary>What was delivered, in a run that made events.</summary>
    internal EventSummary? Events { get; init; }
}

/// <summary>The cross section of one class of subprocess.</summary>
/// <param name="Process">The class, such as <c>q g &gt; q 3g</c>.</param>
/// <param name="Sigma">Its cross section in pb.</param>
/// <param name="Error">The Monte Carlo error in pb.</param>
public sealed record SubprocessResult(string Process, double Sigma, double Error)
{
    /// <summary>Whether fewer than 100 effective points stand behind it, so that its error may be too small.</summary>
    public bool HasFewEntries { get; internal init; }

    internal static SubprocessResult Of(string process, WeightSum sum, long points) =>
        new(process, sum.Mean(points), sum.Error(points))
        {
            HasFewEntries = sum.EffectivePoints < WeightSum.LeastEffectivePoints,
        };
}

/// <summary>One multiplicity of a merged sample, before the shower.</summary>
public sealed class MultiplicityResult
{
    internal MultiplicityResult(int jets, double sigma, double error) => (Jets, Sigma, Error) = (jets, sigma, error);

    /// <summary>Its number of jets.</summary>
    public int Jets { get; }

    /// <summary>Its cross section in pb.</summary>
    public double Sigma { get; }

    /// <summary>The Monte Carlo error in pb.</summary>
    public double Error { get; }

    /// <summary>The <see cref="Event.ProcessId"/> of its events; 0 if the cuts leave it none.</summary>
    public int ProcessId { get; internal init; }

    /// <summary>Whether fewer than 100 effective points stand behind it, so that its error may be too small.</summary>
    public bool HasFewEntries { get; internal init; }
}

/// <summary>The cross section at another scale, PDF member or hypothesis.</summary>
/// <param name="Name">The name of the weight in event files, such as <c>MUR2_MUF1_PDF260000</c>.</param>
/// <param name="Sigma">The cross section in pb.</param>
/// <param name="Error">The Monte Carlo error in pb, largely shared with the central value.</param>
public sealed record VariationResult(string Name, double Sigma, double Error);

/// <summary>One term of the cross section as a polynomial in some parameters.</summary>
/// <param name="Powers">That of each parameter.</param>
/// <param name="Sigma">The coefficient in pb.</param>
/// <param name="Error">Its Monte Carlo error in pb.</param>
public sealed record PolynomialTerm(IReadOnlyList<int> Powers, double Sigma, double Error);

/// <summary>The cross section after a number of points.</summary>
internal readonly record struct Estimate(long Points, double Sigma, double Error);

/// <summary>The events of a run.</summary>
/// <param name="Count">How many were written.</param>
/// <param name="OverweightShare">Σ (|w| − common weight) over the overweight events, divided by Σ |w| over all.</param>
/// <param name="Negative">How many have a negative weight, from a negative PDF.</param>
/// <param name="File">Where they were written, or null if they were only stored for a join.</param>
internal sealed record EventSummary(long Count, double OverweightShare, long Negative, string? File)
{
    /// <summary>The card for Pythia that was written beside them.</summary>
    public string? ShowerCard { get; init; }

    /// <summary>
    /// With hypotheses: (Σ|w|)²/Σw² of the central weight, under the index −1, and of each weight at other parameters.
    /// </summary>
    public IReadOnlyDictionary<int, double> Effective { get; init; } = new Dictionary<int, double>();

    /// <summary>How many have each process id.</summary>
    public IReadOnlyDictionary<int, long> ByProcessId { get; init; } = new Dictionary<int, long>();
}
