namespace Jetwise.Cli.Tests;

/// <summary>Events of lepton and photon beams, with their cards, in the real Pythia.</summary>
[Trait("Category", "Slow")]
public sealed class LeptonShowerTests : IDisposable
{
    private readonly Sandbox sandbox = new();

    public void Dispose() => sandbox.Dispose();

    [SkippableTheory]
    [InlineData("e+ e- > z h, z > mu+ mu-", "--isr", "--beam-spread=0.2%")]
    [InlineData("a a > w+ w-")]
    public void Pythia_showers_every_event(string process, params string[] flags) =>
        Assert.Contains("50 read, 50 kept, 0 failed", Shower([process, "--energy=240", "-n=50", .. flags]));

    /// <summary>The shower's vetoes take from two jets about what the matrix elements of more add.</summary>
    [SkippableFact]
    public void A_merged_sample_has_about_the_cross_section_of_two_jets()
    {
        const double TwoJets = 42_400;
        string log = Shower(
            ["e+ e- > 2..4j", "--energy=91.2", "--merging=ckkw-l", "--merging-scale=8", "-n=1000"], "HadronLevel:all = off");
        Assert.Contains(" 0 failed", log);
        Assert.InRange(OtherPrograms.NumberAfter(log, "cross section:") / TwoJets, 0.88, 1.08);
    }

    private string Shower(string[] arguments, params string[] settings)
    {
        string python = Path.Combine(OtherPrograms.Prefix("JETWISE_PYTHIA"), "bin", "python");
        sandbox.Run(["events", .. arguments, "--seed=1", "-o", "a.lhe"]).Succeeded();
        string script = Repository.PathOf("examples", "shower.py");
        return Sandbox.Finish(sandbox.StartProgram(python, [script, sandbox.PathOf("a.cmnd"), .. settings])).Succeeded().Out;
    }
}
