using System.Collections.Concurrent;
using System.Numerics;
using System.Runtime.CompilerServices;
using Jetwise.Amplitudes;
using Jetwise.Colour;
using Jetwise.Numerics;
using Jetwise.Sampling;

namespace Jetwise.Integrand;

/// <summary>
/// Evaluates the one colour-ordered amplitude of each point's ring, at sampled helicities. Points whose rings have quarks in the
/// same places wait for each other to fill a vector. One instance serves one thread.
/// </summary>
internal sealed unsafe class LeadingColour(Collision collision)
{
    private const int BitsAPlace = 3;

    private static readonly ConcurrentDictionary<(int Legs, int Bonds, int Summed), OrderedPlan> Plans = new();

    private readonly Dictionary<ulong, Pattern> patterns = [];
    private readonly List<Pattern> waiting = [];
    private readonly LegStates states = new();
    private readonly Scratch scratch = new(), results = new();

    // For each leg: 1 if it is massless, else 2 and up for each different mass.
    private readonly int[] massCodes =
    [
        .. Enumerable.Repeat(1, 2 + collision.Jets),
        .. collision.Masses.Select(mass => 2 + Array.IndexOf([.. collision.Masses.Distinct()], mass)),
    ];

    /// <summary>The point has its helicities and its <see cref="Point.Leading"/> after the next <see cref="Flush"/>.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Add(Point point)
    {
        ulong key = TurnRing(point);
        if (!patterns.TryGetValue(key, out Pattern? pattern))
        {
            pattern = patterns[key] = new Pattern(point, collision);
        }

        if (!pattern.IsListed)
        {
            pattern.IsListed = true;
            waiting.Add(pattern);
        }

        pattern.Points[pattern.Count++] = point;
        if (pattern.Count == Lanes.Count)
        {
            Evaluate(pattern);
        }
    }

    public void Flush()
    {
        foreach (Pattern pattern in waiting)
        {
            pattern.IsListed = false;
            if (pattern.Count > 0)
            {
                Evaluate(pattern);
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
            int at = BitOperations.TrailingZeroCount(rest);
            code |= (ulong)massCodes[ring[at]] << (BitsAPlace * at);
        }

        for (int rest = point.Bonds; rest != 0; rest &= rest - 1)
        {
            int by = BitOperations.TrailingZeroCount(rest) + 1;
            ulong turned = Rotate(code, BitsAPlace * by, BitsAPlace * n);
            (best, turn) = turned > best ? (turned, by) : (best, turn);
        }

        if (turn > 0)
        {
            point.Bonds = (int)Rotate((ulong)point.Bonds, turn, n);
            Span<int> twice = stackalloc int[2 * LegStates.MaxLegs];
            for (int at = 0; at < n; at++)
            {
                twice[at] = twice[at + n] = ring[at];
            }

            twice.Slice(turn, n).CopyTo(ring);
        }

        return best;
    }

    private static ulong Rotate(ulong bits, int by, int width) => ((bits >> by) | (bits << (width - by))) & ((1UL << width) - 1);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Evaluate(Pattern pattern)
    {
        int legs = pattern.Masses.Length;
        Lanes uniform = default;
        for (int lane = 0; lane < Lanes.Count; lane++)
        {
            Point point = pattern.Points[Math.Min(lane, pattern.Count - 1)];
            Simd.Lane(ref uniform, lane) = point.HelicityDraw;
            for (int at = 0; at < legs; at++)
            {
                states.Momenta[at].SetOutgoing(lane, point.Momenta, point.Ring[at]);
            }
        }

        Lanes multiplicity = pattern.Helicities.Choose(states, uniform, scratch);
        ComplexLanes* amplitudes = results.Take<ComplexLanes>(pattern.SpinStates);
        pattern.Plan.Evaluate(states.Momenta, states.Helicities, pattern.Masses, scratch, amplitudes);
        Lanes square = Lanes.Zero;
        for (int state = 0; state < pattern.SpinStates; state++)
        {
            square += amplitudes[state].Norm;
        }

        Vector<long> negative = default;
        for (int at = 0; at < legs; at++)
        {
            negative |= Vector.LessThan(states.Helicities[at], Lanes.Zero) & new Vector<long>(1L << at);
        }

        for (int lane = 0; lane < pattern.Count; lane++)
        {
            Point point = pattern.Points[lane];
            point.Factor *= multiplicity[lane];
            point.Leading = square[lane] * point.Channel.RingColour;
            point.Negative = (int)negative[lane];
        }

        pattern.Count = 0;
    }

    private sealed class Pattern
    {
        public Pattern(Point point, Collision collision)
        {
            // A line is numbered by the bonds before its antiquark.
            int n = point.Ring.Length;
            Leg[] legs =
            [
                .. point.Ring.Select((leg, at) => new Leg(
                    point.KindAt(at),
                    BitOperations.PopCount((uint)(point.Bonds & ((1 << (point.IsBond(at) ? at : (at + n - 1) % n)) - 1))),
                    leg < 2 ? 0 : collision.MassOf(leg - 2))),
            ];
            Masses = Array.ConvertAll(legs, leg => leg.Mass);
            int summed = Leg.SummedSpins(Masses);
            SpinStates = 1 << BitOperations.PopCount((uint)summed);
            Helicities = new HelicityChoice(legs, summed);
            Plan = Plans.GetOrAdd((n, point.Bonds, summed), _ =>
            {
                var graph = CurrentGraph.Ring(legs, summed);
                (int, int)[] outputs = [.. graph.Tops.Select((top, index) => (top.Current, index))];
                return new OrderedPlan(graph, outputs, SpinStates - outputs.Length);
            });
        }

        public int SpinStates { get; }

        public OrderedPlan Plan { get; }

        public HelicityChoice Helicities { get; }

        public double[] Masses { get; }

        public Point[] Points { get; } = new Point[Lanes.Count];

        public int Count { get; set; }

        public bool IsListed { get; set; }
    }
}
