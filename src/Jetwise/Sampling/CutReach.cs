using Jetwise.Observables;

namespace Jetwise.Sampling;

/// <summary>
/// How near the cuts let the particles of the hard process come to being soft, or collinear to each other or to a beam. Each
/// number is a lower bound, and 0 if no simple cut gives one.
/// </summary>
/// <param name="collision">The cuts.</param>
/// <param name="collider">The beams.</param>
/// <param name="leaves">The masses that each slot can have.</param>
internal sealed class CutReach(Collision collision, Collider collider, Cluster[] leaves)
{
    private readonly CutBounds bounds = collision.Bounds!;
    private readonly Dictionary<int, double> products = [];

    public double Energy(int slot)
    {
        int others = ((1 << leaves.Length) - 1) ^ (1 << slot);
        double most = 2 * Math.Max(collider.First.Energy, collider.Second.Energy), least = collider.LeastEnergy;
        double recoil = Math.Min(bounds.MostMass(others), leaves.Length == 2 ? leaves[1 - slot].MostMass : double.MaxValue);
        double byPairs = Cluster.SlotsOf(others).Select(other => Math.Max(
            Durham(slot, other) / 2, IsMassless(slot) ? Product(slot, other) / (4 * most) : 0)).DefaultIfEmpty().Max();
        return Math.Max(Math.Max(StatedEnergy(slot), byPairs), recoil < least ? (least - recoil) * least / (2 * most) : 0);
    }

    public double Pt(int slot)
    {
        double momentum = Math.Sqrt(Math.Max(0, Square(StatedEnergy(slot)) - Square(leaves[slot].MostMass)));
        return Math.Max(collision.LeastPt(slot), momentum * Math.Sin(Math.Min(StatedAngle(slot, 0), StatedAngle(slot, 1))));
    }

    /// <summary>
    /// The angle to a beam. Of two particles alone, each is as far from one beam as the other is from the other.
    /// </summary>
    public double Angle(int slot, int beam) =>
        Math.Max(StatedAngle(slot, beam), leaves.Length == 2 ? StatedAngle(1 - slot, 1 - beam) : 0);

    /// <summary>The angle between two particles. From a cut on ΔR it is only a rough one.</summary>
    public double AngleBetween(int slot, int other) =>
        Math.Max(StatedAngleBetween(slot, other), 0.3 * bounds.LeastDr(slot, other));

    /// <summary>2 p·p′ of two particles.</summary>
    public double Product(int slot, int other)
    {
        int pair = (1 << slot) | (1 << other);
        if (!products.TryGetValue(pair, out double least))
        {
            (Cluster a, Cluster b) = (leaves[slot], leaves[other]);
            least = Math.Max(
                2 * a.LeastMass * b.LeastMass, Square(bounds.LeastMass(pair)) - Square(a.MostMass) - Square(b.MostMass));
            double byDr = 2 * Pt(slot) * Pt(other) * (1 - Math.Cos(Math.Min(Math.PI, bounds.LeastDr(slot, other))));
            double byAngle = 2 * StatedEnergy(slot) * StatedEnergy(other) * (1 - Math.Cos(StatedAngleBetween(slot, other)));
            products[pair] = least = IsMassless(slot) && IsMassless(other)
                ? Math.Max(Math.Max(least, Square(Durham(slot, other))), Math.Max(byDr, byAngle)) : least;
        }

        return least;
    }

    /// <summary>The mass of a set of slots: m² = Σ m² + Σ 2 p·p′.</summary>
    public double Mass(int set)
    {
        int[] slots = [.. Cluster.SlotsOf(set)];
        double square = slots.Sum(slot => Square(leaves[slot].LeastMass) + slots.Where(other => other < slot).Sum(
            other => Product(slot, other)));
        double byPt = slots.Length == leaves.Length
            ? Math.Max(collision.Threshold, slots.Sum(slot => double.Hypot(leaves[slot].LeastMass, Pt(slot)))) : 0;
        return Math.Max(Math.Max(Math.Sqrt(square), byPt), bounds.LeastMass(set));
    }

    private static double Square(double value) => value * value;

    private bool IsMassless(int slot) => leaves[slot].MostMass == 0;

    private double Durham(int slot, int other) => bounds.Of(new("durham", 1 << slot, 1 << other)).Low;

    private double StatedEnergy(int slot) => Math.Max(bounds.Of(new("e", 1 << slot)).Low, collision.LeastPt(slot));

    private double StatedAngle(int slot, int beam)
    {
        double ByRapidity(string function) =>
            bounds.Of(new(function, 1 << slot)) is var range ? 2 * Math.Atan(Math.Exp(beam == 0 ? -range.High : range.Low)) : 0;
        Bound theta = bounds.Of(new("theta", 1 << slot));
        double byTheta = beam == 0 ? theta.Low : Math.PI - theta.High;
        return Math.Clamp(Math.Max(Math.Max(byTheta, ByRapidity("eta")), IsMassless(slot) ? ByRapidity("y") : 0), 0, Math.PI / 2);
    }

    private double StatedAngleBetween(int slot, int other) => Math.Min(Math.PI, Math.Max(
        bounds.Of(new("angle", 1 << slot, 1 << other)).Low,
        Math.Max(slot, other) < collision.Jets ? double.DegreesToRadians(collision.Cuts.AngleMin) : 0));
}
