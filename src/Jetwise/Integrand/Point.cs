using Jetwise.Colour;
using Jetwise.Pdfs;
using Jetwise.Sampling;

namespace Jetwise.Integrand;

/// <summary>
/// A Monte Carlo point on its way through a batch. Points are used again, so that a run allocates nothing for them.
/// The legs are numbered as the momenta: the two incoming partons, the jets, then the massive quarks.
/// </summary>
internal sealed class Point(int legs, int jets)
{
    public Channel Channel { get; set; } = null!;

    public FourMomentum[] Momenta { get; } = new FourMomentum[legs];

    public FinalState FinalState => new(Momenta.AsSpan(2), jets);

    public DrawLog Draws { get; } = new();

    /// <summary>The values that fill the histograms.</summary>
    public double[] Observed { get; set; } = [];

    public double LogX1 { get; set; }

    public double LogX2 { get; set; }

    public double MuF { get; set; }

    public double MuR { get; set; }

    public double AlphaS { get; set; }

    /// <summary>x f of each beam, by <see cref="Pdf.Slot"/> of the proton's parton.</summary>
    public double[] Xf1 { get; } = new double[Pdf.Slots];

    public double[] Xf2 { get; } = new double[Pdf.Slots];

    public double Luminosity { get; set; }

    public double AbsoluteLuminosity { get; set; }

    /// <summary>
    /// The weight in pb so far, for unit luminosity and without the amplitude. Each random choice divides it by its probability.
    /// </summary>
    public double Factor { get; set; }

    /// <summary>
    /// The legs in colour order. If there are quarks, it starts with a quark and ends with that one's antiquark.
    /// </summary>
    public int[] Ring { get; } = new int[legs];

    /// <summary>The places in the ring where an antiquark stands, to be followed by the quark of its line.</summary>
    public int Bonds { get; set; }

    /// <summary>The uniform number that chooses the helicities.</summary>
    public double HelicityDraw { get; set; }

    /// <summary>The places in the ring with negative helicity.</summary>
    public int Negative { get; set; }

    /// <summary>The ring's |A|² with its leading colour factor.</summary>
    public double Leading { get; set; }

    /// <summary>How many full-colour evaluations the point deserves, mostly far less than one; 0 if it got none.</summary>
    public double Importance { get; set; }

    /// <summary>The probability with which the point was chosen for the full-colour step; 0 if it was not.</summary>
    public double Survival => Math.Min(1, Importance);

    /// <summary>Of a survivor: the PDG code of each leg.</summary>
    public int[] Partons { get; } = new int[legs];

    /// <summary>
    /// Of a survivor: the ring's share of the full-colour square, which takes the place of <see cref="Leading"/>.
    /// </summary>
    public double Full { get; set; }

    /// <summary>
    /// The point's contribution to the cross section. It is linear in the PDFs, so the same two numbers give every variation.
    /// </summary>
    public Contribution Contribution { get; set; }

    /// <summary>The size of the leading-colour contribution, with every density taken as positive.</summary>
    public double LeadingWeight => Contribution.AllFlavours * AbsoluteLuminosity;

    /// <summary>Of a survivor: one over the probability of its flavours.</summary>
    public double FlavourWeight => AbsoluteLuminosity / Math.Abs(FlavourDensity(Xf1, Xf2));

    /// <summary>
    /// Of a survivor: its full-colour weight as an event, in which it stands for the points that did not survive.
    /// </summary>
    public Contribution FullContribution => new(0, Factor * Full * FlavourWeight / Survival);

    public bool IsBond(int at) => (Bonds >> at & 1) != 0;

    public LegKind KindAt(int at) =>
        IsBond(at) ? LegKind.Antiquark : IsBond((at == 0 ? legs : at) - 1) ? LegKind.Quark : LegKind.Gluon;

    public int HelicityAt(int at) => 1 - (2 * (Negative >> at & 1));

    public double WeightOf(Contribution contribution) => WeightOf(contribution, Luminosity, Xf1, Xf2);

    /// <summary>The same with other densities, and the channel's luminosity for them.</summary>
    public double WeightOf(Contribution contribution, double luminosity, ReadOnlySpan<double> xf1, ReadOnlySpan<double> xf2) =>
        (contribution.AllFlavours * luminosity)
        + (contribution.DrawnFlavours == 0 ? 0 : contribution.DrawnFlavours * FlavourDensity(xf1, xf2));

    /// <summary>x₁f x₂f of the flavours that were drawn.</summary>
    private double FlavourDensity(ReadOnlySpan<double> xf1, ReadOnlySpan<double> xf2) =>
        xf1[Pdf.Slot(Partons[0])] * xf2[Channel.Class.SlotB(Partons[1])];
}

/// <summary>
/// A weight, as AllFlavours × the channel's luminosity + DrawnFlavours × the densities of the two partons that were drawn.
/// </summary>
internal readonly record struct Contribution(double AllFlavours, double DrawnFlavours);
