using System.Numerics;
using static Jetwise.Tests.TestModels;

namespace Jetwise.Tests;

/// <summary>The amplitudes of particles that were added to a model as data, against closed forms and gauge invariance.</summary>
[Trait("Category", "Quick")]
public class NewParticleTests
{
    /// <summary>With it g_s = 1.</summary>
    private const double AlphaS = 1 / (4 * Math.PI);

    [Fact]
    public void A_Z_prime_with_a_gluon_has_its_closed_form()
    {
        (double me2, double s, double t, double u) = At("u u~ > zp g", ZPrimeAndOctet);
        double couplings = ((Left * Left) + (Right * Right)) / 2;
        Assert.Equal(1, me2 / (8.0 / 9 * couplings * ((t * t) + (u * u) + (2 * s * ZPrimeMass * ZPrimeMass)) / (t * u)), 1e-11);

        (me2, s, t, u) = At("d g > zp d", ZPrimeAndOctet);
        Assert.Equal(1, me2 / (-couplings / 3 * ((s * s) + (t * t) + (2 * u * ZPrimeMass * ZPrimeMass)) / (s * t)), 1e-11);
    }

    /// <summary>A pair of any colour is the pair of QED times a factor of its dimension and its Casimir.</summary>
    [Theory]
    [InlineData("s8 s8", 8, 3.0, false, 0.5)]
    [InlineData("d6 d6~", 6, 10.0 / 3, false, 1)]
    [InlineData("ul ul~", 3, 4.0 / 3, false, 1)]
    [InlineData("go go", 8, 3.0, true, 0.5)]
    public void Coloured_pairs_have_their_closed_forms(
        string pair, int dimension, double casimir, bool isFermion, double symmetry)
    {
        double m2 = Math.Pow(MatrixElement.In($"g g > {pair}", AlphaS, Coloured).Masses[2], 2);
        (double me2, double s, double t, double u) = At($"g g > {pair}", Coloured);
        double tu = (t - m2) * (u - m2), x = m2 * s / tu;
        double photons = isFermion ? 2 * ((s * s / tu) - 2 + (4 * x * (1 - x))) : 2 * (1 - (2 * x * (1 - x)));
        Assert.Equal(1, me2 / (symmetry * photons * dimension * casimir * (casimir - (3 * tu / (s * s))) / 64), 1e-11);

        (me2, s, t, u) = At($"s s~ > {pair}", Coloured);
        double electrons = isFermion ? 2 * (Math.Pow(t - m2, 2) + Math.Pow(u - m2, 2) + (2 * m2 * s)) : 2 * ((t * u) - (m2 * m2));
        Assert.Equal(1, me2 / (symmetry * electrons / (s * s) * dimension * casimir / 18), 1e-11);
    }

    /// <summary>Quarks of one flavour exchange a Majorana gluino in two channels, which interfere with a factor −1/3.</summary>
    [Fact]
    public void A_gluino_makes_two_like_squarks()
    {
        (double me2, double s, double t, double u) = At("u u > ul ul", Coloured);
        (double m2, double y4) = (HeavyMass * HeavyMass, Math.Pow(Yukawa, 4));
        Complex Pole(double square) => 1 / new Complex(square - m2, HeavyMass * Coloured.Width(1000021));
        double poles = 2 * (Math.Pow(Pole(t).Magnitude, 2)
            + Math.Pow(Pole(u).Magnitude, 2) - (2.0 / 3 * (Pole(t) * Complex.Conjugate(Pole(u))).Real));
        Assert.Equal(1, me2 / (y4 * m2 * s * poles / 36 / 2), 1e-11);
    }

    [Theory]
    [InlineData("u u > d6", 1.0 / 6, 2)]
    [InlineData("d d~ > s8", 2.0 / 9, 2)]
    [InlineData("u u~ > gr", 1.0 / 6, 4)]
    public void One_particle_is_made_at_its_rate(string process, double factor, int power)
    {
        var element = MatrixElement.In(process, AlphaS, power == 4 ? OtherSpins : Coloured);
        double me2 = element.Evaluate(RandomPoints.WithIncoming(RandomPoints.OnShell(0, 0, 170, HeavyMass)));
        Assert.Equal(1, me2 / (factor * Yukawa * Yukawa * Math.Pow(HeavyMass, power)), 1e-11);
    }

