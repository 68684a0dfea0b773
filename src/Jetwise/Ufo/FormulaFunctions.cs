using System.Numerics;
using Jetwise.Models;
using static Jetwise.Models.ModelFormula;

namespace Jetwise.Ufo;

/// <summary>
/// Turns Python's operators and functions into formulae. A message is a clause without a full stop, to which
/// <see cref="Declaration.Reading"/> adds the place.
/// </summary>
/// <param name="library">The model's own functions, which come before the usual ones.</param>
internal sealed class FormulaFunctions(Declaration[] library)
{
    private readonly Dictionary<string, (string[] Arguments, PythonNode Body)> parsed = [];
    private readonly Lock gate = new();
    private int depth;
    private long steps;

    public static bool IsMathModule(PythonNode node) => node is { Form: PythonForm.Name, Text: "cmath" or "math" };

    /// <summary>The formula of an expression in which some names have formulae. Any other name gives null.</summary>
    public ModelFormula Read(PythonNode node, Func<string, ModelFormula?> named)
    {
        ModelFormula Operand(PythonNode part) =>
            (part.Form == PythonForm.Name ? named(part.Text) : null) ?? Combine(part, Operand);
        return Operand(node);
    }

    /// <summary>One step of that, given the formulae of the operands.</summary>
    public ModelFormula Combine(PythonNode node, Func<PythonNode, ModelFormula> operand)
    {
        // Lorentz structures are read when they are needed, on any thread.
        lock (gate)
        {
            try
            {
                CheckDepth(++depth);
                ModelFormula formula = Step(node, operand);
                CheckDepth(formula.Depth);
                return Math.Max(++steps, formula.Size) <= ModelLimits.FormulaSteps ? formula
                    : throw InputException.Of($"the formulae take more than {ModelLimits.FormulaSteps} steps");
            }
            finally
            {
                depth--;
            }
        }
    }

    private static void CheckDepth(int reached)
    {
        if (reached > ModelLimits.FormulaDepth)
        {
            throw InputException.Of($"parameters and functions nest more than {ModelLimits.FormulaDepth} deep");
        }
    }

    private static ModelFormula[] Operands(PythonNode node, int first, Func<PythonNode, ModelFormula> operand)
    {
        var operands = new ModelFormula[node.Parts.Length - first];
        for (int i = 0; i < operands.Length; i++)
        {
            operands[i] = operand(node.Parts[first + i]);
        }

        return operands;
    }

    private static ModelFormula Logic(string word, ModelFormula[] x) => word switch
    {
        "not" => Apply(ModelFunction.Equal, x[0], 0),
        "and" => Apply(ModelFunction.If, x[0], x[1], 0),
        "or" => Apply(ModelFunction.If, x[0], x[0], x[1]),
        "==" => Apply(ModelFunction.Equal, x),
        "<" => Apply(ModelFunction.Less, x),
        ">" => Apply(ModelFunction.Less, x[1], x[0]),
        "<=" => 1 - Logic(">", x),
        ">=" => 1 - Logic("<", x),
        _ => 1 - Logic("==", x),
    };

    private static ModelFunction? Elementary(string name) => name switch
    {
        "sqrt" => ModelFunction.Sqrt,
        "exp" => ModelFunction.Exp,
        "log" => ModelFunction.Log,
        "sin" => ModelFunction.Sin,
        "cos" => ModelFunction.Cos,
        "tan" => ModelFunction.Tan,
        "asin" => ModelFunction.Asin,
        "acos" => ModelFunction.Acos,
        "atan" => ModelFunction.Atan,
        "re" or "float" => ModelFunction.Re,
        "im" => ModelFunction.Im,
        "abs" or "fabs" => ModelFunction.Abs,
        "complexconjugate" or "conjugate" => ModelFunction.Conjugate,
        _ => null,
    };

