using System.Numerics;

namespace Jetwise.Tests;

[Trait("Category", "Quick")]
public class CountingTests
{
    [Theory]
    [InlineData(2, 10, 126, 176, 12, 4)]
    [InlineData(3, 14, 206, 276, 16, 25)]
    [InlineData(4, 28, 621, 891, 21, 220)]
    [InlineData(5, 36, 861, 1191, 25, 2485)]
    [InlineData(6, 64, 2016, 2926, 30, 34300)]
    [InlineData(7, 78, 2576, 3626, 34, 559405)]
    [InlineData(8, 130, 5166, 7546, 39, 10525900)]
    [InlineData(9, 154, 6286, 8946, 43, 224449225)]
    [InlineData(10, 241, 11340, 16632, 48, 5348843500)]
    public void Counts_with_five_final_flavours_are_the_known_ones(
        int jets, int distinct, int fourInitial, int fiveInitial, int classes, long gluonDiagrams)
    {
        var count = new ProcessCount(jets, 4, 5);
        Assert.Equal((distinct, fourInitial, classes), (count.Distinct, count.Total, count.Classes));
        Assert.Equal(fiveInitial, new ProcessCount(jets, 5, 5).Total);
        Assert.Equal(fiveInitial, Process.Parse($"p p > {jets}j", 5, new()).Subprocesses.Count);
        Assert.Equal(gluonDiagrams, DiagramCount.Of($"g g > {jets}g"));
    }

    [Theory]
    [InlineData("g g > u u~ g g", 123)]
    [InlineData("g g > 2g 3u 3u~", 946050)]
    [InlineData("u d > u d", 1)]
    [InlineData("t t~ > t t~", 2)]
    public void Diagrams_with_quarks_are_the_known_numbers(string process, int diagrams) =>
        Assert.Equal(diagrams, DiagramCount.Of(process));

    [Fact]
    public void Diagrams_of_thirty_gluons_match_the_count_of_trees_by_their_vertices()
    {
        // There are (n + a + b − 2)! / (a! b! 2ᵃ 6ᵇ) trees with n labelled legs, a three-point and b four-point vertices.
        const int Legs = 32;
        BigInteger trees = 0;
        for (int b = 0, a = Legs - 2; a >= 0; b++, a -= 2)
        {
            trees += Factorial(Legs + a + b - 2) / (Factorial(a) * Factorial(b) * BigInteger.Pow(2, a) * BigInteger.Pow(6, b));
        }

        Assert.Equal(trees, DiagramCount.Of("gg > 30g"));

        static BigInteger Factorial(int n) => n == 0 ? 1 : n * Factorial(n - 1);
    }

    [Fact]
    public void Diagrams_of_random_processes_match_building_each_one()
    {
        var random = new Random(3);
        for (int trial = 0; trial < 40; trial++)
        {
            IReadOnlyList<Subprocess> all = Process.Parse($"p p > {random.Next(2, 7)}j", 3, new()).Subprocesses;
            Subprocess chosen = all[random.Next(all.Count)];
            Assert.Equal(BruteForce.Diagrams([chosen.A, chosen.B, .. chosen.Outgoing]), DiagramCount.Of(chosen.Spell()));
        }
    }

    [Theory]
    [InlineData(3, 0, 0)]
    [InlineData(5, 0, 3)]
    [InlineData(5, 1, 1)]
    [InlineData(4, 1, 3)]
    [InlineData(4, 2, 2)]
    [InlineData(3, 3, 4)]
    [InlineData(6, 0, 2)]
    public void Process_counts_and_multiplicities_match_enumeration(int jets, int initial, int final)
    {
        HashSet<Subprocess> all =
            BruteForce.Subprocesses([Partons(initial), Partons(initial), .. Enumerable.Repeat(Partons(final), jets)]);
        var count = new ProcessCount(jets, initial, final);
        int[] orbits = [.. all.CountBy(subprocess => Representative(subprocess, final)).Select(orbit => orbit.Value).Order()];
        Assert.Equal(all.Count, count.Total);
        Assert.Equal(orbits.Length, count.Distinct);
        Assert.Equal(orbits, count.List().Select(process => (int)process.Multiplicity).Order());
        Assert.Equal(all.DistinctBy(s => (Kind(s.A), Kind(s.B), s.Outgoing.Count(p => p == 21))).Count(), count.Classes);

        static int[] Partons(int flavours) => [21, .. Enumerable.Range(1, flavours).SelectMany(f => (int[])[f, -f])];
        static int Kind(int parton) => parton == 21 ? 0 : Math.Sign(parton);
    }

    [Fact]
    public void The_list_names_each_process_once_and_adds_up_to_the_total()
    {
        var count = new ProcessCount(12, 6, 7);
        IReadOnlyList<DistinctProcess> list = count.List();
        Assert.Equal(count.Distinct, list.DistinctBy(process => process.Process).Count());
        Assert.Equal(count.Total, list.Aggregate(BigInteger.Zero, (sum, process) => sum + process.Multiplicity));
        Assert.Equal(
            [new("g g > 4g", 1, 1), new("g g > q q~ 2g", 1, 5), new("g g > 2q 2q~", 1, 5), new("g g > q q~ r r~", 1, 10)],
            new ProcessCount(4, 5, 5).List().Take(4));
    }

    [Fact]
    public void Counts_beyond_the_limits_are_refused()
    {
        (int, int, int)[] beyond = [(1, 5, 5), (101, 5, 5), (4, 6, 5), (4, -1, 5), (4, 5, 101)];
        foreach ((int jets, int initial, int final) in beyond)
        {
            Assert.Throws<InputException>(() => new ProcessCount(jets, initial, final));
        }

        Assert.Throws<InputException>(new ProcessCount(100, 100, 100).List);
    }

    /// <summary>The first spelling among all renamings of flavours, with and without charge conjugation.</summary>
    private static string Representative(Subprocess subprocess, int flavours) =>
        Combinatorics.Permutations(flavours).SelectMany(names => ((int[])[1, -1]).Select(charge =>
        {
            int Renamed(int p) => p == 21 ? p : charge * Math.Sign(p) * (names[Math.Abs(p) - 1] + 1);
            return Partonic.Of(Renamed(subprocess.A), Renamed(subprocess.B), [.. subprocess.Outgoing.Select(Renamed)])
                .Spell();
        })).Min(StringComparer.Ordinal)!;
}
