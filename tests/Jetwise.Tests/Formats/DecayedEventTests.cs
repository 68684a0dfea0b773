using System.Text;
using System.Xml.Linq;
using PureHDF;
using static Jetwise.Tests.EventWriterTests;

namespace Jetwise.Tests;

/// <summary>The writers, on a biased sample of u d̄ → W⁺ and of u d̄ → t b̄ with t → b W⁺ → b τ⁺ ν, built here.</summary>
[Trait("Category", "Quick")]
public sealed class DecayedEventTests
{
    private const double TauMass = 1.777, Sigma = 30, BiasedSigma = 50;
    private const int Count = 600;

    private static readonly Event Boson = new()
    {
        Particles =
        [
            new(2, new(80, 0, 0, 80), 0, 501, 0) { Helicity = -1 }, new(-1, new(20, 0, 0, -20), 0, 0, 501) { Helicity = 1 },
            new(24, new(100, 0, 0, 60), 80, 0, 0) { Helicity = 0 },
        ],
        Weight = 1,
        MuF = 80,
        AlphaS = 0.118,
    };

    private static readonly Event Top = MakeTop();

    [Fact]
    public void Les_Houches_rows_have_resonances_mothers_masses_and_helicities()
    {
        XElement[] events = [.. XElement.Parse(Write(hepMC: false)).Elements("event")];
        double[][] boson = Rows(events[0]), top = Rows(events[1]);
        AssertClose([3, 1, BiasedSigma, 80, -1, 0.118], boson[0]);
        AssertClose([24, 1, 1, 2, 0, 0, 0, 0, 60, 100, 80, 0, 0], boson[3]);
        AssertClose([8, 2, BiasedSigma / 49, 173, 0.0075, 0.1], top[0]);
        Assert.Equal(
            [
                [2, -1, 0, 0, -1], [-1, -1, 0, 0, 1], [6, 2, 1, 2, 9], [24, 2, 3, 3, 9], [5, 1, 3, 3, -1], [-15, 1, 4, 4, 1],
                [16, 1, 4, 4, -1], [-5, 1, 1, 2, 9],
            ],
            top[1..].Select(row => (double[])[.. row[..4], row[12]]));
        FourMomentum w = Top.Particles[3].Momentum + Top.Particles[4].Momentum;
        AssertClose([w.Px, w.Py, w.Pz, w.E, w.Mass], top[4][6..11]);
        AssertClose([Top.Particles[3].Momentum.E, TauMass], top[6][9..11]);
        Assert.Null(events[0].Element("me2"));
        Assert.Equal(0.25, (double)events[1].Element("me2")!);
    }

    [Fact]
    public void Each_process_id_has_its_share_of_the_cross_section()
    {
        double[][] init = Rows(XElement.Parse(Write(hepMC: false)).Element("init")!);
        Assert.Equal(2, init[0][^1]);
        AssertClose([Sigma * 49 / 50, BiasedSigma, 1], [init[1][0], .. init[1][2..]]);
        AssertClose([Sigma / 50, BiasedSigma / 49, 2], [init[2][0], .. init[2][2..]]);
    }

    [Theory]
    [InlineData(2)]
    [InlineData(Count)]
    public void LHEH5_has_the_numbers_of_the_Les_Houches_file_with_every_event_padded(int count)
    {
        const int Stride = 8, Columns = 13;
        using var bytes =
            new MemoryStream(Bytes(count, (stream, header, sample) => Lheh5Writer.Write(stream, header, sample, default)));
        using var file = H5File.Open(bytes);
        double[][] Table(string name, int columns) => [.. file.Dataset(name).Read<double[]>().Chunk(columns)];
        double[][] events = Table("events", 10), particles = Table("particles", Columns);
        Assert.Equal((count, count * Stride), (events.Length, particles.Length));
        Assert.Equal([(1, 3), (2, Stride)], Table("procInfo", 6).Select(row => ((int)row[0], (int)row[1])));
        foreach ((int i, XElement e) in XElement.Parse(Write(hepMC: false, count)).Elements("event").Index())
        {
            double[] words =
                [.. ((XText)e.FirstNode!).Value.Split([' ', '\n'], StringSplitOptions.RemoveEmptyEntries)
                    .Select(Quantity.Number)];
            double[] row = events[i], stored = [.. particles.Skip(i * Stride).Take(Stride).SelectMany(particle => particle)];
            Assert.Equal((i * Stride, 1), ((int)row[2], (int)row[3]));
            Assert.Equal(
                words.Concat(new double[(Stride - (int)words[0]) * Columns]),
                [row[1], row[0], row[9], row[4], row[7], row[8], .. stored],
                (a, b) => Math.Abs(a - b) <= 1e-12 * Math.Abs(a));
        }
    }

