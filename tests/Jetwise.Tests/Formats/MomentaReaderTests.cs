using System.Globalization;
using System.Text;
using System.Text.Json;

namespace Jetwise.Tests;

public class MomentaReaderTests
{
    private const string Clean = "500 0 0 500\n500 0 0 -500\n500 180.0 240.0 400.0\n500 -180.0 -240.0 -400.0\n";

    private static readonly FourMomentum[] Point =
        [new(500, 0, 0, 500), new(500, 0, 0, -500), new(500, 180, 240, 400), new(500, -180, -240, -400)];

    [Theory]
    [InlineData("\n", "\r\n")]
    [InlineData("\n", "\r")]
    [InlineData("\n", "  # a gluon\n\n! Fortran\n// C\n")]
    [InlineData(" ", ", ")]
    [InlineData(" ", ",")]
    [InlineData(" ", "\t")]
    [InlineData(" ", ";")]
    [InlineData(".", ",")]
    [InlineData("-", "−")]
    [InlineData("500 ", "0.5D+03 ")]
    [InlineData("500 0 0 500", "\uFEFFE,px,py,pz\n[500, 0, 0, 500],")]
    [InlineData("-400.0\n", "-400.0")]
    public void A_file_is_read_as_people_save_it(string clean, string saved) =>
        Assert.Equal(Point, Read(Clean.Replace(clean, saved)));

    [Theory]
    [InlineData(
        "500 180.0", "501 180.0", "line 4: parton 3 is off shell: it has a mass of 31.6386 GeV, and its mass should be 0.")]
    [InlineData(
        "180.0 240.0", "240.0 180.0",
        "line 2: momentum is not conserved up to line 5: incoming less outgoing is (0, -60, 60, 0)")]
    [InlineData("500 0 0 -500\n", "", "line 4: too few momenta. The last point, from line 2, has 3, and the process needs 4.")]
    [InlineData("500 0 0 500", "-500 0 0 -500", "line 2: the energy is -500")]
    [InlineData("500 0 0 -500", "500 0 -500", "line 3: \"500 0 -500\" is not the four numbers")]
    [InlineData("500 0 0 -500", "500 0 0 -500 0", "line 3: \"500 0 0 -500 0\" is not the four numbers")]
    [InlineData("500 0 0 -500", "500 NaN 0 -500", "line 3")]
    [InlineData(Clean, "", "holds no momenta")]
    public void A_bad_point_is_refused_with_its_line(string good, string bad, string message) => Assert.Contains(
        message,
        Assert.Throws<InputException>(() => Read(("# points\n" + Clean.Replace(good, bad)).ReplaceLineEndings("\r\n"))).Message);

    [Fact]
    public void An_endless_line_is_refused() =>
        Assert.Contains("limit", Assert.Throws<InputException>(() => Read(new string('1', 1 << 20))).Message);

    [Fact]
    public void Lines_are_counted_across_buffers()
    {
        string file = string.Concat(Enumerable.Repeat(Clean.ReplaceLineEndings("\r\n"), 30_000));
        Assert.Equal(4 * 30_000, Read(file).Count);
        Assert.Contains("line 120001:", Assert.Throws<InputException>(() => Read(file + "oops")).Message);
    }

    [Theory]
    [InlineData("G6")]
    [InlineData("F6")]
    [InlineData("E11")]
    public void Rounded_points_become_exact_by_a_change_as_small_as_the_rounding(string format)
    {
        foreach ((FourMomentum[] exact, double[] masses) in ReferencePoints())
        {
            FourMomentum[] read = [.. Read(Text(exact, format), masses)];
            double total = exact[0].E + exact[1].E;
            Assert.InRange(MassShell.LargestComponent(MassShell.Imbalance(read)), 0, 2e-14 * total);
            Assert.Equal(0, read[0].Pt + read[1].Pt);
            for (int i = 0; i < read.Length; i++)
            {
                Assert.Equal(masses[i] * masses[i], read[i].MassSquared, 5e-14 * read[i].E * read[i].E);
                Assert.InRange(MassShell.LargestComponent(read[i] - exact[i]), 0, (format == "E11" ? 1e-10 : 1e-4) * exact[i].E);
            }
        }
    }

    [Fact]
    public void Exact_points_are_left_untouched() =>
        Assert.All(ReferencePoints(), point => Assert.Equal(point.Momenta, Read(Text(point.Momenta, "R"), point.Masses)));

    [Fact]
    public void A_damaged_file_gives_physical_points_or_a_message()
    {
        const string Debris = "\n\r\0 ,;-+.eD019#\uFEFF";
        var random = new Random(2);
        int accepted = 0;
        for (int trial = 0; trial < 2000; trial++)
        {
            var file = new StringBuilder(Clean + Clean);
            int at = random.Next(file.Length - 3);
            file.Remove(at, random.Next(3)).Insert(at, Debris[random.Next(Debris.Length)]);
            try
            {
                // One blow cannot turn the point into another physical one.
                Assert.All(Read(file.ToString()).Index(),
                    p => Assert.InRange(MassShell.LargestComponent(p.Item - Point[p.Index % 4]), 0, 0.1));
                accepted++;
            }
            catch (InputException problem)
            {
                Assert.StartsWith("points.txt, line ", problem.Message);
            }
        }

        Assert.InRange(accepted, 1, 1999);
    }

    private static IEnumerable<(FourMomentum[] Momenta, double[] Masses)> ReferencePoints()
    {
        foreach (JsonElement entry in Repository.Reference("matrix-elements.json").GetProperty("entries").EnumerateArray())
        {
            var masses = new QuarkMasses { Bottom = entry.GetProperty("bottomMass").GetDouble() };
            yield return (
                [
                    .. entry.GetProperty("momenta").Deserialize<double[][]>()!
                        .Select(p => new FourMomentum(p[0], p[1], p[2], p[3]))
                ],
                [.. entry.GetProperty("pdg").Deserialize<int[]>()!.Select(masses.Of)]);
        }
    }

    private static string Text(FourMomentum[] point, string format) => string.Join(
        '\n',
        point.Select(p => string.Join(
            ' ', new[] { p.E, p.Px, p.Py, p.Pz }.Select(x => x.ToString(format, CultureInfo.InvariantCulture)))));

    private static List<FourMomentum> Read(string text, double[]? masses = null)
    {
        masses ??= new double[4];
        var reader = new MomentaReader(new StringReader(text), "points.txt", masses);
        var chunk = new FourMomentum[3 * masses.Length];
        List<FourMomentum> all = [];
        while (reader.Read(chunk) is > 0 and var points)
        {
            all.AddRange(chunk.AsSpan(0, points * masses.Length));
        }

        return all;
    }
}
