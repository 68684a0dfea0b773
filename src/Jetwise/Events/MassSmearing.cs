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
    private readonly MassShift shift;

    private MassSmearing(Job job, int[] parents, double window)
    {
        (model, this.window, shift) = (job.Process.Model.Central, window, new(parents));
        (energy1, energy2) = job.Collider is null && job.HasHadrons ? job.Collision.BeamEnergies : (0, 0);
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
        FourMomentum last = legs[^1].Momentum;
        var random = new RandomStream(
            BitConverter.DoubleToUInt64Bits(last.Px), StreamUse.Smearing, 0, BitConverter.DoubleToInt64Bits(last.Pz));
        (double[] masses, double[] proposed) = (Array.ConvertAll(legs, leg => leg.Mass), new double[legs.Length]);
        FourMomentum[] old = Array.ConvertAll(legs, leg => leg.Momentum), moved = [.. old];
        double weight = Produce(old, moved, masses) * Decay(legs, masses);
        for (int step = 0; step < Steps; step++)
        {
            masses.CopyTo(proposed, 0);
            foreach ((int leg, _, _) in shift.Decays)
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

        moved = shift.Apply(old, masses);
        for (int leg = 0; leg < legs.Length; leg++)
        {
            legs[leg] = legs[leg] with { Momentum = moved[leg], Mass = masses[leg] };
        }
    }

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
        foreach ((int leg, int first, int second) in shift.Decays)
        {
            (double m, double a, double b) = (masses[leg], masses[first], masses[second]);
            product *= m <= a + b ? 0 : MassShift.Momentum(m, a, b) / m
                * Square(
                    model[legs[leg].Pdg].Spin, model[legs[first].Pdg].Spin, model[legs[second].Pdg].Spin, m * m, a * a, b * b);
        }

        return product;
    }

    /// <summary>
    /// Gives the hard process these masses. Returns the density of its phase space, Π p³/E ÷ (p₁³ Σ p²/E) up to a constant, or 0
    /// if they do not fit.
    /// </summary>
    private double Produce(FourMomentum[] old, FourMomentum[] moved, double[] masses)
    {
        (FourMomentum total, int[] hard) = (old[0] + old[1], shift.Hard);
        if (!shift.TryProduce(old, moved, masses))
        {
            return 0;
        }

        if (hard.Length == 1)
        {
            return moved[0].E < energy1 && moved[1].E < energy2 ? 1 : 0;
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
