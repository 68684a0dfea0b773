namespace Jetwise.Pdfs;

/// <summary>The number of flavours with which α_s runs.</summary>
internal sealed class FlavourThresholds
{
    private static readonly string[] Quarks = ["Down", "Up", "Strange", "Charm", "Bottom", "Top"];
    private static readonly double[] DefaultMasses = [1.29, 4.19, 172.9];

    private readonly int least;

    public FlavourThresholds(PdfInfo info)
    {
        int most = info.Integer("AlphaS_NumFlavors", 0, 6) ?? info.Integer("NumFlavors", 0, 6) ?? 5;
        IsFixed = (info.Word("AlphaS_FlavorScheme") ?? info.Word("FlavorScheme")) == "fixed";
        least = IsFixed ? most : Math.Min(3, most);

        // As in LHAPDF, thresholds and the coupling's own masses count only if all six quarks have one.
        double[]? Whole(string kind) => Array.TrueForAll(Quarks, quark => info.Has(kind + quark))
            ? [.. Quarks[3..].Select(quark => info.Number(kind + quark)!.Value)]
            : null;

        double[] masses = Whole("AlphaS_M")
            ?? [.. Quarks[3..].Select((quark, i) => info.Number("M" + quark) ?? DefaultMasses[i])];
        double[] thresholds = Whole("AlphaS_Threshold") ?? Whole("Threshold") ?? masses;
        LogQ2 = [.. thresholds.Take(most - least).Select(q => Math.Log(q * q))];
        AreAtMasses = masses.Take(most - least).SequenceEqual(thresholds.Take(most - least));
    }

    public bool IsFixed { get; }

    public bool AreAtMasses { get; }

    /// <summary>ln Q² at which each further flavour sets in.</summary>
    public double[] LogQ2 { get; }

    public int Flavours(double logQ2)
    {
        int flavours = least;
        foreach (double threshold in LogQ2)
        {
            flavours += logQ2 > threshold ? 1 : 0;
        }

        return flavours;
    }
}
