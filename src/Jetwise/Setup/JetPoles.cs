using Jetwise.Models;
using Jetwise.Processes;
using Jetwise.Sampling;
using Jetwise.Skeletons;

namespace Jetwise.Setup;

/// <summary>
/// Finds where jets make a process diverge: at a gluon, and wherever two jets, or a jet and a beam, make a massless line. The
/// mass of a W or Z keeps single top and vector-boson fusion finite without any cut.
/// </summary>
internal static class JetPoles
{
    /// <summary>Whether it diverges as two jets become collinear.</summary>
    public static bool BetweenJets(Process process) => process.Jets > 1 && Any(process, withBeams: false);

    /// <summary>Whether it diverges as a jet becomes soft, or collinear to a beam.</summary>
    public static bool AtLowPt(Process process) => process.Jets > 0 && Any(process, withBeams: true);

    private static bool Any(Process process, bool withBeams) =>
        process.Subprocesses.Any(one => one.Outgoing.Contains(Pdg.Gluon)) || process.Subprocesses.Any(one =>
        {
            (Skeleton skeleton, Model model) = (process.Diagrams.Skeleton, process.Model);
            int[] jets = Array.FindAll(one.Outgoing, model.IsJet);
            LegSet whole = one.LegsIn(skeleton);
            bool IsMassless(LegSet legs) => legs.Count == 2 && whole.Less(legs) is { Count: > 1 } rest
                && skeleton.LinesBetween(legs, rest).Any(line => model.Mass(line.Kind.Code) == 0);
            int[][] beams = withBeams ? [[], [model.Anti(one.A)], [model.Anti(one.B)]] : [[]];
            return Enumerable.Range(1, (1 << jets.Length) - 1).Any(set => beams.Any(
                beam => IsMassless(skeleton.Set(beam, [.. Cluster.SlotsOf(set).Select(jet => jets[jet])]))));
        });
}
