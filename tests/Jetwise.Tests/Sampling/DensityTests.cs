using Xunit.Abstractions;
using static Jetwise.Numerics.LaneMath;
using static Jetwise.Sampling.DecaySampler;

namespace Jetwise.Tests;

/// <summary>
/// The weight of a point is one over its density. So a density must integrate to 1, and its integral over a region must be the
/// share of the draws that fall there. The integrals are taken by quadrature or over flat phase space, without the samplers.
/// </summary>
[Trait("Category", "Quick")]
public unsafe class DensityTests(ITestOutputHelper output)
{
    private const double Energy = 400;
    private const int Draws = 40_000;

    // Flat points can resolve only wide peaks, and the photon's only above a threshold.
    private static readonly Resonance Photon = new(22, 0, 0), Z = new(23, 91, 25), W = new(24, 80, 30), Top = new(6, 173, 40);

    private static readonly Dictionary<string, Cluster> Decays = new()
    {
        ["two bodies"] = Joined([], (Leaf(0), Leaf(1, 80))),
        ["a chain"] = Joined([], (Joined([W], (Leaf(0), Leaf(1))), Leaf(2, 5))),
        ["two splits of three"] = Joined(
            [], (Joined([W], (Leaf(0), Leaf(1, 20))), Leaf(2, 20)), (Joined([Z, Photon], (Leaf(1, 20), Leaf(2, 20))), Leaf(0))),
        ["two resonances"] = Joined([], (Joined([W], (Leaf(0), Leaf(1))), Joined([Z], (Leaf(2), Leaf(3))))),
        ["a chain of chains"] = Joined([], (Joined([Top], (Joined([W], (Leaf(0), Leaf(1))), Leaf(2))), Leaf(3, 50))),
    };

    private static readonly Dictionary<string, (int Jets, double[] Masses, Topology Topology)> Topologies = new()
    {
        ["one resonance"] = (0, [0, 0], new(0, [Joined([Z], (Leaf(0), Leaf(1)))])),
        ["a resonance and a jet"] = (1, [0, 0], new(0, [Joined([W], (Leaf(1), Leaf(2)))])),
        ["a resonance and a stable particle"] = (0, [0, 0, 125], new(0, [Joined([Z], (Leaf(0), Leaf(1))), Leaf(2, 125)])),
        ["a stable particle and two jets"] = (2, [125], new(0, [Leaf(2, 125)])),
        ["two of three jets in a resonance"] = (3, [], new(2, [Joined([W], (Leaf(0), Leaf(1)))])),
    };

    private readonly RandomStream random = new(1);

    public static TheoryData<string> DecayNames => [.. Decays.Keys];

    public static IEnumerable<object[]> TopologyCases =>
        from name in Topologies.Keys from isFixed in (bool[])[true, false] select new object[] { name, isFixed };

    [Theory]
    [InlineData(0, 400, 400, 2.5)]
    [InlineData(10, 400, 60, 2.5)]
    [InlineData(66, 116, 400, 2.5)]
    [InlineData(200, 14000, 14000, 2.5)]
    [InlineData(50, 400, 400, 0.05)]
    public void A_mass_has_the_density_1_and_is_drawn_by_it(double least, double most, double room, double width)
    {
        var layout = new ProposalLayout();
        var map = new MassMap(new(3, least, most) { Poles = [Photon, Z with { Width = width }, Top] }, layout);
        Proposal proposal = Distorted(layout);

        // The midpoint rule, in steps that grow with the mass. ds/2π = m dm/π.
        const int Steps = 100_000;
        double ratio = Math.Pow((Math.Min(most, room) + 1) / (least + 1), 1.0 / Steps);
        double[] edges = [.. Enumerable.Range(0, Steps + 1).Select(i => ((least + 1) * Math.Pow(ratio, i)) - 1)];
        double[] below = new double[Steps + 1];
        for (int i = 0; i < Steps; i++)
        {
            double mass = (edges[i] + edges[i + 1]) / 2;
            double density = map.Density(new(mass), new(room), proposal)[0];
            below[i + 1] = below[i] + (density * mass * (edges[i + 1] - edges[i]) / Math.PI);
        }

        Assert.Equal(1, below[^1], 1e-4);
        Assert.Equal(0, map.Density(new(edges[^1] * 1.01), new(room), proposal)[0]);

        // Kolmogorov's distance passes 2.2/√n once in ten thousand times.
        double[] masses =
            [.. Drawn(proposal, 1, (draws, p) => p->T = map.Draw(new(room), Everywhere, draws)).Select(p => p[0].E)];
        Array.Sort(masses);
        double Below(double mass) => below[(int)Math.Round(Math.Log((mass + 1) / (least + 1), ratio))];
        Assert.InRange(masses.Select((mass, i) => Math.Abs(Below(mass) - (i / (double)Draws))).Max(), 0, 2.2 / Math.Sqrt(Draws));
    }

