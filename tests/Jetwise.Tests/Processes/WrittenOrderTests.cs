namespace Jetwise.Tests;

public class WrittenOrderTests
{
    /// <summary>Each | opens a list of particles that may stand in any order.</summary>
    private static readonly string[] Shapes =
    [
        "g g >|g g g u u~", "u d >|h u d| QCD=0", "g g >|t t~ h|, t >|b e+ ve|, t~ >|b~ d u~|, h >|b b~",
        "u u~ >|z z g|, z >|e+ e-|, z >|mu+ mu-", "u u~ >|z g z|, z >|e+ e-",
        "g g >|t t~ w+ w-|, (t >|b w+|, w+ >|e+ ve|), w+ >|mu+ vm", "g g >|h g|, (h >|z z|, z >|e+ e-|, z >|ve ve~|)",
    ];

    [Fact]
    [Trait("Category", "Quick")]
    public void A_run_s_spelling_keeps_any_written_order_and_is_the_same_run()
    {
        var random = new Random(1);
        foreach (string shape in Shapes.SelectMany(shape => Enumerable.Repeat(shape, 20)))
        {
            string typed = string.Join(
                ' ', shape.Split('|').Select((part, i) => i % 2 == 0 ? part : string.Join(' ', Shuffled(part, random))));
            string spelled = WrittenOrder.In(typed)!.Text;
            Assert.Equal(Tree(typed), Tree(spelled));
            Assert.Equal(RunCard.Describe(new(shape.Replace('|', ' '))), RunCard.Describe(new(spelled)));
        }
    }

    [Theory]
    [Trait("Category", "Quick")]
    [InlineData("p p > e- e+ j")]
    [InlineData("p p > t t~, t > b j j")]
    [InlineData("u u~ > e+ e- + u u~ > mu+ mu-")]
    [InlineData("p p > e+ e- 0..1g")]
    public void A_sum_has_no_order(string process) => Assert.Null(WrittenOrder.In(process));

    [Theory]
    [InlineData("u g > u g")]
    [InlineData("u d~ > e+ ve mu+ mu-")]
    [InlineData("u u~ > e- z e+, z > e- e+")]
    public void The_library_s_events_are_points_of_their_matrix_element(string process)
    {
        var element = new MatrixElement(process, 0.118);
        Settings settings = new(process) { Me2 = true, Weighted = true, AlphaS = 0.118, Seed = 1 };
        Assert.All(
            Generator.Events(settings, 50, new() { Threads = 1 }),
            e => Assert.Equal(1, element.Evaluate([.. e.Particles.Select(particle => particle.Momentum)]) / e.Me2!.Value, 1e-6));
    }

    private static IEnumerable<string> Shuffled(string names, Random random) => names.Split(' ').OrderBy(_ => random.Next());

    private static string Tree(string process)
    {
        static string Of(Chain[] particles) => string.Concat(particles.Select(one => $"{one.Code}({Of(one.Products)})"));
        return Of(ProcessSyntax.Read(process, Process.MaxOutgoing, terms => terms)[0].Particles);
    }
}
