using System.Runtime.CompilerServices;
using Jetwise.Guides;
using Jetwise.Observables;

namespace Jetwise.Integrand;

/// <summary>Writes the bias: enhancement × typed bias × learned bias. One instance serves one thread.</summary>
/// <param name="enhancement">That of a multiplicity in a merged sample.</param>
/// <param name="typed">The expression of <c>--bias</c>.</param>
/// <param name="flattened">The observable of <c>--flatten</c>.</param>
/// <param name="range">Its range.</param>
internal sealed class PointBias(double enhancement, NumberFormula? typed, NumberFormula? flattened, Flattening? range)
{
    private readonly FormulaLanes? typedLanes = typed is null ? null : new(typed.Formula);
    private readonly FormulaLanes? flattenedLanes = flattened is null ? null : new(flattened.Formula);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Apply(PointBlock points, LearnedBias? learned)
    {
        if (typed is null && learned is null)
        {
            for (int vector = 0; vector < points.Vectors; vector++)
            {
                points.Bias.Vector(vector) = new(enhancement);
            }

            return;
        }

        typedLanes?.Fill(points, points.Bias);
        flattenedLanes?.Fill(points, points.RangeFraction);
        for (int row = 0; row < points.Count; row++)
        {
            ref double bias = ref points.Bias[row], fraction = ref points.RangeFraction[row];
            bias = enhancement * (typed?.Usable(bias, points, row) ?? 1);
            if (learned is not null)
            {
                fraction = range!.FractionOf(fraction);
                bias *= learned.At(fraction);
            }
        }
    }
}
