using Jetwise.Observables;

namespace Jetwise.Sampling;

/// <summary>What a phase-space sampler knows of a run.</summary>
/// <param name="Energy">√S of the beams.</param>
/// <param name="FixedEnergy">True if the partons carry the whole beam momenta, x₁ = x₂ = 1.</param>
/// <param name="Jets">The number of massless outgoing partons.</param>
/// <param name="Masses">
/// The masses of the other particles of <see cref="FinalState.All"/>, with 0 for one that decays off its shell.
/// </param>
/// <param name="Cuts">
/// The cut flags, tightened to what the other cuts imply, so that <see cref="Cuts.PtMin"/> is positive if jets diverge without
/// it.
/// </param>
internal sealed record Collision(double Energy, bool FixedEnergy, int Jets, double[] Masses, Cuts Cuts)
{
    /// <summary>The energies of the beams in the laboratory, in which momenta are given and cut.</summary>
    public (double First, double Second) BeamEnergies { get; init; } = (Energy / 2, Energy / 2);

    /// <summary>
    /// What the simple cuts say of each slot and of sets of slots. Null if there is nothing but the jets' cuts.
    /// </summary>
    public CutBounds? Bounds { get; init; }

    /// <summary>The number of outgoing quarks and gluons.</summary>
    public int Partons { get; init; } = Jets + Masses.Length;

    /// <summary>The ways of seeing the process. By default there is one, with every particle by itself.</summary>
    public Topology[] Topologies { get; init; } =
        [new(0, [.. Masses.Select((mass, i) => new Cluster(1 << (Jets + i), mass, mass))])];

    /// <summary>The ΔR × the smaller pT below which a merging cut takes away the collinear peak of two jets.</summary>
    public double LeastKt { get; init; }

    /// <summary>Whether jets may be soft, and have no peak there.</summary>
    public bool HasSoftJets { get; init; }

    public int Outgoing => Jets + Masses.Length;

    /// <summary>The rapidity of the two beams together.</summary>
    public double Rapidity => Math.Log(BeamEnergies.First / BeamEnergies.Second) / 2;

    /// <summary>No particle has more m_T e^|y| than this.</summary>
    public double MostLightConeMomentum => 2 * Math.Max(BeamEnergies.First, BeamEnergies.Second);

    /// <summary>A lower bound on H_T of any point that passes the cuts, apart from a cut on H_T itself.</summary>
    public double LeastHt => Math.Max(
        (Jets * Cuts.PtMin) + Enumerable.Range(Jets, Masses.Length).Sum(i => double.Hypot(MassOf(i), LeastPt(i))),
        Jets > 0 ? 2 * Cuts.LeadPtMin : 0);

    /// <summary>A lower bound on √ŝ of any point that passes the cuts.</summary>
    public double Threshold => Math.Max(
        Math.Max(Cuts.HtMin, LeastHt), Math.Max(Cuts.MjjMin * Math.Sqrt(Jets * (Jets - 1) / 2.0), Bounds?.LeastTotalMass() ?? 0));

    /// <summary>The mass of outgoing parton <paramref name="index"/>: jets first.</summary>
    public double MassOf(int index) => index < Jets ? 0 : Masses[index - Jets];

    public double LeastPt(int slot) => slot < Jets ? Cuts.PtMin : Bounds?.LeastPt(slot) ?? 0;

    public double MostPt(int slot) =>
        slot < Jets ? Math.Min(Cuts.PtMax, Cuts.LeadPtMax) : Bounds?.MostPt(slot) ?? double.PositiveInfinity;

    public (double Least, double Most) PtOf(Cluster cluster) => cluster.Slot >= 0 ? (LeastPt(cluster.Slot), MostPt(cluster.Slot))
        : Bounds?.Pt(cluster.Slots) is { } range ? (range.Low, range.High)
        : (0, double.PositiveInfinity);

    public double LeastDr(Cluster one, Cluster other) => Math.Min(one.Slot, other.Slot) < 0 ? 0
        : Math.Max(one.Slot, other.Slot) < Jets ? Cuts.DrMin
        : Bounds?.LeastDr(one.Slot, other.Slot) ?? 0;

    public double LargestRapidity(int slot) =>
        slot < Jets ? Cuts.EtaMax : Bounds?.LargestRapidity(slot) ?? double.PositiveInfinity;
}
