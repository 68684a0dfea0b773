using System.Text.Json;

namespace Jetwise.Cli.Tests;

/// <summary>
/// Merged samples in the real Pythia, with the card and the example that users get. tools/check-merging.py does more.
/// </summary>
[Trait("Category", "Slow")]
public sealed class MergedShowerTests : IDisposable
{
    private const int Events = 400;
    private readonly Sandbox sandbox = new();

    public void Dispose() => sandbox.Dispose();

    [SkippableFact]
    public void Pythia_cuts_no_event_and_the_example_merges_to_near_the_core_s_cross_section()
    {
        string pythia = OtherPrograms.Prefix("JETWISE_PYTHIA");
        OtherPrograms.Need("c++");
        sandbox.Environment["PYTHIA8DATA"] = Path.Combine(pythia, "share", "Pythia8", "xmldoc");
        sandbox.Shell(
            """c++ "$1" -o merged-shower $("$2/bin/pythia8-config" --cxxflags --libs) -O0 -w""",
            Repository.PathOf("examples", "merged-shower.cc"), pythia).Succeeded();
        (string Process, string[] Flags)[] samples =
        [
            ("p p > l+ l- 0..2j", ["--merging=ckkw-l", "--merging-radius=0.4", "--enhance=2"]),
            ("p p > t t~ 0..2j", ["--merging=ckkw-l"]),
            ("p p > t t~ 0..1j", ["--merging=mlm"]),
        ];
        foreach ((string process, string[] flags) in samples)
        {
            JsonElement result = sandbox.Run(
                ["events", process, .. flags, "--merging-scale=30", "--weighted", "--seed=1", $"-n={Events}", "-o=a.lhe.gz",
                    "--force", "--json"]).Json;
            JsonElement[] parts = [.. result.GetProperty("multiplicities").EnumerateArray()];
            Assert.Equal(Events, parts.Sum(part => part.GetProperty("events").GetInt32()));
            string Shower(string setting) =>
                sandbox.Shell("""./merged-shower a.cmnd PartonLevel:MPI=off "$1" """, setting).Succeeded().Out;

            // Without the vetoes, top pairs would have twice the core's cross section.
            string log = Shower("HadronLevel:all=on");
            Assert.Contains($"events: {Events} read", log);
            Assert.Contains("kept, 0 failed", log);
            Assert.DoesNotContain("fails merging scale cut", log);
            double ratio = OtherPrograms.NumberAfter(log, "merged cross section:") / parts[0].GetProperty("sigma_pb").GetDouble();
            Assert.InRange(ratio, 0.65, 1.35);
            if (flags.Contains("--merging-radius=0.4"))
            {
                Assert.Contains("fails merging scale cut", Shower("Merging:TMS=33"));
            }
        }

        // Pythia reads the tags: with them it does not match the two jets of a core that exchanges a boson, however soft.
        sandbox.Run(
            "events", "p p > h 2j QCD=0", "--merging=mlm", "--merging-scale=20", "--merging-qcut=300", "--weighted", "--seed=1",
            "-n=100", "-o=a.lhe.gz", "--force").Succeeded();
        double Matched(string tags) => OtherPrograms.NumberAfter(
            sandbox.Shell(
                """./merged-shower a.cmnd PartonLevel:MPI=off HadronLevel:all=off Beams:setProductionScalesFromLHEF="$1" """,
                tags).Out,
            " read,");
        Assert.InRange(Matched("off"), 1, 50);
        Assert.Equal(100, Matched("on"));

        // Of CMS's own sample, 52,850 pb are left after matching, with another PDF. The error here is 6%.
        sandbox.Run("run", Repository.PathOf("examples", "cms-w.toml"), "--seed=1", $"-n={Events}").Succeeded();
        string matched = sandbox.Shell("./merged-shower cms-w.cmnd PartonLevel:MPI=off").Succeeded().Out;
        Assert.Contains("kept, 0 failed", matched);
        Assert.InRange(OtherPrograms.NumberAfter(matched, "merged cross section:") / 52850, 0.7, 1.3);
    }

    /// <summary>The commands are the README's, with fewer events and a faster shower.</summary>
    [SkippableFact]
    public void The_first_example_of_the_README_gives_its_cross_section_after_its_folder_is_moved()
    {
        Directory.CreateSymbolicLink(sandbox.PathOf("hep"), OtherPrograms.Prefix("JETWISE_PYTHIA"));
        Directory.CreateSymbolicLink(sandbox.PathOf("examples"), Repository.PathOf("examples"));
        string page = File.ReadAllText(Repository.PathOf("README.md"));
        string Command(string start) => page.Split('\n').First(line => line.StartsWith(start, StringComparison.Ordinal));
        string log = sandbox.Shell($"""
            set -e
            mkdir made && cd made
            "$jetwise" {Command("jetwise events")["jetwise ".Length..]} -n 2000 --seed 1 --scale-variations
            cd .. && mv made "moved here"
            {Command("hep/bin/python").Replace("z.cmnd", "'moved here/z.cmnd'")} PartonLevel:MPI=off HadronLevel:all=off
            """).Succeeded().Out;
        Assert.Contains("events: 2000 read", log);

        // The error is 1%, and the sum of the multiplicities before the shower is a sixth higher.
        double sigma = OtherPrograms.NumberAfter(log, "\ncross section:");
        Assert.Equal(1, sigma / (1000 * OtherPrograms.NumberAfter(page, "merged cross section,")), 0.05);
        Assert.Equal(sigma, OtherPrograms.NumberAfter(log, "with MUR1_MUF1_PDF260000:"));
    }

    [SkippableFact]
    public void Rivet_gets_every_variation_from_the_example()
    {
        string pythia = OtherPrograms.Prefix("JETWISE_PYTHIA"), rivet = OtherPrograms.Prefix("JETWISE_RIVET");
        OtherPrograms.Need("c++");
        sandbox.Environment["PYTHIA8DATA"] = Path.Combine(pythia, "share", "Pythia8", "xmldoc");
        string log = sandbox.Shell(
            """
            set -e
            c++ "$1/examples/merged-shower.cc" -o merged-shower $("$2/bin/pythia8-config" --cxxflags --libs) -O0 -w \
                -std=c++17 -DHEPMC -I"$3/include" -L"$3/lib" -Wl,-rpath,"$3/lib" -lHepMC3
            "$jetwise" events "p p > e+ e- 0..1j" --merging ckkw-l --merging-scale 30 --scale-variations --seed 1 -n 200 --out run
            ./merged-shower run/events.cmnd PartonLevel:MPI=off z.hepmc
            "$1/tools/check-rivet" z.hepmc
            """,
            Repository.PathOf(), pythia, rivet).Succeeded().Out;
        double sigma = OtherPrograms.NumberAfter(log, "merged cross section:");
        Assert.Equal(1, OtherPrograms.NumberAfter(log, "cross section[MUR1_MUF1_PDF260000]") / sigma, 0.02);
        Assert.InRange(OtherPrograms.NumberAfter(log, "cross section[MUR1_MUF2_PDF260000]") / sigma, 1.05, 1.2);
    }
}
