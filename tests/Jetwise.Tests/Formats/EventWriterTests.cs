using System.Globalization;
using System.IO.Compression;
using System.Text;
using System.Xml.Linq;

namespace Jetwise.Tests;

/// <summary>The writers, on u g → u g events built here.</summary>
[Trait("Category", "Quick")]
public sealed class EventWriterTests : IDisposable
{
    private const double Sigma = 1234.5;
    private const int Count = 700;
    private static readonly IReadOnlyList<WeightVariation> Scales = new BeamVariations(null, 7, members: false).List.All;
    private static readonly EventLayout Layout = new(4, Scales.Count, _ => 0);
    private readonly Event[] events = MakeEvents();
    private readonly Spool spool = Spool.Temporary(Path.GetTempPath(), Layout);

    public EventWriterTests()
    {
        spool.Append(events[..300]);
        spool.Append(events[300..]);
    }

    public void Dispose() => spool.Dispose();

    [Fact]
    public void Les_Houches_events_are_those_stored_and_their_mean_weight_is_sigma()
    {
        XElement file = XElement.Parse(Encoding.UTF8.GetString(Write(hepMC: false, count: 600)));
        double unit = Sigma / events[..600].Average(e => e.Weight);
        double[][] init = Rows(file.Element("init")!);
        Assert.Equal([2212, -2212, 7000, 7000, 0, 0, 260000, 260000, -4, 1], init[0]);
        AssertClose([Sigma, 1.5, 3 * unit, 1], init[1]);
        Assert.Equal(
            Scales.Select(scale => scale.Name), file.Descendants("weight").Select(weight => weight.Attribute("id")!.Value));
        Assert.Equal(600, file.Elements("event").Count());
        foreach ((Event e, XElement written) in events.Zip(file.Elements("event")))
        {
            double[][] rows = Rows(written);
            AssertClose([4, 1, unit * e.Weight, e.MuF, -1, e.AlphaS], rows[0]);
            AssertClose(
                [.. e.Variations.Select(v => unit * v)], [.. written.Descendants("wgt").Select(weight => (double)weight)]);
            for (int i = 0; i < 4; i++)
            {
                (int pdg, FourMomentum p, _, int colour, int anti) = e.Particles[i];
                double[] relations = i < 2 ? [-1, 0, 0] : [1, 1, 2];
                AssertClose([pdg, .. relations, colour, anti, p.Px, p.Py, p.Pz, p.E, 0, 0, 9], rows[i + 1]);
            }
        }
    }

    [Fact]
    public void Numeric_weight_ids_explain_themselves_in_their_text()
    {
        string text = Encoding.UTF8.GetString(Write(hepMC: false, count: 1, numeric: true));
        Assert.Contains("<weightgroup combine=\"envelope\" name=\"scale_variation\"", text);
        Assert.Contains("<weight id=\"2006\"> muR=2 muF=1 </weight>", text);
        Assert.Contains("<wgt id=\"2006\"> 6.1725e+02 </wgt>", text);
    }

    /// <summary>CMS's NanoAOD takes the first group for the scales, whatever its name.</summary>
    [Fact]
    public void Numbered_PDF_weights_follow_a_group_with_the_central_scale()
    {
        XElement file = XElement.Parse(Encoding.UTF8.GetString(Write(hepMC: false, count: 1, numeric: true, scales: false)));
        XElement[] groups = [.. file.Descendants("weightgroup")], weights = [.. file.Descendants("wgt")];
        Assert.Equal(["scale_variation", "PDF_variation"], groups.Select(group => group.Attribute("name")!.Value));
        Assert.Equal(" muR=1 muF=1 ", Assert.Single(groups[0].Elements()).Value);
        Assert.Equal(Scales.Count, groups[1].Elements().Count());
        Assert.Equal(
            file.Descendants("weight").Select(weight => weight.Attribute("id")!.Value),
            weights.Select(weight => weight.Attribute("id")!.Value));
        Assert.Equal(Sigma, (double)weights[0], 1e-9);
    }

