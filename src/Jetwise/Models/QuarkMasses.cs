namespace Jetwise;

/// <summary>
/// Quark masses in GeV. A massive quark is stable, is never cut on, and is no part of <c>p</c>, <c>j</c> or <c>q</c>.
/// </summary>
public sealed record QuarkMasses
{
    /// <summary>The charm mass.</summary>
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

    internal void Check()
    {
        foreach (int quark in (int[])[4, 5, 6])
        {
            if (!(Of(quark) is 0 or (>= 0.1 and <= 1e6)))
            {
                throw InputException.Of(
                    $"--mass {"cbt"[quark - 4]}={Of(quark)} is not a quark mass. Give 0, or from 0.1 to 1e6 GeV.");
            }
        }
    }
}
