using System.Numerics;
using System.Runtime.CompilerServices;
using Jetwise.Kinematics;
using Jetwise.Numerics;
using static Jetwise.Numerics.LaneMath;

namespace Jetwise.Sampling;

/// <summary>
/// Draws the mass of a <see cref="Cluster"/> and its decay, two parts at a time, with the measure ds/2π for each mass and
/// |p| dΩ / (16π² m) for each decay.
/// </summary>
/// <remarks>
/// Spins shape the decay about a few axes in the cluster's rest frame: the two beams, and what the cluster recoils against. So
/// the direction is a mixture of adapted curves in cos θ, one about each axis.
/// </remarks>
[SkipLocalsInit]
internal sealed unsafe class DecaySampler
{
    private const int Axes = 3;

    private readonly MassMap? massMap;
    private readonly Table splitChoice;
    private readonly Split[] splits;

    public DecaySampler(Cluster cluster, ProposalLayout layout, bool isProduct = false)
    {
        Cluster = cluster;
        massMap = cluster.IsOnShell ? null : new(cluster, layout);
        splits = Array.ConvertAll(cluster.Splits, parts => new Split(
            new(parts.First, layout, true), new(parts.Second, layout, true), layout.Choice(1, 1, isProduct ? 20 : 1),
            layout.Rows(Axes, 1, () => layout.Curve(13, _ => 1))));
        splitChoice = splits.Length > 1 ? layout.Choice([.. splits.Select(_ => 1.0)]) : default;
    }

    public Cluster Cluster { get; }

    /// <summary>|p| of two particles in their common rest frame; NaN if they do not fit.</summary>
    public static Lanes SizeOfMomenta(Lanes mass, Lanes first, Lanes second) =>
        Sqrt((mass - first - second) * (mass + first + second))
            * Sqrt((mass - first + second) * (mass + first - second)) / (mass * 2);

    /// <summary>A mass of at most <paramref name="room"/>, or NaN if the cluster does not fit.</summary>
    public Lanes DrawMass(Lanes room, Lanes active, LaneDraws draws) =>
        massMap?.Draw(room, active, draws) ?? (new Lanes(Cluster.LeastMass) | ~(room > Cluster.LeastMass));

    public Lanes MassOf(in VectorLanes p) => massMap is null ? new(Cluster.LeastMass) : Sqrt(Max(default, p.Dot(p)));

    public Lanes MassDensity(Lanes mass, Lanes room, Proposal proposal) => massMap?.Density(mass, room, proposal) ?? Lanes.One;

    /// <summary>In the active lanes, fills the slots of the cluster and of all that it decays to.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Draw(in Moving whole, Lanes active, LaneDraws draws, VectorLanes* outgoing)
    {
        if (Cluster.Slot >= 0)
        {
            outgoing[Cluster.Slot] = VectorLanes.If(active, whole.Momentum, outgoing[Cluster.Slot]);
        }

        Lanes chosen = splits.Length > 1 ? draws.Choose(splitChoice, default, active) : default;
        for (int i = 0; i < splits.Length; i++)
        {
            (DecaySampler one, DecaySampler other, Table axes, Table cosines) = splits[i];
            Lanes isIt = active & Is(chosen, i), first = one.DrawMass(whole.Mass - other.Cluster.LeastMass, isIt, draws);
            Lanes second = other.DrawMass(whole.Mass - first, isIt, draws), size = SizeOfMomenta(whole.Mass, first, second);
            Lanes axis = draws.Choose(axes, default, isIt), cos = (draws.Draw(cosines, axis, isIt) * 2) - 1;
            VectorLanes along = VectorLanes.If(axis > 1, whole.Recoil, new(Lanes.One, default, default, 1 - axis - axis));
            VectorLanes a = size * Turned(along.BoostedInto(whole.Momentum, whole.Mass), cos, draws.Uniform());
            a.T = Sqrt((size * size) + (first * first));
            a = a.BoostedFrom(whole.Momentum, whole.Mass);
            VectorLanes b = whole.Momentum - a;
            one.Draw(new(a, first, b), isIt, draws, outgoing);
            other.Draw(new(b, second, a), isIt, draws, outgoing);
        }
    }

