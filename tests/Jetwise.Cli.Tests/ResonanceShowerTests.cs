namespace Jetwise.Cli.Tests;

/// <summary>The mass of a positron and its neutrino, with their photons, before and after the real Pythia's shower.</summary>
[Trait("Category", "Slow")]
public sealed class ResonanceShowerTests : IDisposable
{
    private const string Script = """
        import sys, pythia8
        pythia = pythia8.Pythia(f"{sys.prefix}/share/Pythia8/xmldoc", False)
        pythia.readFile("a.cmnd")
        for setting in ["Print:quiet = on", "PartonLevel:MPI = off", "HadronLevel:all = off", "23:mayDecay = off"]:
            pythia.readString(setting)
        assert pythia.init()

        def ends(i):
            particle = pythia.event[i]
            return {i} if particle.isFinal() else set().union(*map(ends, particle.daughterList()))

        def mass(record, rows):
            total = pythia8.Vec4()
            for i in rows:
                total += record[i].p()
            return total.mCalc()

        def pair(record):
            return [i for i in range(record.size()) if record[i].id() in (-11, 12) and record[i].statusAbs() == 23]

        shifts, vetoed = [], 0
        while pythia.next():
            if pythia.infoPython().mergingWeight() * pythia.infoPython().weight() == 0:
                vetoed += 1
            else:
                after = mass(pythia.event, set().union(*map(ends, pair(pythia.event))))
                shifts.append(abs(after / mass(pythia.process, pair(pythia.process)) - 1))
        print("kept", len(shifts), "vetoed", vetoed, "largest shift", max(shifts))
        """;

    private readonly Sandbox sandbox = new();

    public void Dispose() => sandbox.Dispose();

    [SkippableTheory]
    [InlineData("p p > t t~ 0..1j, t > b e+ ve, t~ > b~ j j")]
    [InlineData("p p > z e+ ve 0..1j")]
    public void A_W_that_the_process_does_not_name_keeps_its_mass_in_a_merged_sample(string process)
    {
        const int Events = 300;
        string python = Path.Combine(OtherPrograms.Prefix("JETWISE_PYTHIA"), "bin", "python");
        sandbox.Run("events", process, "--merging=ckkw-l", "--merging-scale=30", $"-n={Events}", "--seed=1", "-o=a.lhe.gz")
            .Succeeded();
        string log = Sandbox.Finish(sandbox.StartProgram(python, "-c", Script)).Succeeded().Out;
        (double kept, double vetoed) = (OtherPrograms.NumberAfter(log, "kept"), OtherPrograms.NumberAfter(log, "vetoed"));
        Assert.Equal(Events, kept + vetoed);
        Assert.InRange(vetoed, 0.1 * Events, 0.7 * Events);
        Assert.InRange(OtherPrograms.NumberAfter(log, "largest shift"), 0, 1e-6);
    }
}
