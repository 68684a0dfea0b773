namespace Jetwise.Tests;

/// <summary>Scopes, unions, sums over a kind and conditions, at a point whose values can be worked out by hand.</summary>
[Trait("Category", "Quick")]
public class ScopeTests
{
    private static readonly FourMomentum Quark = Toy.Massless(10, 0, 1), Antiquark = Toy.Massless(50, 0, 3);

    // A jet, a b of mass 12 with pT = 5, an electron, a photon, and a W that has decayed to two quarks.
    private static readonly Toy Point = new(
        Toy.Jet(40, 0, 0), (new([5], 12, SlotRole.Stable), 5, new(85, 5, 0, 84)),
        Toy.Stable(11, 30, 0, 2), Toy.Stable(22, 25, 0.3, 0),
        (new([24], 80, SlotRole.Decayed), 24, Quark + Antiquark),
        (new([2], 0, SlotRole.Product), 2, Quark), (new([-1], 0, SlotRole.Product), -1, Antiquark),
        Toy.Stable(13, 20, 0, 1, SlotRole.Product));

    public static TheoryData<string, double[]> Values => new()
    {
        { "pt(l)", [20, 30] },
        { "pt(hard.l)", [30] },
        { "pt(stable.j)", [10, 40, 50] },
        { "pt(stable.j1)", [50] },
        { "pt(a|b)", [5, 25] },
        { "pt((a|b)2)", [5] },
        { "pt(stable.(j|a)3)", [25] },
        { "count(stable.all) + count(hard.stable.all)/10", [7.4] },
        { "sumpt(j|b) - ht(j|b)", [5 - 13] },
        { "mass(l)^2", [1200 * (1 - Math.Cos(1))] },
        { "met(j|a)", [65] },
        { "dry(a, b)", [Math.Log(13) - 0.3] },
        { "isolation(a, j, 0.6, 2)", [1.6 / Math.Pow((1 - Math.Cos(0.3)) / (1 - Math.Cos(0.6)), 2)] },
        { "isolation(a1, a|l, 0.6, 1)", [0] },
    };

    [Theory]
    [MemberData(nameof(Values))]
    public void An_observable_has_its_textbook_values(string text, double[] expected) =>
        Assert.Equal(expected, Point.Fills(text), (a, b) => Math.Abs(a - b) < 1e-9);

    [Fact]
    public void Energies_in_the_partons_frame_do_not_change_with_a_boost()
    {
        // At rest, a jet with E = 5 recoils against a particle of mass 12, and both have pT = 4.
        static FourMomentum Boosted(double e, double px, double pz) =>
            new((e * Math.Cosh(1)) + (pz * Math.Sinh(1)), px, 0, (pz * Math.Cosh(1)) + (e * Math.Sinh(1)));
        var point = new Toy((Toy.AnyJet, 21, Boosted(5, 4, 3)), (new([6], 12, SlotRole.Stable), 6, Boosted(13, -4, -3)));
        Assert.Equal([5, 13], point.Fills("ecm(all)"), (a, b) => Math.Abs(a - b) < 1e-9);
        Assert.Equal(18 * 0.8, point.Fills("sumet(all)").Single(), 1e-9);
    }

    [Theory]
    [InlineData("pt(b2) < 100 if count(b) > 1", true)]
    [InlineData("pt(b2) < 100 if count(b) > 0", false)]
    [InlineData("pt(j1) < 45 if count(j) > 1", false)]
    [InlineData("pt(j1) < 45 if pt(j2) > 41", true)]
    public void A_condition_spares_the_points_that_fail_it(string cut, bool passes) => Assert.Equal(
        passes, new Toy(Toy.Jet(40, 0, 0), Toy.Jet(50, 1, 3, code: 5)).Passes(new() { Expressions = [cut] }));

    [Fact]
    public void A_cut_that_may_be_spared_does_not_bound_the_sampler()
    {
        ObjectKinds kinds = new Toy(Toy.Jet(40, 0, 0), Toy.Jet(50, 1, 3)).Kinds;
        double Least(string cut) => new Selection(new() { Expressions = [cut] }, kinds).Bounds.LeastPt(0);
        Assert.Equal((80, 30), (Least("pt(j) > 80 if count(j) > 1"), Least("pt(j) > 80 if count(b) > 1")));
    }

    [Theory]
    [InlineData("pt(j|b1) > 5", "needs brackets")]
    [InlineData("pt(j|) > 5", "an object")]
    [InlineData("pt(j) > 5 if count(j)", "needs < or >")]
    [InlineData("pt(j) > 5 if ht > 1 if ht > 2", "an operator")]
    [InlineData("count(j1) > 0", "one kind")]
    [InlineData("isolation(a, j, 0.4) < 1", "an exponent")]
    public void A_fault_is_named(string cut, string words) =>
        Assert.Contains(words, Assert.Throws<InputException>(() => Point.Passes(new() { Expressions = [cut] })).Message);
}
