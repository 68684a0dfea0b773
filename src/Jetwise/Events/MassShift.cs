using Jetwise.Kinematics;

namespace Jetwise.Events;

/// <summary>
/// Gives other masses to the resonances of an event whose decays have two products each. It keeps the directions in the rest
/// frame of the partons and the angles of each decay, so a shift to the old masses undoes it.
/// </summary>
internal sealed class MassShift
{
    /// <param name="parents">For each leg, the one that decayed to it, or −1.</param>
    public MassShift(int[] parents)
    {
        int[] ProductsOf(int parent) => [.. Enumerable.Range(2, parents.Length - 2).Where(leg => parents[leg] == parent)];
        Hard = ProductsOf(-1);
        Decays = [.. from leg in parents.Where(leg => leg >= 0).Distinct().Order()
                     let products = ProductsOf(leg)
                     select (leg, products[0], products[1])];
    }

    /// <summary>The outgoing legs of the hard process.</summary>
    public int[] Hard { get; }

    /// <summary>Each comes before the decays of its products.</summary>
    public (int Leg, int First, int Second)[] Decays { get; }

    /// <summary>That of either product in the rest frame of a decay; 0 if it is closed.</summary>
    public static double Momentum(double mass, double a, double b) => mass <= a + b ? 0
        : Math.Sqrt((mass - a - b) * (mass + a + b) * (mass - a + b) * (mass + a - b)) / (2 * mass);

    /// <summary>
    /// Moves the hard process alone, by one factor ξ on all three-momenta in its rest frame. False if the masses do not fit.
    /// </summary>
    public bool TryProduce(FourMomentum[] old, FourMomentum[] moved, double[] masses)
    {
        if (Hard is [int only])
        {
            // A particle that is made alone takes its mass from the beams, at the same rapidity.
            double factor = masses[only] / (old[0] + old[1]).Mass;
            (moved[0], moved[1], moved[only]) = (factor * old[0], factor * old[1], factor * old[only]);
            return true;
        }

        Array.ForEach(Hard, leg => moved[leg] = old[leg]);
        return LeptonMasses.TryChange(moved, Hard, Array.ConvertAll(Hard, leg => masses[leg]));
    }

    /// <summary>The momenta of all legs at these masses, or the old ones if the masses do not fit.</summary>
    public FourMomentum[] Apply(FourMomentum[] old, double[] masses)
    {
        (FourMomentum[] moved, FourMomentum total) = ([.. old], old[0] + old[1]);
        if (!TryProduce(old, moved, masses))
        {
            return old;
        }

        foreach ((int leg, int first, int second) in Decays)
        {
            // Both boosts start from the rest frame of the partons, so that no Wigner rotation depends on their motion.
            FourMomentum way = old[first].BoostedInto(total).BoostedInto(old[leg].BoostedInto(total));
            way = Momentum(masses[leg], masses[first], masses[second]) / MassShell.Energy(way, 0) * way;
            FourMomentum frame = moved[leg].BoostedInto(total);
            foreach ((int product, FourMomentum p) in (ReadOnlySpan<(int, FourMomentum)>)[(first, way), (second, -1 * way)])
            {
                FourMomentum inLab = (p with { E = MassShell.Energy(p, masses[product]) }).BoostedFrom(frame).BoostedFrom(total);
                moved[product] = inLab with { E = MassShell.Energy(inLab, masses[product]) };
            }
        }

        return moved;
    }
}
