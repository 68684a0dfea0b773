using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using Jetwise.Colour;
using Jetwise.Kernels;
using Jetwise.Models;
using Jetwise.Skeletons;

namespace Jetwise.Amplitudes;

/// <summary>
/// Builds the currents of the subsets of some legs, from the smallest up. One leg, the root, closes the amplitude, unless that is
/// closed on its <see cref="Middles"/>. The legs are those of the hard process, or the products of one decay with their parent as
/// the root.
/// </summary>
internal sealed partial class Recursion
{
    private readonly CurrentGraph graph;
    private readonly VertexRules rules;
    private readonly LiveCurrents live;
    private readonly FlowChoice flows;
    private readonly ColourEnds ends;
    private readonly ParticleKind[] kinds;
    private readonly List<Entry>?[] bySubset;
    private readonly Dictionary<Key, int> found = [];

    // The leg of the whole process that each of these is.
    private readonly int[] legs;

    // Labels of legs: the two ends of each line, all fermions, and the octets whose currents come in mirror pairs.
    private readonly int[] lines;
    private readonly LineType[] lineTypes;
    private readonly int fermions, mirrored, colourless, root;

    // The subset whose currents the root closes, which is the empty one if it closes none.
    private readonly int top;
    private readonly bool closesInMiddle;

    // For each state of a top current, the halves that it has in any flow.
    private readonly Dictionary<int, Halves> topHalves = [];

    // For the subset in hand, the current that stands for each of its like; null if each stands for itself.
    private Dictionary<Current, Current>? alike;

    private Recursion(
        CurrentGraph graph, VertexRules rules, int[] legs, int[] codes, int root, FlowChoice flows, LiveCurrents live)
    {
        (this.graph, this.rules, this.legs, this.root, this.flows) = (graph, rules, legs, root, flows);
        (this.live, kinds) = (live, Array.ConvertAll(codes, code => rules.Skeleton.Model[code]));
        (ends, bySubset) = (new(Array.ConvertAll(kinds, kind => kind.Colour)), new List<Entry>?[1 << codes.Length]);
        closesInMiddle = flows.Kind == FlowChoice.Mode.Basis && graph.Library.Paths.Middles
            && rules.Gluons != FieldLayout.WholeStrength && graph.Externals.Coloured >= LeastForMiddles;
        top = closesInMiddle ? 0 : (bySubset.Length - 1) ^ (1 << root);
        Externals all = graph.Externals;
        (lines, lineTypes) = IsDecay ? ([], []) : (new int[all.Lines], graph.Library.TypesOf(all));
        for (int leg = 0; leg < codes.Length; leg++)
        {
            fermions |= kinds[leg].IsFermion ? 1 << leg : 0;
            colourless |= kinds[leg].IsColoured ? 0 : 1 << leg;
            mirrored |= flows.Kind == FlowChoice.Mode.Basis && kinds[leg].Colour == 8 && leg != root
                && (leg > 0 || lines.Length > 0) ? 1 << leg : 0;
            if (lines.Length > 0 && all.Legs[leg].Line >= 0)
            {
                lines[all.Legs[leg].Line] |= 1 << leg;
            }
        }

        Build();
    }

    public IReadOnlyList<Entry> Tops => bySubset[top] ?? [];

    private bool IsDecay => legs.Length < kinds.Length;

    public static Recursion OfHardProcess(CurrentGraph graph, FlowChoice flows, LiveCurrents? live)
    {
        Externals all = graph.Externals;
        int[] legs = [.. Enumerable.Range(0, all.Hard)];
        return new(graph, graph.Library.Rules, legs, Array.ConvertAll(legs, leg => all.Legs[leg].Code), all.Root, flows,
            live ?? new(graph.Library.Skeleton, all.NumbersIn(graph.Library.Skeleton)));
    }

    public IEnumerable<Closing> Closings(Entry current) =>
        from closer in bySubset[1 << root] ?? []
        where !closer.Key.IsAbelian && (topHalves[current.Key.State] & graph.Fields[closer.Field].Halves) != 0
        select new Closing(current.Field, closer.Field, current.Key.Links, current.Key.State + closer.Key.State);

    private void Build()
    {
        for (int subset = 1, all = bySubset.Length - 1; subset <= all; subset++)
        {
            if (BitOperations.IsPow2(subset))
            {
                AddLeg(BitOperations.TrailingZeroCount(subset));
            }
            else if ((subset >> root & 1) == 0 ? !IsLarge(subset) : IsLarge(all ^ subset))
            {
                BuildCurrents(subset);
            }
        }

        if (closesInMiddle)
        {
            CloseMiddles();
        }
    }

