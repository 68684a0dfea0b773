using Jetwise.Models;
using Jetwise.Processes;

namespace Jetwise.Setup;

/// <summary>What release 1.1 computed wrongly, so that a run which it stored cannot go on.</summary>
internal static class FormerFaults
{
    public static string? InRelease11(Process process, Settings settings) =>
        process.HasPermutedDecays ? "it counted some channels of this decay chain twice"
        : settings.Cuts.CutDecays && MixedJetsWithLeptons(process) ? "its cuts missed the jets of this decay chain"
        : LackedAWidth(process.Diagrams)
            ? "it left out the width of a resonance inside this decay chain"
        : settings.Merging?.Scheme == MergingScheme.Mlm && !process.IsQcd ? "its MLM clustering did not follow the diagrams"
        : settings.Merging is { Scheme: MergingScheme.Mlm, ReweightPdfs: true } ? "its PDF weights were not MadEvent's"
        : null;

    /// <summary>It sorted equal bosons by the names of their products, which puts e+ between d and u.</summary>
    private static bool MixedJetsWithLeptons(Process process) => process.Finals
        .Select(final => final.Hard.Where(particle => !particle.Kind.IsColoured).OrderBy(particle => Labels.Rank(particle.Code))
            .ThenBy(particle => particle.ToString(), StringComparer.Ordinal).SelectMany(particle => particle.Ends))
        .DistinctBy(ends => string.Concat(ends.Select(Pdg.IsParton))).Count() > 1;

    /// <summary>It gave a species no width in any decay if it was on its shell anywhere in the process.</summary>
    private static bool LackedAWidth(ProcessDiagrams diagrams) => diagrams.Decays.Any(
        one => one.Diagrams.Propagators.Any(code => one.Decay.WidthIn(diagrams.Values, code) != diagrams.Values.Width(code)));
}
