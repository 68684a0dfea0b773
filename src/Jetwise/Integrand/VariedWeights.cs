using System.Runtime.CompilerServices;
using Jetwise.Channels;
using Jetwise.Pdfs;

namespace Jetwise.Integrand;

/// <summary>
/// The weight of a trial at other scales and PDFs. A <see cref="Contribution"/> is two numbers, which change with the coupling,
/// times densities. Each coupling and each set of densities is computed once, however many weights share it. One instance serves
/// one thread.
/// </summary>
internal sealed class VariedWeights
{
    private static readonly double LogFour = Math.Log(4);

    private readonly BeamSetup own;
    private readonly MemberTable members;
    private readonly OtherScale[] otherScales;
    private readonly VariedCoupling coupling;
    private readonly VariedDensities densities;

    // The scales are the trial's own, then half and twice that if there are pairs of factors, and then the other scales.
    private readonly (int MuR, int MuF)[] pairs;
    private readonly double[] logMuF2, all, drawn;
    private readonly Contribution[] byMuR;

    /// <param name="variations">The weights.</param>
    /// <param name="members">Their PDFs.</param>
    /// <param name="own">The run's own beams.</param>
    /// <param name="hasParts">Whether the amplitude is a sum of orders.</param>
    /// <param name="otherScales">The scales of the weights that follow the pairs of factors.</param>
    public VariedWeights(BeamVariations variations, MemberTable members, BeamSetup own, bool hasParts, OtherScale[] otherScales)
    {
        (this.own, this.members, this.otherScales) = (own, members, otherScales);
        (coupling, densities) = (new(own, hasParts), new(own, members));
        int factors = variations.List.ScalePairs > 0 ? 3 : 1, scales = factors + otherScales.Length;
        static int Place(double factor) => factor == 1 ? 0 : factor < 1 ? 1 : 2;
        pairs =
        [
            .. variations.List.All.Take(variations.List.ScalePairs).Select(one => (Place(one.MuRFactor), Place(one.MuFFactor))),
            .. otherScales.Select((_, i) => (factors + i, factors + i)),
        ];
        (logMuF2, byMuR) = (new double[scales], new Contribution[scales]);
        (all, drawn) = (new double[Math.Max(scales, members.Count)], new double[Math.Max(scales, members.Count)]);
    }

    /// <summary>How many weights it knows. They are the first of a run.</summary>
    public int Count => pairs.Length + members.Count;

    /// <summary>Runs of members that share a coupling. The warm-up never asks, and so needs no member.</summary>
    private (int Count, BeamSetup Beams)[] Couplings => field ??=
        [.. members.Couplings().Where(run => run.Count > 0).Select(run => (run.Count, own with { Pdf = run.Pdf }))];

    /// <summary>Computes the first so many weights as the span holds: those of the scales, and those of whole sets.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Fill(ref Trial trial, Contribution contribution, Span<double> weights)
    {
        if (weights.IsEmpty || contribution is { AllFlavours: 0, DrawnFlavours: 0 })
        {
            weights.Clear();
            return;
        }

        double logMuR2 = coupling.Begin(ref trial), ownLogMuF2 = 2 * Math.Log(trial.Points.MuF[trial.Row]);
        for (int i = 0, factors = logMuF2.Length - otherScales.Length; i < logMuF2.Length; i++)
        {
            double shift = i == 1 && factors > 1 ? -LogFour : i == 2 && factors > 1 ? LogFour : 0, shiftOfMuR = shift;
            logMuF2[i] = ownLogMuF2 + shift;
            if (i >= factors)
            {
                (double muR, double muF) = otherScales[i - factors].At(ref trial);
                (shiftOfMuR, logMuF2[i]) = ((2 * Math.Log(muR)) - logMuR2, 2 * Math.Log(muF));
            }

            byMuR[i] = coupling.At(ref trial, contribution, own, shiftOfMuR, shift);
        }

        double ownRatios = densities.AtScales(ref trial, contribution, logMuF2, all, drawn);
        for (int i = 0; i < pairs.Length; i++)
        {
            weights[i] = Weight(byMuR[pairs[i].MuR], pairs[i].MuF);
        }

        weights = weights[pairs.Length..];
        if (weights.IsEmpty)
        {
            return;
        }

        densities.OfMembers(
            ref trial, contribution, ownLogMuF2, ownRatios, all.AsSpan(0, weights.Length), drawn.AsSpan(0, weights.Length));
        for (int run = 0, member = 0; member < weights.Length; run++)
        {
            Contribution varied = coupling.At(ref trial, contribution, Couplings[run].Beams, 0, 0);
            for (int end = member + Couplings[run].Count; member < end; member++)
            {
                weights[member] = Weight(varied, member);
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private double Weight(Contribution contribution, int densities) =>
        (contribution.AllFlavours * all[densities]) + (contribution.DrawnFlavours * drawn[densities]);
}
