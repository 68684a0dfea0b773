namespace Jetwise.Tests;

/// <summary>The parts of the UFO format that no reference value has, each against an identity.</summary>
[Trait("Category", "Quick")]
public class IdentityTests
{
    private const string Usual = "(P(-1,id)**2 - Mass(id)**2 + 1j*Mass(id)*Width(id))";

    /// <summary>The Gordon identity, and three ways to write a current with C. Sigma is half the usual σ.</summary>
    [Theory]
    [InlineData("Gamma(3,2,1)", "((P(3,2) - P(3,1))*Identity(2,1) - 2j*Sigma(3,-1,2,1)*P(-1,3))/(2*Mass(1))")]
    [InlineData("Gamma(3,2,1)", "C(2,-1)*Gamma(3,-2,-1)*C(-2,1)")]
    [InlineData("Gamma(3,2,-1)*ProjP(-1,1)", "C(2,-1)*ProjM(-3,-1)*Gamma(3,-2,-3)*C(-2,1)")]
    [InlineData("Gamma(3,2,-1)*ProjM(-1,1)", "C(2,-1)*Gamma(3,-2,-1)*C(-3,-2)*ProjM(-3,1)*(-1)")]
    [InlineData("Sigma(3,-1,2,1)*P(-1,3)", "0.25j*(Gamma(3,2,-2)*PSlash(-2,1,3) - PSlash(2,-2,3)*Gamma(3,-2,1))")]
    public void Two_forms_of_a_current_are_one_vertex(string one, string other) => AssertSameVertex(
        "a a~ > f f~", one, other, structure =>
            new SmallUfo().Particle("a", 2).Particle("f", 2, mass: 90).Particle("v", 3, mass: 50, isReal: true)
            .Vertex("a~ a v", "1", "Gamma(3,2,-1)*ProjM(-1,1)").Vertex("f~ f v", "1", structure));

    [Theory]
    [InlineData("ProjM(1,2)", "C(1,-1)*ProjM(-1,2)")]
    [InlineData("ProjP(1,2)", "ProjP(1,-1)*C(-1,2)")]
    [InlineData("Gamma(-1,1,2)*P(-1,1)", "C(1,-2)*Gamma(-1,-2,2)*P(-1,1)")]
    [InlineData("Gamma(-1,1,2)*P(-1,1)", "Gamma(-1,1,-2)*C(-2,2)*P(-1,1)")]
    public void A_line_with_clashing_arrows_may_have_one_C(string one, string other) => AssertSameVertex(
        "a~ a~ > f e", one, other, structure =>
            new SmallUfo().Particle("a", 2).Particle("f", 2, mass: 90).Particle("e", 2, mass: 40)
            .Particle("x", 1, mass: 50, isReal: true).Vertex("a a x", "1", "ProjM(1,2)").Vertex("f e x", "1", structure));

    /// <summary>The Fierz identities of anticommuting fields. The last has clashing arrows.</summary>
    [Theory]
    [InlineData("Gamma(-1,2,-2)*ProjM(-2,1)*Gamma(-1,4,-3)*ProjM(-3,3)", "Gamma(-1,2,-2)*ProjM(-2,3)*Gamma(-1,4,-3)*ProjM(-3,1)")]
    [InlineData("Gamma(-1,2,-2)*ProjM(-2,1)*Gamma(-1,4,-3)*ProjP(-3,3)", "-2*ProjP(2,3)*ProjM(4,1)")]
    [InlineData(
        "ProjM(2,1)*ProjM(4,3)", "-ProjM(2,3)*ProjM(4,1)/2 - Sigma(-1,-2,2,-3)*ProjM(-3,3)*Sigma(-1,-2,4,-4)*ProjM(-4,1)/2")]
    [InlineData("Gamma(-1,2,-2)*ProjM(-2,1)*Gamma(-1,4,-3)*ProjM(-3,3)", "2*ProjP(2,4)*ProjM(3,1)")]
    public void Four_fermions_obey_Fierz(string one, string other) => AssertSameVertex(
        "a b > c e", one, other, structure => new SmallUfo().Particle("a", 2).Particle("b", 2).Particle("c", 2, mass: 70)
            .Particle("e", 2, mass: 30).Vertex("a~ c b~ e", "1", structure));

