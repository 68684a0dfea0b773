namespace Jetwise.Models;

/// <summary>
/// Rounding blurs P² by 10⁻¹⁶ E², so no point can resolve the peak of a long-lived particle. Within a small range of P² − m², a
/// run gives such a propagator a constant size, with the same ∫ |propagator|² dP². Outside that range it is exact.
/// </summary>
internal static class NarrowPoles
{
    /// <summary>The range in GeV², far above the rounding at any collider.</summary>
    public static double Range(double mass) => Math.Max(1e-9 * mass * mass, 1e-6);

    /// <summary>The same for a peak whose mass is drawn, which must stay a peak however light it is.</summary>
    public static double DrawnRange(double mass) => Math.Min(Range(mass), 1e-4 * mass * mass);

    public static bool IsUnresolved(this Model model, int code) =>
        model.Width(code) > 0 && model.Mass(code) * model.Width(code) < DrawnRange(model.Mass(code));

    /// <summary>The width of the peak as a run sees it.</summary>
    public static double PeakWidth(this Model model, int code) =>
        model.IsUnresolved(code) ? DrawnRange(model.Mass(code)) / model.Mass(code) : model.Width(code);

    /// <summary>The D of 2R/D² = ∫ dx/(x² + m²Γ²) from −R to R.</summary>
    public static double Denominator(double range, double mass, double width) =>
        Math.Sqrt(range * mass * width / Math.Atan(range / (mass * width)));
}
