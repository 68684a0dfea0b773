using System.Diagnostics.CodeAnalysis;
using System.Runtime.CompilerServices;
using Jetwise.Amplitudes;
using Jetwise.Channels;
using Jetwise.Kinematics;
using Jetwise.Numerics;
using Jetwise.Processes;
using Jetwise.Skeletons;

namespace Jetwise.Integrand;

/// <summary>
/// One choice of channel, ring, flavours and helicities at a point, which stays in its <see cref="PointBlock"/>. It is large, so
/// pass it by <c>ref</c>.
/// </summary>
internal unsafe struct Trial
{
    public PointBlock Points;
    public int Row;
    public Channel Channel;
    public ColourRing Ring;

    /// <summary>
    /// One over the probability of all its choices but the flavours. Each stage that chooses multiplies it. It is 0 if there
    /// is no ring.
    /// </summary>
    public double ChoiceWeight;

    /// <summary>One over the probability of the <see cref="Partons"/>. It is no part of <see cref="Factor"/>.</summary>
    public double FlavourWeight;

    /// <summary>Those of its <see cref="Partons"/> that follow the jets.</summary>
    public NonJets Final;

    /// <summary>The square of the first step, which is mostly the ring's |A|² with its leading colour factor.</summary>
    public double Square;

    /// <summary>Of the trial that is kept of several at one point: its share of their summed weight.</summary>
    public double Share;

    public RingSpins Spins;

    /// <summary>
    /// Of a survivor under several hypotheses: each of their weights, and then the weight at each node, over the
    /// <see cref="Envelope"/>.
    /// </summary>
    public double[]? Shares;

    /// <summary>Of a survivor: the <see cref="Colour.ColourFlow"/> among the legs of its hard process.</summary>
    public ulong Flow;

    private ByLeg<int> partons;
    private ByLeg<sbyte> helicities;
    private ByPower powers;

    /// <summary>The PDG code of each leg. Where the luminosity sums the flavours, only a survivor has them.</summary>
    [UnscopedRef]
    public Span<int> Partons => ((Span<int>)partons)[..Points.Legs];

    /// <summary>Of a survivor: the helicity of each leg, counted as outgoing.</summary>
    [UnscopedRef]
    public Span<sbyte> Helicities => ((Span<sbyte>)helicities)[..Points.Legs];

    /// <summary>
    /// In a sum of orders: the share of the whole square with each power of g_s, from the lowest of any part's square.
    /// </summary>
    [UnscopedRef]
    public Span<double> Powers => powers;

    public readonly bool HasRing => ChoiceWeight != 0;

    /// <summary>The <see cref="Sampling.PhaseSpaceBlock.Number"/> that all trials at its momenta share.</summary>
    public readonly int Number => (int)Points.Number[Row];

    public readonly double Bias => Points.Bias[Row];

    /// <summary>The weight in pb, for unit luminosity and without the amplitude.</summary>
    public readonly double Factor => Points.Factor[Row] * Channel.Average * ChoiceWeight;

    /// <summary>x f of the parton that was drawn from each beam.</summary>
    public readonly (double First, double Second) Densities =>
        (Points.Density(0, Channel.Class.SlotA(partons[0]))[Row], Points.Density(1, Channel.Class.SlotB(partons[1]))[Row]);

    /// <summary>Gives each leg its PDG code. It must have a ring.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void DrawFlavours(RandomStream random) => FlavourWeight = Channel.DrawFlavours(
        Ring, Points.Densities(ColumnBlock.VectorOf(Row)), ColumnBlock.LaneOf(Row), Points.AbsoluteLuminosity[Row], random,
        Partons, out Final);

    /// <summary>Sets <see cref="Helicities"/> to the sampled ones and one state of the summed ones, times a sign.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void SetHelicities(int state, int sign)
    {
        OrderedPlan plan = Spins.Plan;
        for (int at = 0; at < Points.Legs; at++)
        {
            helicities[Ring[at]] = (sbyte)(sign * (plan.Helicities.IsSummed(at)
                ? plan.Helicities.Helicity(plan.States[state], at)
                : 1 - (2 * (Spins.Negative >> at & 1))));
        }
    }

    /// <summary>Puts its momenta in a lane, all counted as outgoing, with the coloured legs in the given order.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public readonly void LoadMomenta(ReadOnlySpan<int> order, VectorLanes* target, int lane)
    {
        if (Points.Frame is not null)
        {
            LoadInFrame(order, target, lane);
            return;
        }

        VectorLanes* momenta = Points.Momenta(ColumnBlock.VectorOf(Row));
        for (int at = 0, legs = Points.Legs, own = ColumnBlock.LaneOf(Row); at < legs; at++)
        {
            int leg = at < order.Length ? order[at] : at;
            target[at].Set(lane, momenta[leg].At(own), OutgoingSigns[leg < 2 ? 0 : 1]);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public readonly double WeightOf(Contribution contribution)
    {
        double weight = contribution.AllFlavours * Points.Luminosity[Row];
        if (contribution.DrawnFlavours == 0)
        {
            return weight;
        }

        (double first, double second) = Densities;
        double least = Points.LeastDensity;
        return weight + (contribution.DrawnFlavours * Math.Max(least, first) * Math.Max(least, second));
    }

    /// <summary>The size of a contribution of the drawn flavours, with both their densities taken as positive.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public readonly double SizeOf(double drawnFlavours)
    {
        (double first, double second) = Densities;
        return Math.Abs(drawnFlavours * first * second);
    }

    [MethodImpl(MethodImplOptions.NoInlining | MethodImplOptions.AggressiveOptimization)]
    private readonly void LoadInFrame(ReadOnlySpan<int> order, VectorLanes* target, int lane)
    {
        Span<FourMomentum> point = stackalloc FourMomentum[Points.Legs];
        Points.MomentaOf(Row).CopyTo(point);
        Points.Frame!.Enter(point);
        for (int at = 0; at < point.Length; at++)
        {
            target[at].SetOutgoing(lane, point, at < order.Length ? order[at] : at);
        }
    }

    /// <summary>A table spares a branch that no processor could foresee.</summary>
    private static ReadOnlySpan<double> OutgoingSigns => [-1, 1];

    [InlineArray(OrderSum.MostPowers)]
    private struct ByPower
    {
        private double first;
    }

    [InlineArray(LegStates.MaxLegs)]
    private struct ByLeg<T>
    {
        private T first;
    }
}

/// <summary>The helicities that the first step drew.</summary>
/// <param name="Plan">The amplitude of the ring.</param>
/// <param name="State">The index of one of the states that it sums.</param>
/// <param name="Negative">A bit for each position in the ring with negative helicity, of those that were sampled.</param>
internal readonly record struct RingSpins(OrderedPlan Plan, int State, int Negative);

/// <summary>
/// A weight, as AllFlavours × the channel's luminosity + DrawnFlavours × the densities of the two partons that were drawn. It is
/// linear in the PDFs, so the same two numbers give every variation.
/// </summary>
/// <param name="AllFlavours">The first number.</param>
/// <param name="DrawnFlavours">The second.</param>
/// <param name="Whole">
/// The part of the second that goes with α_s as <see cref="Trial.Powers"/> says. All else goes as the channel's part does.
/// </param>
internal readonly record struct Contribution(double AllFlavours, double DrawnFlavours, double Whole = 0);
