namespace Jetwise.Numerics;

/// <summary>
/// Tanh-sinh quadrature. Its nodes crowd towards the ends of an interval, so a root or a narrow peak there costs little. Each
/// level is evaluated as one batch, which fills the lanes of an amplitude.
/// </summary>
internal static class DoubleExponential
{
    private const int MostLevels = 8;
    private const double Reach = 3;

    /// <summary>
    /// The integral between the first and the last of some rising points, and the change that the last level made.
    /// </summary>
    public static (double Value, double Error) Integral(double[] points, double precision, Func<double[], double[]> function)
    {
        (double value, double error) = (0, 0);
        for (int level = 0; level < MostLevels && (level < 3 || error > precision * Math.Abs(value)); level++)
        {
            double step = Math.ScaleB(1, -level);
            List<double> places = [], weights = [];
            for (double t = level == 0 ? -Reach : step - Reach; t <= Reach; t += level == 0 ? 1 : 2 * step)
            {
                double u = Math.PI / 2 * Math.Sinh(t), fromEnd = 1 / (1 + Math.Exp(2 * Math.Abs(u)));
                foreach ((double low, double high) in points.Zip(points.Skip(1)))
                {
                    places.Add(t < 0 ? low + ((high - low) * fromEnd) : high - ((high - low) * fromEnd));
                    weights.Add((high - low) * step * Math.PI * Math.Cosh(t) * fromEnd * (1 - fromEnd));
                }
            }

            // Rounding can put the outermost nodes beyond the edge of phase space, where they weigh next to nothing.
            double next =
                (value / 2) + function([.. places]).Zip(weights, (f, weight) => double.IsFinite(f) ? f * weight : 0).Sum();
            (value, error) = (next, Math.Abs(next - value));
        }

        return (value, error);
    }
}
