using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using static Jetwise.Numerics.LaneMath;

namespace Jetwise.Pdfs;

/// <summary>α_s interpolated in a table: a power of Q below it and, as in LHAPDF, constant above it.</summary>
internal sealed class TabulatedCoupling(double[] logQ2s, double[] alphas) : RunningCoupling
{
    private readonly Knots knots = new(logQ2s);
    private readonly double[] bordered = [0, .. alphas, 0];
    private readonly double power = Math.Log(alphas[1] / alphas[0]) / (logQ2s[1] - logQ2s[0]);

    public static TabulatedCoupling Read(PdfInfo info)
    {
        if (ReadKnots(info) is not { } logQ2s || info.Numbers("AlphaS_Vals") is not { } alphas)
        {
            throw info.Error(
                info.Culprit("AlphaS_Type", "AlphaS_Qs", "AlphaS_Vals"),
                $"is not enough: an ipol coupling needs both AlphaS_Qs and AlphaS_Vals. The file may be cut short.");
        }

        if (Array.FindIndex(alphas, alpha => alpha <= 0) is >= 0 and int bad)
        {
            throw info.Error("AlphaS_Vals", $"must be positive, but number {bad + 1} is {alphas[bad]}.");
        }

        if (alphas.Length != logQ2s.Length)
        {
            throw info.Error(
                info.Culprit("AlphaS_Vals", "AlphaS_Qs"),
                $"does not fit its table, which has {logQ2s.Length} AlphaS_Qs and {alphas.Length} AlphaS_Vals.");
        }

        // A threshold on the first or last knot leaves a subgrid with nothing in it.
        Range used = (logQ2s[0] == logQ2s[1] ? 1 : 0)..^(logQ2s[^1] == logQ2s[^2] ? 1 : 0);
        return new(logQ2s[used], alphas[used]);
    }

    /// <summary>ln Q² of <c>AlphaS_Qs</c>, in which a repeated Q marks a flavour threshold.</summary>
    public static double[]? ReadKnots(PdfInfo info)
    {
        if (info.Numbers("AlphaS_Qs") is not { } qs)
        {
            return null;
        }

        double[] logs = new double[qs.Length];
        for (int i = 0; i < qs.Length; i++)
        {
            logs[i] = Math.Log(qs[i] * qs[i]);
            if (qs[i] <= 0 || !double.IsFinite(logs[i]) || (i > 0 && logs[i] < logs[i - 1]) || (i > 1 && logs[i] == logs[i - 2]))
            {
                throw info.Error(
                    "AlphaS_Qs", $"must be positive and rising, with no value more than twice, but number {i + 1} is {qs[i]}.");
            }
        }

        return logs.Length > 1 && logs[0] < logs[^1]
            ? logs
            : throw info.Error("AlphaS_Qs", $"needs at least two different values.");
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override double At(double logQ2)
    {
        if (!knots.Covers(logQ2))
        {
            return logQ2 > knots.Last ? bordered[^2] : bordered[1] * Math.Exp(power * (logQ2 - knots.First));
        }

        int cell = knots.Cell(logQ2);
        double alpha = Vector256.Dot(knots.Weights(cell, logQ2), Vector256.Create(bordered, cell));
        return alpha < 2 ? alpha : double.PositiveInfinity;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override unsafe Lanes At(in Lanes logQ2)
    {
        Stencil around;
        knots.Locate(logQ2, &around);
        fixed (double* values = bordered)
        {
            Lanes cell = Max(around.Cell, default);
            LookUp(values, cell, out Lanes before, out Lanes start);
            LookUp(values, cell + 2, out Lanes end, out Lanes after);
            Lanes alpha = (around.Before * before) + (around.Start * start) + ((around.End * end) + (around.After * after));
            alpha = If(alpha < 2, alpha, new(double.PositiveInfinity));
            return Vector.LessThanAny(around.Cell, default) ? If(around.Cell < 0, base.At(logQ2), alpha) : alpha;
        }
    }
}
