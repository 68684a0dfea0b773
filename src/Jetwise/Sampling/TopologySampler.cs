using System.Runtime.CompilerServices;
using Jetwise.Kinematics;
using Jetwise.Numerics;
using static Jetwise.Numerics.LaneMath;
using static Jetwise.Sampling.DecaySampler;

namespace Jetwise.Sampling;

/// <summary>Draws the outgoing momenta as one <see cref="Topology"/> sees them, and gives its density for any point.</summary>
internal sealed unsafe class TopologySampler
{
    private readonly Scratch memory = new();
    private readonly Collision collision;
    private readonly IProduction? production;
    private readonly DecaySampler[] decays;
    private readonly VectorLanes* objects;
    private readonly Lanes* masses;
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
        objects = memory.TakeZeroed<VectorLanes>(2 * all.Length);
        masses = (Lanes*)(objects + all.Length);
        for (int i = 0; i < all.Length; i++)
        {
            masses[i] = new(all[i].LeastMass);
        }

        isPlain = Array.TrueForAll(all, cluster => cluster.Splits.Length == 0);
    }

    /// <summary>The factor of the masses and decays in the last <see cref="Density"/>, summed over the choices of jets.</summary>
    public Lanes DecayDensity { get; private set; }

    /// <summary>A point for which there is no room has NaN among its momenta.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Draw(LaneDraws draws, VectorLanes* outgoing)
    {
        if (isPlain)
        {
            production!.Draw(masses, draws, outgoing);
            return;
        }

        if (production is null)
        {
            // One cluster takes all that two partons bring.
            (double first, double second) = collision.BeamEnergies;
            (*objects, *masses) = (new(new(first + second), default, default, new(first - second)), new(collision.Energy));
        }
        else
        {
            for (int i = 0; i < decays.Length; i++)
            {
                masses[free + i] = decays[i].DrawMass(new(collision.Energy), Everywhere, draws);
            }

            production.Draw(masses, draws, objects);
        }

        new Span<VectorLanes>(objects, free).CopyTo(new(outgoing + inside, free));
        for (int i = 0; i < decays.Length; i++)
        {
            decays[i].Draw(Moving.Freely(objects[free + i], masses[free + i]), Everywhere, draws, outgoing);
        }
    }

    /// <summary>
    /// The mean over the choices of the jets inside the clusters. The integrand is symmetric in the jets, so the mean may stand
    /// for the density of drawing them in their one order.
    /// </summary>
    public Lanes Density(Proposal proposal, VectorLanes* outgoing)
    {
        DecayDensity = isPlain ? Lanes.One : default;
        Lanes density = isPlain ? production!.Density(proposal, masses, outgoing) : MeanOverJets(0, proposal, outgoing);
        return density & (density > 0);
    }

    private Lanes MeanOverJets(int slot, Proposal proposal, VectorLanes* outgoing)
    {
        if (slot == inside)
        {
            return InThisOrder(proposal, outgoing);
        }

        Lanes sum = default;
        for (int jet = slot; jet < collision.Jets; jet++)
        {
            (outgoing[slot], outgoing[jet]) = (outgoing[jet], outgoing[slot]);
            sum += MeanOverJets(slot + 1, proposal, outgoing);
            (outgoing[slot], outgoing[jet]) = (outgoing[jet], outgoing[slot]);
        }

        return sum * (1.0 / (collision.Jets - slot));
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private Lanes InThisOrder(Proposal proposal, VectorLanes* outgoing)
    {
        Lanes density = Lanes.One;
        for (int i = 0; i < decays.Length && density != default; i++)
        {
            objects[free + i] = decays[i].Cluster.MomentumIn(outgoing);
            masses[free + i] = decays[i].MassOf(objects[free + i]);
            density *= production is null ? Lanes.One : decays[i].MassDensity(masses[free + i], new(collision.Energy), proposal);
        }

        for (int i = 0; i < decays.Length && density != default; i++)
        {
            density *= decays[i].Density(Moving.Freely(objects[free + i], masses[free + i]), proposal, outgoing);
        }

        DecayDensity += density & (density > 0);
        if (production is not null && density != default)
        {
            new Span<VectorLanes>(outgoing + inside, free).CopyTo(new(objects, free));
            density *= production.Density(proposal, masses, objects);
        }

        return density & (density > 0);
    }
}
