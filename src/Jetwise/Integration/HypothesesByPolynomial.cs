using System.Numerics;
using System.Runtime.CompilerServices;
using Jetwise.Models;
using Jetwise.Numerics;
using Jetwise.Processes;
using Jetwise.Setup;

namespace Jetwise.Integration;

/// <summary>
/// Many hypotheses often differ in a few couplings alone, as the points of an effective theory do. Their squares then follow from
/// the exact polynomial in those couplings, which takes fewer amplitudes.
/// </summary>
/// <param name="Evaluated">The central point with that polynomial.</param>
/// <param name="Monomials">For each hypothesis, what each term is multiplied by.</param>
internal sealed record HypothesesByPolynomial(Hypotheses Evaluated, double[][] Monomials)
{
    /// <summary>Null where the squares are no polynomial, or it saves nothing.</summary>
    public static HypothesesByPolynomial? Of(Settings settings, Process[] parts, Hypotheses hypotheses)
    {
        (Model[] models, Model central) = (hypotheses.Models, hypotheses.Models[0]);
        if (settings.ModelChoice.Loaded is not { } ufo || hypotheses.Basis is not null || models.Length < 5
            || parts.SelectMany(ProcessParameters.Species).Distinct().Any(code =>
                models.Any(model => model.Mass(code) != central.Mass(code) || model.Width(code) != central.Width(code))))
        {
            return null;
        }

        Dictionary<Parameter, Complex>[] inputs = Array.ConvertAll(models, model => model.Inputs(1));
        (string Name, double[] Values)[] varied =
        [
            .. from parameter in ufo.Parameters
               where parameter.Input is not null
               let values = Array.ConvertAll(inputs, own => parameter.Input!.At(own).Real)
               where values.Distinct().Count() > 1
               let moved = central.With([(parameter.Input!, values.First(value => value != values[0]))], widthsOf: central)
               where parts.Any(part => ProcessParameters.Differ(part, moved, central))
               select (parameter.Name, values),
        ];
        if (varied is [])
        {
            return null;
        }

        try
        {
            Hypotheses polynomial = new PolynomialVariables(settings with { Polynomial = [.. varied.Select(one => one.Name)] })
                .AddTo(new([central]), parts);
            double[][] points =
                [.. Enumerable.Range(1, models.Length - 1).Select(i => Array.ConvertAll(varied, one => one.Values[i]))];

            // A parameter may act only together with another, and is then not among those that were found.
            bool isWhole = points.Zip(models[1..]).All(point =>
                central.With(varied.Select(one => ufo.InputOf(one.Name)).Zip(point.First), widthsOf: central) is var same
                && !parts.Any(part => ProcessParameters.Differ(part, same, point.Second)));
            return !isWhole || 2 * polynomial.Nodes.Length >= models.Length ? null : new(
                polynomial, Array.ConvertAll(
                    points, point => Array.ConvertAll(polynomial.Terms, term => PolynomialBasis.ValueOf(term, point))));
        }
        catch (InputException)
        {
            return null;
        }
    }

    /// <summary>From the central square and the terms, to the central square and that of each hypothesis.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Expand(ReadOnlySpan<Lanes> terms, Span<Lanes> squares)
    {
        squares[0] = terms[0];
        for (int point = 0; point < Monomials.Length; point++)
        {
            Lanes sum = default;
            for (int term = 0; term < Monomials[point].Length; term++)
            {
                sum = Simd.Plus(sum, new(Monomials[point][term]), terms[1 + term]);
            }

            squares[1 + point] = sum;
        }
    }
}
