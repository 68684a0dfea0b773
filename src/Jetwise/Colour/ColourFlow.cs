using System.Numerics;

namespace Jetwise.Colour;

/// <summary>
/// A colour flow, packed four bits a leg: for each quark or gluon, the gluon or antiquark to which its colour line runs.
/// </summary>
internal static class ColourFlow
{
    public static int Next(ulong flow, int leg) => (int)(flow >> (4 * leg)) & 15;

    public static ulong With(ulong flow, int leg, int next) => (flow & ~(15UL << (4 * leg))) | ((ulong)next << (4 * leg));

    /// <summary>The lines that leave the legs in the label <paramref name="sources"/>, turned round.</summary>
    public static ulong Reversed(ulong flow, int sources)
    {
        ulong reversed = 0;
        for (; sources != 0; sources &= sources - 1)
        {
            int leg = BitOperations.TrailingZeroCount(sources);
            reversed = With(reversed, Next(flow, leg), leg);
        }

        return reversed;
    }

    /// <summary>The leg among <paramref name="sources"/> whose line runs to <paramref name="leg"/>.</summary>
    public static int Previous(ulong flow, int sources, int leg)
    {
        while (Next(flow, BitOperations.TrailingZeroCount(sources)) != leg)
        {
            sources &= sources - 1;
        }

        return BitOperations.TrailingZeroCount(sources);
    }
}
