namespace Jetwise.Tests;

[Trait("Category", "Quick")]
public class SurrogateFitTests
{
    /// <summary>
    /// The fit takes a step for every few dozen examples, which keeps it a small part of a warm-up. This truth lies along two of
    /// the inputs alone, and random units need up to a thousand steps to turn towards them. So the examples are shown four times,
    /// and then only their noise limits the fit.
    /// </summary>
    [Theory]
    [InlineData(1)]
    [InlineData(2)]
    [InlineData(3)]
    public void The_fit_finds_a_dependence_that_no_power_law_has_to_within_the_noise(ulong seed)
    {
        const int Examples = 30_000;
        var random = new RandomStream(seed);
        static double Truth(float[] features) => Math.Pow(2, features[3] + Math.Abs(2 * features[7]));
        float[] Draw() => [.. Enumerable.Range(0, Surrogate.Inputs).Select(_ => (float)((2 * random.Next()) - 1)), 0];
        Example Noisy(float[] features) => new(features, 0, Truth(features) * (0.5 + random.Next()));
        Example[] once = [.. Enumerable.Range(0, Examples).Select(_ => Noisy(Draw()))];
        Surrogate surrogate = new SurrogateFit([.. once, .. once, .. once, .. once], channels: 1, random).Run(meanTrials: 3);

        // An example has the noise σ = 1/(√12 ln 2) in log₂ w. A fit of P numbers to N of them misses by at most σ √(P/N) = 0.07.
        // The best power law misses by 2/√12 = 0.58.
        double bound = Math.Sqrt((double)surrogate.Numbers.Length / Examples / 12) / Math.Log(2);
        float[][] fresh = [.. Enumerable.Range(0, 1000).Select(_ => Draw())];
        double[] misses = Array.ConvertAll(fresh, x => Math.Log2(TrialsAt(surrogate, x) / Truth(x)));
        double shift = misses.Average();
        Assert.InRange(misses.Select(miss => miss - shift).Rms(), 0, bound);
        Assert.Equal(3, fresh.Average(x => TrialsAt(surrogate, x)), 0.2);
    }

    private static unsafe double TrialsAt(Surrogate surrogate, float[] features)
    {
        fixed (Lanes* lanes = Array.ConvertAll(features, feature => new Lanes(feature)))
        {
            return surrogate.Evaluate(lanes, channel: 0)[0];
        }
    }
}
