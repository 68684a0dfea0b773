using System.Text.Json;
using Xunit.Abstractions;
using static Jetwise.Tests.ShortRuns;

namespace Jetwise.Tests;

/// <summary>Two quark lines that exchange a W or a Z, and clustered scales, against whole runs of MadEvent.</summary>
[Trait("Category", "Validation")]
public sealed class MadEventTests(ITestOutputHelper output) : IDisposable
{
    private const string Grid = "NNPDF23_lo_as_0130_qed_0000.dat";
    private readonly ScratchSets sets = new();

    public void Dispose() => sets.Dispose();

    [Theory]
    [InlineData("p p > t j")]
    [InlineData("p p > h 2j QCD=0")]
    [InlineData("p p > h 3j QCD=1")]
    public void The_cross_section_is_that_of_MadEvent(string process)
    {
        JsonElement entry = Repository.Reference("madevent-cross-sections.json").GetProperty("entries").EnumerateArray()
            .Single(run => run.GetProperty("process").GetString() == process);
        double sigma = entry.GetProperty("sigma_pb").GetDouble(), error = entry.GetProperty("error_pb").GetDouble();
        CrossSection result = To(Thorough ? 0.001 : Math.Max(error / sigma, 0.003), new(process)
        {
            Pdf = sets.Unpack(Grid),
            AlphaS = 0.130,
            NegativePdfs = NegativePdfs.Keep,
            MuR = Scale.Ht / 2,
            MuF = Scale.Ht / 2,
            Flavours = entry.GetProperty("flavours").GetInt32(),
            Electroweak = new() { WidthScheme = WidthScheme.Fixed },
        });
        output.WriteLine($"{result.Sigma:G6} ± {result.Error:G2} against {sigma} ± {error}");
        Assert.Equal(sigma, result.Sigma, 4 * double.Hypot(error, result.Error));
    }

    [Theory]
    [InlineData("w-jet")]
    [InlineData("mlm-z-1")]
    public void The_cross_section_with_clustered_scales_is_that_of_MadEvent(string name)
    {
        JsonElement entry = ClusteringTests.MadEventCases.Single(one => one.GetProperty("name").GetString() == name);
        double sigma = entry.GetProperty("sigma_pb").GetDouble(), error = entry.GetProperty("error_pb").GetDouble();
        string grid = sets.Unpack(Grid);
        File.Copy(
            Repository.PathOf("tests", "Jetwise.Tests", "Reference", "loose", "madevent-coupling.info"),
            grid.Replace("_0000.dat", ".info"));
        CrossSection result = To(
            Thorough ? 0.001 : 0.003, RunCard.ReadOne(entry.GetProperty("card").GetString()!).Settings with { Pdf = grid });
        output.WriteLine($"{result.Sigma:G6} ± {result.Error:G2} against {sigma} ± {error}");
        Assert.Equal(sigma, result.Sigma, 4 * double.Hypot(error, result.Error));
    }
}
