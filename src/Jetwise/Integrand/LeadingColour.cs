using System.Numerics;
using System.Runtime.CompilerServices;
using Jetwise.Amplitudes;
using Jetwise.Kinematics;
using Jetwise.Model;
using Jetwise.Numerics;
using static Jetwise.Integrand.AmplitudeLegs;

namespace Jetwise.Integrand;

/// <summary>
/// Evaluates the one colour-ordered amplitude of each point's ring. Points whose rings have quarks in the same places wait for
/// each other to fill a vector. One instance serves one thread.
/// </summary>
internal sealed unsafe class LeadingColour(Job job) : ILeadingSquare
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
    private readonly AmplitudeLegs legs = job.AmplitudeLegs;
    private readonly StandardModel model = job.Process.Model;
    private readonly bool isQcd = job.Process.IsQcd;

    public void Weigh(List<Point> points, RandomStream random) => WeighAll(points, random);

    /// <summary>The same with <see cref="Point.Helicities"/> in place of those that would be drawn.</summary>
    public void WeighAtTheirHelicities(List<Point> points) => WeighAll(points, null);

    /// <summary>The ring is the point's colour flow. In QCD its helicities stand for their mirror image too.</summary>
    public void Survive(Point point, RandomStream random)
    {
        point.SetHelicities(point.Spins.State, isQcd && random.Next() < 0.5 ? -1 : 1);
        for (int at = 0; at < point.Ring.Length; at++)
        {
            point.Flow[point.Ring[at]] = point.IsBond(at) ? -1 : point.Ring[(at + 1) % point.Ring.Length];
        }
    }

    private static ulong Rotate(ulong bits, int by, int width) => ((bits >> by) | (bits << (width - by))) & ((1UL << width) - 1);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void WeighAll(List<Point> points, RandomStream? random)
    {
        Pattern? pattern = null;
        (ulong Ring, int Final) last = default;
        foreach (Point point in points)
        {
            point.HelicityDraws = random is null ? default : (random.Next(), random.Next());
            (ulong Ring, int Final) key = (TurnRing(point), point.Channel.KindOfFinal);
            if ((pattern is null || key != last) && !patterns.TryGetValue(last = key, out pattern))
            {
                pattern = patterns[key] = NewPattern(legs.InRingOrder(point));
            }

            if (!pattern.IsListed)
            {
                pattern.IsListed = true;
                waiting.Add(pattern);
            }

            pattern.Points[pattern.Count++] = point;
            if (pattern.Count == Lanes.Count)
            {
                Evaluate(pattern, draws: random is not null);
            }
        }

        foreach (Pattern unfilled in waiting)
        {
            unfilled.IsListed = false;
            if (unfilled.Count > 0)
            {
                Evaluate(unfilled, draws: random is not null);
            }
        }

        waiting.Clear();
    }

    /// <summary>
    /// Turns the ring so that an antiquark comes last, in the same way for all rings of one pattern, and returns the pattern.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private ulong TurnRing(Point point)
    {
        int[] ring = point.Ring;
        int n = ring.Length, turn = 0;
        ulong code = 0, best = 0;
        for (int rest = point.Bonds; rest != 0; rest &= rest - 1)
        {
            int at = BitOperations.TrailingZeroCount(rest), next = at + 1 < n ? at + 1 : 0;
            code |= (ulong)model.Alike(legs.SortOf(point, ring[at])) << (BitsALeg * at);
            code |= (ulong)model.Alike(legs.SortOf(point, ring[next])) << (BitsALeg * next);
        }

        for (int rest = point.Bonds; rest != 0; rest &= rest - 1)
        {
            int by = BitOperations.TrailingZeroCount(rest) + 1;
            ulong turned = Rotate(code, BitsALeg * by, BitsALeg * n);
            (best, turn) = turned > best ? (turned, by) : (best, turn);
        }

        if (turn > 0)
        {
            point.Bonds = (int)Rotate((ulong)point.Bonds, turn, n);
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
    private void Evaluate(Pattern pattern, bool draws)
    {
        Lanes sampled = default, left = default;
        for (int lane = 0; lane < Lanes.Count; lane++)
        {
            Point point = pattern.Points[Math.Min(lane, pattern.Count - 1)];
            (Simd.Lane(ref sampled, lane), Simd.Lane(ref left, lane)) = point.HelicityDraws;
            (FourMomentum[] momenta, int[] ring) = (point.Momenta, point.Ring);
            for (int at = 0; at < momenta.Length; at++)
            {
                int leg = at < ring.Length ? ring[at] : at;
                Transposition.SetRow(states.Momenta + at, lane, momenta[leg], leg < 2 ? -1 : 1);
            }

            for (int at = 0; !draws && at < ring.Length; at++)
            {
                Simd.Lane(ref states.Helicities[at], lane) = point.Helicities[ring[at]];
            }

            for (int at = 0; !isQcd && at < point.Ring.Length; at++)
            {
                Simd.Lane(ref states.Flavours[at], lane) = Math.Abs(point.Partons[point.Ring[at]]);
            }
        }

        Transposition.ToLanes(states.Momenta, pattern.Points[0].Momenta.Length);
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

        for (int at = 0; at < job.Legs; at++)
        {
            negative |= Vector.LessThan(states.Helicities[at], Lanes.Zero) & new Vector<long>(1L << at);
        }

        for (int lane = 0; lane < pattern.Count; lane++)
        {
            Point point = pattern.Points[lane];
            point.HelicityWeight = multiplicity[lane];
            point.Leading = square[lane] * point.Channel.RingColour;
            point.Negative = (int)negative[lane];
            point.Spins = (pattern.Plan, (int)chosen[lane]);
        }

        pattern.Count = 0;
    }

    private sealed class Pattern(OrderedPlan plan, HelicityChoice? helicities)
    {
        public OrderedPlan Plan { get; } = plan;

        /// <summary>Null if all are summed.</summary>
        public HelicityChoice? Helicities { get; } = helicities;

        public Point[] Points { get; } = new Point[Lanes.Count];

        public int Count { get; set; }

        public bool IsListed { get; set; }
    }
}
