using System.Runtime.CompilerServices;
using Jetwise.Numerics;
using Jetwise.Observables;

namespace Jetwise.Sampling;

/// <summary>
/// The default sampler. It chooses a <see cref="Topology"/>, draws the masses of its clusters, produces those with the jets, and
/// lets them decay. The density is the sum over all topologies. In QCD there is one, and nothing decays.
/// </summary>
internal sealed class ResonanceSampler : ISampler
{
    private readonly Collision collision;
    private readonly CutFilter filter;
    private readonly ProposalLayout layout = new();
    private readonly TopologySampler[] topologies;
    private readonly Table choice;

    public ResonanceSampler(Collision collision)
    {
        (this.collision, filter) = (collision, new CutFilter(collision.Cuts));
        topologies = Array.ConvertAll(collision.Topologies, topology => new TopologySampler(collision, topology, layout));
        choice = topologies.Length > 1 ? layout.Choice([.. topologies.Select(_ => 1.0)]) : default;
    }

    public Proposal Untrained() => layout.Build();

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public double Sample(Proposal proposal, RandomStream random, Span<FourMomentum> momenta, DrawLog draws)
    {
        int chosen = topologies.Length > 1 ? proposal.Choose(choice, random, draws) : 0;
        Span<FourMomentum> outgoing = momenta[2..];
        if (!topologies[chosen].Draw(proposal, random, outgoing, draws))
        {
            return 0;
        }

        var state = new FinalState(outgoing[..collision.Outgoing], collision.Jets, collision.Partons);
        (double first, double second) = collision.BeamEnergies;
        double measure = 1;
        if (!collision.FixedEnergy)
        {
            FourMomentum sum = state.Total;
            double plus = sum.E + sum.Pz, minus = sum.E - sum.Pz;
            if (!(plus < 2 * first && minus < 2 * second))
            {
                return 0;
            }

            (first, second, measure) = (plus / 2, minus / 2, 1 / (plus * minus));
        }

        if (!filter.Passes(state))
        {
            return 0;
        }

        (momenta[0], momenta[1]) = (new(first, 0, 0, first), new(second, 0, 0, -second));
        double density = 0;
        for (int i = 0; i < topologies.Length; i++)
        {
            density += (topologies.Length > 1 ? proposal.Probability(choice, i) : 1)
                * topologies[i].Density(proposal, outgoing, wasDrawn: i == chosen);
        }

        // Only rounding at the edge of a range can leave no density.
        return density > 0 ? measure / density : 0;
    }
}
