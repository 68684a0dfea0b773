namespace Jetwise.Observables;

/// <summary>
/// Frixione's smooth cone (hep-ph/9801442): at each distance r &lt; R from a photon, the particles within r have
/// Σ pT ≤ ε pT_γ ((1 − cos r) / (1 − cos R))^n.
/// </summary>
/// <param name="Radius">R.</param>
/// <param name="Exponent">n.</param>
internal sealed record SmoothCone(double Radius, double Exponent)
{
    /// <summary>The least ε with which that holds. The sum steps up only at the distance of a particle.</summary>
    /// <param name="centre">The photon.</param>
    /// <param name="others">The particles, each with the truth that it counts.</param>
    public Register LeastEpsilon(MomentumRegisters centre, (MomentumRegisters Momentum, Register Counts)[] others)
    {
        FormulaBuilder builder = centre.E.Builder;
        Register[] distances = Array.ConvertAll(others, other => centre.DeltaR(other.Momentum));
        return distances.Aggregate(builder.Number(0), (most, r) =>
        {
            Register inside = builder.Sum(others.Zip(
                distances, (other, own) => (other.Counts & own.Apply(Operation.LessOrEqual, r)) * other.Momentum.Pt));
            Register profile = r.Apply(Operation.Cos).Not.Apply(Operation.Divide, 1 - Math.Cos(Radius));
            Register allowed = (centre.Pt * profile.Apply(Operation.Power, Exponent)).Apply(Operation.Max, 1e-100);
            return most.Apply(Operation.Max, r.Apply(Operation.Less, Radius) * inside / allowed);
        });
    }
}
