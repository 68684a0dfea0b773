using System.Numerics;
using System.Runtime.CompilerServices;
using Jetwise.Kinematics;
using Jetwise.Numerics;
using static Jetwise.Numerics.LaneMath;

namespace Jetwise.Sampling;

/// <summary>
/// Production by parton beams. An <see cref="AntennaChain"/> draws all objects but two, into which the remaining momentum decays,
/// with cos θ ∝ tanh η about the z axis in its rest frame. The measure is |p| dΩ / (16π² M) × Π dpT² dy dφ / (32π³).
/// </summary>
internal sealed unsafe class FixedEnergyProduction : IProduction
{
    private readonly Collision collision;
    private readonly AntennaChain chain;
    private readonly Table polar;
    private readonly int count;
    private readonly double widest, tanh, measure;

    public FixedEnergyProduction(Collision collision, Cluster[] objects, ProposalLayout layout)
    {
        (this.collision, count) = (collision, objects.Length);
        chain = new AntennaChain(collision, objects, layout);
        polar = layout.Curve(33, _ => 1);
        widest = Math.Clamp(Math.Log(collision.Energy / chain.Kinds.Min(kind => kind.Lowest)), 1, 12);
        tanh = Math.Tanh(widest);
        measure = Math.Pow(32 * Math.Pow(Math.PI, 3), 2 - count) * Combinatorics.Factorial(count);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Draw(Lanes* masses, LaneDraws draws, VectorLanes* objects)
    {
        chain.Shuffle(-Lanes.One, draws);
        chain.DrawPts(count - 2, masses, draws);
        Drawn previous = default, next = default;
        for (int rank = 0; rank < count - 2; rank++, previous = next)
        {
            chain.Select(rank, ref next);
            chain.DrawDirection(rank == 0 ? null : &previous, &next, Everywhere, draws);
            chain.Direct(rank, next.Rapidity, next.Phi);
        }

        (double forward, double backward) = collision.BeamEnergies;
        VectorLanes rest = new(new(forward + backward), default, default, new(forward - backward));
        Lanes first = default, second = default;
        for (int i = 0; i < count; i++)
        {
            ComplexLanes pt = chain.Objects[i].Pt * Turn(chain.Objects[i].Phi);
            objects[i] = chain.Objects[i].Momentum(pt.Re, pt.Im);
            rest -= VectorLanes.If(chain.Ranks[i] < count - 2, objects[i], default);
            first = If(Is(chain.Ranks[i], count - 2), masses[i], first);
            second = If(Is(chain.Ranks[i], count - 1), masses[i], second);
        }

        Lanes mass = Sqrt(rest.Dot(rest)) | ~(rest.T > 0), size = DecaySampler.SizeOfMomenta(mass, first, second);
        Lanes exp = Exp(((draws.Draw(polar, default, Everywhere) * 2) - 1) * (2 * widest)), cos = (exp - 1) / ((exp + 1) * tanh);
        ComplexLanes across = size * Sqrt(Max(default, 1 - (cos * cos))) * Simd.Phase(draws.Uniform());
        VectorLanes one =
            new VectorLanes(Sqrt((size * size) + (first * first)), across.Re, across.Im, size * cos).BoostedFrom(rest, mass);
        for (int i = 0; i < count; i++)
        {
            objects[i] = VectorLanes.If(
                chain.Ranks[i] < count - 2, objects[i], VectorLanes.If(chain.Ranks[i] < count - 1, one, rest - one));
        }
    }

    /// <summary>Summed over the pair that closes the event and the orders of the others.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public Lanes Density(Proposal proposal, Lanes* masses, VectorLanes* objects)
    {
        chain.SumOrders(proposal, masses, objects, count - 2);
        Lanes density = default;
        for (int i = 0; i < count; i++)
        {
            for (int j = 0; j < i; j++)
            {
                int others = chain.Orders.All ^ (1 << i) ^ (1 << j);
                VectorLanes pair = objects[i] + objects[j];
                Lanes mass = Sqrt(pair.Dot(pair));
                VectorLanes decay = objects[i].BoostedInto(pair, mass);
                Lanes size = Sqrt(decay.PtSquared + (decay.Z * decay.Z)), x = decay.Z / size * tanh;
                Lanes t = Clamped((Log((x + 1) / (1 - x)) * (0.25 / widest)) + 0.5);
                Lanes eitherWay = proposal.Density(polar, default, t) + proposal.Density(polar, default, 1 - t);
                Lanes term = eitherWay * (4 * Math.PI * tanh / widest) * mass / ((1 - (x * x)) * size)
                    * chain.Orders.Through(others) * chain.Pts(others, proposal);

                // A pair so nearly collinear that it has no rest frame adds nothing beside the terms of the collinear peak.
                density += term & (Vector.Abs(term) < double.MaxValue);
            }
        }

        return density * (1 / measure);
    }
}
