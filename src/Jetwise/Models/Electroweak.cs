using Jetwise.Models;

namespace Jetwise;

/// <summary>How the widths of unstable particles enter the amplitudes.</summary>
public enum WidthScheme
{
    /// <summary>Every massive propagator has the denominator p² − m² + i m Γ, and all else is real.</summary>
    Fixed,

    /// <summary>
    /// m² − i m Γ takes the place of m² everywhere, the weak mixing angle included. This is always gauge invariant.
    /// </summary>
    ComplexMass,

    /// <summary><see cref="Fixed"/> where that is gauge invariant, and <see cref="ComplexMass"/> elsewhere.</summary>
    Auto,
}

/// <summary>The CKM matrix in its standard parametrisation. The default value is the unit matrix.</summary>
/// <param name="S12">sin θ₁₂.</param>
/// <param name="S23">sin θ₂₃.</param>
/// <param name="S13">sin θ₁₃.</param>
/// <param name="Delta">The phase δ, in radians.</param>
public readonly record struct Ckm(double S12, double S23, double S13, double Delta)
{
    /// <summary>The measured matrix.</summary>
    public static Ckm Standard { get; } = new(0.225, 0.04182, 0.00369, 1.144);
}

/// <summary>
/// The electroweak parameters, in GeV. The couplings follow from them in the G_μ scheme.
/// A width that is not set reads as its default, and in a run it follows the masses and couplings.
/// </summary>
public sealed record Electroweak
{
    /// <summary>The mass of the Z boson.</summary>
    public double ZMass { get; init; } = 91.1876;

    /// <summary>The width of the Z boson.</summary>
    public double ZWidth { get => GivenZWidth ?? UsualWidth(Pdg.Z); init => GivenZWidth = value; }

    /// <summary>The mass of the W boson.</summary>
    public double WMass { get; init; } = 80.379;

    /// <summary>The width of the W boson.</summary>
    public double WWidth { get => GivenWWidth ?? UsualWidth(Pdg.W); init => GivenWWidth = value; }

    /// <summary>The mass of the Higgs boson.</summary>
    public double HiggsMass { get; init; } = 125;

    /// <summary>The width of the Higgs boson.</summary>
    public double HiggsWidth { get => GivenHiggsWidth ?? UsualWidth(Pdg.Higgs); init => GivenHiggsWidth = value; }

    /// <summary>The width of the top quark.</summary>
    public double TopWidth { get => GivenTopWidth ?? UsualWidth(Pdg.Top); init => GivenTopWidth = value; }

    /// <summary>The Fermi constant, in GeV⁻².</summary>
    public double FermiConstant { get; init; } = 1.1663787e-5;

    /// <summary>The quark mixing.</summary>
    public Ckm Ckm { get; init; }

    /// <summary>How the widths enter.</summary>
    public WidthScheme WidthScheme { get; init; } = WidthScheme.Auto;

    /// <summary>The species that have a width.</summary>
    internal static int[] Unstable { get; } = [Pdg.Top, Pdg.Z, Pdg.W, Pdg.Higgs];

    /// <summary>α = √2 G_F m_W² sin²θ_W / π, the same at every vertex.</summary>
    internal double Alpha => Math.Sqrt(2) * FermiConstant * WMass * WMass * (1 - Math.Pow(WMass / ZMass, 2)) / Math.PI;

    private double? GivenTopWidth { get; init; }

    private double? GivenZWidth { get; init; }

    private double? GivenWWidth { get; init; }

    private double? GivenHiggsWidth { get; init; }

    internal static double UsualWidth(int code) => code switch { Pdg.Top => 1.5, Pdg.Z => 2.4952, Pdg.W => 2.085, _ => 0.00407 };

    /// <summary>Null for a width that was not set.</summary>
    internal double? GivenWidth(int code) =>
        code switch { Pdg.Top => GivenTopWidth, Pdg.Z => GivenZWidth, Pdg.W => GivenWWidth, _ => GivenHiggsWidth };

    internal Electroweak WithWidth(int code, double? width) => code switch
    {
        Pdg.Top => this with { GivenTopWidth = width },
        Pdg.Z => this with { GivenZWidth = width },
        Pdg.W => this with { GivenWWidth = width },
        _ => this with { GivenHiggsWidth = width },
    };

    internal void Check(QuarkMasses quarks)
    {
        (string Name, double Mass, double? Width)[] particles =
        [
            ("z", ZMass, GivenZWidth), ("w", WMass, GivenWWidth), ("h", HiggsMass, GivenHiggsWidth),
            ("t", Math.Max(quarks.Top, 173), GivenTopWidth),
        ];
        foreach ((string name, double mass, double? width) in particles)
        {
            if (!(mass is >= 1 and <= 1e6))
            {
                throw InputException.Of($"--mass {name}={mass} is not a boson mass. Give from 1 to 1e6 GeV.");
            }

            if (width is not null && !(width >= 0 && width < mass))
            {
                throw InputException.Of($"--width {name}={width} is not a width. Give from 0 GeV up to the mass.");
            }
        }

        FormattableString? fault = this switch
        {
            _ when WMass >= ZMass =>
                $"--mass w={WMass} must be below --mass z={ZMass}, since cos θ_W is their ratio. Change one of them.",
            { FermiConstant: not (>= 1e-12 and <= 1e-2) } =>
                $"--fermi-constant is {FermiConstant}, but must be from 1e-12 to 0.01 GeV^-2, such as 1.1663787e-5.",
            { Ckm: not { S12: >= 0 and <= 1, S23: >= 0 and <= 1, S13: >= 0 and <= 1, Delta: >= -7 and <= 7 } } =>
                $"--ckm needs three sines from 0 to 1 and a phase in radians, such as 0.225,0.04182,0.00369,1.144.",
            _ when !Enum.IsDefined(WidthScheme) => $"The width scheme must be one of its named values.",
            _ => (FormattableString?)null,
        };
        if (fault is not null)
        {
            throw InputException.Of(fault);
        }
    }
}
