using System.Text.RegularExpressions;
using Jetwise.Models;

namespace Jetwise.Ufo;

/// <summary>The values of an entry such as <c>scan:[100, 200]</c> or <c>scan1:[10**i for i in range(3)]</c>.</summary>
/// <param name="Group">The number after "scan". Entries with the same one move together, and all others make a grid.</param>
/// <param name="Values">At least one.</param>
internal sealed partial record SlhaScan(int? Group, double[] Values)
{
    private const int MostValues = 10_000;

    public static SlhaScan Parse(string text, SourcePlace place)
    {
        try
        {
            Match scan = Head().Match(text), loop = Comprehension().Match(text[scan.Length..]);
            double[] values = !scan.Success ? []
                : !loop.Success ? List(PythonParser.Parse(text[scan.Length..]))
                : Array.ConvertAll(List(PythonParser.Parse(loop.Groups[3].Value)), item =>
                    Number(PythonParser.Parse(loop.Groups[1].Value),
                        name => name == loop.Groups[2].Value ? item : (ModelFormula?)null));
            return values.Length is > 0 and <= MostValues ? new(SlhaCard.IndexOf(scan.Groups[1].Value), values)
                : throw InputException.Of($"it needs a list of 1 to {MostValues} numbers");
        }
        catch (InputException error)
        {
            throw place.Error($"in {SourcePlace.Quote(text)}, {error.Message}. Write a scan as \"scan:[100, 200]\".");
        }
    }

    private static double[] List(PythonNode node)
    {
        double[] Numbers(PythonNode[] parts) => Array.ConvertAll(parts, part => Number(part, _ => null));
        if (node is not { Form: PythonForm.Call, Parts: [{ Text: "range" }, _, ..] and { Length: <= 4 } })
        {
            return node.Form == PythonForm.List ? Numbers(node.Parts) : [];
        }

        double[] x = Numbers(node.Parts[1..]);
        (double start, double stop, double step) = x.Length == 1 ? (0, x[0], 1) : (x[0], x[1], x.Length == 3 ? x[2] : 1);
        return Math.Ceiling((stop - start) / step) is > 0 and <= MostValues and double count
            ? [.. Enumerable.Range(0, (int)count).Select(i => start + (i * step))] : [];
    }

    private static double Number(PythonNode node, Func<string, ModelFormula?> named) =>
        new FormulaFunctions([]).Read(node, named) is ModelFormula.Constant { Value: { Imaginary: 0 } value } ? value.Real
        : throw new InputException($"{node.Quoted} is not a real number");

    [GeneratedRegex("^scan([0-9]{0,9}) ?: ?", RegexOptions.IgnoreCase | RegexOptions.CultureInvariant)]
    private static partial Regex Head();

    [GeneratedRegex(@"^\[(.{1,200}?) for (\w+) in (.+)\]$")]
    private static partial Regex Comprehension();
}
