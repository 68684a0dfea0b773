using System.Numerics;
using System.Runtime.CompilerServices;
using Jetwise.Numerics;
using static Jetwise.Numerics.LaneMath;

namespace Jetwise.Sampling;

/// <summary>
/// Places an object near another, at ΔR up to π, by a curve in ln(ΔR² + c²). That is flat for a collinear pole. The range starts
/// where the cuts do, and c stands in for a mass, or for a cut that is not known.
/// </summary>
/// <remarks>
/// A cut on ΔR of 1.5 or more leaves no collinear peak. Near then means at any Δφ and just so far in rapidity as to pass.
/// </remarks>
internal sealed unsafe class NearMap
{
    private const double WideCut = 1.5, WideReach = 5;

    private readonly Scratch memory = new();
    private readonly int kinds;
    private readonly double wide, logMjj2, logKt2;

    // For each pair of species: the least ln(ΔR² + c²), and c², which is 0 for two jets.
    private readonly double* ranges;
    private readonly int jetPair = -1;

    public NearMap(Collision collision, Species[] species)
    {
        kinds = species.Length;
        ranges = memory.Take<double>(2 * kinds * kinds);
        (logMjj2, logKt2) = (2 * Math.Log(collision.Cuts.MjjMin), 2 * Math.Log(collision.LeastKt));
        for (int pair = 0; pair < kinds * kinds; pair++)
        {
            (Species one, Species other) =
                (species[Math.Min(pair / kinds, pair % kinds)], species[Math.Max(pair / kinds, pair % kinds)]);
            double apart = collision.LeastDr(one.First, other.Last), mass = Math.Max(one.Mass, other.Mass);
            if (pair == 0 && one.First.Slot >= 0 && one.First.Slot < collision.Jets)
            {
                (jetPair, wide, DependsOnPt) = (0, apart >= WideCut ? apart : 0, collision.Cuts.MjjMin + collision.LeastKt > 0);
            }

            double soft = apart > 0 || (pair == jetPair && DependsOnPt) ? 0 : mass > 0 ? mass / (mass + 100) : 0.1;
            (ranges[2 * pair], ranges[(2 * pair) + 1]) = (2 * Math.Log(Math.Clamp(apart + soft, 1e-6, WideCut)), soft * soft);
        }
    }

    /// <summary>Whether the range for jets depends on their pT.</summary>
    public bool DependsOnPt { get; }

    /// <summary>
    /// The step in rapidity and azimuth for a number t of the curve and a uniform one. A wide step is given its |Δφ|.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public (Lanes Rapidity, Lanes Turn) Step(
        Lanes pair, Lanes logScale, Lanes otherLogScale, Lanes t, Lanes uniform, Lanes turned)
    {
        Lanes low = Lowest(pair, logScale, otherLogScale, out Lanes soft);
        Lanes distance = Sqrt(Vector.Abs(Exp(low + (t * ((2 * Math.Log(Math.PI)) - low))) - soft));
        ComplexLanes direction = Simd.Phase(uniform);
        if (wide == 0)
        {
            return (distance * direction.Re, distance * direction.Im);
        }

        Lanes isWide = IsWide(pair), isForward = uniform < 0.5, turn = If(Vector.Abs(uniform - 0.5) < 0.25, turned, -turned);
        Lanes gap = LeastGap(turn) + (t * WideReach);
        return (If(isWide, If(isForward, gap, -gap), distance * direction.Re), If(isWide, turn, distance * direction.Im));
    }

    /// <summary>The t of a step, and dt × d(uniform) per dy dφ.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Lanes Place(int pair, Lanes logScale, Lanes otherLogScale, Lanes rapidity, Lanes turn, out Lanes jacobian)
    {
        if (IsWide(pair))
        {
            jacobian = new(1 / (2 * WideReach * Math.Tau));
            return (Vector.Abs(rapidity) - LeastGap(turn)) * (1 / WideReach);
        }

        // dy dφ = π dΔR².
        Lanes low = DependsOnPt && pair == jetPair ? ByPt(new(ranges[0]), logScale, otherLogScale) : new(ranges[2 * pair]);
        Lanes square = (rapidity * rapidity) + (turn * turn) + ranges[(2 * pair) + 1], span = (2 * Math.Log(Math.PI)) - low;
        jacobian = (1 / Math.PI) / (span * square);
        return (Log(square) - low) * (jacobian * square * Math.PI);
    }

    /// <summary>Curves in t, by pair of species and grade. A wide step starts out short.</summary>
    public Table NewCurves(ProposalLayout layout)
    {
        int row = 0;
        return layout.Rows(kinds * kinds, Species.Grades, () =>
            layout.Curve(13, IsWide(row++ / Species.Grades) ? t => Math.Exp(-4 * t) : Math.Exp));
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool IsWide(int pair) => wide > 0 && pair == jetPair;

    public Lanes IsWide(Lanes pair) => Is(pair, wide > 0 ? jetPair : -1);

    private Lanes LeastGap(Lanes turn) => Sqrt(Max(default, (wide * wide) - (turn * turn)));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private Lanes Lowest(Lanes pair, Lanes logScale, Lanes otherLogScale, out Lanes soft)
    {
        LookUp(ranges, pair + pair, out Lanes low, out soft);
        return DependsOnPt ? If(Is(pair, jetPair), ByPt(low, logScale, otherLogScale), low) : low;
    }

    /// <summary>m² ≈ pT pT′ ΔR², and kT = ΔR × the smaller pT.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private Lanes ByPt(Lanes low, Lanes logPt, Lanes otherLogPt) => Min(
        Max(low, Max((logMjj2 - 0.2) - logPt - otherLogPt, logKt2 - (Min(logPt, otherLogPt) * 2))), new(2 * Math.Log(WideCut)));
}
