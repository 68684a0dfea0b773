using Jetwise.Kinematics;

namespace Jetwise.Observables;

/// <summary>
/// The part of a merging scheme's cut that the momenta alone decide. It acts on the jets of the hard process, and never on the
/// products of a decay.
/// </summary>
internal sealed class MergingCut(Merging merging, ObjectKinds kinds)
{
    private readonly int jets = kinds.Slots.Count(slot => slot.Role == SlotRole.Jet);

    /// <summary>
    /// The share of the merging scale at which pT and m_jj are cut. If only the steps are to be, the samplers still need
    /// a bound. The jets that no step stops have a finite rate, which falls as the square of their pT.
    /// </summary>
    private double Share => merging is { Scheme: MergingScheme.Mlm, CutsStepsOnly: true } ? 0.1 : 1;

    /// <summary>Pythia's kT measure is Durham's between lepton beams.</summary>
    private bool IsDurham => kinds.BeamMomentum is not null;

    /// <summary>
    /// MadGraph cuts m_jj at xqcut. Under the kT cut the lightest pair has both jets at the least pT, a distance D apart in φ.
    /// </summary>
    public static double LeastPairMass(Merging merging) =>
        merging.Scheme == MergingScheme.Mlm ? merging.Scale : 2 * merging.Scale * Math.Sin(merging.Radius / 2);

    /// <summary>The samplers enforce these bounds, so no condition repeats them.</summary>
    public void Narrow(CutBounds bounds)
    {
        Bound From(double least) => new(least, double.PositiveInfinity, $"--merging-scale {Quantity.Text(merging.Scale)}");
        for (int jet = 0; jet < jets; jet++)
        {
            bounds.Narrow(new("pt", 1 << jet), From(IsDurham ? 0 : Share * merging.Scale));
            for (int other = 0; other < jet; other++)
            {
                bounds.Narrow(
                    new("m", (1 << jet) | (1 << other)), From(IsDurham ? merging.Scale : Share * LeastPairMass(merging)));
                bounds.Narrow(new("durham", 1 << jet, 1 << other), From(IsDurham ? merging.Scale : 0));
            }
        }
    }

    /// <summary>
    /// For CKKW-L, min(pT², pT′²) (Δy² + Δφ²) &gt; (D × scale)² for each pair, which is Pythia's <c>ktType = 1</c>.
    /// </summary>
    public IEnumerable<Register> Conditions(FormulaBuilder builder)
    {
        Register least = builder.Number(Math.Pow(merging.Radius * merging.Scale, 2));
        return merging.Scheme != MergingScheme.CkkwL ? [] :
            from jet in Enumerable.Range(0, jets)
            from other in Enumerable.Range(0, jet)
            let a = ExpressionCompiler.MomentumOf(jet, kinds, builder)
            let b = ExpressionCompiler.MomentumOf(other, kinds, builder)
            let distance = (a.Rapidity - b.Rapidity).Squared + a.DeltaPhi(b).Squared
            select IsDurham ? builder.Number(merging.Scale).Apply(Operation.Less, a.Durham(b))
                : least.Apply(Operation.Less, a.PtSquared.Apply(Operation.Min, b.PtSquared) * distance);
    }
}
