using System.Numerics;
using Jetwise.Models;

namespace Jetwise.Ufo;

/// <summary>Reads parameters.py, under a restriction if there is one.</summary>
internal sealed class UfoParameters
{
    private const string AlphaS = "aS", Strong = "G";

    private readonly Dictionary<string, Declaration> declarations = [];
    private readonly Dictionary<string, UfoParameter> read = [];
    private readonly Dictionary<string, ModelFormula> atCardCoupling = [];
    private readonly List<string> underWay = [];
    private readonly FormulaFunctions functions;
    private readonly Restriction? restriction;
    private InputException? mistake;

    public UfoParameters(Declaration[] declared, FormulaFunctions functions, Restriction? restriction)
    {
        (this.functions, this.restriction) = (functions, restriction);

        // Of two declarations with one name the later counts, as it does in Python.
        foreach (Declaration one in declared)
        {
            string name = one.Text("name");
            declarations[name != "" && name.All(PythonParser.IsInName) ? name : throw one.Error("name", "needs a plain name.")] =
                one;
        }

        UfoParameter[] inputs = [.. declarations.Values.Where(one => one.Text("nature") switch
        {
            "external" => true,
            "internal" => false,
            _ => throw one.Error("nature", "must be \"external\" or \"internal\"."),
        }).Select(Input)];
        Array.ForEach(restriction?.Apply(inputs, name => name is AlphaS or Strong) ?? inputs, input => read[input.Name] = input);
        CardAlphaS = read.GetValueOrDefault(AlphaS)?.Value
            ?? (read.GetValueOrDefault(Strong)?.Value is { } g ? g * g / (4 * Math.PI) : null);
        restriction?.Values[Qcd.Coupling] = Complex.Sqrt(4 * Math.PI * (CardAlphaS?.At(restriction.Values) ?? 0.118));
        All = [.. declarations.Keys.Select(Resolve)];
        if (mistake is not null)
        {
            throw mistake;
        }
    }

    /// <summary>In the order of the file.</summary>
    public UfoParameter[] All { get; }

    /// <summary>α_s(m_Z) as a card gives it; null if the model has no such input.</summary>
    public ModelFormula? CardAlphaS { get; }

    /// <summary>The formula of a name, in which the strong coupling runs; null if there is no such parameter.</summary>
    public ModelFormula? Named(string name) => !declarations.ContainsKey(name) ? null
        : name == AlphaS ? Qcd.Coupling * Qcd.Coupling / (4 * Math.PI)
        : Resolve(name) switch
        {
            { Fault: { } fault } => throw new InputException(fault),
            { Name: Strong, Block: not null } => Qcd.Coupling,
            var parameter => parameter.Value,
        };

    /// <summary>The same for a mass or a width, which cannot run, and so takes the card's α_s.</summary>
    public ModelFormula? AtCardCoupling(string name)
    {
        if (Named(name) is not { } formula || !formula.DependsOn(Qcd.Coupling))
        {
            return Named(name);
        }

        return atCardCoupling.GetValueOrDefault(name)
            ?? (atCardCoupling[name] = Resolve(name).Block is not null ? read[name].Value
            : Derived(declarations[name], functions.Read(declarations[name].Parsed("value"), AtCardCoupling)));
    }

    private static ModelFormula Derived(Declaration declaration, ModelFormula formula)
    {
        var parameter = new Parameter(declaration.Text("name"), formula) { IsReal = declaration["type"] is "real" };
        return formula is ModelFormula.Constant ? parameter.At([]) : parameter;
    }

    private UfoParameter Input(Declaration declaration)
    {
        string name = declaration.Text("name"), block = declaration.Text("lhablock").Trim().ToUpperInvariant();
        if (block == "" || block.Any(c => char.IsWhiteSpace(c) || char.IsControl(c) || c == '#'))
        {
            throw declaration.Error("lhablock", "needs one word for \"lhablock\".");
        }

        // Even one of the type complex has one real entry in a card.
        ModelFormula value = declaration.Reading("value", () => functions.Read(declaration.Parsed("value"), _ => null));
        return new(name, declaration.PlaceOf("value"), new Parameter(
            name, (value as ModelFormula.Constant ?? throw declaration.Error("value", "divides by zero.")).Value.Real)
        {
            IsReal =
                true
        })
        {
            Block = block,
            Indices = Array.ConvertAll(declaration.List("lhacode"), index => declaration.Integer(index, "lhacode")),
        };
    }

    private UfoParameter Resolve(string name)
    {
        if (read.TryGetValue(name, out UfoParameter? parameter))
        {
            return parameter;
        }

        Declaration declaration = declarations[name];
        if (underWay.IndexOf(name) is >= 0 and int first)
        {
            throw Mistake(declaration.Error(
                "value", $"is defined through itself: {string.Join(" → ", underWay[first..].Take(20).Append(name))}."));
        }

        // A chain of bare names would pass the count of steps in a formula.
        if (underWay.Count > ModelLimits.FormulaDepth)
        {
            throw Mistake(declaration.Error("value", $"ends a chain of more than {ModelLimits.FormulaDepth} parameters."));
        }

        parameter = new(name, declaration.PlaceOf("value"), double.NaN) { WhyFixed = "It is derived from other parameters." };
        underWay.Add(name);
        try
        {
            ModelFormula formula = Derived(declaration, declaration.Reading("value", () => functions.Read(
                declaration.Parsed("value"), word => Named(word) ?? (word is "pi" or "True" or "False" ? null
                    : throw Mistake(declaration.Error("value", $"uses {SourcePlace.Quote(word)}, which is not a parameter."
                        + Spelling.Suggest(word, declarations.Keys)))))));
            formula = formula.Depth > ModelLimits.FormulaDepth
                ? throw Mistake(declaration.Error("value", $"nests more than {ModelLimits.FormulaDepth} deep."))
                : name == Strong && IsStrongCoupling(formula) ? Qcd.Coupling : restriction?.Fixed(formula) ?? formula;
            string[] inputs = [.. formula.Inputs.Select(input => input == Qcd.Coupling ? AlphaS : input.Name).Take(7)];
            parameter = parameter with
            {
                Value = formula,
                WhyFixed = inputs is [] ? "It is a constant of the model or of its restriction."
                    : $"It is derived from {Spelling.List(inputs.Length > 6 ? [.. inputs[..6], "others"] : inputs)}; "
                        + "set those instead.",
            };
        }
        catch (InputException error)
        {
            parameter = parameter with { Fault = error.Message };
        }

        underWay.RemoveAt(underWay.Count - 1);
        return read[name] = parameter;
    }

    /// <summary>G = 2 √α_s √π would be off by a rounding error.</summary>
    private static bool IsStrongCoupling(ModelFormula formula) => formula.Inputs.SequenceEqual([Qcd.Coupling])
        && Array.TrueForAll([1.0, 2.0], g => (formula.At(new() { [Qcd.Coupling] = g }) - g).Magnitude < 1e-14);

    /// <summary>
    /// Notes an error that spoils the model whatever the process, unlike a formula that only this reader cannot take.
    /// </summary>
    private InputException Mistake(InputException error) => mistake ??= error;
}
