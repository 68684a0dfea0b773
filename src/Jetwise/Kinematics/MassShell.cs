using System.Runtime.CompilerServices;

namespace Jetwise.Kinematics;

/// <summary>
/// Makes rounded momenta exact. Amplitudes are gauge invariant only on shell and with momentum conserved, and their cancellations
/// can blow an error in the sixth digit up by orders of magnitude.
/// </summary>
internal static class MassShell
{
    /// <summary>Relative errors below this are those of double precision.</summary>
    private const double Rounding = 2e-14;

    /// <summary>The energy that belongs to the three-momentum.</summary>
    public static double Energy(FourMomentum p, double mass) => Math.Sqrt((mass * mass) + p.PtSquared + (p.Pz * p.Pz));

    /// <summary>The incoming momenta less the outgoing ones.</summary>
    public static FourMomentum Imbalance(ReadOnlySpan<FourMomentum> point, int incoming = 2)
    {
        FourMomentum sum = incoming == 1 ? point[0] : point[0] + point[1];
        foreach (FourMomentum p in point[incoming..])
        {
            sum -= p;
        }

        return sum;
    }

    public static double LargestComponent(FourMomentum p) =>
        Math.Max(Math.Max(Math.Abs(p.E), Math.Abs(p.Px)), Math.Max(Math.Abs(p.Py), Math.Abs(p.Pz)));

    /// <summary>
    /// Whether <see cref="TryProject"/> would leave a point as it is. This takes no root, and is a little stricter.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static bool IsExact(ReadOnlySpan<FourMomentum> point, ReadOnlySpan<double> masses, int incoming)
    {
        (double e, double x, double y, double z, bool onShell) = (0, 0, 0, 0, true);
        for (int i = 0; i < point.Length; i++)
        {
            ref readonly FourMomentum p = ref point[i];
            double square = p.E * p.E, off = square - (masses[i] * masses[i]) - (p.Px * p.Px) - (p.Py * p.Py) - (p.Pz * p.Pz);
            double sign = i < incoming ? 1 : -1;
            onShell &= (Math.Abs(off) <= 1.9 * Rounding * square) & (p.E > 1e-30) & (p.E < 1e30);
            (e, x, y, z) = (e + (sign * p.E), x + (sign * p.Px), y + (sign * p.Py), z + (sign * p.Pz));
        }

        double most = Rounding * (point[0].E + point[1].E);
        return onShell && Math.Abs(e) <= most && Math.Abs(x) <= most && Math.Abs(y) <= most && Math.Abs(z) <= most;
    }

    /// <summary>
    /// Moves a nearly physical point onto the mass shells and conserves its momentum, by the least Σ (δp/p)² over all components
    /// of three-momenta. So soft partons move little, and beams stay on their axis. An exact point is left as it is.
    /// </summary>
    /// <returns>False if there is no physical point nearby.</returns>
    public static bool TryProject(Span<FourMomentum> point, ReadOnlySpan<double> masses, int incoming = 2)
    {
        bool onShell = true;
        for (int i = 0; i < point.Length; i++)
        {
            onShell &= Math.Abs(point[i].E - Energy(point[i], masses[i])) <= Rounding * point[i].E;
        }

        double total = point[0].E + point[1].E;
        if (onShell && LargestComponent(Imbalance(point, incoming)) <= Rounding * total)
        {
            return true;
        }

        for (int step = 0; step < 8; step++)
        {
            for (int i = 0; i < point.Length; i++)
            {
                point[i] = point[i] with { E = Energy(point[i], masses[i]) };
            }

            FourMomentum imbalance = Imbalance(point, incoming);
            if (LargestComponent(imbalance) <= 0.1 * Rounding * total)
            {
                return true;
            }

            NewtonStep(point, imbalance, incoming);
        }

        return false;
    }

    /// <summary>
    /// With Lagrange multipliers λ, δp_k = ±p_k² (λ_k + λ₀ v_k), where v = p/E since δE = v·δp. The four conservation laws then
    /// are a symmetric linear system for λ.
    /// </summary>
    private static void NewtonStep(Span<FourMomentum> point, FourMomentum imbalance, int incoming)
    {
        FourMomentum diagonal = default, mixed = default;
        foreach (FourMomentum p in point)
        {
            var weight = new FourMomentum(0, p.Px * p.Px, p.Py * p.Py, p.Pz * p.Pz);
            var weightTimesV = (1 / p.E) * new FourMomentum(0, weight.Px * p.Px, weight.Py * p.Py, weight.Pz * p.Pz);
            diagonal += weight with { E = Dot3(weightTimesV, p) / p.E };
            mixed += weightTimesV;
        }

        // The spatial block is diagonal, so λ₀ follows by elimination. An axis that no momentum has a part along drops out.
        FourMomentum ratio = Divide(mixed, diagonal);
        double energyMultiplier = (imbalance.E - Dot3(ratio, imbalance)) / (diagonal.E - Dot3(ratio, mixed));
        FourMomentum multipliers = Divide(imbalance - (energyMultiplier * mixed), diagonal);
        for (int i = 0; i < point.Length; i++)
        {
            FourMomentum p = point[i], pull = multipliers + (energyMultiplier / p.E * p);
            var shift = new FourMomentum(0, p.Px * p.Px * pull.Px, p.Py * p.Py * pull.Py, p.Pz * p.Pz * pull.Pz);
            point[i] = i < incoming ? p - shift : p + shift;
        }
    }

    private static double Dot3(FourMomentum a, FourMomentum b) => (a.Px * b.Px) + (a.Py * b.Py) + (a.Pz * b.Pz);

    private static FourMomentum Divide(FourMomentum a, FourMomentum b) =>
        new(0, b.Px > 0 ? a.Px / b.Px : 0, b.Py > 0 ? a.Py / b.Py : 0, b.Pz > 0 ? a.Pz / b.Pz : 0);
}
