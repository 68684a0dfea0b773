using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using Jetwise.Numerics;

namespace Jetwise.Paper;

/// <summary>The sums of <see cref="LanePathSum"/> for one point, since SARGE draws one at a time.</summary>
internal sealed unsafe class PathSum
{
    private const int Width = 4;

    private readonly Scratch memory = new();
    private readonly int nodes, stride;
    private readonly double* edges;

    // onward[set × stride + j]: the paths through the set, with one more step to j.
    private readonly double* onward;

    public PathSum(int nodes)
    {
        (this.nodes, stride) = (nodes, (nodes + Width - 1) / Width * Width);
        edges = memory.TakeZeroed<double>(stride * (nodes + (1 << nodes)));
        onward = edges + (stride * nodes);
    }

    public int All => (1 << nodes) - 1;

    public ref double Start(int node) => ref onward[node];

    public ref double Edge(int from, int to) => ref edges[(from * stride) + to];

    /// <summary>The sum over the paths through all of a set that end at one of its nodes.</summary>
    public double Ending(int set, int last) => onward[((set ^ (1 << last)) * stride) + last];

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Run()
    {
        double* table = onward, steps = edges;
        int width = stride, all = All;
        for (int set = 1; set < all; set++)
        {
            Vector256<double> first = default, second = default, third = default, fourth = default;
            for (int rest = set; rest != 0; rest &= rest - 1)
            {
                int last = BitOperations.TrailingZeroCount(rest);
                var paths = Vector256.Create(table[((set ^ (rest & -rest)) * width) + last]);
                double* row = steps + (last * width);
                first += paths * Vector256.Load(row);
                if (width > Width)
                {
                    second += paths * Vector256.Load(row + Width);
                    if (width > 2 * Width)
                    {
                        third += paths * Vector256.Load(row + (2 * Width));
                        fourth += paths * Vector256.Load(row + width - Width);
                    }
                }
            }

            double* target = table + (set * width);
            if (width > 2 * Width)
            {
                third.Store(target + (2 * Width));
                fourth.Store(target + width - Width);
            }

            second.Store(target + (width > Width ? Width : 0));
            first.Store(target);
        }
    }

    /// <summary>
    /// Draws the last node of a path through <paramref name="set"/> in proportion to the paths, each times its step to
    /// <paramref name="next"/>, a node outside the set. Repeating this draws a whole path, backwards.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public int DrawBefore(int set, int next, RandomStream random)
    {
        double left = random.Next() * onward[(set * stride) + next];
        int chosen = 0;
        for (int rest = set; rest != 0; rest &= rest - 1)
        {
            int last = BitOperations.TrailingZeroCount(rest);
            double weight = Ending(set, last) * Edge(last, next);

            // Without a branch, which the processor could not foresee.
            chosen += (last - chosen) * ((left > 0 ? 1 : 0) & (weight > 0 ? 1 : 0));
            left -= weight;
        }

        return chosen;
    }
}
