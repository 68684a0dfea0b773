namespace Jetwise.Pdfs;

/// <summary>LHAPDF's default way beyond the grid, which follows the MSTW code.</summary>
internal static class Continuation
{
    /// <summary>
    /// x f of a flavour that the grid has, at any Q and at any x up to the last knot. If there is a function for the values
    /// <paramref name="inside"/> the knots, it replaces those of the grid.
    /// </summary>
    public static double Extrapolate(PdfGrid grid, int pdg, double logX, double logQ2, Func<double, double, double>? inside)
    {
        double At(double x, double q) => Extrapolate(grid, pdg, x, q, inside);

        Knots xs = grid.X, qs = grid.Q;
        if (logQ2 < qs.First)
        {
            // The anomalous dimension γ = d ln f / d ln Q² goes from its value at the edge to 1, so that f vanishes as Q².
            double edge = At(logX, qs.First), above = At(logX, Math.Min(qs.Last, qs.First + Math.Log(1.01)));
            double gamma = Math.Abs(edge) < 1e-5 ? 1 : Math.Max(-2.5, (above - edge) / edge / 0.01);
            double ratio = Math.Exp(logQ2 - qs.First);
            return edge * Math.Pow(ratio, (gamma * ratio) + 1 - ratio);
        }

        if (logX < xs.First)
        {
            return Line((logX - xs[0]) / (xs[1] - xs[0]), At(xs[0], logQ2), At(xs[1], logQ2));
        }

        if (logQ2 > qs.Last)
        {
            double inner = qs[qs.Count - 2];
            return Line((logQ2 - qs.Last) / (inner - qs.Last), At(logX, qs.Last), At(logX, inner));
        }

        return inside?.Invoke(logX, logQ2) ?? grid.Interpolate(pdg, logX, logQ2);
    }

    /// <summary>A straight line from t = 0 to t = 1: in ln f where f is safely positive, and otherwise in f.</summary>
    private static double Line(double t, double edge, double inner) =>
        edge > 1e-3 && inner > 1e-3 ? edge * Math.Pow(inner / edge, t) : edge + (t * (inner - edge));
}
