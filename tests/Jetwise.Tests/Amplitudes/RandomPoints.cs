namespace Jetwise.Tests;

internal static class RandomPoints
{
    /// <summary>
    /// Outgoing partons of 100 to 300 GeV in random directions, the last balancing pT, behind the incoming ones that they need.
    /// </summary>
    public static FourMomentum[] Draw(double[] masses, RandomStream random)
    {
        var outgoing = new FourMomentum[masses.Length - 2];
        FourMomentum sum = default;
        for (int i = 0; i < outgoing.Length; i++)
        {
            double pt = 100 + (200 * random.Next()), phi = Math.Tau * random.Next();
            (double px, double py) = i < outgoing.Length - 1 ? (pt * Math.Cos(phi), pt * Math.Sin(phi)) : (-sum.Px, -sum.Py);
            sum += outgoing[i] = OnShell(px, py, 800 * (random.Next() - 0.5), masses[i + 2]);
        }

        return WithIncoming(outgoing);
    }

    /// <summary>A point of a process in which each particle that decays is on its shell, and has two products.</summary>
    public static FourMomentum[] OfProcess(string process, Model model, RandomStream random)
    {
        IEnumerable<FourMomentum> Ends(Chain particle, FourMomentum own)
        {
            if (particle.Products is not [var first, var second])
            {
                return [own];
            }

            (double mass, double one, double other) = (own.Mass, model.Mass(first.Code), model.Mass(second.Code));
            double size =
                Math.Sqrt(((mass * mass) - Math.Pow(one + other, 2)) * ((mass * mass) - Math.Pow(one - other, 2))) / (2 * mass);
            (double phi, double theta) = (Math.Tau * random.Next(), Math.PI * random.Next());
            FourMomentum p = OnShell(
                size * Math.Sin(theta) * Math.Cos(phi), size * Math.Sin(theta) * Math.Sin(phi),
                size * Math.Cos(theta), one).BoostedFrom(own);
            return [.. Ends(first, p), .. Ends(second, own - p)];
        }

        Chain[] hard = Process.ParseExplicit(process, model.Options).Item1.Particles;
        FourMomentum[] point = Draw([0, 0, .. hard.Select(particle => model.Mass(particle.Code))], random);
        return [.. point[..2], .. hard.Zip(point[2..], Ends).SelectMany(ends => ends)];
    }

    public static FourMomentum OnShell(double px, double py, double pz, double mass = 0) =>
        new(Math.Sqrt((px * px) + (py * py) + (pz * pz) + (mass * mass)), px, py, pz);

    public static FourMomentum[] WithIncoming(params FourMomentum[] outgoing)
    {
        FourMomentum sum = outgoing.Aggregate((a, b) => a + b);
        return [OnShell(0, 0, (sum.E + sum.Pz) / 2), OnShell(0, 0, (sum.Pz - sum.E) / 2), .. outgoing];
    }
}
