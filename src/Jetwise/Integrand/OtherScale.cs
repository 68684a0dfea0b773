using System.Runtime.CompilerServices;
using Jetwise.Numerics;
using Jetwise.Observables;
using Jetwise.Processes;

namespace Jetwise.Integrand;

/// <summary>A scale of <c>--vary-scale</c>, at one trial at a time. One instance serves one thread.</summary>
/// <param name="rule">The scale.</param>
/// <param name="process">The process.</param>
/// <param name="leptons">A bit for each slot that holds a lepton or a neutrino of the hard process.</param>
/// <param name="own">The run's own μ_R and μ_F, which a scale of the clustering is a multiple of.</param>
internal sealed unsafe class OtherScale(ScaleRule rule, Process process, int leptons, (Scale MuR, Scale MuF) own)
{
    private readonly FormulaLanes? formula = rule.Number is null ? null : new(rule.Number.Formula);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public (double MuR, double MuF) At(ref Trial trial)
    {
        (PointBlock points, int row, Scale scale) = (trial.Points, trial.Row, rule.Scale);
        if (rule.IsClustered)
        {
            return (points.MuR[row] * scale.Factor / own.MuR.Factor, points.MuF[row] * scale.Factor / own.MuF.Factor);
        }

        formula?.Load(0, points.MomentaOf(row)[2..], trial.Partons[2..]);
        formula?.Run();
        double mu = formula is not null ? rule.Number!.Positive(formula.Output(0, 0), points, row)
            : scale.Kind == ScaleKind.Custom ? scale.CustomAt(points.FinalStateOf(row))
            : scale.At(points.Momenta(ColumnBlock.VectorOf(row)) + 2, process.Jets, process.Outgoing, leptons)
                [ColumnBlock.LaneOf(row)];
        return (mu, mu);
    }
}
