using Jetwise.Models;
using Jetwise.Numerics;

namespace Jetwise.Paper;

/// <summary>A row of Table 1 or 2 of hep-ph/0202201.</summary>
/// <param name="Label">The row as the paper writes it.</param>
/// <param name="Process">The sum of processes that it is taken to mean.</param>
/// <param name="Printed">The paper's own value in pb.</param>
/// <param name="Njets">The value in pb that it quotes from NJETS.</param>
internal sealed record PaperRow(string Label, string Process, double Printed, double Njets)
{
    public bool HasSixQuarksAndFiveJets =>
        Label.Split(' ') is { Length: 8 } words && words.Count(word => word == "g") == 1;
}

/// <summary>
/// A column of Table 3: the cross section of p p → n jets in pb, its relative error, and the share of g g → n g.
/// </summary>
internal sealed record PaperTotal(int Jets, double Printed, double RelativeError, double GluonicShare);

/// <summary>
/// The numbers printed in hep-ph/0202201, to compare with. The paper does not say what a row sums over. The reading that fits is
/// one order of the beams, with all five incoming flavours and the charge conjugate.
/// </summary>
internal static class PaperTables
{
    private const string Letters = "qrs";

    /// <summary>q, r and s are different flavours, and one that is only outgoing is a single flavour.</summary>
    public static IReadOnlyList<PaperRow> Table1 { get; } =
    [
        Row("g g > g g g g", 2681, 2533),
        Row("q q~ > g g g g", 2, 2.1),
        Row("q g > q g g g", 1131, 1159),
        Row("g g > q q~ g g", 106, 104),
        Row("q q~ > q q~ g g", 62, 59),
        Row("q q~ > r r~ g g", 0.586, 0.558),
        Row("q q > q q g g", 134, 126),
        Row("q r~ > q r~ g g", 171, 161),
        Row("q r > q r g g", 210, 197),
        Row("q g > q q~ q g", 35, 33),
        Row("q g > r r~ q g", 32, 35),
        Row("g g > q q~ q q~", 0.524, 0.526),
        Row("g g > q q~ r r~", 1.059, 1.074),
        Row("q q~ > q q~ q q~", 0.807, 0.851),
        Row("q q~ > q q~ r r~", 0.866, 0.786),
        Row("q q~ > r r~ r r~", 0.00794, 0.00793),
        Row("q q~ > r r~ s s~", 0.0154, 0.0149),
        Row("q q > q q q q~", 1.64, 1.6),
        Row("q q > q q r r~", 1.67, 1.6),
        Row("q r > q r q q~", 2.78, 2.91),
        Row("q r > q r s s~", 2.63, 2.57),
        Row("q r~ > q r~ q q~", 2.28, 2.41),
        Row("q r~ > q r~ r r~", 2.2, 2.07),
        Row("q r~ > q r~ s s~", 2.39, 2.12),
        Row("g g > g g g g g", 159.49, 160.4),
        Row("q q~ > g g g g g", 0.141, 0.136),
        Row("q g > q g g g g", 87.94, 84.37),
        Row("g g > q q~ g g g", 9.193, 9.218),
        Row("q q~ > q q~ g g g", 4.37, 4.561),
        Row("q q~ > r r~ g g g", 0.034, 0.0348),
        Row("q q > q q g g g", 11.47, 12.35),
        Row("q r~ > q r~ g g g", 11.39, 11.98),
        Row("q r > q r g g g", 16.51, 17.29),
        Row("q g > q q~ q g g", 3.858, 3.799),
        Row("q g > r r~ q g g", 3.738, 3.887),
        Row("g g > q q~ q q~ g", 0.104, 0.101),
        Row("g g > q q~ r r~ g", 0.207, 0.206),
        Row("q q~ > q q~ q q~ g", 0.252, 0.259),
        Row("q q~ > q q~ r r~ g", 0.23, 0.254),
        Row("q q~ > r r~ r r~ g", 0.002, 0.002),
        Row("q q~ > r r~ s s~ g", 0.0038, 0.0038),
        Row("q q > q q q q~ g", 0.684, 0.691),
        Row("q q > q q r r~ g", 0.698, 0.659),
        Row("q r > q r q q~ g", 0.998, 0.922),
        Row("q r > q r s s~ g", 0.862, 0.941),
        Row("q r~ > q r~ q q~ g", 0.684, 0.658),
        Row("q r~ > q r~ r r~ g", 0.65, 0.678),
        Row("q r~ > q r~ s s~ g", 0.634, 0.665),
        Row("q g > q q~ q q~ q", 0.0352, 0.0334),
        Row("q g > q q~ r r~ q", 0.0646, 0.0682),
        Row("q g > r r~ r r~ q", 0.0328, 0.0328),
        Row("q g > r r~ s s~ q", 0.065, 0.0668),
    ];

    /// <summary>Each q runs over all flavours on its own.</summary>
    public static IReadOnlyList<PaperRow> Table2 { get; } =
    [
        new("q q~ > q q~ g g", "q q~ > q q~ 2g + q~ q > q q~ 2g", 242, 232),
        new("q q~ > q q~ q q~", "q q~ > 2q 2q~ + q~ q > 2q 2q~", 15, 14),
        new("q q > q q g g", "q q > 2q 2g + q~ q~ > 2q~ 2g", 311, 322),
        new("g g > q q~ q q~", "g g > 2q 2q~", 13, 14),
        new("q g > q q~ q g", "q g > 2q q~ g + q~ g > q 2q~ g", 167, 174),
    ];

    public static IReadOnlyList<PaperTotal> Table3 { get; } =
    [
        new(3, 91410, 0.03, 0.457),
        new(4, 6540, 0.03, 0.392),
        new(5, 458, 0.04, 0.357),
        new(6, 29.7, 0.04, 0.351),
        new(7, 2.21, 0.06, 0.338),
        new(8, 0.212, 0.06, 0.266),
    ];

    private static PaperRow Row(string label, double printed, double njets)
    {
        // Of the orders of the five flavours, keep one for each choice of the incoming ones.
        string[] words = label.Split(' ');
        IEnumerable<string> terms =
            from flavours in Combinatorics.Permutations(5)
            from charge in (int[])[1, -1]
            let named = Array.ConvertAll(words, word => Name(word, flavours, charge))
            group named by (named[0], named[1]) into alike
            select string.Join(' ', alike.First());
        return new(label, string.Join(" + ", terms), printed, njets);
    }

    private static string Name(string word, int[] flavours, int charge) => Letters.IndexOf(word[0]) is >= 0 and int letter
        ? StandardModel.Default[(flavours[letter] + 1) * (word.EndsWith('~') ? -charge : charge)].Name
        : word;
}
