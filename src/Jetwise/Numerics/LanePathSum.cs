using System.Numerics;
using System.Runtime.CompilerServices;

namespace Jetwise.Numerics;

/// <summary>
/// Sums start(i₁) edge(i₁, i₂) edge(i₂, i₃) … over all orders of visiting a set of nodes, for every set at once, in 2ⁿ n² steps
/// instead of n! (the dynamic programme of Held and Karp). Each lane has its own. One instance serves one thread.
/// </summary>
internal sealed unsafe class LanePathSum
{
    private readonly Scratch memory = new();
    private readonly int nodes;
    private readonly Lanes* edges, starts, endings;

    public LanePathSum(int nodes)
    {
        this.nodes = nodes;
        edges = memory.TakeZeroed<Lanes>(nodes * (nodes + 1 + (1 << nodes)));
        starts = edges + (nodes * nodes);
        endings = starts + nodes;
    }

    public int All => (1 << nodes) - 1;

    public ref Lanes Start(int node) => ref starts[node];

    public ref Lanes Edge(int from, int to) => ref edges[(to * nodes) + from];

    /// <summary>The sum over the paths through all of a set that end at one of its nodes.</summary>
    public ref Lanes Ending(int set, int last) => ref endings[(set * nodes) + last];

    /// <summary>The same for any end; 1 for the empty set.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Lanes Through(int set)
    {
        Lanes sum = set == 0 ? Lanes.One : default;
        for (int rest = set; rest != 0; rest &= rest - 1)
        {
            sum += Ending(set, BitOperations.TrailingZeroCount(rest));
        }

        return sum;
    }

    /// <summary>Sums the paths of up to so many nodes.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Run(int longest)
    {
        Lanes* table = endings, steps = edges;
        int n = nodes, all = All;
        for (int node = 0; node < n; node++)
        {
            table[((1 << node) * n) + node] = starts[node];
        }

        for (int set = 1; set < all; set++)
        {
            // Two next nodes at a time share the loads of the paths so far.
            Lanes* paths = table + (set * n);
            for (int free = BitOperations.PopCount((uint)set) < longest ? all ^ set : 0; free != 0; free &= free - 1)
            {
                int next = BitOperations.TrailingZeroCount(free);
                free = (free & (free - 1)) == 0 ? free : free & (free - 1);
                int other = BitOperations.TrailingZeroCount(free);
                Lanes* toNext = steps + (next * n), toOther = steps + (other * n);
                Lanes first = default, second = default;
                for (int rest = set; rest != 0; rest &= rest - 1)
                {
                    nint last = BitOperations.TrailingZeroCount(rest);
                    Lanes path = paths[last];
                    first = Simd.Plus(first, path, toNext[last]);
                    second = Simd.Plus(second, path, toOther[last]);
                }

                table[((set | (1 << next)) * n) + next] = first;
                table[((set | (1 << other)) * n) + other] = second;
            }
        }
    }

    /// <summary>
    /// In one lane, draws the node before <paramref name="last"/> on a path through <paramref name="set"/>, which holds both.
    /// Repeating this draws a whole path, backwards.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int DrawBefore(int lane, int set, int last, double uniform)
    {
        double left = uniform * ((double*)(endings + (set * nodes) + last))[lane];
        set ^= 1 << last;
        double* paths = (double*)(endings + (set * nodes)) + lane, steps = (double*)(edges + (last * nodes)) + lane;
        int chosen = BitOperations.TrailingZeroCount(set);
        for (int rest = set; rest != 0; rest &= rest - 1)
        {
            int node = BitOperations.TrailingZeroCount(rest);
            double weight = paths[node * Lanes.Count] * steps[node * Lanes.Count];

            // Without a branch, which the processor could not foresee.
            chosen += (node - chosen) * ((left > 0 ? 1 : 0) & (weight > 0 ? 1 : 0));
            left -= weight;
        }

        return chosen;
    }
}
