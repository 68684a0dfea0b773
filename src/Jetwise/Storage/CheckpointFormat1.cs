using Jetwise.Integration;
using Jetwise.Setup;

namespace Jetwise.Storage;

/// <summary>Gives their names to the parts of a checkpoint of release 1.0, which stored them by position.</summary>
internal static class CheckpointFormat1
{
    /// <summary>The sums of the classes, variations and histograms, which only the job can tell apart.</summary>
    private const string Sums = "sums of format 1";

    public static Checkpoint Read(BinaryReader reader) => new(
        reader.ReadString(), reader.ReadString(),
        StoredParts.Decode(StoredParts.ReadBlock(reader), ReadTuning),
        StoredParts.Decode(StoredParts.ReadBlock(reader), ReadTally))
    {
        Spool = new(reader.ReadInt64(), reader.ReadUInt32()),
        CpuSeconds = reader.ReadDouble(),
        Finished = reader.ReadBoolean(),
        FirstCardVersion = 1,
    };

    /// <summary>A tally of any format, with all its parts named.</summary>
    public static StoredParts WithNamedSums(StoredParts tally, Job job) => !tally.Has(Sums) ? tally : tally.Get(Sums, reader =>
    {
        tally.Set("classes", Doubles(reader, 2 * job.Classes.Length));
        tally.Set("variations", Doubles(reader, 2 * job.Variations.All.Count));
        for (int i = 0; i < job.Settings.Histograms.Count; i++)
        {
            double[] sums = Doubles(reader, reader.ReadInt32());
            tally.Set(Tally.HistogramPart(i), writer =>
            {
                writer.Write(sums.Length);
                Array.ForEach(sums, writer.Write);
            });
        }

        return tally;
    });

    private static StoredParts ReadTuning(BinaryReader reader)
    {
        var tuning = new StoredParts();
        foreach (string list in (string[])["channels", "colour ratios", .. Enumerable.Range(0, 4).Select(Tuning.ProposalPart)])
        {
            tuning.Set(list, Doubles(reader, reader.ReadInt32()));
        }

        return tuning.Set("threshold", reader.ReadDouble()).Set("least survival", reader.ReadDouble())
            .Set("event unit", reader.ReadDouble());
    }

    private static StoredParts ReadTally(BinaryReader reader)
    {
        var tally = new StoredParts();
        foreach (string count in (string[])["points", "batches", "events", "passed", "non-finite"])
        {
            tally.Set(count, writer => writer.Write(reader.ReadInt64()));
        }

        List<double> convergence = [];
        for (long count = reader.ReadInt64(); count > 0; count--)
        {
            convergence.AddRange(reader.ReadInt64(), reader.ReadDouble(), reader.ReadDouble());
        }

        return tally.Set("convergence", [.. convergence]).Set(Sums, writer => reader.BaseStream.CopyTo(writer.BaseStream));
    }

    private static double[] Doubles(BinaryReader reader, int count) => count <= reader.BaseStream.Length / sizeof(double)
        ? [.. Enumerable.Range(0, count).Select(_ => reader.ReadDouble())]
        : throw new InvalidDataException("A stored list is longer than what holds it.");
}
