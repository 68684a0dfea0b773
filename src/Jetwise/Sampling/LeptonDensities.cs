namespace Jetwise.Sampling;

/// <summary>The densities of a lepton and of a photon in a beam of charged leptons.</summary>
internal static class LeptonDensities
{
    /// <summary>α/π. Radiated photons are real, so they couple as in the Thomson limit.</summary>
    private const double Coupling = 1 / (137.035999 * Math.PI);

    /// <summary>b = (α/π)(ln(s/m²) − 1).</summary>
    public static double Exponent(double energy, double mass) => Coupling * ((2 * Math.Log(energy / mass)) - 1);

    /// <summary>
    /// The structure function D(x), with soft photons to all orders and hard ones to b², over its peak b (1 − x)^(b − 1).
    /// </summary>
    /// <param name="b">The <see cref="Exponent"/>.</param>
    /// <param name="x">The fraction that the lepton keeps.</param>
    /// <param name="lost">1 − x, which is mostly too small to be told from x.</param>
    public static double OverItsPeak(double b, double x, double lost)
    {
        double soft = 1 + (0.75 * b) + ((27 - (8 * Math.PI * Math.PI)) * b * b / 96);
        if (lost < 1e-15)
        {
            return soft;
        }

        double second = ((1 + (3 * x * x)) * Math.Log(x) / lost) + (4 * (1 + x) * Math.Log(lost)) + 5 + x;
        return soft - (Math.Pow(lost, 1 - b) * (((1 + x) / 2) + (b / 8 * second)));
    }

    /// <summary>Weizsäcker and Williams's x f(x), for photons up to the virtuality Q². The least is q = m² x²/(1 − x).</summary>
    public static double Photons(double x, double scaleSquared, double mass)
    {
        double ratio = mass * mass * x * x / ((1 - x) * scaleSquared);
        return ratio is > 0 and < 1
            ? Coupling / 2 * ((-(2 - (2 * x) + (x * x)) * Math.Log(ratio)) - (2 * (1 - x) * (1 - ratio)))
            : 0;
    }
}
