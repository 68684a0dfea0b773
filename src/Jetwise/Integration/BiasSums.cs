using Jetwise.Guides;
using Jetwise.Numerics;
using static System.FormattableString;

namespace Jetwise.Integration;

/// <summary>
/// The sums of a run with a bias: of weight × bias, by which its events are drawn, and of each cell of a flattened range.
/// </summary>
internal sealed class BiasSums(Flattening? flatten)
{
    private const int Cells = LearnedBias.Cells;

    /// <summary>A cell with less than this much of an even share is one that the bias could not fill.</summary>
    private const double Filled = 0.1;

    private readonly WeightSum[] plain = new WeightSum[LearnedBias.Above + 1], biased = new WeightSum[LearnedBias.Above + 1];

    public WeightSum Biased => biased.Aggregate((a, b) => a + b);

    private IEnumerable<int> FilledCells =>
        Enumerable.Range(1, flatten is null ? 0 : Cells).Where(cell => biased[cell].Sum > Filled * Math.Abs(Biased.Sum) / Cells);

    public void Add(double weight, double bias, double rangeFraction)
    {
        int cell = LearnedBias.Locate(rangeFraction).Entry;
        plain[cell].Add(weight);
        biased[cell].Add(weight * bias);
    }

    public void Add(BiasSums other)
    {
        for (int i = 0; i < plain.Length; i++)
        {
            (plain[i], biased[i]) = (plain[i] + other.plain[i], biased[i] + other.biased[i]);
        }
    }

    /// <summary>The largest relative error, of ∫ bias dσ and of the cross section in each cell.</summary>
    public double Precision(long points) => FilledCells.Select(cell => plain[cell]).Append(Biased)
        .Max(sum => sum.Sum == 0 ? 0 : sum.Error(points) / Math.Abs(sum.Mean(points)));

    /// <summary>Says which ends of the range the points have not filled.</summary>
    public IEnumerable<string> Warnings()
    {
        int[] filled = [.. FilledCells];
        if (flatten is null || Biased.EffectivePoints < 10 * Cells || filled.Length >= 0.8 * Cells)
        {
            yield break;
        }

        string found = filled.Length == 0 ? "none of its range" : Invariant(
            $"only {filled.Length} of the {Cells} parts of its range, from {Edge(filled[0] - 1):G4} to {Edge(filled[^1]):G4}");
        yield return $"--flatten filled {found}. Either the cuts and the energy leave no more, or the sampler did not find it. "
            + "Choose a range that can be reached.";

        double Edge(int cell) => flatten.ValueAt((double)cell / Cells);
    }

    public double[] Store() => [.. plain.Concat(biased).SelectMany(sum => (double[])[sum.Sum, sum.SumOfSquares])];

    public BiasSums Read(BinaryReader reader)
    {
        foreach (WeightSum[] sums in (WeightSum[][])[plain, biased])
        {
            foreach (ref WeightSum sum in sums.AsSpan())
            {
                sum = new(reader.ReadDouble(), reader.ReadDouble());
            }
        }

        return this;
    }
}
