using Jetwise.Numerics;

namespace Jetwise.Paper;

/// <summary>RAMBO (Kleiss, Stirling and Ellis, 1986): momenta spread evenly over dΦ, in their rest frame.</summary>
internal static class Rambo
{
    /// <summary>
    /// Draws momenta of the given masses that add up to (<paramref name="energy"/>, 0), and returns dΦ over their density.
    /// </summary>
    public static double Fill(RandomStream random, double energy, ReadOnlySpan<double> masses, Span<FourMomentum> momenta)
    {
        foreach (ref FourMomentum p in momenta)
        {
            p = -Math.Log(random.Next() * random.Next()) * Isotropic(random);
        }

        BringToRest(energy, momenta);

        // (2π)^(4 − 3n) (π/2)^(n − 1) s^(n − 2) / ((n − 1)! (n − 2)!)
        double volume = 1 / (8 * Math.PI);
        for (int n = 3; n <= momenta.Length; n++)
        {
            volume *= energy * energy / (16 * Math.PI * Math.PI * (n - 1) * (n - 2));
        }

        return masses.ContainsAnyExcept(0) ? volume * GiveMasses(energy, masses, momenta) : volume;
    }

    /// <summary>A massless momentum of unit energy in a random direction.</summary>
    public static FourMomentum Isotropic(RandomStream random)
    {
        double cosine = (2 * random.Next()) - 1, sine = Math.Sqrt(1 - (cosine * cosine));
        (double y, double x) = Math.SinCos(Math.Tau * random.Next());
        return new(1, sine * x, sine * y, cosine);
    }

    /// <summary>Boosts and scales massless momenta so that they add up to (<paramref name="energy"/>, 0).</summary>
    public static void BringToRest(double energy, Span<FourMomentum> momenta)
    {
        FourMomentum total = new FinalState(momenta, momenta.Length).Total;
        double scale = energy / total.Mass;
        foreach (ref FourMomentum p in momenta)
        {
            p = scale * p.BoostedInto(total);
        }
    }

    /// <summary>
    /// Shrinks all three-momenta by the factor ξ that leaves room for the masses. With k and E the new momenta and energies,
    /// the Jacobian is ξ^(2n − 3) √s Π (k/E) / Σ (k²/E).
    /// </summary>
    private static double GiveMasses(double energy, ReadOnlySpan<double> masses, Span<FourMomentum> momenta)
    {
        double share = 0;
        foreach (double mass in masses)
        {
            share += mass / energy;
        }

        if (share >= 1)
        {
            return 0;
        }

        // ΣE is convex in ξ and starts too large, so Newton's steps descend until only rounding is left.
        double xi, next = Math.Sqrt(1 - (share * share)), slope;
        do
        {
            (xi, slope) = (next, 0);
            double excess = -energy;
            for (int i = 0; i < momenta.Length; i++)
            {
                double k = xi * momenta[i].E, e = Math.Sqrt((k * k) + (masses[i] * masses[i]));
                excess += e;
                slope += k * k / e;
            }

            next = xi * (1 - (excess / slope));
        }
        while (xi - next > 1e-15 * xi);

        double jacobian = Math.Pow(xi, (2 * momenta.Length) - 3) * energy / slope;
        for (int i = 0; i < momenta.Length; i++)
        {
            FourMomentum k = xi * momenta[i];
            momenta[i] = k with { E = Math.Sqrt((k.E * k.E) + (masses[i] * masses[i])) };
            jacobian *= k.E / momenta[i].E;
        }

        return jacobian;
    }
}
