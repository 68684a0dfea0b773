using System.Runtime.CompilerServices;
using Jetwise.Kinematics;
using Jetwise.Models;

namespace Jetwise.Sampling;

/// <summary>An outgoing particle, or a set of them that one propagator makes, with the ways in which it falls into two.</summary>
/// <param name="Slots">
/// One bit for each slot in its momentum. The products of a slot's own decay chain are not among them.
/// </param>
/// <param name="LeastMass">Its mass, if it is on its shell.</param>
/// <param name="MostMass">The same again, if it is on its shell.</param>
internal sealed record Cluster(int Slots, double LeastMass, double MostMass)
{
    /// <summary>The particles that its propagator may be.</summary>
    public Resonance[] Poles { get; init; } = [];

    /// <summary>The first part's mass is drawn first.</summary>
    public (Cluster First, Cluster Second)[] Splits { get; init; } = [];

    /// <summary>
    /// Of one that decays on its shell: mΓ/2, which turns the amplitude's 1/(mΓ)² into ∫ dp²/2π × π δ(p² − m²)/(mΓ).
    /// </summary>
    public double OnShellFactor { get; init; } = 1;

    public bool IsOnShell => LeastMass == MostMass;

    /// <summary>That of its heaviest pole within reach, or else its least.</summary>
    public double TypicalMass => Poles.Select(pole => pole.Mass).Where(mass => mass < MostMass).Append(LeastMass).Max();

    /// <summary>Its slot, or −1 if it is a sum of several.</summary>
    public int Slot => int.IsPow2(Slots) ? int.TrailingZeroCount(Slots) : -1;

    public static IEnumerable<int> SlotsOf(int set) => Enumerable.Range(0, 32).Where(slot => (set >> slot & 1) != 0);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public unsafe VectorLanes MomentumIn(VectorLanes* outgoing)
    {
        VectorLanes sum = default;
        for (int rest = Slots; rest != 0; rest &= rest - 1)
        {
            sum += outgoing[int.TrailingZeroCount(rest)];
        }

        return sum;
    }
}

internal readonly record struct Resonance(int Code, double Mass, double Width)
{
    /// <summary>This pole, and where it has a width those that it becomes under the hypotheses of a model.</summary>
    public Resonance[] Under(Model model)
    {
        int code = Code;
        return [this, .. Width > 0 ? model.OtherPeaks(code).Select(peak => new Resonance(code, peak.Mass, peak.Width)) : []];
    }
}

/// <summary>One way of seeing the hard process: as jets and clusters, which are drawn first and then decay.</summary>
/// <param name="JetsInside">The first so many jets are parts of the clusters.</param>
/// <param name="Clusters">They hold every outgoing particle but the other jets.</param>
internal sealed record Topology(int JetsInside, Cluster[] Clusters);
