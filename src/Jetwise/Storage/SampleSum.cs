using System.Buffers;
using Jetwise.Numerics;

namespace Jetwise.Storage;

/// <summary>
/// One sample of the events of several slices or processes. They are shuffled together, so that any prefix is a fair sample.
/// </summary>
internal static class SampleSum
{
    /// <summary>Each term's process ids follow those of the term before.</summary>
    public static EventSample Of(IReadOnlyList<(EventSample Sample, CrossSection Result)> terms, CancellationToken token)
    {
        long count = terms.Sum(term => term.Sample.Count);
        List<FileProcess> processes = [];
        List<Term> scaled = [];
        foreach ((EventSample sample, CrossSection result) in terms)
        {
            // The mean weight of a term's own file is its σ. Among more events, its weights must grow in proportion.
            double picobarns = sample.Unit(result) * count / sample.Count;
            int lastId = processes is [.., FileProcess last] ? last.Id : 0;
            scaled.Add(new(sample, picobarns, lastId));
            processes.AddRange(sample.Processes(result)
                .Select(process => process with { Id = lastId + process.Id, LargestWeight = picobarns * process.LargestWeight }));
        }

        return new(terms[0].Sample.Variations, Shuffled(scaled), token) { InPicobarns = processes };
    }

    private static IEnumerable<EventBlock> Shuffled(List<Term> terms)
    {
        var random = new RandomStream(0, StreamUse.Shuffle);
        var block = new ArrayBufferWriter<byte>();
        double[] left = [.. terms.Select(term => (double)term.Sample.Count)];
        IEnumerator<ReadOnlyMemory<byte>>[] events = [.. terms.Select(term => Records(term.Sample).GetEnumerator())];
        try
        {
            for (double total = left.Sum(); total > 0;)
            {
                int count = (int)Math.Min(total, Spool.BlockEvents);
                block.ResetWrittenCount();
                for (int i = 0; i < count; i++)
                {
                    int chosen = random.Choose(left, total--);
                    left[chosen]--;
                    events[chosen].MoveNext();
                    terms[chosen].Copy(events[chosen].Current.Span, block);
                }

                yield return new(block.WrittenMemory, count);
            }
        }
        finally
        {
            Array.ForEach(events, one => one.Dispose());
        }
    }

    private static IEnumerable<ReadOnlyMemory<byte>> Records(EventSample sample)
    {
        foreach (EventBlock block in sample.Blocks)
        {
            for (ReadOnlyMemory<byte> rest = block.Records; !rest.IsEmpty;)
            {
                int size = new StoredEvent(rest.Span, sample.Variations).Bytes.Length;
                yield return rest[..size];
                rest = rest[size..];
            }
        }
    }

    private sealed record Term(EventSample Sample, double Picobarns, int IdOffset)
    {
        public void Copy(ReadOnlySpan<byte> record, ArrayBufferWriter<byte> output)
        {
            Span<byte> copy = output.GetSpan(record.Length);
            record.CopyTo(copy);
            output.Advance(StoredEvent.Rescale(copy, Sample.Variations, Picobarns, IdOffset));
        }
    }
}
