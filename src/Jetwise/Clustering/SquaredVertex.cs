using System.Numerics;
using System.Runtime.CompilerServices;
using Jetwise.Models;
using static Jetwise.Clustering.RealTensor;
using Four = System.Runtime.Intrinsics.Vector256<double>;
using Term = (System.Numerics.Complex Factor, Jetwise.Models.Monomial<Jetwise.Models.LorentzTensor> Product);

namespace Jetwise.Clustering;

/// <summary>
/// How a vertex makes the <see cref="SpinDensity"/> of one leg from those of two others. The vertices of a gauge theory and
/// F_μν F^μν S have their own forms. Any other passes on the sizes of its inputs, and nothing of their spins.
/// </summary>
[SkipLocalsInit]
internal sealed class SquaredVertex
{
    /// <summary>It only weighs diagrams of different orders against each other.</summary>
    private const double AlphaS = 0.118;

    private readonly Form form;
    private readonly Spin first, second, result;
    private readonly bool swaps;

    // The squared coupling for each helicity of the first input, and the product of the two couplings. Bosons have one for all.
    private readonly double minus, plus, mixed;

    /// <summary>The powers of momentum in the vertex.</summary>
    private readonly int momenta;

    /// <summary>One that only gathers two inputs of a larger vertex.</summary>
    public SquaredVertex(Spin first, Spin second, Spin result, double strength = 1) =>
        (this.first, this.second, this.result, minus) = (first, second, result, strength);

    /// <param name="vertex">A vertex of three legs.</param>
    /// <param name="one">The leg of one input.</param>
    /// <param name="other">That of the other.</param>
    /// <param name="values">The couplings.</param>
    public SquaredVertex(Interaction vertex, int one, int other, ModelValues values)
    {
        // Fermions come first, then vectors, then scalars.
        int Rank(int leg) => vertex.Legs[leg].Spin switch { Spin.Fermion => 0, Spin.Vector => 1, _ => 2 };
        swaps = Rank(one) > Rank(other);
        (one, other) = swaps ? (other, one) : (one, other);
        (first, second, result) = (vertex.Legs[one].Spin, vertex.Legs[other].Spin, vertex.Legs[3 - one - other].Spin);
        Term[] terms = TermsOf(vertex, values);
        momenta = terms.Max(term => Count(term, LorentzTensor.P));
        minus = plus = terms.Max(term => (term.Factor * Complex.Conjugate(term.Factor)).Real);
        int gammas = terms.Max(term => Count(term, LorentzTensor.Gamma)),
        vectors = vertex.Legs.Count(leg => leg.Spin == Spin.Vector);
        bool isPlain = terms.All(term => Count(term, LorentzTensor.P) == momenta && Count(term, LorentzTensor.Sigma) == 0);
        form = !isPlain || vertex.Legs.Any(leg => leg.Spin > Spin.Vector) ? Form.Other : (first, second, result, momenta) switch
        {
            (Spin.Fermion, _, _, _) when momenta > 0 || gammas != vectors => Form.Other,
            (Spin.Fermion, Spin.Fermion, Spin.Vector, _) => Form.FermionsToVector,
            (Spin.Fermion, Spin.Fermion, _, _) => Form.FermionsToScalar,
            (Spin.Fermion, Spin.Vector, _, _) => Form.FermionAndVector,
            (Spin.Fermion, _, _, _) => Form.FermionAndScalar,
            (Spin.Vector, Spin.Vector, Spin.Vector, 1) => Form.ThreeVectors,
            (Spin.Vector, Spin.Vector, Spin.Scalar, 0 or 2) => Form.VectorsToScalar,
            (Spin.Vector, Spin.Scalar, Spin.Vector, 0 or 2) => Form.VectorToVector,
            (Spin.Vector, Spin.Scalar, Spin.Scalar, 1) => Form.ScalarToScalar,
            (Spin.Scalar, Spin.Scalar, Spin.Vector, 1) => Form.ScalarsToVector,
            _ => Form.Other,
        };
        if (first == Spin.Fermion && form != Form.Other)
        {
            (Complex negative, Complex positive) = (CouplingOf(terms, one, -1), CouplingOf(terms, one, 1));
            (minus, plus) = (Math.Pow(negative.Magnitude, 2), Math.Pow(positive.Magnitude, 2));
            mixed = (negative * Complex.Conjugate(positive)).Real;
        }
    }

    private enum Form
    {
        Other,
        FermionAndVector,
        FermionsToVector,
        FermionAndScalar,
        FermionsToScalar,
        ThreeVectors,
        VectorsToScalar,
        VectorToVector,
        ScalarToScalar,
        ScalarsToVector,
    }

    /// <summary>The square of the largest coupling of any vertex.</summary>
    public static double StrengthOf(Interaction vertex, ModelValues values) =>
        TermsOf(vertex, values).Max(term => Math.Pow(term.Factor.Magnitude, 2));

