namespace Jetwise.Pdfs;

/// <summary>Solves the renormalisation-group equation from a reference value, once, into a table.</summary>
internal static class CouplingEvolution
{
    /// <summary>Where the coupling has diverged, the table holds this.</summary>
    private const double Diverged = 4;

    public static TabulatedCoupling Solve(PdfInfo info)
    {
        var thresholds = new FlavourThresholds(info);
        if (!thresholds.AreAtMasses)
        {
            throw info.Error(
                "AlphaS_Type", $"is ode with flavour thresholds away from the quark masses. Tabulate it as ipol instead.");
        }

        bool custom = info.Has("AlphaS_Reference") && info.Has("AlphaS_MassReference");
        double mass = custom ? RunningCoupling.Positive(info, "AlphaS_MassReference")
            : info.Has("MZ") ? RunningCoupling.Positive(info, "MZ") : 91.1876;
        double reference = RunningCoupling.Positive(info, custom ? "AlphaS_Reference" : "AlphaS_MZ");
        double start = Math.Log(mass * mass);
        int loops = RunningCoupling.Loops(info);

        // From 0.1 GeV to 1 PeV, with a knot on either side of each threshold.
        double[] jumps = [.. thresholds.LogQ2.Where(log => log is > -4.6 and < 27.6).Distinct()];
        double[] knots =
        [
            .. Enumerable.Range(-230, 1611).Select(i => i * 0.02).Where(log => jumps.All(jump => Math.Abs(jump - log) > 1e-3))
                .Concat(jumps).Concat(jumps).Order(),
        ];
        if (!(start > knots[0] && start < knots[^1]))
        {
            throw info.Error(custom ? "AlphaS_MassReference" : "MZ", $"is {mass} GeV, but must lie between 0.2 GeV and 900 TeV.");
        }

        double[] alphas = new double[knots.Length];
        int firstAbove = Array.FindIndex(knots, log => log >= start);
        foreach (int direction in (int[])[1, -1])
        {
            (double log, double alpha) = (start, reference);
            int first = direction > 0 ? firstAbove : firstAbove - 1;
            for (int i = first; i >= 0 && i < knots.Length; i += direction)
            {
                int nf = thresholds.Flavours((log + knots[i]) / 2);
                alpha = alpha >= Diverged ? Diverged
                    : i != first && knots[i] == log ? alpha * Matching(alpha / Math.PI, nf, loops, direction)
                    : Step(alpha, knots[i] - log, RunningCoupling.Beta(nf, loops));
                alphas[i] = alpha = alpha is > 0 and < Diverged ? alpha : Diverged;
                log = knots[i];
            }
        }

        return new(knots, alphas);
    }

    /// <summary>One Runge-Kutta step of dα/d ln Q² = −Σ β_i α^(i+2).</summary>
    private static double Step(double alpha, double h, double[] beta)
    {
        double Slope(double a) => -a * a * (beta[0] + (a * (beta[1] + (a * (beta[2] + (a * (beta[3] + (a * beta[4]))))))));

        double k1 = Slope(alpha), k2 = Slope(alpha + (h * k1 / 2)),
            k3 = Slope(alpha + (h * k2 / 2)), k4 = Slope(alpha + (h * k3));
        return alpha + (h * (k1 + (2 * k2) + (2 * k3) + k4) / 6);
    }

    /// <summary>
    /// The factor by which α_s jumps at an MS-bar quark mass, with a = α_s/π. As in LHAPDF, n-loop running keeps terms up to aⁿ.
    /// </summary>
    private static double Matching(double a, int light, int loops, int direction)
    {
        const double Second = 11.0 / 72;
        double third = 0.972057 - (0.0846515 * light);
        double fourth = 5.17035 - (1.00993 * light) - (0.0219784 * light * light);

        // Going up inverts the series for going down.
        double[] terms = direction < 0 ? [Second, third, fourth] : [-Second, -third, (3 * Second * Second) - fourth];
        return 1 + terms.Take(loops - 1).Select((term, i) => term * Math.Pow(a, i + 2)).Sum();
    }
}
