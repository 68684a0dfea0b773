using Jetwise.Models;
using Jetwise.Observables;
using Jetwise.Pdfs;
using Jetwise.Processes;

namespace Jetwise.Setup;

/// <summary>Finds the settings that can be run, but do not do what they seem to.</summary>
internal static class SettingsWarnings
{
    /// <summary>The warnings. The PDF is null if the beams have none.</summary>
    public static IEnumerable<string> Of(Settings settings, Process process, Selection selection, Pdf? pdf) =>
    [
        .. IdleCuts.Warnings(settings.Cuts, process, selection.Flags), .. selection.Warnings,
        .. Flavours(settings, process, pdf), .. IdleBias(settings.Bias), .. ModelWarnings.Of(settings, process),
        .. Branching(settings, process), .. process.Diagrams.Warnings(process.Text),
    ];

    /// <summary>With a b quark's pole mass in its coupling, the Higgs boson's partial width exceeds its true total one.</summary>
    private static IEnumerable<string> Branching(Settings settings, Process process) =>
        (from final in process.Finals
         from decay in final.Hard
         let found = StandardModel.HiggsBranching(process.Model, decay.Code, Array.ConvertAll(decay.Products, one => one.Code))
         where found?.Ratio > 1
         select FormattableString.Invariant(
             $"\"{decay}\" has a branching ratio of {found?.Ratio:0.0#}, from a mass of {found?.Mass} GeV ")
             + FormattableString.Invariant($"in the coupling and --width h={settings.Electroweak.HiggsWidth}. ")
             + "Rescale the cross section to the ratio that you want, or raise the width.").Distinct();

    private static string[] IdleBias(string? bias) =>
        bias is null || ExpressionParser.Value("--bias", bias).Nodes.Any(node => node is MeasureNode or TotalNode)
            ? []
            : [$"--bias \"{bias}\" is the same at every point, and so does nothing. Write one like \"(pt(j1)/100)^4\"."];

    private static IEnumerable<string> Flavours(Settings settings, Process process, Pdf? pdf)
    {
        if (pdf is null)
        {
            yield break;
        }

        string Name(int quark) => process.Model[quark].Name;
        int[] massive = [.. Enumerable.Range(1, 5).Where(quark => !process.Model.IsJet(quark) && pdf.Has(quark))];
        if (massive.Length > 0)
        {
            yield return $"The {Spelling.Subject(massive.Select(Name), "quark is", "quarks are")} massive and so "
                + $"not in the beams, but {pdf.Name} has such partons, in its densities and in alpha_s. For a consistent scheme, "
                + $"use a set with {Quantity.Text(massive[0] - 1)} flavours.";
        }

        int[] lacking =
        [
            .. process.Subprocesses.SelectMany(s => (int[])[s.A, s.B]).Distinct().Where(Pdg.IsQuark).Select(Math.Abs)
                .Distinct().Where(quark => !pdf.Has(quark)).Order(),
        ];
        if (lacking.Length > 0)
        {
            string names = string.Join(" or ", lacking.Select(Name));
            yield return $"{pdf.Name} has no {names} quark, so none comes from a beam, but they still count as massless jets. "
                + FormattableString.Invariant($"Set --flavours {lacking[0] - 1}, or use a set with more flavours.");
        }
    }
}
