using Xunit.Abstractions;
using static Jetwise.Tests.ShortRuns;

namespace Jetwise.Tests;

public class EfficiencyTests(ITestOutputHelper output)
{
    public static TheoryData<int> Jets => Thorough ? [2, 3, 4, 5] : [3];

    /// <summary>
    /// One subprocess stands for all that differ from it only in the names of their flavours, or by conjugation.
    /// </summary>
    [Theory]
    [Trait("Category", "Validation")]
    [MemberData(nameof(Jets))]
    public void No_subprocess_needs_thirty_times_the_median_of_points(int jets)
    {
        static string Pattern(Subprocess s) => string.Join(' ', Enumerable.Range(1, 5)
            .Select(flavour => ((int[])[1, -1]).Select(sign => $"{new[] { s.A, s.B }.Count(code => code == sign * flavour)}"
                + $"{s.Outgoing.Count(code => code == sign * flavour)}")).Select(counts => string.Concat(counts)).Order());
        Dictionary<string, long> points = [];
        foreach (Subprocess one in Process.Parse($"p p > {jets}j", 5, new()).Subprocesses.Where(s => s.A > 0)
            .Where(s => s.B > 0 || s.A != Pdg.Gluon).DistinctBy(Pattern))
        {
            var job = Job.Create(new(one.Spell()) { Seed = 2 }, makesEvents: true);
            var options = new RunOptions { Events = 1000, Threads = 1 };
            var tally = new Tally(job);
            _ = Integrator.Run(job, Tuning.WarmUp(job, options, null, default), tally, options, new(), null, default).Count();
            points[one.Spell()] = tally.Points * 1000 / tally.Events;
        }

        long median = points.Values.Order().ElementAt(points.Count / 2);
        output.WriteLine($"{points.Count} subprocesses, median {median}, most {points.MaxBy(pair => pair.Value)}");
        Assert.True(points.Count > jets);
        Assert.InRange(points.Values.Max(), median, 30 * median);
    }
}
