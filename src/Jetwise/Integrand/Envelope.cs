using System.Numerics;
using Jetwise.Models;

namespace Jetwise.Integrand;

/// <summary>
/// The density by which a run with <see cref="Hypotheses"/> draws its points and events:
/// D = max(|F₀|, 0.8 σ₀ × the mean of |F_h|/σ_h), over the hypotheses and the nodes of the polynomial. So no weight is large
/// beside D, and central weights are all equal wherever the hypotheses have nearly the central shape.
/// </summary>
internal sealed class Envelope
{
    private const double Share = 0.8;

    private readonly Hypotheses hypotheses;

    /// <param name="hypotheses">What it serves.</param>
    /// <param name="factors">See <see cref="Factors"/>.</param>
    public Envelope(Hypotheses hypotheses, double[] factors) => (this.hypotheses, Factors) = (hypotheses, factors);

    /// <summary>That on each |F|, by the points that are <see cref="Hypotheses.Served"/>. The central one is 1.</summary>
    public double[] Factors { get; }

    /// <summary>Before any cross section is known.</summary>
    public static Envelope Even(Hypotheses hypotheses) =>
        new(hypotheses, [1, .. Enumerable.Repeat(Share / (hypotheses.Served - 1), hypotheses.Served - 1)]);

    /// <summary>The same at measured ∫ |dσ|. A point that has shown no weight yet keeps its factor.</summary>
    public Envelope With(double[] sizes)
    {
        (double central, int others) =
            (sizes[0] > 0 ? sizes[0] : sizes.Max(), Math.Max(1, sizes.Skip(1).Count(size => size > 0)));
        return new(hypotheses, [1, .. sizes.Index().Skip(1).Select(
            size => size.Item > 0 ? Math.Min(1e100, Share * central / (others * size.Item)) : Factors[size.Index])]);
    }

    /// <summary>
    /// The values at which the first step evaluates amplitudes, each with a factor and the point whose masses and widths it has.
    /// The sum of their squares follows D. Where the amplitude is linear, a few sums Σ z A over many nodes stand for them all:
    /// with |z|² the node's factor and unrelated phases, the mean square of such a sum is the sum of the squares.
    /// </summary>
    /// <param name="values">Those of the process.</param>
    /// <param name="sums">How many such sums make it unlikely that all are small at once.</param>
    public (ModelValues Values, double Factor, int Point)[] Guides(ModelValues values, int sums)
    {
        int first = hypotheses.Models.Length;
        ModelValues[] nodes = Array.ConvertAll(hypotheses.Nodes, values.At);
        (ModelValues, double, int) Sum(int number)
        {
            Complex[] z = [.. nodes.Select((_, node) => Complex.FromPolarCoordinates(
                Math.Sqrt(Factors[first + node]), Math.Tau * Math.Sqrt(2 + number + 0.3) * node * (node + number + 1)))];
            Complex total = z.Aggregate(Complex.Add);
            return (ModelValues.Blend(nodes, Array.ConvertAll(z, one => one / total)), Math.Pow(total.Magnitude, 2) / sums, 0);
        }

        return
        [
            .. hypotheses.Models.Select((model, point) => (values.At(model), Factors[point], point)),
            .. hypotheses.Basis is { IsLinear: true } && nodes.Length > sums + 1 ? Enumerable.Range(0, sums).Select(Sum)
                : nodes.Select((node, i) => (node, Factors[first + i], 0)),
        ];
    }
}
