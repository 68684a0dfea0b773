using Jetwise.Guides;
using Jetwise.Numerics;

namespace Jetwise.Integration;

/// <summary>How the biased weights of some warm-up points lie along the range of <c>--flatten</c>.</summary>
internal sealed class Spectrum
{
    private const int Cells = LearnedBias.Cells, Below = LearnedBias.Below, Above = LearnedBias.Above;

    /// <summary>Each point is shared between the two knots beside it.</summary>
    private readonly WeightSum[] knots = new WeightSum[Above + 1];

    /// <summary>The part of the range in which points were seen; empty at first.</summary>
    public (double Low, double High) Reach { get; private set; } = (1, 0);

    /// <summary>Whether every knot has its due to within a factor 1.5, by at least so many effective points.</summary>
    public bool IsFlat(int effectivePoints) => Reach.Low < Reach.High && Dues().All(knot =>
        knots[knot.Entry].EffectivePoints >= effectivePoints * Math.Min(1, knot.Share * Cells)
        && Math.Abs(Math.Log(knots[knot.Entry].Sum / (knot.Share * Inside))) < Math.Log(1.5));

    private double Inside => knots[1..Above].Sum(knot => knot.Sum);

    /// <summary>No points yet, but the same reach, since a later step may miss a tail.</summary>
    public Spectrum Emptied() => new() { Reach = Reach };

    public void Add(double position, double weight)
    {
        (int entry, double fraction) = LearnedBias.Locate(position);
        knots[entry].Add((1 - fraction) * weight);
        if (entry is not (Below or Above))
        {
            knots[entry + 1].Add(fraction * weight);
            Reach = (Math.Min(Reach.Low, position), Math.Max(Reach.High, position));
        }
    }

    public void Add(Spectrum other)
    {
        Reach = (Math.Min(Reach.Low, other.Reach.Low), Math.Max(Reach.High, other.Reach.High));
        for (int i = 0; i < knots.Length; i++)
        {
            knots[i] += other.knots[i];
        }
    }

    /// <summary>
    /// The bias with which these points would have been flat. A knot with few points moves only part of the way. Outside the
    /// range the bias stays as at its end, unless that would give the outside more than one cell has.
    /// </summary>
    public LearnedBias Flattened(LearnedBias old)
    {
        (int Entry, double Share)[] dues = [.. Dues()];
        if (dues.Length == 0 || Inside == 0)
        {
            return old;
        }

        double[] logs = [.. old.Logarithms];
        foreach ((int entry, double share) in dues.Where(knot => knots[knot.Entry].Sum > 0))
        {
            double trust = knots[entry].EffectivePoints / (knots[entry].EffectivePoints + 0.5);
            logs[entry] += trust * Math.Log(share * Inside / knots[entry].Sum);
        }

        (int first, int last) = (dues[0].Entry, dues[^1].Entry);
        logs = [.. logs.Select((_, entry) => logs[Math.Clamp(entry, first, last)])];
        foreach (int outside in (int[])[Below, Above])
        {
            logs[outside] = Math.Min(logs[outside], old.Logarithms[outside] + Math.Log(Inside / Cells / knots[outside].Sum));
        }

        double least = logs[first..(last + 1)].Min();
        return new(Array.ConvertAll(logs, log => log - least));
    }

    /// <summary>The share of each knot in a spectrum that is flat over the reach.</summary>
    private IEnumerable<(int Entry, double Share)> Dues()
    {
        // The integral of a knot's triangle up to x cells from the knot.
        static double UpTo(double x) => x <= -1 ? 0 : x >= 1 ? 1 : 0.5 + x - (0.5 * x * Math.Abs(x));
        (double low, double high) = (Reach.Low * Cells, Reach.High * Cells);
        return Enumerable.Range(0, low < high ? Cells + 1 : 0)
            .Select(knot => (Entry: 1 + knot, Share: (UpTo(high - knot) - UpTo(low - knot)) / (high - low)))
            .Where(knot => knot.Share > 0);
    }
}
