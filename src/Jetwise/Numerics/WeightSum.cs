namespace Jetwise.Numerics;

/// <summary>Σw and Σw² over Monte Carlo points. Points of weight zero count only in the number that the caller keeps.</summary>
internal record struct WeightSum(double Sum, double SumOfSquares)
{
    /// <summary>With fewer <see cref="EffectivePoints"/>, an error is itself uncertain, and mostly too small.</summary>
    public const int LeastEffectivePoints = 100;

    /// <summary>(Σw)² / Σw²: the number of equally weighted points that would tell as much.</summary>
    public readonly double EffectivePoints => SumOfSquares > 0 ? Sum * Sum / SumOfSquares : 0;

    public static WeightSum operator +(WeightSum a, WeightSum b) => new(a.Sum + b.Sum, a.SumOfSquares + b.SumOfSquares);

    public void Add(double weight)
    {
        Sum += weight;
        SumOfSquares += weight * weight;
    }

    public readonly double Mean(long points) => points > 0 ? Sum / points : 0;

    /// <summary>The standard error of the mean.</summary>
    public readonly double Error(long points) =>
        points > 1 ? Math.Sqrt(Math.Max(0, SumOfSquares - (Sum * Sum / points)) / points / (points - 1)) : Math.Abs(Sum);
}
