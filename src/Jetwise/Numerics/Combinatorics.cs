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
