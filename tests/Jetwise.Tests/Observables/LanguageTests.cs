namespace Jetwise.Tests;

/// <summary>What expressions mean, at points whose values can be worked out by hand.</summary>
[Trait("Category", "Quick")]
public class LanguageTests
{
    private const double Quarter = Math.PI / 2;

    // Three jets, of which the softest is a b, and a pair of tops of mass 12 with pT = 5.
    private static readonly Toy Tops = new(
        Toy.Jet(40, 0, Quarter), Toy.Jet(50, 1, Math.PI), Toy.Jet(30, 0, 0, code: -5),
        (new([6], 12, SlotRole.Stable), 6, new(13, 5, 0, 0)), (new([-6], 12, SlotRole.Stable), -6, new(13, -3, 4, 0)));

    private static readonly Toy Leptons = new(
        Toy.Jet(40, 0, 0), Toy.Stable(-11, 30, 0, Quarter), Toy.Stable(11, 20, 0, -Quarter), Toy.Stable(13, 10, -1, 3),
        Toy.Stable(-14, 60, 2, 0), Toy.Stable(22, 25, 0.3, 0));

    public static TheoryData<string, double[]> Values => new()
    {
        { "pt", [30, 40, 50] },
        { "PT_MAX", [50] },
        { "pt1", [50] },
        { "pt3", [30] },
        { "eta", [0, 0, 1] },
        { "mjj", [Math.Sqrt(2400), Math.Sqrt(4000 * Math.Cosh(1)), Math.Sqrt(3000 * (Math.Cosh(1) + 1))] },
        { "dr", [Quarter, double.Hypot(1, Quarter), double.Hypot(1, Math.PI)] },
        { "ht", [146] },
        { "mass", [Math.Sqrt(Math.Pow(96 + (50 * Math.Cosh(1)), 2) - (18 * 18) - (44 * 44) - Math.Pow(50 * Math.Sinh(1), 2))] },
        { "pt-heavy", [5, 5] },
        { "y-heavy", [0, 0] },
        { "m-heavy", [Math.Sqrt((26 * 26) - 20)] },
        { "ht(j)", [120] },
        { "mt(t)", [13, 13] },
        { "phi(t) + 0*phi(t~)", [0] },
        { "m(t t~)", [Math.Sqrt((26 * 26) - 20)] },
        { "pt(j2 j3)", [50] },
        { "e(j1)", [50 * Math.Cosh(1)] },
        { "dphi(j1, j3)", [Math.PI] },
        { "deta(j2, j1) + dy(j1, j2)", [2] },
        { "dphi(j1, j)", [Quarter, Math.PI] },
        { "pt(b)", [30] },
        { "pt(b2)", [] },
        { "dphi(b, j)", [Quarter, Math.PI] },
        { "-2^2 + 2^3^2/pt1*1e-3TeV", [-4 + (512.0 / 50)] },
        { "max(1, min(pt2, 35), 2) - sqrt(abs(-4)) * log(exp(pt3/10))", [29] },
        { "pt1-pt2", [10] },
        { "ht-mass+mass", [146] },
    };

    [Theory]
    [MemberData(nameof(Values))]
    public void An_observable_has_its_textbook_values(string text, double[] expected) =>
        Assert.Equal(expected, Tops.Fills(text), (a, b) => Math.Abs(a - b) < 1e-10);

    [Theory]
    [InlineData("pt(l)", new[] { 10.0, 20, 30 })]
    [InlineData("pt(l-)", new[] { 10.0, 20 })]
    [InlineData("pt(l2)", new[] { 20.0 })]
    [InlineData("m(e+ e-)^2", new[] { 2400.0 })]
    [InlineData("pt(e+ + e-)", new[] { 10.0 })]
    [InlineData("met", new[] { 60.0 })]
    [InlineData("dr(a, j)", new[] { 0.3 })]
    [InlineData("ht", new[] { 185.0 })]
    public void Leptons_and_photons_are_objects(string text, double[] expected) =>
        Assert.Equal(expected, Leptons.Fills(text), (a, b) => Math.Abs(a - b) < 1e-10);

    [Theory]
    [InlineData("pt(j) > 29", true)]
    [InlineData("pt(j) > 31", false)]
    [InlineData("45 < pt(j1) < 55", true)]
    [InlineData("55 > pt(j) > 35", false)]
    [InlineData("pt(j3) >= 30", true)]
    [InlineData("pt(b) < 35", true)]
    [InlineData("pt(b2) < 1000", false)]
    [InlineData("m(b b) > 1000", true)]
    [InlineData("dphi(j, j) < 3", false)]
    [InlineData("sqrt(-ht) < 1", false)]
    public void A_cut_holds_for_every_choice_and_needs_its_ranked_objects(string cut, bool passes) =>
        Assert.Equal(passes, Tops.Passes(new() { PtMin = 1, Expressions = [cut] }));

