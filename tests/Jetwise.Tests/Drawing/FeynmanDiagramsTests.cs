using System.Numerics;
using System.Text.Json;
using System.Xml.Linq;
using Jetwise.Drawing;
using Jetwise.Ufo;

namespace Jetwise.Tests;

[Trait("Category", "Quick")]
public class FeynmanDiagramsTests
{
    [Fact]
    public void The_counts_are_those_of_MadGraphs_Standard_Model() => Assert.All(
        MadGraphCardOfSm.Entries("model-matrix-elements.json", "entries"),
        entry => Compare(entry, MadGraphCardOfSm.For(entry, entry.GetProperty("process").GetString()!)));

    /// <summary>The models that come with MadGraph, and any others that lie in JETWISE_MODEL_PATH.</summary>
    [SkippableFact]
    public void The_counts_are_those_of_MadGraph_in_UFO_models()
    {
        string prefix = Repository.MadGraph;
        string[] folders =
            [Path.Combine(prefix, "MG5_aMC", "models"),
                .. Environment.GetEnvironmentVariable(ModelSearch.Variable)?.Split(':') ?? []];
        (JsonElement Entry, Model Model)[] entries =
        [
            .. from entry in Repository.Reference("model-matrix-elements.json").GetProperty("entries").EnumerateArray()
               group entry by (entry.GetProperty("model").GetString(), entry.GetProperty("restriction").GetString()) into same
               let path = folders.Select(folder => Path.Combine(folder, same.Key.Item1!)).FirstOrDefault(Directory.Exists)
               where path is not null
                   && (same.Key.Item2 is null or "full" || File.Exists(Path.Combine(path, $"restrict_{same.Key.Item2}.dat")))
               let model = UfoModel.Load(path, same.Key.Item2)
               from entry in same
               group entry by (model, entry.GetProperty("card").GetString()) into alike
               let card = Repository.PathOf("tests", "Jetwise.Tests", "Reference", "cards", alike.Key.Item2 + ".dat")
               let values = AppliedCard.Of(alike.Key.model, SlhaCard.Read(card)).Result.Model
               from entry in alike
               select (entry, values),
        ];
        Assert.True(entries.Length >= 100);
        Assert.All(
            entries, one => Compare(one.Entry, new(one.Entry.GetProperty("process").GetString()!) { GivenModel = one.Model }));
    }

    [Theory]
    [InlineData("g g > 8g")]
    [InlineData("g g > 12g")]
    [InlineData("g g > 2g 3u 3u~")]
    [InlineData("u d > u d s s~ t t~ 3g")]
    public void Many_partons_have_the_count_of_the_papers_generating_function(string process) =>
        Assert.Equal(DiagramCount.Of(process), Of(process).Count);

    [Theory]
    [InlineData("p p > t t~", 5, 7)]
    [InlineData("p p > e+ e- j", 12, 48)]
    [InlineData("p p > e+ e- 0..1j", 16, 56)]
    [InlineData("p p > t t~ + g g > t t~", 5, 7)]
    [InlineData("g g > t t~, (t > b w+, w+ > l+ vl)", 2, 6)]
    public void A_sum_has_each_subprocess_once_whichever_beam_is_first(string process, int subprocesses, int count)
    {
        var diagrams = FeynmanDiagrams.Of(new(process) { Flavours = 4 });
        Assert.Equal((subprocesses, count), (diagrams.BySubprocess.Count, (int)diagrams.Count));
    }

    [Theory]
    [InlineData("g g > 4g")]
    [InlineData("g g > h 2g")]
    [InlineData("u u > w+ w+ d d QED=4")]
    [InlineData("e+ e- > t t~ a, t > b e+ ve, t~ > b~ w-")]
    [InlineData("h > e+ e- mu+ mu- a")]
    [InlineData("b b~ > h")]
    [InlineData("e+ e- > w+{0} w-{T} z")]
    public void Each_diagram_is_drawn_once_with_no_crossing_and_no_label_on_a_line(string process)
    {
        FeynmanDiagrams diagrams = Of(process);
        static string Shape(Subtree line) =>
            $"{line.Kind.Code} {line.Place} {line.HasBeam}({string.Join(',', line.Branches.Select(Shape).Order())})";
        Assert.Equal(diagrams.Count, diagrams.All.Count());
        Assert.Equal(diagrams.Count, diagrams.All.DistinctBy(Shape).Count());
        foreach (DiagramPicture picture in diagrams.All.Select(diagram => new DiagramPicture(diagram)))
        {
            DrawnLine[] lines = [.. picture.Layout.Lines.Select(one => one.Line)];
            Assert.Equal(lines.Length, picture.Labels.Count);
            foreach (DrawnLine line in lines)
            {
                Vector2[] points =
                    [.. Enumerable.Range(6, (int)line.Length - 12).Select(step => line.From + (step * line.Along))];
                Assert.True(line.Length > 30);
                Assert.DoesNotContain(lines, other => other != line && points.Any(point => other.DistanceTo(point) < 1));
                Assert.DoesNotContain(picture.Labels, label => points.Any(point =>
                    Vector2.Distance(
                        point, Vector2.Clamp(point, label.Corner, label.Corner + label.Symbol.Extent)) < line.Reach));
            }
        }
    }

