using Jetwise.Numerics;
using Jetwise.Sampling;

namespace Jetwise.Paper;

/// <summary>Flat phase space in the partonic frame. Only √ŝ and its rapidity adapt.</summary>
internal sealed class RamboSampler : PointSampler
{
    private readonly ProposalLayout layout = new();
    private readonly PartonicFrame frame;
    private readonly double[] masses;

    public RamboSampler(Collision collision)
    {
        frame = new(collision, layout);
        masses = [.. new double[collision.Jets], .. collision.Masses];
    }

    public override Proposal Untrained() => layout.Build();

    public override double Sample(Proposal proposal, RandomStream random, Span<FourMomentum> momenta, DrawLog draws)
    {
        (double mass, double rapidity, double weight) = frame.Draw(proposal, random, draws);
        weight *= Rambo.Fill(random, mass, masses, momenta.Slice(2, masses.Length));
        return weight > 0 && frame.ToLaboratory(mass, rapidity, momenta) ? weight : 0;
    }
}
