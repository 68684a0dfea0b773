using System.Numerics;
using Jetwise.Models;
using Jetwise.Processes;

namespace Jetwise.Paper;

/// <summary>Counts tree-level Feynman diagrams, by the generating functions of Appendix B of hep-ph/0202201.</summary>
internal static class DiagramCount
{
    /// <summary>
    /// The diagrams of a process of named partons, with up to <see cref="Process.MaxExplicitOutgoing"/> outgoing.
    /// </summary>
    public static BigInteger Of(string process)
    {
        int[] partons = Process.ParseExplicit(process);
        int gluons = partons.Count(parton => parton == Pdg.Gluon);

        // Each way of joining k identical quarks to their k antiquarks has the diagrams of k different flavours.
        BigInteger pairings = 1;
        for (int flavour = 1; flavour <= Pdg.Top; flavour++)
        {
            for (int k = partons.Count(parton => Math.Abs(parton) == flavour) / 2; k > 1; k--)
            {
                pairings *= k;
            }
        }

        return pairings * WithDistinctLines(gluons, (partons.Length - gluons) / 2);
    }

    /// <summary>
    /// With z marking a gluon and ξ a quark line, an off-shell gluon has φ = z + φ²/2 + φ³/6 + ξψ², and a quark ψ = 1 + φψ.
    /// Entry [n, k] of a series is its coefficient of zⁿ ξᵏ / (n! k!), the number of diagrams with those labelled legs.
    /// </summary>
    private static BigInteger WithDistinctLines(int gluons, int lines)
    {
        BigInteger[][] binomial = PascalsTriangle(Math.Max(gluons, lines));
        BigInteger[,] phi = Series(), phiSquared = Series(), psi = Series(), psiSquared = Series();
        for (int n = 0; n <= gluons; n++)
        {
            for (int k = 0; k < Math.Max(1, lines); k++)
            {
                phiSquared[n, k] = Product(phi, phi, n, k);
                phi[n, k] = ((n, k) == (1, 0) ? 1 : 0) + (phiSquared[n, k] / 2) + (Product(phi, phiSquared, n, k) / 6)
                    + (k > 0 ? k * psiSquared[n, k - 1] : 0);
                psi[n, k] = (n, k) == (0, 0) ? 1 : Product(phi, psi, n, k);
                psiSquared[n, k] = Product(psi, psi, n, k);
            }
        }

        // One gluon or one quark line is the root.
        return lines == 0 ? phi[gluons - 1, 0] : psi[gluons, lines - 1];

        BigInteger[,] Series() => new BigInteger[gluons + 1, lines + 1];

        BigInteger Product(BigInteger[,] a, BigInteger[,] b, int n, int k)
        {
            BigInteger sum = 0;
            for (int i = 0; i <= n; i++)
            {
                BigInteger overLines = 0;
                for (int j = 0; j <= k; j++)
                {
                    overLines += binomial[k][j] * a[i, j] * b[n - i, k - j];
                }

                sum += binomial[n][i] * overLines;
            }

            return sum;
        }
    }

    private static BigInteger[][] PascalsTriangle(int lastRow) =>
    [
        .. Enumerable.Range(0, lastRow + 1)
            .Select(n => Enumerable.Range(0, n + 1).Select(k => ProcessCount.Binomial(n, k)).ToArray()),
    ];
}
