using System.Diagnostics.CodeAnalysis;
using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.X86;

namespace Jetwise.Numerics;

/// <summary>What a random stream is for. Different uses never share numbers.</summary>
internal enum StreamUse
{
    Run,
    WarmUp,
    MatrixElement,
    Shuffle,
    Lifetime,
    Smearing,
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
        ulong parity = seed ^ 0x1BD11BDAA9FC1A22;
        for (int block = 0; block < Blocks; block += Vector<ulong>.Count)
        {
            // The key is (seed, 0, 0, 0, parity), and moves on by one word at each injection.
            Vector<ulong> a = Vector.CreateSequence(position + (ulong)block + seed, 1UL);
            Vector<ulong> b = new((ulong)batch), c = new((ulong)shard), d = new((ulong)use);
            OddRounds(ref a, ref b, ref c, ref d);
            d += new Vector<ulong>(parity + 1);
            EvenRounds(ref a, ref b, ref c, ref d);
            (c, d) = (c + new Vector<ulong>(parity), d + new Vector<ulong>(seed + 2));
            OddRounds(ref a, ref b, ref c, ref d);
            (b, c, d) = (b + new Vector<ulong>(parity), c + new Vector<ulong>(seed), d + new Vector<ulong>(3));
            EvenRounds(ref a, ref b, ref c, ref d);
            (a, b, d) = (a + new Vector<ulong>(parity), b + new Vector<ulong>(seed), d + new Vector<ulong>(4));
            OddRounds(ref a, ref b, ref c, ref d);
            (a, d) = (a + new Vector<ulong>(seed), d + new Vector<ulong>(5));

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
    private static void OddRounds(ref Vector<ulong> a, ref Vector<ulong> b, ref Vector<ulong> c, ref Vector<ulong> d)
    {
        (b, d) = (Turned(b, 14) ^ (a += b), Turned(d, 16) ^ (c += d));
        (d, b) = (Turned(d, 52) ^ (a += d), Turned(b, 57) ^ (c += b));
        (b, d) = (Turned(b, 23) ^ (a += b), Turned(d, 40) ^ (c += d));
        (d, b) = (Turned(d, 5) ^ (a += d), Turned(b, 37) ^ (c += b));
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void EvenRounds(ref Vector<ulong> a, ref Vector<ulong> b, ref Vector<ulong> c, ref Vector<ulong> d)
    {
        (b, d) = (Turned(b, 25) ^ (a += b), Turned(d, 33) ^ (c += d));
        (d, b) = (Turned(d, 46) ^ (a += d), Turned(b, 12) ^ (c += b));
        (b, d) = (Turned(b, 58) ^ (a += b), Turned(d, 22) ^ (c += d));
        (d, b) = (Turned(d, 32) ^ (a += d), Turned(b, 32) ^ (c += b));
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector<ulong> Turned(Vector<ulong> bits, [ConstantExpected] byte by) =>
        Avx512F.IsSupported && Lanes.Count == 8
            ? Avx512F.RotateLeft(bits.AsVector512(), by).AsVector()
            : (bits << by) | (bits >>> (64 - by));

    /// <summary>The top 52 bits as the mantissa of a number in [1, 2), moved to the middle of its cell in (0, 1).</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Lanes Uniform(Vector<ulong> bits) =>
        Vector.AsVectorDouble((bits >>> 12) | new Vector<ulong>(0x3FF0000000000000)) - new Lanes(1 - (1.0 / (1L << 53)));
}
