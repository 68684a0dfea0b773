using System.Runtime.CompilerServices;
using Jetwise.Numerics;

namespace Jetwise.Colour;

/// <summary>
/// Σ |A|² over all (n − 1)! rings of n gluons, from the (n − 2)! amplitudes of the commutator basis (Kleiss-Kuijf).
/// </summary>
internal sealed unsafe class GluonRings(ColourBasis basis)
{
    // For each step, the order that results when the next gluon goes to the front of the word instead of its end.
    private readonly int[][] toFront = Tabulate(basis.Permuted);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public Lanes Sum(ComplexLanes* amplitudes, Scratch scratch)
    {
        if (basis.Permuted == 0)
        {
            return amplitudes->Norm;
        }

        // Row p holds the words in which p gluons stand before leg 0. The real and imaginary parts take
        // turns, to halve the memory.
        int orders = basis.Orders, count = orders * (basis.Permuted + 1);
        Lanes sum = Lanes.Zero;
        for (int part = 0; part < 2; part++)
        {
            Lanes* words = scratch.TakeZeroed<Lanes>(count);
            for (int order = 0; order < orders; order++)
            {
                words[order] = ((Lanes*)(amplitudes + order))[part];
            }

            for (int step = 0; step < toFront.Length; step++)
            {
                int[] moved = toFront[step];
                for (Lanes* row = words + (step * orders); row >= words; row -= orders)
                {
                    for (int order = 0; order < moved.Length; order++)
                    {
                        row[orders + moved[order]] -= row[order];
                    }
                }
            }

            Lanes even = Lanes.Zero, odd = Lanes.Zero;
            for (int word = 0; word < count; word += 2)
            {
                even = Simd.Plus(even, words[word], words[word]);
                odd = Simd.Plus(odd, words[word + 1], words[word + 1]);
            }

            sum += even + odd;
        }

        return sum;
    }

    private static int[][] Tabulate(int gluons)
    {
        int[][] orders = [.. Combinatorics.Permutations(gluons)];
        return [.. Enumerable.Range(0, gluons).Select(step => Array.ConvertAll(orders, order =>
        {
            // An order lists the word backwards.
            int at = gluons - 1 - step;
            return Combinatorics.Rank([.. order.AsSpan(0, at), .. order.AsSpan(at + 1), order[at]]);
        }))];
    }
}
