namespace Jetwise.Pdfs;

/// <summary>The extra weights of a run, in groups. Sums, event files and results keep them in this order.</summary>
/// <param name="Groups">All groups.</param>
internal sealed record Variations(IReadOnlyList<WeightGroup> Groups)
{
    /// <summary>The names of the groups that give a run its two uncertainties. CMS's NanoAOD looks for these.</summary>
    public const string ScaleGroup = "scale_variation", PdfGroup = "PDF_variation";

    /// <summary>Those of the weights at other values of the parameters. NanoAOD looks for the first.</summary>
    public const string HypothesisGroup = "mg_reweighting", PolynomialGroup = "polynomial";

    public static Variations None { get; } = new([]);

    /// <summary>The weights of all groups in turn.</summary>
    public IReadOnlyList<WeightVariation> All { get; } = [.. Groups.SelectMany(group => group.Weights)];

    /// <summary>How many pairs of scale factors there are. They come first.</summary>
    public int ScalePairs => Groups is [{ Name: ScaleGroup } scales, ..] ? scales.Weights.Count : 0;

    /// <summary>
    /// How many of the last weights are at other values of the parameters. They may be unlike the central one, so each has errors
    /// of its own.
    /// </summary>
    public int OfParameters =>
        Groups.Where(group => group.Name is HypothesisGroup or PolynomialGroup).Sum(group => group.Weights.Count);

    /// <summary>The place of the first of those, which is the number of all others.</summary>
    public int FirstOfParameters => All.Count - OfParameters;

    /// <summary>Each group, and the place of its first weight among all.</summary>
    public IEnumerable<(WeightGroup Group, int First)> Placed
    {
        get
        {
            int first = 0;
            foreach (WeightGroup group in Groups)
            {
                yield return (group, first);
                first += group.Weights.Count;
            }
        }
    }

    /// <summary>These and one more group, unless that is empty.</summary>
    public Variations With(WeightGroup group) => group.Weights.Count == 0 ? this : new([.. Groups, group]);

    /// <summary>The envelope of the scale variations, from values in the order of <see cref="All"/>.</summary>
    public Band? ScaleBand(double[] values) => BandOf(ScaleGroup, values);

    /// <summary>The uncertainty of the run's own PDF set, from values in the order of <see cref="All"/>.</summary>
    public Band? PdfBand(double[] values) => BandOf(PdfGroup, values);

    /// <summary>The weights that have a label, from values in the order of <see cref="All"/>.</summary>
    public IEnumerable<Alternative> Alternatives(double[] values) =>
        from placed in Placed
        from weight in placed.Group.Weights.Index()
        where weight.Item.Label is not null
        let index = placed.First + weight.Index
        select new Alternative(weight.Item.Label!, index, values[index], BandOf(placed, values));

    private static Band? BandOf((WeightGroup Group, int First) placed, double[] values) =>
        placed.Group?.Band?.Invoke(values[placed.First..(placed.First + placed.Group.Weights.Count)]);

    private Band? BandOf(string name, double[] values) => BandOf(Placed.FirstOrDefault(one => one.Group.Name == name), values);
}
