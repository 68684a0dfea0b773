using Jetwise.Numerics;

namespace Jetwise.Colour;

/// <summary>
/// The colour structures of a process. With quarks they are products of strings (q g … g q̄): a layout says how long each string
/// is and at which antiquark it ends, and a permutation of the gluons fills it. Gluons alone take the (n − 2)! nested commutators
/// Tr([[τ⁰, τ^σ1], … ] τⁿ⁻¹) of Del Duca, Dixon and Maltoni. The legs are the quarks, the gluons, then the antiquarks.
/// </summary>
internal sealed class ColourBasis
{
    private readonly List<int[]> lengths;

    public ColourBasis(int lines, int gluons)
    {
        (Lines, Gluons) = (lines, gluons);
        Permuted = lines == 0 ? gluons - 2 : gluons;
        Orders = (int)Combinatorics.Factorial(Permuted);
        Pairings = [.. Combinatorics.Permutations(lines)];
        lengths = lines == 0 ? [[Permuted]] : [.. Compositions(gluons, lines)];
    }

    public int Lines { get; }

    public int Gluons { get; }

    /// <summary>The number of gluons that are permuted, and the number of their orders.</summary>
    public int Permuted { get; }

    public int Orders { get; }

    /// <summary>The ways to give each quark an antiquark. Layout l has pairing l mod their number.</summary>
    public int[][] Pairings { get; }

    public int Layouts => lengths.Count * Pairings.Length;

    /// <summary>The number of structures. Each has the index layout × <see cref="Orders"/> + order.</summary>
    public int Count => Layouts * Orders;

    /// <summary>The legs at which strings start: the quarks, or the first gluon.</summary>
    public int Starts => Math.Max(1, Lines);

    /// <summary>What the square of an amplitude with Tr τ^a τ^b = δ and the source ψ γ ψ̄ lacks, at g_s = 1.</summary>
    public static double Normalisation(int strongOrder) => Math.ScaleB(1, -strongOrder);

    /// <summary>The number of rings that strings make with the lines. Gluons join all lines in one, at leading colour.</summary>
    public static int RingsOf(int[] pairing)
    {
        int rings = 0;
        for (int first = 0, seen = 0; first < pairing.Length; first++)
        {
            rings += 1 - (seen >> first & 1);
            for (int line = first; (seen >> line & 1) == 0; line = pairing[line])
            {
                seen |= 1 << line;
            }
        }

        return Math.Max(1, rings);
    }

    /// <summary>
    /// The strings of a layout. The order lists the gluons from the last to the first, so that neighbours in rank share a start.
    /// </summary>
    public ulong Flow(int layout, ReadOnlySpan<int> order)
    {
        ulong flow = 0;
        int position = Permuted;
        for (int start = 0; start < Starts; start++)
        {
            int leg = start;
            for (int i = 0; i < lengths[layout / Pairings.Length][start]; i++)
            {
                int next = Starts + order[--position];
                (flow, leg) = (ColourFlow.With(flow, leg, next), next);
            }

            flow = ColourFlow.With(flow, leg, Starts + Permuted + (Lines == 0 ? 0 : Pairings[layout % Pairings.Length][start]));
        }

        return flow;
    }

    /// <summary>The inverse of <see cref="Flow"/>.</summary>
    public int IndexOf(ulong flow)
    {
        Span<int> order = stackalloc int[Permuted], ends = stackalloc int[Starts];
        int[] counts = new int[Starts];
        int position = Permuted;
        for (int start = 0; start < Starts; start++)
        {
            int leg = ColourFlow.Next(flow, start);
            for (; leg < Starts + Permuted; leg = ColourFlow.Next(flow, leg), counts[start]++)
            {
                order[--position] = leg;
            }

            ends[start] = leg;
        }

        int composition = lengths.FindIndex(candidate => candidate.AsSpan().SequenceEqual(counts));
        int layout = (composition * Pairings.Length) + Combinatorics.Rank(ends);
        return (layout * Orders) + Combinatorics.Rank(order);
    }

    private static IEnumerable<int[]> Compositions(int total, int parts) => parts == 1
        ? [[total]]
        : from first in Enumerable.Range(0, total + 1)
          from rest in Compositions(total - first, parts - 1)
          select (int[])[first, .. rest];
}
