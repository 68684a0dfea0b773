using System.Text.Json;

namespace Jetwise.Cli.Tests;

/// <summary>
/// Release 2.0 made the folder Stored/release-2.0, which is never made anew. It has the kinds of run that are new in it.
/// </summary>
public sealed class StoredRelease2Tests : IDisposable
{
    private readonly Sandbox sandbox = new();

    public StoredRelease2Tests() => sandbox.Restore("release-2.0");

    public void Dispose() => sandbox.Dispose();

    [Theory]
    [InlineData("weights")]
    [InlineData("leptons")]
    public void A_run_keeps_its_sums_and_events_and_goes_on(string folder)
    {
        JsonElement stored = JsonElement.Parse(File.ReadAllText(sandbox.PathOf(folder, "result.json")));
        JsonElement Run(string events) =>
            sandbox.Run("run", $"{folder}/card.toml", "--out", folder, "-o", $"{events}.lhe", "-n", events, "--json").Json;
        JsonElement again = Run("4");
        Assert.All(
            (string[])["sigma_pb", "error_pb", "points"],
            key => Assert.Equal(stored.GetProperty(key).GetDouble(), again.GetProperty(key).GetDouble()));
        Assert.Equal(EventsIn(folder, "a.lhe"), EventsIn("4.lhe"));

        Assert.True(Run("500").GetProperty("points").GetInt64() > stored.GetProperty("points").GetInt64());
        Assert.Equal(LheFile.Read(sandbox.PathOf("4.lhe")).Partons, LheFile.Read(sandbox.PathOf("500.lhe")).Partons[..4]);
    }

    [Fact]
    public void A_saved_warm_up_starts_a_job()
    {
        JsonElement job = sandbox.Run("run", "job.toml", "--warm-up=saved/warm-up", "--seed=1", "-o", "a.lhe", "--json").Json;
        JsonElement alone = sandbox.Run("xsec", "u d~ > e+ ve", "--precision=0.1%", "--json").Json;
        double sigma = job.GetProperty("sigma_pb").GetDouble();
        LheFile.Read(sandbox.PathOf("a.lhe")).Holds(20, sigma);
        Assert.Equal(
            alone.GetProperty("sigma_pb").GetDouble(), sigma,
            4 * double.Hypot(alone.GetProperty("error_pb").GetDouble(), job.GetProperty("error_pb").GetDouble()));
    }

    [Fact]
    public void A_submitted_scan_keeps_its_finished_run_and_does_the_other()
    {
        string first = sandbox.PathOf("scan", "e+e-_mu+mu-_10GeV", "result.json");
        double Sigma() => JsonElement.Parse(File.ReadAllText(first)).GetProperty("sigma_pb").GetDouble();
        int[] Finished() => sandbox.Run("status", "scan", "--json").Json.GetProperty("finished").Deserialize<int[]>()!;
        double stored = Sigma();
        Assert.Equal([0], Finished());

        sandbox.Run("run", "scan/slurm/scan.json").Succeeded();
        Assert.Equal([0, 1], Finished());
        Assert.Equal(stored, Sigma());
    }

    private string EventsIn(params string[] file)
    {
        string text = File.ReadAllText(sandbox.PathOf(file));
        return text[text.IndexOf("<event", StringComparison.Ordinal)..];
    }
}
