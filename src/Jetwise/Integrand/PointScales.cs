using System.Runtime.CompilerServices;
using Jetwise.Clustering;
using Jetwise.Numerics;
using Jetwise.Observables;
using Jetwise.Processes;

namespace Jetwise.Integrand;

/// <summary>A scale as it was checked for a process.</summary>
/// <param name="Scale">What was asked for.</param>
/// <param name="Number">Null unless it is an expression, or the core's scale of CKKW-L.</param>
internal sealed record ScaleRule(Scale Scale, NumberFormula? Number)
{
    /// <summary>Whether the clustering gives it.</summary>
    public bool IsClustered => Number is null && Scale.Kind is ScaleKind.Core or ScaleKind.Clustered;

    public bool NeedsFlavours => Number?.Formula.NeedsFlavours ?? IsClustered;
}

/// <summary>Writes μ_F and μ_R. One instance serves one thread.</summary>
/// <param name="process">The process.</param>
/// <param name="leptons">A bit for each slot that holds a lepton or a neutrino of the hard process.</param>
/// <param name="muF">The factorisation scale.</param>
/// <param name="muR">The renormalisation scale; null if it is μ_F at every point.</param>
/// <param name="clustering">Null unless a scale is clustered, or the sample is merged by MLM.</param>
internal sealed unsafe class PointScales(Process process, int leptons, ScaleRule muF, ScaleRule? muR, KtClustering? clustering)
{
    /// <summary>The densities at any scale can guide the choice of the flavours that a scale waits for.</summary>
    private static readonly Scale Provisional = Scale.Auto;

    private readonly FormulaLanes? muFLanes = muF.Number is null ? null : new(muF.Number.Formula);
    private readonly FormulaLanes? muRLanes = muR?.Number is null ? null : new(muR.Number.Formula);

    public void Apply(PointBlock points)
    {
        Fill(muF, muFLanes, points, points.MuF);
        if (muR is null)
        {
            CopyMuF(points);
        }
        else
        {
            Fill(muR, muRLanes, points, points.MuR);
        }
    }

    /// <summary>
    /// For scales that depend on the flavours: moves each trial to a copy of its point in <paramref name="own"/>, and writes them
    /// there. Drops the trials that fail the cut of the clustering.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Apply(TrialList trials, PointBlock own, RandomStream random)
    {
        own.Clear();
        int kept = 0;
        for (int i = 0; i < trials.Count; i++)
        {
            ref Trial trial = ref trials[i];
            if (clustering?.Cluster(trial.Points.MomentaOf(trial.Row), trial.Partons, random) == false)
            {
                continue;
            }

            (trial.Points, trial.Row) = (own, own.Add(trial.Points, trial.Row, clustering?.Scales.History));
            if (muF.IsClustered)
            {
                own.MuF[trial.Row] = muF.Scale.Factor * clustering!.Scales.MuF;
            }

            if (muR is { IsClustered: true })
            {
                own.MuR[trial.Row] = muR.Scale.Factor * clustering!.Scales.MuR;
            }

            trials.Keep(i, ref kept);
        }

        trials.Trim(kept);
        Fill(muF.Number, muFLanes, trials, own, own.MuF);
        if (muR is null)
        {
            CopyMuF(own);
        }
        else
        {
            Fill(muR.Number, muRLanes, trials, own, own.MuR);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void CopyMuF(PointBlock points)
    {
        for (int vector = 0; vector < points.Vectors; vector++)
        {
            points.MuR.Vector(vector) = points.MuF.Vector(vector);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void Fill(NumberFormula? number, FormulaLanes? formula, TrialList trials, PointBlock own, Column values)
    {
        for (int first = 0; first < trials.Count && number is { Formula.NeedsFlavours: true }; first += Lanes.Count)
        {
            for (int lane = 0, count = formula!.Run(trials, first); lane < count; lane++)
            {
                values[first + lane] = number.Positive(formula!.Output(0, lane), own, first + lane);
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Fill(ScaleRule rule, FormulaLanes? formula, PointBlock points, Column values)
    {
        Scale scale = rule.NeedsFlavours ? Provisional : rule.Scale;
        if (rule is { NeedsFlavours: false, Number: { } number })
        {
            formula!.Fill(points, values);
            for (int row = 0; row < points.Count; row++)
            {
                number.Positive(values[row], points, row);
            }
        }
        else if (scale.Kind == ScaleKind.Custom)
        {
            for (int row = 0; row < points.Count; row++)
            {
                values[row] = scale.CustomAt(points.FinalStateOf(row));
            }
        }
        else
        {
            for (int vector = 0; vector < points.Vectors; vector++)
            {
                values.Vector(vector) = scale.At(points.Momenta(vector) + 2, process.Jets, process.Outgoing, leptons);
            }
        }
    }
}