    [Fact]
    public void HepMC_has_a_vertex_for_each_decay()
    {
        string[] lines = Write(hepMC: true).Split('\n');
        Assert.Equal(
            Enumerable.Range(1, Count).Select(i => i % 2 == 1 ? $"E {i} 3 5" : $"E {i} 5 10"),
            lines.Where(line => line.StartsWith('E')));
        string[] top = lines[Array.IndexOf(lines, "E 2 5 10")..Array.IndexOf(lines, "E 3 3 5")];
        Assert.Equal(
            [[5, -3, 6, 22], [6, 5, 24, 22], [7, 5, 5, 1], [8, 6, -15, 1], [9, 6, 16, 1], [10, -3, -5, 1]],
            top[^6..].Select(line => Numbers(line[1..])).Select(row => (double[])[.. row[..3], row[^1]]));
        Assert.Empty(
            ((string[])["A 0 alphaQED 7.5e-03", "A 0 me2 2.5e-01", "A 0 signal_process_id 2", "A 8 helicity 1"]).Except(top));
    }

    [Fact]
    public void Overweights_are_judged_on_weight_times_bias()
    {
        using var spool = Spool.Temporary(Path.GetTempPath(), new(0, 0, _ => 0));
        spool.Append([Top, Top with { Weight = 10, Bias = 0.1 }, Top with { Weight = 0.02, Bias = 100 }]);
        Assert.Equal(0.25, new EventSample(0, spool.Blocks(3), default).Summary(new(new("")), null).OverweightShare, 1e-12);
    }

    private static Event MakeTop()
    {
        static FourMomentum OnShell(double mass, double x, double y, double z) =>
            new(Math.Sqrt((mass * mass) + (x * x) + (y * y) + (z * z)), x, y, z);
        FourMomentum b = OnShell(4.75, -60, 10, 20), tau = OnShell(TauMass, 50, 40, 5), neutrino = OnShell(0, 40, -38, 10);
        FourMomentum w = tau + neutrino, top = b + w, antiB = OnShell(4.75, -top.Px, -top.Py, -70), sum = top + antiB;
        double plus = (sum.E + sum.Pz) / 2, minus = (sum.E - sum.Pz) / 2;
        return new()
        {
            Particles =
            [
                Boson.Particles[0] with { Momentum = new(plus, 0, 0, plus) },
                Boson.Particles[1] with { Momentum = new(minus, 0, 0, -minus) },
                new(5, b, 4.75, 502, 0) { Mother = 0, Helicity = -1 }, new(-15, tau, TauMass, 0, 0) { Mother = 1, Helicity = 1 },
                new(16, neutrino, 0, 0, 0) { Mother = 1, Helicity = -1 }, new(-5, antiB, 4.75, 0, 502),
            ],
            Resonances = [new(6, top, top.Mass, 502, 0), new(24, w, w.Mass, 0, 0) { Mother = 0, Helicity = 0 }],
            Weight = 1.0 / 49,
            Bias = 49,
            ProcessId = 2,
            Me2 = 0.25,
            MuF = 173,
            AlphaS = 0.1,
            AlphaQed = 0.0075,
        };
    }

    private static string Write(bool hepMC, int count = Count) => Encoding.UTF8.GetString(Bytes(count, (stream, header, sample) =>
    {
        EventWriter writer = hepMC ? new HepMCWriter(header, sample) : new LheWriter(header, sample);
        writer.Write(bytes => stream.Write(bytes.Span), gzip: false, threads: 2, default);
    }));

    private static byte[] Bytes(int count, Action<Stream, EventHeader, EventSample> write)
    {
        using var spool = Spool.Temporary(Path.GetTempPath(), new(0, 0, _ => 0));
        spool.Append([.. Enumerable.Range(0, count).Select(i => i % 2 == 0 ? Boson : Top)]);
        var result = new CrossSection(new("p p > 2j")) { Sigma = Sigma, Error = 0.1, BiasedSigma = BiasedSigma };
        var header = new EventHeader(result, "version = 1", 2212, 2212, 260000, Variations.None) { Mark = "[test]" };
        using var stream = new MemoryStream();
        write(stream, header, new EventSample(0, spool.Blocks(count), default));
        return stream.ToArray();
    }
}
