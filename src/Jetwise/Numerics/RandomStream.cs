using System.Numerics;
using System.Runtime.CompilerServices;

namespace Jetwise.Numerics;

/// <summary>What a random stream is for. Different uses never share numbers.</summary>
internal enum StreamUse
{
    Run,
    WarmUp,
    MatrixElement,
    Shuffle,
}

/// <summary>
/// Uniform random numbers from Threefry-4×64-20 (Salmon, Moraes, Dror and Shaw, 2011), keyed by the seed, on the counter
/// (position, batch, shard, use). The cipher is a bijection, so two streams of one seed provably share no block.
/// </summary>
internal sealed class RandomStream(ulong seed, StreamUse use = StreamUse.Run, int shard = 0, long batch = 0)
{
    private const int Blocks = 64;
    private readonly double[] buffer = new double[4 * Blocks];
    private int next = 4 * Blocks;
    private ulong position;

    private static ReadOnlySpan<byte> Rotations => [14, 16, 52, 57, 23, 40, 5, 37, 25, 33, 46, 12, 58, 22, 32, 32];

    /// <summary>Uniform on the open interval (0, 1).</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double Next()
    {
        if (next == 4 * Blocks)
        {
            Refill();
        }

        return buffer[next++];
    }

    /// <summary>A few numbers at once.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Fill(Span<double> numbers)
    {
        if (next + numbers.Length > 4 * Blocks)
        {
            Refill();
        }

        buffer.AsSpan(next, numbers.Length).CopyTo(numbers);
        next += numbers.Length;
    }

    /// <summary>Uniform on 0 … count − 1.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int Next(int count) => Math.Min(double.ConvertToIntegerNative<int>(Next() * count), count - 1);

    public void Shuffle<T>(Span<T> items)
    {
        for (int i = items.Length - 1; i > 0; i--)
        {
            int j = Next(i + 1);
            (items[i], items[j]) = (items[j], items[i]);
        }
    }

    /// <summary>An index drawn in proportion to its weight; <paramref name="total"/> is their positive sum.</summary>
    public int Choose(ReadOnlySpan<double> weights, double total)
    {
        double left = Next() * total;
        int chosen = 0;
        for (int i = 0; i < weights.Length && left > 0; i++)
        {
            if (weights[i] > 0)
            {
                chosen = i;
                left -= weights[i];
            }
        }

        return chosen;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Refill()
    {
        ReadOnlySpan<ulong> key = [seed, 0, 0, 0, seed ^ 0x1BD11BDAA9FC1A22, seed, 0, 0, 0];
        for (int block = 0; block < Blocks; block += Vector<ulong>.Count)
        {
            Vector<ulong> a = Vector.CreateSequence(position + (ulong)block + seed, 1UL);
            Vector<ulong> b = new((ulong)batch), c = new((ulong)shard), d = new((ulong)use);
            for (int injection = 1; injection <= 5; injection++)
            {
                ReadOnlySpan<byte> by = Rotations.Slice(injection % 2 == 1 ? 0 : 8, 8);
                for (int round = 0; round < 8; round += 4)
                {
                    Mix(ref a, ref b, by[round]);
                    Mix(ref c, ref d, by[round + 1]);
                    Mix(ref a, ref d, by[round + 2]);
                    Mix(ref c, ref b, by[round + 3]);
                }

                a += new Vector<ulong>(key[injection]);
                b += new Vector<ulong>(key[injection + 1]);
                c += new Vector<ulong>(key[injection + 2]);
                d += new Vector<ulong>(key[injection + 3] + (ulong)injection);
            }

            // Word by word, so that the order of the numbers does not depend on the vector width.
            Uniform(a).CopyTo(buffer, block);
            Uniform(b).CopyTo(buffer, Blocks + block);
            Uniform(c).CopyTo(buffer, (2 * Blocks) + block);
            Uniform(d).CopyTo(buffer, (3 * Blocks) + block);
        }

        position += Blocks;
        next = 0;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Mix(ref Vector<ulong> x, ref Vector<ulong> y, int rotation)
    {
        x += y;
        y = ((y << rotation) | (y >>> (64 - rotation))) ^ x;
    }

    /// <summary>The top 52 bits as the mantissa of a number in [1, 2), moved to the middle of its cell in (0, 1).</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Lanes Uniform(Vector<ulong> bits) =>
        Vector.AsVectorDouble((bits >>> 12) | new Vector<ulong>(0x3FF0000000000000)) - new Lanes(1 - (1.0 / (1L << 53)));
}
