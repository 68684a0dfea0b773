using Jetwise.Models;
using Jetwise.Numerics;

namespace Jetwise.Processes;

/// <summary>
/// The polarisations of the beams and the jets. Helicities are drawn with their true probabilities, and those of massless partons
/// are the same in every frame, so these act as a cut.
/// </summary>
internal sealed class PartonHelicities
{
    private readonly Polarisation[] beams;
    private readonly (int[] Codes, Polarisation Helicities)[] jets;

    private PartonHelicities(ProcessPattern term, Chain[] written, Sums sums)
    {
        beams = Array.ConvertAll(term.Incoming, beam => beam.Polarisation.Reversed);
        jets = written.Any(jet => jet.Polarisation.IsSet)
            ? Array.ConvertAll(written, jet => (sums.Members(jet.Code), jet.Polarisation)) : [];
        Key = $"{term.IncomingText} {Chain.KeyOf(written)}";
    }

    /// <summary>Equal for equal conditions.</summary>
    public string Key { get; }

    /// <summary>Whether a jet is polarised, and not only a beam.</summary>
    public bool HasJets => jets is not [];

    /// <summary>Null if no parton of a term is polarised.</summary>
    public static PartonHelicities? Of(ProcessPattern term, Sums sums) =>
        Array.FindAll(term.Particles, particle => sums.IsJet(particle.Kind)) is var jets
        && term.Incoming.Concat(jets).Any(parton => parton.Polarisation.IsSet) ? new(term, jets, sums) : null;

    /// <summary>0 for helicities that do not fit. Otherwise it undoes the average over those of a polarised beam.</summary>
    /// <param name="codes">The PDG code of each leg: the beams, then the jets.</param>
    /// <param name="helicities">Theirs, counted as outgoing.</param>
    public double Factor(ReadOnlySpan<int> codes, ReadOnlySpan<sbyte> helicities)
    {
        double factor = 1;
        for (int beam = 0; beam < beams.Length; beam++)
        {
            factor *= !beams[beam].Allows(helicities[beam]) ? 0 : beams[beam].Allows(-helicities[beam]) ? 1 : 2;
        }

        return factor > 0 && (jets is [] || Fit(codes[2..].ToArray(), helicities[2..].ToArray())) ? factor : 0;
    }

    private bool Fit(int[] codes, sbyte[] helicities) => Combinatorics.CanMatch(
        jets.Length, jets.Length, (written, jet) =>
            jets[written].Codes.Contains(codes[jet]) && jets[written].Helicities.Allows(helicities[jet]));
}
