using System.Globalization;
using System.IO.Compression;
using System.Text;
using System.Text.Json;

namespace Jetwise.Tests;

[Trait("Category", "Quick")]
public class MomentaReaderTests
{
    private const string Clean = "500 0 0 500\n500 0 0 -500\n500 180.0 240.0 400.0\n500 -180.0 -240.0 -400.0\n";

    private const string Printout = """
         External Params
         mdl_MT =    173.00000000000000

          Phase space point:

         -----------------------------------------------------------------------------
         n        E             px             py              pz               m
         1   0.5000000E+03  0.0000000E+00  0.0000000E+00  0.5000000E+03  0.0000000E+00
         2   0.5000000E+03  0.0000000E+00  0.0000000E+00 -0.5000000E+03  0.0000000E+00
         3   0.5000000E+03  0.1800000E+03  0.2400000E+03  0.4000000E+03  0.7629395E-05
         4   0.5000000E+03 -0.1800000E+03 -0.2400000E+03 -0.4000000E+03  0.0000000E+00
         -----------------------------------------------------------------------------
         Matrix element =    55.179250628823411       GeV^           0
         -----------------------------------------------------------------------------

        """;

    private const string CppPrintout = """
        Opened slha file ../../Cards/param_card.dat for reading
        mdl_MT               =   1.730000e+02
        mdl_I1x33            =   (2.699554e-02,0.000000e+00)
        Momenta:
           1  5.000000e+02  0.000000e+00  0.000000e+00  5.000000e+02
           2  5.000000e+02  0.000000e+00  0.000000e+00 -5.000000e+02
           3  5.000000e+02  1.800000e+02  2.400000e+02  4.000000e+02
           4  5.000000e+02 -1.800000e+02 -2.400000e+02 -4.000000e+02
         -----------------------------------------------------------------------------
         Matrix element = 5.517925e+01 GeV^0
         -----------------------------------------------------------------------------

        """;

