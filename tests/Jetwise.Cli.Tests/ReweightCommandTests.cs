using System.Text.RegularExpressions;

namespace Jetwise.Cli.Tests;

public sealed partial class ReweightCommandTests : IDisposable
{
    /// <summary>What MadGraph writes of e⁺e⁻ → μ⁺μ⁻ at 200 GeV, with one event at right angles and one at cos θ = 0.8.</summary>
    private const string OfMadGraph = """
        <LesHouchesEvents version="3.0">
        <header>
        <MG5ProcCard>
        import model sm
        generate e+ e- > mu+ mu-
        </MG5ProcCard>
        <MGRunCard>
         0 = lpp1
         0 = lpp2
         100 = ebeam1
         100 = ebeam2
        </MGRunCard>
        <slha>
        Block sminputs
         1 132.507
         2 1.16639e-5
         3 0.118
        Block mass
         23 91.188
        DECAY 23 2.441404
        </slha>
        </header>
        <init>
        -11 11 100 100 0 0 0 0 -4 1
        2.5 0.1 2.5 1
        </init>
        <event>
         4 1 +2.5e+00 200 0.0075 0.1
         -11 -1 0 0 0 0 0 0 +100 100 0 0 1
         11 -1 0 0 0 0 0 0 -100 100 0 0 -1
         -13 1 1 2 0 0 +100 0 0 100 0 0 1
         13 1 1 2 0 0 -100 0 0 100 0 0 -1
        # a comment
        </event>
        <event npLO=" -1 ">
         4 1 +2.5D+00 200 0.0075 0.1
         -11 -1 0 0 0 0 0 0 +100 100 0 0 -1
         11 -1 0 0 0 0 0 0 -100 100 0 0 1
         13 1 1 2 0 0 -60 0 -80 100 0 0 -1
         -13 1 1 2 0 0 +60 0 +80 100 0 0 1
          <rwgt>
          <wgt id='old'> 1 </wgt>
          </rwgt>
        </event>
        </LesHouchesEvents>

        """;

    private readonly Sandbox sandbox = new();

    public void Dispose() => sandbox.Dispose();

    [Theory]
    [InlineData("e+ e- > z h, h > b b~", "kappa_v=1.5", "--energy=250")]
    [InlineData("p p > h, h > a a", "kappa_v=1.3")]
    [InlineData("p p > z j, z > e+ e-", "width z=3")]
    [InlineData("p p > t t~ j, (t > b w+, w+ > e+ ve), (t~ > b~ w-, w- > j j)", "width t=1.3")]
    [InlineData("p p > z h, z > mu+ mu-, h > b b~", "kappa_v=1.5")]
    public void Decays_as_in_MadSpin_get_the_weights_of_their_run(string process, string hypothesis, params string[] flags)
    {
        sandbox.Run(["events", process, "--decay-scheme=madspin", $"--reweight=run: {hypothesis}", "-n", "50", "--seed=1",
            "-o", "a.lhe", .. flags]).Succeeded();
        sandbox.Run("reweight", "a.lhe", "-o", "b.lhe", $"--reweight=file: {hypothesis}").Succeeded();
        double[] Weights(string id) => [.. File.ReadLines(sandbox.PathOf("b.lhe"))
            .Where(line => line.StartsWith($"<wgt id=\"{id}\">", StringComparison.Ordinal))
            .Select(line => OtherPrograms.NumberAfter(line, ">"))];
        Assert.Equal(50, Weights("file").Length);
        Assert.All(Weights("file").Zip(Weights("run")), pair => Assert.Equal(1, pair.First / pair.Second, 1e-6));
    }

    [Fact]
    public void A_sum_of_slices_is_reweighted_and_one_of_other_processes_is_refused()
    {
        void Make(string folder, string process, string cut) =>
            sandbox.Run("events", process, cut, "-n", "30", $"--seed={folder.Length}", "--out", folder).Succeeded();
        Outcome Reweight(string other)
        {
            sandbox.Run("merge", "--add", "low", other, "-o", $"{other}.lhe").Succeeded();
            return sandbox.Run("reweight", $"{other}.lhe", "-o", $"{other}-more.lhe", "--reweight=mass z=92");
        }

        Make("low", "p p > e+ e- j", "--pt-max=100");
        Make("high", "p p > e+ e- j", "--pt-min=100");
        Make("muons", "p p > mu+ mu- j", "--pt-max=100");
        Reweight("high").Succeeded();
        Assert.Equal(60, File.ReadLines(sandbox.PathOf("high-more.lhe")).Count(line => line == "<rwgt>"));
        Reweight("muons").Refused("different processes");
    }

