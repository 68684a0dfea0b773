using System.Text.Json;

namespace Jetwise.Tests;

/// <summary>
/// Cross sections in MadGraph's own models, against MadEvent and Whizard. tools/check-model-cross-sections.py runs all entries.
/// </summary>
public class ModelCrossSectionTests
{
    private static readonly JsonElement[] OfModels = Entries("model-cross-sections.json"),
    OfMssm = Entries("mssm-cross-sections.json");

    public static TheoryData<int> StandardEntries =>
        [.. Enumerable.Range(0, OfModels.Length).Where(i => OfModels[i].GetProperty("model").GetString() == "sm")];

    public static TheoryData<int> MssmEntries =>
        [.. Enumerable.Range(0, OfMssm.Length).Where(i => ShortRuns.Thorough || i % 11 == 10)];

    [SkippableTheory]
    [MemberData(nameof(StandardEntries))]
    public void Leptons_and_photons_give_MadEvent_s_values(int index)
    {
        JsonElement entry = OfModels[index];
        string process = entry.GetProperty("process").GetString()!;
        string[] ofLeptons = process.Contains("mu+") ? ["pt(l) > 10", "abs(eta(l)) < 2.5", "dr(l, l) > 0.4"] : [];
        string[] ofPhotons = process.EndsWith(" a", StringComparison.Ordinal) ? ["pt(a) > 10", "abs(eta(a)) < 2.5"] : [];
        CrossSection result = ShortRuns.To(
            0.003, In("sm", "sm", process) with { Energy = 250, Cuts = new() { Expressions = [.. ofLeptons, .. ofPhotons] } });
        double error = double.Hypot(result.Error, entry.GetProperty("error").GetDouble());
        Assert.Equal(entry.GetProperty("sigma").GetDouble(), result.Sigma, 3 * error);
        if (entry.TryGetProperty("closedForm", out JsonElement exact))
        {
            Assert.Equal(exact.GetDouble(), result.Sigma, 4 * result.Error);
        }
    }

    [SkippableTheory]
    [MemberData(nameof(MssmEntries))]
    public void The_MSSM_gives_Whizard_s_values(int index)
    {
        JsonElement entry = OfMssm[index];
        CrossSection result =
            ShortRuns.To(0.002, In("MSSM_SLHA2", "mssm_sps1a", entry.GetProperty("process") + " QCD=2 QED=2") with
            {
                Energy = entry.GetProperty("sqrt_s_gev").GetDouble(),
                AlphaS = 0.118,
                Beams = Beams.Partons,
            });
        (double sigma, double error) = (entry.GetProperty("sigma_pb").GetDouble(), entry.GetProperty("error_pb").GetDouble());
        Assert.Equal(sigma, result.Sigma, (3 * double.Hypot(error, result.Error)) + (0.001 * sigma));
    }

    private static JsonElement[] Entries(string file) => [.. Repository.Reference(file).GetProperty("entries").EnumerateArray()];

    private static Settings In(string model, string card, string process)
    {
        string prefix = Repository.MadGraph;
        return new(process)
        {
            Model = Path.Combine(prefix, "MG5_aMC", "models", model),
            ParameterCard = Repository.PathOf("tests", "Jetwise.Tests", "Reference", "cards", card + ".dat"),
        };
    }
}
