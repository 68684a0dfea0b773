using System.Numerics;
using Jetwise.Models;

namespace Jetwise.Ufo;

/// <summary>
/// A tensor of the format, with a letter for each of its indices: vector, spinor, colour, or the leg of a momentum.
/// </summary>
internal sealed record TensorShape(int Tensor, string Indices);

/// <summary>Multiplies out the text of a Lorentz or colour structure. Messages are clauses, as those of formulae are.</summary>
/// <param name="shapes">The tensors by their names.</param>
/// <param name="functions">What makes the formulae of the factors that are no tensors.</param>
/// <param name="named">The formula of a parameter, or null.</param>
internal sealed class TensorExpansion(
    Dictionary<string, TensorShape> shapes, FormulaFunctions functions, Func<string, ModelFormula?> named)
{
    /// <summary>Summed indices that the reader makes up lie below any that may be written.</summary>
    private const int LargestIndex = 9999;

    private readonly Dictionary<string, int> letters = [];
    private int fresh = -LargestIndex, steps, depth;

    /// <summary>The expression for which the name of a form factor stands, or null.</summary>
    public Func<string, PythonNode?> FormFactor { get; init; } = _ => null;

    /// <summary>The number of legs, whose momenta, masses and widths may be named.</summary>
    public int Legs { get; init; }

    /// <summary>Whether the indices are those of propagators.py, which may be words.</summary>
    public bool IsPropagator { get; init; }

    /// <summary>The terms, each with its summed indices numbered from −1.</summary>
    public List<Summand> Terms(PythonNode node) => [.. Expand(node).Where(term => term.Factor != 0).Select(term =>
    {
        int next = 0;
        return Complex.IsFinite(term.Factor) ? Renamed(term, () => --next, mustClose: true)
            : throw new InputException("a factor divides by zero or is too large");
    })];

    /// <summary>An expression without free indices, as a formula of the parameters and of <see cref="LegSymbol"/>s.</summary>
    public ModelFormula Scalar(PythonNode node)
    {
        List<ModelFormula> terms = [];
        foreach (Summand term in Expand(node))
        {
            ModelFormula product = term.Scalar is null ? term.Factor : term.Factor * term.Scalar;
            foreach (Atom[] pair in term.Atoms.GroupBy(atom => atom.Indices[0]).Select(same => same.ToArray()))
            {
                product =
                    pair is [{ Shape.Indices: "vl", Indices: [< 0, int one] }, { Shape.Indices: "vl", Indices: [_, int other] }]
                    ? Checked(product * LegSymbol.Of(LegQuantity.MomentumProduct, one, other))
                    : throw new InputException($"{node.Quoted} must be a function of scalar products of momenta");
            }

            terms.Add(product);
        }

        return terms is [var only] ? only : Checked(ModelFormula.Apply(ModelFunction.Sum, [.. terms]));
    }

    private static ModelFormula Checked(ModelFormula formula) =>
        formula is { Depth: <= ModelLimits.FormulaDepth, Size: <= ModelLimits.StructureSteps } ? formula : throw TooLarge();

    private static InputException TooLarge() => new("the terms are too many or too deeply nested once they are multiplied out");

    private static List<Summand> Of(ModelFormula formula) =>
        formula is ModelFormula.Applied { Function: ModelFunction.Inverse, Arguments: [ModelFormula.Constant divisor] }
            ? [new(1 / divisor.Value, null, [])]
        : formula is ModelFormula.Constant constant ? [new(constant.Value, null, [])] : [new(1, formula, [])];

    /// <summary>With new numbers for the indices that are summed within the term.</summary>
    private static Summand Renamed(Summand term, Func<int> number, bool mustClose)
    {
        Atom[] atoms = Array.ConvertAll(term.Atoms, atom => atom with { Indices = [.. atom.Indices] });
        List<(int Atom, int Place)> summed = [];
        for (int a = 0; a < atoms.Length; a++)
        {
            for (int i = 0; i < atoms[a].Indices.Length; i++)
            {
                if (atoms[a].Indices[i] < 0)
                {
                    summed.Add((a, i));
                }
            }
        }

        while (summed is [var (atom, place), ..])
        {
            (int index, char kind) = (term.Atoms[atom].Indices[place], atoms[atom].Shape.Indices[place]);
            bool Same((int Atom, int Place) at) =>
                term.Atoms[at.Atom].Indices[at.Place] == index && atoms[at.Atom].Shape.Indices[at.Place] == kind;
            List<(int Atom, int Place)> uses = summed.FindAll(Same);
            summed.RemoveAll(Same);
            if (uses.Count == 2)
            {
                atoms[atom].Indices[place] = atoms[uses[1].Atom].Indices[uses[1].Place] = number();
            }
            else if (mustClose)
            {
                throw InputException.Of($"the summed index {index} must stand twice in a term, and not {uses.Count} times");
            }
        }

        return term with { Atoms = atoms };
    }

    private List<Summand> Expand(PythonNode node)
    {
        if (++depth > ModelLimits.FormulaDepth || ++steps > ModelLimits.StructureSteps)
        {
            throw TooLarge();
        }

        PythonNode[] parts = node.Parts;
        List<Summand> terms = node.Form switch
        {
            PythonForm.Number => [new(node.Value, null, [])],
            PythonForm.Sum => [.. parts.SelectMany(Expand)],
            PythonForm.Negative => Expand(parts[0]).ConvertAll(term => term with { Factor = -term.Factor }),
            PythonForm.Product => parts.Select(Closed).Aggregate(Times),
            PythonForm.Power when parts[1] is { Form: PythonForm.Number, Value: var n }
                && n == (int)n.Real && n.Real is >= 1 and <= 16 => Power(parts[0], (int)n.Real),
            PythonForm.Name when FormFactor(node.Text) is { } body => Closed(body),
            PythonForm.Name when named(node.Text) is { } parameter => Of(parameter),
            PythonForm.Call when parts[0].Form == PythonForm.Name && Tensor(node) is { } tensor => tensor,
            _ => Of(functions.Combine(node, Scalar)),
        };
        depth--;
        return terms;
    }

    /// <summary>An index that is summed within a bracket has nothing to do with one of the same number outside.</summary>
    private List<Summand> Closed(PythonNode node) => Closed(Expand(node));

    private List<Summand> Closed(List<Summand> terms) =>
        terms.ConvertAll(term => term.Atoms.Length > 1 ? Renamed(term, () => --fresh, mustClose: false) : term);

    /// <summary>The square of a vector is its scalar product with itself.</summary>
    private List<Summand> Power(PythonNode basis, int power) => power == 1 ? Closed(basis)
        : power == 2 ? Closed(Times(Closed(basis), Closed(basis))) : Times(Power(basis, 2), Power(basis, power - 2));

    private List<Summand> Times(List<Summand> left, List<Summand> right)
    {
        const int MostTensors = 64;
        List<Summand> products = [];
        foreach (Summand a in left)
        {
            foreach (Summand b in right)
            {
                Atom[] atoms = [.. a.Atoms, .. b.Atoms];
                ModelFormula? scalar = a.Scalar is null || b.Scalar is null ? a.Scalar ?? b.Scalar : Checked(a.Scalar * b.Scalar);
                products.Add((steps += atoms.Length + 1) <= ModelLimits.StructureSteps && atoms.Length <= MostTensors
                    ? new(a.Factor * b.Factor, scalar, atoms) : throw TooLarge());
            }
        }

        return products;
    }

    private List<Summand>? Tensor(PythonNode call)
    {
        int[] Indices(string kinds) => call.Parts.Length == kinds.Length + 1
            ? [.. kinds.Select((kind, i) => Index(call, call.Parts[i + 1], kind))]
            : throw InputException.Of($"{call.Quoted} must have {kinds.Length} indices");
        string name = call.Parts[0].Text;
        if (shapes.TryGetValue(name, out TensorShape? shape))
        {
            return [new(1, null, [new(shape, Indices(shape.Indices))])];
        }

        switch (Legs > 0 ? name : null)
        {
            case "Mass" or "Width":
                return Of(LegSymbol.Of(name == "Mass" ? LegQuantity.Mass : LegQuantity.Width, Indices("l")));
            case "OverMass2":
                LegSymbol mass = LegSymbol.Of(LegQuantity.Mass, Indices("l"));
                return Of(ModelFormula.Apply(ModelFunction.If, mass, 1 / (mass * mass), 0));
            case "PSlash":
                (int[] at, int mu) = (Indices("ssl"), --fresh);
                return [new(1, null, [new(shapes["Gamma"], [mu, at[0], at[1]]), new(shapes["P"], [mu, at[2]])])];
            default:
                return null;
        }
    }

    private int Index(PythonNode call, PythonNode node, char kind)
    {
        double index = node switch
        {
            { Form: PythonForm.Number, Value: { Imaginary: 0 } value } => value.Real,
            { Form: PythonForm.Negative, Parts: [{ Form: PythonForm.Number, Value: { Imaginary: 0 } value }] } => -value.Real,
            { Form: PythonForm.Name, Text: "id" or "l1" or "s1" } when IsPropagator => 1,
            { Form: PythonForm.Name, Text: "l2" or "s2" } when IsPropagator => 2,
            { Form: PythonForm.Text } =>
                (letters[node.Text] = letters.GetValueOrDefault(node.Text, letters.Count)) - LargestIndex,
            _ => 0,
        };
        return double.IsInteger(index) && index != 0 && Math.Abs(index) <= LargestIndex
            && (kind != 'l' || (index > 0 && index <= Legs))
            ? (int)index : throw new InputException($"{node.Quoted} cannot be that index of {call.Quoted}");
    }

    internal sealed record Atom(TensorShape Shape, int[] Indices);

    /// <summary>A number, times perhaps a formula, times some tensors.</summary>
    internal sealed record Summand(Complex Factor, ModelFormula? Scalar, Atom[] Atoms);
}
