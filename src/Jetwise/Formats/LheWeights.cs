using System.Globalization;
using System.Security;
using Jetwise.Files;
using Jetwise.Pdfs;

namespace Jetwise.Formats;

/// <summary>How a Les Houches file declares and labels its weights.</summary>
/// <param name="numeric">Whether they have their numbers for ids, and explain themselves in their text.</param>
internal sealed class LheWeights(bool numeric)
{
    /// <summary>CMS's NanoAOD takes the first group for the scales, so this one stands in where a run varies none.</summary>
    public static WeightGroup CentralScale { get; } =
        new(Variations.ScaleGroup, [new("MUR1_MUF1") { Number = BeamVariations.FirstScaleId, Text = "muR=1 muF=1" }])
        {
            Combine = "envelope",
        };

    /// <summary>The id of a weight, as it stands between quotes.</summary>
    public string IdOf(WeightVariation weight) =>
        numeric && weight.Number is int number ? number.ToString(CultureInfo.InvariantCulture) : Escaped(weight.Name);

    public void WriteGroup(Utf8Buffer text, WeightGroup group)
    {
        // Some readers look for the group's name, others for its type. CMS's NanoAOD reads the text of a weight, and not its
        // attributes, only if the group opens with "combine". It finds other parameters only in tags with one attribute.
        string name = Escaped(group.Name), label = $"name=\"{name}\" type=\"{name}\"", rule = $"combine=\"{group.Combine}\"";
        text.Text(
            $"<weightgroup {(group.Combine is null ? $"name=\"{name}\"" : numeric ? $"{rule} {label}" : $"{label} {rule}")}>\n");
        foreach (WeightVariation weight in group.Weights)
        {
            text.Text($"<weight id=\"{IdOf(weight)}\"");
            if (numeric || group.Combine is null)
            {
                text.Text($"> {Escaped(weight.Text)} </weight>\n");
                continue;
            }

            text.Text($" MUR=\"{weight.MuRFactor}\" MUF=\"{weight.MuFFactor}\"");
            text.Text(weight.LhapdfId is int id ? $" PDF=\"{id}\">" : (FormattableString)$">");
            text.Text($"{Escaped(weight.Label is null ? weight.Name : $"{weight.Name}: {weight.Label}")}</weight>\n");
        }

        text.Text("</weightgroup>\n"u8);
    }

    private static string Escaped(string text) => SecurityElement.Escape(LheWriter.Printable(text).ReplaceLineEndings(" "));
}
