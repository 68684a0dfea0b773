using Jetwise.Numerics;
using Jetwise.Sampling;

namespace Jetwise.Paper;

/// <summary>
/// <see cref="Sarge"/> for the jets. Massive quarks have no cuts and no poles, so where there are any, they and the jets' sum
/// are drawn by <see cref="Rambo"/> first, with dΦ = dM²/(2π) dΦ(M, quarks) dΦ(jets).
/// </summary>
internal sealed class SargeSampler : PointSampler
{
    private readonly ProposalLayout layout = new();
    private readonly PartonicFrame frame;
    private readonly Table jetsMassCurve;
    private readonly double quarkMasses;

    // Null if there are fewer than two jets, and so no antenna.
    private readonly Sarge? sarge;
    private readonly FourMomentum[] jetsAtRest;

    // Of the jets' sum, if there are jets, and then of the massive quarks.
    private readonly double[] masses;

    public SargeSampler(Collision collision)
    {
        double s0 = SmallestPairMassSquared(collision.Cuts);
        if (!(s0 > 0) && collision.Jets >= 2 && collision.Outgoing > 2)
        {
            throw new InputException("SARGE needs a lower bound on the mass of every pair of jets. "
                + "Set --dr-min, --angle-min or --mjj-min, or use --phase-space antenna.");
        }

        frame = new(collision, layout);
        jetsMassCurve = layout.Curve(12, _ => 1);
        sarge = collision.Jets >= 2 ? new(collision.Jets, s0, collision.Cuts.PtMin, layout) : null;
        jetsAtRest = new FourMomentum[collision.Jets];
        masses = collision.Jets > 0 ? [0, .. collision.Masses] : collision.Masses;
        quarkMasses = collision.Masses.Sum();
    }

    /// <summary>
    /// The s₀ that the cuts imply. s_ij is both 2 pT_i pT_j (cosh Δy − cos Δφ), where the bracket is at least 1 − cos ΔR
    /// up to ΔR = π, and 2 E_i E_j (1 − cos θ), where E ≥ pT.
    /// </summary>
    public static double SmallestPairMassSquared(Cuts cuts)
    {
        double angle = Math.Min(Math.PI, Math.Max(cuts.DrMin, double.DegreesToRadians(cuts.AngleMin)));
        return Math.Pow(Math.Max(cuts.MjjMin, 2 * cuts.PtMin * Math.Sin(angle / 2)), 2);
    }

    public override Proposal Untrained() => layout.Build();

    public override double Sample(Proposal proposal, RandomStream random, Span<FourMomentum> momenta, DrawLog draws)
    {
        (double mass, double rapidity, double weight) = frame.Draw(proposal, random, draws);
        if (sarge is null)
        {
            weight *= Rambo.Fill(random, mass, masses, momenta.Slice(2, masses.Length));
            return weight > 0 && frame.ToLaboratory(mass, rapidity, momenta) ? weight : 0;
        }

        double jetsMass = mass - quarkMasses, lightest = Math.Sqrt(sarge.SmallestS);
        if (jetsMass <= lightest)
        {
            return 0;
        }

        // The jets' sum waits in the slot of the last jet, just before the massive quarks.
        Span<FourMomentum> jets = momenta.Slice(2, jetsAtRest.Length);
        FourMomentum jetsSum = new(mass, 0, 0, 0);
        if (quarkMasses > 0)
        {
            double t = proposal.Draw(jetsMassCurve, random, draws), logRange = Math.Log(jetsMass / lightest);
            masses[0] = jetsMass = lightest * Math.Exp(t * logRange);
            weight *= jetsMass * jetsMass * logRange / (Math.PI * proposal.Density(jetsMassCurve, t))
                * Rambo.Fill(random, mass, masses, momenta.Slice(1 + jets.Length, masses.Length));
            jetsSum = jets[^1];
        }

        if (!sarge.Fill(proposal, random, draws, jetsMass, jetsAtRest))
        {
            return 0;
        }

        for (int i = 0; i < jets.Length; i++)
        {
            jets[i] = jetsAtRest[i].BoostedFrom(jetsSum);
        }

        return weight > 0 && frame.ToLaboratory(mass, rapidity, momenta)
            ? weight * sarge.Weight(proposal, jetsMass, jetsAtRest)
            : 0;
    }
}
