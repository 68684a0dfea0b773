using System.Runtime.CompilerServices;
using Jetwise.Colour;
using Jetwise.Model;
using Jetwise.Pdfs;

namespace Jetwise.Integrand;

/// <summary>
/// The scales, parton densities, coupling and flux of a point, and their variations. One instance serves one thread.
/// </summary>
internal sealed class BeamFactors(Job job)
{
    /// <summary>1 GeV⁻² in pb.</summary>
    private const double Picobarn = 3.893793721e8;

    private readonly Settings settings = job.Settings;
    private readonly int order = job.Process.Orders.Strong(job.Process.Partons);
    private readonly bool scalesNeedFlavours = job.Observables.ScalesNeedFlavours;
    private readonly bool oneScale = job.Observables.OneScale;
    private readonly double[] xf1 = new double[Pdf.Slots], xf2 = new double[Pdf.Slots];

    /// <summary>Fills in the point's scales, its densities, its couplings and its flux.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Apply(Point point)
    {
        if (scalesNeedFlavours)
        {
            // The densities at any scale can guide the choice of flavours.
            point.MuF = job.Observables.MuFNeedsFlavours ? point.FinalState.Ht / 2 : point.MuF;
            point.MuR = job.Observables.MuRNeedsFlavours ? point.FinalState.Ht / 2 : point.MuR;
        }

        Evaluate(point);
    }

    /// <summary>Once the flavours are drawn, for scales that depend on them.</summary>
    public void ApplyScalesAgain(Point point)
    {
        if (scalesNeedFlavours)
        {
            Evaluate(point);
            point.Couplings *= point.History?.Reweighting(point, job.Pdf!) ?? 1;
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Evaluate(Point point)
    {
        double first = point.Momenta[0].E, second = point.Momenta[1].E;
        point.MuF = settings.MuF.At(point.FinalState, point.MuF);
        point.MuR = oneScale ? point.MuF : settings.MuR.At(point.FinalState, point.MuR);
        point.LogX1 = Math.Log(first / job.Collision.BeamEnergies.First);
        point.LogX2 = Math.Log(second / job.Collision.BeamEnergies.Second);
        double logMuF2 = 2 * Math.Log(point.MuF);
        point.AlphaS = settings.AlphaS ?? job.Pdf!.AlphaS(oneScale ? logMuF2 : 2 * Math.Log(point.MuR));
        Densities(job.Pdf, point, logMuF2, point.Xf1, point.Xf2);
        (point.Luminosity, point.AbsoluteLuminosity) = point.Channel.Luminosity(point.Xf1, point.Xf2);
        (point.Couplings, point.Flux) = (Coupling.Power(point.AlphaS, order), Picobarn / (8 * first * second));
    }

    /// <summary>The weight of a contribution at each of the job's variations.</summary>
    public void Vary(Point point, Contribution contribution, Span<double> weights)
    {
        double logMuF2 = 2 * Math.Log(point.MuF), logMuR2 = 2 * Math.Log(point.MuR);
        for (int i = 0; i < weights.Length; i++)
        {
            WeightVariation variation = job.Variations.All[i];
            Pdf? pdf = job.VariedPdfs[i];
            Densities(pdf, point, logMuF2 + (2 * Math.Log(variation.MuFFactor)), xf1, xf2);
            double alphaS = settings.AlphaS ?? pdf!.AlphaS(logMuR2 + (2 * Math.Log(variation.MuRFactor)));
            double weight = point.WeightOf(contribution, point.Channel.Luminosity(xf1, xf2).Sum, xf1, xf2);
            weights[i] = weight * Coupling.Power(alphaS, order) / Coupling.Power(point.AlphaS, order)
                * (point.History?.Change(point, pdf!, variation) ?? 1);
        }
    }

    private void Densities(Pdf? pdf, Point point, double logQ2, double[] first, double[] second)
    {
        Density(pdf, point.Channel.Class.KindA, point.LogX1, logQ2, first);
        Density(pdf, point.Channel.Class.KindB, point.LogX2, logQ2, second);
    }

    private void Density(Pdf? pdf, LegKind kind, double logX, double logQ2, double[] xf)
    {
        if (settings.Beams == Beams.Partons)
        {
            Array.Fill(xf, 1);
        }
        else if (kind == LegKind.Gluon)
        {
            xf[Pdf.Slot(Parton.Gluon)] = pdf!.Gluon(logX, logQ2);
        }
        else
        {
            pdf!.Evaluate(logX, logQ2, xf);
        }
    }
}
