namespace Jetwise.Numerics;

/// <summary>Factorials and permutations.</summary>
internal static class Combinatorics
{
    /// <summary>n!, for n up to 20.</summary>
    public static long Factorial(int n) => n <= 1 ? 1 : n * Factorial(n - 1);

    /// <summary>The number of ways to permute equal items among themselves: Π n!.</summary>
    public static long Symmetry<T>(ReadOnlySpan<T> items)
        where T : IEquatable<T>
    {
        long product = 1;
        for (int i = 0; i < items.Length; i++)
        {
            product *= items[..(i + 1)].Count(items[i]);
        }

        return product;
    }

    /// <summary>The permutations of 0 … n − 1 in the order of <see cref="Rank"/>, each in an array of its own.</summary>
    public static IEnumerable<int[]> Permutations(int n)
    {
        if (n == 0)
        {
            return [[]];
        }

        return Enumerable.Range(0, n).SelectMany(last =>
            Permutations(n - 1).Select(rest => (int[])[.. rest.Select(item => item < last ? item : item + 1), last]));
    }

    /// <summary>The index of the relative order of distinct items, with the last item as the most significant digit.</summary>
    public static int Rank(ReadOnlySpan<int> items)
    {
        int rank = 0;
        for (int i = items.Length - 1; i > 0; i--)
        {
            int smaller = 0;
            for (int j = 0; j < i; j++)
            {
                smaller += items[j] < items[i] ? 1 : 0;
            }

            rank = (rank * (i + 1)) + smaller;
        }

        return rank;
    }

    /// <summary>Whether each of some claims can have an item of its own that fits it, by Kuhn's augmenting paths.</summary>
    public static bool CanMatch(int claims, int items, Func<int, int, bool> fits)
    {
        // One more than the claim that holds each item.
        int[] holders = claims == 0 ? [] : new int[items];
        bool Place(int claim, ref long tried)
        {
            for (int item = 0; item < items; item++)
            {
                if ((tried >> item & 1) == 0 && fits(claim, item))
                {
                    tried |= 1L << item;
                    if (holders[item] == 0 || Place(holders[item] - 1, ref tried))
                    {
                        holders[item] = claim + 1;
                        return true;
                    }
                }
            }

            return false;
        }

        int placed = 0;
        for (long tried = 0; placed < claims && Place(placed, ref tried); tried = 0)
        {
            placed++;
        }

        return placed == claims;
    }

    /// <summary>+1 for an even permutation, −1 for an odd one.</summary>
    public static int Sign(ReadOnlySpan<int> items)
    {
        int sign = 1;
        for (int i = 0; i < items.Length; i++)
        {
            for (int j = 0; j < i; j++)
            {
                sign = items[j] > items[i] ? -sign : sign;
            }
        }

        return sign;
    }
}
