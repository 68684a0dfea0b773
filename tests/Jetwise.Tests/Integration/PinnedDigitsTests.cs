namespace Jetwise.Tests;

/// <summary>
/// Short QCD runs, digit for digit. They tell a rearrangement of the code, which must leave them alone, from a change to the
/// sampling, which renews them.
/// </summary>
public class PinnedDigitsTests
{
    [Theory]
    [InlineData("g g > 3g", 4501191.05223362)]
    [InlineData("p p > 4j", 1765187.1021508041)]
    [InlineData("p p > t t~ j", 389.0305006843836)]
    public void A_short_run_keeps_its_digits(string process, double sigma) =>
        Assert.Equal(1, Generator.CrossSection(new(process), new() { Points = 20_000, Threads = 1 }).Sigma / sigma, 1e-9);
}
