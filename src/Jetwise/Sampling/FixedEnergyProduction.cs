using System.Numerics;
using Jetwise.Numerics;

namespace Jetwise.Sampling;

/// <summary>
/// Production by parton beams. An <see cref="AntennaChain"/> draws all objects but two, into which the
/// remaining momentum decays, with cos θ ∝ tanh η about the z axis in its rest frame.
/// The measure is |p| dΩ / (16π² M) × Π dm_T² dy dφ / (32π³).
/// </summary>
internal sealed class FixedEnergyProduction : IProduction
{
    private readonly Collision collision;
    private readonly AntennaChain chain;
    private readonly Table polar;
    private readonly double widest, measure;

    public FixedEnergyProduction(Collision collision, Cluster[] objects, ProposalLayout layout)
    {
        this.collision = collision;
        chain = new AntennaChain(collision, objects, layout);
        polar = layout.Curve(33, _ => 1);
        widest = Math.Clamp(Math.Log(collision.Energy / chain.Softest), 1, 12);
        measure = Math.Pow(32 * Math.Pow(Math.PI, 3), 2 - objects.Length) * Combinatorics.Factorial(objects.Length);
    }

    public bool Draw(
        ReadOnlySpan<double> masses, Proposal proposal, RandomStream random, Span<FourMomentum> outgoing, DrawLog draws)
    {
        Span<int> order = stackalloc int[masses.Length];
        for (int i = 0; i < order.Length; i++)
        {
            order[i] = i;
        }

        random.Shuffle(order);
        if (!chain.Draw(order[2..], masses, proposal, random, outgoing, draws))
        {
            return false;
        }

        (double forward, double backward) = collision.BeamEnergies;
        FourMomentum rest = new(forward + backward, 0, 0, forward - backward);
        foreach (int i in order[2..])
        {
            rest -= outgoing[i];
        }

        double first = masses[order[0]], second = masses[order[1]], mass = rest.Mass;
        if (!(rest.E > 0 && mass > first + second))
        {
            return false;
        }

        double s = mass * mass;
        double p = Math.Sqrt((s - Math.Pow(first + second, 2)) * (s - Math.Pow(first - second, 2))) / (2 * mass);
        double cos = Math.Tanh(widest * ((2 * proposal.Draw(polar, random, draws)) - 1)) / Math.Tanh(widest);
        double pt = p * Math.Sqrt(Math.Max(0, 1 - (cos * cos)));
        (double sinPhi, double cosPhi) = Math.SinCos(Math.Tau * random.Next());
        outgoing[order[0]] = new FourMomentum(double.Hypot(p, first), pt * cosPhi, pt * sinPhi, p * cos).BoostedFrom(rest);
        outgoing[order[1]] = rest - outgoing[order[0]];
        return chain.Observe(order[0], first, outgoing[order[0]]) && chain.Observe(order[1], second, outgoing[order[1]]);
    }

    public bool Observe(ReadOnlySpan<double> masses, ReadOnlySpan<FourMomentum> objects) => chain.Observe(masses, objects);

    /// <summary>Summed over the pair that closes the event and the orders of the others.</summary>
    public double Density(Proposal proposal, ReadOnlySpan<FourMomentum> outgoing)
    {
        chain.SumOrders(proposal);
        double density = 0, tanh = Math.Tanh(widest);
        for (int i = 0; i < outgoing.Length; i++)
        {
            for (int j = 0; j < i; j++)
            {
                int others = ((1 << outgoing.Length) - 1) ^ (1 << i) ^ (1 << j);
                double directions = others == 0 ? 1 : 0;
                for (int rest = others; rest != 0; rest &= rest - 1)
                {
                    directions += chain.Directions(others, BitOperations.TrailingZeroCount(rest));
                }

                FourMomentum pair = outgoing[i] + outgoing[j], decay = outgoing[i].BoostedInto(pair);
                double p = Math.Sqrt(decay.PtSquared + (decay.Pz * decay.Pz)), x = tanh * decay.Pz / p;
                if (!double.IsNormal(p))
                {
                    // So nearly collinear that the pair has no rest frame; its term is nothing beside those
                    // of the collinear peak.
                    continue;
                }

                double t = Math.Clamp(0.5 + (0.5 * Math.Atanh(x) / widest), 0, 1);
                double eitherWay = proposal.Density(polar, t) + proposal.Density(polar, 1 - t);
                double perCosine = eitherWay * tanh / (2 * widest * (1 - (x * x)));
                density += perCosine * 8 * Math.PI * pair.Mass / p * directions * chain.TransverseMasses(others, proposal);
            }
        }

        return density / measure;
    }
}