    /// <summary>
    /// On its shell the decay of a scalar is a factor: its square, averaged over the parent's colours, over (m Γ)².
    /// </summary>
    [Theory]
    [InlineData("u g > d6 u~", "d6 > u u", 0.5)]
    [InlineData("d g > s8 d", "s8 > d d~", 1)]
    public void The_decay_of_a_coloured_scalar_is_a_factor(string process, string decay, double factor)
    {
        FourMomentum[] p = RandomPoints.OfProcess($"{process}, {decay}", Coloured, new RandomStream(4));
        double stable = MatrixElement.In(process, AlphaS, Coloured).Evaluate(p[0], p[1], p[2] + p[3], p[4]);
        Assert.Equal(1,
            MatrixElement.In($"{process}, {decay}", AlphaS, Coloured).Evaluate(p) / (stable * factor * Yukawa * Yukawa), 1e-9);
    }

    [Fact]
    public void A_boson_of_spin_2_gives_its_angular_distribution()
    {
        (double me2, double s, double t, double u) = At("u u~ > x x~", OtherSpins);
        double cos2 = Math.Pow((t - u) / s, 2), pole = Math.Pow(s - (HeavyMass * HeavyMass), 2) + (HeavyMass * HeavyMass);
        Assert.Equal(1, me2 / (Math.Pow(Yukawa * s, 4) * (1 - (3 * cos2) + (4 * cos2 * cos2)) / pole / 12), 1e-11);
    }

    [Fact]
    public void A_fermion_of_spin_three_halves_has_its_closed_form()
    {
        (double me2, double s, _, _) = At("u u~ > y x~", OtherSpins);
        double m2 = HeavyMass * HeavyMass, product = (s - m2) / 2;
        double decay = 2.0 / 3 * (product * product / m2) * 4 * product;
        Assert.Equal(1, me2 / (Math.Pow(Yukawa, 4) * s / 6 * decay / (Math.Pow(s - m2, 2) + m2)), 1e-11);
    }

    [Theory]
    [InlineData("u u~ > zp g g")]
    [InlineData("u g > zp u g g")]
    [InlineData("g g > s8 s8 g g")]
    [InlineData("u u~ > s8 s8 g g")]
    [InlineData("g g > t t~ s8 g g")]
    [InlineData("u u~ > zp s8 s8 g g")]
    public void Ward_identities_hold_with_two_more_gluons(string process) =>
        Assert.Equal(1, Boosted(process, ZPrimeAndOctet), 1e-9);

    [Theory]
    [InlineData("g g > go go g")]
    [InlineData("u g > ul go g")]
    [InlineData("u u > ul ul g")]
    [InlineData("u u > d6 g g")]
    [InlineData("g g > d6 d6~ g")]
    [InlineData("g g > s8 s8 g, s8 > d d~")]
    [InlineData("g g > ul ul~ g, ul > u go")]
    public void Ward_identities_hold_for_sextets_and_Majorana_fermions(string process)
    {
        Assert.Equal(1, Boosted(process, Coloured), 1e-9);
    }

    [Fact]
    public void A_Ward_identity_fails_without_the_contact_vertex()
    {
        Model broken = StandardModel.Default.With([Octet], Qcd.GaugeVertices(Octet)[..1]);
        Assert.NotEqual(1, Boosted("g g > s8 s8 g", broken), 0.01);
    }

    /// <summary>
    /// A boost changes each polarisation vector by a multiple of its momentum, since they are built in the frame at hand. So the
    /// ratio of the squares in two frames is 1 only if the Ward identity of every gluon holds.
    /// </summary>
    private static double Boosted(string process, Model model)
    {
        var element = MatrixElement.In(process, AlphaS, model);
        FourMomentum[] point = RandomPoints.OfProcess(process, model, new RandomStream(3));
        FourMomentum frame = RandomPoints.OnShell(0.4, -0.3, 0.2, 0.5);
        return element.Evaluate(Array.ConvertAll(point, one => one.BoostedFrom(frame))) / element.Evaluate(point);
    }

    private static (double Me2, double S, double T, double U) At(string process, Model model)
    {
        var element = MatrixElement.In(process, AlphaS, model);
        FourMomentum[] p = RandomPoints.Draw(element.Masses, new RandomStream(1));
        return (element.Evaluate(p), (p[0] + p[1]).MassSquared, (p[0] - p[2]).MassSquared, (p[0] - p[3]).MassSquared);
    }
}