    [Fact]
    public void HepMC_events_have_beams_a_cross_section_and_colours()
    {
        string[] lines = Encoding.UTF8.GetString(Write(hepMC: true)).Split('\n');
        Assert.Equal(["HepMC::Asciiv3-END_EVENT_LISTING", ""], lines[^2..]);
        Assert.Equal(Enumerable.Range(1, Count).Select(i => $"E {i} 3 6"), lines.Where(line => line.StartsWith('E')));
        Assert.Equal(Sigma, lines.Where(line => line.StartsWith('W')).Skip(1).Average(line => Numbers(line[1..])[0]), 1e-9);
        AssertClose(
            [Sigma, 1.5, -1, -1, .. Scales.SelectMany(scale => new[] { Sigma / scale.MuRFactor, 2 })],
            Numbers(lines.Where(line => line.Contains("GenCrossSection", StringComparison.Ordinal)).Distinct().Single()[19..]));
        Assert.Equal(Count, lines.Count(line => line == "P 2 0 -2212 0 0 -7.0e+03 7.0e+03 0 4"));
        Assert.Equal(Count, lines.Count(line => line == "A 4 flow2 501"));
        AssertClose(
            [2, 21, events[0].Particles[0].Momentum.E / 7000, events[0].Particles[1].Momentum.E / 7000,
                events[0].MuF, 0.5, 2.5, 260000, 260000],
            Numbers(lines.First(line => line.Contains("GenPdfInfo", StringComparison.Ordinal))["A 0 GenPdfInfo".Length..]));
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void Gzip_holds_the_same_text_and_threads_change_no_byte(bool hepMC)
    {
        byte[] packed = Write(hepMC, gzip: true);
        Assert.Equal(packed, Write(hepMC, gzip: true, threads: 3));
        using var zip = new GZipStream(new MemoryStream(packed), CompressionMode.Decompress);
        using var text = new MemoryStream();
        zip.CopyTo(text);
        Assert.Equal(Write(hepMC), text.ToArray());
    }

    [Fact]
    public void The_card_stays_text_in_the_header()
    {
        const string Card = "pdf = \"<script>&amp; ]]> </init> \\| <init>\"\nprocess = \"p p > 2j\"";
        string lhe = Encoding.UTF8.GetString(Write(hepMC: false, card: Card));
        Assert.Equal(Card, XElement.Parse(lhe).Descendants("jetwise_card").Single().Value.Trim());
        Assert.Equal(2, lhe.Split("<init>").Length);
        Assert.Contains(
            Card.Replace("\\", "\\\\").Replace("\n", "\\|") + "\n", Encoding.UTF8.GetString(Write(hepMC: true, card: Card)));
    }

    [Fact]
    public void The_summary_counts_overweights_and_negative_events()
    {
        // In every hundred: 98 of weight 1, one of 3 and one of −1.
        EventSummary summary = new EventSample(Scales.Count, spool.Blocks(Count), default).Summary(new(new("")), file: null);
        Assert.Equal((Count, 2.0 / 102, 7), (summary.Count, summary.OverweightShare, summary.Negative));
    }

    private static Event[] MakeEvents()
    {
        var random = new RandomStream(1);
        return [.. Enumerable.Range(0, Count).Select(i =>
        {
            double pt = 30 + (100 * random.Next()), phi = Math.Tau * random.Next(),
                weight = (i % 100) switch { 5 => 3, 6 => -1, _ => 1 };
            FourMomentum Jet(double sign, double y) =>
                new(pt * Math.Cosh(y), sign * pt * Math.Cos(phi), sign * pt * Math.Sin(phi), pt * Math.Sinh(y));
            FourMomentum quark = Jet(1, (6 * random.Next()) - 3), gluon = Jet(-1, (6 * random.Next()) - 3), sum = quark + gluon;
            double plus = (sum.E + sum.Pz) / 2, minus = (sum.E - sum.Pz) / 2;
            return new Event
            {
                Particles =
                [
                    new(2, new(plus, 0, 0, plus), 0, 501, 0), new(21, new(minus, 0, 0, -minus), 0, 502, 501),
                    new(2, quark, 0, 503, 0), new(21, gluon, 0, 502, 503),
                ],
                Weight = weight,
                Variations = [.. Scales.Select(scale => weight / scale.MuRFactor)],
                MuF = pt,
                MuR = pt,
                AlphaS = 0.118,
                Xf1 = 0.5,
                Xf2 = 2.5,
            };
        })];
    }

    internal static double[] Numbers(string line) =>
        [
            .. line.Split(' ', StringSplitOptions.RemoveEmptyEntries)
                .Select(word => double.Parse(word, CultureInfo.InvariantCulture))
        ];

    internal static double[][] Rows(XElement block) => [.. ((XText)block.FirstNode!).Value.Trim().Split('\n').Select(Numbers)];

    internal static void AssertClose(double[] expected, double[] found) =>
        Assert.Equal(expected, found, (a, b) => Math.Abs(a - b) <= 1e-12 * Math.Abs(a));

    private byte[] Write(
        bool hepMC, bool gzip = false, int threads = 1, int count = Count, string card = "version = 1",
        bool numeric = false, bool scales = true)
    {
        var result = new CrossSection(new("u g > u g") { ScaleVariations = scales })
        {
            Sigma = Sigma,
            Error = 1.5,
            Variations = [.. Scales.Select(scale => new VariationResult(scale.Name, Sigma / scale.MuRFactor, 2))],
        };
        var weights =
            new Variations([new(scales ? Variations.ScaleGroup : Variations.PdfGroup, Scales) { Combine = "envelope" }]);
        var header = new EventHeader(result, card, 2212, -2212, 260000, weights) { Mark = "[test]", NumericWeightIds = numeric };
        var sample = new EventSample(Scales.Count, spool.Blocks(count), default);
        using var stream = new MemoryStream();
        EventWriter writer = hepMC ? new HepMCWriter(header, sample) : new LheWriter(header, sample);
        writer.Write(bytes => stream.Write(bytes.Span), gzip, threads, default);
        return stream.ToArray();
    }
}
