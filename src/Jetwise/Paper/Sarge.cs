using Jetwise.Numerics;
using Jetwise.Sampling;

namespace Jetwise.Paper;

/// <summary>
/// SARGE (van Hameren, Kleiss and Draggiotis, hep-ph/0004047): n massless momenta at rest, drawn antenna by antenna with the
/// density 1/((p₁·p₂)(p₂·p₃)…(pₙ·p₁)), then turned to the beams and shuffled. It covers the points whose every s_ij exceeds s₀.
/// </summary>
/// <remarks>
/// An order of emission reaches the points whose ratios of certain s_ij are all below ξ. The ξ_max that the cuts imply is far
/// above the typical ratio, so ξ is drawn from a ladder of its powers, and a point with any ratio above that ξ is dropped. What
/// is kept lies in the polytope of every order, so the sum over orders needs no boundary. The ladder does not adapt: so few
/// points of its top rungs pass the cuts that a warm-up would starve them.
/// </remarks>
/// <param name="n">The number of momenta, at least 2.</param>
/// <param name="s0">A lower bound on every s_ij = 2 p_i·p_j.</param>
/// <param name="ptMin">Where the poles towards the beams level off.</param>
/// <param name="layout">Takes the adaptive choice between the beam antennae and a random orientation.</param>
internal sealed class Sarge(int n, double s0, double ptMin, ProposalLayout layout)
{
    private const int Ranges = 12;
    private const int TowardsBeams = 1;

    /// <summary>
    /// The share of points whose two ends must be the heaviest pair. A chain from beam to beam has no pole in pₙ·p₁,
    /// and scattering at small angles puts its ends far apart.
    /// </summary>
    private const double Stretched = 0.6;

    private readonly Table orientation = layout.Choice(0.2, 0.8);
    private readonly double[] corner = new double[(2 * n) - 3];
    private readonly double[] poles = new double[n * n];
    private readonly PathSum chains = new(n - 1);

    /// <summary>The smallest s that has room for all pairs.</summary>
    public double SmallestS => s0 * n * (n - 1) / 2;

    /// <summary>Draws momenta that add up to (<paramref name="energy"/>, 0); false if the point is dropped.</summary>
    public bool Fill(Proposal proposal, RandomStream random, DrawLog draws, double energy, Span<FourMomentum> momenta)
    {
        double logXi = LogXiMax(energy) * Power(random.Next(Ranges));
        bool stretched = random.Next() < Stretched;
        EmitAntennae(random, logXi, stretched, momenta);
        (double logRatio, int heaviest) = Spread(momenta);
        if (logRatio > logXi || (stretched && heaviest != (n - 1) * n))
        {
            return false;
        }

        Rambo.BringToRest(energy, momenta);
        FourMomentum beam = proposal.Choose(orientation, random, draws) == TowardsBeams
            ? new SargeBeamAntenna(momenta[0], momenta[^1], ptMin).Sample(random)
            : Rambo.Isotropic(random);
        TurnToZ(beam, Math.Tau * random.Next(), momenta);
        random.Shuffle(momenta);
        return true;
    }

    /// <summary>dΦ over the density, which is the mean over the choices of ξ and over all n! orders of emission.</summary>
    public double Weight(Proposal proposal, double energy, ReadOnlySpan<FourMomentum> momenta)
    {
        // One order has the weight (2π)^(4 − 3n) 2π^(n − 1) (2n − 3) (ln ξ)^(2n − 4) Π p_i·p_(i+1) / s².
        (double needed, int heaviest) = Spread(momenta);
        double s = energy * energy, logXiMax = LogXiMax(energy), overRanges = 0;
        for (int k = Ranges - 1; k == Ranges - 1 || (k >= 0 && logXiMax * Power(k) >= needed); k--)
        {
            overRanges += 1 / (Ranges * Math.Pow(Power(k), (2 * n) - 4));
        }

        double overOrders = SumOverOrders(s, proposal.Probability(orientation, TowardsBeams), heaviest, momenta);
        return ((2 * n) - 3) / Math.Tau * Math.Pow(s * logXiMax * logXiMax / (8 * Math.PI * Math.PI), n - 2)
            * Combinatorics.Factorial(n) / (overRanges * overOrders);
    }

    /// <summary>ln ξ / ln ξ_max, from 0.45 to 1.</summary>
    private static double Power(int range) => 1 - (0.05 * (Ranges - 1 - range));

    /// <summary>The logarithm of the largest ratio of two s_ij, and the heaviest pair as n i + j, with i &gt; j.</summary>
    private static (double LogRatio, int Heaviest) Spread(ReadOnlySpan<FourMomentum> momenta)
    {
        double smallest = double.PositiveInfinity, largest = 0;
        int heaviest = 0;
        for (int i = 0; i < momenta.Length; i++)
        {
            for (int j = 0; j < i; j++)
            {
                double dot = momenta[i].Dot(momenta[j]);
                smallest = double.MinNative(smallest, dot);
                (largest, heaviest) = dot > largest ? (dot, (i * momenta.Length) + j) : (largest, heaviest);
            }
        }

        return (Math.Log(largest / smallest), heaviest);
    }

