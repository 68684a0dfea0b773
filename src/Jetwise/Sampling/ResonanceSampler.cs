using System.Numerics;
using System.Runtime.CompilerServices;
using Jetwise.Kinematics;
using Jetwise.Numerics;
using Jetwise.Observables;
using static Jetwise.Numerics.LaneMath;

namespace Jetwise.Sampling;

/// <summary>
/// The default sampler. It chooses a <see cref="Topology"/>, draws the masses of its clusters, produces those with the jets, and
/// lets them decay. The density is the sum over the topologies of the channel. In QCD there is one, and nothing decays.
/// </summary>
internal sealed unsafe class ResonanceSampler : ISampler
{
    private readonly Collision collision;
    private readonly CutFilter filter;
    private readonly ProposalLayout layout = new();
    private readonly TopologySampler[] topologies;

    /// <summary>By family of channels: its topologies, and the choice among them.</summary>
    private readonly (int[] Topologies, Table Choice)[] families;
    private readonly LaneDraws draws = new();
    private readonly Scratch memory = new();
    private readonly int[] counts;

    /// <param name="collision">The cuts and the topologies.</param>
    /// <param name="ofFamilies">The indices of those that each family of channels can have.</param>
    public ResonanceSampler(Collision collision, int[][] ofFamilies)
    {
        (this.collision, filter) = (collision, new CutFilter(collision.Cuts));
        topologies = Array.ConvertAll(collision.Topologies, topology => new TopologySampler(collision, topology, layout));
        Table NewChoice(int[] own) => layout.Choice([.. own.Select(_ => 1.0)]);

        // Without jets in a resonance the channels are alike, and learn faster together.
        Table? common = Array.TrueForAll(collision.Topologies, one => one.JetsInside == 0) ? NewChoice(ofFamilies[0]) : null;
        families = Array.ConvertAll(ofFamilies, own => (own, common ?? NewChoice(own)));
        counts = new int[topologies.Length];
    }

    public Proposal Untrained() => layout.Build();

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Draw(Proposal proposal, int family, RandomStream random, int attempts, PhaseSpaceBlock points, DrawLog[]? logs)
    {
        (int[] own, Table choice) = families[family];
        Array.Clear(counts);
        counts[0] = own.Length == 1 ? attempts : 0;
        for (int i = counts[0]; i < attempts; i++)
        {
            counts[proposal.Choose(choice, random)]++;
        }

        VectorLanes* momenta = memory.Take<VectorLanes>(points.Legs);
        draws.Use(proposal, random, notesEntries: logs is not null);
        points.Clear();
        for (int topology = 0; topology < own.Length; topology++)
        {
            for (int first = 0; first < counts[topology]; first += Lanes.Count)
            {
                draws.StartAt(first);
                topologies[own[topology]].Draw(draws, momenta + 2);
                Lanes fits = SetBeams(momenta, points.Legs) & (Lanes.Indices < counts[topology] - first);
                uint passing = filter.Passing(fits, momenta + 2, collision.Jets, collision.Partons, collision.Outgoing);
                int row = points.Count;
                for (points.Add(momenta, passing); passing != 0 && logs is not null; passing &= passing - 1, row++)
                {
                    draws.CopyEntries(BitOperations.TrailingZeroCount(passing), logs[row]);
                    logs[row].Add(choice.Start + topology);
                }
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Weigh(Proposal proposal, int family, PhaseSpaceBlock points)
    {
        (int[] own, Table choice) = families[family];
        for (int vector = 0; vector < points.Vectors; vector++)
        {
            VectorLanes* momenta = points.Momenta(vector);
            Lanes density = default, decays = default;
            for (int i = 0; i < own.Length; i++)
            {
                density += topologies[own[i]].Density(proposal, momenta + 2) * proposal.Probability(choice, i);
                decays += topologies[own[i]].DecayDensity * proposal.Probability(choice, i);
            }

            // Only rounding at the edge of a range can leave no density.
            points.PhaseSpaceWeight.Vector(vector) =
                (density > 0) & (1 / (collision.FixedEnergy ? density : density * momenta[0].T * momenta[1].T * 4));
            points.DecayDensity.Vector(vector) = decays;
        }
    }

    /// <summary>Sets the incoming partons. The mask holds where the beams can give them, and no energy is NaN.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private Lanes SetBeams(VectorLanes* momenta, int legs)
    {
        Lanes energy = default, along = default, fits = Everywhere;
        for (int leg = 2; leg < legs; leg++)
        {
            fits &= momenta[leg].T > 0;
            if (leg < 2 + collision.Outgoing)
            {
                (energy, along) = (energy + momenta[leg].T, along + momenta[leg].Z);
            }
        }

        Lanes first = new(collision.BeamEnergies.First), second = new(collision.BeamEnergies.Second);
        if (!collision.FixedEnergy)
        {
            fits &= (energy + along < first * 2) & (energy - along < second * 2);
            (first, second) = ((energy + along) * 0.5, (energy - along) * 0.5);
        }

        (momenta[0], momenta[1]) = (new(first, default, default, first), new(second, default, default, -second));
        return fits;
    }
}
