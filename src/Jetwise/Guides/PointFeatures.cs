using System.Runtime.CompilerServices;
using Jetwise.Kinematics;
using Jetwise.Numerics;
using Jetwise.Processes;
using static Jetwise.Numerics.LaneMath;

namespace Jetwise.Guides;

/// <summary>
/// What the surrogate sees of a point before any amplitude: binary logarithms of a few invariants, none of which depends on the
/// order of the partons. One instance serves one thread.
/// </summary>
internal sealed unsafe class PointFeatures
{
    public const int Count = 24;

    /// <summary>It keeps a ratio that vanishes from dominating the fit.</summary>
    private const double Least = 1e-6;

    private readonly Scratch memory = new();
    private readonly int legs, jets, hard;

    public PointFeatures(Process process)
    {
        (legs, jets, hard) = (2 + process.Partons, process.Jets, 2 + process.Outgoing);
        Values = memory.TakeZeroed<Lanes>(Count + 1);
    }

    /// <summary>The features, followed by a rough weight: all factors that are known, with the rings for the amplitude.</summary>
    public Lanes* Values { get; }

    /// <summary>Describes a point in each lane.</summary>
    /// <param name="p">The momenta.</param>
    /// <param name="decayDensity">The part of their density that has the poles of the propagators.</param>
    /// <param name="rings">The sum over their rings.</param>
    /// <param name="weight">Their weight without an amplitude.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Describe(VectorLanes* p, Lanes decayDensity, Lanes rings, Lanes weight)
    {
        Lanes* values = Values;

        // The unit is the mean m_T² of the partons. A product with a beam, over that of the beams, is a light-cone fraction.
        Lanes unit = new(Least), beams = p[0].Dot(p[1]), perBeams = 1 / beams;
        VectorLanes others = default;
        for (int leg = 2; leg < hard; leg++)
        {
            unit += leg < legs ? p[leg].TransverseMassSquared * (1.0 / (legs - 2)) : default;
            others = leg < (hard > legs ? legs : 2 + jets) ? others : others + p[leg];
        }

        Lanes perUnit = 1 / unit, mass = others.Dot(others);
        (values[0], values[1], values[2], values[3]) = (decayDensity, rings, unit, beams * perUnit);
        values[Count] = weight * (decayDensity * rings);
        new Span<Lanes>(values + 4, Count - 4).Fill(new(Least));
        for (int i = 2; i < legs; i++)
        {
            Lanes hardness = p[i].TransverseMassSquared * perUnit, first = p[i].Dot(p[1]) * perBeams;
            Lanes second = p[i].Dot(p[0]) * perBeams;
            values[4] += hardness * hardness;
            values[5] += 1 / hardness;
            values[6] = i == 2 ? hardness : values[6] * hardness;
            values[7] += first * first;
            values[8] += second * second;
            values[9] += 1 / first;
            values[10] += 1 / second;
            values[11] += first * hardness;
            values[12] += second * hardness;

            // The propagators of a parton that emits the other particles, after or before it scatters.
            Lanes after = mass + (p[i].Dot(others) * 2), inverse = unit / (after + unit * Least);
            values[13] += inverse;
            values[14] += inverse * inverse * hardness;
            values[15] += inverse * first;
            values[16] += inverse * second;
            for (int j = 2; j < i; j++)
            {
                Lanes product = p[i].Dot(p[j]);
                values[17] += unit / product;
                values[18] += product * product * (perBeams * perBeams);
            }
        }

        values[19] += mass * perUnit;
        values[20] += others.TransverseMassSquared * perUnit;
        values[21] += others.Dot(p[1]) * perBeams;
        values[22] += others.Dot(p[0]) * perBeams;
        values[23] += others.PtSquared * perUnit + 0.1;
        for (int i = 0; i <= Count; i++)
        {
            values[i] = RoughLog2(Min(Max(values[i] & (values[i] > 0), new(1e-280)), new(1e280)));
        }
    }

    public void CopyTo(int lane, Span<float> features)
    {
        for (int i = 0; i <= Count; i++)
        {
            features[i] = (float)Simd.Lane(ref Values[i], lane);
        }
    }
}