    [Fact]
    public void Past_500_the_rest_are_counted()
    {
        XElement page = XElement.Parse(Of("g g > 8g").ToSvg());
        Assert.Equal(500, OfClass(page, "diagram").Count());
        Assert.Contains("10,525,400 more diagrams", page.Value);
    }

    [Fact]
    public void Only_effective_vertices_are_blobs()
    {
        static int[] Blobs(string process) =>
            [.. Of(process).All.Select(diagram => diagram.Lines.Count(line => line.Vertex is { IsEffective: true })).Distinct()];
        Assert.Equal([1], Blobs("g g > h g g"));
        Assert.Equal([0], Blobs("w+ w- > h h g t t~"));
    }

    [Theory]
    [InlineData(11, "e-", "e+", 1)]
    [InlineData(-11, "e+", "e-", -1)]
    [InlineData(1000022, "n1", "n1", 0)]
    public void An_arrow_points_along_a_particle_and_against_an_antiparticle(int code, string name, string anti, int sign)
    {
        var line = new DrawnLine(new(code, name, anti, Spin.Fermion, 1, 0), default, new(100, 0));
        string? arrow = OfClass(new XElement("g", line.Draw()), "arrow").SingleOrDefault()?.Attribute("d")!.Value;
        Assert.Equal(sign, arrow is null ? 0 : Math.Sign(Quantity.Number(arrow[1..].Split(' ')[0]) - 50));
    }

    [Theory]
    [InlineData(-2, "u~", "u bar")]
    [InlineData(-14, "vm~", "ν_μ bar")]
    [InlineData(15, "ta-", "τ^−")]
    [InlineData(1000037, "x2+", "χ_2^+ tilde")]
    [InlineData(-1000006, "t1~", "t_1^∗ tilde")]
    [InlineData(9000006, "t1", "t_1")]
    [InlineData(9900012, "nu4", "ν_4")]
    [InlineData(9900041, "delta++", "Δ^++")]
    public void A_particle_has_the_symbol_of_a_paper(int code, string name, string expected)
    {
        var symbol = ParticleSymbol.Of(new(code, name, "other", Spin.Fermion, 1, 0));
        Assert.Equal(expected, $"{symbol.Letters}_{symbol.Lower}".TrimEnd('_') + $"^{symbol.Upper}".TrimEnd('^')
            + (symbol.HasBar ? " bar" : "") + (symbol.HasTilde ? " tilde" : ""));
    }

    [Fact]
    public void A_models_text_stays_text_and_a_zero_coupling_is_marked()
    {
        var order = new CouplingOrder("<script>&\u0001", 2);
        var scalar = new ParticleKind(9000001, "</text><b>", "</text><b>", Spin.Scalar, 1, 0);
        Vertex With(int lepton, double strength) => new([-lepton, lepton, scalar.Code], new VertexTerm(
            ColourStructure.One, LorentzStructure.Of(LorentzTensor.Identity, 2, 1), new(strength, (order, 1))));
        Model model = new(
            [.. StandardModel.Default.Species, scalar],
            [.. Qcd.SelfCouplings(), With(11, 1), With(13, 0)], [Qcd.Order, order], []);
        var diagrams = FeynmanDiagrams.Of(new("e+ e- > e+ e- + e+ e- > mu+ mu-") { GivenModel = model });
        XElement page = XElement.Parse(diagrams.ToSvg());
        Assert.Equal((3, 1), ((int)diagrams.Count, (int)diagrams.Vanishing));
        Assert.All(["</text><b>", "<script>&", "(vanishes)"], text => Assert.Contains(text, page.Value));
        Assert.DoesNotContain(page.Descendants(), element => element.Name.LocalName is "b" or "script");
    }

    private static FeynmanDiagrams Of(string process) => FeynmanDiagrams.Of(new(process));

    private static IEnumerable<XElement> OfClass(XElement page, string name) =>
        page.Descendants().Where(element => element.Attribute("class")?.Value == name);

    private static void Compare(JsonElement entry, Settings settings)
    {
        // The reference leaves out the orders of single operators.
        static string Table(IEnumerable<(IEnumerable<KeyValuePair<string, int>> Orders, int Count)> rows, string[] names) =>
            string.Join("; ", rows.GroupBy(row => string.Join(' ', row.Orders.Where(order => names.Contains(order.Key))
                .Select(order => $"{order}").Order())).Select(same => $"{same.Key}: {same.Sum(row => row.Count)}").Order());
        (IEnumerable<KeyValuePair<string, int>> Orders, int)[] expected =
        [
            .. entry.GetProperty("diagramsByOrder").EnumerateArray().Select(
                row => (row.GetProperty("orders")
                    .Deserialize<Dictionary<string, int>>()!, row.GetProperty("diagrams").GetInt32())),
        ];
        string[] names = [.. expected.SelectMany(row => row.Orders).Select(order => order.Key)];
        var diagrams = FeynmanDiagrams.Of(settings);
        (string right, string own) =
            (Table(expected, names), Table(diagrams.ByOrders.Select(row => (row.Orders.AsEnumerable(), (int)row.Count)), names));
        Assert.True(right == own, $"{settings.Process} has {own}, and in MadGraph {right}");
        Assert.Equal(entry.GetProperty("diagrams").GetInt32(), diagrams.All.Count());
    }
}
