namespace Jetwise.Tests;

[Trait("Category", "Quick")]
public class ProcessTests
{
    [Theory]
    [InlineData("pp>4j", "p p > 4j")]
    [InlineData("  P P → 4 Jets ", "p p > 4j")]
    [InlineData("p p > 4 j", "p p > 4j")]
    [InlineData("p\tp\u00A0--> j j 2j", "p p > 4j")]
    [InlineData("2212 2212 > 8 j", "p p > 8j")]
    [InlineData("gg -> gggg", "g g > 4g")]
    [InlineData("2g > 3 gluons", "g g > 3g")]
    [InlineData("g + g > g + g", "g g > 2g")]
    [InlineData("ppbar > ttbar + 2 jets", "p p~ > t t~ 2j")]
    [InlineData("pp>tt~2 j", "p p > t t~ 2j")]
    [InlineData("proton antiproton > top anti-top 0j", "p p~ > t t~")]
    [InlineData("u dbar > g u g d bar", "u d~ > u d~ 2g")]
    [InlineData("ū d\u0304 > ū d\u0304", "u~ d~ > u~ d~")]
    [InlineData("gg>bbbar", "g g > b b~")]
    [InlineData("2 -2 > 21 21", "u u~ > 2g")]
    [InlineData("2, −2 -> 1, −1", "u u~ > d d~")]
    [InlineData("21 21 > 4 g", "g g > 4g")]
    [InlineData("2 21 > 2 g", "u g > u g")]
    [InlineData("g g > 3u 3u~", "g g > 3u 3u~")]
    [InlineData("qq~>qq~gg", "q q~ > q q~ 2g")]
    [InlineData("uu~>gg+dd~>gg+u u~ > 2g", "u u~ > 2g + d d~ > 2g")]
    public void Spellings_give_the_standard_text_which_parses_back(string typed, string standard)
    {
        Process process = Parse(typed);
        Assert.Equal(standard, process.Text);
        Assert.Equal(process.Subprocesses.ToHashSet(), Parse(standard).Subprocesses.ToHashSet());
    }

    [Theory]
    [InlineData("", "no \">\"")]
    [InlineData("p p 4j", "no \">\"")]
    [InlineData("p > 4j", "two incoming partons, and has 1")]
    [InlineData("p p > j", "at least two outgoing")]
    [InlineData("p p > 13j", "the limit is 12")]
    [InlineData("p p > w+ w- z 7j", "the limit is 6")]
    [InlineData("p p > w+ w- z z h h 6j", "the limit is 4")]
    [InlineData("p p > 2000000000j 2000000000j", "4000000000 outgoing")]
    [InlineData("p p > 99999999999j", "too large")]
    [InlineData("p p > 2 glouns", "Did you mean \"gluons\"?")]
    [InlineData("u ubr > g g", "Did you mean \"ubar\"?")]
    [InlineData("p p > 4jetts", "Did you mean \"jets\"?")]
    [InlineData("p p > x j", "Unknown particle \"x\"")]
    [InlineData("p p > 2.5j", "Unknown particle \"2.5j\"")]
    [InlineData("p p > 17 -17", "17 is not the PDG code of a particle")]
    [InlineData("p p > j4", "count before its parton")]
    [InlineData("p p > -2j", "count before its parton")]
    [InlineData("p p > t t~ jets", "How many jets?")]
    [InlineData("p p > 6 -6 2 j", "ambiguous")]
    [InlineData("g g > g g~", "own antiparticle")]
    [InlineData("p p > t t~ > 2j", "no diagram that fits its filter")]
    [InlineData("u d > u u", "for d and u it is not")]
    [InlineData("g g > t g", "for t it is not")]
    [InlineData("g g > q g", "does not conserve flavour")]
    [InlineData("t g > t g", "incoming t is massive")]
    [InlineData("p~ p > 2j", "only beam 2")]
    [InlineData("p p > p p", "Write j")]
    [InlineData("g g > 2g + g g > 3g", "same number of jets")]
    [InlineData("g g > 2g + g g > t t~", "same number of jets")]
    [InlineData("p p > 2g + p p~ > 2g", "antiproton")]
    public void Bad_processes_are_refused_with_the_cause(string typed, string cause) =>
        Assert.Contains(cause, Assert.Throws<InputException>(() => Parse(typed)).Message);

    [Fact]
    public void Sizes_beyond_the_limits_are_refused()
    {
        Assert.Throws<InputException>(() => Parse("p p > 2j" + new string(' ', ProcessText.MaxLength)));
        Assert.Throws<InputException>(() => Parse(string.Join('+', Enumerable.Repeat("gg>gg", ProcessText.MaxTerms + 1))));
        Assert.Throws<InputException>(() => Process.Parse("p p > 2j", 6, new()));
    }

