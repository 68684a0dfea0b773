using System.Collections.Concurrent;
using System.Runtime.CompilerServices;

namespace Jetwise.Numerics;

/// <summary>
/// The fast Fourier transform on the permutations of n items (Clausen's, in Young's orthogonal form): f̂(λ) = Σ_σ f(σ) ρ_λ(σ).
/// The input is indexed by <see cref="Combinatorics.Rank"/>; the output is one row-major matrix for each partition λ of n.
/// </summary>
internal sealed unsafe class SymmetricGroupTransform
{
    /// <summary>Functions of this length are transformed one after another, so that each stays in the cache.</summary>
    private const int LeastApart = 120;

    private static readonly ConcurrentDictionary<int, SymmetricGroupTransform> Known = new();

    private readonly SymmetricGroupTransform? subgroup;

    // For each partition its standard tableaux, each written as the row in which every item stands.
    private readonly List<(string Shape, List<int[]> Tableaux, int Offset)> irreps = [];

    // Output run = Σ coefficient × input run, over the terms up to End.
    private readonly (int Target, int Length, int End)[] rows = [];
    private readonly (int Source, double Coefficient)[] terms = [];

    private SymmetricGroupTransform(int n)
    {
        Order = (int)Combinatorics.Factorial(n);
        if (n <= 1)
        {
            irreps.Add((ShapeOf(new int[n]), [new int[n]], 0));
            return;
        }

        subgroup = Of(n - 1);
        IEnumerable<int[]> tableaux =
            from irrep in subgroup.irreps
            from tableau in irrep.Tableaux
            from row in Enumerable.Range(0, n)
            where row == 0 || tableau.Count(r => r == row - 1) > tableau.Count(r => r == row)
            select (int[])[.. tableau, row];
        List<(int, int, int)> rowList = [];
        List<(int, double)> termList = [];
        int offset = 0;
        foreach (IGrouping<string, int[]> shape in tableaux.GroupBy(ShapeOf))
        {
            irreps.Add((shape.Key, [.. shape], offset));
            Branch([.. shape], offset, rowList, termList);
            offset += shape.Count() * shape.Count();
        }

        (rows, terms) = ([.. rowList], [.. termList]);
    }

    /// <summary>n!.</summary>
    public int Order { get; }

    /// <summary>Where each matrix starts in the output, and its number of rows.</summary>
    public IEnumerable<(int Offset, int Dimension)> Blocks => irreps.Select(irrep => (irrep.Offset, irrep.Tableaux.Count));

    public static SymmetricGroupTransform Of(int n) => Known.GetOrAdd(n, items => new(items));

    /// <summary>
    /// Transforms <paramref name="functions"/> consecutive functions. Both buffers are overwritten; the one
    /// returned holds the result.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public ComplexLanes* Apply(ComplexLanes* data, ComplexLanes* spare, int functions)
    {
        if (subgroup is null)
        {
            return data;
        }

        if (functions > 1 && Order >= LeastApart)
        {
            ComplexLanes* first = Apply(data, spare, 1);
            for (int function = 1; function < functions; function++)
            {
                Apply(data + (function * Order), spare + (function * Order), 1);
            }

            return first;
        }

        ComplexLanes* input = subgroup.Apply(data, spare, functions * (Order / subgroup.Order));
        ComplexLanes* output = input == data ? spare : data;
        for (int function = 0; function < functions; function++)
        {
            Combine(input + (function * Order), output + (function * Order));
        }

        return output;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Combine(ComplexLanes* input, ComplexLanes* output)
    {
        int start = 0;
        foreach ((int target, int length, int end) in rows)
        {
            ReadOnlySpan<(int, double)> row = terms.AsSpan(start..end);
            int column = 0;
            for (; column + 1 < length; column += 2)
            {
                ComplexLanes first = default, second = default;
                foreach ((int source, double coefficient) in row)
                {
                    first.Add(new Lanes(coefficient), input[source + column]);
                    second.Add(new Lanes(coefficient), input[source + column + 1]);
                }

                output[target + column] = first;
                output[target + column + 1] = second;
            }

            if (column < length)
            {
                ComplexLanes last = default;
                foreach ((int source, double coefficient) in row)
                {
                    last.Add(new Lanes(coefficient), input[source + column]);
                }

                output[target + column] = last;
            }

            start = end;
        }
    }

    /// <summary>f̂(λ) = Σ_j ρ_λ(c_j) ⊕_μ f̂_j(μ), where c_j takes the last item to j and μ runs over λ less one box.</summary>
    private void Branch(List<int[]> tableaux, int offset, List<(int, int, int)> rowList, List<(int, double)> termList)
    {
        int n = tableaux[0].Length, size = tableaux.Count;
        var cosets = new double[n][][];
        cosets[n - 1] =
            [.. Enumerable.Range(0, size).Select(r => Enumerable.Range(0, size).Select(c => r == c ? 1.0 : 0).ToArray())];
        for (int j = n - 2; j >= 0; j--)
        {
            cosets[j] = Swapped(tableaux, j, cosets[j + 1]);
        }

        for (int first = 0; first < size;)
        {
            string shape = ShapeOf(tableaux[first][..^1]);
            (_, List<int[]> smaller, int source) = subgroup!.irreps.Find(irrep => irrep.Shape == shape);
            for (int row = 0; row < size; row++)
            {
                for (int j = 0; j < n; j++)
                {
                    for (int k = 0; k < smaller.Count; k++)
                    {
                        if (Math.Abs(cosets[j][row][first + k]) > 1e-13)
                        {
                            termList.Add(((j * subgroup.Order) + source + (k * smaller.Count), cosets[j][row][first + k]));
                        }
                    }
                }

                rowList.Add((offset + (row * size) + first, smaller.Count, termList.Count));
            }

            first += smaller.Count;
        }
    }

    /// <summary>
    /// ρ(i ↔ i+1) × matrix: 1/r on the diagonal and √(1 − 1/r²) to the swapped tableau, with r the axial distance.
    /// </summary>
    private static double[][] Swapped(List<int[]> tableaux, int i, double[][] matrix) => [.. tableaux.Select((tableau, row) =>
    {
        int Content(int item) => tableau.AsSpan(0, item).Count(tableau[item]) - tableau[item];
        double diagonal = 1.0 / (Content(i + 1) - Content(i));
        int[] swapped = [.. tableau[..i], tableau[i + 1], tableau[i], .. tableau[(i + 2)..]];
        int other = Math.Max(0, tableaux.FindIndex(candidate => candidate.AsSpan().SequenceEqual(swapped)));
        return matrix[row].Zip(matrix[other], (a, b) => (diagonal * a) + (Math.Sqrt(1 - (diagonal * diagonal)) * b)).ToArray();
    })];

    private static string ShapeOf(int[] tableau) => string.Join(',', tableau.Order());
}
