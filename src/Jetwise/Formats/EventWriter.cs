using System.IO.Compression;
using Jetwise.Pdfs;

namespace Jetwise.Formats;

/// <summary>What an event file says about its run.</summary>
/// <param name="Result">The cross section, and the settings in effect.</param>
/// <param name="Card">The run card that repeats the run.</param>
/// <param name="Beam1">The PDG code of beam 1.</param>
/// <param name="Beam2">That of beam 2.</param>
/// <param name="PdfId">The LHAPDF id of the member in use, if it has one.</param>
/// <param name="Variations">The named weights of each event.</param>
internal sealed record EventHeader(
    CrossSection Result, string Card, int Beam1, int Beam2, int? PdfId, IReadOnlyList<WeightVariation> Variations)
{
    /// <summary>A word by which a run knows its own file again.</summary>
    public required string Mark { get; init; }

    /// <summary>How a merged file came about.</summary>
    public string? Origin { get; init; }
}

/// <summary>Turns a sample into a file, on all threads. The bytes depend on the header and the events alone.</summary>
internal abstract class EventWriter(EventHeader header, EventSample sample)
{
    protected EventHeader Header { get; } = header;

    protected EventSample Sample { get; } = sample;

    /// <summary>An event's weight in the file is its relative weight times this many pb.</summary>
    protected double Unit { get; } = sample.Unit(header.Result.Sigma);

    /// <summary>Hands the file to <paramref name="write"/> piece by piece. With gzip, each piece is a gzip member.</summary>
    public void Write(Action<ReadOnlyMemory<byte>> write, bool gzip, int threads, CancellationToken token)
    {
        var ends = new Piece(gzip);
        write(ends.Make(WriteOpening));

        var pending = new Queue<(Piece Piece, Task<ReadOnlyMemory<byte>> Bytes)>();
        Piece WriteOldest()
        {
            (Piece piece, Task<ReadOnlyMemory<byte>> bytes) = pending.Dequeue();
            write(bytes.GetAwaiter().GetResult());
            return piece;
        }

        // Two pieces a thread keep every thread busy while the oldest is awaited and written.
        TaskScheduler scheduler = new ConcurrentExclusiveSchedulerPair(TaskScheduler.Default, threads).ConcurrentScheduler;
        int depth = Math.Min(2 * threads, 64);
        long events = 0;
        foreach (ReadOnlyMemory<byte> block in Sample.Blocks)
        {
            token.ThrowIfCancellationRequested();
            Piece piece = pending.Count < depth ? new Piece(gzip) : WriteOldest();
            ReadOnlyMemory<byte> records = piece.Keep(block);
            long first = events + 1;
            events += block.Length / Sample.Layout.Size;
            pending.Enqueue((piece, Task.Factory.StartNew(
                () => piece.Make(text => WriteBlock(text, records.Span, first)), token, TaskCreationOptions.None, scheduler)));
        }

        while (pending.Count > 0)
        {
            WriteOldest();
        }

        write(ends.Make(WriteClosing));
    }

    protected abstract void WriteOpening(Utf8Buffer text);

    protected abstract void WriteEvent(
        Utf8Buffer text, long number, StoredHead head, ReadOnlySpan<Particle> particles, ReadOnlySpan<double> variations);

    protected abstract void WriteClosing(Utf8Buffer text);

    private void WriteBlock(Utf8Buffer text, ReadOnlySpan<byte> records, long number)
    {
        EventLayout layout = Sample.Layout;
        QuarkMasses masses = Header.Result.Settings.Masses;
        Span<Particle> particles = stackalloc Particle[layout.Partons];
        for (; !records.IsEmpty; records = records[layout.Size..])
        {
            ReadOnlySpan<StoredParton> partons = layout.PartonsOf(records);
            for (int i = 0; i < particles.Length; i++)
            {
                particles[i] = partons[i].Unpack(masses);
            }

            WriteEvent(text, number++, EventLayout.HeadOf(records), particles, layout.VariationsOf(records));
        }
    }

    /// <summary>The reusable memory of one piece in the making.</summary>
    private sealed class Piece(bool gzip)
    {
        private static readonly ZLibCompressionOptions Compression = new() { CompressionLevel = 2 };
        private readonly Utf8Buffer text = new();
        private byte[] records = [], packed = [];

        public ReadOnlyMemory<byte> Keep(ReadOnlyMemory<byte> block)
        {
            if (records.Length < block.Length)
            {
                records = new byte[block.Length];
            }

            block.CopyTo(records);
            return records.AsMemory(0, block.Length);
        }

        public ReadOnlyMemory<byte> Make(Action<Utf8Buffer> write)
        {
            text.Clear();
            write(text);
            if (!gzip)
            {
                return text.Written;
            }

            // Deflate never adds more than an eighth, and a short frame.
            if (packed.Length < text.Written.Length + (text.Written.Length / 8) + 64)
            {
                packed = new byte[(2 * text.Written.Length) + 64];
            }

            using var stream = new MemoryStream(packed);
            using (var zip = new GZipStream(stream, Compression, leaveOpen: true))
            {
                zip.Write(text.Written.Span);
            }

            return packed.AsMemory(0, (int)stream.Position);
        }
    }
}
