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

    public static FourMomentum OnShell(double px, double py, double pz, double mass = 0) =>
        new(Math.Sqrt((px * px) + (py * py) + (pz * pz) + (mass * mass)), px, py, pz);

    public static FourMomentum[] WithIncoming(params FourMomentum[] outgoing)
    {
        FourMomentum sum = outgoing.Aggregate((a, b) => a + b);
        return [OnShell(0, 0, (sum.E + sum.Pz) / 2), OnShell(0, 0, (sum.Pz - sum.E) / 2), .. outgoing];
    }
}
