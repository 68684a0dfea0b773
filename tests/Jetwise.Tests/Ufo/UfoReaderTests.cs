using System.Numerics;
using Jetwise.Ufo;
using static Jetwise.Tests.ToyUfo;

namespace Jetwise.Tests;

public class UfoReaderTests
{
    private const string Yukawa = "complex(0,1)*y", Current = "ProjM(2,1) + ProjP(2,1)", LastVertex = "V_6 =";

    [Fact]
    public void A_model_is_read_in_the_unitary_gauge_with_the_usual_names()
    {
        UfoModel toy = Load();
        Model model = toy.Model;
        Assert.Equal(["u", "g", "s", "x+"], model.Species.Select(kind => kind.Name));
        Assert.Equal(("u~", "ubar", -3, -2), (model[-2].Name, model[-2].OwnName, model[-2].Colour, model[-2].ThreeCharge));
        Assert.Equal((Qcd.Gluon, 3), (model[21], model[9000002].ThreeCharge));
        Assert.Null(model[2].Mass);
        Assert.Equal(
            [("QCD", 1, null), ("QED", 2, null), ("NP", 3, (int?)2)],
            model.Orders.Select(one => (one.Name, one.Hierarchy, one.Limit?.Power)));
        Assert.Equal(5, model.Vertices.Length);
        Assert.Same(toy.TermsOf(-2, 2, Scalar)[0].Colour, toy.TermsOf(21, 21, Scalar)[0].Colour);
        Assert.Equal((0.4, "TOY 2", 0.118), (toy.ValueOf("y").Real, toy.Find("k").Address, toy.AlphaS));
        Assert.Equal(0.13 * 400 / 10, toy.With("aS", 0.13).Model.Width(9000002), 1e-12);
    }

    [Fact]
    public void Its_amplitudes_are_those_of_the_textbook_at_any_strong_coupling()
    {
        // u ū → g g is g⁴ (32/27 (t² + u²)/(t u) − 8/3 (t² + u²)/s²)/2.
        const double AlphaS = 0.09, S = 10000, T = -2000, U = -8000;
        FourMomentum[] point = [new(50, 0, 0, 50), new(50, 0, 0, -50), new(50, 40, 0, 30), new(50, -40, 0, -30)];
        double expected = Math.Pow(4 * Math.PI * AlphaS, 2) * ((T * T) + (U * U)) * ((32 / (27 * T * U)) - (8 / (3 * S * S))) / 2;
        Assert.Equal(
            1, MatrixElement.In("u u~ > g g", AlphaS, Load().Model, WidthScheme.Fixed).Evaluate(point) / expected, 1e-12);
    }

    [Theory]
    [InlineData("2/3*3 - 2**-1 + -2**2", -2.5, 0)]
    [InlineData("2**3**2 - 8/4/2", 511, 0)]
    [InlineData("cmath.sqrt(-(y*10))", 0, 2)]
    [InlineData("cmath.log(-(y/y))/cmath.pi", 0, 1)]
    [InlineData("complexconjugate(complex(y, 2))*1j", 2, 0.4)]
    [InlineData("re(3+4j) + im(3+4j) + abs(3+4j) + (1+2j).conjugate().imag", 10, 0)]
    [InlineData("1/0 if y > 1 or not y else 5 if y >= 0.4 and y != 1 else 6", 5, 0)]
    [InlineData("sec(asec(2)) + csc(acsc(3)) + cot(cmath.pi/4) + reglog(0) + math.pow(y, 2)", 6.16, 0)]
    [InlineData("cmath.acos(2)", 0, -1.3169578969248166)]
    [InlineData("cmath.tanh(cmath.atanh(y)) + cmath.sinh(cmath.asinh(2)) + cmath.cosh(cmath.acosh(3))", 5.4, 0)]
    public void Formulae_mean_what_they_do_in_Python(string formula, double real, double imaginary)
    {
        UfoModel toy = Load(Edited(Yukawa, formula));
        Assert.Equal(
            0, (toy.TermsOf(-2, 2, Scalar)[0].Coupling.Value.At(toy.Values()) - new Complex(real, imaginary)).Magnitude, 1e-13);
    }

