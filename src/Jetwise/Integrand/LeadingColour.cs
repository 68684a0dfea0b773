using System.Numerics;
using System.Runtime.CompilerServices;
using Jetwise.Amplitudes;
using Jetwise.Guides;
using Jetwise.Models;
using Jetwise.Numerics;
using Jetwise.Processes;

namespace Jetwise.Integrand;

/// <summary>
/// Evaluates the one colour-ordered amplitude of each trial's ring. Trials whose rings have quarks in the same places wait for
/// each other to fill a vector. One instance serves one thread.
/// </summary>
[SkipLocalsInit]
internal sealed unsafe class LeadingColour(Process process, AmplitudeLegs legs, HypothesisGuide? guide = null) : ILeadingSquare
{
    /// <summary>
    /// With a colourless or a massive particle and up to this many partons, summing all helicities costs less than their
    /// variance.
    /// </summary>
    private const int MostSummedPartons = 5;

    /// <summary>
    /// No guide knows the spins of massive quarks well, and they share most currents, so up to this many are summed.
    /// </summary>
    private const int MostSummedMassive = 4;

    private readonly Dictionary<(ulong Ring, long BreaksAndKind), Pattern> patterns = [];
    private readonly List<Pattern> waiting = [];
    private readonly LegStates states = new();
    private readonly Scratch scratch = new(), results = new();
    private readonly Model model = process.Model;
    private readonly int colouredLegs = 2 + process.Partons;
    private readonly bool isQcd = process.IsQcd;

    public bool IsWhole => false;

    public void Weigh(TrialList trials, RandomStream random) => WeighAll(trials, random);

    /// <summary>The same with <see cref="Trial.Helicities"/> in place of those that would be drawn.</summary>
    public void WeighAtTheirHelicities(TrialList trials) => WeighAll(trials, null);

