using System.Runtime.CompilerServices;
using Jetwise.Numerics;
using Jetwise.Pdfs;

namespace Jetwise.Channels;

/// <summary>What the weight of a point needs to know of the beams and the strong coupling.</summary>
/// <param name="Energies">Those of the two beams in the laboratory.</param>
/// <param name="AreHadrons">False if each beam is one parton, whose density is 1.</param>
/// <param name="Pdf">Null if neither the beams nor the coupling need one.</param>
/// <param name="FixedAlphaS">Null if the coupling runs as that of the PDF.</param>
/// <param name="LeastDensity">A density enters a weight as at least this.</param>
internal sealed unsafe record BeamSetup(
    (double First, double Second) Energies, bool AreHadrons, Pdf? Pdf, double? FixedAlphaS, double LeastDensity)
{
    /// <summary>Moves the densities of one beam, by slot, into a lane.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void ToLane(ReadOnlySpan<double> xf, bool onlyGluon, Lanes* densities, int lane)
    {
        for (int slot = onlyGluon ? Pdf.GluonSlot : 0, end = onlyGluon ? slot + 1 : Pdf.Slots - 1; slot < end; slot++)
        {
            Simd.Lane(ref densities[slot], lane) = xf[slot];
        }
    }

    public double AlphaS(double logMuR2) => FixedAlphaS ?? Pdf!.AlphaS(logMuR2);

    public Lanes AlphaS(in Lanes logMuR2) => FixedAlphaS is { } alphaS ? new(alphaS) : Pdf!.AlphaS(logMuR2);

    /// <summary>x f of every slot, or of the gluon's alone, at any x and scale.</summary>
    public void Densities(double logX, double logMuF2, bool onlyGluon, Span<double> xf)
    {
        if (!AreHadrons)
        {
            xf.Fill(1);
        }
        else if (onlyGluon)
        {
            xf[Pdf.GluonSlot] = Pdf!.Gluon(logX, logMuF2);
        }
        else
        {
            Pdf!.Evaluate(logX, logMuF2, xf);
        }
    }
}
