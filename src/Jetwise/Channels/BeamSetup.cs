using System.Runtime.CompilerServices;
using Jetwise.Models;
using Jetwise.Numerics;
using Jetwise.Pdfs;
using Jetwise.Sampling;

namespace Jetwise.Channels;

/// <summary>What the weight of a point needs to know of the beams and the strong coupling.</summary>
/// <param name="Energies">Those of the two beams in the laboratory.</param>
/// <param name="AreHadrons">Whether a beam has the densities of the PDF set.</param>
/// <param name="Pdf">Null if neither the beams nor the coupling need one.</param>
/// <param name="FixedAlphaS">Null if the coupling runs as that of the PDF.</param>
/// <param name="LeastDensity">A density enters a weight as at least this.</param>
internal sealed unsafe record BeamSetup(
    (double First, double Second) Energies, bool AreHadrons, Pdf? Pdf, double? FixedAlphaS, double LeastDensity)
{
    /// <summary>Null if both beams bring partons.</summary>
    public Collider? Collider { get; init; }

    /// <summary>α_s(m_Z), from which the coupling runs if there is no PDF.</summary>
    public double AlphaSAtZ { get; init; }

    /// <summary>Whether that value was asked for, and so holds beside a PDF too.</summary>
    public bool RunsByItself { get; init; }

    /// <summary>Moves the densities of one beam, by slot, into a lane.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void ToLane(ReadOnlySpan<double> xf, SlotRange slots, Lanes* densities, int lane)
    {
        for (int slot = slots.First; slot < slots.End; slot++)
        {
            Simd.Lane(ref densities[slot], lane) = xf[slot];
        }
    }

    public double AlphaS(double logMuR2) => FixedAlphaS ?? (RunsByItself ? StrongCoupling.Solved(AlphaSAtZ, logMuR2)
        : Pdf?.AlphaS(logMuR2) ?? StrongCoupling.Running(AlphaSAtZ, Math.Exp(logMuR2 / 2)));

    public Lanes AlphaS(in Lanes logMuR2) =>
        FixedAlphaS is { } alphaS ? new(alphaS) : Pdf is not null && !RunsByItself ? Pdf.AlphaS(logMuR2) : LaneByLane(logMuR2);

    /// <summary>Whether a beam brings the quarks and gluons of the PDF set.</summary>
    public bool HasPartons(int beam) => AreHadrons && Collider?[beam].Kind is null or BeamKind.Partons;

    /// <summary>The densities of one beam. That of a lepton or a photon stands in the gluon's slot.</summary>
    public void Densities(int beam, double logX, double logMuF2, bool onlyGluon, Span<double> xf)
    {
        switch (Collider?[beam].Kind)
        {
            case null or BeamKind.Partons:
                Densities(logX, logMuF2, onlyGluon, xf);
                break;
            case BeamKind.PhotonsOfProton:
                xf[Pdf.GluonSlot] = logX is < 0 and > -100 ? Pdf!.Xf(Pdg.Photon, Math.Exp(logX), Math.Exp(logMuF2 / 2)) : 0;
                break;
            case BeamKind.PhotonsOfLepton:
                xf[Pdf.GluonSlot] = LeptonDensities.Photons(Math.Exp(logX), Math.Exp(logMuF2), Collider[beam].LeptonMass);
                break;
            default:
                xf.Fill(1);
                break;
        }
    }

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

    private Lanes LaneByLane(Lanes logMuR2)
    {
        for (int lane = 0; lane < Lanes.Count; lane++)
        {
            Simd.Lane(ref logMuR2, lane) = AlphaS(logMuR2[lane]);
        }

        return logMuR2;
    }
}
