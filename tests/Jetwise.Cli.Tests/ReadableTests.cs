using System.Globalization;

namespace Jetwise.Cli.Tests;

[Trait("Category", "Quick")]
public class ReadableTests
{
    public ReadableTests() => CultureInfo.CurrentCulture = CultureInfo.InvariantCulture;

    [Theory]
    [InlineData(1234.5678, 12.3, "1.235 ± 0.012 nb")]
    [InlineData(999.2, 0.996, "999.2 ± 1.0 pb")]
    [InlineData(3.21e8, 4.5e5, "321.00 ± 0.45 µb")]
    [InlineData(2.5e10, 2e9, "25.0 ± 2.0 mb")]
    [InlineData(0.0456, 0.0009, "45.60 ± 0.90 fb")]
    [InlineData(4.56e-5, 1e-6, "0.0456 ± 0.0010 fb")]
    [InlineData(4.56e-12, 1e-13, "(4.56 ± 0.10)e-9 fb")]
    [InlineData(-12, 1500, "-0.0 ± 1.5 nb")]
    [InlineData(5, 1e-30, "5.000000000 ± 0.000000000 pb")]
    [InlineData(5, 0, "5.000 ± 0.000 pb")]
    [InlineData(0, 0, "0 pb")]
    public void A_cross_section_has_a_fitting_unit_and_ends_with_its_error(double sigma, double error, string expected) =>
        Assert.Equal(expected, Readable.Sigma(sigma, error));

    [Theory]
    [InlineData(0.4567, "45.7%")]
    [InlineData(0.00996, "1.0%")]
    [InlineData(0.000123, "0.012%")]
    [InlineData(-3.2e-9, "-3.2e-7%")]
    public void A_share_keeps_two_digits(double share, string expected) => Assert.Equal(expected, Readable.Percent(share));
}
