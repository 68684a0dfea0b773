using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using Jetwise.Colour;
using Jetwise.Kernels;
using Jetwise.Models;
using Jetwise.Skeletons;

namespace Jetwise.Amplitudes;

/// <summary>
/// The one rule that joins currents: the skeleton names the vertices, and each of their colour flows that fits is added.
/// </summary>
internal sealed partial class Recursion
{
    private const int MostInputs = 7;

    // The currents that meet, in the order in which they were picked, with their subsets.
    private readonly (int Subset, Entry Entry)[] picked = new (int, Entry)[MostInputs];

    private void JoinAll(int subset)
    {
        // The first part holds the lowest leg, so that each way to share out the legs comes once.
        Current[] wanted = live[subset];
        for (int rest = subset & (subset - 1), right = rest; right != 0; right = (right - 1) & rest)
        {
            if (bySubset[subset ^ right] is { } xs && bySubset[right] is { } ys)
            {
                JoinTwo(subset, subset ^ right, CollectionsMarshal.AsSpan(xs), CollectionsMarshal.AsSpan(ys), wanted);
            }
        }

        if (rules.HasWideVertices)
        {
            JoinMany(subset, subset, 0, null);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void JoinTwo(int subset, int left, ReadOnlySpan<Entry> xs, ReadOnlySpan<Entry> ys, Current[] wanted)
    {
        bool hasColours = flows.Kind == FlowChoice.Mode.Fitting;
        foreach (ref readonly Entry x in xs)
        {
            bool isOctet = hasColours && x.Current.Kind.Colour == 8 && !x.Key.IsAbelian;
            foreach (ref readonly Entry y in ys)
            {
                // Most pairs of octets with definite colours cannot meet, and this is where they are quickest to refuse.
                if (isOctet && x.Key.Second != y.Key.First && y.Key.Second != x.Key.First
                    && y.Current.Kind.Colour == 8 && !y.Key.IsAbelian)
                {
                    continue;
                }

                foreach (Junction junction in x.Current.Alone.With(y.Current).Junctions)
                {
                    if (Holds(wanted, junction.Result))
                    {
                        (picked[0], picked[1]) = ((left, x), (subset ^ left, y));
                        Join(subset, junction);
                    }
                }
            }
        }
    }

    /// <summary>Picks the inputs of a vertex with four or more legs, one after another.</summary>
    private void JoinMany(int subset, int left, int count, Meeting? meeting)
    {
        int lowest = left & -left;
        for (int others = left ^ lowest, part = others; ; part = (part - 1) & others)
        {
            bool isLast = part == others;
            foreach (Entry entry in isLast && count < 2 ? [] : CollectionsMarshal.AsSpan(bySubset[part | lowest]))
            {
                Meeting grown = !rules.IsInWideVertex(entry.Current.Kind)
                    ? Meeting.None : meeting?.With(entry.Current) ?? entry.Current.Alone;
                picked[count] = (part | lowest, entry);
                if (!isLast && grown.CanGrow)
                {
                    JoinMany(subset, others ^ part, count + 1, grown);
                }

                foreach (Junction junction in isLast ? grown.Junctions : [])
                {
                    if (Holds(live[subset], junction.Result))
                    {
                        Join(subset, junction);
                    }
                }
            }

            if (part == 0)
            {
                return;
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static bool Holds(Current[] currents, Current current)
    {
        foreach (Current other in currents)
        {
            if (other == current)
            {
                return true;
            }
        }

        return false;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Join(int subset, Junction junction)
    {
        // The inputs in the order of the vertex's legs: their ends, four bits each, and all that adds up.
        (ulong labels, ulong links, int state, int abelian, int sign, int before) = (0, 0, 0, 0, 1, 0);
        int[] inputs = junction.Inputs;
        for (int i = 0; i < inputs.Length; i++)
        {
            ref readonly Entry entry = ref picked[inputs[i]].Entry;
            labels |= (ulong)entry.Key.Ends << (8 * i);
            (links, state, abelian) =
                (links | entry.Key.Links, state + entry.Key.State, abelian | (entry.Key.IsAbelian ? 1 << i : 0));
            (sign, before) = (sign * entry.Sign * FermiSign(before, picked[inputs[i]].Subset), before | picked[inputs[i]].Subset);
        }

        bool holdsEpsilon = hasEpsilons && Array.Exists(inputs, input => SlotsOf(input) != 0);
        foreach (Rule rule in rules.Of(junction, abelian))
        {
            if (holdsEpsilon || rule.Flow.ToEpsilons.Length > 0)
            {
                JoinEpsilons(subset, junction, rule, state, sign * rule.Sign);
                continue;
            }

            (VertexFlow flow, ulong own, bool fits) = (rule.Flow, links, true);
            foreach (byte link in flow.Links)
            {
                fits &= TryLink(End(labels, link >> 4), End(labels, link & 15), ref own);
            }

            if (fits)
            {
                byte open = Key.EndsOf(End(labels, flow.First), End(labels, flow.Second));
                var key = new Key(own, state, (ushort)junction.Result.Id, open, flow.IsAbelian);
                Add(subset, key, junction, rule, sign * rule.Sign);
            }
        }

        static byte End(ulong labels, int end) => (byte)(end < 0 ? 0 : (labels >> (4 * end)) & 15);
    }

    private void Add(int subset, in Key key, Junction junction, Rule rule, int sign, bool isClosed = false)
    {
        (int left, int right) = (picked[junction.Inputs[0]].Entry.Field, picked[junction.Inputs[1]].Entry.Field);
        (ushort use, Halves halves) = (CurrentGraph.Join.Gauge, Halves.Both);
        switch (rule.Kind)
        {
            case RuleKind.Gluons:
                // The vertex is antisymmetric, so a sign is a swap.
                (left, right, sign) = sign > 0 ? (left, right, 1) : (right, left, 1);
                break;
            case RuleKind.Absorption:
                halves = graph.Fields[left].Halves.Swapped;
                break;
            case RuleKind.Annihilation:
                halves = (graph.Fields[left].Halves.Swapped & graph.Fields[right].Halves) == 0 ? Halves.None : halves;
                break;
            default:
                (use, halves) = UseOf(junction, rule);
                break;
        }

        if (halves != Halves.None && Find(subset, key, junction.Result, halves, isClosed) is >= 0 and int field)
        {
            graph.Add(field, left, junction.Inputs.Length > 2 ? FurtherInputs(junction) : right, sign < 0, use);
        }
    }

    private int FurtherInputs(Junction junction) =>
        graph.Add(Array.ConvertAll(junction.Inputs[1..], input => picked[input].Entry.Field));

    private (ushort Use, Halves Halves) UseOf(Junction junction, Rule rule)
    {
        int halves = 0, line = -1;
        foreach (int input in junction.Inputs)
        {
            ref CurrentGraph.Field field = ref graph.Fields[picked[input].Entry.Field];
            halves = field.Kind.Spin == Spin.Fermion ? (halves << 2) | (int)field.Halves : halves;
            line = field.Kind.IsTriplet ? OpenLine(picked[input].Subset) : line;
        }

        // A line that stands for others of its shape has only the vertices that they all have.
        VertexKernel? kernel = rule.Kind == RuleKind.Compiled ? rule.KernelFor(halves) : null;
        return line >= 0 && Array.IndexOf(lineTypes[line].Vertices, rule.Vertex) < 0 ? default
            : (graph.NumberOf(new(rule, kernel, line)), kernel?.Halves ?? Halves.Both);
    }

    /// <summary>The parity of sorting the fermions of <paramref name="left"/>, then <paramref name="right"/>.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private int FermiSign(int left, int right)
    {
        int swaps = 0;
        for (int rest = left & fermions; rest != 0; rest &= rest - 1)
        {
            swaps += BitOperations.PopCount((uint)(right & fermions & ((rest & -rest) - 1)));
        }

        return 1 - (2 * (swaps & 1));
    }
}
