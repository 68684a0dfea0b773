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
        bool clusters = isMlm || isClustered;
        (string Name, bool Differs, string Instead)[] variants =
        [
            ("ktscheme", values.Number("ktscheme", 1) != 1 && clusters, "the clustering is in the Durham kT."),
            ("d", values.Number("d", 1) != 1 && clusters, "the kT measure of the clustering has D = 1."),
            ("xmtcentral", values.Number("xmtcentral", 0) != 0 && (clusters || Xqcut > 0), "the clustered core has no cut."),
            ("chcluster", values.Switch("chcluster", false) && clusters, "the clustering may follow any diagram."),
            ("ickkw", !isMlm && ickkw != 0, "MLM merging needs both ickkw = 1 and a positive xqcut."),
            ("xqcut", ickkw == 0 && Xqcut > 0 && hasJets, "MLM merging needs both ickkw = 1 and a positive xqcut."),
        ];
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

        // MadEvent ignores alpsfact if it is to write the systematics.
        if (values.Number("alpsfact", 1) is not 1 and double factor && isMlm && !values.Switch("use_syst", true))
        {
            card.Set("merging-alpha-s-factor", factor);
        }

        if (isMlm && hasJets && !SetsJetCuts)
        {
            card.Set("merging-steps-only", true);
            values.Note("auto_ptj_mjj", "partons may be softer than xqcut. The shower's matching vetoes such radiation, and "
                + "without merging-steps-only the card runs ten times faster or more.");
        }

        MassiveQuarks(card, "clustering-flavours", clusters ? LastJet : 0);
        MassiveQuarks(card, "merging-alpha-s-flavours", values.Number("asrwgtflavor", values.HasRunCard ? 5 : LastJet) is var last
            && isMlm ? last : 0);
        if (isClustered && !isMlm && (values.Number("sde_strategy", 1) != 1 || values.Number("nhel", 0) != 0))
        {
            values.Note(values.Number("nhel", 0) != 0 ? "nhel" : "sde_strategy", "MadEvent's default scale follows its channels "
                + "of integration, so this can move its cross section by a few per cent. The card has the scale of the default.");
        }

        if (Scheme == "ckkw-l" && !process.HasLeptonBeams)
        {
            card.Set("merging-radius", values.Number("dparameter", 0.4));
        }
    }

    /// <summary>Sets the heaviest flavour that the clustering takes for a parton, if that takes in a massive quark.</summary>
    private void MassiveQuarks(ImportedCard card, string key, double last)
    {
        if (process.Finals.Codes(withProducts: false).Any(
            code => Math.Abs(code) <= Math.Min(last, Pdg.Bottom) && !process.Finals.Model.IsJet(code)))
        {
            card.Set(key, Math.Min(last, Pdg.Bottom));
        }
    }
}
