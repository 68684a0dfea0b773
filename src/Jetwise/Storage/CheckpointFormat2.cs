using Jetwise.Integration;
using Jetwise.Setup;

namespace Jetwise.Storage;

/// <summary>What the sums of release 1.1 have, and those of later ones do not.</summary>
internal static class CheckpointFormat2
{
    /// <summary>
    /// A lone Higgs boson had classes of quark beams, which have no diagram. They followed the first class, and their sums are
    /// zero.
    /// </summary>
    public static StoredParts WithoutEmptyClasses(StoredParts tally, Job job)
    {
        List<double[]> sums = [.. tally.Numbers("classes").Chunk(2)];
        while (sums.Count > job.Classes.Length && sums.FindIndex(sum => sum is [0, 0]) is >= 0 and int empty)
        {
            sums.RemoveAt(empty);
        }

        return tally.Set("classes", [.. sums.SelectMany(sum => sum)]);
    }
}
