using System.Text.Json;

namespace Jetwise.Tests;

public class MlmClusteringTests
{
    private const int Gluon = 21;

    [Fact]
    public void The_scales_and_the_cut_are_those_of_the_reference()
    {
        JsonElement[] events = [.. Repository.Reference("mlm-scales.json").GetProperty("events").EnumerateArray()];
        Assert.True(events.Length > 80);
        foreach (JsonElement e in events)
        {
            // The reference has the tops before the jets, and a point has them after.
            double[][] rows = [.. e.GetProperty("particles").Deserialize<double[][]>()!.OrderBy(row => Math.Abs(row[0]) == 6)];
            (int, FourMomentum)[] legs = [.. rows.Select(row => ((int)row[0], new FourMomentum(row[1], row[2], row[3], row[4])))];
            string process = e.GetProperty("process").GetString()!;
            double? least = e.GetProperty("least_kt").Deserialize<double?>();
            double[] expected =
                [e.GetProperty("mu_r").GetDouble(), e.GetProperty("mu_f").GetDouble(), .. e.GetProperty("nodes")
                    .Deserialize<double[]>()!];
            AssertScales(expected, Scales(process, 0.9999 * least ?? 1e5, legs));
            Assert.Equal(least is null, Scales(process, 1.0001 * least ?? 1e5, legs) is not null);
        }
    }

    [Fact]
    public void A_soft_jet_beside_a_lepton_pair_is_a_node_and_the_core_is_at_the_pair_s_transverse_mass()
    {
        (FourMomentum jet, FourMomentum one, FourMomentum other) =
            (Massless(20, 0, 15), Massless(-10, 45, 5), Massless(-10, -45, 30));
        double core = (one + other).TransverseMass;
        AssertScales([core, core, 20], Scales("p p > e+ e- j", 10, Collide(2, -2, (Gluon, jet), (-11, one), (11, other))));
        AssertScales([core, core, 20], Scales("p p > e+ ve j", 10, Collide(2, Gluon, (1, jet), (-11, one), (12, other))));
    }

    [Fact]
    public void A_step_must_leave_a_quark_line_to_the_boson()
    {
        // The quarks are 1 GeV apart in kT. With gluon beams theirs is the only line.
        (int, FourMomentum)[] outgoing =
            [(1, Massless(50, 0.5, 10)), (-1, Massless(50, -0.5, 10)), (23, Massive(91.1876, -100, 0, 40))];
        Assert.Null(Scales("p p > z 2j", 10, Collide(2, -2, outgoing)));
        Assert.Equal(50, Scales("p p > z 2j", 10, Collide(Gluon, Gluon, outgoing))![2], 0.01);
    }

    [Fact]
    public void The_Higgs_boson_s_effective_vertex_needs_two_gluons()
    {
        // The jet goes along the gluon beam, but that step would leave q q̄ → H. The other beam is a hair further away.
        (int, FourMomentum)[] legs = Collide(Gluon, 2, (2, Massless(30, 0, 200)), (25, Massive(125, -30, 0, -200)));
        Assert.Equal(30 * Math.Sqrt(1 + 1e-6), Scales("p p > h j", 10, legs)![2], 1e-7);
    }

    [Fact]
    public void The_jets_of_vector_boson_fusion_are_no_nodes()
    {
        (int, FourMomentum)[] legs = Collide(
            2, 1, (2, Massless(60, 0, 600)), (1, Massless(0, 70, -500)), (Gluon, Massless(-15, 0, 20)),
            (25, Massive(125, -45, -70, 0)));
        Assert.Equal(15, Assert.Single(Scales("p p > h 3j QCD=1", 10, legs)![2..]), 1e-4);
    }

    private static FourMomentum Massive(double mass, double px, double py, double pz) =>
        new(Math.Sqrt((mass * mass) + (px * px) + (py * py) + (pz * pz)), px, py, pz);

    private static FourMomentum Massless(double px, double py, double pz) => Massive(0, px, py, pz);

    private static (int, FourMomentum)[] Collide(int first, int second, params (int Code, FourMomentum P)[] outgoing)
    {
        FourMomentum sum = outgoing.Aggregate(default(FourMomentum), (total, particle) => total + particle.P);
        return [(first, Massless(0, 0, (sum.E + sum.Pz) / 2)), (second, Massless(0, 0, (sum.Pz - sum.E) / 2)), .. outgoing];
    }

    /// <summary>μ_R, μ_F and the nodes, or null if the event fails the cut.</summary>
    private static double[]? Scales(string process, double xqcut, (int Code, FourMomentum P)[] legs)
    {
        var clustering = new MlmClustering(Process.Parse(process, 5, new()), new(MergingScheme.Mlm, xqcut));
        return clustering.Cluster([.. legs.Select(leg => leg.P)], [.. legs.Select(leg => leg.Code)])
            ? [clustering.Core.MuR, clustering.Core.MuF,
                .. clustering.History.LogNodes.ToArray().Select(log => Math.Exp(log / 2))]
            : null;
    }

    private static void AssertScales(double[] expected, double[]? actual) =>
        Assert.Equal(expected, actual!, (a, b) => Math.Abs((a / b) - 1) < 1e-5);
}
