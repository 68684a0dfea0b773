using System.Globalization;
using Jetwise.Files;
using Jetwise.Setup;

namespace Jetwise.Runs;

/// <summary>The fresh seed on which the shards of a folder agree, before any of them has a warm-up to store it in.</summary>
internal static class SharedSeed
{
    private const string Version = "jetwise seed 1";

    public static ulong? Find(string root)
    {
        string file = RunFolder.SeedIn(root);
        return !File.Exists(file) ? null
            : File.ReadAllLines(file) is [Version, string text]
                && ulong.TryParse(text, CultureInfo.InvariantCulture, out ulong seed)
            ? seed
            : throw new InputException($"{file} is damaged, or from a newer Jetwise. Delete it, or give --seed.");
    }

    /// <summary>Offers the seed of a job, and returns the job with the seed that was offered first.</summary>
    public static Job Agree(string root, Job job)
    {
        RunFolder.Offer(RunFolder.SeedIn(root), own => AtomicFile.Write(
            own, string.Create(CultureInfo.InvariantCulture, $"{Version}\n{job.Settings.Seed}\n")));
        ulong seed = Find(root)!.Value;
        return seed == job.Settings.Seed ? job : Job.Create(job.Settings with { Seed = seed }, job.MakesEvents);
    }
}
