namespace Jetwise.Tests;

[Trait("Category", "Quick")]
public class HistogramSumsTests
{
    private static readonly Variations None = Variations.None;

    private static readonly double[] Pts = [40, 50, 30];

    [Theory]
    [InlineData("mj", 10, 0, 1, false, "Did you mean \"mjj\"?")]
    [InlineData("pt5", 10, 0, 1, false, "needs 5 jets, but the process has 4")]
    [InlineData("m-heavy", 10, 0, 1, false, "needs a massive quark")]
    [InlineData("pt", 10, 5, 5, false, "non-empty range")]
    [InlineData("pt", 10, double.NaN, 5, false, "non-empty range")]
    [InlineData("pt", 10, 0, double.PositiveInfinity, false, "finite")]
    [InlineData("pt", 10_001, 0, 1, false, "from 1 to 10,000")]
    [InlineData("pt", 0, 0, 1, false, "from 1 to 10,000")]
    [InlineData("pt", 10, 0, 100, true, "cannot start at 0")]
    [InlineData("pt", 100, 1, 1 + 1e-15, false, "cannot fit")]
    public void A_bad_histogram_is_refused(
        string name, int bins, double low, double high, bool log, string cause) => Assert.Contains(
        cause,
        Assert.Throws<InputException>(() => Job.Create(
            new("p p > 4j") { Histograms = [new(name, bins, low, high) { Logarithmic = log }] }, makesEvents: false)).Message);

    [Theory]
    [InlineData(10_000, -0.7, 0.3, false)]
    [InlineData(997, 30, 7000, true)]
    public void A_value_on_an_edge_belongs_to_the_bin_above(int bins, double low, double high, bool log)
    {
        var binning = new Binning(new("pt", bins, low, high) { Logarithmic = log });
        Assert.All(
            binning.Edges,
            (edge, i) => Assert.Equal((i, i + 1), (binning.IndexOf(Math.BitDecrement(edge)), binning.IndexOf(edge))));
    }

    [Fact]
    public void Logarithmic_edges_are_round_where_they_should_be() =>
        Assert.Equal([10, 100, 1000, 10_000], new Binning(new("pt", 3, 10, 1e4) { Logarithmic = true }).Edges);

    [Fact]
    public void Fills_of_one_point_in_one_bin_count_as_one_of_their_total_weight()
    {
        var variations = new BeamVariations(null, 7, members: false).List;
        var sums = new HistogramSums(new("pt", 1, 35, 60), 7);
        sums.Fill(Pts, 3, [3, 6, 3, 3, 3, 3, 1]);
        HistogramResult result = sums.Result(points: 2, variations);

        // The bin's samples are 6 and 0.
        Assert.Equal((3, 3, 2), (result.Bins[0].Sigma, result.Bins[0].Error, result.Bins[0].Fills));
        Assert.Equal(Band.Envelope([1, 6]), result.Bins[0].ScaleBand);
        Assert.Equal((1.5, 0), (result.Underflow.Sigma, result.Overflow.Sigma));
    }

    [Fact]
    public void A_value_may_be_infinite_or_decline_to_fill()
    {
        var sums = new HistogramSums(new("pt", 1, 0, 1), 0);
        sums.Fill([double.NaN], 1, []);
        sums.Fill([double.PositiveInfinity], 2, []);
        sums.Fill([0.5], -4, []);
        HistogramResult result = sums.Result(1, None);
        Assert.Equal((0, -4, 2), (result.Underflow.Sigma, result.Bins[0].Sigma, result.Overflow.Sigma));
    }

    [Fact]
    public void Stored_sums_add_up_to_those_of_one_run()
    {
        var histogram = new Histogram("pt", 2, 35, 45);
        HistogramSums whole = new(histogram, 0), first = new(histogram, 0),
            second = new(histogram, 0), restored = new(histogram, 0);
        Array.ForEach([whole, first], sums => sums.Fill(Pts, 2, []));
        Array.ForEach([whole, second], sums => sums.Fill([40, 50], 5, []));

        using var stream = new MemoryStream();
        first.Write(new(stream));
        stream.Position = 0;
        restored.Read(new(stream));
        restored.Add(second);
        Assert.Equal(whole.Result(9, None).Bins, restored.Result(9, None).Bins);
        Assert.Equal(whole.Result(9, None).Underflow, restored.Result(9, None).Underflow);
    }
}