    [Fact]
    public void A_real_parameter_is_complex_only_with_complex_masses()
    {
        UfoModel toy = Load(Edited("k*aS/MS", "MS + 2j"));
        Dictionary<Parameter, Complex> values = new(toy.Values()) { [toy.Find("MS").Input!] = new(200, -1) };
        Assert.Equal((200, new Complex(200, 1)), (toy.ValueOf("A"), toy.Find("A").Value.At(values)));
    }

    [Fact]
    public void A_polynomial_in_the_strong_coupling_gives_a_term_for_each_power_at_any_values()
    {
        UfoModel toy = Load(Edited(Yukawa, "(y + k*G)**2/cmath.sqrt(aS) + (A if y > 1 else 0)")).With("y", 3).With("k", 5);
        double root = Math.Sqrt(4 * Math.PI);
        (int, double)[] expected = [(-1, 9 * root), (0, 30 * root), (1, 25 * root), (2, 5 / (200 * root * root))];
        VertexTerm[] terms = toy.TermsOf(-2, 2, Scalar);
        Assert.Equal(expected.Length, terms.Length);
        foreach (((int power, double factor), VertexTerm term) in expected.Zip(terms))
        {
            Assert.All([0.7, 1.9],
                g => Assert.Equal(factor * Math.Pow(g, power), term.Coupling.Value.At(toy.Model.Inputs(g)).Real, 1e-12));
        }
    }

    [Fact]
    public void Powers_and_brackets_in_a_structure_keep_their_sums_apart()
    {
        LorentzStructure read =
            Load(Edited(Current, "P(-1,1)**2*(P(-1,1) + P(-1,2)/2.)*Gamma(-1,2,1)")).TermsOf(-2, 2, Scalar)[0].Lorentz;
        Assert.Equal(
            ["1 P-1,1 P-1,1 P-2,1 Gamma-2,2,1", "0.5 P-1,1 P-1,1 P-2,2 Gamma-2,2,1"],
            read.Terms.Select(term => FormattableString.Invariant(
                $"{term.Factor.Real} {string.Join(' ', term.Tensors.Select(Written))}")));
        static string Written(Indexed<LorentzTensor> one) => $"{one.Tensor}{string.Join(',', one.Indices)}";
    }

    [Fact]
    public void Form_factors_and_propagators_are_kept_as_formulae_of_the_legs()
    {
        UfoModel toy = Load();
        Dictionary<Parameter, Complex> values = new(toy.Values())
        {
            [LegSymbol.Of(LegQuantity.MomentumProduct, 2, 1)] = 20000,
            [LegSymbol.Of(LegQuantity.MomentumProduct, 1, 1)] = 9,
            [LegSymbol.Of(LegQuantity.Mass, 1)] = 2,
        };
        LorentzStructure soft = toy.TermsOf(Scalar, Scalar, Scalar)[0].Lorentz;
        Assert.Equal(2, (soft.Terms.Single().Factor * soft.FormFactors.Single().At(values)).Real, 1e-14);
        CustomPropagator wide = toy.Model[9000002].Propagator!;
        Assert.Equal(25, wide.Denominator!.At(values));
        Assert.Equal(
            [-1, 0.7 / 4], wide.Numerator.Terms.Zip(wide.Numerator.FormFactors, (a, b) => (a.Factor * b.At(values)).Real));
    }

