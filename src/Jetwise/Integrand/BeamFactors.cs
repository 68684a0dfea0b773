using System.Runtime.CompilerServices;
using Jetwise.Channels;
using Jetwise.Kinematics;
using Jetwise.Models;
using Jetwise.Numerics;
using Jetwise.Pdfs;
using static Jetwise.Numerics.LaneMath;

namespace Jetwise.Integrand;

/// <summary>Writes the parton densities, the luminosity, the coupling and the flux. One instance serves one thread.</summary>
internal sealed unsafe class BeamFactors(BeamSetup beams)
{
    /// <summary>1 GeV⁻² in pb.</summary>
    private const double Picobarn = 3.893793721e8;

    /// <summary>
    /// A density that counts as zero still guides the draws, by this share of its size. Another member or another scale may
    /// make it positive there, and the variations would come out too low if no point went there.
    /// </summary>
    private const double GuideOfNegative = 0.1;

    private readonly Scratch memory = new(), stencilMemory = new();

    /// <summary>The points must have their scales. Each step takes all of them, so the processor can work on several.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Apply(PointBlock points, Channel channel)
    {
        // For each vector: ln x₁, ln x₂ and ln μ_F², and where they lie in the grid.
        Lanes* logarithms = memory.Take<Lanes>(3 * points.Vectors);
        Stencil* stencils = stencilMemory.Take<Stencil>(3 * points.Vectors);
        for (int vector = 0; vector < points.Vectors; vector++)
        {
            VectorLanes* incoming = points.Momenta(vector);
            Lanes* log = logarithms + (3 * vector);
            Lanes muF = points.MuF.Vector(vector), muR = points.MuR.Vector(vector);
            (Lanes first, Lanes second) = beams.Collider is null ? (new(beams.Energies.First), new(beams.Energies.Second))
                : (points.BeamEnergy(0).Vector(vector), points.BeamEnergy(1).Vector(vector));
            points.LogX1.Vector(vector) = log[0] = CheckedLog(incoming[0].T / first);
            points.LogX2.Vector(vector) = log[1] = CheckedLog(incoming[1].T / second);
            log[2] = CheckedLog(muF * muF);
            Lanes alphaS = points.AlphaS.Vector(vector) = beams.AlphaS(muR == muF ? log[2] : CheckedLog(muR * muR));

            // 4 √((p₁·p₂)² − m₁² m₂²), which is 2ŝ without masses.
            Lanes flux = Picobarn / (((incoming[1].T * incoming[0].Z) - (incoming[0].T * incoming[1].Z)) * 4);
            points.Factor.Vector(vector) =
                points.PhaseSpaceWeight.Vector(vector) * flux * StrongCoupling.Power(alphaS, channel.StrongOrder);
        }

        for (int vector = 0; vector < points.Vectors && beams.AreHadrons; vector++)
        {
            beams.Pdf!.Locate(logarithms + (3 * vector), stencils + (3 * vector));
        }

        Interpolate(points, beam: 0, channel.Class.Slots[0], logarithms, stencils);
        Interpolate(points, beam: 1, channel.Class.Slots[1], logarithms, stencils);
        for (int vector = 0; vector < points.Vectors; vector++)
        {
            points.Luminosity.Vector(vector) =
                channel.Luminosity(points.Densities(vector), beams.LeastDensity, out points.AbsoluteLuminosity.Vector(vector));
        }
    }

    /// <summary>The same for trials with a point each, whose scales have changed with their flavours.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Apply(TrialList trials, PointBlock own, Channel channel)
    {
        Apply(own, channel);
        for (int i = 0; i < trials.Count; i++)
        {
            int row = trials[i].Row;
            if (own.HistoryOf(row) is { } history)
            {
                Span<int> partons = trials[i].Partons;
                own.Factor[row] *= history.Reweighting(beams, new(
                    channel.Class, partons[0], partons[1], own.LogX1[row], own.LogX2[row], own.MuR[row], own.MuF[row]));
            }
        }
    }

    /// <summary>Each point has its own cell of the grid, so this takes one at a time, with vectors over flavours.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Interpolate(PointBlock points, int beam, SlotRange slots, Lanes* logarithms, Stencil* stencils)
    {
        Span<double> xf = stackalloc double[Pdf.Slots];
        Pdf? pdf = beams.HasPartons(beam) ? beams.Pdf : null;
        for (int vector = 0; vector < points.Vectors; vector++, logarithms += 3, stencils += 3)
        {
            Lanes* densities = points.Densities(vector) + (beam * Pdf.Slots);
            for (int lane = 0, count = points.RowsIn(vector); lane < count; lane++)
            {
                if (pdf is null || !pdf.TryEvaluate(ref stencils[beam], ref stencils[2], lane, slots, xf))
                {
                    beams.Densities(
                        beam, Simd.Lane(ref logarithms[beam], lane), Simd.Lane(ref logarithms[2], lane), slots.IsGluon, xf);
                }

                BeamSetup.ToLane(xf, slots, densities, lane);
            }
        }

        for (int slot = slots.First; slot < slots.End; slot++)
        {
            Column column = points.Density(beam, slot);
            for (int vector = 0; vector < points.Vectors; vector++)
            {
                // Lanes without a point keep what they held, which must not shrink to numbers that are slow to compute with.
                ref Lanes density = ref column.Vector(vector);
                density = If(density < beams.LeastDensity, density * GuideOfNegative, density)
                    & (Lanes.Indices < points.RowsIn(vector));
            }
        }
    }
}
