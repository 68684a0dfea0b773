using System.Runtime.CompilerServices;
using Jetwise.Amplitudes;
using Jetwise.Model;
using Jetwise.Numerics;

namespace Jetwise.Integrand;

/// <summary>
/// An estimate of how much each colour ring contributes at a point: the antenna 1/(s₁₂ s₂₃ … sₙ₁), in which a quark line is an
/// antiquark followed by its quark, a bond. It shares a full-colour square among the rings, and guides the
/// choice of colours. One instance serves one thread.
/// </summary>
internal sealed class RingAntenna(Job job)
{
    private const int Stride = LegStates.MaxPartons;

    /// <summary>
    /// A bond keeps this much where its estimate vanishes. Less lets rare rings have large weights, and more wastes points on
    /// them.
    /// </summary>
    private const double LeastBond = 0.002;

    private readonly int legs = job.Legs, jets = job.Process.Jets, hard = 2 + job.Process.Outgoing;
    private readonly double exchanged = job.Process.Orders.Exchanges > 0
        ? Math.Pow(job.Process.Model.Mass(ParticleTable.W), 2) : 0;

    // Every ring starts at leg 0, and the other legs are the nodes.
    private readonly PathSum paths = new(job.Legs - 1);
    private readonly double[] plain = new double[Stride * Stride], chosen = new double[Stride * Stride];
    private readonly double[] closing = new double[job.Legs - 1];
    private FourMomentum[] momenta = [];
    private double total, emitted;

    /// <summary>What may join a leg to the next in a ring.</summary>
    public enum Link : byte
    {
        None,
        Colour,
        Bond,

        /// <summary>A line that emits an electroweak boson, whose m_T² cuts off the line's pole.</summary>
        EmittingBond,
    }

    /// <summary>The links of all ordered pairs of legs, as <see cref="Sum"/> takes them.</summary>
    public static Link[] Tabulate(int legs, Func<int, int, Link> link)
    {
        var links = new Link[Stride * Stride];
        for (int i = 0; i < legs * legs; i++)
        {
            links[(i / legs * Stride) + (i % legs)] = i / legs == i % legs ? Link.None : link(i / legs, i % legs);
        }

        return links;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void SetMomenta(FourMomentum[] point)
    {
        momenta = point;
        FourMomentum bosons = default;
        for (int i = legs; i < hard; i++)
        {
            bosons += point[i];
        }

        emitted = 0.5 * (exchanged > 0 ? exchanged : (bosons.E + bosons.Pz) * (bosons.E - bosons.Pz));
        for (int i = 1; i < legs; i++)
        {
            for (int j = 0; j < i; j++)
            {
                plain[(i * Stride) + j] = plain[(j * Stride) + i] = 1 / point[i].Dot(point[j]);
            }
        }
    }

    /// <summary>The sum over all rings that the links allow.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public double Sum(Link[] links)
    {
        for (int i = 0; i < legs; i++)
        {
            for (int j = 0, at = i * Stride; j < legs; j++, at++)
            {
                chosen[at] = links[at] == Link.Colour ? plain[at] : links[at] == Link.None ? 0
                    : plain[at] * BondFactor(i, j, links[at]);
                if (j > 0)
                {
                    (i == 0 ? ref paths.Start(j - 1) : ref paths.Edge(i - 1, j - 1)) = chosen[at];
                }
            }
        }

        paths.Run();
        total = 0;
        for (int last = 0; last < closing.Length; last++)
        {
            total += closing[last] = paths.Ending(paths.All, last) * chosen[(last + 1) * Stride];
        }

        return total;
    }

    /// <summary>Draws a ring in proportion to its term in the last <see cref="Sum"/>. It starts with leg 0.</summary>
    public void Draw(Span<int> ring, RandomStream random)
    {
        int set = paths.All, node = random.Choose(closing, total);
        ring[0] = 0;
        for (int at = legs - 1; at > 2; at--)
        {
            ring[at] = node + 1;
            node = paths.DrawBefore(set ^= 1 << node, node, random);
        }

        ring[Math.Min(2, legs - 1)] = node + 1;
        if (legs > 2)
        {
            ring[1] = System.Numerics.BitOperations.TrailingZeroCount(set ^ (1 << node)) + 1;
        }
    }

    /// <summary>A ring's share of the last <see cref="Sum"/>.</summary>
    public double Share(ReadOnlySpan<int> ring)
    {
        double term = chosen[(ring[^1] * Stride) + ring[0]];
        for (int at = 1; at < ring.Length; at++)
        {
            term *= chosen[(ring[at - 1] * Stride) + ring[at]];
        }

        return term / total;
    }

    /// <summary>Roughly how much smaller a ring is when two neighbours are a quark line instead of two gluons.</summary>
    private double BondFactor(int antiquark, int quark, Link bond) =>
        BondFactor(antiquark, quark) / (bond == Link.Bond ? 1 : 1 + (emitted * plain[(antiquark * Stride) + quark]));

    private double BondFactor(int antiquark, int quark)
    {
        (int low, int high) = (Math.Min(antiquark, quark), Math.Max(antiquark, quark));
        FourMomentum a = momenta[low], b = momenta[high];
        if (low < 2)
        {
            // The fraction of the beam parton's light-cone momentum that stays with the quark.
            return high < 2 ? 1 : LeastBond + (b.Dot(momenta[1 - low]) * plain[1]);
        }

        // z (1 − z) for a collinear pair, and e^−Δy for a distant one. A massive pair pays for its propagator instead.
        FourMomentum pair = a + b;
        return low < 2 + jets
            ? LeastBond + (Math.Sqrt(a.PtSquared * b.PtSquared) / ((pair.E + pair.Pz) * (pair.E - pair.Pz)))
            : a.Dot(b) * (a.TransverseMass * b.TransverseMass) / (pair.MassSquared * (pair.E + pair.Pz) * (pair.E - pair.Pz));
    }
}
