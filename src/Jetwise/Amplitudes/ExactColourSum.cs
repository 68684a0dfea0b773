using System.Collections.Concurrent;
using System.Numerics;
using Jetwise.Colour;
using Jetwise.Numerics;

namespace Jetwise.Amplitudes;

/// <summary>
/// |M|² summed exactly over colour, for a number of quark lines and gluons, with the legs in the order of
/// <see cref="ColourBasis"/>. Identical quarks add one amplitude of distinct flavours for each way of joining them into
/// lines. Immutable and shared.
/// </summary>
internal sealed unsafe class ExactColourSum
{
    /// <summary>The work grows as (n − 2)!, and beyond this no longer fits in memory.</summary>
    public const int MaxLegs = 10;

    private static readonly ConcurrentDictionary<(int, int, int), Lazy<ExactColourSum>> Known = new();
    private static readonly Lock Building = new();

    private readonly ColourBasis basis;
    private readonly OrderedPlan plan;
    private readonly ColourMatrix matrix;
    private readonly GluonRings? rings;
    private readonly bool[] isRing;

    // joined[j][p]: the pairing, in true antiquarks, of the plan's pairing p when line l ends on antiquark Pairings[j][l].
    private readonly int[][] joined;
    private readonly int helicityStates;

    private ExactColourSum(int lines, int gluons, int summed)
    {
        basis = new ColourBasis(lines, gluons);
        helicityStates = 1 << BitOperations.PopCount((uint)summed);
        plan = Compile(summed);
        matrix = new ColourMatrix(basis);
        rings = lines == 0 ? new GluonRings(basis) : null;
        isRing = Array.ConvertAll(basis.Pairings, ColourBasis.IsRing);
        joined = Array.ConvertAll(basis.Pairings, ends =>
            Array.ConvertAll(basis.Pairings, pairing => Combinatorics.Rank(Array.ConvertAll(pairing, line => ends[line]))));
    }

    /// <param name="lines">The number of quark lines.</param>
    /// <param name="gluons">The number of gluons.</param>
    /// <param name="summed">
    /// The label of legs whose helicities are summed too, with shared currents. None may be an identical quark.
    /// </param>
    public static ExactColourSum Of(int lines, int gluons, int summed = 0) =>
        Known.GetOrAdd((lines, gluons, summed), _ => new(() => Build(lines, gluons, summed))).Value;

    /// <summary>The full-colour square at g_s = 1.</summary>
    public Lanes Evaluate(LegStates states, Workspace workspace) => Evaluate(states, workspace, null);

    /// <summary>
    /// The same, divided by Σ |A|² over all rings and all ways of joining identical quarks, at the same helicities.
    /// </summary>
    public Lanes RatioToRings(LegStates states, Workspace workspace)
    {
        Lanes ringSum = Lanes.Zero;
        return Evaluate(states, workspace, &ringSum) / ringSum;
    }

    private static ExactColourSum Build(int lines, int gluons, int summed)
    {
        // One at a time, since building the largest takes more memory than using it.
        lock (Building)
        {
            var sum = new ExactColourSum(lines, gluons, summed);
            if (sum.basis.Count * sum.helicityStates >= 40_000)
            {
                // Left to itself, the collector would keep the hundred megabytes of the graph from the system.
                GC.Collect(GC.MaxGeneration, GCCollectionMode.Aggressive, blocking: true, compacting: true);
            }

            return sum;
        }
    }

    private Lanes Evaluate(LegStates states, Workspace workspace, Lanes* ringSum)
    {
        int legs = basis.Legs.Length, count = helicityStates * basis.Count;
        ComplexLanes* amplitudes = workspace.Amplitudes.Take<ComplexLanes>(2 * count), spare = amplitudes + count;
        LegStates joinedLegs = workspace.Joined;
        bool any = basis.Lines <= 1;
        for (int join = 0; join < basis.Pairings.Length; join++)
        {
            int[] ends = basis.Pairings[join];
            Lanes possible = states.CanJoin(ends, legs);
            if (possible == Lanes.Zero && basis.Lines > 1)
            {
                continue;
            }

            joinedLegs.Join(states, ends, legs);
            ComplexLanes* ofJoin = basis.Lines <= 1 ? amplitudes : spare;
            plan.Evaluate(joinedLegs.Momenta, joinedLegs.Helicities, states.Masses, workspace.Currents, ofJoin);
            if (ringSum != null)
            {
                *ringSum += possible * (rings?.Sum(amplitudes, workspace.Currents) ?? SumOfRings(ofJoin));
            }

            if (basis.Lines > 1)
            {
                new Span<ComplexLanes>(amplitudes, any ? 0 : count).Clear();
                AddJoined(joined[join], possible * Combinatorics.Sign(ends), spare, amplitudes);
                any = true;
            }
        }

        Lanes sum = Lanes.Zero;
        for (int state = 0; any && state < helicityStates; state++)
        {
            sum += matrix.Sum(amplitudes + (state * basis.Count), spare);
        }

        return sum * ColourBasis.Normalisation(basis.Lines, basis.Gluons);
    }

    private Lanes SumOfRings(ComplexLanes* amplitudes)
    {
        Lanes sum = Lanes.Zero;
        for (int layout = 0; layout < helicityStates * basis.Layouts; layout++)
        {
            for (int order = 0; isRing[layout % isRing.Length] && order < basis.Orders; order++)
            {
                sum += amplitudes[(layout * basis.Orders) + order].Norm;
            }
        }

        return sum;
    }

    private void AddJoined(int[] pairings, Lanes factor, ComplexLanes* source, ComplexLanes* sum)
    {
        for (int layout = 0; layout < helicityStates * basis.Layouts; layout++)
        {
            int pairing = layout % pairings.Length;
            ComplexLanes* target = sum + ((layout - pairing + pairings[pairing]) * basis.Orders);
            for (int order = 0; order < basis.Orders; order++)
            {
                target[order].Add(factor, *source++);
            }
        }
    }

    private OrderedPlan Compile(int summed)
    {
        var graph = CurrentGraph.AllFlows(basis.Legs, summed);
        int root = basis.Legs.Length - 1;
        List<int> states = [.. graph.Tops.Select(top => (int)top.Key.Flipped).Distinct().Order()];
        (int, int)[] outputs =
        [
            .. from top in graph.Tops
               let structure = basis.IndexOf(ColourFlow.With(top.Key.Links, top.Key.Tail, root))
               orderby structure % basis.Orders, structure
               select (top.Current, (states.BinarySearch(top.Key.Flipped) * basis.Count) + structure),
        ];
        return new OrderedPlan(graph, outputs, (summed >> root & 1) * states.Count * basis.Count);
    }

    /// <summary>The memory of one thread.</summary>
    public sealed class Workspace
    {
        public Scratch Currents { get; } = new();

        public Scratch Amplitudes { get; } = new();

        public LegStates Joined { get; } = new();
    }
}