    [Theory]
    [InlineData("u u~ > x y g", "u~ u x y", "T(3,2,-1)*T(4,-1,1)",
        "Identity(1,2)*Identity(3,4)/6 + (d(3,4,-1) + 1j*f(3,4,-1))*T(-1,2,1)/2")]
    [InlineData("u u~ > x y", "u~ u x y", "d(3,-1,-2)*d(-3,-1,-2)*T(-3,2,-4)*T(4,-4,1)", "5/3*T(3,2,-1)*T(4,-1,1)")]
    [InlineData("u u~ > w w~ g", "u~ u w~ w", "Epsilon(2,4,-1)*EpsilonBar(1,3,-1)",
        "Identity(2,1)*Identity(4,3) - Identity(2,3)*Identity(4,1)")]
    [InlineData("u d > w~ x g", "u~ d~ w~ x", "T(4,-1,1)*EpsilonBar(-1,2,3)",
        "-T(4,-1,2)*EpsilonBar(1,-1,3) - T(4,-1,3)*EpsilonBar(1,2,-1)")]
    public void Two_forms_of_a_colour_structure_are_one_vertex(string process, string legs, string one, string other) =>
        AssertSameVertex(
        process, one, other, colour => new SmallUfo().Particle("x", 1, 8, 100, isReal: true).Particle("y", 1, 8, 60, isReal: true)
            .Particle("w", 1, 3, 80).Vertex(legs, colour, "ProjM(2,1)"));

    /// <summary>Σ d² = 40/3 and Σ f² = 24.</summary>
    [Fact]
    public void The_square_of_d_is_five_ninths_of_that_of_f()
    {
        static double With(string colour) => Square("u u~ > y z", Octets(colour));
        Assert.Equal(5.0 / 9, With("d(1,2,3)") / With("f(1,2,3)"), 1e-12);
    }

    [Fact]
    public void A_name_may_start_with_a_tilde()
    {
        ParticleKind scalar = new(9000001, "~x", "~x", Spin.Scalar, 1, 0) { Mass = new("mass", 50) };
        Model model = StandardModel.Default.With([scalar], [new([Pdg.Higgs, scalar.Code, scalar.Code], new VertexTerm(
            ColourStructure.One, LorentzStructure.One, new(System.Numerics.Complex.ImaginaryOne)))]);
        Assert.Equal([2, -2, 23, scalar.Code, scalar.Code], MatrixElement.In("u u~ > z ~x ~x", 0.1, model).Codes);
    }

    /// <summary>Σ ε² = 6, and the spins of two left-handed quarks give s.</summary>
    [Fact]
    public void A_diquark_is_made_at_its_rate() => Assert.Equal(
        6.0 * 300 * 300 / 36, MatrixElement.In("u d > x~", 0.1, Diquarks)
            .Evaluate(RandomPoints.WithIncoming(RandomPoints.OnShell(0, 0, 70, 300))), 1e-7);

    /// <summary>
    /// A boost adds its momentum to the polarisation of each gluon. The compiled gluon vertices must agree too.
    /// </summary>
    [Theory]
    [InlineData("u d > x~ g g")]
    [InlineData("g g > x y z g")]
    [InlineData("u d > u d g g NP=2 NP^2==4")]
    [InlineData("u d > u d s s~ g NP==2")]
    [InlineData("u d > x y z x~ g NP==2")]
    [InlineData("u d > x~ x~ y~ z~ g NP==3")]
    [InlineData("u d > x~ g, x~ > u d")]
    public void Ward_identities_hold_with_the_colour_epsilon(string process) => AssertGaugeInvariant(process, Diquarks);

    [Fact]
    public void Ward_identities_hold_with_the_colour_d() => AssertGaugeInvariant("u u~ > y z g g", Octets("d(1,2,3)"));

    /// <summary>The two ways to pair the triplets into lines end on particles of different spins.</summary>
    [Theory]
    [InlineData(1, "ProjM(2,1)", "ProjP(2,1)")]
    [InlineData(3, "Gamma(3,2,-1)*ProjM(-1,1)", "Gamma(3,2,-1)*ProjM(-1,1)")]
    public void Lines_that_end_on_bosons_and_on_fermions_have_the_signs_of_the_general_path(int spin, string one, string other)
    {
        Model model = new SmallUfo().Particle("x", spin, 3, 100).Particle("n", 2, mass: 60, isReal: true)
            .Vertex("n u x~", "Identity(2,3)", one).Vertex("u~ n x", "Identity(1,3)", other).Model;
        Assert.All(["u u > x x~ u u NP=4", "u g > x x x~ n NP=4", "u g > x x~ u n n NP=4"], process => Assert.Equal(
            1, Square(process, model) / Square(process, model, FastPaths.None), 1e-10));
    }