    /// <summary>Rotates <paramref name="axis"/> onto +z, and then about it.</summary>
    private static void TurnToZ(FourMomentum axis, double azimuth, Span<FourMomentum> momenta)
    {
        (double sinPhi, double cosPhi) = (axis.Py / axis.Pt, axis.Px / axis.Pt);
        double length = Math.Sqrt(axis.PtSquared + (axis.Pz * axis.Pz));
        (double sinTheta, double cosTheta) = (axis.Pt / length, axis.Pz / length);
        (double sin, double cos) = Math.SinCos(azimuth);
        foreach (ref FourMomentum p in momenta)
        {
            double radial = (p.Px * cosPhi) + (p.Py * sinPhi);
            double x = (radial * cosTheta) - (p.Pz * sinTheta), y = (p.Py * cosPhi) - (p.Px * sinPhi);
            p = new(p.E, (x * cos) - (y * sin), (x * sin) + (y * cos), (radial * sinTheta) + (p.Pz * cosTheta));
        }
    }

    /// <summary>The largest ratio of two s_ij: one pair takes all that the others leave. Two momenta have no ratio.</summary>
    private double LogXiMax(double energy) => n == 2 ? 0 : Math.Log(1 + (((energy * energy) - SmallestS) / s0));

    /// <summary>
    /// Starts from q₁ and qₙ back to back, and emits each q_(j+1) from the antenna (q_j, qₙ), with s_(j,j+1) = ξ^x_(2j−1) and
    /// s_(j+1,n) = ξ^x_(2j) in units of s_(1,n). With qₙ along −z and q = q⁺ (1 + w², 2w, 1 − w²)/2 for the others,
    /// s_(j,n) = q_j⁺ and s_(j,k) = q_j⁺ q_k⁺ |w_j − w_k|², so an emission is a step in the plane of w at a flat azimuth.
    /// </summary>
    private void EmitAntennae(RandomStream random, double logXi, bool stretched, Span<FourMomentum> momenta)
    {
        // x_i = y_i − y₀ is uniform in the polytope |x_i| < 1, |x_i − x_j| < 1 if the y are uniform but for one, which is 0.
        // With y₀ = 1 instead, it fills the part where s_(1,n) is the largest, which is 1/(2n − 3) of the whole.
        foreach (ref double y in corner.AsSpan())
        {
            y = random.Next();
        }

        corner[stretched ? 0 : random.Next(corner.Length)] = stretched ? 1 : 0;
        (momenta[0], momenta[^1]) = (new(0.5, 0, 0, 0.5), new(0.5, 0, 0, -0.5));
        double plus = 1, wx = 0, wy = 0;
        for (int j = 1; j < n - 1; j++)
        {
            double pair = Math.Exp(logXi * (corner[(2 * j) - 1] - corner[0]));
            double next = Math.Exp(logXi * (corner[2 * j] - corner[0]));
            double step = Math.Sqrt(pair / (plus * next));
            (double sin, double cos) = Math.SinCos(Math.Tau * random.Next());
            (plus, wx, wy) = (next, wx + (step * cos), wy + (step * sin));
            double w2 = (wx * wx) + (wy * wy);
            momenta[j] = plus * new FourMomentum((1 + w2) / 2, wx, wy, (1 - w2) / 2);
        }
    }

    /// <summary>Σ over the n! orders of Π s / p_i·p_(i+1) around the ring, times the density of the orientation.</summary>
    private double SumOverOrders(double s, double shareTowardsBeams, int heaviest, ReadOnlySpan<FourMomentum> momenta)
    {
        for (int i = 0; i < n; i++)
        {
            for (int j = 0; j < i; j++)
            {
                poles[(i * n) + j] = poles[(j * n) + i] = s / momenta[i].Dot(momenta[j]);
            }
        }

        // A chain and its reverse have the same poles, and differ in which end meets which beam.
        double sum = 0;
        for (int first = 1; first < n; first++)
        {
            SumOverChainsFrom(first);
            for (int last = 0; last < first; last++)
            {
                double towardsBeams = new SargeBeamAntenna(momenta[first], momenta[last], ptMin).Density
                    + new SargeBeamAntenna(momenta[last], momenta[first], ptMin).Density;
                double turned = (shareTowardsBeams * towardsBeams) + (2 * (1 - shareTowardsBeams));
                int ends = (first * n) + last;
                sum += chains.Ending(chains.All, last) * poles[ends] * turned
                    * (1 - Stretched + (ends == heaviest ? Stretched * corner.Length : 0));
            }
        }

        return sum;
    }

    /// <summary>Sums the product of poles over the chains that leave one momentum and visit all the others.</summary>
    private void SumOverChainsFrom(int first)
    {
        for (int node = 0; node < n - 1; node++)
        {
            int i = node < first ? node : node + 1;
            chains.Start(node) = poles[(first * n) + i];
            for (int next = 0; next < n - 1; next++)
            {
                chains.Edge(node, next) = poles[(i * n) + (next < first ? next : next + 1)];
            }
        }

        chains.Run();
    }
}
