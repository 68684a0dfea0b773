using System.Runtime.CompilerServices;
using Jetwise.Numerics;

namespace Jetwise.Sampling;

/// <summary>Draws the outgoing momenta as one <see cref="Topology"/> sees them, and gives its density for any point.</summary>
internal sealed class TopologySampler
{
    private readonly Collision collision;
    private readonly IProduction? production;
    private readonly DecaySampler[] decays;
    private readonly FourMomentum[] objects;
    private readonly double[] masses;
    private readonly int inside, free;
    private readonly bool isPlain;

    public TopologySampler(Collision collision, Topology topology, ProposalLayout layout)
    {
        (this.collision, inside, free) = (collision, topology.JetsInside, collision.Jets - topology.JetsInside);
        Cluster[] all = [.. Enumerable.Range(inside, free).Select(jet => new Cluster(1 << jet, 0, 0)), .. topology.Clusters];
        production = (collision.FixedEnergy, all.Length) switch
        {
            (false, 1) => new LoneProduction(collision, layout),
            (false, _) => new HadronProduction(collision, all, layout),
            (true, 1) => null,
            _ => new FixedEnergyProduction(collision, all, layout),
        };
        decays = Array.ConvertAll(topology.Clusters, cluster => new DecaySampler(cluster, layout));
        (objects, masses) = (new FourMomentum[all.Length], Array.ConvertAll(all, cluster => cluster.LeastMass));
        isPlain = Array.TrueForAll(all, cluster => cluster.Splits.Length == 0);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public bool Draw(Proposal proposal, RandomStream random, Span<FourMomentum> outgoing, DrawLog draws)
    {
        if (isPlain)
        {
            return production!.Draw(masses, proposal, random, outgoing, draws);
        }

        if (production is null)
        {
            // One cluster takes all that two partons bring.
            (double first, double second) = collision.BeamEnergies;
            (objects[0], masses[0]) = (new(first + second, 0, 0, first - second), collision.Energy);
        }
        else
        {
            for (int i = 0; i < decays.Length; i++)
            {
                if (double.IsNaN(masses[free + i] = decays[i].DrawMass(collision.Energy, proposal, random, draws)))
                {
                    return false;
                }
            }

            if (!production.Draw(masses, proposal, random, objects, draws))
            {
                return false;
            }
        }

        objects.AsSpan(0, free).CopyTo(outgoing[inside..]);
        for (int i = 0; i < decays.Length; i++)
        {
            if (!decays[i].Draw(MovingAt(free + i), proposal, random, outgoing, draws))
            {
                return false;
            }
        }

        return true;
    }

    /// <summary>
    /// The mean over the choices of the jets inside the clusters. The integrand is symmetric in the jets, so the mean may stand
    /// for the density of drawing them in their one order.
    /// </summary>
    public double Density(Proposal proposal, Span<FourMomentum> outgoing, bool wasDrawn) => isPlain
        ? wasDrawn || production!.Observe(masses, outgoing) ? production!.Density(proposal, outgoing) : 0
        : MeanOverJets(0, proposal, outgoing, wasDrawn && inside == 0);

    private double MeanOverJets(int slot, Proposal proposal, Span<FourMomentum> outgoing, bool isKnown)
    {
        if (slot == inside)
        {
            return InThisOrder(proposal, outgoing, isKnown);
        }

        double sum = 0;
        for (int jet = slot; jet < collision.Jets; jet++)
        {
            (outgoing[slot], outgoing[jet]) = (outgoing[jet], outgoing[slot]);
            sum += MeanOverJets(slot + 1, proposal, outgoing, isKnown);
            (outgoing[slot], outgoing[jet]) = (outgoing[jet], outgoing[slot]);
        }

        return sum / (collision.Jets - slot);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private double InThisOrder(Proposal proposal, ReadOnlySpan<FourMomentum> outgoing, bool isKnown)
    {
        double density = 1;
        for (int i = 0; i < decays.Length && density > 0; i++)
        {
            if (!isKnown)
            {
                objects[free + i] = decays[i].Cluster.MomentumIn(outgoing);
                masses[free + i] = decays[i].MassOf(objects[free + i]);
            }

            density *= production is null ? 1 : decays[i].MassDensity(masses[free + i], collision.Energy, proposal);
        }

        for (int i = 0; i < decays.Length && density > 0; i++)
        {
            density *= decays[i].Density(MovingAt(free + i), proposal, outgoing);
        }

        if (production is null || !(density > 0))
        {
            return density;
        }

        outgoing.Slice(inside, free).CopyTo(objects);
        return isKnown || production.Observe(masses, objects) ? density * production.Density(proposal, objects) : 0;
    }

    private DecaySampler.Moving MovingAt(int index) => new(objects[index], masses[index], DecaySampler.Against(objects[index]));
}
