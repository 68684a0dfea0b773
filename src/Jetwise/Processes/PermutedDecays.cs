using Jetwise.Models;

namespace Jetwise.Processes;

/// <summary>
/// Finds the processes in which one chain arises in two orders, as 2e2μ does in "h > z z, z > l+ l-". Stored runs of release 1.1
/// counted both, and so cannot go on.
/// </summary>
internal static class PermutedDecays
{
    public static bool In(ProcessPattern[] terms, NonJets[] finals, Sums sums)
    {
        // That release put only the bosons of the hard process in order.
        bool Among(Chain[] particles, bool isHard) => particles.Index().Any(one => !one.Item.IsStable
            && (Among(one.Item.Products, isHard: false) || particles[..one.Index].Any(other => other.Code == one.Item.Code
                && ((other.Key == one.Item.Key && other.ToString() != one.Item.ToString())
                    || ((!isHard || Pdg.IsQuark(other.Code)) && Keys(other).Intersect(Keys(one.Item)).Count() > 1)))));
        IEnumerable<string> Keys(Chain particle) => particle.Modes(sums).Select(mode => mode.Key);
        static string InOrder(NonJets final) => string.Join(';', final.Hard.Select(
            particle => (particle.Code, Text: particle.ToString()))
            .OrderBy(entry => Pdg.IsQuark(entry.Code) ? "" : entry.Text, StringComparer.Ordinal));
        return terms.Any(term => Among(term.Particles, isHard: true))
            || (terms.Length > 1 && finals.GroupBy(final => final.Key).Any(same => same.DistinctBy(InOrder).Count() > 1));
    }
}