    // u u~ > e+ e-, with both pairs in the other order and a Z between them.
    private const string LesHouches = """
        <LesHouchesEvents version="3.0">
        <header>
        <event> in a header is only text
        </header>
        <event npLO="0">
         5 1 1.0 91.2 0.0078 0.13
         -2 -1 0 0 0 501 0 0 -500 500 0 0 9
         2 -1 0 0 501 0 0 0 500 500 0 0 9
         23 2 1 2 0 0 0 0 0 1000 1000 0 9
         11 1 3 3 0 0 -180 -240 -400 500 0 0 9
         -11 1 3 3 0 0 180 240 400 500 0 0 9
        <rwgt>
        </rwgt>
        </event>
        </LesHouchesEvents>
        """;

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
        "500 180.0", "501 180.0", "line 4: particle 3 is off shell: it has a mass of 31.6386 GeV, and its mass should be 0.")]
    [InlineData(
        "180.0 240.0", "240.0 180.0",
        "line 2: momentum is not conserved in this point: incoming less outgoing is (0, -60, 60, 0)")]
    [InlineData("500 0 0 -500\n", "", "line 4: too few momenta. The last point, from line 2, has 3, but needs 4.")]
    [InlineData("500 0 0 500", "-500 0 0 -500", "line 2: the energy is -500")]
    [InlineData("500 0 0 -500", "500 0 -500", "line 3: \"500 0 -500\" is not the four numbers")]
    [InlineData("500 0 0 -500", "500 0 0 -500 70", "line 3: \"500 0 0 -500 70\" is not the four numbers")]
    [InlineData("500 0 0 -500", "500 NaN 0 -500", "line 3")]
    [InlineData("500\n500 0", "500 500 0", "line 2: this row has 8 numbers")]
    [InlineData(Clean, "", "holds no momenta")]
    [InlineData("500 0 0 500", "E [MeV], px, py, pz\n500 0 0 500", "line 2: \"E [MeV], px, py, pz\" has the unit MeV")]
    [InlineData("500 0 0 500", "E,py,px,pz\n500 0 0 500", "line 2: \"E,py,px,pz\" has the columns in another order")]
    [InlineData("500 0 0 500", "x 0 0 500", "line 2: \"x 0 0 500\" is not the four numbers")]
    [InlineData("500 0 0 -500", "lost\n500 0 0 -500", "line 3: \"lost\" is not the four numbers")]
    public void A_bad_point_is_refused_with_its_line(string good, string bad, string message) => Assert.Contains(
        message,
        Assert.Throws<InputException>(() => Read(("# points\n" + Clean.Replace(good, bad)).ReplaceLineEndings("\r\n"))).Message);

    [Theory]
    [InlineData(Printout)]
    [InlineData(CppPrintout)]
    [InlineData("Test points at 1 TeV, 2024-01-05\n\nPoint 1:\n" + Clean)]
    [InlineData(LesHouches + "\n")]
    [InlineData("1 500 0 0 500\n2 500 0 0 -500\n3 500 180 240 400\n4 500 -180 -240 -400\n")]
    [InlineData("500 0 0 500 0\n500 0 0 -500 0\n500 180,0 240,0 400 0\n500 -180 -240 -400 0\n")]
    [InlineData("E1,px1,py1,pz1,E2,px2,py2,pz2\n500,0,0,500,500,0,0,-500,500,180,240,400,500,-180,-240,-400\n")]
    public void Other_programs_layouts_are_read_plain_or_gzipped(string text)
    {
        Assert.Equal([.. Point, .. Point], Read(text + text));
        using var packed = new MemoryStream();
        using (var gzip = new GZipStream(packed, CompressionMode.Compress))
        {
            gzip.Write(Encoding.UTF8.GetBytes(text));
        }

        Assert.Equal(Point, Read(packed.ToArray()));
    }

    [Theory]
    [InlineData(" 11 1", " 13 1", "line 5: this event is \"u~ u > mu- e+\", not \"u u~ > e+ e-\"")]
    [InlineData("23 2", "23 1", "this event is \"u~ u > z e- e+\"")]
    [InlineData(" 5 1", " 6 1", "line 12: \"<rwgt>\" is not a row")]
    [InlineData("180 240 400 500", "180 240 400 501", "line 11: particle 3 is off shell")]
    [InlineData("</LesHouchesEvents>", "", "cut short")]
    public void A_bad_event_is_refused_with_its_line(string good, string bad, string message) =>
        Assert.Contains(message, Assert.Throws<InputException>(() => Read(LesHouches.Replace(good, bad))).Message);

    [Fact]
    public void No_damaged_point_of_a_printout_is_passed_over() => Assert.Contains(
        "line 22",
        Assert.Throws<InputException>(() => Read(Printout + Printout.Replace(" 1   0.5", " 1   x.5") + Printout)).Message);

    // Two points, which numpy.save wrote; the second has twice the energy.
    [Theory]
    [InlineData("float64")]
    [InlineData("float32-big-endian-rows")]
    [InlineData("int64-fortran")]
    public void NumPy_arrays_are_read(string sample)
    {
        byte[] array = File.ReadAllBytes(Repository.PathOf("tests", "Jetwise.Tests", "Formats", "Samples", sample + ".npy"));
        Assert.Equal([.. Point, .. Point.Select(p => 2 * p)], Read(array));
        Assert.Contains("cut short", Assert.Throws<InputException>(() => Read(array[..^1])).Message);
        Assert.Contains("needs (points, 5, 4)", Assert.Throws<InputException>(() => Read(array, new double[5])).Message);
    }

    [Fact]
    public void A_rounded_point_with_one_final_particle_becomes_exact()
    {
        List<FourMomentum> read = Read("100 0 0 100\n20.7879 0 0 -20.7879\n120.788 0 0 79.2121", [0, 0, 91.1876]);
        Assert.Equal(91.1876, (read[0] + read[1]).Mass, 1e-10);
    }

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

    private static List<FourMomentum> Read(string text, double[]? masses = null) => Read(Encoding.UTF8.GetBytes(text), masses);

    private static List<FourMomentum> Read(byte[] file, double[]? masses = null)
    {
        int[] codes = masses is null ? [2, -2, -11, 11] : [.. masses.Select(_ => Pdg.Gluon)];
        masses ??= new double[4];
        var reader = new MomentaReader(new MemoryStream(file), "points.txt",
            new(codes, 2, masses, [.. codes.Zip(masses, (code, mass) => mass + StandardModel.Default[code].ShowerMass)]));
        var chunk = new FourMomentum[3 * masses.Length];
        List<FourMomentum> all = [];
        while (reader.Read(chunk) is > 0 and var points)
        {
            all.AddRange(chunk.AsSpan(0, points * masses.Length));
        }

        return all;
    }
}
