using Jetwise.Numerics;

namespace Jetwise.Models;

/// <summary>
/// The values of the parameters at which a run weighs each point. Its weights are the central one, one for each hypothesis,
/// and the terms of a polynomial.
/// </summary>
/// <param name="Models">The central point, and then the hypotheses.</param>
internal sealed record Hypotheses(Model[] Models)
{
    /// <summary>Null without a polynomial.</summary>
    public PolynomialBasis? Basis { get; init; }

    /// <summary>The variables of the polynomial.</summary>
    public string[] Parameters { get; init; } = [];

    /// <summary>The model at each node of the <see cref="Basis"/>. They have the central masses and widths.</summary>
    public Model[] Nodes { get; init; } = [];

    public string[] Warnings { get; init; } = [];

    public int[][] Terms => Basis?.Terms ?? [];

    /// <summary>The number of weights, with the central one.</summary>
    public int Weights => Models.Length + Terms.Length;

    /// <summary>
    /// The number of points that the sampling serves: the <see cref="Models"/>, and then the <see cref="Nodes"/>.
    /// </summary>
    public int Served => Models.Length + Nodes.Length;

    /// <summary>Such as <c>poly.1</c>, <c>poly.cG</c> or <c>poly.ctG.cG</c>.</summary>
    public string NameOf(int[] powers) => "poly." + string.Join(
        '.', powers.SelectMany((power, i) => Enumerable.Repeat(Parameters[i], power)).DefaultIfEmpty("1"));
}
