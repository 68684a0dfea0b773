using Jetwise.Channels;
using Jetwise.Models;
using Jetwise.Observables;
using Jetwise.Paper;
using Jetwise.Processes;
using Jetwise.Sampling;

namespace Jetwise.Setup;

/// <summary>Picks the phase-space sampler of a job.</summary>
internal static class Samplers
{
    /// <summary>A ΔR, and a mass in GeV.</summary>
    private const double SmallDistance = 0.05, SmallMass = 10;

    private const int MostBesidePartons = 5;

    public static ISampler NewSampler(this Job job) => job.Settings.PhaseSpace switch
    {
        PhaseSpace.Rambo => new RamboSampler(job.Collision),
        PhaseSpace.Sarge => new SargeSampler(job.Collision),
        _ when job.Tree is { } tree => new TreeSampler(job.Collision, tree),
        _ => new ResonanceSampler(job.Collision, job.TopologiesOfFamilies),
    };

    /// <summary>
    /// That of every collider of leptons or photons. Partons take one too for a photon that may be very near a lepton, or beside
    /// a light pair of them: those are peaks in masses, which the antenna chain cannot follow. So do jets that keep
    /// their order. Else null.
    /// </summary>
    public static PhaseSpaceTree? TreeOf(Job job, Collision collision)
    {
        (Process process, CutFlags flags, CutBounds bounds) = (job.Process, job.Observables.Selection.Flags, collision.Bounds!);
        bool IsHard(KindMember member) => member.Slot < process.Outgoing;
        bool hasNarrowPeaks = process.Outgoing is > 2 and <= MostBesidePartons
            && job.Settings.Merging is null && flags.Photons.Where(IsHard).Any(photon =>
            flags.Leptons.Where(IsHard).Any(lepton => bounds.LeastDr(photon.Slot, lepton.Slot) < SmallDistance)
            || flags.LeptonPairs.Any(
                pair => IsHard(pair.A) && bounds.LeastMass((1 << pair.A.Slot) | (1 << pair.B.Slot)) < SmallMass));
        if (job.Collider is null && !hasNarrowPeaks && !Channel.KeepsJetsInOrder(process, job.Plans))
        {
            return null;
        }

        IncomingBeam Partons(double energy) => new(collision.FixedEnergy ? BeamKind.Whole : BeamKind.Partons, Pdg.Proton, energy);
        var builder = new ClusterBuilder(process, bounds, job.Windows);
        return new(
            collision, job.Collider ?? new(Partons(collision.BeamEnergies.First), Partons(collision.BeamEnergies.Second)),
            new(process, jetsAreAlike: !Channel.KeepsJetsInOrder(process, job.Plans)),
            [.. Enumerable.Range(0, process.Outgoing).Select(builder.OfSlot)]);
    }
}
