using System.Numerics;

namespace Jetwise.Colour;

/// <summary>The colour group: generators T^a with Tr T^a T^b = δ/2, and [T^a, T^b] = i f^abc T^c.</summary>
internal static class SU3
{
    public const int Colours = 3;
    public const int Gluons = 8;

    /// <summary>The non-zero entries of the Gell-Mann matrices, halved.</summary>
    public static (int A, int Row, int Column, Complex Value)[] Generators { get; } =
    [
        .. OffDiagonal(0, 0, 1), (2, 0, 0, 0.5), (2, 1, 1, -0.5), .. OffDiagonal(3, 0, 2), .. OffDiagonal(5, 1, 2),
        (7, 0, 0, 0.5 / Math.Sqrt(3)), (7, 1, 1, 0.5 / Math.Sqrt(3)), (7, 2, 2, -1 / Math.Sqrt(3)),
    ];

    /// <summary>The 54 that are not zero.</summary>
    public static (int A, int B, int C, double F)[] StructureConstants { get; } =
    [
        .. from c in Enumerable.Range(0, Gluons)
           from a in Enumerable.Range(0, Gluons)
           from b in Enumerable.Range(0, Gluons)
           let f = StructureConstant(a, b, c)
           where Math.Abs(f) > 0.1
           select (a, b, c, f),
    ];

    /// <summary>The number of colour and helicity states of a parton.</summary>
    public static int States(LegKind kind) => 2 * (kind == LegKind.Gluon ? Gluons : Colours);

    /// <summary>f^abc = 4 Im Tr T^a T^b T^c.</summary>
    private static double StructureConstant(int a, int b, int c)
    {
        double sum = 0;
        foreach (var first in Array.FindAll(Generators, entry => entry.A == a))
        {
            foreach (var second in Array.FindAll(Generators, entry => entry.A == b && entry.Row == first.Column))
            {
                var third = Array.Find(
                    Generators, entry => entry.A == c && entry.Row == second.Column && entry.Column == first.Row);
                sum += 4 * (first.Value * second.Value * third.Value).Imaginary;
            }
        }

        return sum;
    }

    private static (int, int, int, Complex)[] OffDiagonal(int a, int i, int j) =>
        [(a, i, j, 0.5), (a, j, i, 0.5), (a + 1, i, j, new(0, -0.5)), (a + 1, j, i, new(0, 0.5))];
}
