namespace Jetwise;

/// <summary>A range of one observable over which points and events are to be spread evenly. Their weights stay true.</summary>
/// <param name="Observable">An expression that is one number at each point, such as <c>pt(j1)</c>.</param>
/// <param name="Low">The lower end of the range.</param>
/// <param name="High">Its upper end.</param>
public sealed record Flattening(string Observable, double Low, double High)
{
    /// <summary>Whether they are spread evenly in the logarithm of the observable.</summary>
    public bool Logarithmic { get; init; }

    /// <summary>From 0 to 1 over the range. A point that lacks the observable counts as below it.</summary>
    internal double FractionOf(double value) => !(value >= Low) ? -1
        : Logarithmic ? Math.Log(value / Low) / Math.Log(High / Low)
        : (value - Low) / (High - Low);

    internal double ValueAt(double fraction) =>
        Logarithmic ? Low * Math.Pow(High / Low, fraction) : Low + (fraction * (High - Low));

    internal void Check()
    {
        if (!double.IsFinite(High - Low) || Low >= High)
        {
            throw InputException.Of($"--flatten needs a finite, non-empty range, lower end first, but has {Low} to {High}.");
        }

        if (Logarithmic && !(Low > 0 && double.IsFinite(High / Low)))
        {
            throw InputException.Of($"--flatten has a logarithmic range, which cannot start at {Low}. Start above 0.");
        }
    }
}
