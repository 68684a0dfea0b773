using static Jetwise.Models.LorentzStructure;

namespace Jetwise.Models;

/// <summary>
/// The numerators of propagators in the unitary gauge, each normalised to start with +1. They are structures with two legs: the
/// momentum and the source are those of leg 1, and leg 2 is the current. Each term goes with a power of the mass.
/// </summary>
internal static class Propagators
{
    private static readonly LorentzStructure Unit = Of(LorentzTensor.Identity, 1, 2);

    private static readonly (LorentzStructure, int)[] Fermion = [(Slash(1, 2), 0), (Unit, 1)];

    private static readonly (LorentzStructure, int)[] Vector = [(Metric(1, 2), 0), (-1 * P(1, 1) * P(2, 1), -2)];

    private static readonly Lazy<(LorentzStructure, int)[]> RaritaSchwinger = new(OfRaritaSchwinger),
        Tensor = new(() => OfTensor(massive: true)), Graviton = new(() => OfTensor(massive: false));

    /// <summary>Empty where the numerator is 1, as for a massless vector in the Feynman gauge.</summary>
    public static (LorentzStructure Structure, int MassPower)[] Numerator(Spin spin, bool isMassive) => (spin, isMassive) switch
    {
        (Spin.Fermion, _) => Fermion,
        (Spin.Vector, true) => Vector,
        (Spin.RaritaSchwinger, true) => RaritaSchwinger.Value,
        (Spin.RaritaSchwinger, false) => throw new InputException("A massless particle of spin 3/2 cannot be an inner line."),
        (Spin.Tensor, _) => (isMassive ? Tensor : Graviton).Value,
        _ => [],
    };

    /// <summary>With iΓ the Feynman rule, a current is this sign × Γ × the numerator / (P² − m² + i m Γ).</summary>
    public static int Sign(Spin spin) => spin is Spin.Vector or Spin.RaritaSchwinger ? 1 : -1;

    private static LorentzStructure Slash(int row, int column) => Gamma(-9, row, column) * P(-9, 1);

    /// <summary>(P̸ + m) [g^μν − γ^μ γ^ν/3 − 2 P^μ P^ν/3m² + (P^μ γ^ν − P^ν γ^μ)/3m].</summary>
    private static (LorentzStructure, int)[] OfRaritaSchwinger()
    {
        LorentzStructure unit = Of(LorentzTensor.Identity, -1, 2);
        (LorentzStructure Structure, int Power)[] bracket =
        [
            ((Metric(1, 2) * unit) - (1.0 / 3 * Gamma(1, -1, -2) * Gamma(2, -2, 2)), 0),
            (1.0 / 3 * ((P(1, 1) * Gamma(2, -1, 2)) - (P(2, 1) * Gamma(1, -1, 2))), -1),
            (-2.0 / 3 * P(1, 1) * P(2, 1) * unit, -2),
        ];
        return Product([(Slash(1, -1), 0), (Of(LorentzTensor.Identity, 1, -1), 1)], bracket);
    }

    /// <summary>
    /// (Π^μρ Π^νσ + Π^μσ Π^νρ)/2 − Π^μν Π^ρσ/3, with Π = g − P P/m². Without a mass Π is g, and the last factor is 1/2.
    /// </summary>
    private static (LorentzStructure, int)[] OfTensor(bool massive)
    {
        (LorentzStructure, int)[] Pi(int mu, int nu, double factor = 1) =>
            massive ? [(factor * Metric(mu, nu), 0), (-factor * P(mu, 1) * P(nu, 1), -2)] : [(factor * Metric(mu, nu), 0)];
        return
        [
            .. Product(Pi(1001, 1002, 0.5), Pi(2001, 2002)), .. Product(Pi(1001, 2002, 0.5), Pi(2001, 1002)),
            .. Product(Pi(1001, 2001, massive ? -1.0 / 3 : -0.5), Pi(1002, 2002)),
        ];
    }

    private static (LorentzStructure, int)[] Product((LorentzStructure, int)[] left, (LorentzStructure, int)[] right) =>
        [.. left.SelectMany(a => right.Select(b => (a.Item1 * b.Item1, a.Item2 + b.Item2)))];
}
