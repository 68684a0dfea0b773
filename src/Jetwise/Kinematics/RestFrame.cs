namespace Jetwise.Kinematics;

/// <summary>The frame in which helicities are defined. It is reached by a boost from that of the incoming particles.</summary>
/// <param name="Incoming">The number of those, which are the first legs.</param>
/// <param name="Legs">The legs whose sum is at rest in it; none for the frame of the incoming particles itself.</param>
internal sealed record RestFrame(int Incoming, int[] Legs)
{
    /// <summary>Takes the momenta of a point there.</summary>
    public void Enter(Span<FourMomentum> point)
    {
        Boost(point, Incoming == 1 ? point[0] : point[0] + point[1]);
        FourMomentum sum = default;
        foreach (int leg in Legs)
        {
            sum += point[leg];
        }

        if (Legs.Length > 0)
        {
            Boost(point, sum);
        }
    }

    private static void Boost(Span<FourMomentum> point, FourMomentum frame)
    {
        foreach (ref FourMomentum p in point)
        {
            // A particle at rest has its spin along +z, and not along what rounding has left of its momentum.
            p = p.BoostedInto(frame);
            p = p.PtSquared + (p.Pz * p.Pz) < 1e-16 * p.E * p.E ? new(p.E, 0, 0, 1e-20 * p.E) : p;
        }
    }
}