    /// <summary>The one has two ε in one flow, and the other one in the hard process and one in the decay.</summary>
    [Fact]
    public void Two_epsilons_give_the_square_of_their_chain()
    {
        Model model = new SmallUfo().Particle("x", 1, 3, 100).Particle("h", 1, mass: 500, width: 4, isReal: true)
            .Particle("y", 1, 3, 50).Particle("z", 1, 3, 60).Particle("w", 1, 3, 70).Particle("k", 1, 3, 200, width: 3)
            .Vertex("u~ d~ x~ h", "EpsilonBar(1,2,3)", "ProjM(1,2)").Vertex("h k w~", "Identity(2,3)", "1")
            .Vertex("k~ y~ z~", "EpsilonBar(1,2,3)", "1").Model;
        const string Chain = "u d > x~ h, (h > w~ k, k > y~ z~)";
        FourMomentum[] point = RandomPoints.OfProcess(Chain, model, new RandomStream(2));
        Assert.Equal(1, MatrixElement.In("u d > x~ w~ y~ z~", 0.1, model)
            .Evaluate(point) / MatrixElement.In(Chain, 0.1, model).Evaluate(point), 1e-9);
    }

    [Theory]
    [InlineData("1/(1 + P(-1,3)**2/Mv**2)**2")]
    [InlineData("cmath.exp(-cmath.sqrt(2*P(-1,1)*P(-1,2) + 2*Mass(1)**2)/1000 + 1j)")]
    [InlineData("0.5 if P(-1,3)**2 > Mv**2 else 7")]
    public void A_form_factor_multiplies_the_square_by_its_own(string value)
    {
        static Model With(string factor) => new SmallUfo().Particle("f", 2, mass: 90).Particle("v", 3, mass: 50, isReal: true)
            .Vertex("u~ u v", "Identity(1,2)", "Gamma(3,2,1)")
            .FormFactor("F", factor).Vertex("f~ f v", "1", "F*Gamma(3,2,1)").Model;
        FourMomentum[] p = RandomPoints.Draw([0, 0, 90, 90, 0], new RandomStream(1));
        double s = (p[2] + p[3]).MassSquared;
        double size = value[0] switch { '1' => Math.Pow(1 + (s / 2500), -2), 'c' => Math.Exp(-Math.Sqrt(s) / 1000), _ => 0.5 };
        Assert.Equal(1, Square("u g > f f~ u", With(value)) / Square("u g > f f~ u", With("1")) / (size * size), 1e-11);
    }

    [Fact]
    public void A_contact_vertex_with_a_pole_is_an_exchange()
    {
        static SmallUfo Fermions() => new SmallUfo().Particle("f", 2).Particle("v", 3, mass: 500, width: 40, isReal: true);
        Model contact = Fermions().FormFactor("Pole", "1/((P(-1,3) + P(-1,4))**2 - Mv**2 + 1j*Mv*Wv)")
            .Vertex("u~ u f~ f", "Identity(1,2)", "Pole*Gamma(-1,2,1)*Gamma(-1,4,3)").Model;
        Model exchange = Fermions().Vertex("u~ u v", "Identity(1,2)", "Gamma(3,2,1)").Vertex("f~ f v", "1", "Gamma(3,2,1)").Model;
        Assert.Equal(1, Square("u u~ > f f~ g g", contact) / Square("u u~ > f f~ g g", exchange), 1e-11);
    }

