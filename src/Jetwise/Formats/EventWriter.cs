using System.Collections.Concurrent;
using System.IO.Compression;
using System.Runtime.ExceptionServices;
using Jetwise.Events;
using Jetwise.Files;
using Jetwise.Numerics;
using Jetwise.Pdfs;
using Jetwise.Storage;

namespace Jetwise.Formats;

/// <summary>What an event file says about its run.</summary>
/// <param name="Result">The cross section, and the settings in effect.</param>
/// <param name="Card">The run card that repeats the run.</param>
/// <param name="Beam1">The PDG code of beam 1.</param>
/// <param name="Beam2">That of beam 2.</param>
/// <param name="PdfId">The LHAPDF id of the member in use, if it has one.</param>
/// <param name="Weights">The named weights of each event.</param>
internal sealed record EventHeader(CrossSection Result, string Card, int Beam1, int Beam2, int? PdfId, Variations Weights)
{
    public IReadOnlyList<WeightVariation> Variations => Weights.All;

    /// <summary>A word by which a run knows its own file again.</summary>
    public required string Mark { get; init; }

    /// <summary>The energies of the two beams in GeV.</summary>
    public (double First, double Second) BeamEnergies { get; init; } =
        Result.Settings.BeamEnergies ?? (Result.Settings.Energy / 2, Result.Settings.Energy / 2);

    /// <summary>Whether a Les Houches file numbers its variation weights, instead of naming them.</summary>
    public bool NumericWeightIds { get; init; }

    /// <summary>Whether the incoming particles are only a part of the beams.</summary>
    public bool HasRemnants { get; init; } = Result.Settings.Beams != Beams.Partons;

    /// <summary>How to shower the events, unless the beams are partons.</summary>
    public PythiaCard? Shower { get; init; }

    /// <summary>See <see cref="Formats.NewParticles.Slha"/>.</summary>
    public string? NewParticles { get; init; }

    /// <summary>How a joined file came about.</summary>
    public string? Origin { get; init; }

    /// <summary>Null if no particle is long-lived.</summary>
    public Lifetimes? Lifetimes { get; init; }

    /// <summary>The proper time of a row in mm, or 0.</summary>
    public double LifetimeOf(in StoredEvent e, int row) =>
        Lifetimes?.Draw(e.Rows[row].Pdg, row, e.Rows[^1].Px, e.Rows[^1].Pz) ?? 0;
}

/// <summary>Turns a sample into a file, on all threads. The bytes depend on the header and the events alone.</summary>
internal abstract class EventWriter(EventHeader header, EventSample sample)
{
    /// <summary>More threads would only hold more pieces in memory while they wait for the disk.</summary>
    private const int MostThreads = 32;

    protected EventHeader Header { get; } = header;

    protected FileTotals Totals { get; private set; } = null!;

    protected IReadOnlyList<FileProcess> Processes => Totals.Processes;

    protected double Unit => Totals.Unit;

    /// <summary>Hands the file to <paramref name="write"/> piece by piece. With gzip, each piece is a gzip member.</summary>
    public void Write(Action<ReadOnlyMemory<byte>> write, bool gzip, int threads, CancellationToken token)
    {
        Totals = FileTotals.Of(Header.Result, sample, token);
        var ends = new Piece(gzip);
        write(ends.Make(WriteOpening).Bytes);

        var spare = new ConcurrentStack<Piece>();
        using var reader = new BlockReader(sample.Blocks.GetEnumerator());
        Piece Format(long number, CancellationToken _)
        {
            Piece piece = spare.TryPop(out Piece? used) ? used : new(gzip);
            (ReadOnlyMemory<byte> records, long first) = reader.Read(number, piece);
            return piece.Make(text => WriteBlock(text, records.Span, first));
        }

        foreach (Piece piece in OrderedWork.Map(0, sample.BlockCount, Math.Min(threads, MostThreads), Format, token))
        {
            write(piece.Bytes);
            spare.Push(piece);
        }

        write(ends.Make(WriteClosing).Bytes);
    }

    protected abstract void WriteOpening(Utf8Buffer text);

    protected abstract void WriteEvent(Utf8Buffer text, long number, in StoredEvent e);

    protected abstract void WriteClosing(Utf8Buffer text);

    private void WriteBlock(Utf8Buffer text, ReadOnlySpan<byte> records, long number)
    {
        while (!records.IsEmpty)
        {
            var e = new StoredEvent(records, sample.Variations);
            WriteEvent(text, number++, e);
            records = records[e.Bytes.Length..];
        }
    }

    /// <summary>Blocks can only be read one after another, so the threads take turns.</summary>
    private sealed class BlockReader(IEnumerator<EventBlock> blocks) : IDisposable
    {
        private readonly object turn = new();
        private long next, events;
        private ExceptionDispatchInfo? failure;

        /// <summary>The records of a block, in the piece's own memory, and the number of the first.</summary>
        public (ReadOnlyMemory<byte> Records, long First) Read(long number, Piece piece)
        {
            lock (turn)
            {
                while (next != number)
                {
                    Monitor.Wait(turn);
                }

                next++;
                Monitor.PulseAll(turn);
                failure?.Throw();
                try
                {
                    blocks.MoveNext();
                }
                catch (Exception error)
                {
                    failure = ExceptionDispatchInfo.Capture(error);
                    throw;
                }

                events += blocks.Current.Count;
                return (piece.Keep(blocks.Current.Records), events - blocks.Current.Count + 1);
            }
        }

        public void Dispose() => blocks.Dispose();
    }

    /// <summary>The reusable memory of one piece in the making.</summary>
    private sealed class Piece(bool gzip)
    {
        private static readonly ZLibCompressionOptions Compression = new() { CompressionLevel = 2 };
        private readonly Utf8Buffer text = new();
        private byte[] records = [], packed = [];

        public ReadOnlyMemory<byte> Bytes { get; private set; }

        public ReadOnlyMemory<byte> Keep(ReadOnlyMemory<byte> block)
        {
            if (records.Length < block.Length)
            {
                records = new byte[block.Length + (block.Length / 4)];
            }

            block.CopyTo(records);
            return records.AsMemory(0, block.Length);
        }

        public Piece Make(Action<Utf8Buffer> write)
        {
            text.Clear();
            write(text);
            Bytes = gzip ? Compress() : text.Written;
            return this;
        }

        private Memory<byte> Compress()
        {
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
