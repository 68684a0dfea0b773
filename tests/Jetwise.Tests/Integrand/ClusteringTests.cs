using System.Text.Json;

namespace Jetwise.Tests;

public class ClusteringTests
{
    private const int Gluon = 21;
    private const string Unmerged = "scale = 'clustered'";

    private readonly RandomStream random = new(1);

    public static TheoryData<string> Cases => [.. MadEventCases.Select(one => one.GetProperty("name").GetString()!)];

    internal static IEnumerable<JsonElement> MadEventCases =>
        Repository.Reference("madevent-clustering.json").GetProperty("cases").EnumerateArray();

    [Fact]
    public void In_QCD_the_scales_and_the_cut_are_those_of_the_reference()
    {
        JsonElement[] events = [.. Repository.Reference("mlm-scales.json").GetProperty("events").EnumerateArray()];
        Assert.True(events.Length > 80);
        foreach (JsonElement e in events)
        {
            var process = Process.Parse(e.GetProperty("process").GetString()!, 5, new());
            (int, FourMomentum)[] legs = LegsOf(InOrderOf(process, e));
            double? least = e.GetProperty("least_kt").Deserialize<double?>();
            KtClustering At(double xqcut) => new(process, new(process.Model, new(MergingScheme.Mlm, xqcut)));
            Assert.True(AreEqual(Expected(e), Scales(At(0.9999 * least ?? 1e5), legs)));
            Assert.Equal(least is null, Scales(At(1.0001 * least ?? 1e5), legs) is not null);
        }
    }

    /// <summary>
    /// The drawn diagram decides among a few results, and rounding decides a tie, so each event is tried again.
    /// </summary>
    [Theory]
    [MemberData(nameof(Cases))]
    public void Each_event_of_MadEvent_has_scales_and_tags_that_the_clustering_gives_it(string name)
    {
        JsonElement entry = MadEventCases.Single(one => one.GetProperty("name").GetString() == name);
        Job job = JobOf(entry.GetProperty("card").GetString()!);
        KtClustering clustering = job.NewClustering()!;
        Assert.All(entry.GetProperty("events").EnumerateArray(), e =>
        {
            double[][] rows = InOrderOf(job.Process, e);
            double[] tags = job.Settings.Merging is null ? [] : [0, 0, .. rows[2..].Select(row => row[5])];
            (int, FourMomentum)[] Shaken() => [.. LegsOf(rows).Select(leg => (leg.Code, (1 + (1e-8 * random.Next())) * leg.P))];
            Assert.Contains(Enumerable.Range(0, 2000), _ =>
                AreEqual(Expected(e), Scales(clustering, Shaken())) && AreEqual(tags, clustering.Scales.History.Tags.ToArray()));
        });
    }

    /// <summary>Of the two diagrams of u g → u γ, the s channel leaves no radiated jet, and its scale is √ŝ.</summary>
    [Fact]
    public void A_quark_that_radiates_the_photon_is_no_jet_as_often_as_its_diagram_weighs()
    {
        (int Code, FourMomentum P)[] legs = Collide(2, Gluon, (2, Massless(40, 0, 30)), (22, Massless(-40, 0, -30)));
        KtClustering clustering = ClusteringOf("p p > a j", Mlm(10));
        double[][] results = [.. Enumerable.Range(0, 20_000).Select(_ => Scales(clustering, legs)!)];
        Assert.All(results, scales => Assert.True(AreEqual([100, 100], scales) || AreEqual([40, 40], scales[..2])));
        double share = results.Count(scales => scales[0] > 99) / 20_000.0;
        Assert.Equal(
            ComptonDiagrams.ShareOfSChannel(legs[0].P, legs[1].P, legs[2].P, legs[3].P),
            share, 4 * Math.Sqrt(share * (1 - share) / 20_000));
    }