    /// <summary>The ring is the trial's colour flow. In QCD its helicities stand for their mirror image too.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Survive(ref Trial trial, RandomStream random)
    {
        trial.SetHelicities(trial.Spins.State, isQcd && random.Next() < 0.5 ? -1 : 1);
        trial.Flow = trial.Ring.Flow(trial.Ring.Legs);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void WeighAll(TrialList trials, RandomStream? random)
    {
        Pattern? pattern = null;
        (ulong, long) last = default;
        for (int i = 0; i < trials.Count; i++)
        {
            ref Trial trial = ref trials[i];
            if (!trial.HasRing)
            {
                continue;
            }

            (ulong, long) key =
                (Turn(ref trial), (uint)trial.Ring.Breaks | (legs.KindOf(ref trial, trial.Ring.Order) << LegStates.MaxPartons));
            if ((pattern is null || key != last) && !patterns.TryGetValue(last = key, out pattern))
            {
                pattern = patterns[key] = NewPattern(trial);
            }

            if (pattern.Plan.States.Length == 0)
            {
                // Not every way to share the lines among several rings has a diagram.
                trial.Square = 0;
                continue;
            }

            if (!pattern.IsListed)
            {
                pattern.IsListed = true;
                waiting.Add(pattern);
            }

            pattern.Waiting[pattern.Count++] = random is null ? (i, 0, 0) : (i, random.Next(), random.Next());
            if (pattern.Count == Lanes.Count)
            {
                Evaluate(pattern, trials, draws: random is not null);
            }
        }

        foreach (Pattern unfilled in waiting)
        {
            unfilled.IsListed = false;
            if (unfilled.Count > 0)
            {
                Evaluate(unfilled, trials, draws: random is not null);
            }
        }

        waiting.Clear();
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private ulong Turn(ref Trial trial) =>
        RingPattern.Standardise(ref trial.Ring, legs.PatternOf(ref trial), legs.Plans.BitsInRing);

    private Pattern NewPattern(Trial trial)
    {
        (PlanLibrary library, Externals ring) = (trial.Channel.Library, legs.InRingOrder(trial));
        LineType[] lines = library.TypesOf(ring);
        int all = (1 << ring.Legs.Length) - 1, coloured = (1 << ring.Coloured) - 1;
        int Label(Func<int, bool> holds) => Enumerable.Range(0, ring.Coloured).Where(holds).Sum(at => 1 << at);
        int gluons = Label(at => ring.Legs[at].Code == Pdg.Gluon);
        int massive = coloured ^ gluons ^ Label(at => ring.Legs[at].Line is >= 0 and int line && lines[line].KeepsHelicity);

        // A guide chooses between two helicities.
        int unguided = Label(
            at => ring.Decays(at) || ring.Legs[at].Polarisation.IsSet || model.Helicities(ring.Legs[at].Code) is not [1, -1]);
        int summed = !isQcd && ring.Coloured <= MostSummedPartons
            ? all
            : (all ^ coloured) | (int.PopCount(massive & ~unguided) <= MostSummedMassive ? massive : unguided);
        if (massive != 0 && ring.Coloured <= MostSummedPartons)
        {
            // Parity leaves one helicity to be fixed: that of a massless line, or else of a gluon.
            summed |= (gluons | massive) == coloured ? gluons & (gluons - 1) : gluons;
        }

        OrderedPlan plan = library.OneFlow(ring, trial.Ring.Flow([.. Enumerable.Range(0, ring.Coloured)]), summed);
        return new(plan, plan.CouplingsAt(legs.Plans.Values), summed == all && !isQcd ? null
            : new HelicityChoice(ring, legs.Plans, trial.Channel.KindOfFinal, summed & coloured, isQcd))
        {
            BeamFactors = legs.Polarised?.FactorsOf(plan),
        };
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Evaluate(Pattern pattern, TrialList trials, bool draws)
    {
        Lanes sampled = default, left = default;
        for (int lane = 0; lane < Lanes.Count; lane++)
        {
            (int index, Simd.Lane(ref sampled, lane), Simd.Lane(ref left, lane)) =
                pattern.Waiting[Math.Min(lane, pattern.Count - 1)];
            ref Trial trial = ref trials[index];
            Span<int> ring = trial.Ring.Order;
            trial.LoadMomenta(ring, states.Momenta, lane);
            guide?.Load(ref trial, lane);
            for (int at = 0; !draws && at < ring.Length; at++)
            {
                Simd.Lane(ref states.Helicities[at], lane) = trial.Helicities[ring[at]];
            }

            for (int at = 0; !isQcd && at < ring.Length; at++)
            {
                Simd.Lane(ref states.Flavours[at], lane) = Math.Abs(trial.Partons[ring[at]]);
            }
        }

        Lanes multiplicity = draws && pattern.Helicities is { } choice ? choice.Choose(states, sampled, scratch) : Lanes.One;
        Lanes square = Lanes.Zero;
        int count = pattern.Plan.States.Length;
        ComplexLanes* amplitudes = results.Take<ComplexLanes>(count);
        if (guide is null)
        {
            pattern.Plan.Evaluate(states, pattern.Couplings, scratch, amplitudes);
        }
        else
        {
            guide.Evaluate(pattern.Plan, states, scratch, amplitudes);
        }

        for (int state = 0; pattern.BeamFactors is { } factors && state < count; state++)
        {
            amplitudes[state] = new Lanes(factors[state]) * amplitudes[state];
        }

        for (int state = 0; state < count; state++)
        {
            square += amplitudes[state].Norm;
        }

        // One state of the summed legs, by its share of the square.
        Vector<long> chosen = default, negative = default;
        left *= square;
        for (int state = 0; state < count; state++)
        {
            Lanes norm = amplitudes[state].Norm;
            chosen = Vector.ConditionalSelect(
                Vector.GreaterThan(Vector.MinNative(left, norm), Lanes.Zero), new Vector<long>(state), chosen);
            left -= norm;
        }

        for (int at = 0; at < colouredLegs; at++)
        {
            negative |= Vector.LessThan(states.Helicities[at], Lanes.Zero) & new Vector<long>(1L << at);
        }

        for (int lane = 0; lane < pattern.Count; lane++)
        {
            ref Trial trial = ref trials[pattern.Waiting[lane].Trial];
            trial.ChoiceWeight *= multiplicity[lane];
            trial.Square = square[lane] * trial.Channel.RingColour;
            trial.Spins = new(pattern.Plan, (int)chosen[lane], (int)negative[lane]);
        }

        pattern.Count = 0;
    }

    private sealed class Pattern(OrderedPlan plan, PlanCouplings couplings, HelicityChoice? helicities)
    {
        public OrderedPlan Plan { get; } = plan;

        public PlanCouplings Couplings { get; } = couplings;

        /// <summary>By state, from the polarisation of the beams; null without one.</summary>
        public double[]? BeamFactors { get; init; }

        /// <summary>Null if all are summed.</summary>
        public HelicityChoice? Helicities { get; } = helicities;

        /// <summary>With the uniform numbers that choose the sampled helicities, and one state of the summed ones.</summary>
        public (int Trial, double Sampled, double Summed)[] Waiting { get; } = new (int, double, double)[Lanes.Count];

        public int Count { get; set; }

        public bool IsListed { get; set; }
    }
}
