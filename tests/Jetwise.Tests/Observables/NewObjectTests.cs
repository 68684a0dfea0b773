namespace Jetwise.Tests;

/// <summary>The particles of another model in cuts and histograms.</summary>
[Trait("Category", "Quick")]
public class NewObjectTests
{
    private const int Stop = 1000006, Lightest = 1000022, Next = 1000023, Chargino = 1000024;

    private static readonly Model Susy = StandardModel.Default.With(
        [
            Kind(Stop, "t1", "t1~", 3, 2, 1), Kind(Lightest, "n1", "n1", 1, 0, 0), Kind(Next, "n2", "n2", 1, 0, 0.01),
            Kind(Chargino, "x1+", "x1-", 1, 3, 0),
        ],
        []);

    private static readonly int[] Codes = [Pdg.Top, Stop, -Stop, Lightest, Lightest, Next, Chargino, -Chargino, 12];

    [Theory]
    [InlineData("pt(t1)", "t1 0: 1 2")]
    [InlineData("m(t1 t1~)", "t1 0: 1, t1~ 0: 2")]
    [InlineData("pt(t_1) + pt(T1_2)", "t 1: 0, t1 2: 1 2")]
    [InlineData("dr(n1_1, n2)", "n1 1: 3 4, n2 0: 5")]
    [InlineData("m(x1+x1-)", "x1+ 0: 6, x1- 0: 7")]
    [InlineData("pt(x1)", "x1 0: 6 7")]
    [InlineData("pt(chi2)", "chi 2: 3 4 5")]
    [InlineData("met", "invisible 0: 3 4 8")]
    public void Words_reach_their_slots(string text, string expected)
    {
        ObjectKinds kinds = KindsOf(Codes);
        var choices = new ObjectChoices(ExpressionParser.Value("", text, kinds.Names), kinds);
        Assert.Equal(expected, string.Join(", ", choices.Words.Select(word =>
            $"{word.Kind} {word.Rank}: {string.Join(' ', choices.MembersOf(word).Select(member => member.Slot))}")));
        Assert.Equal(text, ExpressionParser.Value("", text).Text);
    }

    [Fact]
    public void Without_a_stop_t1_is_the_hardest_top()
    {
        ObjectKinds kinds = KindsOf([Pdg.Top, Lightest]);
        ObjectWord word = Assert.Single(new ObjectChoices(ExpressionParser.Value("", "pt(t1)", kinds.Names), kinds).Words);
        Assert.Equal(("t", 1), (word.Kind, word.Rank));
    }

    [Theory]
    [InlineData("pt(n3)", "there is no object \"n3\"")]
    [InlineData("met", "only if it flies 10 m or more. Else name it, as in pt(n2)")]
    public void What_the_process_lacks_is_refused(string text, string message)
    {
        ObjectKinds kinds = KindsOf([Next]);
        Assert.Contains(message, Assert.Throws<InputException>(
            () => new ObjectChoices(ExpressionParser.Value("", text, kinds.Names), kinds).Checked()).Message);
    }

    private static ObjectKinds KindsOf(int[] codes) =>
        new(Susy, [.. codes.Select(code => new Slot([code], Susy.Mass(code), SlotRole.Stable))], codes,
            Defined: [("chi", [Lightest, Next])]);

    private static ParticleKind Kind(int code, string name, string antiName, int colour, int threeCharge, double width) =>
        new(code, name, antiName, Spin.Scalar, colour,
            threeCharge)
        {
            Mass = new("m" + name, 100),
            Width = new("w" + name, width),
        };
}
