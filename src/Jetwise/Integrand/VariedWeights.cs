using System.Runtime.CompilerServices;
using Jetwise.Channels;
using Jetwise.Colour;
using Jetwise.Models;
using Jetwise.Numerics;
using Jetwise.Pdfs;
using static Jetwise.Numerics.LaneMath;

namespace Jetwise.Integrand;

/// <summary>The weight of a trial at other scales and PDFs, a variation in each lane. One instance serves one thread.</summary>
/// <param name="variations">Each variation, and the beams with its PDF.</param>
/// <param name="hasParts">Whether the amplitude is a sum of orders.</param>
internal sealed unsafe class VariedWeights((WeightVariation Variation, BeamSetup Beams)[] variations, bool hasParts)
{
    private readonly Scratch memory = new();

    public int Count => variations.Length;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Fill(ref Trial trial, Contribution contribution, Span<double> weights)
    {
        (PointBlock points, int row, SubprocessClass owner) = (trial.Points, trial.Row, trial.Channel.Class);
        (bool isGluonA, bool isGluonB) = (owner.KindA == LegKind.Gluon, owner.KindB == LegKind.Gluon);
        double logMuF2 = 2 * Math.Log(points.MuF[row]), logMuR2 = 2 * Math.Log(points.MuR[row]);
        int order = trial.Channel.StrongOrder;
        double nominal = StrongCoupling.Power(points.AlphaS[row], order);
        Span<double> xf = stackalloc double[Pdf.Slots];
        Lanes* first = memory.TakeZeroed<Lanes>((2 * Pdf.Slots) + 1), second = first + Pdf.Slots, alphaS = second + Pdf.Slots;
        for (int start = 0; start < variations.Length; start += Lanes.Count)
        {
            int count = Math.Min(Lanes.Count, variations.Length - start);
            for (int lane = 0; lane < count; lane++)
            {
                (WeightVariation variation, BeamSetup beams) = variations[start + lane];
                double logQ2 = logMuF2 + (2 * Math.Log(variation.MuFFactor));
                beams.Densities(0, points.LogX1[row], logQ2, isGluonA, xf);
                BeamSetup.ToLane(xf, isGluonA, first, lane);
                beams.Densities(1, points.LogX2[row], logQ2, isGluonB, xf);
                BeamSetup.ToLane(xf, isGluonB, second, lane);
                Simd.Lane(ref *alphaS, lane) = beams.AlphaS(logMuR2 + (2 * Math.Log(variation.MuRFactor)));
            }

            Lanes least = new(points.LeastDensity);
            Lanes weight = trial.Channel.Luminosity(first, points.LeastDensity, out _) * contribution.AllFlavours;
            if (contribution.DrawnFlavours != 0)
            {
                weight += Max(least, first[owner.SlotA(trial.Partons[0])]) * Max(least, second[owner.SlotB(trial.Partons[1])])
                    * (hasParts ? Drawn(ref trial, contribution, *alphaS) : new(contribution.DrawnFlavours));
            }

            weight = weight * StrongCoupling.Power(*alphaS, order) / nominal;
            for (int lane = 0; lane < count; lane++)
            {
                (WeightVariation variation, BeamSetup beams) = variations[start + lane];
                weights[start + lane] = weight[lane] * (points.HistoryOf(row)?.Change(beams, variation) ?? 1);
            }
        }
    }

    /// <summary>The weight of the drawn flavours at other couplings, over the power of α_s that the channel's part has.</summary>
    private static Lanes Drawn(ref Trial trial, Contribution contribution, Lanes alphaS)
    {
        Lanes ratio = alphaS * (1 / trial.Points.AlphaS[trial.Row]), root = Sqrt(ratio), sum = default;
        for (int power = trial.Powers.Length - 1; power >= 0; power--)
        {
            sum = (sum * root) + trial.Powers[power];
        }

        for (int power = trial.Channel.LeastStrongOrder; power < trial.Channel.StrongOrder; power++)
        {
            sum /= ratio;
        }

        return new Lanes(contribution.DrawnFlavours) + (contribution.Whole == 0 ? default : (sum - 1) * contribution.Whole);
    }
}
