using System.Globalization;
using System.Text.Json;

namespace Jetwise.Cli.Tests;

public sealed class MeCommandTests : IDisposable
{
    /// <summary>The reference values have g_s = 1.</summary>
    private const string AlphaS = "0.07957747154594767";

    private const string Gluons = "500 0 0 500\n500 0 0 -500\n500 500 0 0\n500 -500 0 0\n";

    private readonly Sandbox sandbox = new();

    public void Dispose() => sandbox.Dispose();

    [Theory]
    [InlineData("u g > u g g g", "R", 1e-9)]
    [InlineData("g g > t t~ b b~", "R", 1e-9)]
    [InlineData("g g > g g g g g", "G6", 1e-3)]
    public void MadGraphs_values_come_from_a_file_of_its_momenta(string process, string format, double tolerance)
    {
        JsonElement[] entries = Entries(process);
        string mass = $"b={entries[0].GetProperty("bottomMass").GetRawText()}";
        string file = sandbox.Write("points.txt", Momenta(entries, format));
        double[] values = Numbers(
            sandbox.Run("me", process, "--momenta", file, "--alpha-s", AlphaS, "--mass", mass, "--json").Json, "me2");
        Assert.Equal(entries.Length, values.Length);
        Assert.All(
            entries.Zip(values), pair => Assert.Equal(1, pair.Second / pair.First.GetProperty("me2").GetDouble(), tolerance));
    }

    [Fact]
    public void Samples_estimate_the_value_within_their_error()
    {
        JsonElement[] entries = Entries("u d > u d g");
        string file = sandbox.Write("points.txt", Momenta(entries, "R"));
        JsonElement json =
            sandbox.Run("me", "u d > u d g", "--momenta", file, "--alpha-s", AlphaS, "--samples", "2e4", "--json").Json;
        foreach ((JsonElement entry, double value, double error) in entries.Zip(Numbers(json, "me2"), Numbers(json, "error")))
        {
            Assert.InRange(error / value, 1e-4, 0.1);
            Assert.Equal(entry.GetProperty("me2").GetDouble(), value, 4 * error);
        }
    }

    [Fact]
    public void Points_are_streamed_from_standard_input_in_several_chunks()
    {
        const int Points = 20_000;
        var run = sandbox.Start("me", "g g > g g", "--momenta", "-", "--alpha-s", AlphaS);
        string[] lines =
            Sandbox.Finish(run, string.Concat(Enumerable.Repeat(Gluons, Points))).Succeeded().Out.TrimEnd().Split('\n');
        Assert.Equal($"# |M|^2 of g g > g g in GeV^0, exact; alpha-s {AlphaS}, mass t=173", lines[0]);
        Assert.Equal(Points + 1, lines.Length);

        // At 90°, (9/2)(3 − tu/s² − su/t² − st/u²) = 243/8, and the two gluons are identical.
        Assert.All(lines[1..], line => Assert.Equal(243.0 / 16, double.Parse(line, CultureInfo.InvariantCulture), 1e-10));
    }

    [Fact]
    public void A_mistake_late_in_the_file_leaves_no_output() => sandbox
        .Run(
            "me", "g g > g g", "--momenta",
            sandbox.Write("late.txt", string.Concat(Enumerable.Repeat(Gluons, 10_000)) + "500 0 0 500\n"))
        .Refused("late.txt, line 40001: too few momenta");

    [Fact]
    public void A_gzipped_file_that_is_cut_short_is_refused()
    {
        File.WriteAllBytes(sandbox.PathOf("points.gz"), [0x1F, 0x8B, 8, 0]);
        sandbox.Run("me", "g g > 2g", "--momenta", "points.gz").Refused("points.gz is gzipped", "cut short");
    }

    [Fact]
    public void An_exact_sum_that_is_too_large_suggests_samples() =>
        sandbox.Run("me", "g g > 12g", "--momenta", sandbox.Write("points.txt", Gluons)).Refused("--samples");

    [Fact]
    public void The_example_file_has_two_points()
    {
        JsonElement json =
            sandbox.Run("me", "g g > 3g", "--momenta", Repository.PathOf("examples", "gluon-scattering.txt"), "--json").Json;
        Assert.Equal([true, true], Numbers(json, "me2").Select(value => value > 0));
    }

    private static double[] Numbers(JsonElement json, string field) => json.GetProperty(field).Deserialize<double[]>()!;

    /// <summary>The reference points of a process that have the same bottom mass as its last.</summary>
    private static JsonElement[] Entries(string process) =>
    [
        .. Repository.Reference("matrix-elements.json").GetProperty("entries").EnumerateArray()
            .Where(entry => entry.GetProperty("process").GetString() == process)
            .GroupBy(entry => entry.GetProperty("bottomMass").GetDouble()).Last(),
    ];

    private static string Momenta(JsonElement[] entries, string format) => string.Concat(entries
        .SelectMany(entry => entry.GetProperty("momenta").Deserialize<double[][]>()!)
        .Select(p => string.Join(", ", p.Select(x => x.ToString(format, CultureInfo.InvariantCulture))) + "\r\n"));
}