    [Fact]
    public void The_flags_cut_lepton_pairs_of_one_flavour_and_photons()
    {
        // m(e+ e-) is 49, and the photon is 0.3 from the jet. The e+ and the muon have a mass of 29, which is not cut.
        Cuts loose = new() { MllMin = 48, PhotonDrMin = 0.29 };
        Assert.True(Leptons.Passes(loose));
        Assert.False(Leptons.Passes(loose with { MllMin = 50 }));
        Assert.False(Leptons.Passes(loose with { PhotonDrMin = 0.31 }));
        Assert.False(Leptons.Passes(loose with { PhotonPtMin = 26 }));
    }

    [Theory]
    [InlineData(0.29, 1, 0, true)]
    [InlineData(0.6, 1, 6.3, true)]
    [InlineData(0.6, 1, 6.2, false)]
    [InlineData(0.6, 2, 24.6, true)]
    [InlineData(0.6, 2, 24.3, false)]
    public void A_smooth_cone_allows_less_the_nearer_a_jet_is(double radius, double n, double epsilon, bool passes) =>
        // (1 − cos 0.3) / (1 − cos 0.6) = 0.25571, and the jet has 1.6 times the photon's pT.
        Assert.Equal(passes, Leptons.Passes(new() { MllMin = 0, PhotonIsolation = new(radius, n, epsilon) }));

    [Fact]
    public void Flags_and_jets_take_in_decay_products_only_on_request()
    {
        var decay = new Toy(
            Toy.Jet(40, 0, 0), (new([24], 80, SlotRole.Decayed), 24, Toy.Massless(10, 0, 1) + Toy.Massless(50, 0, 3)),
            Toy.Stable(2, 10, 0, 1, SlotRole.Product), Toy.Stable(-1, 50, 0, 3, SlotRole.Product));
        Toy all = decay with { CutDecays = true };
        Assert.Equal((1, 3), (decay.Fills("pt(j)").Length, all.Fills("pt(j)").Length));
        Assert.Equal((true, false), (decay.Passes(new()), all.Passes(new())));
        Assert.Equal(40 + decay.Particles[1].Momentum.TransverseMass, all.Fills("ht").Single(), 1e-10);
    }

    [Theory]
    [InlineData("pt(j) > 80 and eta(j) < 2", 11, "its own --cut")]
    [InlineData("ptt(j) > 80", 0, "Did you mean \"pt\"?")]
    [InlineData("pt(jet) > 80", 3, "Did you mean \"j\"?")]
    [InlineData("htt > 80", 0, "Did you mean \"ht\"?")]
    [InlineData("pt(j > 80", 5, "closing bracket")]
    [InlineData("pt(j) = 80", 6, "comparisons are")]
    [InlineData("pt(j) > 80,5", 10, "decimal point")]
    [InlineData("|eta(j)| < 2", 0, "abs(")]
    [InlineData("pt(j)", 5, "needs < or >")]
    [InlineData("1 < pt(j) > 2", 10, "same way")]
    [InlineData("dr(j1) > 1", 0, "two objects")]
    [InlineData("dr(j1, j1) > 1", 7, "named twice")]
    [InlineData("pt(j0) > 1", 3, "numbered from j1")]
    [InlineData("pt(j) > 1/0", 9, "divides by zero")]
    [InlineData("pt(j4) > 80", 3, "needs 4 jets, but the process has 3")]
    [InlineData("pt(l) > 80", 3, "needs a charged lepton")]
    [InlineData("pt(c) > 80", 3, "only if the process names it")]
    public void A_bad_cut_gets_a_caret_and_a_remedy(string cut, int place, string remedy)
    {
        string[] lines = Assert.Throws<InputException>(() => Tops.Passes(new() { Expressions = [cut] })).Message.Split('\n');
        Assert.Contains(remedy, lines[0]);
        Assert.Equal(["  " + cut, "  " + new string(' ', place) + "^"], lines[1..]);
    }

    [Fact]
    public void Each_limit_is_kept_and_stated()
    {
        static string Nested(int depth) => new string('(', depth) + "ht" + new string(')', depth);
        static string Refusal(Action action) => Assert.Throws<InputException>(action).Message;
        static HistogramSet Several(int count, int bins) =>
            new([.. Enumerable.Repeat(new Histogram("ht", bins, 0, 1), count)], Tops.Kinds);

        Assert.Equal([146], Tops.Fills(Nested(32)));
        Assert.Contains("limit is 32 levels", Refusal(() => Tops.Fills(Nested(33))));
        Assert.Equal([146 + 499], Tops.Fills("ht" + string.Concat(Enumerable.Repeat("+1", 499))));
        Assert.Contains("limit is 1,000", Refusal(() => Tops.Fills("ht" + new string('+', 999))));
        Assert.Equal(200, Several(200, 500).Values);
        Assert.Contains("limit is 200", Refusal(() => Several(201, 1)));
        Assert.Contains("limit is 100,000", Refusal(() => Several(200, 501)));
        Assert.Contains(
            "limit is 100", Refusal(() => Tops.Passes(new() { Expressions = [.. Enumerable.Repeat("ht > 1", 101)] })));
        var many = new Toy([.. Enumerable.Range(1, 12).Select(i => Toy.Jet(i, 0, i))]);
        Assert.Contains("2,000 ways", Refusal(() => many.Fills("dr(j j, j j) + pt(j) + dr(j, j j j)")));
    }
}
