using Jetwise.Numerics;
using Jetwise.Observables;
using Jetwise.Sampling;

namespace Jetwise.Paper;

/// <summary>
/// What RAMBO and SARGE share: both fill the rest frame of the incoming partons, whose mass √ŝ and rapidity y come from two
/// adaptive curves, with dx₁/x₁ dx₂/x₂ = d ln ŝ dy.
/// </summary>
internal sealed class PartonicFrame
{
    /// <summary>
    /// The share of points that is flat in ln ŝ. Weights scatter most at large ŝ, where a warm-up sees too few of them.
    /// </summary>
    private const double FlatShare = 0.3;

    private readonly Collision collision;
    private readonly CutFilter cuts;
    private readonly Table massCurve;
    private readonly Table rapidityCurve;

    // ln (√S / threshold).
    private readonly double logRange;
    private readonly double beamRapidity;

    public PartonicFrame(Collision collision, ProposalLayout layout)
    {
        this.collision = collision;
        cuts = new(collision.Cuts);
        beamRapidity = collision.Rapidity;
        logRange = Math.Log(collision.Energy / collision.Threshold);
        if (!collision.FixedEnergy)
        {
            // Few knots, because these samplers leave a warm-up few points of much weight to learn from.
            massCurve = layout.Curve(16, t => Math.Exp(-logRange * t));
            rapidityCurve = layout.Curve(7, _ => 1);
        }
    }

    /// <summary>Draws √ŝ and y, and gives the measure divided by their density.</summary>
    public (double Mass, double Rapidity, double Weight) Draw(Proposal proposal, RandomStream random, DrawLog draws)
    {
        if (collision.FixedEnergy || logRange <= 0)
        {
            return (collision.Energy, beamRapidity, logRange > 0 ? 1 : 0);
        }

        double t = random.Next() < FlatShare ? random.Next() : proposal.Draw(massCurve, random, draws);
        double u = proposal.Draw(rapidityCurve, random, draws);
        double density = (FlatShare + ((1 - FlatShare) * proposal.Density(massCurve, t))) * proposal.Density(rapidityCurve, u);

        // x₁ and x₂ stay below 1, and jets that are all inside the η cut have their sum inside it too.
        double belowBeams = (1 - t) * logRange;
        double cut = collision.Masses.Length == 0 ? collision.Cuts.EtaMax : double.PositiveInfinity;
        double low = Math.Max(beamRapidity - belowBeams, -cut), high = Math.Min(beamRapidity + belowBeams, cut);
        double reach = Math.Max(0, high - low) / 2, rapidity = ((low + high) / 2) + (reach * ((2 * u) - 1));
        return (collision.Energy * Math.Exp(-belowBeams), rapidity, 4 * logRange * reach / density);
    }

    /// <summary>
    /// Puts the incoming partons in front, boosts all to the laboratory, and tells whether the point passes the cuts.
    /// </summary>
    public bool ToLaboratory(double mass, double rapidity, Span<FourMomentum> momenta)
    {
        double forward = Math.Exp(rapidity) / 2, backward = 0.25 / forward;
        momenta[0] = new(mass * forward, 0, 0, mass * forward);
        momenta[1] = new(mass * backward, 0, 0, -mass * backward);
        Span<FourMomentum> outgoing = momenta.Slice(2, collision.Outgoing);
        foreach (ref FourMomentum p in outgoing)
        {
            double plus = (p.E + p.Pz) * forward, minus = (p.E - p.Pz) * backward;
            p = new(plus + minus, p.Px, p.Py, plus - minus);
        }

        return cuts.Passes(new(outgoing, collision.Jets));
    }
}
