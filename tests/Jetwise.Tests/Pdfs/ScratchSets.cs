using System.Globalization;
using System.IO.Compression;
using System.Text;

namespace Jetwise.Tests;

/// <summary>A temporary folder of small PDF sets.</summary>
internal sealed class ScratchSets : IDisposable
{
    public const string Info = """
        SetDesc: "A toy: for tests"
        SetIndex: 990000
        Format: lhagrid1
        QMax: 100
        ErrorType: hessian
        AlphaS_Type: ipol
        AlphaS_Qs: [1.0, 2.0, 4.5, 4.5, 20.0, 100.0]
        AlphaS_Vals: [0.45, 0.3, 0.22, 0.22, 0.15, 0.116]

        """;

    private static readonly double[] Xs = [1e-4, 1e-3, 0.01, 0.1, 0.5, 1];
    private static readonly double[][] Qs = [[1, 2, 4.5], [4.5, 10, 30, 100]];

    public string Folder { get; } = Directory.CreateTempSubdirectory("jetwise-pdfs").FullName;

    /// <summary>The toy's x f on a knot. The d quark is negative.</summary>
    public static double Knot(int pdg, double x, double q, int member = 0) =>
        (pdg switch { 0 or 21 => 8, 1 => -0.5, _ => pdg + 3 }) * (1 - x) * Math.Pow(x, -0.2) * Math.Log(2 + q)
        * (1 + (0.01 * member));

    /// <summary>The text of a member: 3 lines of header, a subgrid on lines 4 to 25, and another on lines 26 to 53.</summary>
    public static string Grid(int member = 0, params int[] flavours)
    {
        static string Line(IEnumerable<double> numbers) =>
            string.Join(' ', numbers.Select(number => number.ToString("0.000000E+00", CultureInfo.InvariantCulture)));

        flavours = flavours.Length > 0 ? flavours : [-2, -1, 1, 2, 21];
        var text = new StringBuilder("PdfType: central\nFormat: lhagrid1\n---\n");
        foreach (double[] qs in Qs)
        {
            IEnumerable<string> rows = Xs.SelectMany(x => qs.Select(q => Line(flavours.Select(pdg => Knot(pdg, x, q, member)))));
            text.AppendJoin('\n', [Line(Xs), Line(qs), string.Join(' ', flavours), .. rows, "---\n"]);
        }

        return text.ToString();
    }

    /// <summary>Writes a set, and returns its folder.</summary>
    public string Write(string name, string info, params string[] members)
    {
        string folder = Directory.CreateDirectory(Path.Combine(Folder, name)).FullName;
        name = Path.GetFileName(name);
        File.WriteAllText(Path.Combine(folder, $"{name}.info"), info);
        for (int member = 0; member < members.Length; member++)
        {
            File.WriteAllText(Path.Combine(folder, $"{name}_{member:D4}.dat"), members[member]);
        }

        return folder;
    }

    public Pdf Load(string info, params string[] members) => Pdf.Load(Write("Toy", info, members));

    /// <summary>Puts a grid of the reference folder here, and returns its path.</summary>
    public string Unpack(string file)
    {
        string path = Path.Combine(Folder, file);
        using var packed = new GZipStream(
            File.OpenRead(Repository.PathOf("tests", "Jetwise.Tests", "Reference", "loose", file + ".gz")),
            CompressionMode.Decompress);
        using FileStream plain = File.Create(path);
        packed.CopyTo(plain);
        return path;
    }

    public void Dispose() => Directory.Delete(Folder, recursive: true);
}
