using static Jetwise.Processes.SyntaxTree;

namespace Jetwise.Tests;

[Trait("Category", "Quick")]
public class GrammarTests
{
    private static readonly string[] NewNames = ["zp", "s8", "x1+", "x1-", "n2", "n23", "ul", "ul~", "h_2"];

    /// <summary>The built-in names, and new ones with the codes 1000, 1001, ….</summary>
    private static readonly Vocabulary OfAModel = Vocabulary.BuiltIn with
    {
        Entries = [.. Vocabulary.BuiltIn.Entries, .. NewNames.Select((name, i) => new Vocabulary.Entry(name, 1000 + i))],
        NeedsBlanks = true,
        Couplings = ["QCD", "QED", "HIG"],
        Kinds = Vocabulary.BuiltIn.Kinds.Values.Concat(
            NewNames.Select((name, i) => new ParticleKind(1000 + i, name, name, Spin.Scalar, 1, 0)))
            .ToDictionary(kind => kind.Code),
    };

    [Theory]
    [InlineData("generate p p > w+ j @1; add process p p > w- j @2", "p p > w+ j + p p > w- j")]
    [InlineData("(p p > w+ j) + (p p > w- j)", "p p > w+ j + p p > w- j")]
    [InlineData("2, -2 > 21, 21 + 1, -1 > 21, 21", "u u~ > 2g + d d~ > 2g")]
    [InlineData("u, u~ > g, g + d, d~ > g, g", "u u~ > 2g + d d~ > 2g")]
    [InlineData("p + p → Z boson + γ, Z → μ⁺ + μ−", "p p > z a, z > mu+ mu-")]
    [InlineData("p p > z + j, 23 > 11 -11", "p p > z j, z > e+ e-")]
    [InlineData("pp>w-j,w->e-ve~", "p p > w- j, w- > e- ve~")]
    [InlineData("93 93 -> -11 11 93", "p p > e+ e- j")]
    [InlineData("pp => tau+tau- + 1 jet", "p p > ta+ ta- j")]
    [InlineData("p p > h qcd <= 0 2j", "p p > h 2j QCD=0")]
    [InlineData("p p > t t~, t > b w+, w+ > e+ ve", "p p > t t~, (t > b w+, w+ > e+ ve)")]
    [InlineData("p p > t t~, (t > b e+ ve, t~ > b~ j j)", "p p > t t~, t > b e+ ve, t~ > b~ 2j")]
    [InlineData(
        "p p > t t~ w+, (t > b w+, w+ > e+ ve), (w+ > mu+ vm)", "p p > t t~ w+, (t > b w+, w+ > e+ ve), w+ > mu+ vm")]
    public void Other_programs_and_papers_are_understood(string typed, string standard) => Assert.Equal(standard, Read(typed));

    [Fact]
    public void The_tree_holds_all_of_MadGraphs_syntax()
    {
        const string Text = "p p > z | a h > w+{0} z{T} / t h $ z $$ w- NP^2<=1 QED==3 QCD>2, (z > e+ e- NP=1, e+ > e+ a)";
        Reaction term = Assert.Single(ProcessGrammar.Parse(Text, Vocabulary.BuiltIn));
        Assert.Equal([[23], [22, 25]], term.Through.Select(Codes));
        Assert.Equal([24, 23], Codes(term.Outgoing));
        Assert.Equal(["0", "t"], term.Outgoing.Select(item => item.Polarisation));
        Assert.Equal(
            ["/ 6 25", "$ 23", "$$ -24"],
            term.Parts.OfType<Filter>().Select(filter => $"{filter.Sign} {string.Join(' ', Codes(filter.Particles))}"));
        Assert.Equal(
            [("NP", true, "<=", 1), ("QED", false, "==", 3), ("QCD", false, ">", 2)],
            term.Parts.OfType<Order>().Select(order => (order.Coupling, order.IsSquared, order.Relation, order.Power.Value)));
        Reaction decay = Assert.Single(term.Decays);
        Assert.Equal("NP", Assert.Single(decay.Parts.OfType<Order>()).Coupling);
        Assert.Equal([-11], Codes(Assert.Single(decay.Decays).Incoming));
    }

    [Fact]
    public void A_models_names_are_found_by_longest_match()
    {
        Reaction term = ProcessGrammar.Parse("p p > Zp s8 x1+ x1- 2n2 n23 ul ul~ h_2 z HIG>0, x1->n2 w-", OfAModel)[0];
        Assert.Equal([.. Enumerable.Range(1000, NewNames.Length), 23], Codes(term.Outgoing));
        Assert.Equal([1003], Codes(term.Decays[0].Incoming));
        Assert.Equal("HIG", Assert.Single(term.Parts.OfType<Order>()).Coupling);
        foreach (string unknown in (string[])["n24", "zpp", "gg"])
        {
            Assert.Contains(
                $"Unknown particle \"{unknown}\"",
                Assert.Throws<InputException>(() => ProcessGrammar.Parse($"p p > j {unknown}", OfAModel)).Message);
        }
    }

