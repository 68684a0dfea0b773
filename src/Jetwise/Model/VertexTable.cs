using System.Numerics;
using static Jetwise.Model.ParticleTable;

namespace Jetwise.Model;

/// <summary>The Lorentz structure Γ of a vertex, whose Feynman rule is iΓ. F is a fermion, V a vector and S a scalar.</summary>
internal enum Lorentz : byte
{
    /// <summary>−ψ̄ V̸ (g P_L + g′ P_R) ψ.</summary>
    FFV,

    /// <summary>−g S ψ̄ ψ.</summary>
    FFS,

    /// <summary>g (e₁·e₂) (p₁ − p₂)·e₃ + cyclic.</summary>
    VVV,

    /// <summary>g (2 e₁·e₂ e₃·e₄ − e₁·e₃ e₂·e₄ − e₁·e₄ e₂·e₃).</summary>
    VVVV,

    /// <summary>g e₁·e₂ times the scalars, or g times the scalars alone.</summary>
    Contact,
}

/// <summary>
/// One electroweak vertex, with all its particles outgoing: fermion before antifermion, and vectors before scalars.
/// </summary>
internal sealed record VertexRow(Lorentz Structure, int[] Particles, Complex Coupling, Complex RightCoupling = default);

/// <summary>
/// A vertex read from one side: the currents <paramref name="Inputs"/> meet and make <paramref name="Result"/>.
/// </summary>
internal sealed record VertexRule(VertexRow Row, int[] Inputs, int Result);

/// <summary>
/// The electroweak vertices in the unitary gauge. None changes colour; those of QCD, which do, are the rules of colour ordering.
/// </summary>
internal sealed class VertexTable
{
    private readonly Dictionary<(int, int, int), List<VertexRule>> byInputs = [];
    private readonly VertexRow?[] onQuarks = new VertexRow?[(Top + 1) * (Top + 1) * 8];
    private readonly double vacuumValue;

    public VertexTable(StandardModel model)
    {
        // The Higgs field's vacuum value is real in the effective vertex, where the top quark is infinitely heavy.
        vacuumValue = 1 / Math.Sqrt(Math.Sqrt(2) * model.Parameters.FermiConstant);
        foreach (VertexRow row in Rows(model).Where(row => row.Coupling != 0))
        {
            Index(row);
        }
    }

    /// <summary>A = α_s / (3π v) at g_s = 1, in L = (A/4) H G^a_μν G^aμν.</summary>
    public double EffectiveCoupling => 1 / (12 * Math.PI * Math.PI * vacuumValue);

    /// <summary>The vertex by which a Higgs boson of a decay chain goes to a pair of otherwise massless fermions.</summary>
    public VertexRow HiggsDecay(int fermion) =>
        new(Lorentz.FFS, [fermion, -fermion, Higgs], NeglectedMass(fermion) / vacuumValue);

    /// <summary>The ways in which currents of these particles, in this order, can meet.</summary>
    public IReadOnlyList<VertexRule> Joining(int first, int second, int third = 0) =>
        byInputs.TryGetValue((first, second, third), out List<VertexRule>? rules) ? rules : [];

    /// <summary>The vertex of a boson with an outgoing quark and antiquark of these flavours, if there is one.</summary>
    public VertexRow? OnQuarks(int quark, int antiquark, int boson) => onQuarks[Place(quark, antiquark, boson)];

    private static int Place(int quark, int antiquark, int boson) =>
        (((quark * (Top + 1)) + antiquark) * 8) + (boson < 0 ? 4 : boson - Photon);

    private static IEnumerable<VertexRow> Rows(StandardModel model)
    {
        Complex mW = model.NumeratorMass(W), mZ = model.NumeratorMass(Z), mH = model.NumeratorMass(Higgs);
        Complex cos = mW / mZ, sin = Complex.Sqrt(1 - (cos * cos));
        double e = Math.Sqrt(4 * Math.PI * model.Parameters.Alpha);
        Complex g = e / sin, v = 2 * mW / g;
        ParticleKind[] fermions = [.. All.Where(kind => kind.Spin == Spin.Fermion)];
        foreach (ParticleKind fermion in fermions)
        {
            int f = fermion.Code;
            double charge = fermion.ThreeCharge / 3.0;
            yield return new(Lorentz.FFV, [f, -f, Photon], e * charge, e * charge);
            yield return new(
                Lorentz.FFV, [f, -f, Z], g / cos * (fermion.Isospin - (charge * sin * sin)), -g / cos * charge * sin * sin);
            yield return new(Lorentz.FFS, [f, -f, Higgs], model.NumeratorMass(f) / v);
            foreach (ParticleKind down in fermions.Where(other => fermion.ThreeCharge - other.ThreeCharge == 3))
            {
                Complex mixing = IsQuark(f) ? model.Mixing(f, down.Code) : fermion.Generation == down.Generation ? 1 : 0;
                yield return new(Lorentz.FFV, [f, -down.Code, -W], g * mixing / Math.Sqrt(2));
                yield return new(Lorentz.FFV, [down.Code, -f, W], g * Complex.Conjugate(mixing) / Math.Sqrt(2));
            }
        }

        yield return new(Lorentz.VVV, [W, -W, Photon], e);
        yield return new(Lorentz.VVV, [W, -W, Z], g * cos);
        yield return new(Lorentz.VVVV, [W, W, -W, -W], g * g);
        yield return new(Lorentz.VVVV, [W, -W, Photon, Photon], -e * e);
        yield return new(Lorentz.VVVV, [W, -W, Photon, Z], -e * g * cos);
        yield return new(Lorentz.VVVV, [W, -W, Z, Z], -g * cos * g * cos);
        yield return new(Lorentz.Contact, [W, -W, Higgs], 2 * mW * mW / v);
        yield return new(Lorentz.Contact, [Z, Z, Higgs], 2 * mZ * mZ / v);
        yield return new(Lorentz.Contact, [W, -W, Higgs, Higgs], 2 * mW * mW / (v * v));
        yield return new(Lorentz.Contact, [Z, Z, Higgs, Higgs], 2 * mZ * mZ / (v * v));
        yield return new(Lorentz.Contact, [Higgs, Higgs, Higgs], -3 * mH * mH / v);
        yield return new(Lorentz.Contact, [Higgs, Higgs, Higgs, Higgs], -3 * mH * mH / (v * v));
    }

    private void Index(VertexRow row)
    {
        int[] p = row.Particles;
        if (IsQuark(p[0]))
        {
            onQuarks[Place(p[0], -p[1], p[2])] = row;
        }

        foreach (int target in p.Distinct().Select(particle => Array.IndexOf(p, particle)))
        {
            int[] inputs = row.Structure switch
            {
                Lorentz.VVV => [p[(target + 1) % 3], p[(target + 2) % 3]],

                // The pair to which the target does not belong, and then the target's mate.
                Lorentz.VVVV => [p[target ^ 2], p[target ^ 3], p[target ^ 1]],
                _ => [.. p.Where((_, place) => place != target)],
            };
            var key = (inputs[0], inputs[1], inputs.ElementAtOrDefault(2));
            byInputs.TryAdd(key, []);
            byInputs[key].Add(new(row, inputs, Anti(p[target])));
        }
    }
}
