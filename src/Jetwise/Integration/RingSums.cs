using System.Runtime.CompilerServices;
using Jetwise.Guides;
using Jetwise.Numerics;
using static Jetwise.Guides.RingLinks;
using static Jetwise.Numerics.LinearSystem;

namespace Jetwise.Integration;

/// <summary>
/// Fits the exponents of one channel's <see cref="RingLinks"/> to the weights of its points, by a step of Newton's method for
/// their likelihood. With d the <see cref="TrainingNotes.RingScore"/>, the gradient is ⟨d⟩ ln 2, and the curvature
/// ½ ⟨d dᵀ⟩ ln² 2.
/// </summary>
internal sealed class RingSums
{
    /// <summary>The curvature needs fewer points than the gradient, so it takes every so many.</summary>
    private const int Thinning = 4;

    private readonly double[] gradient = new double[Exponents], curvature = new double[Exponents * Exponents];
    private WeightSum masses;
    private double thinned;
    private int count;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Add(ReadOnlySpan<double> score, double mass)
    {
        masses.Add(mass);
        AddTimes(gradient, mass, score);

        // A large weight is never left out, or it would pull in a direction that seems flat.
        double share = mass > Thinning * masses.Sum / ++count ? mass : count % Thinning == 1 ? Thinning * mass : 0;
        thinned += share;
        for (int i = 0; i < Exponents && share > 0; i++)
        {
            if (score[i] != 0)
            {
                AddTimes(curvature.AsSpan(i * Exponents, Exponents), share * score[i], score);
            }
        }
    }

    public void Add(RingSums other)
    {
        (masses, thinned) = (masses + other.masses, thinned + other.thinned);
        AddTimes(gradient, 1, other.gradient);
        AddTimes(curvature, 1, other.curvature);
    }

    /// <summary>The next exponents. The fewer the effective points, the shorter the step, and the closer to the prior.</summary>
    public double[] Adapted(double[] exponents, double[] prior, double power)
    {
        const double Ln2 = 0.6931471805599453, HalfStepPoints = 150, LongestStep = 0.5;
        double points = masses.EffectivePoints, ridge = 0.002 + (5 / points);
        if (!(points > 1 && thinned > 0))
        {
            return exponents;
        }

        double[] matrix = Array.ConvertAll(curvature, sum => 0.5 * Ln2 * Ln2 * power * sum / thinned);
        double[] pull = new double[Exponents];
        for (int i = 0; i < Exponents; i++)
        {
            matrix[i * (Exponents + 1)] += ridge;
            pull[i] = (Ln2 * gradient[i] / masses.Sum) - (ridge * (exponents[i] - prior[i]));
        }

        double[] step = Solve(matrix, [.. pull]);
        double size = step.Zip(pull, (one, other) => one * other).Sum();
        double factor = Math.Min(points / (points + HalfStepPoints), Math.Sqrt(LongestStep / size));
        return double.IsFinite(factor * size) ? [.. exponents.Zip(step, (old, change) => old + (factor * change))] : exponents;
    }
}
