using System.Numerics;
using System.Runtime.CompilerServices;
using Jetwise.Amplitudes;
using Jetwise.Model;
using Jetwise.Numerics;
using Jetwise.Processes;
using static Jetwise.Integrand.AmplitudeLegs;

namespace Jetwise.Integrand;

/// <summary>
/// Evaluates the one colour-ordered amplitude of each trial's ring. Trials whose rings have quarks in the same places wait for
/// each other to fill a vector. One instance serves one thread.
/// </summary>
internal sealed unsafe class LeadingColour(Process process, AmplitudeLegs legs) : ILeadingSquare
{
    /// <summary>
    /// With an electroweak boson or a massive quark and up to this many partons, summing all helicities costs less than their
    /// variance.
    /// </summary>
    private const int MostSummedPartons = 5;

    /// <summary>
    /// No guide knows the spins of massive quarks well, and they share most currents, so up to this many are summed.
    /// </summary>
    private const int MostSummedMassive = 4;

    private readonly Dictionary<(ulong Ring, int Final), Pattern> patterns = [];
    private readonly List<Pattern> waiting = [];
    private readonly LegStates states = new();
    private readonly Scratch scratch = new(), results = new();
    private readonly StandardModel model = process.Model;
    private readonly int colouredLegs = 2 + process.Partons;
    private readonly bool isQcd = process.IsQcd;

    public void Weigh(TrialList trials, RandomStream random) => WeighAll(trials, random);

    /// <summary>The same with <see cref="Trial.Helicities"/> in place of those that would be drawn.</summary>
    public void WeighAtTheirHelicities(TrialList trials) => WeighAll(trials, null);

    /// <summary>The ring is the trial's colour flow. In QCD its helicities stand for their mirror image too.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Survive(ref Trial trial, RandomStream random)
    {
        trial.SetHelicities(trial.Spins.State, isQcd && random.Next() < 0.5 ? -1 : 1);
        ref ColourRing ring = ref trial.Ring;
        for (int at = 0; at < ring.Length; at++)
        {
            trial.Flow[ring[at]] = (sbyte)(ring.IsAntiquark(at) ? -1 : ring[ring.Next(at)]);
        }
    }

    private static ulong Rotate(ulong bits, int by, int width) => ((bits >> by) | (bits << (width - by))) & ((1UL << width) - 1);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void WeighAll(TrialList trials, RandomStream? random)
    {
        Pattern? pattern = null;
        (ulong Ring, int Final) last = default;
        for (int i = 0; i < trials.Count; i++)
        {
            ref Trial trial = ref trials[i];
            if (!trial.HasRing)
            {
                continue;
            }

            (ulong Ring, int Final) key = (TurnRing(ref trial), trial.Channel.KindOfFinal);
            if ((pattern is null || key != last) && !patterns.TryGetValue(last = key, out pattern))
            {
                pattern = patterns[key] = NewPattern(legs.InRingOrder(trial));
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

    /// <summary>
    /// Turns the ring so that an antiquark comes last, in the same way for all rings of one pattern, and returns the pattern.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private ulong TurnRing(ref Trial trial)
    {
        Span<int> ring = trial.Ring.Legs;
        int n = ring.Length, turn = 0;
        ulong code = 0, best = 0;
        for (int rest = trial.Ring.Antiquarks; rest != 0; rest &= rest - 1)
        {
            int at = BitOperations.TrailingZeroCount(rest), next = at + 1 < n ? at + 1 : 0;
            code |= (ulong)model.Alike(legs.SortOf(ref trial, ring[at])) << (BitsALeg * at);
            code |= (ulong)model.Alike(legs.SortOf(ref trial, ring[next])) << (BitsALeg * next);
        }

        for (int rest = trial.Ring.Antiquarks; rest != 0; rest &= rest - 1)
        {
            int by = BitOperations.TrailingZeroCount(rest) + 1;
            ulong turned = Rotate(code, BitsALeg * by, BitsALeg * n);
            (best, turn) = turned > best ? (turned, by) : (best, turn);
        }

        if (turn > 0)
        {
            trial.Ring.Antiquarks = (int)Rotate((ulong)trial.Ring.Antiquarks, turn, n);
            // Four bits hold the number of a leg.
            ulong order = 0;
            for (int at = 0; at < n; at++)
            {
                order |= (ulong)ring[at] << (BitsALeg * at);
            }

            order = Rotate(order, BitsALeg * turn, BitsALeg * n);
            for (int at = 0; at < n; at++)
            {
                ring[at] = (int)(order >> (BitsALeg * at)) & ((1 << BitsALeg) - 1);
            }
        }

        return best;
    }

    private Pattern NewPattern(Externals ring)
    {
        int all = (1 << ring.Legs.Length) - 1, coloured = (1 << ring.Coloured) - 1;
        int Label(Func<int, bool> holds) => Enumerable.Range(0, ring.Coloured).Where(holds).Sum(at => 1 << at);
        int decayed = Label(ring.Decays), massive = Label(at => ring.Legs[at].Line >= 0
            && model.Mass(ring.Legs[at].Code) + model.Mass(ring.Legs[ring.PartnerOf(at)].Code) > 0);
        int summed = !isQcd && ring.Coloured <= MostSummedPartons
            ? all
            : (all ^ coloured) | (int.PopCount(massive & ~decayed) <= MostSummedMassive ? massive : decayed);
        if (massive != 0 && ring.Coloured <= MostSummedPartons)
        {
            // Parity leaves one helicity to be fixed: that of a massless line, or else of a gluon.
            int gluons = Label(at => ring.Legs[at].Line < 0);
            summed |= (gluons | massive) == coloured ? gluons & (gluons - 1) : gluons;
        }

        return new(PlanLibrary.Ring(ring, model, summed), summed == all && !isQcd ? null
            : new HelicityChoice(ring, model, summed & coloured, isQcd));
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
            Span<int> ring = trial.Ring.Legs;
            trial.LoadMomenta(ring, states.Momenta, lane);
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
        pattern.Plan.Evaluate(states, scratch, amplitudes);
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

    private sealed class Pattern(OrderedPlan plan, HelicityChoice? helicities)
    {
        public OrderedPlan Plan { get; } = plan;

        /// <summary>Null if all are summed.</summary>
        public HelicityChoice? Helicities { get; } = helicities;

        /// <summary>With the uniform numbers that choose the sampled helicities, and one state of the summed ones.</summary>
        public (int Trial, double Sampled, double Summed)[] Waiting { get; } = new (int, double, double)[Lanes.Count];

        public int Count { get; set; }

        public bool IsListed { get; set; }
    }
}