    /// <summary>Its interference with a second particle, which has the usual one, tells its phase.</summary>
    [Theory]
    [InlineData(1, "1", "a~ a @", "Identity(2,1)")]
    [InlineData(2, "PSlash(1,2,id) + Mass(id)*Identity(1,2)", "a~ @ h", "ProjM(2,1) + 2*ProjP(2,1)")]
    [InlineData(3, "-Metric(1,2) + P(1,id)*P(2,id)*OverMass2(id)", "a~ a @", "Gamma(3,2,-1)*ProjM(-1,1)")]
    public void The_usual_propagator_may_be_written_out(int spin, string numerator, string legs, string structure)
    {
        Model With((string, string)? propagator)
        {
            SmallUfo model = new SmallUfo().Particle("a", 2, mass: 30).Particle("h", 1, mass: 20, isReal: true)
                .Particle("x", spin, mass: 200, width: 30, isReal: spin != 2, propagator: propagator)
                .Particle("y", spin, mass: 150, isReal: spin != 2);
            foreach (string name in (string[])["x", "y"])
            {
                model.Vertex(legs.Replace("@", name), "1", structure)
                    .Vertex(spin == 2 ? $"{name}~ a h" : "h h h", "1", spin == 2 ? structure : "1");
            }

            return model.Model;
        }

        string[] processes = spin == 2 ? ["a a~ > h h", "a~ a > h h"] : ["a a~ > a a~"];
        Assert.All(processes,
            process => Assert.Equal(1, Square(process, With((numerator, Usual))) / Square(process, With(null)), 1e-11));
    }

    /// <summary>A projector in the numerator is one in the vertex, for the particle and for its antiparticle.</summary>
    [Theory]
    [InlineData("a~ a > h k")]
    [InlineData("a a~ > k h")]
    [InlineData("a{L} a~ > h k")]
    [InlineData("h k > a{L} a~")]
    [InlineData("h k > a~ a{L}")]
    public void A_chiral_propagator_has_a_direction(string process)
    {
        static Model With(string numerator, string structure) => new SmallUfo().Particle("a", 2, mass: 30)
            .Particle("h", 1, isReal: true).Particle("k", 1, isReal: true)
            .Particle("x", 2, mass: 200, propagator: numerator == "" ? null : (numerator, Usual))
            .Vertex("a~ x h", "1", structure).Vertex("x~ a k", "1", "ProjM(2,1) + 3*ProjP(2,1)").Model;
        FourMomentum[] point = RandomPoints.Draw(process[0] == 'h' ? [0, 0, 30, 30] : new double[4], new RandomStream(1));
        double At(Model model) => MatrixElement.In(process, 0.1, model).Evaluate(process[0] == 'h' ? point : Massive(point));
        Assert.Equal(1,
            At(With("PSlash(1,-1,id)*ProjM(-1,2) + Mass(id)*ProjM(1,2)", "Identity(2,1)")) / At(With("", "ProjM(2,1)")), 1e-11);

        static FourMomentum[] Massive(FourMomentum[] p) =>
            [RandomPoints.OnShell(0, 0, 40, 30), RandomPoints.OnShell(0, 0, -40, 30), new(50, 30, 0, 40), new(50, -30, 0, -40)];
    }

    /// <summary>The states of spin 3/2 and 2 have no part of a lower spin.</summary>
    [Theory]
    [InlineData(4, "Gamma(2,2,1)")]
    [InlineData(4, "P(2,2)*Identity(2,1)")]
    [InlineData(5, "Metric(1002,2002)")]
    [InlineData(5, "P(1002,2)*P(2002,1)")]
    public void A_higher_spin_is_transverse_and_traceless(int spin, string structure) =>
        Assert.InRange(Square("u u~ > y a~", HigherSpin(spin, structure)) / Square(
            "u u~ > y a~", HigherSpin(spin, Derivative(spin))), 0, 1e-25);

    /// <summary>
    /// On its shell the numerator is the sum over the states, so a chain averages to production × decay. The corners of an
    /// icosahedron give that average exactly.
    /// </summary>
    [Theory]
    [InlineData(4)]
    [InlineData(5)]
    public void The_propagator_of_a_higher_spin_is_the_sum_of_its_states(int spin)
    {
        const double Mass = 200, Width = 2, Golden = 1.618033988749895;
        Model model = HigherSpin(spin, Derivative(spin));
        FourMomentum[] p = RandomPoints.Draw([0, 0, Mass, 0], new RandomStream(6));
        FourMomentum[] corners =
        [
            .. from turn in Enumerable.Range(0, 3) from one in (double[])[1, -1] from other in (double[])[Golden, -Golden]
               let n = new[] { 0, one, other, 0, one }[turn..]
               select (Mass / 2 / double.Hypot(1, Golden) * RandomPoints.OnShell(n[0], n[1], n[2])).BoostedFrom(p[2]),
        ];
        var chain = MatrixElement.In("u u~ > y a~, y > b k", 0.1, model);
        double decay = MatrixElement.In("y > b k", 0.1, model).Evaluate(p[2], corners[0], p[2] - corners[0]);
        Assert.Equal(1, corners.Average(b => chain.Evaluate(p[0], p[1], b, p[2] - b, p[3])) * Math.Pow(Mass * Width, 2)
            / (MatrixElement.In("u u~ > y a~", 0.1, model).Evaluate(p) * decay), 1e-9);
    }

