using System.Numerics;
using static Jetwise.Models.Pdg;

namespace Jetwise.Models;

/// <summary>
/// The one-loop couplings of a Higgs boson on its shell to two real vector bosons, each as the A in GeV⁻¹ of the vertex
/// i A (p₂^μ p₁^ν − p₁·p₂ g^μν). The form factors are those of Djouadi, hep-ph/0503172, section 2.3.
/// </summary>
internal sealed class HiggsLoops(StandardInputs inputs)
{
    /// <summary>A real photon couples with α at zero momentum.</summary>
    private const double Alpha = 1 / 137.035999;

    private readonly double higgs = inputs.Mass(Higgs), w = inputs.Mass(W), kappaV = inputs.Kappa(StandardInputs.KappaV);

    public Complex Photons => inputs.Kappa(StandardInputs.KappaA) * Alpha / (2 * Math.PI * inputs.Vev)
        * ((kappaV * VectorLoop(w)) + OverFermions(f => Colours(f) * Charge(f) * Charge(f), FermionLoop));

    public Complex ZAndPhoton
    {
        get
        {
            double cos = w / inputs.Mass(Z), sin2 = 1 - (cos * cos), tan2 = sin2 / (cos * cos), x = Ratio(higgs, w);
            (Complex first, Complex second) = Triangles(w);
            Complex vector = cos * ((4 * (3 - tan2) * second) + ((((1 + (2 * x)) * tan2) - 5 - (2 * x)) * first));
            Complex fermions = OverFermions(
                f => Colours(f) * Charge(f) * (Math.Sign(Charge(f)) - (4 * Charge(f) * sin2)) / cos,
                mass => Triangles(mass).First - Triangles(mass).Second);
            return inputs.Kappa(StandardInputs.KappaZA) * ((kappaV * vector) + fermions)
                * inputs.Electroweak.FermiConstant * w * Math.Sqrt(Alpha / (2 * Math.Pow(Math.PI, 3)));
        }
    }

    /// <summary>
    /// The coupling to gluons over α_s/(3πv), which an infinitely heavy quark gives. It holds the root of the QCD correction to
    /// the decay, 1 + 17.92 a + 153.1 a² with a = α_s/π for five flavours.
    /// </summary>
    public Complex Gluons
    {
        get
        {
            double a = inputs.Decays.AlphaSAt(higgs) / Math.PI;
            return inputs.Kappa(StandardInputs.KappaG) * 0.75 * OverFermions(f => IsQuark(f) ? 1 : 0, FermionLoop)
                * Math.Sqrt(1 + (17.92 * a) + (153.1 * a * a));
        }
    }

    private static int Colours(int fermion) => IsQuark(fermion) ? 3 : 1;

    private static double Charge(int fermion) => IsLepton(fermion) ? -1 : fermion == Bottom ? -1.0 / 3 : 2.0 / 3;

    /// <summary>x = M²/4m², for a boson of mass M and a loop of mass m.</summary>
    private static double Ratio(double boson, double loop) => boson * boson / (4 * loop * loop);

    /// <summary>arcsin √x, continued above the threshold.</summary>
    private static Complex Angle(double x) =>
        x <= 1 ? Math.Asin(Math.Sqrt(x)) : new Complex(Math.PI / 2, Math.Acosh(Math.Sqrt(x)));

    private static Complex F(double x) => Angle(x) * Angle(x);

    private static Complex G(double x) => Angle(x) * (x <= 1 ? Math.Sqrt((1 / x) - 1) : new Complex(0, -Math.Sqrt(1 - (1 / x))));

    /// <summary>It tends to 4/3 for a heavy fermion, where the closed form cancels.</summary>
    private Complex FermionLoop(double mass) => Ratio(higgs, mass) is var x && x < 1e-4
        ? (4.0 / 3) + (14 * x / 45) : 2 * (x + ((x - 1) * F(x))) / (x * x);

    /// <summary>It tends to −7 for a heavy W.</summary>
    private Complex VectorLoop(double mass) => Ratio(higgs, mass) is var x && x < 1e-4
        ? -7 - (22 * x / 15) : -((2 * x * x) + (3 * x) + (3 * ((2 * x) - 1) * F(x))) / (x * x);

    /// <summary>The integrals I₁ and I₂ of H → Zγ, which tend to 1/6 and 1/2 for a heavy loop.</summary>
    private (Complex First, Complex Second) Triangles(double mass)
    {
        double x = Ratio(higgs, mass), y = Ratio(inputs.Mass(Z), mass), gap = y - x;
        return Math.Max(x, y) < 1e-4 || Math.Abs(gap) < 1e-6 * x ? (1.0 / 6, 0.5)
            : ((1 / (2 * gap)) + ((F(x) - F(y)) / (2 * gap * gap)) + (y * (G(x) - G(y)) / (gap * gap)),
                (F(y) - F(x)) / (2 * gap));
    }

    /// <summary>Σ factor × (Yukawa mass ÷ mass) × loop. A light fermion has its default Yukawa mass in the loop.</summary>
    private Complex OverFermions(Func<int, double> factor, Func<double, Complex> loop)
    {
        StandardInputs plain = inputs with { Given = new Dictionary<string, double>() };
        return StandardInputs.Yukawas.Select(one => one.Code).Where(f => plain.Yukawa(f) > 0)
            .Aggregate(Complex.Zero, (sum, f) => sum + (factor(f) * inputs.Yukawa(f) / plain.Yukawa(f) * loop(plain.Yukawa(f))));
    }
}
