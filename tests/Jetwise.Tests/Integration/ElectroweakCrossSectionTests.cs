using System.Text.Json;
using Xunit.Abstractions;
using static Jetwise.Tests.ShortRuns;

namespace Jetwise.Tests;

public class ElectroweakCrossSectionTests(ITestOutputHelper output)
{
    [Fact]
    [Trait("Category", "Validation")]
    public void Every_reference_value_holds()
    {
        List<double> pulls = [];
        foreach (JsonElement entry in Repository.Reference("electroweak-cross-sections.json").GetProperty("entries")
            .EnumerateArray())
        {
            var settings = new Settings(entry.GetProperty("process").GetString()!)
            {
                MuR = Scale.Ht / 2,
                MuF = Scale.Ht / 2,
                NegativePdfs = NegativePdfs.Keep,
                Flavours = entry.GetProperty("flavours").GetInt32(),
                Cuts = entry.GetProperty("cuts").EnumerateObject().Aggregate(new Cuts(), With),
            };
            double sigma = entry.GetProperty("sigma_pb").GetDouble(), error = entry.GetProperty("error_pb").GetDouble();
            CrossSection result = To(Thorough ? 0.0005 : Math.Max(error / sigma, 0.002), settings);
            pulls.Add((result.Sigma - sigma) / double.Hypot(error, result.Error));
            output.WriteLine(
                $"{settings.Process}: {result.Sigma:G7} ± {result.Error:G2} against {sigma} ± {error}, pull {pulls[^1]:F2}");
            Assert.Empty(result.Warnings);
        }

        output.WriteLine($"{pulls.Count} pulls: mean {pulls.Average():F2}, rms {pulls.Rms():F2}");
        Assert.Equal(24, pulls.Count);
        Assert.InRange(pulls.Max(Math.Abs), 0, 4);
        Assert.InRange(pulls.Rms(), 0, 1.5);
    }

    private static Cuts With(Cuts cuts, JsonProperty cut) => cut.Name switch
    {
        "jet_pt_min_gev" => cuts with { PtMin = cut.Value.GetDouble() },
        "jet_abs_eta_max" => cuts with { EtaMax = cut.Value.GetDouble() },
        "jet_jet_delta_r_min" => cuts with { DrMin = cut.Value.GetDouble() },
        "photon_pt_min_gev" => cuts with { PhotonPtMin = cut.Value.GetDouble() },
        "photon_jet_delta_r_min" => cuts with { PhotonDrMin = cut.Value.GetDouble() },
        "photon_abs_eta_max" => cuts with { Expressions = [$"abs(eta(a)) < {cut.Value}"] },
        "lepton_pair_mass_gev" => cuts with { Expressions = [$"{cut.Value[0]} < m(l+ l-) < {cut.Value[1]}"] },
        _ => throw new InvalidDataException($"The test does not know the cut {cut.Name}."),
    };
}
