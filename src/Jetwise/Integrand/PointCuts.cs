using System.Runtime.CompilerServices;
using Jetwise.Numerics;
using Jetwise.Observables;
using static Jetwise.Numerics.LaneMath;

namespace Jetwise.Integrand;

/// <summary>Applies the cuts that the sampler has not. One instance serves one thread.</summary>
internal sealed unsafe class PointCuts(Selection selection)
{
    private readonly FormulaLanes[] ofMomenta = Those(selection, needFlavours: false);
    private readonly FormulaLanes[] ofFlavours = Those(selection, needFlavours: true);

    /// <summary>Drops the points that fail a cut which the momenta decide.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Apply(PointBlock points)
    {
        Span<uint> passing = stackalloc uint[points.Vectors];
        foreach (FormulaLanes cut in ofMomenta)
        {
            for (int vector = 0; vector < points.Vectors; vector++)
            {
                cut.Run(points.Momenta(vector) + 2);
                passing[vector] = Simd.Bits(cut.Output(0) > 0);
            }

            points.Keep(passing);
        }
    }

    /// <summary>Drops the trials that fail one of the other cuts. They must have their flavours.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Apply(TrialList trials)
    {
        foreach (FormulaLanes cut in ofFlavours)
        {
            int kept = 0;
            for (int first = 0; first < trials.Count; first += Lanes.Count)
            {
                for (int lane = 0, count = cut.Run(trials, first); lane < count; lane++)
                {
                    if (cut.Output(0, lane) > 0)
                    {
                        trials.Keep(first + lane, ref kept);
                    }
                }
            }

            trials.Trim(kept);
        }
    }

    private static FormulaLanes[] Those(Selection selection, bool needFlavours) =>
        [.. selection.Formulae.Where(cut => cut.NeedsFlavours == needFlavours).Select(cut => new FormulaLanes(cut))];
}
