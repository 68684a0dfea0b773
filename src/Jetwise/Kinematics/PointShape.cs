using System.Runtime.CompilerServices;
using static System.FormattableString;

namespace Jetwise.Kinematics;

/// <summary>What the momenta of a point stand for.</summary>
/// <param name="Codes">The PDG code of each, the incoming ones first.</param>
/// <param name="Incoming">How many come in.</param>
/// <param name="Masses">Their masses in the amplitude.</param>
/// <param name="OtherMasses">A mass that each may have instead, as the leptons of an event do; else the same again.</param>
internal sealed record PointShape(int[] Codes, int Incoming, double[] Masses, double[] OtherMasses)
{
    /// <summary>Rounding to six digits moves a number by up to 5e-6 of itself, so E − |p| by twice that.</summary>
    private const double SixDigits = 1.1e-5;

    /// <summary>The light quarks whose masses a run neglects, with the heaviest first. They have those all or none.</summary>
    public int[] LightLegs { get; init; } = [];

    /// <summary>Whether a point has its <see cref="LightLegs"/> without their masses.</summary>
    public bool LacksMasses(ReadOnlySpan<FourMomentum> point) =>
        LightLegs is [int leg, ..] && point[leg].MassSquared < Masses[leg] * Masses[leg] / 2;

    /// <summary>Makes a rounded point exact, or says what is wrong with it and at which leg.</summary>
    /// <param name="point">The momenta.</param>
    /// <param name="masses">Those of the last point, or at first the <see cref="Masses"/>. It gets those of this one.</param>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public (int Leg, string Complaint)? Repair(Span<FourMomentum> point, Span<double> masses) =>
        MassShell.IsExact(point, masses, Incoming) ? null : Project(point, masses);

    private (int Leg, string Complaint)? Project(Span<FourMomentum> point, Span<double> masses)
    {
        double total = Math.Abs(point[0].E) + Math.Abs(point[1].E);
        bool lacksMasses = LacksMasses(point);
        for (int leg = 0; leg < point.Length; leg++)
        {
            FourMomentum p = point[leg];

            // Events have leptons with their masses, and other programs often without.
            double other = OtherMasses[leg];
            masses[leg] = lacksMasses && LightLegs.Contains(leg) ? 0 : p.MassSquared > other * other / 2 ? other : Masses[leg];
            if (!(p.E is > 1e-30 and < 1e30))
            {
                return (leg,
                    Invariant($"the energy is {p.E}. Write E px py pz in GeV, with E positive for incoming particles too."));
            }

            if (!double.IsFinite(p.Px + p.Py + p.Pz))
            {
                return (leg, Invariant($"the momentum of particle {leg + 1} is not finite."));
            }

            // The second term allows for a fixed number of decimals, which leaves a soft particle fewer digits.
            if (!(Math.Abs(p.E - MassShell.Energy(p, masses[leg])) <= (SixDigits * p.E) + Math.Min(2e-6 * total, 0.01 * p.E)))
            {
                string found = p.MassSquared >= 0 ? Invariant($"a mass of {p.Mass:G6} GeV") : "more momentum than energy";
                return (leg, Invariant($"particle {leg + 1} is off shell: it has {found}, and its mass should be {masses[leg]}.")
                    + " Check --mass, that the columns are E px py pz, and that numbers have at least six digits.");
            }
        }

        FourMomentum d = MassShell.Imbalance(point, Incoming);
        return MassShell.LargestComponent(d) <= 2 * SixDigits * total && MassShell.TryProject(point, masses, Incoming) ? null
            : (0, "momentum is not conserved in this point: incoming less outgoing is "
                + Invariant($"({d.E:G4}, {d.Px:G4}, {d.Py:G4}, {d.Pz:G4}) GeV. ")
                + Invariant($"Each point needs {point.Length} momenta, the incoming ones first."));
    }
}
