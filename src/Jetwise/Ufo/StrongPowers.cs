using Jetwise.Models;
using static Jetwise.Models.ModelFormula;
using Series = System.Collections.Generic.List<(double Power, Jetwise.Models.ModelFormula Coefficient)>;

namespace Jetwise.Ufo;

/// <summary>
/// Writes a formula as Σ c_n g_s^n, with each c_n a formula without g_s. Amplitudes are computed at one g_s and scaled by its
/// power, so each coupling must have a single one.
/// </summary>
internal sealed class StrongPowers
{
    private const int MostPowers = 16;

    private readonly Dictionary<Parameter, Series> known = [];

    public static ModelFormula Power(int power) => Apply(ModelFunction.Power, Qcd.Coupling, power);

    /// <summary>Formulae that add up to this one, each with its power of g_s.</summary>
    public (int Power, ModelFormula Value)[] Split(ModelFormula formula)
    {
        if (!formula.DependsOn(Qcd.Coupling))
        {
            return [(0, formula)];
        }

        Series series = Of(formula);
        return series.TrueForAll(term => double.IsInteger(term.Power) && Math.Abs(term.Power) <= MostPowers)
            ? [.. series.Select(
                term => ((int)term.Power, series.Count == 1 ? formula : term.Coefficient * Power((int)term.Power)))]
            : throw NoPolynomial();
    }

    private static InputException NoPolynomial() =>
        new("the strong coupling enters otherwise than through a few whole powers of G, so it cannot run");

    private static Series Collected(IEnumerable<(double Power, ModelFormula Coefficient)> terms)
    {
        Series series = [.. terms.GroupBy(term => term.Power, term => term.Coefficient)
            .Select(same => (same.Key, Apply(ModelFunction.Sum, [.. same])))];
        return series.Count <= MostPowers && series.TrueForAll(
            term => term.Coefficient is { Size: <= ModelLimits.StructureSteps, Depth: <= 2 * ModelLimits.FormulaDepth })
            ? series : throw NoPolynomial();
    }

    private static Series Times(Series left, Series right) =>
        Collected(left.SelectMany(a => right.Select(b => (a.Power + b.Power, a.Coefficient * b.Coefficient))));

    private Series Of(ModelFormula formula)
    {
        if (!formula.DependsOn(Qcd.Coupling))
        {
            return [(0, formula)];
        }

        if (formula is Parameter parameter)
        {
            return parameter == Qcd.Coupling ? [(1, 1)] : known.GetValueOrDefault(parameter) ?? (known[parameter] =
                Of(parameter.Definition).ConvertAll(term => (term.Power, !term.Coefficient.Inputs.Any() ? term.Coefficient
                    : new Parameter(parameter.Name, term.Coefficient) { IsReal = parameter.IsReal })));
        }

        (ModelFunction function, ModelFormula[] x) = (((Applied)formula).Function, ((Applied)formula).Arguments);
        Series first = Of(x[0]);
        double? exponent = function switch
        {
            ModelFunction.Inverse => -1,
            ModelFunction.Sqrt => 0.5,
            ModelFunction.Abs => 1,
            ModelFunction.Power when x[1] is Constant { Value: { Imaginary: 0 } value } => value.Real,
            _ => null,
        };

        // Since g_s is real and positive, it may be taken out of a root, a modulus or a real part.
        return function switch
        {
            ModelFunction.Sum => Collected([.. first, .. x.Skip(1).SelectMany(Of)]),
            ModelFunction.Product => x.Skip(1).Select(Of).Aggregate(first, Times),
            ModelFunction.Negative or ModelFunction.Re or ModelFunction.Im or ModelFunction.Conjugate =>
                first.ConvertAll(term => (term.Power, Apply(function, term.Coefficient))),
            ModelFunction.If when !x[0].DependsOn(Qcd.Coupling) => Collected(
                Of(x[1]).Where(IsThere).Select(term => (term.Power, Apply(function, x[0], term.Coefficient, 0))).Concat(
                Of(x[2]).Where(IsThere).Select(term => (term.Power, Apply(function, x[0], 0, term.Coefficient))))),
            _ when exponent is { } n && first is [var only] => [(only.Power * n, Apply(function, [only.Coefficient, .. x[1..]]))],
            ModelFunction.Power when exponent is >= 1 and <= MostPowers and double n && double.IsInteger(n) =>
                Enumerable.Repeat(first, (int)n).Aggregate(Times),
            _ => throw NoPolynomial(),
        };

        static bool IsThere((double, ModelFormula Coefficient) term) => term.Coefficient is not Constant { Value.Magnitude: 0 };
    }
}
