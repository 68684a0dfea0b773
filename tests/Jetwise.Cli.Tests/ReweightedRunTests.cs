using System.Globalization;
using System.Text.Json;
using System.Xml.Linq;

namespace Jetwise.Cli.Tests;

[Trait("Category", "Slow")]
public sealed class ReweightedRunTests : IDisposable
{
    private readonly Sandbox sandbox = new();

    public void Dispose() => sandbox.Dispose();

    [Fact]
    public void A_hypothesis_leaves_the_clustered_scale_of_the_central_point_alone()
    {
        // A Z′ in the s channel has another scale than a gluon there, which would lower σ by 5%.
        (double Sigma, double Error) Run(params string[] flags) => sandbox.Run([
            "xsec", "u u~ > t t~ DM<=2 QCD<=2", "--model", Repository.PathOf("examples", "dark_mediator"), "--scale=clustered",
            "--set=gq=0.01", "--width=zp=100", "--precision=0.3%", "--json", .. flags]).Json is var json
            ? (json.GetProperty("sigma_pb").GetDouble(), json.GetProperty("error_pb").GetDouble()) : default;
        var (plain, varied) = (Run(), Run("--reweight=gq=2"));
        Assert.Equal(plain.Sigma, varied.Sigma, 4 * double.Hypot(plain.Error, varied.Error));
    }

    [SkippableFact]
    public void A_hypothesis_leaves_a_derived_mass_alone()
    {
        // In this model m_W follows from α/G_F, so doubling both keeps it, and makes σ four times as large.
        string model = Path.Combine(OtherPrograms.Prefix("JETWISE_MADGRAPH"), "MG5_aMC", "models", "sm");
        JsonElement Run(params string[] flags) => sandbox.Run(
            ["events", "u u~ > w+ w-", "--model", model, "-n", "5000", "--seed=1", "--json", .. flags]).Json;
        JsonElement plain = Run("-o", "a.lhe"), varied = Run("-o", "b.lhe", "--reweight=aEWM1=66.2535,Gf=2.33278e-5");
        Assert.Equal(
            plain.GetProperty("sigma_pb").GetDouble(), varied.GetProperty("sigma_pb").GetDouble(),
            4 * double.Hypot(plain.GetProperty("error_pb").GetDouble(), varied.GetProperty("error_pb").GetDouble()));
        Assert.Equal(80.419, OtherPrograms.NumberAfter(File.ReadAllText(sandbox.PathOf("b.cmnd")), "24:m0 ="), 1e-3);
        Assert.Contains(" 8.0419", LheFile.Read(sandbox.PathOf("b.lhe")).Partons[0]);
    }

    [Fact]
    public void A_hypothesis_leaves_the_peaks_of_MadSpins_scheme_alone()
    {
        // Half of a peak lies within Γ/2 = 28 GeV of its pole, and a little more within a window. With gchi=3, a fifth would.
        sandbox.Run(
            "events", "p p > zp j, zp > chi chi~", "--model", Repository.PathOf("examples", "dark_mediator"), "--pt-min=200",
            "--decay-scheme=madspin", "--reweight=gchi=3", "-n", "2000", "--seed=1", "-o", "a.lhe").Succeeded();
        double[] masses = [.. LheFile.Read(sandbox.PathOf("a.lhe")).Partons.Select(rows => double.Parse(
            rows.Split('\n').Select(row => row.Split(' ', StringSplitOptions.RemoveEmptyEntries))
                .Single(row => row[1] == "2")[10],
            CultureInfo.InvariantCulture))];
        Assert.InRange(masses.Count(mass => Math.Abs(mass - 1000) < 28.2) / 2000.0, 0.47, 0.58);
    }

    [Fact]
    public void MadSpins_scheme_warns_where_its_width_is_not_the_particles()
    {
        string Warnings(string process) => sandbox.Run("xsec", process, "--decay-scheme=madspin", "--points=1").Succeeded().Error;
        Assert.Contains("decays to two bodies", Warnings("p p > h, h > b b~"));
        Assert.DoesNotContain("decays to two bodies", Warnings("p p > t t~, t > b w+"));
    }

    [Fact]
    public void Weights_survive_resuming_and_joining_runs_with_other_warm_ups()
    {
        Directory.CreateDirectory(sandbox.PathOf("cards"));
        sandbox.Write("cards/points.dat", "launch --rwgt_name=<heavy>\nset mass 25 600\nset ymtau 3\n");
        sandbox.Write("cards/card.toml", """
            version = 2
            process = "b b~ > w+ w-"
            reweight-card = "points.dat"
            polynomial = "kappa_v"
            histogram = "m(w+ w-):4:160:800"
            """);
        JsonElement Run(string folder, int seed, int events) =>
            sandbox.Run(
                "run", "cards/card.toml", $"--out={folder}", $"--seed={seed}", $"-n={events}", "--threads=1", "--json").Json;
        Run("a", 1, 500);
        JsonElement first = Run("a", 1, 4000), second = Run("b", 2, 4000);
        File.Delete(sandbox.PathOf("cards", "points.dat"));
        JsonElement joined = sandbox.Run("merge", "a", "b", "--out=c", "-o=c.lhe", "--json").Json;

        XElement[] events = [.. XElement.Load(sandbox.PathOf("c.lhe")).Elements("event")];
        Assert.Equal(8000, events.Length);
        Assert.Equal(
            ["_heavy_", "poly.1", "poly.kappa_v", "poly.kappa_v.kappa_v"],
            joined.GetProperty("variations").EnumerateArray().Select(one => one.GetProperty("name").GetString()));
        foreach ((int i, JsonElement weight) in joined.GetProperty("variations").EnumerateArray().Index())
        {
            double Sigma(JsonElement result) => result.GetProperty("variations")[i].GetProperty("sigma_pb").GetDouble();
            double[] own = Array.ConvertAll(
                events, e => double.Parse(e.Descendants("wgt").ElementAt(i).Value, CultureInfo.InvariantCulture));
            Assert.InRange(Sigma(joined), Math.Min(Sigma(first), Sigma(second)), Math.Max(Sigma(first), Sigma(second)));
            Assert.Equal(Sigma(joined), own.Average(), 4 * Math.Sqrt(own.Sum(w => w * w)) / own.Length);
            double squares = Math.Pow(own.Sum(Math.Abs), 2), effective = weight.GetProperty("effective_events").GetDouble();
            Assert.Equal(squares, effective * own.Sum(w => w * w), 1e-9 * squares);
        }

        JsonElement histogram = joined.GetProperty("histograms")[0];
        Assert.Equal(3, histogram.GetProperty("polynomial").GetArrayLength());
        Assert.Equal(4, histogram.GetProperty("alternatives")[0].GetProperty("error_pb").GetArrayLength());
        Assert.Contains("Effective events", File.ReadAllText(sandbox.PathOf("c", "report.html")));
    }
}
