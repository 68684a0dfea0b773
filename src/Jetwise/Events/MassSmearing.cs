using Jetwise.Decays;
using Jetwise.Kinematics;
using Jetwise.Models;
using Jetwise.Numerics;
using Jetwise.Processes;
using Jetwise.Setup;

namespace Jetwise.Events;

/// <summary>
/// Moves the resonances of an event off their shells, for <see cref="DecayScheme.MadSpin"/>. The event keeps its weight, its √ŝ
/// and the angles of each decay. The masses follow Breit-Wigner peaks, times the phase space of the production and the m Γ(m) of
/// each decay. All threads share one instance.
/// </summary>
internal sealed class MassSmearing
{
    /// <summary>Metropolis steps from the poles, each with fresh masses. Most are accepted, so few are needed.</summary>
    private const int Steps = 16;

    private readonly Model model;
    private readonly double window, energy1, energy2;
    private readonly int[] hard;
    private readonly (int Leg, int First, int Second)[] decays;

    private MassSmearing(Job job, int[] parents, double window)
    {
        int[] ProductsOf(int parent) => [.. Enumerable.Range(2, parents.Length - 2).Where(leg => parents[leg] == parent)];
        (model, this.window, hard) = (job.Process.Model, window, ProductsOf(-1));
        (energy1, energy2) = job.Collider is null && job.HasHadrons ? job.Collision.BeamEnergies : (0, 0);
        decays = [.. from leg in parents.Where(leg => leg >= 0).Distinct().Order()
                     let products = ProductsOf(leg)
                     select (leg, products[0], products[1])];
    }

    /// <summary>Null if the events of a job stay as they are.</summary>
    /// <param name="job">The job.</param>
    /// <param name="parents">For each leg, the one that decayed to it, or −1.</param>
    public static MassSmearing? Of(Job job, int[] parents) =>
        job.Settings.DecayScheme == DecayScheme.MadSpin && parents.Any(leg => leg >= 0)
        && (job.Settings.ResonanceWindow ?? ProcessDiagrams.UsualWidths) is > 0 and double window
            ? new(job, parents, window) : null;

    /// <summary>The bits of the event's last momentum are the key of its random numbers.</summary>
    public void Apply(Particle[] legs)
    {
        (FourMomentum last, FourMomentum total) = (legs[^1].Momentum, legs[0].Momentum + legs[1].Momentum);
        var random = new RandomStream(
            BitConverter.DoubleToUInt64Bits(last.Px), StreamUse.Smearing, 0, BitConverter.DoubleToInt64Bits(last.Pz));
        (double[] masses, double[] proposed) = (Array.ConvertAll(legs, leg => leg.Mass), new double[legs.Length]);
        FourMomentum[] old = Array.ConvertAll(legs, leg => leg.Momentum), moved = [.. old];
        double weight = Produce(old, moved, masses) * Decay(legs, masses);
        for (int step = 0; step < Steps; step++)
        {
            masses.CopyTo(proposed, 0);
            foreach ((int leg, _, _) in decays)
            {
                proposed[leg] = BreitWigner(legs[leg].Pdg, random.Next());
            }

            double other = Decay(legs, proposed) is > 0 and double widths ? widths * Produce(old, moved, proposed) : 0;
            if (other > random.Next() * weight)
            {
                (masses, proposed, weight) = (proposed, masses, other);
            }
        }

        if (!(Produce(old, moved, masses) > 0))
        {
            return;
        }

        foreach ((int leg, int first, int second) in decays)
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

        for (int leg = 0; leg < legs.Length; leg++)
        {
            legs[leg] = legs[leg] with { Momentum = moved[leg], Mass = masses[leg] };
        }
    }

    private static double Momentum(double mass, double a, double b) => mass <= a + b ? 0
        : Math.Sqrt((mass - a - b) * (mass + a + b) * (mass - a + b) * (mass + a - b)) / (2 * mass);

    /// <summary>|M|² of a decay as a function of the squared masses, with the simplest coupling that its spins allow.</summary>
    private static double Square(Spin parent, Spin first, Spin second, double s, double a, double b) =>
        (parent, first, second) switch
        {
            _ when first > second => Square(parent, second, first, s, b, a),
            (Spin.Vector, Spin.Fermion, Spin.Fermion) => s - ((a + b) / 2) - ((a - b) * (a - b) / (2 * s)),
            (Spin.Scalar, Spin.Fermion, Spin.Fermion) => s - a - b,
            (Spin.Fermion, Spin.Scalar, Spin.Fermion) => s + b - a,
            (Spin.Fermion, Spin.Fermion, Spin.Vector) => b == 0 ? (s - a) * (s - a) : s + a - (2 * b) + ((s - a) * (s - a) / b),
            (Spin.Scalar, Spin.Vector, Spin.Vector) =>
                (s - a - b) * (s - a - b) / (a * b == 0 ? 1 : a * b) + (a * b == 0 ? 0 : 8),
            _ => 1,
        };

    private double BreitWigner(int code, double random)
    {
        (double mass, double width) = (model.Mass(code), DecayTable.TwoBodyWidth(model, code));
        double Angle(double at) => Math.Atan((at - mass) * (at + mass) / (mass * width));
        (double low, double high) = (Angle(Math.Max(0, mass - (window * width))), Angle(mass + (window * width)));
        return Math.Sqrt(Math.Max(0, mass * (mass + (width * Math.Tan(low + (random * (high - low)))))));
    }

    /// <summary>The product of m Γ(m) ∝ |M|² p/m over the decays.</summary>
    private double Decay(Particle[] legs, double[] masses)
    {
        double product = 1;
        foreach ((int leg, int first, int second) in decays)
        {
            (double m, double a, double b) = (masses[leg], masses[first], masses[second]);
            product *= m <= a + b ? 0 : Momentum(m, a, b) / m
                * Square(
                    model[legs[leg].Pdg].Spin, model[legs[first].Pdg].Spin, model[legs[second].Pdg].Spin, m * m, a * a, b * b);
        }

        return product;
    }

    /// <summary>
    /// Gives the hard process these masses, by one factor ξ on all three-momenta in its rest frame. Returns the density of its
    /// phase space, Π p³/E ÷ (p₁³ Σ p²/E) up to a constant, or 0 if they do not fit.
    /// </summary>
    private double Produce(FourMomentum[] old, FourMomentum[] moved, double[] masses)
    {
        FourMomentum total = old[0] + old[1];
        if (hard is [int only])
        {
            // A particle that is made alone takes its mass from the beams, at the same rapidity.
            double factor = masses[only] / total.Mass;
            (moved[0], moved[1], moved[only]) = (factor * old[0], factor * old[1], factor * old[only]);
            return moved[0].E < energy1 && moved[1].E < energy2 ? 1 : 0;
        }

        Array.ForEach(hard, leg => moved[leg] = old[leg]);
        if (!LeptonMasses.TryChange(moved, hard, Array.ConvertAll(hard, leg => masses[leg])))
        {
            return 0;
        }

        double density = 1 / MassShell.Energy(moved[hard[0]].BoostedInto(total), 0), slope = 0;
        density = density * density * density;
        foreach (int leg in hard)
        {
            FourMomentum p = moved[leg].BoostedInto(total);
            double size = MassShell.Energy(p, 0);
            (density, slope) = (density * size * size * size / p.E, slope + (size * size / p.E));
        }

        return density / slope;
    }
}
