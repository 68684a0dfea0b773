using System.Diagnostics;

namespace Jetwise.Tests;

/// <summary>A limit of 1% makes the unit move within a few hundred events.</summary>
public class OverweightControlTests
{
    private const double Limit = 0.01;

    private static readonly Job Jets =
        Job.Create(new Settings("p p > 4j") { MaxOverweight = Limit, Seed = 1 }, makesEvents: true);

    private static readonly Lazy<Tuning> Warm = new(() => Tuning.WarmUp(Jets, new() { Events = 1000 }, null, default));

    [Theory]
    [InlineData(0.55)]
    [InlineData(1)]
    [InlineData(1.7)]
    public void A_wrong_unit_is_mended_and_the_events_stay_a_fair_sample(double factor)
    {
        Tuning tuning = Warm.Value with { EventUnit = factor * Warm.Value.EventUnit, Threshold = factor * Warm.Value.Threshold };
        var tally = new Tally(Jets);
        Event[] events = Run(tuning, tally, 60_000, threads: 2);
        double sum = events.Sum(e => e.Weight);
        Assert.InRange((sum - events.Length) / sum, 0.6 * Limit, Limit);

        // Overweights are mostly of quarks, so a sample that lost or repeated them would have another share of gluons.
        CrossSection result = tally.Result();
        double expected = result.Subprocesses.Single(one => one.Process == "g g > 4g").Sigma / result.Sigma;
        double found = events.Where(e => e.Particles.All(p => p.Pdg == Pdg.Gluon)).Sum(e => e.Weight) / sum;
        Assert.Equal(expected, found, 4 * Math.Sqrt(expected * (1 - expected) / events.Length));
    }

    [Fact]
    public void A_stored_run_goes_on_with_the_same_units_on_any_number_of_threads()
    {
        Tally unbroken = new(Jets), first = new(Jets);
        Event[] whole = Run(Warm.Value, unbroken, 20_000, threads: 1), start = Run(Warm.Value, first, 5000, threads: 3);
        Event[] rest = Run(Tuning.Restore(Warm.Value.Store(), Jets)!, Tally.Restore(first.Store(), Jets), 20_000, threads: 2);
        Assert.NotEqual(1, unbroken.Overweights.Stretch);
        Assert.Equal(whole.Select(e => (e.Weight, e.MuF)), start.Concat(rest).Select(e => (e.Weight, e.MuF)));
    }

    /// <summary>Below the edge of evenly spread weights, one step would put 0.3% in excess.</summary>
    [Fact]
    public void The_unit_does_not_step_below_a_sharp_edge()
    {
        (var control, var random) = (new OverweightControl(), new RandomStream(1));
        for (int point = 0; point < 200_000; point++)
        {
            double weight = random.Next() / control.Stretch;
            control.Add(weight, importance: 10, control.Stretch);
            control.Choose(limit: 0.001, planned: 0.25);
            Assert.InRange(control.Stretch, 1, 1.2);
        }
    }

    private static Event[] Run(Tuning tuning, Tally tally, int events, int threads) =>
    [
        .. Integrator.Run(Jets, tuning, tally, new() { Events = events, Threads = threads }, Stopwatch.StartNew(), null, default)
            .SelectMany(batch => batch.Events),
    ];
}
