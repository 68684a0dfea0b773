using Jetwise.Numerics;

namespace Jetwise.Sampling;

/// <summary>
/// Draws the squared mass of a cluster from a mixture: a Breit-Wigner for each pole with a width, and ds / (s − s₀) for all else.
/// The mixture and the shape of each part adapt.
/// </summary>
internal sealed class MassMap
{
    private readonly Cluster cluster;
    private readonly Resonance[] peaks;
    private readonly Table choice;
    private readonly Table[] shapes;
    private readonly double origin;

    // Most clusters have the same range at every point.
    private readonly (double Start, double Span)[] ranges;
    private (double Low, double High) range;

    public MassMap(Cluster cluster, ProposalLayout layout)
    {
        this.cluster = cluster;
        peaks = Array.FindAll(cluster.Poles, pole => pole.Width > 0);
        bool IsInside(Resonance pole) => pole.Mass > cluster.LeastMass && pole.Mass < cluster.MostMass;
        choice = layout.Choice([.. peaks.Select(pole => IsInside(pole) ? 4 : 0.5), 1]);
        shapes = [.. peaks.Select(_ => layout.Curve(9, _ => 1)), layout.Curve(25, t => 0.01 + Math.Exp(-5 * t))];
        ranges = new (double, double)[shapes.Length];

        // The continuum follows the nearest pole below the range, such as the photon's, and stays at least 1 GeV² from it.
        double least = cluster.LeastMass * cluster.LeastMass;
        origin = least - Math.Max(1, cluster.Poles.Min(pole =>
            pole.Mass <= cluster.LeastMass ? least - (pole.Mass * pole.Mass) : Math.Max(least, pole.Mass * pole.Mass / 4)));
    }

    /// <summary>A mass of at most <paramref name="room"/>, or NaN if the cluster does not fit.</summary>
    public double Draw(double room, Proposal proposal, RandomStream random, DrawLog draws)
    {
        if (!SetRange(room))
        {
            return double.NaN;
        }

        int part = proposal.Choose(choice, random, draws);
        double u = ranges[part].Start + (ranges[part].Span * proposal.Draw(shapes[part], random, draws));
        double s = part < peaks.Length ? peaks[part].Mass * (peaks[part].Mass + (peaks[part].Width * Math.Tan(u)))
            : origin + Math.Exp(u);
        return Math.Sqrt(Math.Clamp(s, range.Low, range.High));
    }

    /// <summary>Per ds / 2π.</summary>
    public double Density(double mass, double room, Proposal proposal)
    {
        double s = mass * mass, density = 0;
        if (!SetRange(room) || !(s >= range.Low && s <= range.High))
        {
            return 0;
        }

        for (int part = 0; part < shapes.Length; part++)
        {
            double t = Math.Clamp((Variable(part, s) - ranges[part].Start) / ranges[part].Span, 0, 1);
            double slope = 1 / (s - origin);
            if (part < peaks.Length)
            {
                double off = s - (peaks[part].Mass * peaks[part].Mass), half = peaks[part].Mass * peaks[part].Width;
                slope = half / ((off * off) + (half * half));
            }

            density += proposal.Probability(choice, part) * proposal.Density(shapes[part], t) * slope / ranges[part].Span;
        }

        return Math.Tau * density;
    }

    private double Variable(int part, double s) => part < peaks.Length
        ? Math.Atan(((s / peaks[part].Mass) - peaks[part].Mass) / peaks[part].Width)
        : Math.Log(s - origin);

    private bool SetRange(double room)
    {
        double most = Math.Min(room, cluster.MostMass);
        if (most * most != range.High)
        {
            range = (cluster.LeastMass * cluster.LeastMass, most * most);
            for (int part = 0; part < ranges.Length; part++)
            {
                double start = Variable(part, range.Low);
                ranges[part] = (start, Variable(part, range.High) - start);
            }
        }

        return most > cluster.LeastMass;
    }
}
