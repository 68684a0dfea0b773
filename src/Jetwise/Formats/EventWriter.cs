using System.Collections.Concurrent;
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
        var ends = new FilePiece(gzip);
        write(ends.Make(WriteOpening).Bytes);

        var spare = new ConcurrentStack<FilePiece>();
        using IEnumerator<EventBlock> blocks = sample.Blocks.GetEnumerator();
        (var turns, long events) = (new Turns(), 0);
        FilePiece Format(long number, CancellationToken _)
        {
            FilePiece piece = spare.TryPop(out FilePiece? used) ? used : new(gzip);
            (ReadOnlyMemory<byte> records, long first) = turns.Take(number, () =>
            {
                blocks.MoveNext();
                events += blocks.Current.Count;
                return (piece.Keep(blocks.Current.Records), events - blocks.Current.Count + 1);
            });
            return piece.Make(text => WriteBlock(text, records.Span, first));
        }

        foreach (FilePiece piece in OrderedWork.Map(0, sample.BlockCount, Math.Min(threads, MostThreads), Format, token))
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
}
