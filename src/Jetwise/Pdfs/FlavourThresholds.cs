namespace Jetwise.Pdfs;

/// <summary>The number of flavours with which α_s runs.</summary>
internal sealed class FlavourThresholds
{
    private static readonly string[] Quarks = ["Charm", "Bottom", "Top"];
    private static readonly double[] DefaultMasses = [1.29, 4.19, 172.9];

    private readonly int least;

    public FlavourThresholds(PdfInfo info)
    {
        int most = info.Integer("AlphaS_NumFlavors", 0, 6) ?? info.Integer("NumFlavors", 0, 6) ?? 5;
        IsFixed = (info.Word("AlphaS_FlavorScheme") ?? info.Word("FlavorScheme")) == "fixed";
        least = IsFixed ? most : Math.Min(3, most);
        double[] Read(string kind, double[] defaults) =>
            [.. Quarks.Select((quark, i) => info.Number($"AlphaS_{kind}{quark}") ?? info.Number(kind + quark) ?? defaults[i])];

        double[] masses = Read("M", DefaultMasses), thresholds = Read("Threshold", masses);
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
