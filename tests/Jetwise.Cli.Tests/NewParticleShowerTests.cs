namespace Jetwise.Cli.Tests;

/// <summary>Events with particles that were added to a model as data, in the real Pythia.</summary>
[Trait("Category", "Slow")]
public sealed class NewParticleShowerTests : IDisposable
{
    private const string Script = """
        import sys, pythia8
        pythia = pythia8.Pythia(f"{sys.prefix}/share/Pythia8/xmldoc", False)
        pythia.readFile("a.cmnd")
        for setting in ["Print:quiet = on", "PartonLevel:MPI = off", f"HadronLevel:all = {sys.argv[2]}"]:
            pythia.readString(setting)
        assert pythia.init()
        showered = found = 0
        while pythia.next():
            showered += pythia.event.size() > 2 * pythia.process.size()
            found += sum(pythia.process[i].idAbs() == int(sys.argv[1]) for i in range(pythia.process.size()))
        print("showered", showered, "found", found, "mass", pythia.particleData.m0(int(sys.argv[1])))
        """;

    private readonly Sandbox sandbox = new();

    public void Dispose() => sandbox.Dispose();

    /// <summary>An octet that does not decay can radiate, but not hadronise.</summary>
    [SkippableTheory]
    [InlineData("p p > zp 2j, zp > mu+ mu-", 32, 1, "on")]
    [InlineData("p p > s8 s8 2j", 9000001, 2, "off")]
    [InlineData("p p > s8 s8, s8 > d d~", 9000001, 2, "on")]
    [InlineData("p p > d6 j, d6 > u u", 9000006, 1, "on")]
    public void Pythia_showers_every_event(string process, int code, int count, string hadronises)
    {
        const int Events = 50;
        string python = Path.Combine(OtherPrograms.Prefix("JETWISE_PYTHIA"), "bin", "python");
        Model model = process.Contains(" d") ? TestModels.Coloured : TestModels.ZPrimeAndOctet;
        var settings = new Settings(process) { GivenModel = model, Seed = 1, Weighted = true };
        Runner.Run(new(settings, new() { Events = Events, Threads = 1 }) { EventFile = sandbox.PathOf("a.lhe") }, null, default);
        string log = Sandbox.Finish(sandbox.StartProgram(python, "-c", Script, $"{code}", hadronises)).Succeeded().Out;
        Assert.Equal(Events, OtherPrograms.NumberAfter(log, "showered"));
        Assert.Equal(Events * count, OtherPrograms.NumberAfter(log, "found"));
        Assert.Equal(model.Mass(code), OtherPrograms.NumberAfter(log, "mass"), 1e-6);
    }
}