    /// <summary>The last step on a beam may leave one massless parton, whose ŝ is rounding of either sign.</summary>
    [Fact]
    public void No_density_is_taken_at_an_x_that_rounding_has_made()
    {
        Job job = JobOf($"process = 'p p > 3j'\n{Mlm(10)}\nmerging-pdf-weights = true");
        (KtClustering clustering, var ratios, int seen) = (job.NewClustering()!, new DensityRatio[MlmHistory.MostRatios], 0);
        var beams = new BeamSetup((7000, 7000), true, job.Pdf, null, 0);
        SubprocessClass gluons = job.Classes.Single(one => one.Name == "g g > 3g");
        for (int i = 0; i < 300; i++)
        {
            double[] p = [.. Enumerable.Range(0, 7).Select(_ => 200 * (random.Next() - 0.5))];
            if (Scales(clustering, Collide(Gluon, Gluon, (Gluon, Massless(p[0], p[1], p[2])), (Gluon, Massless(p[3], p[4], p[5])),
                (Gluon, Massless(-p[0] - p[3], -p[1] - p[4], p[6])))) is [double muR, double muF, ..])
            {
                MlmHistory history = clustering.Scales.History;
                history.Reweighting(beams, new(gluons, Gluon, Gluon, -4, -4, muR, muF));
                int count = history.Densities(2 * Math.Log(muF), ratios);
                Assert.All(ratios[..count], ratio => Assert.InRange(ratio.LogX, -12, -4));
                seen += count;
            }
        }

        Assert.True(seen > 100);
    }

    [Fact]
    public void A_step_must_leave_a_quark_line_to_the_boson()
    {
        // The quarks are 1 GeV apart in kT. With gluon beams theirs is the only line.
        (int, FourMomentum)[] outgoing =
            [(1, Massless(50, 0.5, 10)), (-1, Massless(50, -0.5, 10)), (23, Massive(91.1876, -100, 0, 40))];
        KtClustering clustering = ClusteringOf("p p > z 2j", Mlm(10));
        Assert.Null(Scales(clustering, Collide(2, -2, outgoing)));
        Assert.NotNull(Scales(clustering, Collide(Gluon, Gluon, outgoing)));
    }

    [Fact]
    public void The_Higgs_boson_s_effective_vertex_needs_two_gluons()
    {
        // The jet goes along the gluon beam, but that step would leave q q̄ → H. The other beam is a hair further away.
        (int, FourMomentum)[] legs = Collide(Gluon, 2, (2, Massless(30, 0, 200)), (25, Massive(125, -30, 0, -200)));
        Assert.Equal(30 * Math.Sqrt(1 + 1e-6), Scales(ClusteringOf("p p > h j", Mlm(10)), legs)![2], 1e-7);
    }

    [Fact]
    public void The_jets_of_vector_boson_fusion_are_no_nodes_and_are_not_matched()
    {
        (int, FourMomentum)[] legs = Collide(
            2, 3, (2, Massless(60, 0, 600)), (3, Massless(0, 70, -500)), (Gluon, Massless(-15, 0, 20)),
            (25, Massive(125, -45, -70, 0)));
        KtClustering clustering = ClusteringOf("p p > h 3j QCD=1", Mlm(10) + "\nmerging-alpha-s-factor = 2");
        Assert.Equal(30, Assert.Single(Scales(clustering, legs)![2..]), 1e-4);
        Assert.True(AreEqual([0, 0, 14000, 14000, 15, 14000], clustering.Scales.History.Tags.ToArray()));
    }

    [Theory]
    [InlineData("", 0, false)]
    [InlineData("merging-alpha-s-flavours = 5", 1, false)]
    [InlineData("clustering-flavours = 5", 1, true)]
    public void A_massive_quark_takes_a_step_s_coupling_and_its_cut_only_if_it_is_asked_to(string line, int nodes, bool isCut)
    {
        (int, FourMomentum)[] legs = Collide(Gluon, Gluon, (5, Massive(4.75, 12, 0, 90)), (-5, Massive(4.75, -12, 0, -90)));
        double[]? At(double xqcut) => Scales(ClusteringOf("p p > b b~", $"{Mlm(xqcut)}\nmass = {{ b = 4.75 }}\n{line}"), legs);
        Assert.Equal(2 + nodes, At(10)!.Length);
        Assert.Equal(isCut, At(20) is null);
    }

