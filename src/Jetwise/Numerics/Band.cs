namespace Jetwise;

/// <summary>The range that an uncertainty spans around a cross section.</summary>
/// <param name="Low">The lower edge in pb.</param>
/// <param name="High">The upper edge in pb.</param>
public readonly record struct Band(double Low, double High)
{
    /// <summary>Whether the band merely spans some alternatives, instead of being one standard deviation.</summary>
    public bool IsEnvelope { get; private init; }

    internal static Band Envelope(double[] values) => new(values.Min(), values.Max()) { IsEnvelope = true };
}
