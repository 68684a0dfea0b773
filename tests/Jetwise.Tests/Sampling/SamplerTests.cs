using Xunit.Abstractions;

namespace Jetwise.Tests;

public class SamplerTests(ITestOutputHelper output)
{
    private const double Energy = 1000;

    // What these cuts remove is far below every error here.
    private static readonly Cuts Open = new() { PtMin = 1e-2, EtaMax = double.PositiveInfinity, DrMin = 0 };

    private static readonly Dictionary<string, Collision> Collisions = new()
    {
        ["2 jets"] = new(14000, false, 2, [], new()),
        ["3 jets"] = new(14000, false, 3, [], new()),
        ["4 jets, the paper's cuts"] = new(14000, false, 4, [], Settings.Paper("").Cuts),
        ["5 jets, fixed energy"] = new(400, true, 5, [], new() { DrMin = 0.8 }),
        ["3 jets, far apart"] = new(300, true, 3, [], new() { DrMin = 2 }),
        ["tops and 2 jets"] = new(14000, false, 2, [173, 173], new()),
        ["tops and 3 jets"] = new(14000, false, 3, [173, 173], new() { MjjMin = 50 }),
    };

    public static TheoryData<string> UnderCuts => [.. Collisions.Keys];

    [Theory]
    [InlineData(2)]
    [InlineData(3)]
    [InlineData(6)]
    [InlineData(12)]
    public void Rambo_gives_the_massless_volume(int jets)
    {
        (double mean, _) = Integrate(c => new RamboSampler(c), new(Energy, true, jets, [], Open with { PtMin = 1e-6 }), 200);
        Assert.Equal(1, mean / MasslessVolume(jets), 1e-12);
    }

    // Three jets fill a Dalitz triangle, whose side the cut shortens by 3 s₀. With more, it takes n (n − 1)² (n − 2) s₀ / 2s,
    // to first order, and the second order is below the error.
    [Theory]
    [InlineData(2, 0.01)]
    [InlineData(3, 0.01)]
    [InlineData(3, 0.2)]
    [InlineData(4, 0.001)]
    [InlineData(5, 0.0003)]
    public void Sarge_gives_the_massless_volume_above_its_cut(int jets, double s0)
    {
        double share = jets == 3 ? Math.Pow(1 - (3 * s0), 2) : 1 - (jets * (jets - 1) * (jets - 1) * (jets - 2) * s0 / 2);
        Collision collision = new(Energy, true, jets, [], Open with { MjjMin = Energy * Math.Sqrt(s0) });
        AssertAgree((share * MasslessVolume(jets), 0), Integrate(c => new SargeSampler(c), collision, 20_000 * jets), 0.015);
    }

    [Theory]
    [InlineData(0, new[] { 173.0, 173 })]
    [InlineData(1, new[] { 400.0, 400 })]
    [InlineData(2, new[] { 173.0, 173 })]
    [InlineData(0, new[] { 173.0, 173, 40, 40 })]
    public void All_give_the_massive_volume(int jets, double[] masses)
    {
        Collision collision = new(Energy, true, jets, masses, Open with { MjjMin = 3 });
        (double, double) exact = (MassiveVolume(Energy, [.. masses, .. new double[jets]]), 0);
        AssertAgree(exact, Integrate(c => new RamboSampler(c), collision, 20_000), 0.01);
        AssertAgree(exact, Integrate(c => new SargeSampler(c), collision, 40_000), 0.02);
        AssertAgree(exact, Integrate(Antenna, collision with { Cuts = collision.Cuts with { PtMin = 0.3 } }, 200_000), 0.03);
    }

    [Theory]
    [InlineData(2)]
    [InlineData(3)]
    [InlineData(5)]
    public void Antenna_gives_the_massless_volume(int jets)
    {
        var collision = new Collision(Energy, true, jets, [], Open with { PtMin = 0.5 });
        AssertAgree((MasslessVolume(jets), 0), Integrate(Antenna, collision, 40_000 * jets), 0.03);
    }

