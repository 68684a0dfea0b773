using System.Diagnostics;

namespace Jetwise.Tests;

/// <summary>Short runs on one thread, and their comparison.</summary>
internal static class ShortRuns
{
    /// <summary>With JETWISE_THOROUGH=1 the validation tests take the full statistics behind docs/validation.md.</summary>
    public static bool Thorough { get; } = Environment.GetEnvironmentVariable("JETWISE_THOROUGH") == "1";

    public static CrossSection To(double precision, Settings settings) =>
        Generator.CrossSection(settings, new() { Precision = precision, Threads = 1 });

    /// <summary>Further runs after one warm-up, each on the stream of another shard.</summary>
    public static IEnumerable<CrossSection> Repeated(Settings settings, int runs, long points)
    {
        var job = Job.Create(settings, makesEvents: false);
        Tuning tuning = Tuning.WarmUp(job, new() { Threads = 1 }, null, default);
        for (int run = 0; run < runs; run++)
        {
            var tally = new Tally(job);
            var options = new RunOptions { Points = points * runs, Shard = new(run, runs), Threads = 1 };
            _ = Integrator.Run(job, tuning, tally, options, Stopwatch.StartNew(), null, default).Count();
            yield return tally.Result();
        }
    }

    public static void AssertAgree(CrossSection a, CrossSection b) =>
        Assert.Equal(a.Sigma, b.Sigma, 4 * double.Hypot(a.Error, b.Error));

    public static double Rms(this IEnumerable<double> values) => Math.Sqrt(values.Average(value => value * value));
}
