namespace Jetwise;

/// <summary>How a shower joins the multiplicities of a merged sample.</summary>
public enum MergingScheme
{
    /// <summary>CKKW-L with Pythia's kT measure. The shower reweights the events.</summary>
    CkkwL,

    /// <summary>MadGraph's kT-MLM. The events are clustered and reweighted here, and the shower only vetoes.</summary>
    Mlm,
}

/// <summary>What makes a process such as <c>p p &gt; e+ e- 0..4j</c> one sample for a shower.</summary>
/// <param name="Scheme">The scheme that the shower will use.</param>
/// <param name="Scale">The cut in GeV: Pythia's <c>Merging:TMS</c> for CKKW-L, and MadGraph's <c>xqcut</c> for MLM.</param>
public sealed record Merging(MergingScheme Scheme, double Scale)
{
    /// <summary>For CKKW-L, the D by which the kT measure divides the distance between two jets.</summary>
    public double Radius { get; init; } = 1;

    /// <summary>The most jets in the whole sample, if this run makes only a part of it.</summary>
    public int? MaxJets { get; init; }

    /// <summary>For MLM, Pythia's <c>JetMatching:qCut</c> in GeV, or null for 1.5 × <see cref="Scale"/>.</summary>
    public double? QCut { get; init; }

    /// <summary>
    /// For MLM, whether the PDFs follow each beam through its clustering steps, as with MadGraph's <c>pdfwgt</c>.
    /// </summary>
    public bool ReweightPdfs { get; init; }

    /// <summary>For MLM, the factor on the kT at which each step takes α_s: MadGraph's <c>alpsfact</c>.</summary>
    public double AlphaSFactor { get; init; } = 1;

    /// <summary>
    /// For MLM, massive quarks up to this PDG code take α_s at their steps although they are no jets, as with MadGraph's
    /// <c>asrwgtflavor</c>.
    /// </summary>
    public int? AlphaSFlavours { get; init; }

    /// <summary>
    /// For MLM, whether the merging cut leaves each jet's pT and each pair's mass alone, and acts only on the steps of the
    /// clustering, as with MadGraph's <c>auto_ptj_mjj = False</c>.
    /// </summary>
    public bool CutsStepsOnly { get; init; }

    /// <summary>How much more often each multiplicity is drawn, lowest first; or one factor for each further jet.</summary>
    public IReadOnlyList<double> Enhancement { get; init; } = [];
}
