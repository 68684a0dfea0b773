using System.Numerics;
using System.Runtime.CompilerServices;
using Jetwise.Kinematics;
using Jetwise.Numerics;
using Jetwise.Observables;
using static Jetwise.Numerics.LaneMath;
using static Jetwise.Sampling.DecaySampler;

namespace Jetwise.Sampling;

/// <summary>
/// The sampler of a <see cref="Collider"/>. It draws what the beams bring, then the hard process along its diagrams, and then the
/// decay chains.
/// </summary>
internal sealed unsafe class TreeSampler : ISampler
{
    /// <summary>
    /// Rounding blurs the virtuality of a photon of energy ω from a beam of energy E by about a fifth of this share of E ω.
    /// </summary>
    public const double Resolution = 1e-15;

    private readonly Collision collision;
    private readonly Collider collider;
    private readonly CutFilter filter;
    private readonly ProposalLayout layout = new();
    private readonly BeamSampler beams;
    private readonly TreeProduction production;
    private readonly DecaySampler[] decays;
    private readonly LaneDraws draws = new();
    private readonly Scratch memory = new();

    // Of each point that waits for its vector to fill.
    private readonly BeamDraw[] incoming = new BeamDraw[Lanes.Count];
    private readonly DrawLog[] entries = [.. Enumerable.Range(0, Lanes.Count).Select(_ => new DrawLog())];

    // The particles that only their mass keeps from following a beam, once they have given off a massless one.
    private readonly (int Slot, int Beam)[] grazing;

    public TreeSampler(Collision collision, PhaseSpaceTree tree)
    {
        (this.collision, collider, filter) = (collision, tree.Collider, new(collision.Cuts));
        (beams, production) = (new(tree, layout), new(tree, layout));
        decays = [.. tree.Leaves.Where(leaf => leaf.Splits.Length > 0).Select(leaf => new DecaySampler(leaf, layout))];
        grazing =
        [
            .. from leaf in tree.Leaves
               from beam in Enumerable.Range(0, 2)
               where leaf.MostMass > 0 && leaf.MostMass == collider[beam].Mass
                   && tree.Poles.Exchanged(leaf.Slots, beam).Any(line => line.Mass == 0)
               select (leaf.Slot, beam),
        ];
    }

    public Proposal Untrained() => layout.Build();

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Draw(Proposal proposal, int family, RandomStream random, int attempts, PhaseSpaceBlock points, DrawLog[]? logs)
    {
        VectorLanes* momenta = memory.TakeZeroed<VectorLanes>(points.Legs);
        points.Clear();
        for (int left = attempts, filled = 0; left-- > 0;)
        {
            entries[filled].Clear();
            ref BeamDraw own = ref incoming[filled];
            own = beams.Draw(proposal, random, entries[filled]);
            if (Math.Abs(own.Weight) > 0 && production.Draw(own, proposal, random, entries[filled], momenta + 2, filled))
            {
                momenta[0].Set(filled, own.First.Boosted(1));
                momenta[1].Set(filled++, own.Second.Boosted(1));
            }

            if (filled == Lanes.Count || (left == 0 && filled > 0))
            {
                AddPassing(momenta, filled, points, logs);
                filled = 0;
            }
        }

        if (decays.Length > 0)
        {
            draws.Use(proposal, random, notesEntries: logs is not null);
            DrawDecays(points, logs);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Weigh(Proposal proposal, int family, PhaseSpaceBlock points)
    {
        for (int vector = 0; vector < points.Vectors; vector++)
        {
            VectorLanes* momenta = points.Momenta(vector);
            Lanes ofDecays = Lanes.One;
            foreach (DecaySampler decay in decays)
            {
                ofDecays *= decay.Density(Parent(decay, momenta), proposal, momenta + 2);
            }

            Lanes density = ofDecays * production.Density(proposal, momenta, (collider.First.Mass, collider.Second.Mass));
            points.DecayDensity.Vector(vector) = ofDecays;
            points.PhaseSpaceWeight.Vector(vector) = (density > 0) & (points.PhaseSpaceWeight.Vector(vector) / density);
        }
    }

    private static Moving Parent(DecaySampler decay, VectorLanes* momenta) =>
        Moving.Freely(momenta[2 + decay.Cluster.Slot], decay.MassOf(momenta[2 + decay.Cluster.Slot]));

    /// <summary>The lanes after the last row must hold numbers too.</summary>
    private static void Set(Column column, int row, double value)
    {
        ref Lanes vector = ref column.Vector(ColumnBlock.VectorOf(row));
        vector = If(Lanes.Indices < ColumnBlock.LaneOf(row), vector, new(value));
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void AddPassing(VectorLanes* momenta, int count, PhaseSpaceBlock points, DrawLog[]? logs)
    {
        Lanes fits = Lanes.Indices < count;
        foreach ((int slot, int beam) in grazing)
        {
            VectorLanes photon = momenta[beam] - momenta[2 + slot];
            fits &= -photon.Dot(photon) > momenta[beam].T * Vector.Abs(photon.T) * Resolution;
        }

        uint passing = filter.Passing(fits, momenta + 2, collision.Jets, collision.Partons, collision.Outgoing);
        int row = points.Count;
        for (points.Add(momenta, passing); passing != 0; passing &= passing - 1, row++)
        {
            int lane = BitOperations.TrailingZeroCount(passing);
            Set(points.PhaseSpaceWeight, row, incoming[lane].Weight);
            if (points.HasBeamEnergies)
            {
                Set(points.BeamEnergy(0), row, incoming[lane].Energies.First);
                Set(points.BeamEnergy(1), row, incoming[lane].Energies.Second);
            }

            logs?[row].Clear();
            logs?[row].Add(entries[lane]);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void DrawDecays(PhaseSpaceBlock points, DrawLog[]? logs)
    {
        Span<uint> physical = stackalloc uint[points.Vectors];
        for (int vector = 0; vector < points.Vectors; vector++)
        {
            VectorLanes* momenta = points.Momenta(vector);
            draws.StartAt(vector * Lanes.Count);
            foreach (DecaySampler decay in decays)
            {
                decay.Draw(Parent(decay, momenta), Everywhere, draws, momenta + 2);
            }

            Lanes fits = Everywhere;
            for (int leg = 2 + collision.Outgoing; leg < points.Legs; leg++)
            {
                fits &= momenta[leg].T > 0;
            }

            physical[vector] = Simd.Bits(fits);
            for (int lane = 0; logs is not null && lane < points.RowsIn(vector); lane++)
            {
                draws.CopyEntries(lane, entries[0]);
                logs[(vector * Lanes.Count) + lane].Add(entries[0]);
            }
        }

        points.Keep(physical);
    }
}
