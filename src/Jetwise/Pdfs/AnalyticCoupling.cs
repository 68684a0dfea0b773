namespace Jetwise.Pdfs;

/// <summary>α_s as the series in 1/L, with L = ln(Q²/Λ²), to at most four loops.</summary>
internal sealed class AnalyticCoupling : RunningCoupling
{
    private static readonly string[] LambdaKeys = ["AlphaS_Lambda3", "AlphaS_Lambda4", "AlphaS_Lambda5"];

    private readonly FlavourThresholds thresholds;
    private readonly Series[] byFlavours = new Series[7];
    private readonly int loops;
    private readonly double constant;

    public AnalyticCoupling(PdfInfo info)
    {
        thresholds = new(info);
        loops = Loops(info);
        int[] given = [.. Enumerable.Range(3, 3).Where(nf => info.Has(LambdaKeys[nf - 3]))];
        if (given.Length == 0 || (thresholds.IsFixed && !given.Contains(thresholds.Flavours(0))))
        {
            throw info.Error(
                info.Has("AlphaS_Type") ? "AlphaS_Type" : LambdaKeys[given[0] - 3],
                $"needs AlphaS_Lambda3, 4 or 5 for the set's number of flavours.");
        }

        constant = loops == 0 ? Positive(info, "AlphaS_MZ") : 0;
        for (int flavours = 0; flavours < byFlavours.Length; flavours++)
        {
            // Beyond the flavours that have a Λ, the nearest that has one runs on.
            int nf = Math.Clamp(flavours, given[0], given[^1]);
            double lambda = Positive(info, LambdaKeys[given.Last(n => n <= nf) - 3]);
            double[] beta = Beta(nf, loops);
            byFlavours[flavours] = new(2 * Math.Log(lambda), beta[0], beta[1] / beta[0], beta[2] / beta[0], beta[3] / beta[0]);
        }
    }

    public static bool HasLambda(PdfInfo info) => Array.Exists(LambdaKeys, info.Has);

    public override double At(double logQ2)
    {
        (double logLambda2, double beta0, double c1, double c2, double c3) = byFlavours[thresholds.Flavours(logQ2)];
        double log = logQ2 - logLambda2;
        if (loops == 0 || log <= 0)
        {
            return loops == 0 ? constant : double.PositiveInfinity;
        }

        double a = 1 / (beta0 * log), l = loops > 1 ? Math.Log(log) : 0;
        double third = loops > 2 ? (c1 * c1 * ((l * l) - l - 1)) + c2 : 0;
        double fourth = loops > 3 ? (c1 * c1 * c1 * ((l * l * (2.5 - l)) + (2 * l) - 0.5)) - (3 * c1 * c2 * l) + (c3 / 2) : 0;
        return a * (1 + (a * ((-c1 * l) + (a * (third + (a * fourth))))));
    }

    /// <summary>ln Λ², β_0 and c_i = β_i/β_0.</summary>
    private readonly record struct Series(double LogLambda2, double Beta0, double C1, double C2, double C3);
}