    /// <summary>The density of the decay at a given mass, summed over the splits.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public Lanes Density(in Moving whole, Proposal proposal, VectorLanes* outgoing)
    {
        Lanes density = splits.Length == 0 ? Lanes.One : default;
        for (int i = 0; i < splits.Length; i++)
        {
            (DecaySampler one, DecaySampler other, Table axes, Table cosines) = splits[i];
            VectorLanes a = one.Cluster.MomentumIn(outgoing), b = other.Cluster.MomentumIn(outgoing);
            Lanes first = one.MassOf(a), second = other.MassOf(b), size = SizeOfMomenta(whole.Mass, first, second);
            Lanes masses = one.MassDensity(first, whole.Mass - other.Cluster.LeastMass, proposal)
                * other.MassDensity(second, whole.Mass - first, proposal);
            Lanes fits = (masses > 0) & (size > 0);
            if (Vector.AsVectorInt64(fits) == default)
            {
                continue;
            }

            // In the rest frame, a·r = E_a E_r − |a| |r| cos θ.
            Lanes energy = Sqrt((size * size) + (first * first)), angles = default, inverse = 1 / whole.Mass;
            for (int axis = 0; axis < Axes; axis++)
            {
                VectorLanes r = axis == 2 ? whole.Recoil : new(Lanes.One, default, default, new(1 - (2 * axis)));
                Lanes own = r.Dot(whole.Momentum) * inverse;
                Lanes cos = ((energy * own) - a.Dot(r)) / (axis == 2 ? size * Sqrt((own * own) - r.Dot(r)) : size * own);
                angles += proposal.Density(cosines, new(axis), Clamped((cos * 0.5) + 0.5)) * proposal.Probability(axes, axis);
            }

            double chance = splits.Length > 1 ? proposal.Probability(splitChoice, i) : 1;
            density += fits & (masses * angles * (4 * Math.PI * chance) * whole.Mass / size
                * one.Density(new(a, first, b), proposal, outgoing) * other.Density(new(b, second, a), proposal, outgoing));
        }

        return density * (1 / Cluster.OnShellFactor);
    }

    /// <summary>The unit vector at the polar angle θ, and at a uniform azimuth, about the direction of an axis.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static VectorLanes Turned(in VectorLanes axis, Lanes cos, Lanes uniform)
    {
        VectorLanes n = 1 / Sqrt(axis.PtSquared + (axis.Z * axis.Z)) * axis;
        ComplexLanes flat = Sqrt(1 - (cos * cos)) * Simd.Phase(uniform);

        // The reflection that takes ±z to the axis, whichever is nearer, keeps the angle to it.
        Lanes across = (n.X * flat.Re) + (n.Y * flat.Im), along = cos - (across / (Vector.Abs(n.Z) + 1));
        return new(Lanes.One, flat.Re + (along * n.X), flat.Im + (along * n.Y), (cos * n.Z) - If(n.Z < 0, -across, across));
    }

    /// <summary>The momentum of a cluster, its mass without rounding, and the momentum that gives its third axis.</summary>
    public readonly struct Moving(in VectorLanes momentum, Lanes mass, in VectorLanes recoil)
    {
        public readonly VectorLanes Momentum = momentum, Recoil = recoil;
        public readonly Lanes Mass = mass;

        /// <summary>With a massless momentum against its flight, which gives the axis of its helicity.</summary>
        public static Moving Freely(in VectorLanes p, Lanes mass)
        {
            Lanes size = Sqrt(p.PtSquared + (p.Z * p.Z));
            return new(p, mass,
                VectorLanes.If(size > mass * 1e-6, new(size, -p.X, -p.Y, -p.Z), new(Lanes.One, Lanes.One, default, default)));
        }
    }

    private sealed record Split(DecaySampler First, DecaySampler Second, Table Axis, Table Cosines);
}
