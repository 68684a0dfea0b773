using System.Runtime.CompilerServices;
using Jetwise.Amplitudes;
using Jetwise.Colour;
using Jetwise.Pdfs;
using Jetwise.Processes;
using Jetwise.Sampling;

namespace Jetwise.Integrand;

/// <summary>
/// A Monte Carlo point on its way through a batch. Points are used again, so that a run allocates nothing for them.
/// The legs are numbered as the momenta: the two incoming partons, then the <see cref="Process.Slots"/>, the coloured ones first.
/// </summary>
internal sealed class Point(Process process) : SampledPoint(process.Slots.Length)
{
    public Channel Channel { get; set; } = null!;

    public FinalState FinalState => new(Momenta.AsSpan(2, process.Outgoing), process.Jets, process.Partons);

    /// <summary>The values that fill the histograms.</summary>
    public double[] Observed { get; set; } = [];

    /// <summary>It steers sampling and unweighting through <see cref="LeadingWeight"/>, and is in no other weight.</summary>
    public double Bias { get; set; } = 1;

    /// <summary>Where it lies in the range of <c>--flatten</c>, from 0 to 1.</summary>
    public double Place { get; set; }

    /// <summary>Of a point of an MLM sample: how it was clustered.</summary>
    public MlmHistory? History { get; set; }

    public double LogX1 { get; set; }

    public double LogX2 { get; set; }

    public double MuF { get; set; }

    public double MuR { get; set; }

    public double AlphaS { get; set; }

    /// <summary>
    /// x f of each beam, by <see cref="Pdf.Slot"/> of the proton's parton. One below <see cref="LeastDensity"/> only guides.
    /// </summary>
    public double[] Xf1 { get; } = new double[Pdf.Slots];

    public double[] Xf2 { get; } = new double[Pdf.Slots];

    /// <summary>A density enters the weight as at least this.</summary>
    public double LeastDensity { get; set; }

    public double Luminosity { get; set; }

    public double AbsoluteLuminosity { get; set; }

    /// <summary>
    /// The weight in pb, for unit luminosity and without the amplitude. Each random choice enters with one over its probability.
    /// </summary>
    public double Factor =>
        ChannelWeight * PhaseSpaceWeight * Flux * Couplings * Channel.Average * RingWeight * HelicityWeight * TrialWeight;

    /// <summary>A number that all trials at the same momenta share.</summary>
    public int Family { get; set; }

    /// <summary>Of a trial: one over their number. Of the one that is kept: their mean weight over its own.</summary>
    public double TrialWeight { get; set; }

    /// <summary>Of the trial that is kept: its share of their summed weight.</summary>
    public double ShareOfTrials { get; set; }

    /// <summary>In the warm-up: what the surrogate sees of it.</summary>
    public float[] Features => field ??= new float[PointFeatures.Count + 1];

    public double ChannelWeight { get; set; }

    /// <summary>1/2ŝ, in pb.</summary>
    public double Flux { get; set; }

    /// <summary>The powers of g_s² that the amplitudes leave out.</summary>
    public double Couplings { get; set; }

    public double RingWeight { get; set; }

    /// <summary>
    /// In the warm-up: the logarithms of the links of its ring, less those of another ring drawn in the same way.
    /// </summary>
    public double[] RingScore => field ??= new double[RingLinks.Exponents];

    public bool HasRingScore { get; set; }

    public double HelicityWeight { get; set; }

    /// <summary>
    /// One over the probability of the flavours in <see cref="Partons"/>. It is no part of <see cref="Factor"/>.
    /// </summary>
    public double FlavourWeight { get; set; }

    /// <summary>
    /// The coloured legs in colour order. If there are quarks, it starts with a quark and ends with that one's antiquark.
    /// </summary>
    public int[] Ring { get; } = new int[2 + process.Partons];

    /// <summary>The places in the ring where an antiquark stands, to be followed by the quark of its line.</summary>
    public int Bonds { get; set; }

    /// <summary>The uniform numbers that choose the sampled helicities, and one state of the summed ones.</summary>
    public (double Sampled, double Summed) HelicityDraws { get; set; }

    /// <summary>The places in the ring with negative helicity, of those that were sampled.</summary>
    public int Negative { get; set; }

    /// <summary>The amplitude of the ring, and the index of that one of its helicity states which the point has.</summary>
    public (OrderedPlan Plan, int State) Spins { get; set; }

    /// <summary>The ring's |A|² with its leading colour factor.</summary>
    public double Leading { get; set; }

    /// <summary>The size of the leading-colour contribution, with every density taken as positive, times the bias.</summary>
    public double LeadingWeight { get; set; }

    /// <summary>How many full-colour evaluations the point deserves, mostly far less than one; 0 if it got none.</summary>
    public double Importance { get; set; }

    /// <summary>The probability with which the point was chosen for the full-colour step; 0 if it was not.</summary>
    public double Survival => Math.Min(1, Importance);

