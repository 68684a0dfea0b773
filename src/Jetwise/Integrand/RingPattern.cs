using System.Numerics;
using System.Runtime.CompilerServices;
using Jetwise.Channels;

namespace Jetwise.Integrand;

/// <summary>
/// Writes rings that differ only in where they start, or in their order, in one way, so that they share a plan.
/// </summary>
internal static class RingPattern
{
    /// <summary>
    /// Turns each ring so that an antiquark comes last, sorts the rings, and returns the pattern that they then have.
    /// </summary>
    /// <param name="ring">The rings.</param>
    /// <param name="pattern">A number for each position.</param>
    /// <param name="bits">The size of those numbers.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static ulong Standardise(ref ColourRing ring, ulong pattern, int bits)
    {
        if (ring.Antiquarks == 0)
        {
            return pattern;
        }

        ulong legs = 0;
        for (int at = 0; at < ring.Length; at++)
        {
            legs |= (ulong)ring[at] << (AmplitudeLegs.BitsALeg * at);
        }

        Span<Part> parts = stackalloc Part[Amplitudes.FastPaths.MostRings];
        int count = 0;
        for (int start = 0, end; start < ring.Length; start = end)
        {
            end = ring.EndOf(start);
            Part part =
                Turned(new(end - start, pattern >> (bits * start), (ulong)ring.Antiquarks >> start,
                    legs >> (AmplitudeLegs.BitsALeg * start)), bits);
            int to = count++;
            for (; to > 0 && (parts[to - 1].Length, parts[to - 1].Pattern).CompareTo((part.Length, part.Pattern)) > 0; to--)
            {
                parts[to] = parts[to - 1];
            }

            parts[to] = part;
        }

        (pattern, ring.Antiquarks, ring.Breaks) = (0, 0, 0);
        Span<int> order = ring.Legs;
        for (int i = 0, start = 0; i < count; start += parts[i++].Length)
        {
            pattern |= parts[i].Pattern << (bits * start);
            ring.Antiquarks |= (int)parts[i].Antiquarks << start;
            ring.Breaks |= (1 << start) & ~1;
            for (int at = 0; at < parts[i].Length; at++)
            {
                order[start + at] = (int)(parts[i].Legs >> (AmplitudeLegs.BitsALeg * at)) & ((1 << AmplitudeLegs.BitsALeg) - 1);
            }
        }

        return pattern;
    }

    /// <summary>The turn with the highest pattern. Bits beyond its length are dropped.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Part Turned(Part ring, int bits)
    {
        (int n, int turn, ulong best) = (ring.Length, 0, 0);
        for (ulong rest = ring.Antiquarks & ((1UL << n) - 1); rest != 0; rest &= rest - 1)
        {
            int by = BitOperations.TrailingZeroCount(rest) + 1;
            ulong turned = Rotate(ring.Pattern, bits * by, bits * n);
            (best, turn) = turned > best ? (turned, by) : (best, turn);
        }

        return new(n, best, Rotate(ring.Antiquarks, turn, n),
            Rotate(ring.Legs, AmplitudeLegs.BitsALeg * turn, AmplitudeLegs.BitsALeg * n));
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static ulong Rotate(ulong bits, int by, int width)
    {
        ulong all = (1UL << width) - 1;
        return (((bits & all) >> by) | (bits << (width - by))) & all;
    }

    /// <summary>One ring, with what its positions hold as packed digits.</summary>
    private readonly record struct Part(int Length, ulong Pattern, ulong Antiquarks, ulong Legs);
}