    [Theory]
    [MemberData(nameof(DecayNames))]
    public void A_decay_has_the_density_1_and_is_drawn_by_it(string name)
    {
        var layout = new ProposalLayout();
        var sampler = new DecaySampler(Decays[name], layout);
        Proposal proposal = Distorted(layout);
        double[] masses = MassesIn(Decays[name]);
        var total = new FourMomentum(Math.Sqrt((300 * 300) + (50 * 50) + (70 * 70) + (200 * 200)), 50, -70, 200);
        var whole = new Moving(OnLanes(total), new(300), OnLanes(new(100, 30, 10, -60)));
        AssertIsDrawnByDensity(
            Drawn(proposal, masses.Length, (draws, p) => sampler.Draw(whole, Everywhere, draws, p)),
            () => Flat(total, masses),
            p => sampler.Density(whole, proposal, p)[0],
            isAllowed: null);
    }

    [Theory]
    [MemberData(nameof(TopologyCases))]
    public void A_topology_has_the_density_of_its_draws(string name, bool isFixed)
    {
        (int jets, double[] others, Topology topology) = Topologies[name];
        double[] masses = [.. new double[jets], .. others];
        var collision = new Collision(Energy, isFixed, jets, others, new() { PtMin = 30, EtaMax = 2, DrMin = 0.6 });
        var layout = new ProposalLayout();
        var sampler = new TopologySampler(collision, topology, layout);
        Proposal proposal = Distorted(layout);

        // With hadron beams the density is per ŝ dx₁/x₁ dx₂/x₂ dΦ. Its flat points are even in x₁ and x₂.
        (FourMomentum[], double) Point()
        {
            (double x1, double x2) = isFixed ? (1, 1) : (random.Next(), random.Next());
            (FourMomentum[] p, double weight) = Flat(Energy / 2 * new FourMomentum(x1 + x2, 0, 0, x1 - x2), masses);
            return (p, isFixed ? weight : weight * Energy * Energy);
        }

        // Draws that no beam can give or that fail the cuts are thrown away, and nothing asks for the density there.
        bool IsAllowed(FourMomentum[] p) => Sum(p) is var sum && sum.E + Math.Abs(sum.Pz) < Energy * (1 + 1e-9)
            && p[..jets].Index().All(jet => jet.Item.Pt > 30 && Math.Abs(jet.Item.Rapidity) < 2
                && p[..jet.Index].All(other => other.DeltaR(jet.Item) > 0.6));

        // The density stands for the draws with their jets in any order.
        List<FourMomentum[]> drawn = Drawn(proposal, masses.Length, sampler.Draw);
        drawn.ForEach(p => random.Shuffle(p.AsSpan(0, topology.JetsInside > 0 ? jets : 0)));
        AssertIsDrawnByDensity(
            drawn, Point, p => sampler.Density(proposal, p)[0], topology.Clusters.Length + jets > 1 ? IsAllowed : null);
    }

    private delegate void Drawing(LaneDraws draws, VectorLanes* momenta);

    private delegate double DensityAt(VectorLanes* momenta);

    private static Cluster Leaf(int slot, double mass = 0) => new(1 << slot, mass, mass);

    private static Cluster Joined(Resonance[] poles, params (Cluster First, Cluster Second)[] splits)
    {
        (Cluster first, Cluster second) = splits[0];
        return new(first.Slots | second.Slots, first.LeastMass + second.LeastMass, Energy)
        {
            Poles = poles is [] ? [Photon] : poles,
            Splits = splits,
        };
    }

    private static double[] MassesIn(Cluster cluster)
    {
        static IEnumerable<Cluster> Leaves(Cluster part) =>
            part.Splits is [var (first, second), ..] ? Leaves(first).Concat(Leaves(second)) : [part];
        return [.. Leaves(cluster).OrderBy(leaf => leaf.Slot).Select(leaf => leaf.LeastMass)];
    }

    private static VectorLanes OnLanes(FourMomentum p) => new(new(p.E), new(p.Px), new(p.Py), new(p.Pz));

