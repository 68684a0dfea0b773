using System.Runtime.CompilerServices;
using Jetwise.Numerics;
using static Jetwise.Numerics.LaneMath;

namespace Jetwise.Sampling;

/// <summary>
/// Draws the squared mass of a cluster from a mixture: a Breit-Wigner for each pole with a width, and ds / (s − s₀) for all else.
/// The mixture and the shape of each part adapt.
/// </summary>
internal sealed class MassMap
{
    private readonly Cluster cluster;
    private readonly Resonance[] peaks;
    private readonly Table choice, shapes;
    private readonly double origin, least;

    // The variable of each part at the two ends of the range. Most clusters have the same range at every point.
    private readonly Lanes[] starts, spans;
    private Lanes most = -Lanes.One;

    public MassMap(Cluster cluster, ProposalLayout layout)
    {
        (this.cluster, least) = (cluster, cluster.LeastMass * cluster.LeastMass);
        peaks = Array.FindAll(cluster.Poles, pole => pole.Width > 0);
        bool IsInside(Resonance pole) => pole.Mass > cluster.LeastMass && pole.Mass < cluster.MostMass;
        choice = layout.Choice([.. peaks.Select(pole => IsInside(pole) ? 4 : 0.5), 1]);
        int part = 0;
        shapes =
            layout.Rows(choice.Count, 1, () => layout.Curve(21, part++ < peaks.Length ? _ => 1 : t => 0.01 + Math.Exp(-5 * t)));

        // The continuum follows the nearest pole below the range, such as the photon's, and keeps its distance from it.
        double Distance(Resonance pole) =>
            pole.Mass <= cluster.LeastMass ? least - (pole.Mass * pole.Mass) : Math.Max(least, pole.Mass * pole.Mass / 4);
        double nearest = cluster.Poles.DefaultIfEmpty(new(0, Math.Min(cluster.MostMass, 1000), 0)).Min(Distance);
        origin = least - Math.Max(least is > 0 and < 1 ? least : 1, nearest);
        (starts, spans) = ([.. Enumerable.Range(0, choice.Count).Select(i => Variable(i, new(least)))], new Lanes[choice.Count]);
    }

    /// <summary>A mass of at most <paramref name="room"/>, or NaN if the cluster does not fit.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public Lanes Draw(Lanes room, Lanes active, LaneDraws draws)
    {
        Lanes fits = SetRange(room), part = draws.Choose(choice, default, active), t = draws.Draw(shapes, part, active);
        Lanes s = Exp(starts[^1] + (spans[^1] * t)) + origin;
        for (int i = 0; i < peaks.Length; i++)
        {
            ComplexLanes angle = Turn(starts[i] + (spans[i] * t));
            s = If(Is(part, i), ((angle.Im / angle.Re * peaks[i].Width) + peaks[i].Mass) * peaks[i].Mass, s);
        }

        return Sqrt(Min(Max(s, new(least)), most)) | ~fits;
    }

    /// <summary>Per ds / 2π.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public Lanes Density(Lanes mass, Lanes room, Proposal proposal)
    {
        Lanes fits = SetRange(room), s = mass * mass, density = default;
        for (int part = 0; part < starts.Length; part++)
        {
            Lanes inverse = 1 / spans[part], t = Clamped((Variable(part, s) - starts[part]) * inverse), stretch = s - origin;
            if (part < peaks.Length)
            {
                double half = peaks[part].Mass * peaks[part].Width;
                Lanes off = s - (peaks[part].Mass * peaks[part].Mass);
                stretch = (off * off * (1 / half)) + half;
            }

            density += proposal.Density(shapes, new(part), t) * inverse * proposal.Probability(choice, part) / stretch;
        }

        return (density * Math.Tau) & fits & (s > least * (1 - 1e-9)) & (s < most * (1 + 1e-9));
    }

    private Lanes Variable(int part, Lanes s) => part < peaks.Length
        ? Atan2((s * (1 / peaks[part].Mass)) - peaks[part].Mass, new(peaks[part].Width))
        : Log(s - origin);

    /// <summary>Returns where there is any room.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private Lanes SetRange(Lanes room)
    {
        Lanes fits = room > cluster.LeastMass, heaviest = Min(If(fits, room, new(cluster.LeastMass + 1)), new(cluster.MostMass));
        if (heaviest * heaviest != most)
        {
            most = heaviest * heaviest;
            for (int part = 0; part < spans.Length; part++)
            {
                spans[part] = Variable(part, most) - starts[part];
            }
        }

        return fits & (heaviest > cluster.LeastMass);
    }
}
