using System.Runtime.CompilerServices;
using Jetwise.Channels;
using Jetwise.Colour;
using Jetwise.Models;
using Jetwise.Numerics;
using Jetwise.Pdfs;
using static Jetwise.Numerics.LaneMath;

namespace Jetwise.Integrand;

/// <summary>The weight of a trial at other scales and PDFs, a variation in each lane. One instance serves one thread.</summary>
/// <param name="variations">The weights.</param>
/// <param name="members">Their PDFs.</param>
/// <param name="own">The run's own beams.</param>
/// <param name="hasParts">Whether the amplitude is a sum of orders.</param>
/// <param name="otherScales">The scales of the weights that follow the pairs of factors.</param>
internal sealed unsafe class VariedWeights(
    BeamVariations variations, MemberTable members, BeamSetup own, bool hasParts, OtherScale[] otherScales)
{
    private readonly Scratch memory = new();
    private readonly BeamSetup[] setups =
        [.. Enumerable.Repeat(own, variations.ScaleCount), .. members.All.Select(pdf => own with { Pdf = pdf })];

    /// <summary>How many weights it knows. They are the first of a run.</summary>
    public int Count => setups.Length;

    /// <summary>Computes the first so many weights as the span holds.</summary>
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
        for (int start = 0; start < weights.Length; start += Lanes.Count)
        {
            int count = Math.Min(Lanes.Count, weights.Length - start);
            for (int lane = 0; lane < count; lane++)
            {
                (WeightVariation variation, BeamSetup beams) = (variations.List.All[start + lane], setups[start + lane]);
                (double muR, double muF) = (variation.MuRFactor, variation.MuFFactor);
                if (start + lane - variations.List.ScalePairs is >= 0 and int other && other < otherScales.Length)
                {
                    (muR, muF) = otherScales[other].At(ref trial);
                    (muR, muF) = (muR / points.MuR[row], muF / points.MuF[row]);
                }

                double logQ2 = logMuF2 + (2 * Math.Log(muF));
                beams.Densities(0, points.LogX1[row], logQ2, isGluonA, xf);
                BeamSetup.ToLane(xf, isGluonA, first, lane);
                beams.Densities(1, points.LogX2[row], logQ2, isGluonB, xf);
                BeamSetup.ToLane(xf, isGluonB, second, lane);
                double coupling = Simd.Lane(ref *alphaS, lane) = beams.AlphaS(logMuR2 + (2 * Math.Log(muR)));
                weights[start + lane] = points.HistoryOf(row) is not { } history ? 1
                    : history.Change(beams, variation with { MuFFactor = muF }) * Math.Pow(
                        beams.AlphaS(logMuR2 + (2 * Math.Log(variation.MuRFactor))) / coupling, history.LogNodes.Length);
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
                weights[start + lane] *= weight[lane];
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