    [Fact]
    public void Hadron_beams_give_the_measure_of_the_momentum_fractions()
    {
        // ∫ dx₁/x₁ dx₂/x₂ = ln² τ / 2 over x₁x₂ > τ, and two jets have the volume 1/8π at any energy.
        Collision collision = new(Energy, false, 2, [], Open with { MjjMin = 100 });
        (double, double) exact = (Math.Pow(Math.Log(0.01), 2) / (16 * Math.PI), 0);
        AssertAgree(exact, Integrate(c => new RamboSampler(c), collision, 20_000), 0.01);
        AssertAgree(exact, Integrate(c => new SargeSampler(c), collision, 20_000), 0.02);
        AssertAgree(exact, Integrate(Antenna, collision with { Cuts = collision.Cuts with { PtMin = 1 } }, 100_000), 0.02);
    }

    [Theory]
    [MemberData(nameof(UnderCuts))]
    public void All_give_the_same_integral_under_cuts(string name)
    {
        Collision collision = Collisions[name];
        AssertAgree(
            Integrate(c => new RamboSampler(c), collision, 150_000, Peaked),
            Integrate(c => new SargeSampler(c), collision, 20_000 << collision.Jets, Peaked),
            0.04);
    }

    [Theory]
    [MemberData(nameof(UnderCuts))]
    public void Momenta_are_conserved_on_shell_and_above_the_pair_mass_that_the_cuts_imply(string name)
    {
        Collision collision = Collisions[name];
        double s0 = SargeSampler.SmallestPairMassSquared(collision.Cuts);
        Assert.True(Integrate(c => new RamboSampler(c), collision, 2000, Check).Mean > 0, name);
        Assert.True(Integrate(c => new SargeSampler(c), collision, 2000, Check).Mean > 0, name);
        Assert.True(Integrate(Antenna, collision, 2000, Check).Mean > 0, name);

        double Check(FourMomentum[] p)
        {
            FourMomentum left = p[2..].Aggregate(p[0] + p[1], (sum, outgoing) => sum - outgoing);
            Assert.True(Math.Abs(left.E) + left.Pt + Math.Abs(left.Pz) < 1e-9 * (p[0].E + p[1].E));
            Assert.True(Math.Max(p[0].E, p[1].E) <= collision.Energy / 2);
            for (int i = 2; i < p.Length; i++)
            {
                Assert.True(Math.Abs(p[i].MassSquared - Math.Pow(collision.MassOf(i - 2), 2)) < 1e-9 * p[i].E * p[i].E);
                Assert.True(i >= 2 + collision.Jets || p[2..i].All(other => 2 * other.Dot(p[i]) > s0));
            }

            return Peaked(p);
        }
    }

    [Fact]
    public void Sarge_errors_are_true()
    {
        Collision collision = new(Energy, true, 3, [], Open with { MjjMin = 100 });
        double exact = 0.97 * 0.97 * MasslessVolume(3);
        double[] pulls =
        [
            .. Enumerable.Range(1, 100)
                .Select(seed => Integrate(c => new SargeSampler(c), collision, 2000, seed: (ulong)seed))
                .Select(estimate => (estimate.Mean - exact) / estimate.Error),
        ];
        Assert.Equal(0, pulls.Average(), 0.4);
        Assert.Equal(1, Math.Sqrt(pulls.Average(pull => pull * pull)), 0.28);
    }

    [Fact]
    public void Sarge_follows_the_gluon_antennae_better_than_Rambo()
    {
        Collision collision = new(Energy, true, 4, [], new());
        int[][] orders = [.. Combinatorics.Permutations(4).Select(order => Array.ConvertAll(order, jet => jet + 2))];
        (double Mean, double Error) flat = Integrate(c => new RamboSampler(c), collision, 50_000, Antennae);
        (double Mean, double Error) shaped = Integrate(c => new SargeSampler(c), collision, 50_000, Antennae);
        Assert.InRange(shaped.Error / shaped.Mean, 0, flat.Error / flat.Mean / 3);

        double Antennae(FourMomentum[] p) => orders.Sum(o =>
            1 / (p[0].Dot(p[o[0]]) * p[o[0]].Dot(p[o[1]]) * p[o[1]].Dot(p[o[2]]) * p[o[2]].Dot(p[o[3]]) * p[o[3]].Dot(p[1])));
    }

