using System.Runtime.CompilerServices;
using Jetwise.Numerics;

namespace Jetwise.Sampling;

/// <summary>
/// Draws the mass of a <see cref="Cluster"/> and its decay, two parts at a time, with the measure ds/2π for each mass and
/// |p| dΩ / (16π² m) for each decay.
/// </summary>
/// <remarks>
/// Spins shape the decay about a few axes in the cluster's rest frame: the two beams, and what the cluster recoils against. So
/// the direction is a mixture of adapted curves in cos θ, one about each axis.
/// </remarks>
internal sealed class DecaySampler
{
    private const int Axes = 3;

    private readonly MassMap? massMap;
    private readonly Table splitChoice;
    private readonly Split[] splits;

    public DecaySampler(Cluster cluster, ProposalLayout layout)
    {
        Cluster = cluster;
        massMap = cluster.IsOnShell ? null : new(cluster, layout);
        splits = Array.ConvertAll(cluster.Splits, parts => new Split(
            new(parts.First, layout), new(parts.Second, layout), layout.Choice(1, 1, 1),
            [.. Enumerable.Range(0, Axes).Select(_ => layout.Curve(13, _ => 1))]));
        splitChoice = splits.Length > 1 ? layout.Choice([.. splits.Select(_ => 1.0)]) : default;
    }

    public Cluster Cluster { get; }

    /// <summary>A massless momentum against the flight of <paramref name="p"/>, which gives the axis of its helicity.</summary>
    public static FourMomentum Against(FourMomentum p) =>
        Math.Sqrt(p.PtSquared + (p.Pz * p.Pz)) is > 0 and var size ? new(size, -p.Px, -p.Py, -p.Pz) : new(1, 1, 0, 0);

    /// <summary>A mass of at most <paramref name="room"/>, or NaN if the cluster does not fit.</summary>
    public double DrawMass(double room, Proposal proposal, RandomStream random, DrawLog draws) =>
        massMap?.Draw(room, proposal, random, draws) ?? (Cluster.LeastMass < room ? Cluster.LeastMass : double.NaN);

    public double MassOf(FourMomentum p) => massMap is null ? Cluster.LeastMass : p.Mass;

    public double MassDensity(double mass, double room, Proposal proposal) => massMap?.Density(mass, room, proposal) ?? 1;

    /// <summary>Fills the slots of the cluster and of all that it decays to; false if there is no room for them.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public bool Draw(Moving whole, Proposal proposal, RandomStream random, Span<FourMomentum> outgoing, DrawLog draws)
    {
        if (Cluster.Slot >= 0)
        {
            outgoing[Cluster.Slot] = whole.Momentum;
        }

        if (splits.Length == 0)
        {
            return true;
        }

        Split split = splits[splits.Length > 1 ? proposal.Choose(splitChoice, random, draws) : 0];
        double first = split.First.DrawMass(whole.Mass - split.Second.Cluster.LeastMass, proposal, random, draws);
        double second = first >= 0 ? split.Second.DrawMass(whole.Mass - first, proposal, random, draws) : double.NaN;
        double size = SizeOfMomenta(whole.Mass, first, second);
        if (!(size > 0))
        {
            return false;
        }

        int axis = proposal.Choose(split.Axis, random, draws);
        double cos = (2 * proposal.Draw(split.Cosines[axis], random, draws)) - 1;
        FourMomentum n = Turned(AxisOf(axis, whole).BoostedInto(whole.Momentum), cos, Math.Tau * random.Next());
        FourMomentum a = new FourMomentum(Math.Sqrt((size * size) + (first * first)), size * n.Px, size * n.Py, size * n.Pz)
            .BoostedFrom(whole.Momentum);
        FourMomentum b = whole.Momentum - a;
        return double.IsFinite(a.E) && split.First.Draw(new(a, first, b), proposal, random, outgoing, draws)
            && split.Second.Draw(new(b, second, a), proposal, random, outgoing, draws);
    }

    /// <summary>The density of the decay at a given mass, summed over the splits.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public double Density(Moving whole, Proposal proposal, ReadOnlySpan<FourMomentum> outgoing)
    {
        double density = splits.Length == 0 ? 1 : 0;
        for (int i = 0; i < splits.Length; i++)
        {
            (DecaySampler one, DecaySampler other, Table axes, Table[] cosines) = splits[i];
            FourMomentum a = one.Cluster.MomentumIn(outgoing), b = other.Cluster.MomentumIn(outgoing);
            double first = one.MassOf(a), second = other.MassOf(b), size = SizeOfMomenta(whole.Mass, first, second);
            double masses = one.MassDensity(first, whole.Mass - other.Cluster.LeastMass, proposal)
                * other.MassDensity(second, whole.Mass - first, proposal);
            if (!(masses > 0 && size > 0))
            {
                continue;
            }

            // In the rest frame, a·r = E_a E_r − |a| |r| cos θ.
            double energy = Math.Sqrt((size * size) + (first * first)), angles = 0;
            for (int axis = 0; axis < Axes; axis++)
            {
                FourMomentum r = AxisOf(axis, whole);
                double own = r.Dot(whole.Momentum) / whole.Mass;
                double cos = ((energy * own) - a.Dot(r)) / (size * Math.Sqrt((own * own) - r.MassSquared));
                angles += proposal.Probability(axes, axis) * proposal.Density(cosines[axis], Math.Clamp(0.5 + (0.5 * cos), 0, 1));
            }

            density += (splits.Length > 1 ? proposal.Probability(splitChoice, i) : 1) * masses * angles * 4 * Math.PI
                * whole.Mass / size
                * one.Density(new(a, first, b), proposal, outgoing) * other.Density(new(b, second, a), proposal, outgoing);
        }

        return density / Cluster.OnShellFactor;
    }

    private static FourMomentum AxisOf(int axis, in Moving whole) => axis == 2 ? whole.Recoil : new(1, 0, 0, 1 - (2 * axis));

    private static double SizeOfMomenta(double mass, double first, double second) =>
        Math.Sqrt(
            (mass - first - second) * (mass + first + second) * (mass - first + second) * (mass + first - second)) / (2 * mass);

    /// <summary>The unit vector at the polar angle θ and the azimuth φ about the direction of <paramref name="axis"/>.</summary>
    private static FourMomentum Turned(FourMomentum axis, double cos, double phi)
    {
        double scale = 1 / Math.Sqrt(axis.PtSquared + (axis.Pz * axis.Pz)), sin = Math.Sqrt(1 - (cos * cos));
        (double x, double y, double z) = (scale * axis.Px, scale * axis.Py, scale * axis.Pz);
        (double sinPhi, double cosPhi) = Math.SinCos(phi);

        // The reflection that takes ±z to the axis, whichever is nearer, keeps the angle to it.
        double sign = double.CopySign(1, z), across = sin * ((x * cosPhi) + (y * sinPhi));
        double along = cos - (across / (1 + Math.Abs(z)));
        return new(1, (sin * cosPhi) + (along * x), (sin * sinPhi) + (along * y), (cos * z) - (sign * across));
    }

    /// <summary>The momentum of a cluster, its mass without rounding, and the momentum that gives its third axis.</summary>
    public readonly record struct Moving(FourMomentum Momentum, double Mass, FourMomentum Recoil);

    private sealed record Split(DecaySampler First, DecaySampler Second, Table Axis, Table[] Cosines);
}
