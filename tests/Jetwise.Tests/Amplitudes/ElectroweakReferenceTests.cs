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

            // Only massive quarks couple to the Higgs boson in these values.
            var element = new MatrixElement(new Settings(process + (family == "electroweak" ? " QCD=0" : ""))
            {
                AlphaS = 1 / (4 * Math.PI),
                Masses = masses,
                Electroweak = model,
                WidthsFollow = false,
                Parameters = new Dictionary<string, double> { ["ymb"] = masses.Bottom, ["ymm"] = 0 },
            });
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

    [Theory]
    [InlineData(WidthScheme.Fixed)]
    [InlineData(WidthScheme.ComplexMass)]
    public void A_parameter_that_is_said_to_act_on_nothing_changes_no_square(WidthScheme scheme)
    {
        Dictionary<string, string> others = new()
        {
            ["mass t"] = "=150",
            ["mass z"] = "=95",
            ["mass w"] = "=75",
            ["mass h"] = "=150",
            ["width t"] = "=3",
            ["width z"] = "=5",
            ["width w"] = "=4",
            ["width h"] = "=1",
            ["ckm"] = " standard",
        };
        int compared = 0;
        foreach (JsonElement entry in Entries.SelectMany(family => family).DistinctBy(e => e.GetProperty("process").GetString()))
        {
            bool noGluons = entry.GetProperty("family").GetString() == "electroweak";
            var usual = new Settings(entry.GetProperty("process").GetString() + (noGluons ? " QCD=0" : ""))
            {
                Masses = new() { Bottom = entry.TryGetProperty("bottomMass", out JsonElement b) ? b.GetDouble() : 0 },
                Electroweak = new() { WidthScheme = scheme, Ckm = entry.TryGetProperty("ckm", out _) ? Ckm.Standard : default },
            };
            Process process = Process.Parse(usual.Process, usual.ProcessOptions);
            RunPlan changed = RunPlan.Default with { Settings = usual };
            foreach (string parameter in ModelWarnings.Idle(usual, process).Where(others.ContainsKey))
            {
                string[] words = (parameter + others[parameter]).Split(' ');
                changed = SettingTable.Find(words[0])!.Read(changed, words[1]);
                compared++;
            }

            FourMomentum[] point =
                [.. entry.GetProperty("momenta")
                    .Deserialize<double[][]>()!.Select(p => new FourMomentum(p[0], p[1], p[2], p[3]))];
            double Square(Settings s) => new MatrixElement(s.Process, 0.118, s.Masses, s.Electroweak).Evaluate(point);
            Assert.True(Math.Abs((Square(changed.Settings) / Square(usual)) - 1) < 1e-10, usual.Process);
        }

        Assert.True(compared > 100);
    }
}