    [Theory]
    [InlineData(Yukawa, "1j*yy", "couplings.py, line 3: in the coupling \"GC_3\", the name \"yy\" is not defined.")]
    [InlineData(Yukawa, "__import__(1).system(2)", "\"__import__(1).system(2)\" is not a formula")]
    [InlineData(Yukawa, "cmath.log(G)", "line 3: in the coupling \"GC_3\", the strong coupling enters otherwise")]
    [InlineData(Yukawa, "1/(y - 0.4)", "line 3: the coupling \"GC_3\" divides by zero at y = 0.4.")]
    [InlineData("'complex(0,1)*y'", "'%s' % y", "couplings.py, line 3: Jetwise cannot read the Python at \"% y")]
    [InlineData(Current, "Tr(2,1)", "lorentz.py, line 6: in the Lorentz structure \"FFS\", there is no function \"Tr\"")]
    [InlineData(Current, "Gamma(3,2,1)", "the Lorentz index 3 stands twice or does not fit")]
    [InlineData(Current, "Gamma(-1,2,1)", "the summed index -1 must stand twice")]
    [InlineData(Current, "ProjM(-1,2)*ProjM(-1,1)", "transposed")]
    [InlineData(Current, "P(-1,4)*Gamma(-1,2,1)", "\"4\" cannot be that index of \"P(-1,4)\"")]
    [InlineData(
        "Identity(1,2)", "T(3,2,1)", "vertices.py, line 6: the vertex \"V_3\" has the colour \"T(3,2,1)\", where the indices")]
    [InlineData("[L.FFS]", "[L.FFS1]", "vertices.py, line 6: \"L.FFS1\" is not defined. Did you mean \"FFS\"?")]
    public void A_vertex_that_cannot_be_taken_keeps_its_orders_and_spoils_nothing_else(string old, string text, string message)
    {
        UfoModel toy = Load(Edited(old, text));
        VertexTerm term = Assert.Single(toy.TermsOf(-2, 2, Scalar));
        Assert.Contains(message, term.Fault);
        Assert.Equal("NP", term.Coupling.Orders.Single().Order.Name);
        Assert.True(term.Coupling.Value.At(toy.Values()).Magnitude > 0);
        Assert.Null(toy.TermsOf(-2, 2, 21)[0].Fault);
    }

    [Fact]
    public void A_parameter_with_an_unknown_function_spoils_only_its_couplings()
    {
        UfoModel toy = Load(Edited("k*aS/MS", "polylog(2, k)"));
        Assert.StartsWith("toy/parameters.py, line 14: in the parameter \"A\"", toy.TermsOf(21, 21, Scalar)[0].Fault);
        Assert.Null(toy.TermsOf(-2, 2, Scalar)[0].Fault);
    }

    [Theory]
    [InlineData("k*aS/MS", "1 + 2*A", "parameters.py, line 14: the parameter \"A\" is defined through itself: A → A.")]
    [InlineData("k*aS/MS", "k/Ms", "line 14: the parameter \"A\" uses \"Ms\", which is not a parameter. Did you mean \"MS\"?")]
    [InlineData("k*aS/MS", "k/(MX - 2*MS)", "line 14: the parameter \"A\" divides by zero at MX = 400 and MS = 200.")]
    [InlineData(LastVertex, "for p in [P.S]: V =",
        "vertices.py, line 9: Jetwise reads a model and never runs it, so it cannot take \"for p")]
    [InlineData(LastVertex, "import os; os.remove('x'); V_6 =", "cannot take \"os.remove('x')\"")]
    [InlineData(LastVertex, "V_7 = make(P.S)\nV_6 =", "cannot take \"make(P.S)\"")]
    [InlineData(LastVertex, "from more_vertices import *\nV_6 =", "cannot take \"from more_vertices import *\"")]
    [InlineData(LastVertex, "V_6 = (", "vertices.py, line 9: a bracket or a quote is not closed")]
    [InlineData("P.S, P.S]", "P.S, P.T]", "vertices.py, line 9: \"P.T\" is not defined.")]
    [InlineData("(9000001, 'S'", "(2, 'S'", "particles.py, line 10: the particle \"S\" has the PDG code of U.")]
    public void A_mistake_that_spoils_the_model_gets_one_message(string old, string text, string message) =>
        Assert.Contains(message, Assert.Throws<InputException>(() => Load(Edited(old, text)).Model).Message);

    [Fact]
    public void No_nesting_or_growth_gets_past_the_limits()
    {
        string Repeated(string text, int count) => string.Concat(Enumerable.Repeat(text, count));
        string? Fault(string old, string text) => Load(Edited(old, text)).TermsOf(-2, 2, Scalar)[0].Fault;
        Assert.All(["(", "-", "y**", "not ", "y or ", "y if y else "],
            start => Assert.Contains("nests", Fault(Yukawa, Repeated(start, 100_000))));
        Assert.Null(Fault(Yukawa, Repeated("y + ", 20_000) + "y"));
        Assert.Contains("steps", Fault(Yukawa, Repeated("acosh(", 40) + "y" + Repeated(")", 40)));
        Assert.Contains("too many", Fault(Current, Repeated("(1 + 2)*", 40) + "ProjM(2,1)"));
        Assert.Contains("nest more", Load(Edited("2*z.real", "twice(z)")).TermsOf(21, 21, Scalar)[0].Fault);

        Dictionary<string, string> chain = Texts;
        chain["parameters.py"] += string.Concat(
            Enumerable.Range(0, 3000)
                .Select(i => $"\np = Parameter('p{i}', 'internal', 'real', '{(i < 2999 ? $"p{i + 1}" : "y")}', '')"));
        Assert.Contains("more than 500", Assert.Throws<InputException>(() => Load(chain)).Message);
    }