    internal static Model Diquarks => field ??= new SmallUfo().Particle("x", 1, 3, 300, width: 3).Particle("y", 1, 3, 100)
        .Particle("z", 1, 3, 120).Particle("h", 1, mass: 90, isReal: true)
        .Vertex("u~ d~ x~", "EpsilonBar(1,2,3)", "ProjM(1,2)").Vertex("u d x", "Epsilon(1,2,3)", "ProjP(1,2)")
        .Vertex("x~ y~ z~", "EpsilonBar(1,2,3)", "100").Vertex("x y z", "Epsilon(1,2,3)", "100")
        .Vertex("x~ y~ z~ h", "EpsilonBar(1,2,3)", "1").Vertex("x~ x h", "Identity(1,2)", "100").Model;

    private static string Derivative(int spin) => spin == 4 ? "P(2,3)*ProjM(2,1)" : "P(1002,3)*P(2002,3)";

    private static Model HigherSpin(int spin, string structure) => new SmallUfo().Particle("y", spin, mass: 200, width: 2)
        .Particle("a", spin == 4 ? 2 : 1).Particle("b", spin == 4 ? 2 : 1)
        .Particle("k", 1, isReal: true).Particle("h", 1, mass: 70, isReal: true)
        .Vertex("u~ u h", "Identity(1,2)", "Identity(2,1)").Vertex("a~ y h", "1", structure)
        .Vertex("y~ b k", "1", spin == 4 ? "P(1,3)*Identity(2,1)" : "P(1001,3)*P(2001,3)").Model;

    private static Model Octets(string colour) => new SmallUfo().Particle("x", 1, 8, 300, isReal: true)
        .Particle("y", 1, 8, 100, isReal: true).Particle("z", 1, 8, 60, isReal: true)
        .Vertex("u~ u x", "T(3,2,1)", "Identity(2,1)").Vertex("x y z", colour, "100").Model;

    private static double Square(string process, Model model, FastPaths? paths = null)
    {
        var element = MatrixElement.In(process, 0.1, model, paths: paths);
        double[] masses = element.Masses;
        FourMomentum[] point = RandomPoints.Draw(masses, new RandomStream(1));
        if (masses[0] > 0)
        {
            // Two equal beams of that mass, in the rest frame of the rest.
            FourMomentum whole = point[0] + point[1];
            FourMomentum beam =
                RandomPoints.OnShell(0, 0, Math.Sqrt((whole.MassSquared / 4) - (masses[0] * masses[0])), masses[0]);
            (point[0], point[1]) = (beam.BoostedFrom(whole), whole - beam.BoostedFrom(whole));
        }

        return element.Evaluate(point);
    }

    /// <summary>Their sum has four times the square of each only if they have one phase too.</summary>
    private static void AssertSameVertex(string process, string one, string other, Func<string, SmallUfo> with)
    {
        double square = Square(process, with(one).Model);
        Assert.Equal(1, Square(process, with(other).Model) / square, 1e-10);
        Assert.Equal(4, Square(process, with($"{one} + ({other})").Model) / square, 1e-10);
    }

    private static void AssertGaugeInvariant(string process, Model model)
    {
        var element = MatrixElement.In(process, 0.1, model);
        FourMomentum[] point = RandomPoints.OfProcess(process, model, new RandomStream(3));
        double square = element.Evaluate(point);
        Assert.Equal(1, element.Evaluate(
            Array.ConvertAll(point, p => p.BoostedFrom(RandomPoints.OnShell(0.4, -0.3, 0.2, 0.5)))) / square, 1e-9);
        Assert.Equal(1, MatrixElement.In(process, 0.1, model, paths: FastPaths.None).Evaluate(point) / square, 1e-9);
    }
}
