namespace Jetwise.Sampling;

/// <summary>What a phase-space sampler knows of a run.</summary>
/// <param name="Energy">√S of the beams.</param>
/// <param name="FixedEnergy">True if the partons carry the whole beam momenta, x₁ = x₂ = 1.</param>
/// <param name="Jets">The number of massless outgoing partons.</param>
/// <param name="Masses">
/// The masses of the massive outgoing quarks, in the order of <see cref="FinalState.MassiveQuarks"/>.
/// </param>
/// <param name="Cuts">
/// The cuts, with <see cref="Cuts.PtMin"/> raised to what the others imply, so that it is positive if there are jets.
/// </param>
internal sealed record Collision(double Energy, bool FixedEnergy, int Jets, double[] Masses, Cuts Cuts)
{
    public int Outgoing => Jets + Masses.Length;

    /// <summary>The mass of outgoing parton <paramref name="index"/>: jets first.</summary>
    public double MassOf(int index) => index < Jets ? 0 : Masses[index - Jets];

    /// <summary>A lower bound on √ŝ of any point that passes the cuts.</summary>
    public double Threshold => Math.Max(
        Math.Max(Cuts.HtMin, Math.Max((Jets * Cuts.PtMin) + Masses.Sum(), Jets > 0 ? 2 * Cuts.LeadPtMin : 0)),
        Cuts.MjjMin * Math.Sqrt(Jets * (Jets - 1) / 2.0));
}
