using static Jetwise.Tests.ShortRuns;

namespace Jetwise.Tests;

/// <summary>The surrogate says how many trials a point gets. That may change the error, but never the mean.</summary>
public class TrialsTests
{
    [Theory]
    [InlineData("p p > 4j", null)]
    [InlineData("p p > e+ ve 3j", null)]
    [InlineData("p p > b b~ 2j", "pt(b) > 80")]
    public void A_surrogate_of_random_numbers_leaves_the_cross_section_as_it_is(string process, string? cut)
    {
        var job = Job.Create(new(process) { Cuts = new() { Expressions = cut is null ? [] : [cut] } }, makesEvents: false);
        Tuning plain = Tuning.WarmUp(job, new() { Threads = 1 }, null, default) with { Surrogate = null };

        // It gives more trials to large weights, and otherwise as many as its random numbers happen to.
        var random = new RandomStream(1);
        double[] numbers = [.. Enumerable.Range(0, Surrogate.StartOf(job.Channels.Length)).Select(_ => random.Next() / 400)];
        CrossSection one = Run(job, plain, shard: 0, batches: 100);
        CrossSection several = Run(job, plain with { Surrogate = new(numbers) }, shard: 1, batches: 20);
        AssertAgree(one, several);
        Assert.InRange(VarianceOf(several), 0, 0.9 * VarianceOf(one));
    }

    [Fact]
    [Trait("Category", "Slow")]
    public void The_learned_surrogate_lowers_the_variance_and_is_stored_with_the_warm_up()
    {
        var job = Job.Create(new("p p > e+ e- 4j"), makesEvents: true);
        Tuning tuning = Tuning.WarmUp(job, new() { Events = 50_000, Threads = 1 }, null, default);
        Assert.NotNull(tuning.Surrogate);
        CrossSection learned = Run(job, tuning, shard: 0, batches: 60);
        CrossSection plain = Run(job, tuning with { Surrogate = null }, shard: 1, batches: 120);
        AssertAgree(learned, plain);
        Assert.InRange(VarianceOf(learned), 0, 0.8 * VarianceOf(plain));
        Assert.Equal(learned.Sigma, Run(job, Tuning.Restore(tuning.Store(), job)!, shard: 0, batches: 60).Sigma);
    }

    [Fact]
    [Trait("Category", "Quick")]
    public void The_fit_finds_a_dependence_that_no_power_law_has()
    {
        var random = new RandomStream(1);
        static double Truth(float[] features) => Math.Pow(2, features[3] + Math.Abs(2 * features[7]));
        float[] Draw() => [.. Enumerable.Range(0, Surrogate.Inputs).Select(_ => (float)((2 * random.Next()) - 1)), 0];
        Example Noisy(float[] features) => new(features, 0, Truth(features) * (0.5 + random.Next()));
        List<Example> examples = [.. Enumerable.Range(0, 120_000).Select(_ => Noisy(Draw()))];
        Surrogate surrogate = new SurrogateFit(examples, channels: 1, random).Run(meanTrials: 3);

        // The best power law misses log₂ of the truth by 2/√12 = 0.58.
        float[][] fresh = [.. Enumerable.Range(0, 1000).Select(_ => Draw())];
        double[] misses = Array.ConvertAll(fresh, x => Math.Log2(TrialsAt(surrogate, x) / Truth(x)));
        double shift = misses.Average();
        Assert.InRange(misses.Select(miss => miss - shift).Rms(), 0, 0.2);
        Assert.Equal(3, fresh.Average(x => TrialsAt(surrogate, x)), 0.2);
    }

    private static unsafe double TrialsAt(Surrogate surrogate, float[] features)
    {
        fixed (Lanes* lanes = Array.ConvertAll(features, feature => new Lanes(feature)))
        {
            return surrogate.Evaluate(lanes, channel: 0)[0];
        }
    }

    private static double VarianceOf(CrossSection result) => result.Error * result.Error * result.Points;

    private static CrossSection Run(Job job, Tuning tuning, int shard, int batches)
    {
        var tally = new Tally(job);
        for (int batch = 0; batch < batches; batch++)
        {
            tally.Add(Batch.Run(job, tuning, shard, batch, default).Tally);
        }

        return tally.Result();
    }
}
