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
                ["events", process, .. flags, "--merging-scale=30", "--weighted", $"-n={Events}", "-o=a.lhe.gz", "--force",
                    "--json"]).Json;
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
    }
}
