using System.Numerics;
using System.Runtime.CompilerServices;
using Jetwise.Amplitudes;
using Jetwise.Models;
using Jetwise.Numerics;
using static Jetwise.Numerics.LaneMath;

namespace Jetwise.Integrand;

/// <summary>
/// The first step under several hypotheses: the sum of the squares at the <see cref="Envelope.Guides"/>. It takes the place of
/// one square wherever a helicity, a ring or a flow is drawn, so none that any hypothesis has is missed. One instance serves one
/// thread.
/// </summary>
internal sealed unsafe class HypothesisGuide(ProcessPlans plans, ChainFactors[] chains)
{
    private readonly Dictionary<OrderedPlan, Distinct<PlanCouplings>> byPlan = [];
    private readonly Dictionary<ColourSum, Distinct<ColourSum>> bySum = [];
    private readonly Scratch memory = new();
    private (ModelValues Values, double Factor, int Point)[] guides = [];
    private Lanes[] factors = [];

    public Envelope Envelope
    {
        get;
        set
        {
            if (value != field)
            {
                // One ring at one helicity is a single complex number, and the general sum has many.
                (field, guides) = (value, value.Guides(plans.Values, sums: plans.Paths.Rings > 0 ? 3 : 1));
                factors = new Lanes[guides.Length];
                byPlan.Clear();
                bySum.Clear();
            }
        }
    } = null!;

    /// <summary>Those of the central point and of each hypothesis, for the trials that were loaded.</summary>
    public Lanes[] Chains { get; } = new Lanes[chains.Length];

    public void Load(ref Trial trial, int lane) => ChainFactors.Load(chains, ref trial, lane, Chains);

    public void Load(TrialList trials, ReadOnlySpan<int> lanes)
    {
        for (int lane = 0; lane < Lanes.Count; lane++)
        {
            Load(ref trials[lanes[Math.Min(lane, lanes.Length - 1)]], lane);
        }
    }

    /// <summary>In place of each amplitude of a ring, writes the root of the sum of its squares.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Evaluate(OrderedPlan plan, LegStates states, Scratch scratch, ComplexLanes* amplitudes)
    {
        if (!byPlan.TryGetValue(plan, out Distinct<PlanCouplings>? all))
        {
            all = byPlan[plan] = new(guides.Select(guide => plan.CouplingsAt(guide.Values)), PlanCouplings.AreEqual);
        }

        Lanes* norms = memory.TakeZeroed<Lanes>(plan.States.Length);
        Gather(all.Places);
        for (int i = 0; i < all.Items.Length; i++)
        {
            plan.Evaluate(states, all.Items[i], scratch, amplitudes);
            for (int state = 0; state < plan.States.Length; state++)
            {
                norms[state] += (factors[i] > 0) & (factors[i] * amplitudes[state].Norm);
            }
        }

        for (int state = 0; state < plan.States.Length; state++)
        {
            amplitudes[state] = new(Sqrt(norms[state]), Lanes.Zero);
        }
    }

    /// <summary>That of the vector in a queue: of the whole squares, or of those of all their rings.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public Lanes Evaluate(ColourSumQueue queue)
    {
        (ColourSum[] sums, Lanes total) = (SumsAt(queue.Sum), default);
        for (int i = 0; i < sums.Length; i++)
        {
            Lanes square = sums[i] is ExactColourSum exact ? exact.SumOfRings(queue.States, queue.Workspace)
                : Vector.Abs(sums[i].Evaluate(queue.States, queue.Workspace));
            total += (factors[i] > 0) & (factors[i] * square);
        }

        return total;
    }

    /// <summary>The sums from which helicities and colour flows are drawn, each with its factor.</summary>
    public (GeneralColourSum Sum, Lanes Factor)[] Mixture(ColourSum sum) =>
        [.. SumsAt(sum).Select((one, i) => ((GeneralColourSum)one, factors[i]))];

    private ColourSum[] SumsAt(ColourSum sum)
    {
        if (!bySum.TryGetValue(sum, out Distinct<ColourSum>? all))
        {
            all = bySum[sum] = sum.At(guides.Select(guide => guide.Values));
        }

        Gather(all.Places);
        return all.Items;
    }

    /// <summary>Adds up the factors of guides that are one.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Gather(int[] places)
    {
        Array.Clear(factors);
        for (int guide = 0; guide < guides.Length; guide++)
        {
            factors[places[guide]] += Chains[guides[guide].Point] * guides[guide].Factor;
        }
    }
}
