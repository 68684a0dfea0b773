using System.Runtime.CompilerServices;

namespace Jetwise.Models;

/// <summary>The powers of the strong coupling that amplitudes leave out.</summary>
internal static class StrongCoupling
{
    /// <summary>g_s^2n = (4π α_s)ⁿ, the coupling in the square of an amplitude of order n.</summary>
    public static double Power(double alphaS, int order)
    {
        double power = 1;
        for (int i = 0; i < order; i++)
        {
            power *= 4 * Math.PI * alphaS;
        }

        return power;
    }

    /// <summary>The same in each lane.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Lanes Power(Lanes alphaS, int order)
    {
        Lanes power = Lanes.One;
        for (int i = 0; i < order; i++)
        {
            power *= 4 * Math.PI * alphaS;
        }

        return power;
    }

    /// <summary>α_s at some mass from that at m_Z, at two loops with five flavours. It is frozen below 2 GeV.</summary>
    public static double Running(double atZ, double mass)
    {
        const double First = 23 / (12 * Math.PI), Second = 58 / (24 * Math.PI * Math.PI);
        double growth = Math.Max(0.25, 1 + (2 * First * atZ * Math.Log(Math.Max(2, mass) / 91.1876)));
        return atZ / growth * (1 - (Second / First * atZ * Math.Log(growth) / growth));
    }

    /// <summary>
    /// The same without the expansion in α_s: 1/α + c ln(α / (1 + c α)) grows by b ln(μ²/m_Z²). One step of Newton's is enough.
    /// </summary>
    public static double Solved(double atZ, double logMu2)
    {
        const double B = 23 / (12 * Math.PI), C = 29 / (23 * Math.PI);
        double mass = Math.Max(2, Math.Exp(logMu2 / 2)), start = 1 / atZ, inverse = 1 / Running(atZ, mass);
        double excess = inverse - start - (C * Math.Log((inverse + C) / (start + C))) - (2 * B * Math.Log(mass / 91.1876));
        return 1 / (inverse - (excess * (inverse + C) / inverse));
    }

    /// <summary>Far below this range the squares of the weights underflow, and a run has no error by which to stop.</summary>
    public static void Check(double alphaS)
    {
        if (!(alphaS is >= 1e-6 and <= 10))
        {
            throw InputException.Of($"--alpha-s is {alphaS}; it must be a number from 1e-6 to 10, such as 0.118.");
        }
    }
}
