using System.Numerics;
using System.Runtime.CompilerServices;
using Jetwise.Kinematics;
using static Jetwise.Numerics.LaneMath;

namespace Jetwise.Observables;

/// <summary>Applies <see cref="Cuts"/> with hardly any transcendental function.</summary>
internal sealed class CutFilter(Cuts cuts)
{
    private readonly double sinhEtaMax = Math.Sinh(cuts.EtaMax);
    private readonly double oneMinusCosAngle = 1 - Math.Cos(cuts.AngleMin * Math.PI / 180);

    // s_ij / (2 pT_i pT_j) = cosh Δy − cos Δφ lies between 1 − cos ΔR and cosh ΔR − 1.
    private readonly double surelyApart = Math.Cosh(cuts.DrMin) - 1;
    private readonly double surelyClose = 1 - Math.Cos(Math.Min(cuts.DrMin, Math.PI));

    /// <summary>
    /// A mask of the lanes that may pass. Those that are in doubt are left to <see cref="Passes"/>: the few with two jets at
    /// just about the least ΔR, and all if there is a cut in C#.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public unsafe Lanes MayPass(VectorLanes* outgoing, int jets, int all, out Lanes isInDoubt)
    {
        Span<Lanes> pt = stackalloc Lanes[jets];
        Lanes passes = Everywhere, doubt = cuts.Custom is null ? default : Everywhere, lead = default, ht = default;
        for (int i = 0; i < jets; i++)
        {
            ref VectorLanes p = ref outgoing[i];
            Lanes own = pt[i] = Sqrt(p.PtSquared);
            passes &= (own > cuts.PtMin) & (own < cuts.PtMax) & (Vector.Abs(p.Z) < own * sinhEtaMax);
            for (int j = 0; j < i; j++)
            {
                Lanes dot = p.Dot(outgoing[j]), product = own * pt[j];
                passes &= (dot > 0.5 * cuts.MjjMin * cuts.MjjMin) & (dot > p.T * outgoing[j].T * oneMinusCosAngle)
                    & (dot > product * surelyClose);
                doubt |= ~(dot > product * surelyApart);
            }

            (lead, ht) = (Max(lead, own), ht + own);
        }

        for (int i = jets; i < all; i++)
        {
            ht += Sqrt(Max(default, outgoing[i].TransverseMassSquared));
        }

        isInDoubt = doubt;
        return passes & ~(lead < cuts.LeadPtMin) & (lead < cuts.LeadPtMax) & ~(ht < cuts.HtMin) & (ht < cuts.HtMax);
    }

    public bool Passes(FinalState state)
    {
        ReadOnlySpan<FourMomentum> jets = state.Jets;
        Span<double> pt = stackalloc double[16];
        double lead = 0, ht = 0;
        for (int i = 0; i < jets.Length; i++)
        {
            FourMomentum p = jets[i];
            pt[i] = p.Pt;
            if (!(pt[i] > cuts.PtMin && pt[i] < cuts.PtMax && Math.Abs(p.Pz) < pt[i] * sinhEtaMax))
            {
                return false;
            }

            for (int j = 0; j < i; j++)
            {
                if (!AreApart(p, jets[j], pt[i] * pt[j]))
                {
                    return false;
                }
            }

            lead = double.MaxNative(lead, pt[i]);
            ht += pt[i];
        }

        foreach (FourMomentum p in state.All[jets.Length..])
        {
            ht += p.TransverseMass;
        }

        return lead >= cuts.LeadPtMin && lead < cuts.LeadPtMax && ht >= cuts.HtMin && ht < cuts.HtMax
            && (cuts.Custom is null || cuts.Custom(state));
    }

    private bool AreApart(in FourMomentum a, in FourMomentum b, double ptProduct)
    {
        double dot = a.Dot(b);
        return 2 * dot > cuts.MjjMin * cuts.MjjMin
            && dot > oneMinusCosAngle * a.E * b.E
            && (dot > surelyApart * ptProduct || (dot > surelyClose * ptProduct && a.DeltaR(b) > cuts.DrMin));
    }
}
