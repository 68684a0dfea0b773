using System.Runtime.CompilerServices;
using Jetwise.Channels;
using Jetwise.Pdfs;

namespace Jetwise.Clustering;

/// <summary>The incoming partons of a point, before any clustering, and its scales.</summary>
internal readonly record struct MlmPoint(
    SubprocessClass Class, int PartonA, int PartonB, double LogX1, double LogX2, double MuR, double MuF);

/// <summary>A factor x f(x, Q above) / x f(x, Q below) in a weight. It is 0 if the divisor is not positive.</summary>
internal readonly record struct DensityRatio(int Beam, int Slot, double LogX, double LogQ2Above, double LogQ2Below);

/// <summary>What a point's <see cref="KtClustering"/> adds to its weight and to its event.</summary>
/// <param name="legs">The number of legs of the hard process.</param>
internal sealed class MlmHistory(int legs)
{
    /// <summary>No point has more <see cref="Densities"/>.</summary>
    public const int MostRatios = Skeletons.LegSet.MostLegs + 2;

    private readonly double[] nodes = new double[legs], tags = new double[legs];
    private readonly BeamStep[] beamSteps = new BeamStep[legs];
    private MlmPoint point;
    private (double First, double Second) logShares;
    private int nodeCount, beamStepCount, tagCount;

    public int Legs => legs;

    /// <summary>ln kT² of each step that takes its own α_s.</summary>
    public ReadOnlySpan<double> LogNodes => nodes.AsSpan(0, nodeCount);

    /// <summary>Empty, or for each leg of the hard process its <see cref="Particle.ClusteringScale"/>; 0 for the beams.</summary>
    public ReadOnlySpan<double> Tags => tags.AsSpan(0, tagCount);

    /// <summary>Whether any density is taken at another scale than μ_F.</summary>
    public bool HasDensities => beamStepCount > 0 || logShares != (0, 0);

    /// <summary>Whether each beam's own parton has the scale at which the other beam starts.</summary>
    public bool ExchangesScales { get; set; }

    public void Clear() => (nodeCount, beamStepCount, tagCount, logShares) = (0, 0, 0, default);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void CopyFrom(MlmHistory other)
    {
        (point, logShares, ExchangesScales) = (other.point, other.logShares, other.ExchangesScales);
        (nodeCount, beamStepCount, tagCount) = (other.nodeCount, other.beamStepCount, other.tagCount);
        other.LogNodes.CopyTo(nodes);
        other.Tags.CopyTo(tags);
        other.beamSteps.AsSpan(0, beamStepCount).CopyTo(beamSteps);
    }

    public void AddNode(double kt2) => nodes[nodeCount++] = Math.Log(kt2);

    /// <summary>Multiplies the μ_F² of one beam.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void LowerMuF(int beam, double share) => (beam == 0 ? ref logShares.First : ref logShares.Second) += Math.Log(share);

    /// <summary>Notes the next step of a beam, with the parton that enters it and its share z of the first one's x.</summary>
    public void AddBeamStep(int beam, int parton, double z, double kt2, bool isLast) =>
        beamSteps[beamStepCount++] = new(beam, parton, Math.Log(z), Math.Log(kt2), isLast);

    /// <summary>The <see cref="Tags"/>, all 0, to be filled.</summary>
    public Span<double> StartTags()
    {
        tagCount = legs;
        tags.AsSpan().Clear();
        return tags;
    }

    /// <summary>The factor on the weight of a point whose couplings are all at μ_R, and whose densities are at μ_F.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public double Reweighting(BeamSetup beams, in MlmPoint at)
    {
        (point, double factor) = (at, 1);
        if (beams.FixedAlphaS is null && nodeCount > 0)
        {
            double core = beams.AlphaS(2 * Math.Log(point.MuR));
            foreach (double logKt2 in LogNodes)
            {
                factor *= beams.AlphaS(logKt2) / core;
            }
        }

        return HasDensities ? factor * DensityFactor(beams, 2 * Math.Log(point.MuF)) : factor;
    }

    /// <summary>
    /// Lists the ratios of densities in the <see cref="Reweighting"/> at some μ_F, and returns their number. Each beam starts at
    /// its own μ_F, or at its first step if that is lower. From one step to the next the scale rises, to μ_F at the last.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public int Densities(double logMuF2, Span<DensityRatio> ratios)
    {
        Span<double> owns = [logMuF2 + logShares.First, logMuF2 + logShares.Second];
        Span<double> starts = [owns[0], owns[1]];
        for (int at = beamStepCount - 1; at >= 0; at--)
        {
            starts[beamSteps[at].Beam] = Math.Min(owns[beamSteps[at].Beam], beamSteps[at].LogKt2);
        }

        int count = 0;
        for (int beam = 0, at = 0; beam < 2; beam++)
        {
            (int parton, double logX) = beam == 0 ? (point.PartonA, point.LogX1) : (point.PartonB, point.LogX2);
            (double own, double reached, double start) = (owns[beam], starts[beam], starts[ExchangesScales ? 1 - beam : beam]);
            if (start != logMuF2)
            {
                ratios[count++] = new(beam, SlotOf(beam, parton), logX, start, logMuF2);
            }

            // The first step has only set the start.
            at += at < beamStepCount && beamSteps[at].Beam == beam ? 1 : 0;
            for (; at < beamStepCount && beamSteps[at] is var step && step.Beam == beam; at++)
            {
                if ((step.IsLast ? own : Math.Min(own, step.LogKt2)) is var next && next > reached)
                {
                    ratios[count++] = new(beam, SlotOf(beam, step.Parton), logX + step.LogZ, next, reached);
                    reached = next;
                }
            }
        }

        return count;
    }

    private int SlotOf(int beam, int parton) => beam == 0 ? point.Class.SlotA(parton) : point.Class.SlotB(parton);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private double DensityFactor(BeamSetup beams, double logMuF2)
    {
        Span<DensityRatio> ratios = stackalloc DensityRatio[MostRatios];
        Span<double> xf = stackalloc double[Pdf.Slots];
        double factor = 1;
        foreach ((int beam, int slot, double logX, double above, double below) in ratios[..Densities(logMuF2, ratios)])
        {
            beams.Densities(beam, logX, below, slot == Pdf.GluonSlot, xf);
            double divisor = xf[slot];
            beams.Densities(beam, logX, above, slot == Pdf.GluonSlot, xf);
            factor *= divisor > 0 ? Math.Max(beams.LeastDensity, xf[slot]) / divisor : 0;
        }

        return factor;
    }

    private readonly record struct BeamStep(int Beam, int Parton, double LogZ, double LogKt2, bool IsLast);
}
