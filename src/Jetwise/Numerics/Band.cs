namespace Jetwise;

/// <summary>The range that an uncertainty spans around a cross section.</summary>
/// <param name="Low">The lower edge in pb.</param>
/// <param name="High">The upper edge in pb.</param>
public readonly record struct Band(double Low, double High);