    [Fact]
    public void Between_lepton_beams_the_scale_of_an_s_channel_is_their_energy()
    {
        (int, FourMomentum)[] legs =
            Collide(-11, 11, (1, Massless(0, 40, 30)), (-1, Massless(0, -40, 30)), (Gluon, Massless(0, 0, -60)));
        Assert.True(AreEqual([160, 160], Scales(ClusteringOf("e+ e- > 3j", $"energy = 160\n{Unmerged}"), legs)));
    }

    [Theory]
    [InlineData(24)]
    [InlineData(-24)]
    public void A_vertex_of_four_legs_is_an_s_channel_if_there_is_no_other_diagram(int first)
    {
        (int, FourMomentum)[] legs = Collide(22, 22, (first, Massive(80, 0, 60, 0)), (-first, Massive(80, 0, -60, 0)));
        Assert.True(AreEqual([200, 200], Scales(ClusteringOf("a a > w+ w- / w+", $"energy = 200\n{Unmerged}"), legs)));
    }

    private static string Mlm(double xqcut) => FormattableString.Invariant($"merging = 'mlm'\nmerging-scale = {xqcut}");

    private static Job JobOf(string card) => Job.Create(RunCard.ReadOne(card).Settings, makesEvents: true).Drawing[0];

    private static KtClustering ClusteringOf(string process, string lines) =>
        JobOf($"process = '{process}'\n{lines}").NewClustering()!;

    private static FourMomentum Massive(double mass, double px, double py, double pz) =>
        new(Math.Sqrt((mass * mass) + (px * px) + (py * py) + (pz * pz)), px, py, pz);

    private static FourMomentum Massless(double px, double py, double pz) => Massive(0, px, py, pz);

    private static (int, FourMomentum)[] Collide(int first, int second, params (int Code, FourMomentum P)[] outgoing)
    {
        FourMomentum sum = outgoing.Aggregate(default(FourMomentum), (total, particle) => total + particle.P);
        return [(first, Massless(0, 0, (sum.E + sum.Pz) / 2)), (second, Massless(0, 0, (sum.Pz - sum.E) / 2)), .. outgoing];
    }

    /// <summary>The rows of a stored event in the order of a point.</summary>
    private static double[][] InOrderOf(Process process, JsonElement e)
    {
        double[][] rows = e.GetProperty("particles").Deserialize<double[][]>()!;
        return [.. rows[..2],
            .. rows[2..].OrderBy(row => Array.FindIndex(process.Slots, slot => slot.Codes.Contains((int)row[0])))];
    }

    private static (int Code, FourMomentum P)[] LegsOf(double[][] rows) =>
        [.. rows.Select(row => ((int)row[0], new FourMomentum(row[1], row[2], row[3], row[4])))];

    private static double[] Expected(JsonElement e) =>
        [e.GetProperty("mu_r").GetDouble(), e.GetProperty("mu_f").GetDouble(),
            .. e.GetProperty("nodes").Deserialize<double[]>()!];

    private static bool AreEqual(double[] expected, double[]? actual) =>
        expected.Length == actual?.Length
            && expected.Zip(actual).All(pair => Math.Abs(pair.First - pair.Second) <= 1e-5 * pair.First);

    /// <summary>μ_R, μ_F and the nodes, or null if the event fails the cut.</summary>
    private double[]? Scales(KtClustering clustering, (int Code, FourMomentum P)[] legs) =>
        clustering.Cluster([.. legs.Select(leg => leg.P)], [.. legs.Select(leg => leg.Code)], random)
            ? [clustering.Scales.MuR, clustering.Scales.MuF,
                .. clustering.Scales.History.LogNodes.ToArray().Select(log => Math.Exp(log / 2))]
            : null;
}
