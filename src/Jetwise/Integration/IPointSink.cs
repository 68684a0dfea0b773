using Jetwise.Guides;
using Jetwise.Integrand;
using Jetwise.Sampling;

namespace Jetwise.Integration;

/// <summary>What the two steps made of a trial.</summary>
/// <param name="Contribution">Its contribution to the cross section.</param>
/// <param name="LeadingWeight">The size of that at leading colour, with every density taken as positive, times the bias.</param>
/// <param name="Survival">The probability with which it was chosen for the full-colour step; 0 if it was not.</param>
/// <param name="AsEvent">Of a survivor: its full-colour weight, in which it stands for the points that did not survive.</param>
internal readonly record struct Outcome(
    Contribution Contribution, double LeadingWeight = 0, double Survival = 0, Contribution AsEvent = default);

/// <summary>Receives one trial for each point of a batch that passed the cuts, once its contribution is known.</summary>
internal interface IPointSink
{
    /// <summary>Whether it learns from the choices that led to each point.</summary>
    bool IsTraining => false;

    /// <summary>Whether it reads <see cref="TrainingNotes.Features"/>.</summary>
    bool NeedsFeatures => false;

    void Add(TrialList trials, ReadOnlySpan<Outcome> outcomes, TrainingNotes notes);
}

/// <summary>
/// What only the warm-up wants to know of the points of a block, by their <see cref="PhaseSpaceBlock.Number"/>. A step that reads
/// it has no survivors.
/// </summary>
internal sealed class TrainingNotes(int points)
{
    private readonly double[] scores = new double[points * RingLinks.Exponents];
    private readonly float[] features = new float[points * (PointFeatures.Count + 1)];

    /// <summary>The entries of the proposal that led to each point.</summary>
    public DrawLog[] Draws { get; } = [.. Enumerable.Range(0, points).Select(_ => new DrawLog())];

    public bool HasRingScores { get; set; }

    /// <summary>The logarithms of the links of a point's ring, less those of another ring drawn in the same way.</summary>
    public Span<double> RingScore(int number) => scores.AsSpan(number * RingLinks.Exponents, RingLinks.Exponents);

    /// <summary>What the surrogate sees of a point.</summary>
    public Span<float> Features(int number) => features.AsSpan(number * (PointFeatures.Count + 1), PointFeatures.Count + 1);
}
