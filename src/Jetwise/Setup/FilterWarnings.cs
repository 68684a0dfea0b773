using Jetwise.Amplitudes;
using Jetwise.Integrand;
using Jetwise.Numerics;
using Jetwise.Processes;
using Jetwise.Sampling;

namespace Jetwise.Setup;

/// <summary>Says by how much a filter breaks gauge invariance, at points that pass the cuts of a job.</summary>
internal static class FilterWarnings
{
    private const int Subprocesses = 3, PointsOfEach = 16, MostBlocks = 200;

    public static string[] Of(Job job)
    {
        Process process = job.Process;
        var effect = new FilterEffect(process.Diagrams, incoming: 2);
        if (!effect.MayMatter)
        {
            return [];
        }

        if (job.Legs > FilterEffect.MostColoured)
        {
            return [$"The filter of \"{process.Text}\" may break gauge invariance. A run with fewer jets measures by how much."];
        }

        FourMomentum[][][] points = [.. Points(job).Take(Subprocesses * PointsOfEach).Chunk(PointsOfEach)];

        // The classes with the most gluons come first.
        IEnumerable<Subprocess> chosen = job.Classes.Select(owner => owner.Members[0])
            .OrderByDescending(one => one.Outgoing.Concat([one.A, one.B]).Count(code => code == Models.Pdg.Gluon));
        foreach ((Subprocess one, FourMomentum[][] own) in chosen.Zip(points))
        {
            effect.Add(External.Of(
                [one.A, one.B, .. one.Outgoing.Where(process.Model.IsJet)], one.NonJets, process.Diagrams.Skeleton), own);
        }

        return effect.Warnings(process.Text);
    }

    /// <summary>They do not depend on the seed, so every shard gives the same warning.</summary>
    private static IEnumerable<FourMomentum[]> Points(Job job)
    {
        (ISampler sampler, var block, var cuts) =
            (job.NewSampler(), new PointBlock(job.Process, 0), new PointCuts(job.Observables.Selection));
        (Proposal proposal, var random) = (sampler.Untrained(), new RandomStream(0, StreamUse.WarmUp, 0, 0));
        for (int round = 0; round < MostBlocks; round++)
        {
            sampler.Draw(proposal, job.Channels[round % job.Channels.Length].Family, random, 128, block, null);
            cuts.Apply(block);
            for (int row = 0; row < block.Count; row += 4)
            {
                FourMomentum[] point = block.MomentaOf(row).ToArray();
                job.Process.Frame?.Enter(point);
                yield return point;
            }
        }
    }
}
