using Jetwise.Models;
using Jetwise.Observables;
using Jetwise.Pdfs;
using Jetwise.Processes;

namespace Jetwise.Setup;

/// <summary>Finds the settings that can be run, but do not do what they seem to.</summary>
internal static class SettingsWarnings
{
    /// <summary>On the settings that have nothing to act on in one process.</summary>
    public static IEnumerable<string> Idle(Settings settings, Process process, Selection selection) =>
        [.. IdleCuts.Warnings(settings.Cuts, process, selection.Flags), .. ModelWarnings.Of(settings, process)];

    /// <summary>All others. The PDF is null if the beams have none.</summary>
    public static IEnumerable<string> Of(Settings settings, Process process, Selection selection, Pdf? pdf) =>
    [
        .. process.Warnings, .. selection.Warnings, .. Flavours(settings, process, pdf), .. IdleBias(settings.Bias),
        .. ProcessParameters.WithWidth(process).Where(_ => !process.DecaysLater)
            .SelectMany(code => ModelWarnings.OfWidth(process.Model, code)),
        .. process.Diagrams.Warnings(process.Text),
    ];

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
        int[] massive = [.. Enumerable.Range(1, 5)
            .Where(quark => process.Model.Has(quark) && !process.Model.IsJet(quark) && pdf.Has(quark))];
        if (massive.Length > 0)
        {
            yield return $"The {Spelling.Subject(massive.Select(Name), "quark is", "quarks are")} massive and so "
                + $"not in the beams, but {pdf.Name} has such partons, in its densities and in alpha_s. For a consistent scheme, "
                + $"use a set with {Quantity.Text(massive[0] - 1)} flavours"
                + (massive is [Pdg.Bottom]
                    && settings.ModelChoice.Loaded?.ParameterOf(Pdg.Bottom, Ufo.SlhaCard.Masses)?.Input is not null
                    ? ", or give --mass b=0." : ".");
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
