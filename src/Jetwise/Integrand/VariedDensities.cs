using System.Runtime.CompilerServices;
using Jetwise.Channels;
using Jetwise.Clustering;
using Jetwise.Colour;
using Jetwise.Models;
using Jetwise.Numerics;
using Jetwise.Pdfs;
using Jetwise.Sampling;

namespace Jetwise.Integrand;

/// <summary>
/// The densities that multiply the two numbers of a <see cref="Contribution"/>, at other scales or in other PDF members. One
/// instance serves one thread.
/// </summary>
/// <param name="own">The run's own beams.</param>
/// <param name="members">The other members.</param>
internal sealed unsafe class VariedDensities(BeamSetup own, MemberTable members)
{
    private readonly Scratch memory = new(), laneMemory = new();
    private readonly DensityRatio[] ratios = new DensityRatio[MlmHistory.MostRatios];

    /// <summary>With the run's own PDF, at each ln μ_F².</summary>
    /// <param name="trial">The trial.</param>
    /// <param name="contribution">Its contribution. Of a number that is zero there, the densities are left out.</param>
    /// <param name="logMuF2">The scales. The first is the trial's own.</param>
    /// <param name="all">Takes the luminosities.</param>
    /// <param name="drawn">Takes the products of the two partons that were drawn.</param>
    /// <returns>The factor of the clustering at the trial's own scale, which the contribution holds already.</returns>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public double AtScales(
        ref Trial trial, Contribution contribution, ReadOnlySpan<double> logMuF2, Span<double> all, Span<double> drawn)
    {
        (PointBlock points, int row, SubprocessClass owner) = (trial.Points, trial.Row, trial.Channel.Class);
        (bool isGluonA, bool isGluonB) = (owner.KindA == LegKind.Gluon, owner.KindB == LegKind.Gluon);
        double least = points.LeastDensity, ownRatios = Ratios(ref trial, logMuF2[0]);
        Span<double> xf = stackalloc double[Pdf.Slots];
        Lanes* first = laneMemory.TakeZeroed<Lanes>(2 * Pdf.Slots), second = first + Pdf.Slots;
        for (int start = 0; start < logMuF2.Length; start += Lanes.Count)
        {
            int count = Math.Min(Lanes.Count, logMuF2.Length - start);
            for (int lane = 0; lane < count; lane++)
            {
                own.Densities(0, points.LogX1[row], logMuF2[start + lane], isGluonA, xf);
                BeamSetup.ToLane(xf, isGluonA ? SlotRange.Gluon : SlotRange.All, first, lane);
                own.Densities(1, points.LogX2[row], logMuF2[start + lane], isGluonB, xf);
                BeamSetup.ToLane(xf, isGluonB ? SlotRange.Gluon : SlotRange.All, second, lane);
            }

            Lanes luminosity = contribution.AllFlavours == 0 ? default : trial.Channel.Luminosity(first, least, out _);
            Lanes product = contribution.DrawnFlavours == 0 ? default
                : LaneMath.Max(new(least), first[owner.SlotA(trial.Partons[0])])
                    * LaneMath.Max(new(least), second[owner.SlotB(trial.Partons[1])]);
            for (int lane = 0, i = start; lane < count; lane++, i++)
            {
                double change = i == 0 ? 1 : ownRatios == 0 ? 0 : Ratios(ref trial, logMuF2[i]) / ownRatios;
                (all[i], drawn[i]) = (change * luminosity[lane], change * product[lane]);
            }
        }

        return ownRatios;
    }

    /// <summary>The same in the first so many members as the spans hold, at the trial's own scale.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void OfMembers(
        ref Trial trial, Contribution contribution, double logMuF2, double ownRatios, Span<double> all, Span<double> drawn)
    {
        (PointBlock points, int row, SubprocessClass owner) = (trial.Points, trial.Row, trial.Channel.Class);
        int count = all.Length, stride = (count + 31) & ~15;
        double least = points.LeastDensity;
        double* first = memory.Take<double>(2 * Pdf.Slots * stride), second = first + (Pdf.Slots * stride);
        (int slotA, int slotB) =
            contribution.DrawnFlavours == 0 ? (-1, -1) : (owner.SlotA(trial.Partons[0]), owner.SlotB(trial.Partons[1]));
        for (int slot = 0; slot < Pdf.Slots - 1; slot++)
        {
            bool isGluon = slot == Pdf.GluonSlot, sums = contribution.AllFlavours != 0;
            if (slot == slotA || (sums && isGluon == (owner.KindA == LegKind.Gluon)))
            {
                Fill(0, slot, points.LogX1[row], logMuF2, first + (slot * stride), count);
            }

            if (slot == slotB || (sums && isGluon == (owner.KindB == LegKind.Gluon)))
            {
                Fill(1, slot, points.LogX2[row], logMuF2, second + (slot * stride), count);
            }
        }

        // The last slot of each beam is no parton's, and takes the results.
        double* luminosity = first + ((Pdf.Slots - 1) * stride), product = second + ((Pdf.Slots - 1) * stride);
        Lanes* lanes = laneMemory.Take<Lanes>(2 * Pdf.Slots);
        Lanes floor = new(least), common = new(ownRatios == 0 ? 0 : 1 / ownRatios);
        for (int i = 0; i < count; i += Lanes.Count)
        {
            for (int slot = 0; slot < 2 * Pdf.Slots && contribution.AllFlavours != 0; slot++)
            {
                lanes[slot] = *(Lanes*)(first + (slot * stride) + i);
            }

            *(Lanes*)(luminosity + i) =
                contribution.AllFlavours == 0 ? default : common * trial.Channel.Luminosity(lanes, least, out _);
            *(Lanes*)(product + i) = slotA < 0 ? default : common * LaneMath.Max(floor, *(Lanes*)(first + (slotA * stride) + i))
                * LaneMath.Max(floor, *(Lanes*)(second + (slotB * stride) + i));
        }

        foreach (DensityRatio ratio in RatiosOf(ref trial, logMuF2))
        {
            Fill(ratio.Beam, ratio.Slot, ratio.LogX, ratio.LogQ2Above, first, count);
            Fill(ratio.Beam, ratio.Slot, ratio.LogX, ratio.LogQ2Below, second, count);
            for (int i = 0; i < count; i += Lanes.Count)
            {
                Lanes below = *(Lanes*)(second + i);
                Lanes change = (LaneMath.Max(floor, *(Lanes*)(first + i)) / below) & System.Numerics.Vector.GreaterThan<double>(
                    below, default);
                *(Lanes*)(luminosity + i) *= change;
                *(Lanes*)(product + i) *= change;
            }
        }

        new Span<double>(luminosity, count).CopyTo(all);
        new Span<double>(product, count).CopyTo(drawn);
    }

    private ReadOnlySpan<DensityRatio> RatiosOf(scoped ref Trial trial, double logMuF2) =>
        ratios.AsSpan(0, trial.Points.HistoryOf(trial.Row)?.Densities(logMuF2, ratios) ?? 0);

    /// <summary>The product of the ratios of densities that a clustering asks for, with the run's own PDF.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private double Ratios(ref Trial trial, double logMuF2)
    {
        Span<double> xf = stackalloc double[Pdf.Slots];
        double product = 1;
        foreach (DensityRatio ratio in RatiosOf(ref trial, logMuF2))
        {
            own.Densities(ratio.Beam, ratio.LogX, ratio.LogQ2Below, ratio.Slot == Pdf.GluonSlot, xf);
            double below = xf[ratio.Slot];
            own.Densities(ratio.Beam, ratio.LogX, ratio.LogQ2Above, ratio.Slot == Pdf.GluonSlot, xf);
            product *= below > 0 ? Math.Max(own.LeastDensity, xf[ratio.Slot]) / below : 0;
        }

        return product;
    }

    private void Fill(int beam, int slot, double logX, double logQ2, double* xf, int count)
    {
        if (own.HasPartons(beam) || own.Collider![beam].Kind == BeamKind.PhotonsOfProton)
        {
            members.Fill(own.HasPartons(beam) ? Pdf.CodeOf(slot) : Pdg.Photon, logX, logQ2, xf, count);
            return;
        }

        Span<double> same = stackalloc double[Pdf.Slots];
        own.Densities(beam, logX, logQ2, onlyGluon: true, same);
        new Span<double>(xf, count).Fill(same[slot]);
    }
}
