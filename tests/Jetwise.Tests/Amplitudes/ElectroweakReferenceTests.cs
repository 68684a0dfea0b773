using System.Text.Json;

namespace Jetwise.Tests;

[Trait("Category", "Quick")]
public class ElectroweakReferenceTests
{
    private static readonly ILookup<string, JsonElement> Entries = Repository.Reference("electroweak-matrix-elements.json")
        .GetProperty("entries").EnumerateArray().ToLookup(entry => entry.GetProperty("family").GetString()!);

    public static TheoryData<string> Families => [.. Entries.Select(family => family.Key)];

    [Theory]
    [MemberData(nameof(Families))]
    public void Every_point_of_a_family_agrees_with_MadGraph(string family)
    {
        List<string> wrong = [];
        foreach (JsonElement entry in Entries[family])
        {
            string process = entry.GetProperty("process").GetString()!;
            var model = new Electroweak
            {
                Ckm = entry.TryGetProperty("ckm", out _) ? Ckm.Standard : default,
                WidthScheme = entry.TryGetProperty("scheme", out _) ? WidthScheme.ComplexMass : WidthScheme.Fixed,
            };
            var masses = new QuarkMasses { Bottom = entry.TryGetProperty("bottomMass", out JsonElement b) ? b.GetDouble() : 0 };
            var element =
                new MatrixElement(process + (family == "electroweak" ? " QCD=0" : ""), 1 / (4 * Math.PI), masses, model);
            FourMomentum[] point =
                [.. entry.GetProperty("momenta")
                    .Deserialize<double[][]>()!.Select(p => new FourMomentum(p[0], p[1], p[2], p[3]))];
            double ratio = element.Evaluate(point) / entry.GetProperty("me2").GetDouble();
            if (!(Math.Abs(ratio - 1) < 1e-9))
            {
                wrong.Add($"{process}, {entry.GetProperty("kind")}, {model.WidthScheme}: ratio {ratio:R}");
            }
        }

        Assert.True(wrong.Count == 0, string.Join('\n', wrong));
    }
}
