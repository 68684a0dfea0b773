namespace Jetwise.Cli.Tests;

/// <summary>The card for Pythia beside a Les Houches file.</summary>
public sealed class ShowerCardTests : IDisposable
{
    private readonly Sandbox sandbox = new();

    public void Dispose() => sandbox.Dispose();

    [Fact]
    public void Each_file_gets_a_card_of_its_own_and_no_file_of_the_user_s_is_replaced()
    {
        Outcome Write(string file) => sandbox.Run(
            "events", "g g > 2g", "-n=5", "--seed=1", "--weighted",
            "--out=run", "-o", sandbox.PathOf(file), "--force").Succeeded();
        string Card(string name) => File.ReadAllText(sandbox.PathOf(name));

        Write("a.lhe.gz");
        Write("a.lhe");
        Assert.Contains("\nBeams:LHEF = a.lhe.gz\n", Card("a.cmnd"));
        Assert.Contains("\nBeams:LHEF = a.lhe\n", Card("a.lhe.cmnd"));
        Assert.DoesNotContain(sandbox.Folder, Card("a.cmnd"));

        sandbox.Write("b.cmnd", "Tune:pp = 14\n");
        Assert.Contains("b.new.cmnd", Write("b.lhe").Error);
        Assert.Equal("Tune:pp = 14\n", Card("b.cmnd"));
        Assert.Contains("\nBeams:LHEF = b.lhe\n", Card("b.new.cmnd"));
    }
}
