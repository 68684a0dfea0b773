using System.Text.Json;

namespace Jetwise.Tests;

/// <summary>The options that the built-in sets do not use, against what LHAPDF makes of them.</summary>
[Trait("Category", "Quick")]
public sealed class PdfOptionsTests : IDisposable
{
    private static readonly JsonElement Reference = Repository.Reference("lhapdf-options.json");

    private readonly ScratchSets sets = new();

    public static TheoryData<int> Cases(string kind) => [.. Enumerable.Range(0, Reference.GetProperty(kind).GetArrayLength())];

    public void Dispose() => sets.Dispose();

    [Theory]
    [MemberData(nameof(Cases), "couplings")]
    public void Analytic_and_evolved_couplings_are_those_of_LHAPDF(int index)
    {
        (Pdf pdf, JsonElement entry) = Load("couplings", index);
        string info = entry.GetProperty("info").GetString()!;

        // LHAPDF evolves in coarse steps. Its four-loop β has 6502/27 where the literature has 6508/27, which shows at 10⁻⁵.
        bool fourLoops = !Enumerable.Range(0, 4).Any(loops => info.Contains($"OrderQCD: {loops}"));
        double tolerance = info.Contains("ode") ? 1e-4 : fourLoops ? 1e-5 : 1e-7;
        Assert.All(
            entry.GetProperty("q_alpha").Deserialize<double[][]>()!,
            point => Assert.Equal(1, pdf.AlphaS(2 * Math.Log(point[0])) / point[1], tolerance));
    }

    [Fact]
    public void One_loop_evolution_follows_its_closed_form_to_the_highest_scales()
    {
        Pdf pdf = sets.Load("AlphaS_Type: ode\nAlphaS_OrderQCD: 1\nAlphaS_MZ: 0.13\nMZ: 91", ScratchSets.Grid());
        Assert.All(new[] { 5.0, 91, 777, 50_000 }, q => Assert.Equal(
            1 / ((1 / 0.13) + (23 / (12 * Math.PI) * Math.Log(q * q / (91 * 91)))), pdf.AlphaS(Math.Log(q * q)), 1e-8));
    }

    [Theory]
    [MemberData(nameof(Cases), "grids")]
    public void Interpolators_extrapolators_and_floors_are_those_of_LHAPDF(int index)
    {
        (Pdf pdf, JsonElement entry) = Load("grids", index);
        Assert.All(entry.GetProperty("x_q_down_gluon").Deserialize<double[][]>()!, point =>
        {
            Assert.Equal(point[2], pdf.Xf(1, point[0], point[1]), 1e-9 * Math.Abs(point[2]));
            Assert.Equal(point[3], pdf.Gluon(Math.Log(point[0]), 2 * Math.Log(point[1])), 1e-9 * Math.Abs(point[3]));
        });
    }

    [Theory]
    [MemberData(nameof(Cases), "errors")]
    public void Uncertainties_are_those_of_LHAPDF(int index)
    {
        (Pdf pdf, JsonElement entry) = Load("errors", index);
        Band band = pdf.Uncertainty()(Reference.GetProperty("values").Deserialize<double[]>()!);
        Assert.Equal(entry.GetProperty("band")[0].GetDouble(), band.Low, 1e-6);
        Assert.Equal(entry.GetProperty("band")[1].GetDouble(), band.High, 1e-6);
        Assert.False(band.IsEnvelope);
    }

    [Fact]
    public void A_repeated_first_x_knot_is_read_as_LHAPDF_reads_it()
    {
        JsonElement entry = Reference.GetProperty("repeated");
        Pdf pdf = sets.Load(entry.GetProperty("info").GetString()!, entry.GetProperty("grid").GetString()!);
        Assert.All(
            entry.GetProperty("x_gluon_at_17").Deserialize<double[][]>()!,
            point => Assert.Equal(1, pdf.Xf(21, point[0], 17) / point[1], 1e-9));
        Assert.InRange(pdf.Xf(21, 3e-4, 17), pdf.Xf(21, 1e-3, 17), pdf.Xf(21, 1e-4, 17));
    }

    private (Pdf Pdf, JsonElement Entry) Load(string kind, int index)
    {
        JsonElement entry = Reference.GetProperty(kind)[index];
        return (sets.Load(entry.GetProperty("info").GetString()!, Reference.GetProperty("grid").GetString()!), entry);
    }
}
