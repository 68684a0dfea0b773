using Jetwise.Kinematics;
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
        .. IdleCuts(settings.Cuts, process, selection.Flags), .. selection.Warnings, .. Flavours(settings, process, pdf),
        .. IdleBias(settings.Bias), .. ModelWarnings.Of(settings, process), .. HiggsBranching(process),
        .. GaugeInvariance.Warnings(process),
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

    private static IEnumerable<string> IdleCuts(Cuts cuts, Process process, CutFlags flags)
    {
        Cuts paper = Settings.Paper("").Cuts;
        Cuts usual = (cuts.AngleMin, cuts.DrMin) == (paper.AngleMin, paper.DrMin) ? paper : new();
        int jets = flags.Jets.Length;
        bool hasChain = process.Slots.Any(slot => slot.Role == SlotRole.Product);
        string other = process.Slots[^1].Codes is [int code] ? ParticleTable.Name(code).TrimEnd('~') : "l";
        string decays = hasChain && !cuts.CutDecays ? " The products of a decay are cut only with --cut-decays." : "";
        string noJet = "has no jet, and only massless quarks and gluons are jets";
        string fewJets = "has no two jets, and only massless quarks and gluons are jets";
        (string Flag, Func<Cuts, double> Value, bool Acts, string Cause, string Instead)[] table =
        [
            ("pt-min", c => c.PtMin, jets > 0, noJet, $"pt({other}) >"),
            ("pt-max", c => c.PtMax, jets > 0, noJet, $"pt({other}) <"),
            ("lead-pt-max", c => c.LeadPtMax, jets > 0, noJet, $"pt({other}1) <"),
            ("eta-max", c => c.EtaMax, jets > 0, noJet, $"abs(eta({other})) <"),
            ("dr-min", c => c.DrMin, jets > 1, fewJets, $"dr({other}, {(jets > 0 ? "j" : other)}) >"),
            ("mjj-min", c => c.MjjMin, jets > 1, fewJets, $"m({other} {(jets > 0 ? "j" : other)}) >"),
            ("angle-min", c => c.AngleMin, jets > 1, fewJets, ""),
            ("mll-min", c => c.MllMin, flags.LeptonPairs.Count > 0, "has no two leptons of one flavour and opposite charge", ""),
            ("photon-pt-min", c => c.PhotonPtMin, flags.Photons.Length > 0, "has no photon", ""),
            ("photon-dr-min", c => c.PhotonDrMin, flags.Photons.Length * flags.PhotonNeighbours.Length > 0,
                "has no photon beside a charged lepton, or beside a jet without --photon-isolation", ""),
        ];
        foreach ((string flag, Func<Cuts, double> get, bool acts, string cause, string instead) in table)
        {
            string value = Quantity.Text(get(cuts));
            if (!acts && get(cuts) != get(usual) && double.IsNormal(get(cuts)))
            {
                yield return $"--{flag} {value} acts on nothing: \"{process.Text}\" {cause}.{decays}"
                    + (instead == "" ? " Use --cut for other particles." : $" Use --cut, as in --cut \"{instead} {value}\".");
            }
        }

        if (cuts.PhotonIsolation is not null && flags.Photons.Length * jets == 0)
        {
            yield return $"--photon-isolation acts on nothing: \"{process.Text}\" has no photon beside a jet.{decays}";
        }

        if (cuts.CutDecays && !hasChain)
        {
            yield return $"--cut-decays acts on nothing: \"{process.Text}\" has no decay chain.";
        }
    }

    private static IEnumerable<string> Flavours(Settings settings, Process process, Pdf? pdf)
    {
        if (pdf is null)
        {
            yield break;
        }

        foreach (int quark in (int[])[ParticleTable.Charm, ParticleTable.Bottom])
        {
            if (settings.Masses.Of(quark) > 0 && pdf.Has(quark))
            {
                yield return $"The {ParticleTable.Name(quark)} quark is massive and so never comes from a beam, but {pdf.Name} "
                    + "has it as a parton, in its densities and in alpha_s. For a consistent scheme, use a set with "
                    + $"{Quantity.Text(quark - 1)} flavours.";
            }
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