    /// <summary>Adds what two inputs with these outgoing momenta give, without the propagator.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Add(in SpinDensity one, in Four pOne, in SpinDensity other, in Four pOther, ref SpinDensity sum)
    {
        ref readonly SpinDensity a = ref swaps ? ref other : ref one, b = ref swaps ? ref one : ref other;
        if (form == Form.FermionAndVector)
        {
            // γ^μ (r̸ + s) γ^ν J_μ J*_ν
            sum.Minus += minus * ((2 * b.Even.Times(a.Minus)) - (b.Scalar * a.Minus) + b.Odd.Times(a.Minus));
            sum.Plus += plus * ((2 * b.Even.Times(a.Plus)) - (b.Scalar * a.Plus) - b.Odd.Times(a.Plus));
            sum.Scalar += mixed * b.Scalar * a.Scalar;
        }
        else if (form == Form.FermionsToVector)
        {
            AddCurrent(a, b, ref sum);
        }
        else if (form == Form.ThreeVectors)
        {
            AddThreeVectors(a.Even, pOne, b.Even, pOther, ref sum.Even);
        }
        else
        {
            AddRare(a, swaps ? pOther : pOne, b, swaps ? pOne : pOther, ref sum);
        }
    }

    private static Term[] TermsOf(Interaction vertex, ModelValues values)
    {
        // The model's values are those at g_s² = 2.
        double running = Math.Pow(2 * Math.PI * AlphaS, vertex.Orders.StrongCoupling / 2.0);
        return [.. from term in vertex.Terms
                   from product in term.Lorentz.Terms
                   select (running * values.Of(term.Coupling.Value) * product.Factor, product)];
    }

    private static int Count(Term term, LorentzTensor tensor) => term.Product.Tensors.Count(one => one.Tensor == tensor);

    /// <summary>That of a fermion leg with one outgoing helicity. P_L gives the leg on its right +.</summary>
    private static Complex CouplingOf(Term[] terms, int leg, int helicity) => terms.Aggregate(Complex.Zero, (sum, term) =>
    {
        Indexed<LorentzTensor>? chiral = term.Product.Tensors.Cast<Indexed<LorentzTensor>?>()
            .FirstOrDefault(one => one!.Value.Tensor is LorentzTensor.ProjM or LorentzTensor.ProjP or LorentzTensor.Gamma5);
        bool isLeft = (helicity > 0) == (chiral?.Indices.Contains(leg + 1) ?? true);
        return sum + (term.Factor * chiral?.Tensor switch
        {
            null => 1,
            LorentzTensor.Gamma5 => isLeft ? -1 : 1,
            var projector => isLeft == (projector == LorentzTensor.ProjM) ? 1 : 0,
        });
    });

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void AddCurrent(in SpinDensity a, in SpinDensity b, ref SpinDensity sum)
    {
        Four aMinus = 2 * minus * a.Minus, aPlus = 2 * plus * a.Plus;
        RealTensor forth = Outer(aMinus, b.Plus, b.Minus, aPlus), back = Outer(b.Plus, aMinus, aPlus, b.Minus);
        sum.Even += forth + back + (-(forth.Trace + (4 * mixed * a.Scalar * b.Scalar)) * Metric);
        sum.Odd += 2 * (forth + (-1 * back));
    }

    /// <summary>J = (p − q) J₁·J₂ + J₂ (p + 2q)·J₁ − J₁ (2p + q)·J₂, for the real parts.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void AddThreeVectors(in RealTensor a, Four p, in RealTensor b, Four q, ref RealTensor sum)
    {
        Four apart = p - q, onA = p + q + q, onB = -(p + p + q), ofA = a.Times(onA), ofB = b.Times(onB);
        Four cross = minus * (b.Times(ofA) + a.Times(ofB) + (0.5 * a.Contract(b) * apart)), scaled = minus * ofA;
        sum += (minus * Dot(onA, ofA) * b) + (minus * Dot(onB, ofB) * a);
        sum += Outer(apart, cross, cross, apart) + Outer(scaled, ofB, ofB, scaled);
    }

    [MethodImpl(MethodImplOptions.NoInlining)]
    private void AddRare(in SpinDensity a, Four p, in SpinDensity b, Four q, ref SpinDensity sum)
    {
        // Between two vectors stands the metric, or g p·k − p k with k the momentum of the other one.
        RealTensor Passed(in RealTensor vector, Four k) => momenta == 0 ? vector : vector.Mapped(Dot(p, k), -p, k);
        switch (form)
        {
            case Form.FermionAndScalar:
                sum.Plus += minus * b.Scalar * a.Minus;
                sum.Minus += plus * b.Scalar * a.Plus;
                sum.Scalar += mixed * b.Scalar * a.Scalar;
                break;
            case Form.FermionsToScalar:
                sum.Scalar +=
                    (2 * minus * Dot(a.Minus, b.Minus)) + (2 * plus * Dot(a.Plus, b.Plus)) - (4 * mixed * a.Scalar * b.Scalar);
                break;
            case Form.VectorsToScalar:
                sum.Scalar += minus * Passed(a.Even, q).Contract(b.Even);
                break;
            case Form.VectorToVector:
                sum.Even += minus * b.Scalar * Passed(a.Even, -(p + q));
                break;
            case Form.ScalarToScalar:
                sum.Scalar += minus * b.Scalar * Dot(a.Even.Times(p + q + q), p + q + q);
                break;
            case Form.ScalarsToVector:
                sum.Even += Outer(p - q, minus * a.Scalar * b.Scalar * (p - q), default, default);
                break;
            default:
                double size = momenta == 0 ? 1 : Math.Pow(Math.Abs(Dot(p, q)), momenta);
                sum.AddUnit(result, minus * size * a.Size(first) * b.Size(second));
                break;
        }
    }
}