    [Fact]
    public void A_massive_flavour_leaves_the_sums_and_is_no_jet()
    {
        Process process = Process.Parse("p p > b b~ j t~ t~ t t", 5, new() { Bottom = 4.75 });
        Assert.Equal([6, -6, 6, -6, 5, -5], process.Heavy);
        Assert.Equal((1, 7), (process.Jets, process.Outgoing));
        Assert.Equal(1 + 8 + 16, process.Subprocesses.Count);
        Assert.Contains(Partonic.Of(-4, 21, [-4, 5, -5, 6, 6, -6, -6]), process.Subprocesses);
        Assert.Throws<InputException>(() => Process.Parse("g g > t t~", 5, new() { Top = 0 }));
    }

    [Fact]
    public void A_named_massless_flavour_outside_the_sums_is_a_jet()
    {
        Process process = Process.Parse("b p > b j", 4, new());
        Assert.Equal((2, 9), (process.Jets, process.Subprocesses.Count));
        Assert.Throws<InputException>(() => Process.Parse("b g > 2j", 4, new()));
    }

    [Theory]
    [InlineData("u g > u g", false, false)]
    [InlineData("p g > 2j", true, false)]
    [InlineData("p p~ > 2j", true, true)]
    public void Beam_hadrons_are_noted(string text, bool hadron, bool antiproton) =>
        Assert.Equal((hadron, antiproton), (Parse(text).HasBeamHadron, Parse(text).ImpliesAntiproton));

    [Fact]
    public void A_subprocess_in_two_terms_of_a_sum_counts_once() =>
        Assert.Equal(
            ["u u~ > 2g", "d d~ > 2g", "u u~ > d d~", "u u~ > u u~"],
            Process.Parse("u u~ > g g + d d~ > g g + u u~ > 2j", 2, new()).Subprocesses
                .Select(subprocess => subprocess.Spell()));

    [Fact]
    public void Explicit_processes_keep_their_order_and_may_be_long_or_massive()
    {
        Assert.Equal([6, 21, 21, -1, 6, 1], Process.ParseExplicit("t g > g d~ t d"));
        Assert.Equal(32, Process.ParseExplicit("gg > 30g").Length);
        foreach (string bad in (string[])["p p > 2g", "g g > q q~", "g g > u d~", "gg>gg + uu~>gg", "g g > 101g"])
        {
            Assert.Throws<InputException>(() => Process.ParseExplicit(bad));
        }
    }

    [Fact]
    public void Expansion_equals_filling_every_slot_in_every_way()
    {
        Dictionary<string, int[]> members = new()
        {
            ["j"] = [21, 1, -1, 2, -2],
            ["q"] = [1, 2],
            ["q~"] = [-1, -2],
            ["g"] = [21],
            ["u"] = [2],
            ["d~"] = [-1],
            ["s"] = [3],
        };
        string[] names = [.. members.Keys, "j", "j", "j"];
        var random = new Random(1);
        for (int trial = 0; trial < 300; trial++)
        {
            string[] slots = random.GetItems(names, random.Next(4, 8));
            string text = $"{slots[0]} {slots[1]} > {string.Join(' ', slots[2..])}";
            HashSet<Subprocess> expected = BruteForce.Subprocesses([.. slots.Select(slot => members[slot])]);
            if (expected.Count == 0)
            {
                Assert.Throws<InputException>(() => Process.Parse(text, 2, new()));
                continue;
            }

            IReadOnlyList<Subprocess> found = Process.Parse(text, 2, new()).Subprocesses;
            Assert.Equal(expected.Count, found.Count);
            Assert.True(expected.SetEquals(found), text);
        }
    }

    [Fact]
    public void Damaged_text_gives_a_process_or_a_message()
    {
        string[] seeds = ["p p > 4j", "u dbar -> u d~ 2 gluons", "2 -2 > 21 21 + gg → ttbar", "p p~ > anti-top 6 2 j"];
        const string Alphabet = "pjgqudtb~ar -+>,0123456789→.\0\n\uD800é";
        var random = new Random(2);
        int accepted = 0;
        for (int trial = 0; trial < 4000; trial++)
        {
            string text = seeds[trial % seeds.Length];
            for (int edits = random.Next(1, 4); edits > 0; edits--)
            {
                int at = random.Next(text.Length);
                text = text.Remove(at, random.Next(2))
                    .Insert(at, new string(Alphabet[random.Next(Alphabet.Length)], random.Next(2)));
            }

            Process? process = null;
            Assert.True(Record.Exception(() => Process.ParseExplicit(text)) is null or InputException, text);
            Assert.True(Record.Exception(() => process = Process.Parse(text, 2, new())) is null or InputException, text);
            if (process is not null)
            {
                accepted++;
                Assert.Equal(process.Text, Process.Parse(process.Text, 2, new()).Text);
            }
        }

        Assert.InRange(accepted, 100, 3900);
    }

    private static Process Parse(string text) => Process.Parse(text, 5, new());
}
