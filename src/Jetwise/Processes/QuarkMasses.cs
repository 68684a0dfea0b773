namespace Jetwise;

/// <summary>Quark masses in GeV. A massive quark is stable, is never cut on, and is no part of <c>p</c>, <c>j</c> or <c>q</c>.</summary>
public sealed record QuarkMasses
{
    /// <summary>The charm mass. A massive charm needs a massive bottom.</summary>
    public double Charm { get; init; }

    /// <summary>The bottom mass.</summary>
    public double Bottom { get; init; }

    /// <summary>The top mass.</summary>
    public double Top { get; init; } = 173;

    /// <summary>The mass of the parton with this PDG code.</summary>
    internal double Of(int pdg) => Math.Abs(pdg) switch
    {
        4 => Charm,
        5 => Bottom,
        6 => Top,
        _ => 0,
    };
}
