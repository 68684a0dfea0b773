namespace Jetwise.Numerics;

/// <summary>
/// An amplitude A = Σ c^a A_a with known monomials c^a. Its values at as many nodes give the A_a, and their products give the
/// terms of its square.
/// </summary>
internal sealed class PolynomialBasis
{
    /// <param name="monomials">The power of each parameter in each.</param>
    /// <param name="scales">A power of two for each parameter, at which its share of the amplitude is not small.</param>
    public PolynomialBasis(IEnumerable<int[]> monomials, double[] scales)
    {
        // A node has 2^(a − 1) for each power a > 0. The matrix of monomials at nodes is then triangular in blocks of equal
        // parameters, and each block is positive, like any exp(a·b).
        int[][] all = [.. Graded(monomials).OrderBy(one => one.Count(power => power > 0))];
        double[][] units =
            Array.ConvertAll(all, one => Array.ConvertAll(one, power => power == 0 ? 0 : Math.ScaleB(1, power - 1)));
        Nodes = Array.ConvertAll(units, node => node.Zip(scales, (unit, scale) => unit * scale).ToArray());
        int size = (all.Length + 7) / 8 * 8;
        double Entry(int row, int column) =>
            Math.Max(row, column) < all.Length ? ValueOf(all[row], units[column]) : row == column ? 1 : 0;
        double[] matrix = [.. Enumerable.Range(0, size * size).Select(i => Entry(i / size, i % size))];
        Amplitudes = [.. all.Select((monomial, a) =>
        {
            double[] row = LinearSystem.Solve([.. matrix], [.. Enumerable.Range(0, size).Select(i => i == a ? 1.0 : 0)]);
            return Array.ConvertAll(
                row[..all.Length], factor => Math.Abs(factor) < 1e-14 ? 0 : factor / ValueOf(monomial, scales));
        })];
        int[] Product(int a, int b) => [.. all[a].Zip(all[b], (one, other) => one + other)];
        Terms = [.. Graded(all.SelectMany((_, a) => Enumerable.Range(0, a + 1).Select(b => Product(a, b))))];
        Dictionary<string, int> places = Terms.Index().ToDictionary(term => KeyOf(term.Item), term => term.Index);
        TermOf = [.. all.Select((_, a) => Enumerable.Range(0, a + 1).Select(b => places[KeyOf(Product(a, b))]).ToArray())];
        IsLinear = Array.TrueForAll(all, one => one.Sum() <= 1);
    }

    /// <summary>The values of the parameters at each node.</summary>
    public double[][] Nodes { get; }

    /// <summary>For each monomial: A_a as a sum over the nodes, by the factor on the amplitude at each.</summary>
    public double[][] Amplitudes { get; }

    /// <summary>The power of each parameter in each term of the square, the lowest degree first.</summary>
    public int[][] Terms { get; }

    /// <summary>The term to which two monomials b ≤ a contribute.</summary>
    public int[][] TermOf { get; }

    public bool IsLinear { get; }

    public static double ValueOf(IReadOnlyList<int> powers, IReadOnlyList<double> values) =>
        powers.Zip(values, (power, value) => Math.Pow(value, power)).Aggregate(1.0, (product, factor) => product * factor);

    /// <summary>The parameters of a monomial, each as often as its power.</summary>
    public static string KeyOf(int[] powers) => string.Concat(powers.Select((power, i) => new string((char)i, power)));

    private static IEnumerable<int[]> Graded(IEnumerable<int[]> all) =>
        all.DistinctBy(KeyOf).OrderBy(one => one.Sum()).ThenBy(KeyOf, StringComparer.Ordinal);
}
