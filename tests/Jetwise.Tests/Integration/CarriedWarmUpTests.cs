namespace Jetwise.Tests;

public sealed class CarriedWarmUpTests
{
    private static readonly RunOptions Options = new() { Points = 40_000, Threads = 1 };

    /// <summary>With radiation, a Z below the beams' energy is a narrow peak in the mass of the pair.</summary>
    [Theory]
    [InlineData(91.0, 200.0)]
    [InlineData(400.0, 120.0)]
    [InlineData(120.0, 400.0)]
    public void A_peak_that_moves_appears_or_goes_leaves_the_mean_and_the_error_of_a_fresh_run(double before, double now)
    {
        static RunRequest At(double mass, ulong seed) => new(
            new Settings("e+ e- > mu+ mu-") { Energy = 250, Isr = true, Electroweak = new() { ZMass = mass }, Seed = seed },
            Options);

        CarriedWarmUp? carried = null;
        Runner.Run(At(before, 1) with { HandOn = (job, tuning) => carried = new(job, tuning, 0) }, null, default);
        CrossSection moved = Runner.Run(At(now, 1) with { Carried = carried }, null, default).Result!;
        CrossSection fresh = Runner.Run(At(now, 2), null, default).Result!;
        Assert.Equal(fresh.Sigma, moved.Sigma, 4 * double.Hypot(fresh.Error, moved.Error));
        Assert.InRange(moved.Error / fresh.Error, 0.5, 2);
    }

    [Fact]
    public void A_neighbour_settles_in_a_few_batches()
    {
        static Job At(double mass) =>
            Job.Create(new Settings("g g > t t~") { Masses = new() { Top = mass } }, makesEvents: false);

        (Job first, Job next) = (At(173), At(200));
        Tuning tuning = new CarriedWarmUp(first, Tuning.WarmUp(first, Options, null, default), 0).StartOf(next)![0];
        (var warmUp, int batches) = (new WarmUp(next, Options, null, default), 0);
        Assert.True(CarriedWarmUp.Settles(step =>
        {
            TrainingSums sums = warmUp.Learn(tuning, step, by: 1);
            (tuning, batches) = (sums.Adapted(), batches + step.Batches);
            return sums;
        }));
        Assert.InRange(batches, 4, 8);
    }
}
