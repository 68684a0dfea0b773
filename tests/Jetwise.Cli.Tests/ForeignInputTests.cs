namespace Jetwise.Cli.Tests;

/// <summary>Input written as other programs take it gets a message that names the cause.</summary>
[Trait("Category", "Quick")]
public sealed class ForeignInputTests
{
    [Theory]
    [InlineData("eta-max = -1", "Write none")]
    [InlineData("ht-max = -1.0", "Write none")]
    [InlineData("points = -1", "Write none")]
    [InlineData("pt-min = 100,64,64,64", "--cut \"pt(j1) > 100\"")]
    [InlineData("pt-min = [100, 64]", "--cut \"pt(j1) > 100\"")]
    [InlineData("time = \"7000,64,64\"", "is a list")]
    [InlineData("energy = \"1,000,000\"", "thousands separator")]
    [InlineData("y_max = 3", "cut = [\"abs(y(j)) < 4.5\"]")]
    [InlineData("ptj = 20", "use pt-min")]
    [InlineData("  10000 = nevents ! Number of unweighted events requested\n 6500.0 = ebeam1", "MadGraph card")]
    [InlineData("import model sm\ngenerate p p > j j", "MadGraph card")]
    [InlineData("jets = { pt-min = 30 }", "top level, with no heading, as in pt-min = ")]
    [InlineData("jets.pt-min = 30", "top level, with no heading, as in pt-min = ")]
    [InlineData("[run.jets]\npt-min = 30", "top level, with no heading, as in pt-min = ")]
    [InlineData("[mass.b]\nvalue = 4.75", "mass = { b = 4.75 }")]
    [InlineData("mass = { b = { value = 4.75 } }", "mass = { b = 4.75 }")]
    public void A_card_is_refused_with_the_remedy(string card, string remedy) => Assert.Contains(remedy, Refusal(card));

    [Fact]
    public void Tables_nested_without_end_are_refused_in_plain_words() =>
        Assert.Contains("nested too deeply", Refusal("a = " + string.Concat(Enumerable.Repeat("{ a = ", 1000))));

    [Theory]
    [InlineData("--y-max", "--cut \"abs(y(j)) < 4.5\"")]
    [InlineData("--kt-min", "--merging-scale")]
    [InlineData("--ptj", "use --pt-min")]
    public void A_flag_of_another_program_gets_no_guess_by_spelling(string flag, string remedy)
    {
        using var sandbox = new Sandbox();
        Outcome outcome = sandbox.Run("xsec", "p p > 2j", flag, "3");
        outcome.Refused(remedy);
        Assert.DoesNotContain("Did you mean", outcome.Error);
    }

    [SkippableFact]
    public void The_full_device_is_not_called_a_full_disk()
    {
        using var sandbox = new Sandbox();
        Outcome outcome = sandbox.Shell("\"$jetwise\" pdf > /dev/full");
        Assert.Equal(1, outcome.ExitCode);
        Assert.Contains("cannot write standard output: it leads to /dev/full", outcome.Error);
    }

    private static string Refusal(string card) => Assert.Throws<InputException>(
        () => RunPlan.Resolve(CardReader.Read($"process = \"p p > 2j\"\n{card}\n", "card.toml"), [])).Message;
}