    [Theory]
    [InlineData("summed")]
    [InlineData("file")]
    public void A_file_of_MadGraph_gets_the_ratios_of_the_textbook_and_keeps_all_else(string helicities)
    {
        sandbox.Write("card.dat", "launch --rwgt_name=new\nset mass 23 95\nset sminputs 1 128\n");
        sandbox.Run("reweight", sandbox.Write("a.lhe", OfMadGraph), "-o",
            "b.lhe", "--reweight-card", "card.dat", "--helicities", helicities)
            .Succeeded();

        // The helicity amplitudes are e² (1 + g g′ χ)(1 ± cos θ), with the couplings of the electron and of the muon.
        double Square(double z, double inverse, double cos, int? electron, int? muon)
        {
            double sin2 = 0.5 - Math.Sqrt(0.25 - (Math.PI / (Math.Sqrt(2) * 1.16639e-5 * inverse * z * z)));
            System.Numerics.Complex chi = 4e4 / new System.Numerics.Complex(4e4 - (z * z), z * 2.441404) / (sin2 * (1 - sin2));
            double G(int hand) => sin2 - (hand < 0 ? 0.5 : 0);
            return (from e in helicities == "file" ? [electron!.Value] : new[] { -1, 1 }
                    from mu in helicities == "file" ? [muon!.Value] : new[] { -1, 1 }
                    select Math.Pow((1 + (G(e) * G(mu) * chi)).Magnitude * (1 + (e * mu * cos)) / inverse, 2)).Sum();
        }

        string written = File.ReadAllText(sandbox.PathOf("b.lhe"));
        double[] weights = Weights(written, "new");
        Assert.Equal(2.5 * Square(95, 128, 0, -1, -1) / Square(91.188, 132.507, 0, -1, -1), weights[0], 1e-9);
        Assert.Equal(2.5 * Square(95, 128, 0.8, 1, -1) / Square(91.188, 132.507, 0.8, 1, -1), weights[1], 1e-9);
        Assert.Equal(OfMadGraph, Inserted().Replace(written, ""));
    }

    [Theory]
    [InlineData("</LesHouchesEvents>", "", "cut short")]
    [InlineData(" 13 1 1 2 0 0 -60", " 15 1 1 2 0 0 -60", "event 2: it is \"e+ e- > ta- mu+\"")]
    [InlineData("mu+ mu-", "mu+ mu- [QCD]", "tree-level")]
    public void A_file_that_does_not_fit_is_refused_and_nothing_is_written(string right, string wrong, string words)
    {
        sandbox.Run(
            "reweight", sandbox.Write("a.lhe", OfMadGraph.Replace(right, wrong)), "-o", "b.lhe.gz", "--reweight", "mass z=92")
            .Refused(words);
        Assert.Equal([sandbox.PathOf("a.lhe")], Directory.GetFiles(sandbox.Folder));
    }

    [Fact]
    public void A_file_of_a_run_gets_the_weights_that_the_run_gives_though_its_parameter_card_is_gone()
    {
        // A point that moves the width takes its own amplitude, and many in one coupling go through the polynomial.
        sandbox.Write(
            "card.dat",
            "Block sminputs\n 3 0.118\nBlock dminputs\n 1 0.1\n 2 1\nBlock mass\n 5000001 900\nDECAY 5000001 30\n");
        string[] points = [.. Enumerable.Range(1, 8).SelectMany(i => new[] { "--reweight", $"at{i}: gchi={i}" })];
        sandbox.Run(
            "events", "u u~ > zp g, zp > chi chi~", "--model",
            Repository.PathOf("examples", "dark_mediator"), "--parameters", "card.dat",
            "--resonance-window", "0", "--reweight", "run: gq=0.2", "-n",
            "50", "--seed", "1", "--weighted", "-o", "a.lhe.gz").Succeeded();
        File.Delete(sandbox.PathOf("card.dat"));
        sandbox.Run("reweight", "a.lhe.gz", "-o", "b.lhe", "--reweight", "later: gq=0.2", "--reweight", "same: gq=0.1")
            .Succeeded();
        string written = File.ReadAllText(sandbox.PathOf("b.lhe"));
        Assert.Equal(Weights(written, "run"), Weights(written, "later"), (a, b) => Math.Abs((a / b) - 1) < 1e-8);

        sandbox.Run(["reweight", "b.lhe", "-o", "c.lhe", "--other-widths", "constant", .. points]).Succeeded();
        written = File.ReadAllText(sandbox.PathOf("c.lhe"));
        Assert.Equal(
            Weights(written, "same").Select(one => 49 * one), Weights(written, "at7"), (a, b) => Math.Abs((a / b) - 1) < 1e-9);
    }

    private static double[] Weights(string file, string name) =>
        [.. Regex.Matches(file, $"<wgt id=\"{name}\">([^<]*)").Select(weight => Quantity.Number(weight.Groups[1].Value.Trim()))];

    [GeneratedRegex("(?s)<initrwgt>.*</initrwgt>\n|<rwgt>\n<wgt id=\"new\">[^<]*</wgt>\n</rwgt>\n|<wgt id=\"new\">[^<]*</wgt>\n")]
    private static partial Regex Inserted();
}
