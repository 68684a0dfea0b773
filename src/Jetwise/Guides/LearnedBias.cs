namespace Jetwise.Guides;

/// <summary>
/// The bias that <c>--flatten</c> learns, as a function of a point's position in the range. Its logarithm is linear between
/// evenly spaced knots, and constant on either side of the range.
/// </summary>
/// <param name="Logarithms">Below the range, at each knot, and above the range.</param>
internal sealed record LearnedBias(double[] Logarithms)
{
    /// <summary>More would follow a narrower peak, and need more points to learn.</summary>
    public const int Cells = 20;

    public const int Below = 0, Above = Cells + 2;

    public static LearnedBias None { get; } = new(new double[Above + 1]);

    /// <summary>The entry at or before a position, and how far the position is towards the next.</summary>
    public static (int Entry, double Fraction) Locate(double position)
    {
        double scaled = position * Cells;
        return position < 0 ? (Below, 0) : position >= 1 ? (Above, 0) : (1 + (int)scaled, scaled - (int)scaled);
    }

    public double At(double position)
    {
        (int entry, double fraction) = Locate(position);
        return Math.Exp(double.Lerp(Logarithms[entry], Logarithms[Math.Min(Above, entry + 1)], fraction));
    }
}
