using System.Runtime.CompilerServices;
using Jetwise.Channels;
using Jetwise.Models;
using Jetwise.Pdfs;

namespace Jetwise.Clustering;

/// <summary>The incoming partons of a point, before any clustering, and its scales.</summary>
internal readonly record struct MlmPoint(
    SubprocessClass Class, int PartonA, int PartonB, double LogX1, double LogX2, double MuR, double MuF);

/// <summary>A factor in a weight: the density of one parton at one scale over that at another.</summary>
internal readonly record struct DensityRatio(int Beam, int Slot, double LogX, double LogQ2Above, double LogQ2Below);

/// <summary>The steps of a point's <see cref="MlmClustering"/> that bear on its weight.</summary>
/// <param name="coloured">The number of coloured legs, which no number of steps exceeds.</param>
internal sealed class MlmHistory(int coloured)
{
    public const int MostRatios = 32;

    private readonly double[] nodes = new double[coloured];
    private readonly BeamStep[] beamSteps = new BeamStep[coloured];
    private MlmPoint point;
    private int nodeCount, beamStepCount;

    /// <summary>ln kT² of each step among light partons, which takes its own α_s.</summary>
    public ReadOnlySpan<double> LogNodes => nodes.AsSpan(0, nodeCount);

    public void Clear() => (nodeCount, beamStepCount) = (0, 0);

    public void CopyFrom(MlmHistory other)
    {
        (point, nodeCount, beamStepCount) = (other.point, other.nodeCount, other.beamStepCount);
        other.LogNodes.CopyTo(nodes);
        other.beamSteps.AsSpan(0, beamStepCount).CopyTo(beamSteps);
    }

    public void AddNode(double kt2) => nodes[nodeCount++] = Math.Log(kt2);

    /// <summary>Notes that the last node took a light parton from a beam, and left this parton with a share z of its x.</summary>
    public void AddBeamStep(int beam, int parton, double z) =>
        beamSteps[beamStepCount++] = new(beam, parton, z is > 0 and < 1 ? Math.Log(z) : 0, nodes[nodeCount - 1]);

    /// <summary>The factor on the weight of a point whose couplings are all at μ_R, and whose densities are at μ_F.</summary>
    public double Reweighting(BeamSetup beams, in MlmPoint at)
    {
        point = at;
        return Factor(beams, 1, 1);
    }

    /// <summary>Lists the ratios of densities in the <see cref="Reweighting"/> at any μ_F, and counts them.</summary>
    public int Densities(double logMuF2, Span<DensityRatio> ratios)
    {
        int count = 0;
        for (int beam = 0; beam < 2; beam++)
        {
            (int parton, double logX) = beam == 0 ? (point.PartonA, point.LogX1) : (point.PartonB, point.LogX2);
            double below = logMuF2, logQ2 = double.NegativeInfinity;
            foreach (BeamStep step in beamSteps.AsSpan(0, beamStepCount))
            {
                if (step.Beam == beam)
                {
                    logQ2 = Math.Clamp(step.LogKt2, logQ2, logMuF2);
                    ratios[count++] = new(beam, beam == 0 ? Pdf.Slot(parton) : point.Class.SlotB(parton), logX, logQ2, below);
                    (parton, logX, below) = (step.Parton, logX + step.LogZ, logQ2);
                }
            }

            if (below < logMuF2)
            {
                ratios[count++] = new(beam, beam == 0 ? Pdf.Slot(parton) : point.Class.SlotB(parton), logX, logMuF2, below);
            }
        }

        return count;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private double Factor(BeamSetup beams, double muRFactor, double muFFactor)
    {
        double factor = 1;
        if (beams.FixedAlphaS is null && nodeCount > 0)
        {
            double shift = muRFactor == 1 ? 0 : 2 * Math.Log(muRFactor);
            double core = beams.AlphaS((2 * Math.Log(point.MuR)) + shift);
            foreach (double logKt2 in LogNodes)
            {
                factor *= beams.AlphaS(logKt2 + shift) / core;
            }
        }

        for (int beam = 0; beam < 2 && beamStepCount > 0; beam++)
        {
            factor *= DensityRatios(beams, beam, 2 * Math.Log(muFFactor * point.MuF));
        }

        return factor;
    }

    /// <summary>
    /// The beam's density starts at its first step. The parton that a step leaves gains f(x, next scale) / f(x, this scale), and
    /// the scales rise to μ_F. So each step, and the end, has f(parton before it) / f(parton after it), both at its own scale.
    /// </summary>
    private double DensityRatios(BeamSetup beams, int beam, double logMuF2)
    {
        Span<double> xf = stackalloc double[Pdf.Slots];
        (int parton, double logX) = beam == 0 ? (point.PartonA, point.LogX1) : (point.PartonB, point.LogX2);
        double ratios = 1, logQ2 = double.NegativeInfinity, first = Density(logMuF2, xf);
        foreach (BeamStep step in beamSteps.AsSpan(0, beamStepCount))
        {
            if (step.Beam == beam)
            {
                logQ2 = Math.Clamp(step.LogKt2, logQ2, logMuF2);
                double before = Density(logQ2, xf);
                (parton, logX) = (step.Parton, logX + step.LogZ);
                double after = Density(logQ2, xf);
                ratios *= after > 0 ? before / after : 0;
            }
        }

        return first == 0 ? 0 : ratios * Density(logMuF2, xf) / first;

        double Density(double logScale2, Span<double> all)
        {
            beams.Densities(logX, logScale2, parton == Pdg.Gluon, all);
            return Math.Max(beams.LeastDensity, all[beam == 0 ? Pdf.Slot(parton) : point.Class.SlotB(parton)]);
        }
    }

    private readonly record struct BeamStep(int Beam, int Parton, double LogZ, double LogKt2);
}