    [Fact]
    public void A_restriction_fixes_ties_and_drops()
    {
        UfoModel toy =
            Restricted(
                Card.Replace("2 0.5", "2 0").Replace("1 2 -0.125", "1 2 -0.25").Replace(" 300", " 1").Replace(" 2.0", " 0"));
        Assert.Empty(toy.TermsOf(21, 21, Scalar));
        Assert.Null(toy.Model[Scalar].Width);
        Assert.Equal((250, 0.13), (toy.Model.Mass(Scalar), toy.AlphaS));
        Assert.Equal((-3, 5), (toy.With("y", 3).ValueOf("c"), toy.With("MX", 5).Model.Mass(9000002)));
        Assert.Contains("\"default\" fixes it at 0", Assert.Throws<InputException>(() => toy.With("k", 1)).Message);
        Assert.Contains("ties it to -y", Assert.Throws<InputException>(() => toy.With("toy  1 2", 1)).Message);
        Assert.Contains(Apply(Card, toy).Warnings, warning => warning.Contains("line 9: TOY 2 has no effect, and stays 0."));
    }

    [Fact]
    public void Couplings_that_a_restriction_finds_opposite_stay_so()
    {
        UfoModel toy = Restricted(Card, Edited("'1j*twice(A)', order = {'NP':2}", "'-1j*k/2', order = {'NP':1}")).With("y", 3);
        Assert.Equal(new Complex(0, -3), toy.TermsOf(21, 21, Scalar)[0].Coupling.Value.At(toy.Values()));
    }

    [Fact]
    public void A_zero_and_a_one_can_stay_free_with_their_couplings()
    {
        UfoModel toy =
            Restricted(Card.Replace("1 0.25", "1 9.999999e-01").Replace("2 0.5", "2 0.000001e-99").Replace(" 2.0", " auto"));
        Assert.Equal((1, 0), (toy.ValueOf("y"), toy.ValueOf("k")));
        Assert.Equal([Scalar], toy.AutoWidths);
        toy = toy.With("k", 250);
        Assert.Equal(0.26, toy.TermsOf(21, 21, Scalar)[0].Coupling.Value.At(toy.Values()).Imaginary, 1e-14);
    }

    [Fact]
    public void A_card_beside_the_restriction_gives_the_defaults() => Assert.Equal(
        260, Restricted(Card, new(Texts) { ["param_default.dat"] = Card.Replace("2.5e2", "260") }).Model.Mass(Scalar));

    [Fact]
    public void A_damaged_model_gives_a_message_or_a_model()
    {
        var random = new Random(24);
        int loaded = 0;
        for (int trial = 0; trial < 1500; trial++)
        {
            Dictionary<string, string> texts = trial % 2 == 0 ? Texts : new(Texts) { ["restrict_default.dat"] = Card };
            string file = texts.Keys.ElementAt(random.Next(texts.Count));
            texts[file] = Damage.Of(texts[file], random);
            loaded += Damage.Survives(texts[file], () =>
            {
                UfoModel toy = Load(texts);
                Assert.All(toy.Model.Vertices.SelectMany(vertex => vertex.Terms).Where(term => term.Fault is null), term =>
                {
                    Assert.True(Complex.IsFinite(term.Coupling.Value.At(toy.Values())));
                    Array.ForEach(term.Lorentz.Terms, one => LorentzStructure.FermionLines(one));
                });
                SlhaWriter.Write(toy);
            }) ? 1 : 0;
        }

        Assert.InRange(loaded, 150, 1350);
    }
}
