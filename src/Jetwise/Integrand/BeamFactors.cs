using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using Jetwise.Colour;
using Jetwise.Model;
using Jetwise.Numerics;
using Jetwise.Pdfs;

namespace Jetwise.Integrand;

/// <summary>
/// The scales, parton densities, coupling and flux of a point, and their variations. One instance serves one thread.
/// </summary>
internal sealed unsafe class BeamFactors(Job job)
{
    /// <summary>1 GeV⁻² in pb.</summary>
    private const double Picobarn = 3.893793721e8;

    /// <summary>
    /// A density that counts as zero still guides the draws, by this share of its size. Another member or another scale may
    /// make it positive there, and the variations would come out too low if no point went there.
    /// </summary>
    private const double GuideOfNegative = 0.1;

    private readonly Settings settings = job.Settings;
    private readonly double least = job.Settings.LeastDensity;
    private readonly int leptons = job.Observables.Leptons;
    private readonly int order = job.Process.Orders.Strong(job.Process.Partons);
    private readonly bool scalesNeedFlavours = job.Observables.ScalesNeedFlavours;
    private readonly bool oneScale = job.Observables.OneScale;
    private readonly double[] xf1 = new double[Pdf.Slots], xf2 = new double[Pdf.Slots];
    private readonly Scratch memory = new(), places = new();

    /// <summary>Fills in the points' scales, their densities, their couplings and their flux.</summary>
    public void Apply(ReadOnlySpan<Point> points)
    {
        // The densities at any scale can guide the choice of flavours.
        foreach (Point point in scalesNeedFlavours ? points : [])
        {
            point.MuF = job.Observables.MuFNeedsFlavours ? point.FinalState.Ht / 2 : point.MuF;
            point.MuR = job.Observables.MuRNeedsFlavours ? point.FinalState.Ht / 2 : point.MuR;
        }

        Evaluate(points);
    }

    /// <summary>Once the flavours are drawn, for scales that depend on them.</summary>
    public void ApplyScalesAgain(ReadOnlySpan<Point> points)
    {
        if (scalesNeedFlavours)
        {
            Evaluate(points);
            foreach (Point point in points)
            {
                point.Couplings *= point.History?.Reweighting(point, job.Pdf!) ?? 1;
            }
        }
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
            Raise(xf1, xf1);
            Raise(xf2, xf2);
            double alphaS = settings.AlphaS ?? pdf!.AlphaS(logMuR2 + (2 * Math.Log(variation.MuRFactor)));
            double weight = point.WeightOf(contribution, point.Channel.Luminosity(xf1, xf2).Sum, xf1, xf2);
            weights[i] = weight * Coupling.Power(alphaS, order) / Coupling.Power(point.AlphaS, order)
                * (point.History?.Change(point, pdf!, variation) ?? 1);
        }
    }

    /// <summary>Each step takes all points, so that the processor can work on several at once.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Evaluate(ReadOnlySpan<Point> points)
    {
        // Each vector has x₁, x₂, μ_F² and μ_R². They become their logarithms, and the last one α_s.
        int vectors = (points.Length + Lanes.Count - 1) / Lanes.Count;
        Lanes* numbers = memory.TakeZeroed<Lanes>(4 * vectors);
        Stencil* stencils = places.Take<Stencil>(3 * vectors);
        (double firstBeam, double secondBeam) = job.Collision.BeamEnergies;
        for (int i = 0; i < points.Length; i++)
        {
            Point point = points[i];
            point.MuF = settings.MuF.At(point.FinalState, point.MuF, leptons);
            point.MuR = oneScale ? point.MuF : settings.MuR.At(point.FinalState, point.MuR, leptons);
            (Number(numbers, i, 0), Number(numbers, i, 1)) = (point.Momenta[0].E / firstBeam, point.Momenta[1].E / secondBeam);
            (Number(numbers, i, 2), Number(numbers, i, 3)) = (point.MuF * point.MuF, point.MuR * point.MuR);
        }

        for (int i = 0; i < 4 * vectors; i++)
        {
            numbers[i] = oneScale && i % 4 == 3 ? numbers[i - 1] : LaneMath.CheckedLog(numbers[i]);
        }

        Pdf? pdf = settings.Beams == Beams.Partons ? null : job.Pdf;
        for (int vector = 0; vector < vectors; vector++)
        {
            Lanes* own = numbers + (4 * vector);
            own[3] = settings.AlphaS is { } alphaS ? new(alphaS) : job.Pdf!.AlphaS(own[3]);
            pdf?.Locate(own, stencils + (3 * vector));
        }

        for (int i = 0; i < points.Length; i++)
        {
            Point point = points[i];
            (point.LogX1, point.LogX2, point.AlphaS) = (Number(numbers, i, 0), Number(numbers, i, 1), Number(numbers, i, 3));
            Stencil* own = stencils + (3 * (i / Lanes.Count));
            SubprocessClass owner = point.Channel.Class;
            if (pdf is null || !pdf.TryEvaluate(ref own[0], ref own[2], i % Lanes.Count, owner.KindA == LegKind.Gluon, point.Xf1)
                || !pdf.TryEvaluate(ref own[1], ref own[2], i % Lanes.Count, owner.KindB == LegKind.Gluon, point.Xf2))
            {
                Densities(pdf, point, Number(numbers, i, 2), point.Xf1, point.Xf2);
            }

            (point.Couplings, point.Flux) =
                (Coupling.Power(point.AlphaS, order), Picobarn / (8 * point.Momenta[0].E * point.Momenta[1].E));
        }

        foreach (Point point in points)
        {
            point.LeastDensity = least;
            bool isRaised =
                IsBelowLeast(point.Channel.Class.KindA, point.Xf1) || IsBelowLeast(point.Channel.Class.KindB, point.Xf2);
            if (isRaised)
            {
                Soften(point.Xf1);
                Soften(point.Xf2);
            }

            (point.Luminosity, point.AbsoluteLuminosity) = point.Channel.Luminosity(point.Xf1, point.Xf2);
            if (isRaised)
            {
                Raise(point.Xf1, xf1);
                Raise(point.Xf2, xf2);
                point.Luminosity = point.Channel.Luminosity(xf1, xf2).Sum;
            }
        }

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        static ref double Number(Lanes* numbers, int point, int which) =>
            ref Simd.Lane(ref numbers[(4 * (int)((uint)point / Lanes.Count)) + which], (int)((uint)point % Lanes.Count));
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private bool IsBelowLeast(LegKind kind, double[] xf) =>
        kind == LegKind.Gluon ? xf[Pdf.GluonSlot] < least : Vector256.LessThanAny(
            Vector256.MinNative(Vector256.MinNative(Vector256.Create(xf), Vector256.Create(xf, 4)), Vector256.Create(xf, 8)),
            Vector256.Create(least));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Raise(double[] xf, double[] raised)
    {
        for (int slot = 0; slot < Pdf.Slots; slot += 4)
        {
            Vector256.MaxNative(Vector256.Create(least), Vector256.Create(xf, slot)).CopyTo(raised, slot);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Soften(double[] xf)
    {
        for (int slot = 0; slot < Pdf.Slots; slot += 4)
        {
            var own = Vector256.Create(xf, slot);
            Vector256.MaxNative(GuideOfNegative * own, own).CopyTo(xf, slot);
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