    /// <summary>The other functions of cmath and of a usual function library, with their arguments x, y and z.</summary>
    private static string? Composite(string name, int arguments) => (name, arguments) switch
    {
        ("complex", 1) => "x",
        ("pow", 2) => "x**y",
        ("log", 2) => "log(x)/log(y)",
        ("log10", 1) => "log(x)/log(10)",
        ("sec", 1) => "1/cos(x)",
        ("csc", 1) => "1/sin(x)",
        ("cot", 1) => "1/tan(x)",
        ("asec", 1) => "acos(1/x)",
        ("acsc", 1) => "asin(1/x)",
        ("sinh", 1) => "-1j*sin(1j*x)",
        ("cosh", 1) => "cos(1j*x)",
        ("tanh", 1) => "-1j*tan(1j*x)",
        ("asinh", 1) => "-1j*asin(1j*x)",
        ("acosh", 1) => "log(x + sqrt(x + 1)*sqrt(x - 1))",
        ("atanh", 1) => "(log(1 + x) - log(1 - x))/2",
        ("phase", 1) => "0 if x == 0 else log(x).imag",
        ("atan2", 2) => "cmath.phase(complex(y, x))",
        ("min", 2) => "y if y < x else x",
        ("max", 2) => "y if y > x else x",
        ("reglog", 1) => "0 if x == 0 else log(x)",
        ("cond", 3) => "y if x == 0 else z",
        ("theta_function", 3) => "y if x else z",
        _ => null,
    };

    private ModelFormula Step(PythonNode node, Func<PythonNode, ModelFormula> operand) => node.Form switch
    {
        PythonForm.Number => node.Value,
        PythonForm.Sum => Apply(ModelFunction.Sum, Operands(node, 0, operand)),
        PythonForm.Product => Apply(ModelFunction.Product, Operands(node, 0, operand)),
        PythonForm.Negative => -operand(node.Parts[0]),
        PythonForm.Inverse => Apply(ModelFunction.Inverse, operand(node.Parts[0])),
        PythonForm.Power => Apply(ModelFunction.Power, Operands(node, 0, operand)),
        PythonForm.Conditional => Apply(ModelFunction.If, Operands(node, 0, operand)),
        PythonForm.Logic => Logic(node.Text, Operands(node, 0, operand)),
        PythonForm.Name => node.Text switch
        {
            "pi" => Math.PI,
            "True" => 1,
            "False" => 0,
            _ => throw new InputException($"the name {node.Quoted} is not defined"),
        },
        PythonForm.Attribute when IsMathModule(node.Parts[0]) && node.Text is "pi" or "e" => node.Text == "e" ? Math.E : Math.PI,
        PythonForm.Attribute when node.Text is "real" or "imag" =>
            Apply(node.Text == "real" ? ModelFunction.Re : ModelFunction.Im, operand(node.Parts[0])),
        PythonForm.Call when node.Parts is [{ Form: PythonForm.Attribute, Text: "conjugate" } method] =>
            Conjugate(operand(method.Parts[0])),
        PythonForm.Call when node.Parts[0] is { Form: PythonForm.Name }
            || (node.Parts[0] is { Form: PythonForm.Attribute } member && IsMathModule(member.Parts[0])) =>
            Call(node.Parts[0], Operands(node, 1, operand)),
        _ => throw new InputException($"{node.Quoted} is not a formula that Jetwise can read"),
    };

    private ModelFormula Call(PythonNode function, ModelFormula[] arguments)
    {
        (string name, int count) = (function.Text, arguments.Length);
        Declaration? own = function.Form == PythonForm.Name ? Array.FindLast(library, one => one.Name == name) : null;
        if (own is null && count == 1 && Elementary(name) is { } elementary)
        {
            return Apply(elementary, arguments);
        }

        if (name == "complex" && count == 2)
        {
            return arguments[0] + (Complex.ImaginaryOne * arguments[1]);
        }

        string key = own is not null ? name : Composite(name, count)
            ?? throw InputException.Of($"there is no function {function.Quoted} of {count} argument{(count == 1 ? "" : "s")}");
        if (!parsed.TryGetValue(own is null ? " " + key : key, out (string[] Arguments, PythonNode Body) definition))
        {
            parsed[own is null ? " " + key : key] = definition = own is null ? (["x", "y", "z"], PythonParser.Parse(key)) : (
                own["arguments"] is string one ? [one] : Array.ConvertAll(own.List("arguments"), each => each as string ?? ""),
                own.Reading("expression", () => own.Parsed("expression")));
        }

        if (own is not null && definition.Arguments.Length != count)
        {
            throw InputException.Of($"{function.Quoted} has {count} arguments, but takes {definition.Arguments.Length}");
        }

        ModelFormula Body() =>
            Read(definition.Body, word => Array.IndexOf(definition.Arguments, word) is >= 0 and int i ? arguments[i] : null);
        return own is null ? Body() : own.Reading("expression", Body);
    }
}
