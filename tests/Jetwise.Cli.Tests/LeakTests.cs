namespace Jetwise.Cli.Tests;

/// <summary>A run keeps nothing for each point or flavour that it has seen, so it fits in a heap of a fixed size.</summary>
public sealed class LeakTests : IDisposable
{
    private readonly Sandbox sandbox = new() { Environment = { ["DOTNET_GCHeapHardLimit"] = $"0x{128 << 20:X}" } };

    public void Dispose() => sandbox.Dispose();

    [Fact]
    public void Sampled_colour_keeps_none_of_its_plans() => Assert.True(
        sandbox.Run("xsec", "g g > 7g", "--method=sampled-colour", "--points=150000", "--threads=1", "--json")
            .Json.GetProperty("points").GetInt64() >= 150_000);

    [Fact]
    public void The_squares_of_all_flavours_share_their_memory() => Assert.Equal(
        1000,
        sandbox.Run("events", "p p > 5j", "--me2", "-n", "1000", "--seed=1", "-o", "a.lhe", "--threads=1", "--json")
            .Json.GetProperty("events").GetInt32());
}
