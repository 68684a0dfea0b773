using System.Numerics;
using System.Runtime.CompilerServices;
using Jetwise.Kinematics;
using Jetwise.Numerics;
using static Jetwise.Numerics.LaneMath;

namespace Jetwise.Sampling;

/// <summary>An outgoing object in collider variables.</summary>
internal struct Drawn
{
    /// <summary>The number of its <see cref="Sampling.Species"/>.</summary>
    public Lanes Species;

    /// <summary>ln m_T, with the mass of its species, and the same scaled to [0, 1] over its range.</summary>
    public Lanes LogScale, Hardness;

    /// <summary>Its hardness in a few steps, by which tables are told apart.</summary>
    public Lanes Grade;

    public Lanes Pt, Rapidity, RapidityLimit, Phi;

    /// <summary>With its own mass.</summary>
    public Lanes TransverseMass;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public readonly VectorLanes Momentum(Lanes px, Lanes py)
    {
        Lanes plus = Exp(Rapidity), minus = 1 / plus, half = TransverseMass * 0.5;
        return new(half * (plus + minus), px, py, half * (plus - minus));
    }

    /// <summary>Per unit rapidity, of a curve that spans the allowed range, in the row for its species and grade.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public readonly Lanes RapidityDensity(Proposal proposal, Table curves)
    {
        Lanes inverse = 0.5 / RapidityLimit;
        return proposal.Density(curves, (Species * Sampling.Species.Grades) + Grade, (Rapidity * inverse) + 0.5) * inverse;
    }
}

/// <summary>
/// Objects that share their tables: the jets, the photons, or the quarks on one mass shell. Any other is alone in its own.
/// </summary>
internal sealed class Species
{
    /// <summary>Tables that depend on how hard an object is come in this many grades.</summary>
    public const int Grades = 6;

    /// <summary>In GeV. It stands in for the mass of a massless object whose pT has neither a cut nor a peak at zero.</summary>
    public const double SoftScale = 20;

    /// <summary>The pT of a boson follows that of the jets, and is mostly well below its mass: at about this share.</summary>
    private const double BosonScale = 0.3;

    /// <summary>
    /// In a slice of H_T the hardest jet all but fixes the sum of the others, so their tables need finer steps.
    /// </summary>
    private const int FineGrades = 20;

    private readonly double rapidityCut, widestRapidity, logLowest;
    private readonly bool hasOwnMass, isSliced;

    private Species(Collision collision, Cluster[] members, int label, ProposalLayout layout)
    {
        Cuts cuts = collision.Cuts;
        (First, Last, Members) = (members[0], members[^1], label);
        bool isSoft = First.MostMass == 0
            && (First.Slot < collision.Jets ? collision.HasSoftJets : members.Min(one => collision.PtOf(one).Least) == 0);
        hasOwnMass = !isSoft && (First.MostMass == 0 || (First.IsOnShell && First.Slot >= 0 && First.Slot < collision.Partons));
        Mass = hasOwnMass ? First.LeastMass : isSoft ? SoftScale : Math.Max(1, BosonScale * First.TypicalMass);
        double room = Math.Min(collision.Energy, cuts.HtMax), highest = Mass > 0 ? Math.Max(room, 2 * Mass) : room / 2;
        Lowest = double.Hypot(Mass, members.Min(one => collision.PtOf(one).Least));
        Range = Math.Log(Math.Min(highest, double.Hypot(Mass, members.Max(one => collision.PtOf(one).Most))) / Lowest);
        rapidityCut = members.Max(one => one.Slot < 0 ? double.PositiveInfinity : collision.LargestRapidity(one.Slot));
        (widestRapidity, logLowest) = (Math.Log(collision.MostLightConeMomentum), Math.Log(Lowest));

        // A slice is reached by hard objects of this species, or else by those of another.
        double slice = Math.Max(Mass > 0 ? 0 : cuts.LeadPtMin, cuts.HtMin / 2.5);
        double start = Math.Min(Range, Math.Log(Math.Max(1, slice / Lowest)));
        double Shape(double u) => Math.Exp(-2 * Math.Abs((u * Range) - start)) + (u * Range < start ? 0.2 : 0.002);
        Hardest = layout.Rows(1, Grades, () => layout.Curve(41, Shape));
        isSliced = cuts.HtMin > 0;
        Softer = layout.Rows(1, isSliced ? FineGrades : Grades, () => layout.Curve(15, t => Math.Exp(-t)));
    }

    public Cluster First { get; }

    public Cluster Last { get; }

    /// <summary>The label of its objects.</summary>
    public int Members { get; }

    /// <summary>The scale below which pT is spread evenly in the plane, and above which evenly in its logarithm.</summary>
    public double Mass { get; }

    /// <summary>The smallest m_T, and the range of its logarithm.</summary>
    public double Lowest { get; }

    public double Range { get; }

    /// <summary>
    /// The hardness of the hardest member, by the grade of the hardest of the species before, or of the masses.
    /// </summary>
    public Table Hardest { get; }

    /// <summary>That of each other member as a fraction of it, by its grade.</summary>
    public Table Softer { get; }

    public static Species[] Of(Collision collision, Cluster[] objects, ProposalLayout layout)
    {
        (double, int) KindOf(Cluster one) => (one.LeastMass,
            one.Slot < 0 || !one.IsOnShell || (one.Slot >= collision.Partons && one.MostMass > 0) ? one.Slots
                : one.Slot < collision.Partons ? 0 : -1);
        return
        [
            .. objects.GroupBy(KindOf)
                .Select(same => new Species(collision, [.. same], same.Sum(one => 1 << Array.IndexOf(objects, one)), layout)),
        ];
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Lanes GradeOf(Lanes hardness) => Min(new(Grades - 1), Vector.Floor(Sqrt(Clamped(hardness)) * Grades));

    /// <summary>The row of <see cref="Softer"/>, for the hardness and the grade of the hardest member.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Lanes SofterRow(Lanes hardest, Lanes grade) =>
        isSliced ? Min(new(FineGrades - 1), Vector.Floor(Clamped(hardest) * FineGrades)) : grade;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void SetHardness(ref Drawn one, Lanes hardness, Lanes mass)
    {
        (one.Hardness, one.LogScale) = (hardness, (hardness * Range) + logLowest);
        Lanes scale = Exp(one.LogScale);
        Complete(ref one, Mass == 0 ? scale : Sqrt((scale - Mass) * (scale + Mass)), scale, mass);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void SetPt(ref Drawn one, Lanes ptSquared, Lanes mass)
    {
        Lanes pt = Sqrt(ptSquared), scale = Mass == 0 ? pt : Sqrt(ptSquared + (Mass * Mass));
        one.LogScale = Log(scale);
        one.Hardness = (one.LogScale - logLowest) * (1 / Range);
        Complete(ref one, pt, scale, mass);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Complete(ref Drawn one, Lanes pt, Lanes scale, Lanes mass)
    {
        (one.Pt, one.Grade) = (pt, GradeOf(one.Hardness));
        one.TransverseMass = hasOwnMass ? scale : Sqrt((pt * pt) + (mass * mass));

        // m_T e^|y| cannot exceed twice the energy of a beam.
        one.RapidityLimit = Min(new(rapidityCut), widestRapidity - (hasOwnMass ? one.LogScale : Log(one.TransverseMass)));
    }
}
