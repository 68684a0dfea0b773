using System.Text.Json;

namespace Jetwise.Tests;

/// <summary>The built-in model at the cards with which the reference values of MadGraph's model <c>sm</c> were made.</summary>
internal static class MadGraphCardOfSm
{
    public static IEnumerable<JsonElement> Entries(string file, string list) =>
        Repository.Reference(file).GetProperty(list).EnumerateArray()
            .Where(entry => entry.GetProperty("model").GetString() == "sm");

    public static Settings For(JsonElement entry, string process)
    {
        const double Z = 91.188, Fermi = 1.16639e-5, Alpha = 1 / 132.507, Lambda = 0.2253;
        string card = entry.GetProperty("card").GetString()!;
        (double electron, double muon) = card == "sm_lepton_masses" ? (5.11e-4, 0.10566) : (0, 0);

        // Wolfenstein's matrix is not unitary. The two entries need V_us = λ, and V_ud V_tb = 1 − λ²/2.
        double sine = card != "sm_ckm" ? 0 : process.Contains("s~")
            ? Lambda : Math.Sqrt(1 - Math.Pow(1 - (Lambda * Lambda / 2), 2));
        return new(process)
        {
            AlphaS = 0.118,
            Masses = new() { Bottom = 4.7 },
            ParticleMasses = new Dictionary<string, double> { ["e"] = electron, ["mu"] = muon, ["ta"] = 1.777 },
            Parameters = new Dictionary<string, double>
            {
                ["ymb"] = 4.7,
                ["ymc"] = 0,
                ["ymtau"] = 1.777,
                ["ymm"] = muon,
                ["yme"] = electron
            },
            PolarisationFrame = "lab",
            Electroweak = new()
            {
                ZMass = Z,
                WMass = Math.Sqrt(
                    (Z * Z / 2) + Math.Sqrt((Math.Pow(Z, 4) / 4) - (Alpha * Math.PI * Z * Z / (Fermi * Math.Sqrt(2))))),
                FermiConstant = Fermi,
                TopWidth = 1.4915,
                ZWidth = 2.441404,
                WWidth = 2.0476,
                HiggsWidth = 6.382339e-3,
                Ckm = new(sine, 0, 0, 0),
                WidthScheme = WidthScheme.Fixed,
            },
        };
    }
}
