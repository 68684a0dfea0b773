namespace Jetwise.Cli;

/// <summary>
/// The merging of MadGraph's run card, and the options of its clustering. Without a run card MadGraph merges lines that differ
/// in their jets, at 30 GeV.
/// </summary>
internal sealed class MadGraphMerging
{
    private readonly MadGraphValues values;
    private readonly MadGraphProcess process;
    private readonly double ickkw, kt;
    private readonly bool isAutomatic;

    public MadGraphMerging(MadGraphValues values, MadGraphProcess process)
    {
        (this.values, this.process) = (values, process);
        bool byDefault = !values.HasRunCard && process.HasJetRange;
        (ickkw, Xqcut) = (values.Number("ickkw", byDefault ? 1 : 0), values.Number("xqcut", byDefault ? 30 : 0));
        (kt, isAutomatic) = (values.Number("ktdurham", -1), values.Switch("auto_ptj_mjj", true));
        Scheme = ickkw == 1 && Xqcut > 0 ? "mlm" : kt > 0 && process.HasJetRange ? "ckkw-l" : null;
        int ofBeams = process.Beams.Where(Pdg.IsQuark).Select(Math.Abs).Append(Pdg.Charm).Max();
        LastJet = values.Number("maxjetflavor", values.HasRunCard && process.Names(Pdg.Bottom) ? Pdg.Charm : ofBeams);
    }

    /// <summary>
    /// The value for the card's merging; null for none. For one number of jets, ktdurham is a cut like any other.
    /// </summary>
    public string? Scheme { get; }

    public double Xqcut { get; }

    /// <summary>The heaviest quark that is of the kind j, massive or not. Heavier ones up to the b are of the kind b.</summary>
    public double LastJet { get; }

    /// <summary>Whether xqcut takes the place of both ptj and mmjj.</summary>
    public bool SetsJetCuts =>
        JetCut("ptj", values.Number("ptj", 20)) == Xqcut && JetCut("mmjj", values.Number("mmjj", 0)) == Xqcut;

    /// <summary>What becomes of ptj or mmjj beside a positive xqcut.</summary>
    public double JetCut(string name, double given) =>
        isAutomatic && given >= 0 && (name != "ptj" || values.Number("ktscheme", 1) == 1) ? Xqcut : given > Xqcut ? 0 : given;

    /// <param name="card">The card to fill.</param>
    /// <param name="isClustered">Whether a scale comes from the clustering.</param>
    public void Import(ImportedCard card, bool isClustered)
    {
        bool isMlm = Scheme == "mlm", hasJets = process.Finals.Codes(withProducts: false).Any(
            code => code == Pdg.Gluon || Math.Abs(code) <= LastJet);
        bool hasMassiveJets = process.Finals.Codes(withProducts: false).Any(
            code => Math.Abs(code) <= LastJet && !process.Finals.Model.IsJet(code));
        bool clusters = isMlm || isClustered;
        (string Name, bool Differs, string Instead)[] variants =
        [
            ("ktscheme", values.Number("ktscheme", 1) != 1 && clusters, "the clustering is in the Durham kT."),
            ("d", values.Number("d", 1) != 1 && clusters, "the kT measure of the clustering has D = 1."),
            ("xmtcentral", values.Number("xmtcentral", 0) != 0 && (clusters || Xqcut > 0), "the clustered core has no cut."),
            ("chcluster", values.Switch("chcluster", false) && clusters, "the clustering may follow any diagram."),
            ("alpsfact", values.Number("alpsfact", 1) != 1 && isMlm, "each coupling is taken at the kT of its step."),
            ("auto_ptj_mjj", isMlm && hasJets && !SetsJetCuts, "pT and the mass of two jets are cut at xqcut."),
            ("maxjetflavor", isMlm && hasMassiveJets, "a massive quark is not merged as a jet here."),
            ("ickkw", !isMlm && ickkw != 0, "MLM merging needs both ickkw = 1 and a positive xqcut."),
            ("xqcut", ickkw == 0 && Xqcut > 0 && hasJets, "MLM merging needs both ickkw = 1 and a positive xqcut."),
        ];
        _ = values.Number("asrwgtflavor", 5);
        foreach ((string name, _, string instead) in variants.Where(variant => variant.Differs))
        {
            values.Lose(name, instead);
        }

        if (Scheme is not null)
        {
            card.Set("merging", Scheme);
            card.Set("merging-scale", isMlm ? Xqcut : kt);
        }

        if (values.Switch("pdfwgt", true) && isMlm)
        {
            card.Set("merging-pdf-weights", true);
        }

        if (Scheme == "ckkw-l" && !process.HasLeptonBeams)
        {
            card.Set("merging-radius", values.Number("dparameter", 0.4));
        }
    }
}
