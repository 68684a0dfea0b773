using System.Runtime.CompilerServices;
using Jetwise.Observables;

namespace Jetwise.Integrand;

/// <summary>Finds the values that fill the histograms, a vector of trials at a time. One instance serves one thread.</summary>
internal sealed class PointHistograms(HistogramSet set)
{
    private readonly FormulaLanes[] formulae = [.. set.Formulae.Select(formula => new FormulaLanes(formula))];
    private readonly double[] values = new double[set.Values];

    /// <summary>Turns to a trial. Those of a list must be taken in their order.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Measure(TrialList trials, int index)
    {
        int lane = index % Lanes.Count, next = 0;
        foreach (FormulaLanes formula in formulae)
        {
            if (lane == 0)
            {
                formula.Run(trials, index);
            }

            for (int i = 0; i < formula.Formula.Outputs.Length; i++)
            {
                values[next++] = formula.Output(i, lane);
            }
        }
    }

    /// <summary>The values for one histogram, of the trial that was measured last.</summary>
    public ReadOnlySpan<double> ValuesOf(int histogram, ref Trial trial) =>
        set.ValuesOf(histogram, values, set.IsCustom(histogram) ? trial.Points.FinalStateOf(trial.Row) : default);
}
