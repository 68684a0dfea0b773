using System.Runtime.CompilerServices;
using Jetwise.Kinematics;
using Jetwise.Numerics;
using static Jetwise.Numerics.LaneMath;
using static Jetwise.Sampling.DecaySampler;

namespace Jetwise.Sampling;

/// <summary>Draws the outgoing momenta as one <see cref="Topology"/> sees them, and gives its density for any point.</summary>
[SkipLocalsInit]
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
    private readonly double choices;

    // For each slot of a jet inside a cluster, all such slots of that cluster. Then the jet that stands in each slot at present.
    private readonly int[] sisters, jetAt;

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
        choices = (double)Combinatorics.Factorial(collision.Jets) / Combinatorics.Factorial(free);
        (sisters, jetAt) = (new int[inside], [.. Enumerable.Range(0, collision.Jets)]);
        for (int slot = 0; slot < inside; slot++)
        {
            sisters[slot] =
                Array.Find(topology.Clusters, cluster => (cluster.Slots >> slot & 1) != 0)!.Slots & ((1 << inside) - 1);
        }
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
        Lanes density = isPlain ? production!.Density(proposal, masses, outgoing)
            : SumOverSets(0, proposal, outgoing) * (1 / choices);
        return density & (density > 0);
    }

    /// <summary>The production does not know the order of the jets inside a cluster, so each set of them comes once.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private Lanes SumOverSets(int slot, Proposal proposal, VectorLanes* outgoing)
    {
        if (slot == inside)
        {
            return OfTheseSets(proposal, outgoing);
        }

        Lanes sum = default;
        int earlier = sisters[slot] & ((1 << slot) - 1), last = earlier == 0 ? -1 : jetAt[int.Log2(earlier)];
        for (int other = slot; other < collision.Jets; other++)
        {
            if (jetAt[other] > last)
            {
                Swap(slot, other, outgoing);
                sum += SumOverSets(slot + 1, proposal, outgoing);
                Swap(slot, other, outgoing);
            }
        }

        return sum;
    }

    /// <summary>The density of one cluster's decay, summed over the orders of its jets in some slots.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private Lanes SumOverOrders(int cluster, int slots, Proposal proposal, VectorLanes* outgoing)
    {
        if (int.PopCount(slots) < 2)
        {
            Lanes density =
                decays[cluster].Density(Moving.Freely(objects[free + cluster], masses[free + cluster]), proposal, outgoing);
            return density & (density > 0);
        }

        Lanes sum = default;
        for (int rest = slots, first = int.TrailingZeroCount(slots); rest != 0; rest &= rest - 1)
        {
            Swap(first, int.TrailingZeroCount(rest), outgoing);
            sum += SumOverOrders(cluster, slots & (slots - 1), proposal, outgoing);
            Swap(first, int.TrailingZeroCount(rest), outgoing);
        }

        return sum;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Swap(int slot, int other, VectorLanes* outgoing) =>
        (outgoing[slot], outgoing[other], jetAt[slot], jetAt[other]) =
            (outgoing[other], outgoing[slot], jetAt[other], jetAt[slot]);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private Lanes OfTheseSets(Proposal proposal, VectorLanes* outgoing)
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
            density *= SumOverOrders(i, decays[i].Cluster.Slots & ((1 << inside) - 1), proposal, outgoing);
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
