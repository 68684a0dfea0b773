namespace Jetwise.Tests;

[Trait("Category", "Quick")]
public class TailTests
{
    /// <summary>With a share w⁻³ of the weights above w, the excess over c is 1/(2c²) for each.</summary>
    [Theory]
    [InlineData(3, 1, 0.1)]
    [InlineData(3, 7, 0.1)]
    [InlineData(50, 1, 0.4)]
    public void The_ceiling_of_a_power_law_is_found_even_beyond_the_sample(double ceiling, double count, double tolerance)
    {
        const int Size = 30_000;
        var random = new RandomStream(1);
        (double, double)[] sample = [.. Enumerable.Range(0, Size).Select(_ => (Math.Pow(random.Next(), -1.0 / 3), count))];
        Assert.Equal(1, Tail.Ceiling(sample, count * Size / (2 * ceiling * ceiling)) / ceiling, tolerance);
    }
}