    [Theory]
    [InlineData("p p > z > e+ e- > j j", "more than one")]
    [InlineData("p p > t t~ [QCD]", "leading order")]
    [InlineData("p p > t t~ [QCD", "leading order")]
    [InlineData("p p > w+{0 j", "stands in braces")]
    [InlineData("p p > t t~ NP=1", "no order NP")]
    [InlineData("p p > t{0} t~", "no polarisation of t")]
    [InlineData("p p > z{T} z", "overlap")]
    [InlineData("p p > z j, z{0} > e+ e-", "where it is made")]
    [InlineData("p p > z j, z > e+ e- QED^2==2", "before the first comma")]
    [InlineData("p p > z z > e+ e- mu+ mu-", "different particles")]
    [InlineData("p p > e+ e- /", "a filter needs particles")]
    [InlineData("p p > 2j QCD=", "and then any orders")]
    [InlineData("p p > 0..2j", "several processes")]
    [InlineData("p p > e j", "Give its charge")]
    [InlineData("p p > μ j", "Give its charge")]
    [InlineData("p p > z b jet", "\"b jet\" would be two particles")]
    [InlineData("p p > z bjet", "\"bjet\" would be two particles")]
    [InlineData("p Pb > 2j", "nucleus")]
    [InlineData("p p > z j, j > g g", "After a comma")]
    [InlineData("p p > z j, z > e+", "has 1 products")]
    [InlineData("p p > z j, h > b b~", "no h to act on")]
    [InlineData("p p > z j, z > e+ e-, z > b b~", "2 decays for 1")]
    [InlineData("p p > z j, (z > e+ e-", "do not match")]
    [InlineData("p p > (z j)", "wrong place")]
    [InlineData("p p > 2j add process p p", "has no \">\"")]
    public void What_cannot_be_done_is_refused_by_name(string typed, string cause) =>
        Assert.Contains(cause, Assert.Throws<InputException>(() => Read(typed)).Message);

    [Fact]
    public void Long_and_deep_text_is_refused_on_a_small_stack()
    {
        static string Times(int count, string text) => string.Concat(Enumerable.Repeat(text, count));
        string[] texts =
        [
            Times(4900, "(") + "p p > 2j" + Times(4900, ")"),
            "p p > z j" + Times(190, ", (z > z z") + Times(190, ")"),
            "p p > z j" + Times(ProcessText.MaxDepth / 2, ", (z > 4h, (h > 4z") + Times(ProcessText.MaxDepth, ")"),
            "p p > " + Times(9900, "g"), "p p > " + Times(4900, "g+"), "p p > " + Times(4900, "g,"), "p p > " + Times(9900, "$"),
            "p p > " + Times(4900, "g|"), Times(9900, ">"), "p p > " + Times(9900, "9"), "p p > " + Times(4900, "g{"),
        ];
        Exception?[] results = [];
        var reader = new Thread(() => results = Array.ConvertAll(texts, text => Record.Exception(() => Read(text))), 256 << 10);
        reader.Start();
        reader.Join();
        Assert.Equal(texts.Length, results.OfType<InputException>().Count(refusal => refusal.Message.Length < 400));
    }

    [Theory]
    [InlineData("p p > e+ e- 0..2j", "p p > e+ e- 0j|p p > e+ e- 1j|p p > e+ e- 2j", "p p > e+ e- 0..2j")]
    [InlineData("pp>h 2 … 3 jets qcd=0", "pp>h 2jets qcd=0|pp>h 3jets qcd=1", "p p > h 2..3j QCD=0")]
    [InlineData(
        "p p > 0..1j w+, w+ > j j + p p > w- 0...1j, w- > j j",
        "p p > 0j w+, w+ > j j + p p > w- 0j, w- > j j|p p > 1j w+, w+ > j j + p p > w- 1j, w- > j j",
        "p p > w+ 0..1j, w+ > 2j + p p > w- 0..1j, w- > 2j")]
    public void A_range_steps_its_jets_and_its_order(string typed, string processes, string standard)
    {
        JetRange range = JetRange.In(typed)!;
        Assert.Equal(processes.Split('|'), range.Processes);
        Assert.Equal(standard, range.Text(Process.Parse(range.Processes[^1], 5, new())));
    }

    [Theory]
    [InlineData("p p > z 2..0j", "lower end first")]
    [InlineData("p p > z 0..13j", "beyond the limit")]
    [InlineData("p p > z 0..2", "followed by its parton")]
    [InlineData("p p > w+ 0..2j + p p > w- 0..1j", "equally long")]
    [InlineData("p p > z 0..1g 0..1j", "only once")]
    public void A_bad_range_is_refused_with_the_cause(string typed, string cause) =>
        Assert.Contains(cause, Assert.Throws<InputException>(() => JetRange.In(typed)).Message);

    private static string Read(string text) =>
        ProcessSyntax.Read(text, Process.MaxOutgoing, terms => string.Join(" + ", terms.AsEnumerable()));

    private static int[] Codes(IEnumerable<Item> items) => [.. items.OfType<Name>().Select(name => name.Code)];
}
