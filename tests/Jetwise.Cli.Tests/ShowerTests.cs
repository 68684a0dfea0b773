using System.Text.Json;

namespace Jetwise.Cli.Tests;

/// <summary>The real consumers on real files, of more than one gzip member of events. tools/check-showers does more.</summary>
[Trait("Category", "Slow")]
public sealed class ShowerTests : IDisposable
{
    private const int Events = 300;
    private readonly Sandbox sandbox = new();

    public void Dispose() => sandbox.Dispose();

    [SkippableTheory]
    [InlineData("p p > 4j", "jets.lhe.gz")]
    [InlineData("p p > t t~ 2j", "tops.lhe")]
    [InlineData("p p~ > 2j", "jets.lhe.gz")]
    public void Pythia_showers_every_event_and_sees_the_cross_section_and_its_variations(string process, string file)
    {
        OtherPrograms.Prefix("JETWISE_PYTHIA");
        JsonElement result = Generate(process, "-n", $"{Events}", "-o", file, "--scale-variations", "--json").Json;
        double sigma = result.GetProperty("sigma_pb").GetDouble();
        string report = sandbox.Pythia(file, Events, sigma);
        Assert.Equal(1, OtherPrograms.NumberAfter(report, "'AUX_MUR1_MUF1_PDF260000': mean") / sigma, 1e-6);
        Assert.InRange(OtherPrograms.NumberAfter(report, "'AUX_MUR2_MUF1_PDF260000': mean") / sigma, 0.5, 0.95);
    }

    [SkippableFact]
    public void Pythias_LHEH5_reader_showers_a_merged_sample_and_returns_its_cross_section()
    {
        OtherPrograms.Need("c++");
        Skip.IfNot(
            Directory.Exists(Path.Combine(OtherPrograms.Prefix("JETWISE_PYTHIA"), "include", "highfive")),
            "Pythia's environment lacks hdf5 and highfive; see docs/events.md.");
        JsonElement result = Generate(
            "p p > e+ e- 0..1j", "--merging", "ckkw-l", "--merging-scale", "20", "--scale-variations", "-n", "100",
            "-o", "z.hdf5", "--json").Json;
        string report = Sandbox.Finish(sandbox.StartProgram(Repository.PathOf("tools", "check-lheh5"), "z.hdf5")).Succeeded().Out;
        Assert.Contains("100 events read, 100 hadronised", report);
        Assert.All(["cross section", "states"], words =>
            Assert.Equal(1, OtherPrograms.NumberAfter(report, words) / result.GetProperty("sigma_pb").GetDouble(), 1e-9));
    }

    [SkippableFact]
    public void Herwig_showers_every_event_and_sees_the_cross_section_and_its_variations()
    {
        OtherPrograms.Prefix("JETWISE_HERWIG");
        OtherPrograms.Prefix("JETWISE_PYTHIA");
        JsonElement result =
            Generate("p p > t t~ j", "-n", "40", "-o", "tops.lhe", "--scale-variations", "--json").Json;
        string report =
            Sandbox.Finish(sandbox.StartProgram(Repository.PathOf("tools", "check-herwig"), "tops.lhe", "40")).Succeeded().Out;
        Assert.Contains("herwig: 40 events of 40", report);

        // Herwig rounds to its own error.
        Assert.Equal(1, OtherPrograms.NumberAfter(report, "cross section") / result.GetProperty("sigma_pb").GetDouble(), 0.01);
        Assert.InRange(OtherPrograms.NumberAfter(report, "MUR2_MUF1_PDF260000\""), 0.6, 0.9);
    }

    [SkippableFact]
    public void Pythia_and_Rivet_see_the_same_weights_in_a_biased_file()
    {
        OtherPrograms.Prefix("JETWISE_PYTHIA");
        OtherPrograms.Prefix("JETWISE_RIVET");
        Generate("g g > 2g", "--bias", "pt(j1)^4", "-n", "100", "--out", "run", "-o", "a.lhe").Succeeded();
        sandbox.Run("merge", "run", "-o", "a.hepmc").Succeeded();
        double mean = LheFile.Read(sandbox.PathOf("a.lhe")).Weights.Average();
        sandbox.Pythia("a.lhe", 100, mean);
        string report =
            Sandbox.Finish(sandbox.StartProgram(Repository.PathOf("tools", "check-rivet"), "a.hepmc")).Succeeded().Out;
        Assert.Equal(1, OtherPrograms.NumberAfter(report, "cross section") / mean, 1e-6);
    }

    /// <summary>With 300 events, a tau that had lost its spin would be ten errors away.</summary>
    [SkippableTheory]
    [InlineData("p p > ta- vt~ j", Events, "tau polarisation")]
    [InlineData("p p > ta+ ta- j", Events, "tau polarisation")]
    [InlineData("g g > t t~ h, t > b e+ ve, t~ > b~ j j, h > ta+ ta-", 40, "masses kept")]
    public void Both_showers_keep_the_masses_of_resonances_and_the_spin_of_a_tau(string process, int events, string finding)
    {
        Array.ForEach(["JETWISE_PYTHIA", "JETWISE_HERWIG", "JETWISE_RIVET"], variable => OtherPrograms.Prefix(variable));
        sandbox.Environment["JETWISE"] = Sandbox.Binary;
        Outcome check = Sandbox.Finish(sandbox.StartProgram(Repository.PathOf("tools", "check-showers"), $"{events}", process));
        Assert.True(check.ExitCode == 0, check.Out + check.Error);
        Assert.Equal(2, check.Out.Split('\n').Count(line => line.Contains(finding, StringComparison.Ordinal)));
    }

    [SkippableFact]
    public void Rivet_reads_every_HepMC3_event_and_sees_the_cross_section_and_its_variations()
    {
        OtherPrograms.Prefix("JETWISE_RIVET");
        JsonElement result =
            Generate("p p > 3j", "-n", $"{Events}", "-o", "jets.hepmc.gz", "--scale-variations", "--json").Json;
        double sigma = result.GetProperty("sigma_pb").GetDouble();
        string report =
            Sandbox.Finish(sandbox.StartProgram(Repository.PathOf("tools", "check-rivet"), "jets.hepmc.gz")).Succeeded().Out;
        Assert.Contains($"rivet: {Events} events", report);
        Assert.Equal(1, OtherPrograms.NumberAfter(report, "cross section") / sigma, 1e-6);
        Assert.InRange(OtherPrograms.NumberAfter(report, "cross section[MUR2_MUF1_PDF260000]") / sigma, 0.5, 0.95);
    }

    private Outcome Generate(params string[] arguments) => sandbox.Run(["events", .. arguments, "--seed=1"]);
}