    private static FourMomentum Sum(FourMomentum[] p) => p.Aggregate((sum, next) => sum + next);

    /// <summary>Untrained tables are nearly flat, which would hide a wrong angle or a wrong row.</summary>
    private Proposal Distorted(ProposalLayout layout)
    {
        Proposal plain = layout.Build();
        return plain.Adapted([.. plain.Probabilities.Select(probability => 1e6 * probability * Math.Exp(2 * random.Next()))]);
    }

    private List<FourMomentum[]> Drawn(Proposal proposal, int count, Drawing draw)
    {
        var draws = new LaneDraws();
        draws.Use(proposal, random, notesEntries: false);
        List<FourMomentum[]> points = [];
        var p = new VectorLanes[count];
        while (points.Count < Draws)
        {
            draws.StartAt(points.Count);
            fixed (VectorLanes* momenta = p)
            {
                draw(draws, momenta);
            }

            points.AddRange(Enumerable.Range(0, Lanes.Count).Select(lane =>
                Array.ConvertAll(p, one => new FourMomentum(one.T[lane], one.X[lane], one.Y[lane], one.Z[lane]))));
        }

        return points;
    }

    /// <summary>A point and its dΦ. One particle after another splits off, with ds/2π for the rest and |p|/(4π m).</summary>
    private (FourMomentum[] Momenta, double Weight) Flat(FourMomentum total, double[] masses)
    {
        double mass = total.Mass, own = masses[0];
        if (masses.Length == 1 || mass <= masses.Sum())
        {
            return ([total], masses.Length == 1 ? 1 : 0);
        }

        double least = Math.Pow(masses[1..].Sum(), 2), span = masses.Length > 2 ? Math.Pow(mass - own, 2) - least : 0;
        double rest = least + (span * random.Next()), energy = ((mass * mass) + (own * own) - rest) / (2 * mass);
        double size = Math.Sqrt((energy * energy) - (own * own)), cos = (2 * random.Next()) - 1, phi = Math.Tau * random.Next();
        double across = size * Math.Sqrt(1 - (cos * cos));
        FourMomentum first =
            new FourMomentum(energy, across * Math.Cos(phi), across * Math.Sin(phi), size * cos).BoostedFrom(total);
        (FourMomentum[] others, double weight) = Flat(total - first, masses[1..]);
        return ([first, .. others], weight * size / (4 * Math.PI * mass) * (masses.Length > 2 ? span / Math.Tau : 1));
    }

    /// <summary>With no <paramref name="isAllowed"/>, every draw is a point, and so the whole integral must be 1.</summary>
    private void AssertIsDrawnByDensity(
        List<FourMomentum[]> drawn, Func<(FourMomentum[], double)> flat, DensityAt density, Func<FourMomentum[], bool>? isAllowed)
    {
        const int Points = 100_000;
        Func<FourMomentum[], bool>[] regions =
        [
            _ => true, p => p[0].Pz > 0, p => p[0].Px > p[1].Py, p => p[0].E > p[^1].E, p => p[^1].Pt > 50,
            p => Math.Abs(p[1].Rapidity) > 1, p => (p[0] + p[1]).Mass is > 70 and < 100,
        ];
        var sums = new WeightSum[regions.Length];
        for (int i = 0; i < Points; i++)
        {
            if (flat() is ({ } p, > 0 and double weight) && isAllowed?.Invoke(p) != false)
            {
                fixed (VectorLanes* momenta = Array.ConvertAll(p, OnLanes))
                {
                    weight *= density(momenta);
                }

                for (int region = 0; region < regions.Length; region++)
                {
                    sums[region].Add(regions[region](p) ? weight : 0);
                }
            }
        }

        Assert.True(isAllowed is not null || drawn.TrueForAll(p => Sum(p).E > 0));
        Assert.InRange(sums[0].Error(Points) / sums[0].Mean(Points), 0, 0.025);
        foreach ((Func<FourMomentum[], bool> region, WeightSum sum) in regions.Zip(sums))
        {
            double share = drawn.Count(p => isAllowed?.Invoke(p) != false && region(p)) / (double)Draws;
            double error = double.Hypot(sum.Error(Points), Math.Sqrt(share * (1 - share) / Draws));
            output.WriteLine($"integral {sum.Mean(Points):F4}, share {share:F4} ± {error:F4}");
            Assert.Equal(share, sum.Mean(Points), 4 * error);
        }
    }
}