    /// <summary>False if the subset has none.</summary>
    private bool BuildCurrents(int subset)
    {
        if (OpenLine(subset) == -2 || !flows.MayHold(subset, ends.Tails) || live[subset] is [])
        {
            return false;
        }

        found.Clear();
        alike = graph.Library.Paths.Lines || subset == top ? null : live.AlikeIn(subset);
        int first = graph.Fields.Length;
        JoinAll(subset);
        AddReflections(subset);
        foreach (ref CurrentGraph.Field field in subset == top || IsLarge(subset) ? [] : graph.Fields[first..])
        {
            // The numerator of a massless fermion exchanges its halves, and a mass mixes them.
            field.Halves = field.Kind is { Spin: Spin.Fermion, Propagator: null }
                && rules.Skeleton.Model.Mass(field.Kind.Code) == 0
                ? field.Halves.Swapped : Halves.Both;
        }

        return bySubset[subset] is not null;
    }

    /// <summary>The line that is left open in a subset: −1 if none is, −2 if several are.</summary>
    private int OpenLine(int subset)
    {
        int open = -1;
        for (int line = 0; line < lines.Length; line++)
        {
            if (BitOperations.IsPow2(subset & lines[line]))
            {
                open = open == -1 ? line : -2;
            }
        }

        return open;
    }

    private (int First, int Second) EndsOf(int leg) => flows.Colours is not { } colours || !kinds[leg].IsColoured ? ends.Of(leg)
        : kinds[leg].Colour switch { 3 => (colours[leg].Tail, 0), -3 => (colours[leg].Head, 0), _ => colours[leg] };

    private void AddLeg(int leg)
    {
        if (leg == legs.Length)
        {
            return;
        }

        (ParticleKind kind, int own, (int first, int second)) = (kinds[leg], legs[leg], EndsOf(leg));
        Current current = live.Of(leg);
        List<Entry> entries = bySubset[1 << leg] = [];
        void Add(int state, int helicity, Halves halves, int lastJoin = -1, bool isAbelian = false) => entries.Add(new(
            new(0, state, 0, isAbelian ? default : Key.EndsOf(first, second), isAbelian), current,
            graph.Add(new CurrentGraph.Field(kind, isAbelian, (sbyte)helicity, halves, 1 << own, lastJoin)
            {
                Projection = (byte)(lastJoin < 0 ? 0 : graph.Externals.Legs[own].Polarisation.Bits),
            }), 1));

        // A leg that decays has the current of its products in place of a wave function.
        if (graph.Externals.ProductsOf(own) is [_, ..] products)
        {
            int[] codes = Array.ConvertAll(products, product => graph.Externals.Legs[product].Code);
            Skeleton skeleton = DiagramSearch.OfDecay(rules.Skeleton.Model, kind.Code, codes, graph.Externals.Legs[own].Choice)!;
            var inner = new Recursion(
                graph, DecayColour.RulesOf(skeleton, graph.Library.Rules.Gluons),
                products, [.. codes, kind.AntiCode], codes.Length,
                FlowChoice.All,
                new(skeleton,
                    [.. codes.Select(code => skeleton.Table.Leg(code, false)), skeleton.Table.Leg(kind.AntiCode, true)]));
            foreach (Entry decay in inner.Tops.Where(one => one.Key.Links == inner.Tops[0].Key.Links))
            {
                Add(decay.Key.State, 0, Halves.Both, graph.Fields[decay.Field].LastJoin);
            }
        }
        else if (!graph.States.IsSummed(own))
        {
            Add(0, CurrentGraph.Field.ByLane, Halves.Both);
        }

        bool isChiral = kind.Spin == Spin.Fermion && rules.Skeleton.Model.Mass(kind.Code) == 0;
        foreach ((int helicity, int state) in graph.States.Of(own))
        {
            Add(state, helicity, !isChiral ? Halves.Both : helicity > 0 ? Halves.Upper : Halves.Lower);
        }

        if (flows.Kind == FlowChoice.Mode.Fitting && kind.Colour == 8 && first == second && lines.Length > 0)
        {
            // What makes a diagonal gluon traceless.
            Add(0, CurrentGraph.Field.ByLane, Halves.Both, isAbelian: true);
        }
    }

    /// <summary>
    /// Whether the subset is of octets that occur in both directions, so that only one of the two need be computed.
    /// </summary>
    private bool ReflectsIn(int subset) =>
        (subset & ~(mirrored | colourless)) == 0 && BitOperations.PopCount((uint)(subset & mirrored)) > 1;

