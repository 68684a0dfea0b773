namespace Jetwise.Tests;

[Trait("Category", "Quick")]
public class MatrixElementTests
{
    [Fact]
    public void Exact_sum_gives_every_one_of_MadGraphs_values()
    {
        Assert.Equal(549, ReferencePoint.All.Length);
        Assert.All(ReferencePoint.All, point => Assert.Equal(1, point.MatrixElement().Evaluate(point.Momenta) / point.Me2, 1e-9));
    }

    [Theory]
    [InlineData("g g > 6g", 20_000)]
    [InlineData("g g > 7g", 10_000)]
    [InlineData("u u > 3u u~ d d~ g", 10_000)]
    [InlineData("g g > t t~ u u~ 2g", 10_000)]
    public void Exact_sum_agrees_with_the_papers_estimate(string process, int samples)
    {
        var element = new MatrixElement(process);
        FourMomentum[] point = RandomPoints.Draw(element.Masses, new RandomStream(3));
        double[] me2 = [0], error = [0];
        element.Estimate(point, samples, 1, me2, error);
        Assert.InRange(error[0] / me2[0], 0, 0.1);
        Assert.Equal(element.Evaluate(point), me2[0], 4 * error[0]);
    }

    /// <summary>A gluon next to a hard parton, at ΔR → 0 and averaged over two azimuths, costs 8π α_s P(z) / s.</summary>
    [Theory]
    [InlineData("g g > 6g", "g g > 7g", 7.0)]
    [InlineData("u d > s s~ c c~ d u", "u d > s s~ c c~ d u g", 1.0)]
    [InlineData("u u > 2u~ 4u", "u u > 2u~ 4u g", 1.0)]
    [InlineData("u g > t t~ g u", "u g > t t~ g g u", 2.0)]
    public void Collinear_limit_factorises(string fewer, string more, double symmetry)
    {
        const double Z = 0.3, Angle = 1e-4;
        MatrixElement born = new(fewer), real = new(more);
        FourMomentum[] hard = RandomPoints.Draw(born.Masses, new RandomStream(5))[2..];
        FourMomentum parent = hard[^1];
        double splitting = fewer.EndsWith('g')
            ? 6 * ((Z / (1 - Z)) + ((1 - Z) / Z) + (Z * (1 - Z)))
            : 4.0 / 3 * (1 + (Z * Z)) / (1 - Z);
        var points = new List<FourMomentum>();
        double[] masses = new double[4];
        for (int turn = 0; turn < 4; turn++)
        {
            (double sin, double cos) = Math.SinCos(turn * Math.PI / 2);
            double kx = Angle * ((-cos * parent.Py) - (sin * parent.Px * parent.Pz / parent.E));
            double ky = Angle * ((cos * parent.Px) - (sin * parent.Py * parent.Pz / parent.E));
            double kz = Angle * sin * parent.PtSquared / parent.E;
            FourMomentum a = RandomPoints.OnShell((Z * parent.Px) + kx, (Z * parent.Py) + ky, (Z * parent.Pz) + kz);
            FourMomentum b = RandomPoints.OnShell(parent.Px - a.Px, parent.Py - a.Py, parent.Pz - a.Pz);
            points.AddRange(RandomPoints.WithIncoming([.. hard[..^1], .. more.EndsWith('g') ? [a, b] : (FourMomentum[])[b, a]]));
            masses[turn] = 2 * a.Dot(b);
        }

        double[] me2 = new double[4];
        real.Evaluate([.. points], me2);
        double expected = 8 * Math.PI * 0.118 * splitting * born.Evaluate(RandomPoints.WithIncoming(hard)) / symmetry;
        Assert.Equal(1, me2.Zip(masses, (value, s) => value * s).Average() / expected, 1e-4);
    }

    /// <summary>
    /// A soft gluon of fixed direction has |M|² ∝ 1/E², and very near to one hard parton only that one's charge radiates it.
    /// </summary>
    [Theory]
    [InlineData("g g > 6g", "g g > 7g", 3.0 / 7)]
    [InlineData("u u > 2u~ 4u", "u u > 2u~ 4u g", 4.0 / 3)]
    [InlineData("g g > t t~ 2g", "g g > t t~ 3g", 3.0 / 3)]
    public void Soft_limit_factorises(string fewer, string more, double chargeOverSymmetry)
    {
        MatrixElement born = new(fewer), real = new(more);
        FourMomentum[] hard = RandomPoints.Draw(born.Masses, new RandomStream(9))[2..];
        FourMomentum parent = hard[^1];
        const double Z = 1e-4, Angle = 0.003;
        var points = new List<FourMomentum>();
        double[] eikonal = new double[2], me2 = new double[2];
        for (int side = 0; side < 2; side++)
        {
            double turn = side == 0 ? Angle : -Angle;
            FourMomentum soft =
                Z * RandomPoints.OnShell(parent.Px - (turn * parent.Py), parent.Py + (turn * parent.Px), parent.Pz);
            FourMomentum rest = RandomPoints.OnShell(parent.Px - soft.Px, parent.Py - soft.Py, parent.Pz - soft.Pz);
            points.AddRange(RandomPoints.WithIncoming([.. hard[..^1], rest, soft]));
            eikonal[side] = 8 * Math.PI * 0.118 * chargeOverSymmetry / (Z * rest.Dot(soft));
        }

        real.Evaluate([.. points], me2);
        double reduced = me2.Zip(eikonal, (value, factor) => value / factor).Average();
        Assert.Equal(1, reduced / born.Evaluate(RandomPoints.WithIncoming(hard)), 1e-3);
    }

    [Fact]
    public void A_point_gives_the_same_digits_in_any_lane_and_on_any_number_of_threads()
    {
        var random = new RandomStream(2);
        const string Process = "u g > u u u~ g";
        FourMomentum[][] points = [.. Enumerable.Range(0, 301).Select(_ => RandomPoints.Draw(new double[6], random))];
        double[] together = new double[points.Length];
        new MatrixElement(Process) { Threads = 3 }.Evaluate([.. points.SelectMany(point => point)], together);
        var single = new MatrixElement(Process);
        Assert.Equal(points.Select(point => single.Evaluate(point)), together);
    }

    [Fact]
    public void Square_is_Lorentz_invariant()
    {
        var element = new MatrixElement("u g > t t~ u g");
        var random = new RandomStream(4);
        for (int trial = 0; trial < 20; trial++)
        {
            FourMomentum[] point = RandomPoints.Draw(element.Masses, random);
            FourMomentum frame = RandomPoints.OnShell(random.Next() - 0.5, random.Next() - 0.5, random.Next() - 0.5, 0.3);
            FourMomentum[] boosted = Array.ConvertAll(point, p => p.BoostedFrom(frame));
            Assert.Equal(1, element.Evaluate(boosted) / element.Evaluate(point), 1e-10);
        }
    }

    [Fact]
    public void Too_large_an_exact_sum_is_refused_with_its_limit()
    {
        var element = new MatrixElement("g g > 9g");
        string message = Assert.Throws<InputException>(() => element.Evaluate(new FourMomentum[11])).Message;
        Assert.Contains("8 outgoing", message);
        Assert.Contains("--samples", message);
    }
}
