using Jetwise.Model;
using Jetwise.Observables;
using Jetwise.Pdfs;
using Jetwise.Processes;

namespace Jetwise.Integrand;

/// <summary>Finds the settings that can be run, but do not do what they seem to.</summary>
internal static class SettingsWarnings
{
    /// <summary>The warnings. The PDF is null if the beams have none.</summary>
    public static IEnumerable<string> Of(Settings settings, Process process, Selection selection, Pdf? pdf) =>
    [
        .. IdleCuts.Warnings(settings.Cuts, process, selection.Flags), .. selection.Warnings,
        .. Flavours(settings, process, pdf), .. IdleBias(settings.Bias), .. ModelWarnings.Of(settings, process),
        .. HiggsBranching(process), .. GaugeInvariance.Warnings(process),
    ];

    /// <summary>
    /// Γ(H → f f̄) = N_c G_F m² m_H / (4 √2 π), up to the threshold factor. With a b quark's pole mass it exceeds the true width.
    /// </summary>
    private static IEnumerable<string> HiggsBranching(Process process)
    {
        Electroweak model = process.Model.Parameters;
        return (from final in process.Finals
                from decay in final.Hard
                where decay is { Code: ParticleTable.Higgs, Products: [{ Code: var first }, { Code: var second }] }
                    && first == -second && ParticleTable.Of(first).Spin == Spin.Fermion
                let code = decay.Products[0].Code
                let mass = process.Model.Mass(code) is > 0 and var own ? own : ParticleTable.NeglectedMass(code)
                let ratio = ParticleTable.Of(code).Colours * model.FermiConstant * mass * mass * model.HiggsMass
                    / (4 * Math.Sqrt(2) * Math.PI * model.HiggsWidth)
                where ratio > 1
                select FormattableString.Invariant(
                    $"\"{decay}\" has a branching ratio of {ratio:0.0#}, from a mass of {mass} GeV ")
                    + FormattableString.Invariant($"in the coupling and --width h={model.HiggsWidth}. ")
                    + "Rescale the cross section to the ratio that you want, or raise the width.").Distinct();
    }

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

        int[] massive =
            Array.FindAll([ParticleTable.Charm, ParticleTable.Bottom], quark => settings.Masses.Of(quark) > 0 && pdf.Has(quark));
        if (massive.Length > 0)
        {
            yield return $"The {Spelling.Subject(massive.Select(ParticleTable.Name), "quark is", "quarks are")} massive and so "
                + $"not in the beams, but {pdf.Name} has such partons, in its densities and in alpha_s. For a consistent scheme, "
                + $"use a set with {Quantity.Text(massive[0] - 1)} flavours.";
        }

        int[] lacking =
        [
            .. process.Subprocesses.SelectMany(s => (int[])[s.A, s.B]).Distinct().Where(ParticleTable.IsQuark).Select(Math.Abs)
                .Distinct().Where(quark => !pdf.Has(quark)).Order(),
        ];
        if (lacking.Length > 0)
        {
            string names = string.Join(" or ", lacking.Select(ParticleTable.Name));
            yield return $"{pdf.Name} has no {names} quark, so none comes from a beam, but they still count as massless jets. "
                + FormattableString.Invariant($"Set --flavours {lacking[0] - 1}, or use a set with more flavours.");
        }
    }
}
