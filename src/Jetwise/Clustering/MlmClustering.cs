using System.Runtime.CompilerServices;
using Jetwise.Models;
using Jetwise.Observables;
using Jetwise.Processes;

namespace Jetwise.Clustering;

/// <summary>
/// MadGraph's kT clustering for MLM matching (Alwall et al., arXiv:0706.2569). In the partonic rest frame it merges the closest
/// two legs that a vertex can join, until 2 → 1 is left. One instance serves one thread.
/// </summary>
internal sealed class MlmClustering(Process process, Merging? merging)
{
    /// <summary>
    /// MadGraph breaks ties by this factor: against the beam that a leg points away from, and against a massive leg.
    /// </summary>
    private const double TieBreak = 1 + 1e-6;

    private readonly Leg[] legs = new Leg[3 + process.Partons];
    private readonly int[] flavours = new int[3 + process.Partons];
    private readonly MlmSteps steps = new(process);
    private int count;

    /// <summary>The scales of the core that the last clustering left.</summary>
    public (double MuR, double MuF) Core { get; private set; }

    /// <summary>The steps of the last clustering.</summary>
    public MlmHistory History { get; } = new(2 + process.Partons);

    /// <summary>False if a step with a light parton has a kT below xqcut. The legs are numbered as in a point.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public bool Cluster(ReadOnlySpan<FourMomentum> momenta, ReadOnlySpan<int> codes)
    {
        Load(momenta, codes);
        History.Clear();

        // For each beam, kT² of its first step, and of the step at which it stops being a light parton; 0 for none.
        Span<double> first = [0, 0], last = [0, 0];
        double pairScale = 0;
        while (count > 3 && Closest() is ( >= 0 and int i, int j, int mother, double kt2))
        {
            (Leg a, Leg b) = (legs[i], legs[j]);
            if (merging?.Scheme == MergingScheme.Mlm && (b.IsLight || (i > 1 && a.IsLight))
                && kt2 < merging.Scale * merging.Scale)
            {
                return false;
            }

            bool isLight = a.IsLight && b.IsLight;
            if (isLight && merging?.Scheme == MergingScheme.Mlm)
            {
                History.AddNode(kt2);
            }

            if (i < 2)
            {
                first[i] = first[i] > 0 ? first[i] : kt2;
                last[i] = isLight || last[i] > 0 ? last[i] : Math.Max(kt2, first[i]);
                if (isLight && merging is { Scheme: MergingScheme.Mlm, ReweightPdfs: true })
                {
                    FourMomentum both = legs[0].P + legs[1].P;
                    History.AddBeamStep(i, Pdg.AntiParton(mother), (both - b.P).MassSquared / both.MassSquared);
                }
            }

            bool isColouredPair = i > 1 && IsColoured(flavours[i]) && IsColoured(flavours[j]);
            pairScale = isColouredPair && count == 4 ? Math.Sqrt(a.Mt2 * b.Mt2) : 0;
            Merge(i, j, mother, new(i < 2 ? a.P - b.P : a.P + b.P, Math.Max(a.Mass, b.Mass), isLight));
        }

        double core = Math.Max(CoreScale.Least * CoreScale.Least, pairScale > 0 ? pairScale : MeanMt2());
        core = Math.Max(core, Math.Max(last[0] > 0 ? 0 : first[0], last[1] > 0 ? 0 : first[1]));
        double one = last[0] > 0 ? Math.Sqrt(last[0] * core) : core, other = last[1] > 0 ? Math.Sqrt(last[1] * core) : core;
        Core = (Math.Sqrt(Math.Sqrt(one * other)), Math.Sqrt(Math.Max(one, other)));
        return true;
    }

    /// <summary>
    /// max(m²) + 2 min(pT²) (cosh Δη − cos Δφ), or the E² − pz² of a massless leg beside a massive one. The mass is that of a
    /// quark or a boson, and never that of a cluster.
    /// </summary>
    private static double Distance(in Leg a, in Leg b)
    {
        if (a.Mass > 0 != b.Mass > 0)
        {
            return TieBreak * (a.Mass > 0 ? b.Mt2 : a.Mt2);
        }

        // pT pT′ (cosh Δη − cos Δφ) = |p| |p′| − p·p′
        double opening = (a.Length * b.Length) - (a.P.Px * b.P.Px) - (a.P.Py * b.P.Py) - (a.P.Pz * b.P.Pz);
        double mass = Math.Max(a.Mass, b.Mass);
        return (mass * mass) + (2 * opening * (a.Pt < b.Pt ? a.Pt / b.Pt : b.Pt / a.Pt));
    }

