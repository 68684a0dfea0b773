using System.Runtime.CompilerServices;

namespace Jetwise.Pdfs;

/// <summary>α_s as a PDF set defines it. It is infinite at and below the Landau pole.</summary>
internal abstract class RunningCoupling
{
    /// <summary>The coupling of a member, or null if its metadata define none.</summary>
    public static RunningCoupling? Of(PdfInfo info) => info.Word("AlphaS_Type") switch
    {
        "ipol" => TabulatedCoupling.Read(info),
        "ode" => CouplingEvolution.Solve(info),
        "analytic" => new AnalyticCoupling(info),
        null when AnalyticCoupling.HasLambda(info) => new AnalyticCoupling(info),
        null => null,
        string other => throw info.Error("AlphaS_Type", $"is {Quantity.Quote(other)}, but must be ipol, ode or analytic."),
    };

    public abstract double At(double logQ2);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public virtual Lanes At(in Lanes logQ2)
    {
        Lanes alpha = default;
        for (int lane = 0; lane < Lanes.Count; lane++)
        {
            Numerics.Simd.Lane(ref alpha, lane) = At(logQ2[lane]);
        }

        return alpha;
    }

    /// <summary>
    /// β_0 to β_4 of dα/d ln Q² = −Σ β_i α^(i+2), in the MS-bar scheme, with those from β_loops on set to zero.
    /// </summary>
    public static double[] Beta(int nf, int loops)
    {
        const double Zeta3 = 1.2020569031595942;
        double[] beta =
        [
            11 - (2.0 / 3 * nf),
            102 - (38.0 / 3 * nf),
            (2857.0 / 2) - (5033.0 / 18 * nf) + (325.0 / 54 * nf * nf),
            (149753.0 / 6) + (3564 * Zeta3) - (((1078361.0 / 162) + (6508.0 / 27 * Zeta3)) * nf)
                + (((50065.0 / 162) + (6472.0 / 81 * Zeta3)) * nf * nf) + (1093.0 / 729 * nf * nf * nf),
            537147.67 + (nf * (-186161.95 + (nf * (17567.758 + (nf * (-231.2777 - (1.842474 * nf))))))),
        ];
        return [.. beta.Select((value, i) => i < loops ? value / Math.Pow(4 * Math.PI, i + 1) : 0)];
    }

    /// <summary>LHAPDF's solvers read <c>AlphaS_OrderQCD</c> as the number of loops.</summary>
    public static int Loops(PdfInfo info) => info.Integer("AlphaS_OrderQCD", 0, 5) ?? 5;

    /// <summary>A number that the set's type of α_s cannot do without.</summary>
    public static double Positive(PdfInfo info, string key) => info.Number(key) switch
    {
        null => throw info.Error(info.Has("AlphaS_Type") ? "AlphaS_Type" : "AlphaS_OrderQCD", $"needs {key}, which is missing."),
        > 0 and < 1e100 and double value => value,
        double value => throw info.Error(key, $"is {value}, but must be a positive number."),
    };
}
