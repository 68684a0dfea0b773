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