    /// <summary>The PDG code of each leg. Where <see cref="Job.SumsFlavours"/>, only a survivor has them.</summary>
    public int[] Partons { get; } = new int[2 + process.Slots.Length];

    /// <summary>Its coloured legs in the order of its colour sum, once it waits for one.</summary>
    public int[] BasisOrder { get; } = new int[2 + process.Partons];

    /// <summary>Of a survivor: the helicity of each leg, counted as outgoing.</summary>
    public int[] Helicities { get; } = new int[2 + process.Slots.Length];

    /// <summary>Of a survivor: the leg to which the colour of each coloured leg flows, or −1 for an antiquark.</summary>
    public int[] Flow { get; } = new int[2 + process.Partons];

    /// <summary>
    /// Of a survivor: the ring's share of the full-colour square, which takes the place of <see cref="Leading"/>.
    /// </summary>
    public double Full { get; set; }

    /// <summary>
    /// The point's contribution to the cross section. It is linear in the PDFs, so the same two numbers give every variation.
    /// </summary>
    public Contribution Contribution { get; set; }

    /// <summary>
    /// Of a survivor: its full-colour weight as an event, in which it stands for the points that did not survive.
    /// </summary>
    public Contribution FullContribution => new(0, Factor * Full * FlavourWeight / Survival);

    /// <summary>Becomes another trial at the same momenta: takes all that is known before a ring is drawn.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void CopyFrom(Point other)
    {
        other.Momenta.AsSpan().CopyTo(Momenta);
        other.Xf1.AsSpan().CopyTo(Xf1);
        other.Xf2.AsSpan().CopyTo(Xf2);
        if (other.Observed.Length > 0)
        {
            other.Observed.AsSpan().CopyTo(Observed.Length > 0 ? Observed : Observed = new double[other.Observed.Length]);
        }

        (Channel, ChannelWeight, PhaseSpaceWeight) = (other.Channel, other.ChannelWeight, other.PhaseSpaceWeight);
        (Bias, Place, LogX1, LogX2) = (other.Bias, other.Place, other.LogX1, other.LogX2);
        (MuF, MuR, AlphaS, Flux, Couplings) = (other.MuF, other.MuR, other.AlphaS, other.Flux, other.Couplings);
        (LeastDensity, Luminosity, AbsoluteLuminosity) = (other.LeastDensity, other.Luminosity, other.AbsoluteLuminosity);
        (Family, TrialWeight, Importance, LeadingWeight, Contribution) = (other.Family, other.TrialWeight, 0, 0, default);
    }

    public bool IsBond(int at) => (Bonds >> at & 1) != 0;

    public LegKind KindAt(int at) =>
        IsBond(at) ? LegKind.Antiquark : IsBond((at == 0 ? Ring.Length : at) - 1) ? LegKind.Quark : LegKind.Gluon;

    /// <summary>The leg at a place in the ring, which the other legs follow in their own order.</summary>
    public int LegAt(int at) => at < Ring.Length ? Ring[at] : at;

    /// <summary>Sets <see cref="Helicities"/> to the sampled ones and one state of the summed ones, times a sign.</summary>
    public void SetHelicities(int state, int sign)
    {
        OrderedPlan plan = Spins.Plan;
        for (int at = 0; at < Helicities.Length; at++)
        {
            Helicities[LegAt(at)] = sign * (plan.Helicities.IsSummed(at)
                ? plan.Helicities.Helicity(plan.States[state], at)
                : 1 - (2 * (Negative >> at & 1)));
        }
    }

    public double WeightOf(Contribution contribution) => WeightOf(contribution, Luminosity, Xf1, Xf2);

    /// <summary>The same with other densities, and the channel's luminosity for them.</summary>
    public double WeightOf(Contribution contribution, double luminosity, ReadOnlySpan<double> xf1, ReadOnlySpan<double> xf2) =>
        (contribution.AllFlavours * luminosity)
        + (contribution.DrawnFlavours == 0 ? 0 : contribution.DrawnFlavours * FlavourDensity(xf1, xf2));

    /// <summary>The size of a contribution of the drawn flavours, with both their densities taken as positive.</summary>
    public double SizeOf(double drawnFlavours) =>
        Math.Abs(drawnFlavours * (Xf1[Pdf.Slot(Partons[0])] * Xf2[Channel.Class.SlotB(Partons[1])]));

    /// <summary>x₁f x₂f of the flavours that were drawn.</summary>
    private double FlavourDensity(ReadOnlySpan<double> xf1, ReadOnlySpan<double> xf2) =>
        Math.Max(LeastDensity, xf1[Pdf.Slot(Partons[0])]) * Math.Max(LeastDensity, xf2[Channel.Class.SlotB(Partons[1])]);
}

/// <summary>
/// A weight, as AllFlavours × the channel's luminosity + DrawnFlavours × the densities of the two partons that were drawn.
/// </summary>
internal readonly record struct Contribution(double AllFlavours, double DrawnFlavours);