    [Fact]
    public void Sarge_refuses_cuts_that_let_a_pair_be_massless() => Assert.Contains(
        "--dr-min", Assert.Throws<InputException>(() => new SargeSampler(new(Energy, true, 3, [], Open))).Message);

    private static ISampler Antenna(Collision c) => new ResonanceSampler(c, [[.. Enumerable.Range(0, c.Topologies.Length)]]);

    /// <summary>Falls with ŝ and with each pT, and tells the beams and the outgoing partons apart.</summary>
    private static double Peaked(FourMomentum[] p) =>
        p[2..].Aggregate(1.0, (product, outgoing) => product / (outgoing.TransverseMass * (p[0] + p[1]).Mass))
        * p[2].Dot(p[0]) / p[0].Dot(p[1]) * (1 + Math.Tanh(p[^1].Rapidity));

    private static double MasslessVolume(int n) =>
        Math.Pow(Math.Tau, 4 - (3 * n)) * Math.Pow(Math.PI / 2, n - 1) * Math.Pow(Energy, (2 * n) - 4)
        / (Combinatorics.Factorial(n - 1) * (double)Combinatorics.Factorial(n - 2));

    /// <summary>Splits off one parton after another, with the midpoint rule in the mass of the rest.</summary>
    private static double MassiveVolume(double energy, double[] masses)
    {
        const int Steps = 400;
        double lightest = masses[1..].Sum(), step = (energy - masses[0] - lightest) / Steps;
        return masses.Length == 2 ? TwoBody(masses[1]) : Enumerable.Range(0, Steps)
            .Select(i => lightest + ((i + 0.5) * step))
            .Sum(rest => step * rest / Math.PI * TwoBody(rest) * MassiveVolume(rest, masses[1..]));

        double TwoBody(double rest) =>
            Math.Sqrt((1 - Math.Pow((masses[0] + rest) / energy, 2)) * (1 - Math.Pow((masses[0] - rest) / energy, 2)))
                / (8 * Math.PI);
    }

    /// <summary>Adapts the proposal four times, on a tenth as many points each time, and then estimates the integral.</summary>
    private static (double Mean, double Error) Integrate(
        Func<Collision, ISampler> create, Collision collision, int points, Func<FourMomentum[], double>? integrand = null,
        ulong seed = 1)
    {
        ISampler sampler = create(collision);
        Proposal proposal = sampler.Untrained();
        RandomStream random = new(seed);
        var block = new PhaseSpaceBlock(2 + collision.Outgoing);
        DrawLog[] logs = [.. Enumerable.Range(0, 100).Select(_ => new DrawLog())];
        WeightSum sum = default;
        foreach (int count in (int[])[points / 10, points / 10, points / 10, points / 10, points])
        {
            var mass = new double[proposal.Probabilities.Count];
            sum = default;
            for (int left = count; left > 0; left -= logs.Length)
            {
                sampler.Draw(proposal, 0, random, Math.Min(left, logs.Length), block, logs);
                sampler.Weigh(proposal, 0, block);
                for (int row = 0; row < block.Count; row++)
                {
                    double weight = block.PhaseSpaceWeight[row] * (integrand?.Invoke([.. block.MomentaOf(row)]) ?? 1);
                    sum.Add(weight);
                    foreach (int entry in logs[row].Entries)
                    {
                        mass[entry] += weight;
                    }
                }
            }

            proposal = sum.Sum > 0 ? proposal.Adapted(Array.ConvertAll(mass, m => m * sum.Sum / sum.SumOfSquares)) : proposal;
        }

        return (sum.Mean(points), sum.Error(points));
    }

    private void AssertAgree((double Mean, double Error) expected, (double Mean, double Error) actual, double largestError)
    {
        double error = Math.Max(1e-9, double.Hypot(expected.Error, actual.Error) / expected.Mean);
        output.WriteLine($"ratio {actual.Mean / expected.Mean:F4} ± {error:F4}");
        Assert.InRange(error, 0, largestError);
        Assert.Equal(1, actual.Mean / expected.Mean, 4 * error);
    }
}
