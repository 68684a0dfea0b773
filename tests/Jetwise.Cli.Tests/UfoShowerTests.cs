using System.Text.Json;

namespace Jetwise.Cli.Tests;

/// <summary>The real showers on events of UFO models, with nothing but the files that Jetwise writes for them.</summary>
[Trait("Category", "Slow")]
public sealed class UfoShowerTests : IDisposable
{
    private const string Shower = """
        import sys, pythia8
        pythia = pythia8.Pythia(f"{sys.prefix}/share/Pythia8/xmldoc", False)
        pythia.readFile("a.cmnd")
        for setting in ["Print:quiet = on", "PartonLevel:MPI = off"]:
            pythia.readString(setting)
        assert pythia.init()
        showered = left = lived = 0
        while pythia.next():
            showered += 1
            left += sum(p.isFinal() and p.idAbs() == int(sys.argv[1]) for p in pythia.event)
            lived += max(p.vProd().mCalc() for p in pythia.process)
        print("showered", showered, "left", left, "lived", lived / showered)
        """;

    private const string Vertices = """
        import pyhepmc
        times = []
        with pyhepmc.open("a.hepmc") as events:
            for event in events:
                (mediator,) = (p for p in event.particles if p.status == 22)
                end, p = mediator.end_vertex.position, mediator.momentum
                assert len(mediator.children) == 2 and abs(end.x * p.e - end.t * p.x) <= 1e-9 * end.t * p.e
                times.append(end.t * mediator.generated_mass / p.e)
        print("lived", sum(times) / len(times))
        """;

    private const int Events = 100;

    private static readonly string[] LongLived =
        ["--model", Repository.PathOf("examples", "dark_mediator"), "--mass", "zp=12", "--set", "gq=1e-8", "--set", "gchi=0"];

    private readonly Sandbox sandbox = new();

    public void Dispose() => sandbox.Dispose();

    [SkippableFact]
    public void Both_showers_decay_gluinos_down_to_two_neutralinos()
    {
        OtherPrograms.Prefix("JETWISE_HERWIG");
        string model = Path.Combine(OtherPrograms.Prefix("JETWISE_MADGRAPH"), "MG5_aMC", "models", "MSSM_SLHA2");
        Generate("p p > go go", 20, "a.lhe", "--model", model);
        Assert.StartsWith("showered 20 left 40 ", Python("JETWISE_PYTHIA", Shower, "1000022").Split('\n')[^2]);
        Sandbox.Finish(sandbox.StartProgram(Repository.PathOf("tools", "check-herwig"), "a.lhe", "20", "a.hepmc")).Succeeded();
        Assert.Equal(40, File.ReadLines(sandbox.PathOf("a.hepmc"))
            .Count(line => line.Split(' ') is ["P", _, "1000022", _, _, _, _, _, "1", ..]));
    }

    [SkippableFact]
    public void Pythia_decays_a_light_mediator_after_its_lifetime()
    {
        Generate("p p > zp j", Events, "a.lhe", LongLived);
        string log = Python("JETWISE_PYTHIA", Shower, "5000001");
        Assert.Contains($"showered {Events} left 0 ", log);
        AssertLifetime(log);
    }

    [SkippableFact]
    public void A_HepMC_file_has_the_displaced_vertex_of_a_chain()
    {
        Generate("p p > zp j, zp > u u~", Events, "a.hepmc", LongLived);
        AssertLifetime(Python("JETWISE_PYTHON", Vertices));
    }

    [SkippableTheory]
    [InlineData("p p > w+{0} j, w+ > e+ ve")]
    [InlineData("p p > e+ e- j $ z")]
    [InlineData("u u > u u QCD^2==2")]
    public void Pythia_showers_a_polarisation_a_filter_and_an_interference(string process)
    {
        JsonElement result = Generate(process, 40, "a.lhe");
        sandbox.Pythia("a.lhe", 40, result.GetProperty("sigma_pb").GetDouble());
    }

    private void AssertLifetime(string log)
    {
        double width = sandbox.Run(["width", "zp", .. LongLived, "--json"]).Json.GetProperty("width_gev").GetDouble();
        Assert.Equal(1, OtherPrograms.NumberAfter(log, "lived") * width / 1.97327e-13, 4 / Math.Sqrt(Events));
    }

    private JsonElement Generate(string process, int events, string file, params string[] flags) =>
        sandbox.Run(["events", process, "-n", $"{events}", "-o", file, "--seed", "1", "--json", .. flags]).Succeeded().Json;

    private string Python(string environment, string script, params string[] arguments) => Sandbox.Finish(
        sandbox.StartProgram(Path.Combine(OtherPrograms.Prefix(environment), "bin", "python"), ["-c", script, .. arguments]))
        .Succeeded().Out;
}
