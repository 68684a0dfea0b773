using Jetwise.Ufo;
using static Jetwise.Tests.ToyUfo;

namespace Jetwise.Tests;

public class SlhaCardTests
{
    [Theory]
    [InlineData("\n", "\n")]
    [InlineData("\n", "\r\n\r\n")]
    [InlineData("\n", "\r")]
    [InlineData(" ", "\t\u00a0")]
    [InlineData("# A card", "\uFEFFA title")]
    [InlineData("# A card", "<header>\n1 2\n<slha>")]
    [InlineData("2.5e2", "0.25D+03")]
    [InlineData("-0.125", "−125.-003")]
    [InlineData("Block TOY Q= 1.0e3", "BLOCK toy Q=1000#running")]
    [InlineData("Block mass", "BLOCK SPINFO\n 1 Some program\nXSECTION 1.3e4 2212 2212\n 0 0 1.0 text\nblock Mass")]
    public void A_card_is_read_however_it_was_saved(string old, string text)
    {
        AppliedCard card = Apply(Card.Replace(old, text));
        Assert.Empty(card.Warnings);
        Assert.Equal([0.13, 250, 300, 0.25, 0.5, -0.125, 2],
            "aS MS MX y k c WS".Split(' ').Select(name => card.Result.ValueOf(name).Real));
        Assert.Equal(["0.75 2 -2", "0.25 21 21"], card.Decays[Scalar].Select(
            decay => FormattableString.Invariant($"{decay.BranchingRatio} {string.Join(' ', decay.Daughters)}")));
    }

    [Theory]
    [InlineData("Block TOY", "Block TOYS",
        "card.dat lacks the block TOY, which the model needs for y, k and c. Is its block TOYS misspelt?")]
    [InlineData("2.5e2", "250,5", "card.dat, line 5: \"9000001 250,5\" must be whole numbers and then one value")]
    [InlineData("2.5e2", "nan", "line 5")]
    [InlineData("9000002 300", "9000002", "line 6: a line of the block MASS needs 1 index and a value.")]
    [InlineData("9000002 300", "9000001 300", "line 6: MASS 9000001 has another value in card.dat, line 5.")]
    [InlineData("DECAY", "BLOCK TOY Q= 91\n1 0.3\nDECAY", "at another scale Q")]
    [InlineData("2 21 21", "3 21 21", "line 13: \"0.25 3 21 21\" must be a branching ratio")]
    [InlineData(" 2.0", " -2", "The width WS of s is -2 GeV")]
    [InlineData("2.5e2", "0", "the parameter \"A\" divides by zero at MS = 0.")]
    [InlineData("2.5e2", "scan:[]", "line 5: in \"scan:[]\", it needs a list")]
    public void A_bad_card_gets_one_message(string old, string text, string message) =>
        Assert.Contains(message, Assert.Throws<InputException>(() => Apply(Card.Replace(old, text)).Result.Model).Message);

    [Theory]
    [InlineData("2 0.5", "", "card.dat has no entry for k (TOY 2)")]
    [InlineData("2 0.5", "2 0.5\n7 1.5", "no parameter for TOY 7")]
    [InlineData("9000002 300", "9000002 300\n2 0.002\n250 91", "MASS 2 has no effect, and stays 0.")]
    [InlineData("DECAY", "DECAY 9000002 1\nDECAY", "DECAY 9000002 has no effect, and stays 3.9. It is derived from")]
    public void What_a_card_lacks_or_says_in_vain_gets_a_warning(string old, string text, string warning) =>
        Assert.Contains(warning, Assert.Single(Apply(Card.Replace(old, text)).Warnings));

    [Fact]
    public void Auto_widths_and_scans_are_kept()
    {
        AppliedCard card = Apply(
            Card.Replace(" 2.0", " Auto").Replace("2.5e2", "scan1: [100, 2e2]")
                .Replace("2 0.5", "2 scan:[10**-i for i in range(1, 3)]"));
        Assert.Equal([Scalar], card.Result.AutoWidths);
        Assert.Empty(card.Result.With("WS", 3).AutoWidths);
        Assert.Equal([("k", null), ("MS", (int?)1)], card.Scans.Select(one => (one.Input.Name, one.Scan.Group)));
        Assert.Equal([0.1, 0.01, 100, 200], card.Scans.SelectMany(one => one.Scan.Values));
    }

    [Fact]
    public void A_written_card_is_whole_and_gives_the_same_values()
    {
        UfoModel toy = Restricted(Card.Replace("1 2 -0.125", "1 2 -0.25")).With("y", Math.PI).With("MS", -1e-5 / 3);
        string text = SlhaWriter.Write(toy, Apply(Card).Decays);
        AppliedCard again = Apply(text);
        Assert.Empty(again.Warnings);
        Assert.All(toy.Parameters, parameter => Assert.Equal(toy.ValueOf(parameter.Name), again.Result.ValueOf(parameter.Name)));
        Assert.Equal(2, again.Decays[Scalar].Count);
        var entries = SlhaCard.Parse(text, "").Entries.ToDictionary(entry => entry.Address, entry => entry.Value);
        Assert.Equal([3, 3, 1, 1], Enumerable.Range(1, 4).Select(i => entries[$"QNUMBERS 9000002 {i}"]));
        Assert.Equal(3.9, entries["DECAY 9000002"], 1e-12);
        Assert.DoesNotContain("QNUMBERS 2 1", entries.Keys);
    }

    [Fact]
    public void A_parameter_is_set_by_its_name_or_its_place()
    {
        UfoModel toy = Load();
        Assert.All(["MS", "ms", "mdl_MS", "Mass 9000001"], name => Assert.Equal(7, toy.With(name, 7).Model.Mass(Scalar)));
        string Refusal(string name) => Assert.Throws<InputException>(() => toy.With(name, 1)).Message;
        Assert.Equal("toy has no parameter \"MXX\". Did you mean \"MX\"?", Refusal("MXX"));
        Assert.Equal("WX cannot be set. It is derived from aS and MX; set those instead.", Refusal("DECAY 9000002"));
    }

    [Fact]
    public void A_damaged_card_gives_a_message_or_a_model()
    {
        (Random random, UfoModel toy) = (new(24), Load());
        int read = Enumerable.Range(0, 4000)
            .Select(
                trial => Damage.Of(trial % 2 == 0 ? Card : Card.Replace(" 300", " scan:[2*i for i in range(1, 9, 2)]"), random))
            .Count(text => Damage.Survives(text, () => SlhaWriter.Write(Apply(text, toy).Result)));
        Assert.InRange(read, 400, 3600);
    }
}
