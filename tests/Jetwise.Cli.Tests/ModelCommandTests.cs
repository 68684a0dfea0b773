using System.Text.Json;
using System.Text.RegularExpressions;

namespace Jetwise.Cli.Tests;

/// <summary>The commands <c>model</c> and <c>width</c>, and the tutorial on models.</summary>
public sealed class ModelCommandTests : IDisposable
{
    private static readonly string Example = Repository.PathOf("examples", "dark_mediator");

    private readonly Sandbox sandbox = new();

    public void Dispose() => sandbox.Dispose();

    [SkippableFact]
    public void The_tutorial_leads_to_a_plot_of_missing_pT()
    {
        Skip.IfNot(OperatingSystem.IsLinux(), "This needs Linux.");
        Directory.CreateSymbolicLink(sandbox.PathOf("examples"), Repository.PathOf("examples"));
        sandbox.Environment["PATH"] = AppContext.BaseDirectory + Path.PathSeparator + Environment.GetEnvironmentVariable("PATH");
        string page = File.ReadAllText(Repository.PathOf("docs", "models.md"));
        string commands = string.Concat(Regex.Matches(page, "```sh\n(.*?)```", RegexOptions.Singleline).Select(m => m.Groups[1]));
        string output = sandbox.Shell("set -e\n" + commands).Succeeded().Out;
        Assert.Equal(OtherPrograms.NumberAfter(page, "Γ(zp) ="), OtherPrograms.NumberAfter(output, "Γ(zp) ="));
        Assert.All(
            ["monojet/report.html", "monojet/set_MZp=1000/histogram-met.svg", "monojet.lhe.gz"],
            file => Assert.True(File.Exists(sandbox.PathOf(file)), file));

        JsonElement[] runs =
            [.. JsonElement.Parse(File.ReadAllText(sandbox.PathOf("monojet", "result.json")))
                .GetProperty("runs").EnumerateArray()];
        Assert.Equal([true, false, true], runs.Select(run => run.TryGetProperty("computed_widths", out _)));
        Assert.All(runs, run => Assert.Equal("dark_mediator", run.GetProperty("model").GetString()));
        double[] sigmas = [.. runs.Select(run => run.GetProperty("sigma_pb").GetDouble())];
        double[] inFirstBin =
            [.. runs.Zip(
                sigmas, (run, sigma) => run.GetProperty("histograms")[0].GetProperty("sigma_pb")[0].GetDouble() / sigma)];
        Assert.Equal(sigmas.OrderDescending(), sigmas);
        Assert.Equal(inFirstBin.OrderDescending(), inFirstBin);
    }

    [Fact]
    public void Width_gives_a_table_a_list_or_a_scan()
    {
        JsonElement higgs = sandbox.Run("width", "h", "--json").Json, largest = higgs.GetProperty("channels")[0];
        Assert.Equal(0.00407, higgs.GetProperty("width_gev").GetDouble());
        Assert.Equal([5, -5], largest.GetProperty("daughters").EnumerateArray().Select(code => code.GetInt32()));
        Assert.Equal(0.58, largest.GetProperty("branching_ratio").GetDouble(), 0.02);

        JsonElement scan = sandbox.Run("width", "all", "--mass", "t=[170,175]", "--json").Json.GetProperty("runs");
        Assert.Equal([4, 4], scan.EnumerateArray().Select(run => run.GetProperty("particles").GetArrayLength()));
        sandbox.Run("width", "t > b w+", "-o", "card.dat").Refused("total widths");
        sandbox.Run("width", "h", "-o", sandbox.Write("notes.txt", "mine")).Refused("exists already");
    }

    [Fact]
    public void Model_lists_the_values_that_the_flags_give()
    {
        JsonElement model = sandbox.Run("model", Example, "--set", "gq=0", "--mass", "chi=0", "--json").Json;
        JsonElement mediator =
            model.GetProperty("particles").EnumerateArray().Single(one => one.GetProperty("name").GetString() == "zp");
        Assert.Equal((5000001, 1000), (mediator.GetProperty("pdg").GetInt32(), mediator.GetProperty("mass").GetDouble()));
        Assert.Equal(1000 / (12 * Math.PI), mediator.GetProperty("width").GetDouble(), 1e-9);
        Assert.Equal(15, model.GetProperty("vertices").GetArrayLength());
        Assert.Contains(model.GetProperty("orders").EnumerateArray(), order => order.GetProperty("name").GetString() == "DM");
        Assert.Equal("8\n", sandbox.Run("count", "diagrams", "u u~ > chi chi~ g g", "--model", Example).Succeeded().Out);
        sandbox.Run("model", "nowhere").Refused("There is no model \"nowhere\"");
    }
}
