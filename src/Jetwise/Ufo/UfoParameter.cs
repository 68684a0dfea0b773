using System.Numerics;
using Jetwise.Models;

namespace Jetwise.Ufo;

/// <summary>A parameter as a model declares it.</summary>
/// <param name="Name">Its name in formulae.</param>
/// <param name="Place">Where its value is written.</param>
/// <param name="Value">Its formula, which is an <see cref="Input"/> if a user may set it.</param>
internal sealed record UfoParameter(string Name, SourcePlace Place, ModelFormula Value)
{
    /// <summary>The block of a parameter card, in upper case; null if it is derived. Widths are in DECAY.</summary>
    public string? Block { get; init; }

    public int[] Indices { get; init; } = [];

    /// <summary>Why it cannot be set, as a sentence; null if it can.</summary>
    public string? WhyFixed { get; init; }

    /// <summary>Why its formula cannot be read. Only what needs it is refused.</summary>
    public string? Fault { get; init; }

    public Parameter? Input => WhyFixed is null ? (Parameter)Value : null;

    /// <summary>Such as "MASS 6".</summary>
    public string Address => SlhaCard.Address(Block ?? "", Indices);

    /// <summary>What keeps a formula from having a value, as the end of a sentence; null if it has one.</summary>
    public static string? WhyNoValue(ModelFormula formula, Dictionary<Parameter, Complex> values)
    {
        if (Complex.IsFinite(formula.At(values)))
        {
            return null;
        }

        IEnumerable<ModelFormula> Needed(ModelFormula outer) => outer switch
        {
            Parameter parameter => [parameter.Definition],
            ModelFormula.Applied { Function: ModelFunction.If, Arguments: var x } => [x[0], x[x[0].At(values) != 0 ? 1 : 2]],
            _ => (outer as ModelFormula.Applied)?.Arguments ?? [],
        };
        while (Needed(formula).FirstOrDefault(inner => !Complex.IsFinite(inner.At(values))) is { } cause)
        {
            formula = cause;
        }

        (string what, ModelFormula culprit) = formula is ModelFormula.Applied { Arguments: [var x, ..] } step && x.At(values) == 0
            ? (step.Function == ModelFunction.Log ? "takes the logarithm of zero" : "divides by zero", x)
            : ("is too large for a number", formula);
        string[] inputs = [.. culprit.Inputs.Distinct().Take(6)
            .Select(input => FormattableString.Invariant($"{input} = {input.At(values).Real:G6}"))];
        return inputs is [] ? $"{what}, through a constant or a parameter that the restriction fixes."
            : $"{what} at {Spelling.List(inputs)}. Give other values.";
    }
}