    /// <summary>J(n, …, 1) = (−1)ⁿ⁻¹ J(1, …, n).</summary>
    private void AddReflections(int subset)
    {
        if (subset != top && ReflectsIn(subset) && bySubset[subset] is { } entries)
        {
            int octets = subset & mirrored, sign = BitOperations.PopCount((uint)octets) % 2 == 0 ? -1 : 1;
            entries.AddRange(entries.ConvertAll(entry => entry with
            {
                Key = entry.Key with
                {
                    Links = ColourFlow.Reversed(entry.Key.Links, octets & ~(1 << entry.Key.Second)),
                    Ends = Key.EndsOf(entry.Key.Second, entry.Key.First),
                },
                Sign = sign,
            }));
        }
    }

    /// <summary>The current with a key, which is added if it is new; −1 if it is not needed.</summary>
    private int Find(int subset, Key key, Current current, Halves halves, bool isClosed)
    {
        if (subset == top ? !isClosed && !TryClose(ref key) : key.First > key.Second && ReflectsIn(subset))
        {
            return -1;
        }

        if (alike is not null)
        {
            current = alike[current];
            key = key with { Current = (ushort)current.Id };
        }

        ref int index = ref CollectionsMarshal.GetValueRefOrAddDefault(found, key, out bool exists);
        if (!exists)
        {
            index = graph.Add(new CurrentGraph.Field(current.Kind, key.IsAbelian, 0, Halves.None, WholeLabel(subset))
            {
                IsVetoed = subset != top && rules.Skeleton.Rule.Vetoes(current)
                    && rules.Skeleton.Model.Width(current.Kind.Code) > 0,
            });
            (bySubset[subset] ??= []).Add(new(key, current, index, 1));
        }

        graph.Fields[index].Halves |= halves;
        if (subset == top)
        {
            topHalves[key.State] = topHalves.GetValueOrDefault(key.State) | halves;
        }

        return index;
    }

    private int WholeLabel(int subset)
    {
        int label = IsDecay ? 0 : subset;
        for (int leg = 0; IsDecay && leg < legs.Length; leg++)
        {
            label |= (subset >> leg & 1) << legs[leg];
        }

        return label;
    }

    /// <summary>Joins the ends of a current to those of the closing leg. All that then have one flow and state are one.</summary>
    private bool TryClose(ref Key key)
    {
        ((int first, int second), ulong links) = (EndsOf(root), key.Links);
        bool fits = !key.IsAbelian && TryMeet(key, kinds[root].Colour, first, second, ref links);
        key = new(links, key.State, 0, 0, false);
        return fits;
    }

    /// <summary>Joins the ends of a current to the two of its other side, which has some colour.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private bool TryMeet(in Key key, int colour, int first, int second, ref ulong links) => colour switch
    {
        1 => true,
        3 => TryLink(first, key.First, ref links),
        -3 => TryLink(key.First, first, ref links),
        6 => TryLink(first, key.First, ref links) && TryLink(second, key.Second, ref links),
        -6 => TryLink(key.First, first, ref links) && TryLink(key.Second, second, ref links),
        _ => TryLink(key.Second, first, ref links) && TryLink(second, key.First, ref links),
    };

    /// <summary>In a basis, octets alone start with leg 0 and end with the root, which so leads to it.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private bool TryLink(int tail, int head, ref ulong links) =>
        flows.TryLink(tail, head, ref links) && (flows.Kind != FlowChoice.Mode.Basis || (head == 0) == (tail == root));

    /// <summary>What tells the currents of one subset apart.</summary>
    /// <param name="Links">The <see cref="ColourFlow"/> so far.</param>
    /// <param name="State">The helicities of the summed legs, as <see cref="HelicityStates"/> numbers them.</param>
    /// <param name="Current">The number of its particle and orders in the skeleton.</param>
    /// <param name="Ends">Its two open ends, four bits each; see <see cref="VertexFlow"/>.</param>
    /// <param name="IsAbelian">Whether it is the trace part of an octet.</param>
    public readonly record struct Key(ulong Links, int State, ushort Current, byte Ends, bool IsAbelian)
    {
        public int First => Ends & 15;

        public int Second => Ends >> 4;

        public static byte EndsOf(int first, int second) => (byte)(first | (second << 4));

        public override int GetHashCode() => (int)((Links * 0x9E3779B97F4A7C15) >> 32)
            ^ (State * 0x10001) ^ (Current << 9) ^ (IsAbelian ? 256 : 0) ^ Ends;
    }

    /// <summary>The current with this key is Sign × the graph's field.</summary>
    public readonly record struct Entry(Key Key, Current Current, int Field, int Sign);
}
