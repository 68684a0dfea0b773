using System.Globalization;
using System.Numerics;
using System.Text;
using Jetwise.Models;

namespace Jetwise.Ufo;

/// <summary>
/// Writes the whole card of a model, with the quantum numbers of its new particles (arXiv:0712.3311). A shower knows nothing of
/// restrictions, so fixed and derived entries are written too.
/// </summary>
internal static class SlhaWriter
{
    /// <param name="model">The values. Reading the card gives them again to the last digit.</param>
    /// <param name="decays">The decay tables to write, by the parent's code.</param>
    /// <param name="open">The widths that are not known, each with the word to write for it, or null for no line.</param>
    /// <param name="omits">Whether to leave out the mass or the width of a particle, by its block and its code.</param>
    public static string Write(
        UfoModel model, IReadOnlyDictionary<int, List<SlhaDecay>>? decays = null, Dictionary<ModelFormula, string?>? open = null,
        Func<string, int, bool>? omits = null)
    {
        ParticleKind[] kinds = model.Model.Species;
        Dictionary<Parameter, Complex> values = model.Values();
        IEnumerable<Line> inputs =
            from parameter in model.Parameters
            where parameter.Block is not null
            select new Line(parameter.Block!, parameter.Indices, parameter.Value,
                parameter.Name + (parameter.Input is null ? ", fixed" : ""));
        IEnumerable<Line> derived = kinds.SelectMany(kind => new Line[]
        {
            new(SlhaCard.Masses, [kind.Code], kind.Mass, $"{kind.Name}, derived"),
            new(SlhaCard.Widths, [kind.Code], kind.Width, $"{kind.Name}, derived"),
        });
        ILookup<string, Line> blocks = inputs.Concat(derived).DistinctBy(line => SlhaCard.Address(line.Block, line.Indices))
            .Where(line => line is not { Block: SlhaCard.Masses or SlhaCard.Widths, Indices: [int code] }
                || omits?.Invoke(line.Block, Math.Abs(code)) != true)
            .OrderBy(line => line.Indices.FirstOrDefault()).ThenBy(line => line.Indices.ElementAtOrDefault(1))
            .ToLookup(line => line.Block);

        var text = new StringBuilder($"# The parameters of {model.Title}\n");
        double ValueOf(Line line) => line.Value?.At(values).Real ?? 0;
        foreach (IGrouping<string, Line> block in blocks.Where(block => block.Key != SlhaCard.Widths)
            .OrderBy(block => block.Key, StringComparer.Ordinal))
        {
            text.Append("BLOCK ").Append(block.Key).Append('\n')
                .AppendJoin("", block.Select(line => Entry(line.Indices, ValueOf(line), line.Comment)));
        }

        text.AppendJoin("", NewIn(model.Model).Select(QuantumNumbers));
        foreach (Line width in blocks[SlhaCard.Widths])
        {
            int code = Math.Abs(width.Indices.FirstOrDefault());
            text.Append(width.Value is null || open is null || !open.TryGetValue(width.Value, out string? word)
                ? Decays(code, ValueOf(width), width.Comment, decays?.GetValueOrDefault(code) ?? [])
                : word is null ? "" : FormattableString.Invariant($"{SlhaCard.Widths} {code,4} {word} # {width.Comment}\n"));
        }

        return text.ToString();
    }

    /// <summary>The masses, widths and quantum numbers alone, for a model that has no card.</summary>
    public static string Declare(Model model) => string.Concat(NewIn(model)
        .Select(kind => FormattableString.Invariant($" {kind.Code} {Number(model.Mass(kind.Code))}\n")).Prepend("BLOCK MASS\n")
        .Concat(NewIn(model).Select(kind => QuantumNumbers(kind)
            + FormattableString.Invariant($"{SlhaCard.Widths} {kind.Code} {Number(model.Width(kind.Code))}\n"))));

    /// <summary>One line of a block.</summary>
    public static string Entry(int[] indices, double value, string comment) =>
        string.Concat(indices.Select(index => FormattableString.Invariant($" {index,4}"))) + $" {Number(value),16} # {comment}\n";

    /// <summary>The width of a particle, and its decay table.</summary>
    public static string Decays(int code, double width, string comment, IEnumerable<SlhaDecay> table) =>
        SlhaCard.Widths + Entry([code], width, comment) + string.Concat(table.Select(decay => FormattableString.Invariant(
            $"    {Number(decay.BranchingRatio)} {decay.Daughters.Length} ")
            + string.Join(' ', decay.Daughters.Select(daughter => Quantity.Text(daughter))) + "\n"));

    /// <summary>
    /// A name with only the signs that mean nothing else to a shower, and that Herwig has not given to a hadron.
    /// </summary>
    public static string ShowerName(ParticleKind kind) =>
        (kind.Name.TrimEnd('+', '-', '~') is "phi" or "eta" or "omega" or "pi" or "pi0" or "rho" or "rho0" or "n0" or "p" or "h0"
            ? "new_"
            : "") + string.Concat(kind.Name.Select(c => char.IsAsciiLetterOrDigit(c) || c is '+' or '-' or '~' ? c : '_'));

    /// <summary>With nine digits, or with all if it needs more.</summary>
    private static string Number(double value) =>
        value.ToString("0.00000000e+00", CultureInfo.InvariantCulture) is var brief
        && double.Parse(brief, CultureInfo.InvariantCulture) == value
        ? brief : Quantity.Text(value);

    private static IEnumerable<ParticleKind> NewIn(Model model) =>
        model.Species.Where(kind => !StandardModel.Default.Has(kind.Code));

    private static string QuantumNumbers(ParticleKind kind) => FormattableString.Invariant($"""
        BLOCK QNUMBERS {kind.Code} # {ShowerName(kind)}
            1 {kind.ThreeCharge} # three times the electric charge
            2 {(int)kind.Spin} # 2S + 1
            3 {kind.Colour} # colour
            4 {(kind.AntiCode != kind.Code ? 1 : 0)} # whether its antiparticle is another

        """);

    private sealed record Line(string Block, int[] Indices, ModelFormula? Value, string Comment);
}
