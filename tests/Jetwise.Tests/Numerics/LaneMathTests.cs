namespace Jetwise.Tests;

[Trait("Category", "Quick")]
public class LaneMathTests
{
    [Fact]
    public void The_functions_are_those_of_the_runtime()
    {
        var random = new RandomStream(1);
        for (int trial = 0; trial < 20_000; trial++)
        {
            double x = 200 * (random.Next() - 0.5), y = (random.Next() - 0.5) * Math.Exp(12 * random.Next());
            Assert.Equal(1, LaneMath.Exp(new(x))[0] / Math.Exp(x), 1e-13);
            Assert.Equal(x, LaneMath.Log(new(Math.Exp(x)))[0], 1e-13);
            Assert.Equal(Math.Atan2(y, x), LaneMath.Atan2(new(y), new(x))[0], 1e-13);
            Assert.Equal(Math.Sin(x), LaneMath.Turn(new(x)).Im[0], 1e-13);
            Assert.Equal(1, LaneMath.Turn(new(x)).Norm[0], 2e-15);
            Assert.Equal(x / Math.Log(2), LaneMath.RoughLog2(new(Math.Exp(x)))[0], 0.008);
            Assert.Equal(1, LaneMath.RoughExp2(new(x / 2))[0] / Math.Pow(2, x / 2), 0.003);
        }
    }
}
