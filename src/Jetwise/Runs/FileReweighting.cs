using System.Collections.Concurrent;
using System.Runtime.CompilerServices;
using System.Text;
using System.Text.RegularExpressions;
using Jetwise.Files;
using Jetwise.Formats;
using Jetwise.Input;
using Jetwise.Integration;
using Jetwise.Numerics;
using Jetwise.Pdfs;
using Jetwise.Setup;

namespace Jetwise.Runs;

/// <summary>
/// Copies a Les Houches file, and adds to each event its weight times the ratio of each square to the central one. It only
/// inserts.
/// </summary>
internal sealed partial class FileReweighting
{
    private readonly LheStream file;
    private readonly string name, opening;
    private readonly EventSquares squares;
    private readonly byte[][] tags;
    private readonly double alphaS;

    /// <exception cref="InputException">The file has a weight of one of the names already.</exception>
    public FileReweighting(LheStream file, string name, EventSquares squares)
    {
        // One character for each byte, so that places in the text are places in the file.
        (this.file, this.name, this.squares, opening) = (file, name, squares, Encoding.Latin1.GetString(file.Opening));
        Weights = Reweighting.After(Variations.None, squares.Settings, squares.Hypotheses);
        string[] ids = [.. Weights.All.Select(new LheWeights(numeric: false).IdOf)];
        if (ids.Intersect(DeclaredWeight().Matches(opening).Select(weight => weight.Groups[1].Value))
            .FirstOrDefault() is { } taken)
        {
            throw new InputException(
                $"{name} has a weight {taken} already. " + (taken.StartsWith("poly.", StringComparison.Ordinal)
                ? "Start from a file that has no polynomial."
                : "Give the hypothesis another name, as in --reweight \"NAME: ...\" or launch --rwgt_name=NAME."));
        }

        tags = Array.ConvertAll(ids, id => Encoding.UTF8.GetBytes($"<wgt id=\"{id}\">"));
        alphaS = squares.Settings.AlphaS ?? squares.Settings.CardAlphaS ?? 0.118;
        Sums = new(squares.Count);
    }

    public Variations Weights { get; }

    /// <summary>Those over the events that are written so far.</summary>
    public ReweightedSums Sums { get; }

    /// <summary>The file's own cross section and its error, from its init block.</summary>
    public (double Sigma, double Error) CrossSection()
    {
        double[][] processes =
        [
            .. from line in InitBlock()
            .Match(opening).Groups[1].Value.Split('\n', StringSplitOptions.RemoveEmptyEntries | StringSplitOptions.TrimEntries)
                   .Where(line => line[0] != '#').Skip(1).TakeWhile(line => line[0] != '<')
               select line.Split((char[]?)null, StringSplitOptions.RemoveEmptyEntries).Append("").Take(2)
                   .Select(word => Quantity.TryTabulated(word, out double number) ? number : double.NaN).ToArray(),
        ];
        return (processes.Sum(one => one[0]), Math.Sqrt(processes.Sum(one => one[1] * one[1])));
    }

    /// <summary>Hands the new file to <paramref name="write"/> piece by piece.</summary>
    public void Write(Action<ReadOnlyMemory<byte>> write, bool gzip, int threads, CancellationToken token)
    {
        write(new FilePiece(gzip).Make(WriteOpening).Bytes);
        (var spare, var turns) = (new ConcurrentStack<FilePiece>(), new Turns());
        Tuple<FilePiece?, ReweightedSums> Work(long number, CancellationToken stop)
        {
            FilePiece piece = spare.TryPop(out FilePiece? used) ? used : new(gzip);
            (ReadOnlyMemory<byte> bytes, long before) =
                turns.Take(number, () => file.Next() is var next ? (piece.Keep(next.Bytes), next.Before) : default);
            var sums = new ReweightedSums(squares.Count);
            return new(bytes.IsEmpty ? null : piece.Make(text => WriteStretch(text, bytes, before, sums, stop)), sums);
        }

        foreach ((FilePiece? piece, ReweightedSums sums) in OrderedWork.Map(0, long.MaxValue, threads, Work, token)
            .TakeWhile(one => one.Item1 is not null))
        {
            Sums.Add(sums);
            write(piece!.Bytes);
            spare.Push(piece);
        }

        _ = Sums.Warnings;
    }

