using System.Text;
using Jetwise.Models;
using Jetwise.Ufo;

namespace Jetwise.Setup;

/// <summary>Writes the built-in model as a card that <see cref="StandardCard"/> and MadGraph's model <c>sm</c> read.</summary>
internal static class StandardCardWriter
{
    /// <summary>The value of each entry. Those of the quark mixing are left out while there is none.</summary>
    public static IEnumerable<(StandardCard.Row Row, double Value)> Values(Settings settings)
    {
        (StandardInputs inputs, Model model, Ckm ckm) =
            (StandardSettings.InputsOf(settings), settings.Theory, settings.Electroweak.Ckm);
        double a = ckm.S23 / (ckm.S12 * ckm.S12), apex = ckm.S13 == 0 ? 0 : ckm.S13 / (ckm.S12 * ckm.S23);
        double[] wolfenstein = [ckm.S12, a, apex * Math.Cos(ckm.Delta), apex * Math.Sin(ckm.Delta)];
        double[] couplings = [1 / settings.Electroweak.Alpha, settings.Electroweak.FermiConstant, inputs.Decays.AlphaSAtZ];
        return
            from row in StandardCard.Rows
            where row.Block != StandardCard.Wolfenstein || ckm != default
            select (row, row.Block switch
            {
                StandardCard.Inputs => couplings[row.Index - 1],
                SlhaCard.Masses => model.Mass(row.Index),
                SlhaCard.Widths => model.Width(row.Index),
                StandardCard.Wolfenstein => wolfenstein[row.Index - 1],
                StandardCard.Yukawa => inputs.Yukawa(row.Index),
                _ => inputs.Kappa(row.Name),
            });
    }

    /// <param name="settings">The parameters.</param>
    /// <param name="decays">The width and the channels of each particle that gets a decay table.</param>
    public static string Write(Settings settings, Dictionary<int, (double Width, List<SlhaDecay> Table)> decays)
    {
        // A lepton without an entry still gets its mass where the cuts let that matter.
        (StandardCard.Row Row, double Value)[] values = [.. Values(settings).Where(
            one => !(one is { Row.Block: SlhaCard.Masses, Value: 0 } && Pdg.IsChargedLepton(one.Row.Index)))];
        if (values.Any(one => !double.IsFinite(one.Value)))
        {
            throw new InputException("A parameter card has Wolfenstein's parameters, which cannot express this --ckm. "
                + "Give s12, and with s13 also s23, a value above 0.");
        }

        var text = new StringBuilder("# The parameters of the built-in Standard Model\n");
        foreach (var block in values.Where(one => one.Row.Block != SlhaCard.Widths).GroupBy(one => one.Row.Block))
        {
            text.Append("BLOCK ").Append(block.Key).Append('\n')
                .AppendJoin("", block.Select(one => SlhaWriter.Entry([one.Row.Index], one.Value, one.Row.Name)));
        }

        foreach (int code in Electroweak.Unstable.Union(decays.Keys).Order())
        {
            (double width, List<SlhaDecay> table) = decays.GetValueOrDefault(code, (settings.Theory.Width(code), []));
            text.Append(SlhaWriter.Decays(code, width, settings.Theory[code].Name, table));
        }

        return text.ToString();
    }
}
