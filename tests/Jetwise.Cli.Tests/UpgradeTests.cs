using System.Text.Json;

namespace Jetwise.Cli.Tests;

/// <summary>
/// The folders in Stored were made by the release that each is named for, with the commands below. They are never made anew.
/// </summary>
public sealed class UpgradeTests : IDisposable
{
    private static readonly string[] Events =
        ["events", "u d~ > e+ ve", "--cut", "abs(phi(e+)) < 0.006", "--out", "events", "-o", "events/a.lhe", "--json", "-n"];

    private static readonly string[] Chain =
        ["events", "p p > h, h > z z, z > l+ l-", "--cut", "abs(phi(l1)) < 0.02", "--out", "chain", "-o", "chain/a.lhe", "-n"];

    private static readonly string[] Rambo =
        ["xsec", "g g > b b~ g", "--mass", "b=4.75", "--phase-space", "rambo", "--out", "rambo", "--json", "--points"];

    private readonly Sandbox sandbox = new();

    public UpgradeTests() => sandbox.Restore("release-1.1");

    public void Dispose() => sandbox.Dispose();

    [Fact]
    public void The_command_that_began_a_run_goes_on_with_its_values_and_says_so()
    {
        LheFile before = LheFile.Read(sandbox.PathOf("events", "a.lhe"));
        Assert.Equal(Stored("events"), Sigma(sandbox.Run([.. Events, "4"]).Json));

        // The first extension stores a card of today's version, and the second must still know the run for an older one.
        foreach (string count in (string[])["10", "20"])
        {
            Outcome longer = sandbox.Run([.. Events, count]);
            AssertFormerDefaults(longer.Json);
            Assert.Single(longer.Error.Split('\n'), line => line.Contains("keeps its defaults", StringComparison.Ordinal));
            Assert.DoesNotContain("acts on nothing", longer.Error);
        }

        Assert.Equal(before.Partons, LheFile.Read(sandbox.PathOf("events", "a.lhe")).Partons[..4]);
        sandbox.Run([.. Events, "20", "--scale", "auto"]).Refused("mu-r is ht/2 there and auto now");
    }

    [Fact]
    public void A_stored_card_keeps_its_defaults_and_one_without_a_version_has_today_s()
    {
        Outcome again = sandbox.Run("run", "events/card.toml", "--out", "again", "--json");
        AssertFormerDefaults(again.Json);
        Assert.Contains("write version = 2", again.Error);
        AssertFormerDefaults(sandbox.Run("run", "again/card.toml", "-o", "third.lhe", "--json").Json);
        sandbox.Run("merge", "events", "--json").Succeeded();

        JsonElement today = sandbox.Run("run", "shards.toml", "--events", "none", "--points", "1", "--json").Json;
        Assert.Equal("auto", today.GetProperty("settings").GetProperty("mu-r").GetString());
    }

    [Fact]
    public void A_missing_shard_joins_those_of_the_older_release()
    {
        Assert.Equal([1], sandbox.Run("status", "shards", "--json").Json.GetProperty("missing").Deserialize<int[]>()!);
        Outcome submitted = sandbox.Run("submit", "shards.toml", "--jobs", "2", "--out", "shards", "--dry-run");
        Assert.Contains("--array=1 ", submitted.Succeeded().Out);
        foreach (string events in (string[])["8", "16"])
        {
            AssertFormerDefaults(sandbox.Run("run", "shards.toml", "--shard=1/2", "--out=shards", "-n", events, "--json").Json);
        }

        Assert.Equal(4 + 8, sandbox.Run("merge", "shards", "--out", "shards", "--json").Json.GetProperty("events").GetInt32());
    }

    [Fact]
    public void A_run_that_a_fault_has_made_wrong_opens_whole_and_does_not_go_on()
    {
        byte[] checkpoint = File.ReadAllBytes(sandbox.PathOf("chain", "checkpoint"));
        LheFile before = LheFile.Read(sandbox.PathOf("chain", "a.lhe"));
        sandbox.Run([.. Chain, "300"]).Refused("cannot go on", "twice");
        Assert.Equal(checkpoint, File.ReadAllBytes(sandbox.PathOf("chain", "checkpoint")));
        Assert.Equal(Stored("chain"), Sigma(sandbox.Run("status", "chain", "--json").Json));

        Outcome joined = sandbox.Run("merge", "chain", "-o", "joined.lhe", "--json");
        Assert.Contains("This result is wrong", joined.Succeeded().Error);
        Assert.Equal(before.Partons, LheFile.Read(sandbox.PathOf("joined.lhe")).Partons);
        Assert.Contains("This result is wrong", sandbox.Run([.. Chain, "3"]).Succeeded().Error);
        sandbox.Run([.. Chain, "300"]).Refused("cannot go on");

        // Its card gives the right result now, which must not be averaged with the wrong one.
        Assert.DoesNotContain("is wrong", sandbox.Run("run", "chain/card.toml", "--seed=2", "--out=right").Succeeded().Error);
        sandbox.Run("merge", "chain", "right").Refused("cannot be joined", "twice");
    }

    [Fact]
    public void A_run_that_is_now_refused_still_opens()
    {
        double stored = Stored("rambo");
        Assert.Equal(stored, Sigma(sandbox.Run([.. Rambo, "1000"]).Json));
        Assert.Equal(stored, Sigma(sandbox.Run("merge", "rambo", "--json").Json));
        sandbox.Run([.. Rambo, "1e5"]).Refused("--phase-space");
        sandbox.Run("run", "rambo/card.toml", "--out", "new").Refused("--phase-space");
        Assert.False(Directory.Exists(sandbox.PathOf("new")));
    }

    private static double Sigma(JsonElement result) => result.GetProperty("sigma_pb").GetDouble();

    private static void AssertFormerDefaults(JsonElement result) => Assert.Equal(
        ["ht/2", "ht/2", "keep", "fixed", "none", "1"],
        ((string[])["mu-r", "mu-f", "negative-pdfs", "width-scheme", "resonance-window", "seed"])
            .Select(key => result.GetProperty("settings").GetProperty(key).ToString()));

    private static double Stored(string folder) =>
        Sigma(JsonElement.Parse(File.ReadAllText(Sandbox.Stored("release-1.1", folder, "result.json"))));
}