    [GeneratedRegex("""<weight\s[^>]*?\bid\s*=\s*['"]([^'"]*)""", RegexOptions.NonBacktracking)]
    private static partial Regex DeclaredWeight();

    [GeneratedRegex("<init(?: [^>]*)?>(.*?)</init>", RegexOptions.Singleline | RegexOptions.NonBacktracking)]
    private static partial Regex InitBlock();

    /// <summary>Where to insert lines before a closing tag: at the start of its line, if it stands alone there.</summary>
    private static int Before(ReadOnlySpan<byte> text, int tag) =>
        text[..tag].TrimEnd(" \t"u8) is [.., (byte)'\n'] start ? start.Length : tag;

    private void WriteOpening(Utf8Buffer text)
    {
        int declared = opening.LastIndexOf("</initrwgt>", StringComparison.Ordinal);
        int header = opening.LastIndexOf("</header>", StringComparison.Ordinal);
        int place = Before(file.Opening, declared >= 0 ? declared : header >= 0 ? header : InitBlock().Match(opening).Index);
        text.Text(file.Opening.AsSpan(0, place)).Text(declared >= 0 ? [] : "<initrwgt>\n"u8);
        foreach (WeightGroup group in Weights.Groups)
        {
            // Some readers keep one group for each name.
            string own = Enumerable.Range(1, int.MaxValue).Select(i => i == 1 ? group.Name : $"{group.Name}_{Quantity.Text(i)}")
                .First(one => !opening.Contains($"name=\"{one}\"", StringComparison.Ordinal)
                    && !opening.Contains($"name='{one}'", StringComparison.Ordinal));
            new LheWeights(numeric: false).WriteGroup(text, group with { Name = own });
        }

        text.Text(declared >= 0 ? [] : "</initrwgt>\n"u8).Text(file.Opening.AsSpan(place));
    }

    private void WriteStretch(
        Utf8Buffer text, ReadOnlyMemory<byte> bytes, long before, ReweightedSums sums, CancellationToken token)
    {
        List<(double Weight, int Place, bool HasBlock)> events = [];
        double[] all = squares.Evaluate(queue => Read(bytes.Span, queue, events, before), token);
        int copied = 0;
        foreach ((int i, (double weight, int place, bool hasBlock)) in events.Index())
        {
            Span<double> weights = all.AsSpan(i * squares.Count, squares.Count);
            sums.Add(weight, weights);
            WriteWeights(text.Text(bytes.Span[copied..place]), weights[1..], hasBlock);
            copied = place;
        }

        text.Text(bytes.Span[copied..]);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void WriteWeights(Utf8Buffer text, ReadOnlySpan<double> weights, bool hasBlock)
    {
        text.Text(hasBlock ? [] : "<rwgt>\n"u8);
        for (int i = 0; i < weights.Length; i++)
        {
            text.Text(tags[i]).Field(weights[i]).Text(" </wgt>\n"u8);
        }

        text.Text(hasBlock ? [] : "</rwgt>\n"u8);
    }

    /// <summary>Queues the events of a stretch, and notes where the new weights of each are to stand.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Read(
        ReadOnlySpan<byte> bytes, EventQueue queue, List<(double Weight, int Place, bool HasBlock)> events, long before)
    {
        var reader = new LheEvent();
        try
        {
            for (int from = 0; LheEvent.IndexIn(bytes[from..]) is >= 0 and int skipped;)
            {
                from += skipped;
                int length = bytes[from..].IndexOf("</event>"u8);
                ReadOnlySpan<byte> own = length >= 0 && LheEvent.IndexIn(bytes.Slice(from + 1, length - 1)) < 0
                    ? bytes.Slice(from, length)
                    : throw new InputException("it has no </event>.");
                int block = own.LastIndexOf("</rwgt>"u8);
                events.Add((reader.AddTo(own, queue, alphaS), from + Before(own, block >= 0 ? block : length), block >= 0));
                from += length;
            }
        }
        catch (InputException problem)
        {
            throw InputException.Of($"{name}, event {before + events.Count + 1}: {problem.Message}");
        }
    }
}
