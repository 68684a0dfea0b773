using System.Numerics;
using Jetwise.Models;

namespace Jetwise.Ufo;

/// <summary>What a parameter card makes of a model.</summary>
/// <param name="Result">The model at the card's values, and at the first of each scan. It knows which widths are Auto.</param>
/// <param name="Decays">The card's decay tables, by the parent's code.</param>
/// <param name="Scans">The inputs that it scans.</param>
/// <param name="Warnings">What it lacks, and what in it has no effect.</param>
internal sealed record AppliedCard(
    UfoModel Result, Dictionary<int, List<SlhaDecay>> Decays, (UfoParameter Input, SlhaScan Scan)[] Scans, string[] Warnings)
{
    /// <summary>Cards give derived values too, to five digits or more.</summary>
    private const double Rounding = 1e-4;

    public static AppliedCard Of(UfoModel model, SlhaCard card)
    {
        List<string> warnings = [];
        Dictionary<string, SlhaEntry> entries = card.EntriesFor(model.Parameters, warnings);
        (UfoParameter Input, SlhaEntry Entry)[] given =
        [
            .. from parameter in model.Parameters
               where parameter.Input is not null && entries.ContainsKey(parameter.Address)
               select (parameter, entries[parameter.Address]),
        ];
        UfoModel result = model.With(given.Select(one => (one.Input.Input!, one.Entry.IsAuto ? (double?)null : one.Entry.Value)));
        warnings.AddRange(Idle(result, card, [.. given.Select(one => one.Entry.Address)]));
        return new(
            result, card.Decays, [.. from one in given where one.Entry.Scan is not null select (one.Input, one.Entry.Scan!)],
            [.. warnings]);
    }

    /// <summary>Warnings for the entries that say something else than the model does, or that it knows nothing of.</summary>
    private static List<string> Idle(UfoModel model, SlhaCard card, HashSet<string> used)
    {
        const int MostWarnings = 5;
        Dictionary<Parameter, Complex> values = model.Values();
        ILookup<string, UfoParameter> declared = model.Parameters.ToLookup(parameter => parameter.Address);
        List<string> overruled = [], unknown = [];
        foreach (SlhaEntry entry in card.Entries.Where(entry => !used.Contains(entry.Address)))
        {
            int? code = entry is { Block: SlhaCard.Masses or SlhaCard.Widths, Indices: [int index] } ? Math.Abs(index) : null;
            if ((declared[entry.Address].FirstOrDefault() ?? (code is null ? null : model.ParameterOf(code.Value, entry.Block)))
                is not { } parameter)
            {
                bool isNote = entry.Block is SlhaCard.QuantumNumbers or "LOOP" or "ALPHA" or "FRALPHA" or "XSECTION"
                    || entry.Block.EndsWith("INFO", StringComparison.Ordinal) || model.Unphysical.Contains(code ?? 0);
                unknown.AddRange(isNote || entry.Value == 0 ? [] : [entry.Address]);
                continue;
            }

            double value = parameter.Value.At(values).Real;
            if ((entry.IsAuto && value == 0) || entry.Scan is not null
                || (!entry.IsAuto && Math.Abs(entry.Value - value) > (Rounding * Math.Abs(value)) + 1e-99))
            {
                string why = parameter.Name == "ZERO" ? "It is zero by the model's definition."
                    : parameter.WhyFixed ?? $"It is {parameter.Name}, which {parameter.Address} sets.";
                overruled.Add(
                    FormattableString.Invariant($"{entry.Place}: {entry.Address} has no effect, and stays {value:G7}. {why}"));
            }
        }

        if (overruled.Count > MostWarnings)
        {
            overruled = [.. overruled[..MostWarnings], $"{card.Name} has {overruled.Count - MostWarnings} more such entries."];
        }

        return unknown is [] ? overruled
            : [.. overruled, $"The model has no parameter for {SlhaCard.Some([.. unknown.Distinct()])} of {card.Name}."];
    }
}
