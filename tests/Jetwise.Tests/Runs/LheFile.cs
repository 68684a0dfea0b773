using System.Globalization;
using System.IO.Compression;
using System.Xml.Linq;

namespace Jetwise.Tests;

/// <summary>A Les Houches file, read as XML so that a broken one fails.</summary>
/// <param name="Sigma">The cross section that it states.</param>
/// <param name="Weights">The weight of each event.</param>
/// <param name="Partons">The parton lines of each event.</param>
internal sealed record LheFile(double Sigma, double[] Weights, string[] Partons)
{
    public static LheFile Read(string path)
    {
        using Stream file = File.OpenRead(path);
        using Stream text = path.EndsWith(".gz", StringComparison.Ordinal)
            ? new GZipStream(file, CompressionMode.Decompress)
            : file;
        XElement root = XElement.Load(text);
        string[][] events = [.. root.Elements("event").Select(Lines)];
        return new(
            Word(Lines(root.Element("init")!)[1], 0), [.. events.Select(e => Word(e[0], 2))], [.. events.Select(e => e[1])]);
    }

    /// <summary>Asserts so many events, none twice, whose mean weight is this cross section.</summary>
    public void Holds(long events, double sigma)
    {
        Assert.Equal(events, Weights.Length);
        Assert.Equal(events, Partons.Distinct().Count());
        Assert.Equal(1, Sigma / sigma, 1e-11);
        Assert.Equal(1, Weights.Average() / sigma, 1e-10);
    }

    /// <summary>The pT in one of an event's <see cref="Partons"/> lines.</summary>
    public static double Pt(string partons, int row) =>
        double.Hypot(Word(partons.Split('\n')[row], 6), Word(partons.Split('\n')[row], 7));

    private static string[] Lines(XElement block) => ((XText)block.FirstNode!).Value.Trim().Split('\n', 2);

    private static double Word(string line, int index) =>
        double.Parse(line.Split(' ', StringSplitOptions.RemoveEmptyEntries)[index], CultureInfo.InvariantCulture);
}
