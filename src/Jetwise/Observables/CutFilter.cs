using System.Numerics;
using System.Runtime.CompilerServices;
using Jetwise.Kinematics;
using Jetwise.Numerics;
using static Jetwise.Numerics.LaneMath;

namespace Jetwise.Observables;

/// <summary>Applies <see cref="Cuts"/> with hardly any transcendental function. One instance serves one thread.</summary>
internal sealed unsafe class CutFilter(Cuts cuts)
{
    private readonly double sinhEtaMax = Math.Sinh(cuts.EtaMax);
    private readonly double oneMinusCosAngle = 1 - Math.Cos(cuts.AngleMin * Math.PI / 180);

    // s_ij / (2 pT_i pT_j) = cosh Δy − cos Δφ lies between 1 − cos ΔR and cosh ΔR − 1.
    private readonly double surelyApart = Math.Cosh(cuts.DrMin) - 1;
    private readonly double surelyClose = 1 - Math.Cos(Math.Min(cuts.DrMin, Math.PI));

    private readonly Scratch memory = new(), repeated = new();

    /// <summary>
    /// A bit for each lane of a mask that passes. The counts are those of a <see cref="FinalState"/>: the jets come first, and
    /// then the other partons.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public uint Passing(Lanes passes, VectorLanes* outgoing, int jets, int partons, int all)
    {
        Lanes* pt = memory.Take<Lanes>(jets);
        Lanes lead = default, ht = default;
        for (int i = 0; i < jets; i++)
        {
            Lanes own = pt[i] = Sqrt(outgoing[i].PtSquared);
            passes &= (own > cuts.PtMin) & (own < cuts.PtMax) & (Vector.Abs(outgoing[i].Z) < own * sinhEtaMax);
            (lead, ht) = (Max(lead, own), ht + own);
        }

        for (int i = jets; i < all; i++)
        {
            ht += outgoing[i].TransverseMass;
        }

        passes &= ~(lead < cuts.LeadPtMin) & (lead < cuts.LeadPtMax) & ~(ht < cuts.HtMin) & (ht < cuts.HtMax);
        for (int i = 1; i < jets && Simd.Bits(passes) != 0; i++)
        {
            for (int j = 0; j < i; j++)
            {
                Lanes dot = outgoing[i].Dot(outgoing[j]), product = pt[i] * pt[j];
                passes &= (dot > 0.5 * cuts.MjjMin * cuts.MjjMin) & (dot > outgoing[i].T * outgoing[j].T * oneMinusCosAngle)
                    & (dot > product * surelyClose);
                Lanes isInDoubt = passes & ~(dot > product * surelyApart);
                if (Simd.Bits(isInDoubt) != 0)
                {
                    passes &= ~isInDoubt | AreApart(outgoing[i], outgoing[j]);
                }
            }
        }

        return cuts.Custom is null ? Simd.Bits(passes) : PassingCustom(Simd.Bits(passes), outgoing, jets, partons, all);
    }

    /// <summary>The same for a sampler that draws one point at a time.</summary>
    public bool Passes(FinalState state)
    {
        VectorLanes* outgoing = repeated.Take<VectorLanes>(state.All.Length);
        VectorLanes.Repeat(state.All, outgoing);
        int jets = state.Jets.Length;
        return Passing(Lanes.Indices < 1, outgoing, jets, jets + state.MassiveQuarks.Length, state.All.Length) != 0;
    }

    /// <summary>Δy² + Δφ² > ΔR²</summary>
    [MethodImpl(MethodImplOptions.NoInlining | MethodImplOptions.AggressiveOptimization)]
    private Lanes AreApart(in VectorLanes a, in VectorLanes b)
    {
        Lanes rapidity = Log((a.T + a.Z) * (b.T - b.Z) / ((a.T - a.Z) * (b.T + b.Z))) * 0.5;
        Lanes azimuth = Atan2((a.X * b.Y) - (a.Y * b.X), (a.X * b.X) + (a.Y * b.Y));
        return (rapidity * rapidity) + (azimuth * azimuth) > cuts.DrMin * cuts.DrMin;
    }

    private uint PassingCustom(uint lanes, VectorLanes* outgoing, int jets, int partons, int all)
    {
        Span<FourMomentum> momenta = stackalloc FourMomentum[all];
        for (uint rest = lanes; rest != 0; rest &= rest - 1)
        {
            int lane = BitOperations.TrailingZeroCount(rest);
            for (int i = 0; i < all; i++)
            {
                momenta[i] = outgoing[i].At(lane);
            }

            lanes ^= cuts.Custom!(new(momenta, jets, partons)) ? 0 : 1u << lane;
        }

        return lanes;
    }
}
