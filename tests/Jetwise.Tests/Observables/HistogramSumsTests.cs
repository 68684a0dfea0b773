namespace Jetwise.Tests;

public class HistogramSumsTests
{
    private static readonly Variations None = Variations.Of(null, false, false);

    // Three jets, and a pair of quarks of mass 12 with pT = 5.
    private static readonly FourMomentum[] Point =
        [Jet(40, 0, Math.PI / 2), Jet(50, 1, Math.PI), Jet(30, 0, 0), new(13, 5, 0, 0), new(13, -3, 4, 0)];

    public static TheoryData<string, double[]> Observables => new()
    {
        { "pt", [30, 40, 50] },
        { "PT_MAX", [50] },
        { "pt1", [50] },
        { "pt3", [30] },
        { "eta", [0, 0, 1] },
        { "mjj", [Math.Sqrt(2400), Math.Sqrt(4000 * Math.Cosh(1)), Math.Sqrt(3000 * (Math.Cosh(1) + 1))] },
        { "dr", [Math.PI / 2, double.Hypot(1, Math.PI / 2), double.Hypot(1, Math.PI)] },
        { "ht", [146] },
        { "mass", [Math.Sqrt(Math.Pow(96 + (50 * Math.Cosh(1)), 2) - (18 * 18) - (44 * 44) - Math.Pow(50 * Math.Sinh(1), 2))] },
        { "pt-heavy", [5, 5] },
        { "y-heavy", [0, 0] },
        { "m-heavy", [Math.Sqrt((26 * 26) - 20)] },
    };

    [Theory]
    [MemberData(nameof(Observables))]
    public void An_observable_has_its_textbook_values(string name, double[] expected)
    {
        double[] values = new double[Observable.MaxValues];
        int count = Observable.Of(new(name, 1, 0, 1)).Measure(new(Point, 3), values);
        Assert.Equal(expected, values[..count].Order(), (a, b) => Math.Abs(a - b) < 1e-10);
    }

    [Theory]
    [InlineData("mj", 10, 0, 1, false, "Did you mean \"mjj\"?")]
    [InlineData("pt5", 10, 0, 1, false, "needs 5 jets, but the process has 4")]
    [InlineData("m-heavy", 10, 0, 1, false, "needs massive quarks")]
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
        Assert.Throws<InputException>(() => HistogramSums.Check(new(name, bins, low, high) { Logarithmic = log }, 4, 0)).Message);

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
        var variations = Variations.Of(null, scales: true, members: false);
        var sums = new HistogramSums(new("pt", 1, 35, 60), 7);
        sums.Fill(new(Point, 3), 3, [3, 6, 3, 3, 3, 3, 1]);
        HistogramResult result = sums.Result(points: 2, variations);

        // The bin's samples are 6 and 0.
        Assert.Equal((3, 3, 2), (result.Bins[0].Sigma, result.Bins[0].Error, result.Bins[0].Fills));
        Assert.Equal(Band.Envelope([1, 6]), result.Bins[0].ScaleBand);
        Assert.Equal((1.5, 0), (result.Underflow.Sigma, result.Overflow.Sigma));
    }

    [Fact]
    public void A_custom_observable_may_be_infinite_or_decline_to_fill()
    {
        var values = new Queue<double>([double.NaN, double.PositiveInfinity, 0.5]);
        var sums = new HistogramSums(new("mine", 1, 0, 1) { Custom = _ => values.Dequeue() }, 0);
        Array.ForEach([1.0, 2, -4], weight => sums.Fill(new(Point, 3), weight, []));
        HistogramResult result = sums.Result(1, None);
        Assert.Equal((0, -4, 2), (result.Underflow.Sigma, result.Bins[0].Sigma, result.Overflow.Sigma));
    }

    [Fact]
    public void Stored_sums_add_up_to_those_of_one_run()
    {
        var histogram = new Histogram("pt", 2, 35, 45);
        HistogramSums whole = new(histogram, 0), first = new(histogram, 0),
            second = new(histogram, 0), restored = new(histogram, 0);
        Array.ForEach([whole, first], sums => sums.Fill(new(Point, 3), 2, []));
        Array.ForEach([whole, second], sums => sums.Fill(new(Point, 2), 5, []));

        using var stream = new MemoryStream();
        first.Write(new(stream));
        stream.Position = 0;
        restored.Read(new(stream));
        restored.Add(second);
        Assert.Equal(whole.Result(9, None).Bins, restored.Result(9, None).Bins);
        Assert.Equal(whole.Result(9, None).Underflow, restored.Result(9, None).Underflow);
    }

    [Fact]
    public void Filling_allocates_nothing() => Assert.All(Observable.All.Where(observable => observable.Jets <= 3), observable =>
    {
        var sums = new HistogramSums(new(observable.Name, 10, 0, 100), 0);
        sums.Fill(new(Point, 3), 1, []);
        long before = GC.GetAllocatedBytesForCurrentThread();
        sums.Fill(new(Point, 3), 1, []);
        Assert.Equal(before, GC.GetAllocatedBytesForCurrentThread());
    });

    private static FourMomentum Jet(double pt, double eta, double phi) =>
        new(pt * Math.Cosh(eta), pt * Math.Cos(phi), pt * Math.Sin(phi), pt * Math.Sinh(eta));
}
