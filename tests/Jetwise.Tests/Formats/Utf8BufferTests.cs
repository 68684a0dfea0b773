using System.Globalization;
using System.Text;

namespace Jetwise.Tests;

[Trait("Category", "Quick")]
public class Utf8BufferTests
{
    private readonly Utf8Buffer buffer = new();

    [Theory]
    [InlineData(0.0, "0")]
    [InlineData(1.0, "1.0e+00")]
    [InlineData(173.0, "1.73e+02")]
    [InlineData(-0.001, "-1.0e-03")]
    [InlineData(1234.567890123456, "1.234567890123e+03")]
    [InlineData(9.99999999999996, "1.0e+01")]
    [InlineData(999.9999999999, "9.999999999999e+02")]
    [InlineData(-2.5e-120, "-2.5e-120")]
    public void Numbers_have_thirteen_digits(double value, string text) => Assert.Equal(text, Format(value));

    [Fact]
    public void Any_number_reads_back_to_its_last_digit()
    {
        var random = new RandomStream(1);
        IEnumerable<double> powers = Enumerable.Range(-400, 800).Select(i => Math.ScaleB(1, i))
            .Concat(Enumerable.Range(-110, 220).Select(i => Math.Pow(10, i)));
        IEnumerable<double> values = powers.SelectMany(v => new[] { v, Math.BitDecrement(v), Math.BitIncrement(v) })
            .Concat(Enumerable.Range(0, 50_000).Select(_ => (random.Next() - 0.5) * Math.Pow(10, (220 * random.Next()) - 110)));
        foreach (double value in values)
        {
            string text = Format(value);
            Assert.NotEqual('0', text.TrimStart('-')[0]);
            Assert.InRange(double.Parse(text, CultureInfo.InvariantCulture) / value, 1 - 5.01e-13, 1 + 5.01e-13);
        }
    }

    [Fact]
    public void The_checksum_is_Castagnolis_and_can_be_carried_on()
    {
        Assert.Equal(0xE3069283, Crc32C.Of("123456789"u8));
        Assert.Equal(0xE3069283, Crc32C.Of("456789"u8, Crc32C.Of("123"u8)));
    }

    private string Format(double value)
    {
        buffer.Clear();
        return Encoding.UTF8.GetString(buffer.Number(value).Written.Span);
    }
}
