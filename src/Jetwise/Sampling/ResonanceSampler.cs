using System.Runtime.CompilerServices;
using Jetwise.Kinematics;
using Jetwise.Numerics;
using Jetwise.Observables;
using static Jetwise.Numerics.LaneMath;

namespace Jetwise.Sampling;

/// <summary>
/// The default sampler. It chooses a <see cref="Topology"/>, draws the masses of its clusters, produces those with the jets, and
/// lets them decay. The density is the sum over all topologies. In QCD there is one, and nothing decays.
/// </summary>
internal sealed unsafe class ResonanceSampler : ISampler
{
    private readonly Collision collision;
    private readonly CutFilter filter;
    private readonly ProposalLayout layout = new();
    private readonly TopologySampler[] topologies;
    private readonly Table choice;
    private readonly LaneDraws draws = new();
    private readonly Scratch memory = new();
    private readonly int[] counts;

    public ResonanceSampler(Collision collision)
    {
        (this.collision, filter) = (collision, new CutFilter(collision.Cuts));
        topologies = Array.ConvertAll(collision.Topologies, topology => new TopologySampler(collision, topology, layout));
        choice = layout.Choice([.. topologies.Select(_ => 1.0)]);
        counts = new int[topologies.Length];
    }

    public Proposal Untrained() => layout.Build();

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public int Draw(Proposal proposal, RandomStream random, ReadOnlySpan<SampledPoint> points, bool isTraining)
    {
        Array.Clear(counts);
        counts[0] = topologies.Length == 1 ? points.Length : 0;
        for (int i = counts[0]; i < points.Length; i++)
        {
            counts[proposal.Choose(choice, random)]++;
        }

        int legs = points[0].Momenta.Length, passed = 0;
        VectorLanes* momenta = memory.Take<VectorLanes>(legs);
        draws.Use(proposal, random, isTraining);
        for (int topology = 0; topology < counts.Length; topology++)
        {
            for (int first = 0; first < counts[topology]; first += Lanes.Count)
            {
                draws.StartAt(first);
                topologies[topology].Draw(draws, momenta + 2);
                Lanes fits = SetBeams(momenta, legs);
                fits &= filter.MayPass(momenta + 2, collision.Jets, collision.Outgoing, out Lanes isInDoubt);
                Transposition.ToRows(momenta, legs);
                for (int lane = 0; lane < Math.Min(Lanes.Count, counts[topology] - first); lane++)
                {
                    SampledPoint point = points[passed];
                    if (Simd.Lane(ref fits, lane) != 0
                        && Passes(momenta, lane, point.Momenta, Simd.Lane(ref isInDoubt, lane) != 0))
                    {
                        passed++;
                        if (isTraining)
                        {
                            draws.CopyEntries(lane, point.Draws);
                            point.Draws.Add(choice.Start + topology);
                        }
                    }
                }
            }
        }

        return passed;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Weigh(Proposal proposal, ReadOnlySpan<SampledPoint> points)
    {
        for (int first = 0; first < points.Length; first += Lanes.Count)
        {
            int count = Math.Min(Lanes.Count, points.Length - first);
            VectorLanes* momenta = memory.Take<VectorLanes>(points[0].Momenta.Length);
            SampledPoint.Load(points[first..], momenta);
            Lanes density = default, decays = default;
            for (int i = 0; i < topologies.Length; i++)
            {
                density += topologies[i].Density(proposal, momenta + 2) * proposal.Probability(choice, i);
                decays += topologies[i].DecayDensity * proposal.Probability(choice, i);
            }

            // Only rounding at the edge of a range can leave no density.
            Lanes weight = (density > 0) & (1 / (collision.FixedEnergy ? density : density * momenta[0].T * momenta[1].T * 4));
            for (int lane = 0; lane < count; lane++)
            {
                points[first + lane].PhaseSpaceWeight = Simd.Lane(ref weight, lane);
                points[first + lane].DecayDensity = Simd.Lane(ref decays, lane);
            }
        }
    }

    /// <summary>Sets the incoming partons. Returns 1 where the beams can give them, and all momenta are numbers.</summary>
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
        return Count(fits);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private bool Passes(VectorLanes* momenta, int lane, FourMomentum[] point, bool isInDoubt)
    {
        for (int leg = 0; leg < point.Length; leg++)
        {
            point[leg] = Transposition.Row(momenta + leg, lane);
        }

        return !isInDoubt
            || filter.Passes(new FinalState(point.AsSpan(2, collision.Outgoing), collision.Jets, collision.Partons));
    }
}