    private bool IsColoured(int flavour) => flavour != MlmSteps.Colourless && process.Model[flavour].IsColoured;

    /// <summary>The two beams, the outgoing partons, and last all colourless particles as one boson.</summary>
    private void Load(ReadOnlySpan<FourMomentum> momenta, ReadOnlySpan<int> codes)
    {
        for (count = 0; count < 2 + process.Partons; count++)
        {
            bool isLight = count < 2 + process.Jets;
            legs[count] = new(momenta[count], isLight ? 0 : process.Slots[count - 2].Mass, isLight);
            flavours[count] = count < 2 ? Pdg.AntiParton(codes[count]) : codes[count];
        }

        if (process.Outgoing > process.Partons)
        {
            FourMomentum sum = new FinalState(momenta[count..(2 + process.Outgoing)], 0).Total;
            bool isMassless = process.Outgoing == process.Partons + 1 && process.Slots[count - 2].Mass == 0;
            steps.Start(codes[count..(2 + process.Outgoing)]);
            (legs[count], flavours[count]) = (new(sum, isMassless ? 0 : sum.Mass, IsLight: false), MlmSteps.Colourless);
            count++;
        }

        Recentre();
    }

    /// <summary>The next step. Its first leg is −1 if no vertex allows one, as in a core with a t-channel boson.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private (int First, int Second, int Mother, double Kt2) Closest()
    {
        (int First, int Second, int Mother, double Kt2) best = (-1, 0, 0, double.PositiveInfinity);
        for (int i = 0; i < count; i++)
        {
            for (int j = Math.Max(2, i + 1); j < count; j++)
            {
                double kt2 = i > 1 ? Distance(legs[i], legs[j]) : legs[j].Mt2 * (legs[i].P.Pz * legs[j].P.Pz > 0 ? 1 : TieBreak);
                if (kt2 < best.Kt2 && steps.Mother(flavours.AsSpan(0, count), i, j) is not 0 and int mother)
                {
                    best = (i, j, mother, kt2);
                }
            }
        }

        return best;
    }

    private void Merge(int i, int j, int mother, in Leg merged)
    {
        (legs[i], flavours[i]) = (merged, mother);
        for (count--; j < count; j++)
        {
            (legs[j], flavours[j]) = (legs[j + 1], flavours[j + 1]);
        }

        if (i < 2 && count > 3)
        {
            Recentre();
        }
    }

    /// <summary>Boosts to the rest frame of the two beams, and turns them onto z.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Recentre()
    {
        FourMomentum total = legs[0].P + legs[1].P, axis = legs[0].P.BoostedInto(total);
        double length = Math.Sqrt(axis.PtSquared + (axis.Pz * axis.Pz)), across = double.Hypot(axis.Px, axis.Pz);
        (double sinY, double cosY, double sinX, double cosX) =
            (axis.Px / across, axis.Pz / across, axis.Py / length, across / length);
        foreach (ref Leg leg in legs.AsSpan(0, count))
        {
            FourMomentum p = leg.P.BoostedInto(total);
            double z = (sinY * p.Px) + (cosY * p.Pz);
            leg = new(
                new(p.E, (cosY * p.Px) - (sinY * p.Pz), (cosX * p.Py) - (sinX * z), (sinX * p.Py) + (cosX * z)),
                leg.Mass, leg.IsLight);
        }
    }

    /// <summary>The geometric mean of E² − pz² over the outgoing legs, of which there is mostly one.</summary>
    private double MeanMt2()
    {
        double product = 1;
        foreach (ref readonly Leg leg in legs.AsSpan(2..count))
        {
            product *= leg.Mt2;
        }

        return count == 3 ? product : Math.Pow(product, 1.0 / (count - 2));
    }

    /// <summary>A particle or a cluster. It is light while it holds nothing but massless partons.</summary>
    private readonly record struct Leg(FourMomentum P, double Mass, bool IsLight)
    {
        public double Pt { get; } = P.Pt;

        public double Length { get; } = Math.Sqrt(P.PtSquared + (P.Pz * P.Pz));

        public double Mt2 => (P.E + P.Pz) * (P.E - P.Pz);
    }
}
