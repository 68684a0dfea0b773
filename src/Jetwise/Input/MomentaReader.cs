using System.Runtime.CompilerServices;
using Jetwise.Files;
using Jetwise.Kinematics;
using Jetwise.Processes;

namespace Jetwise.Input;

/// <summary>Reads phase-space points in any of the formats that <c>me</c> takes, checks them and makes them exact.</summary>
/// <param name="file">The file, which may be gzipped. It is left open.</param>
/// <param name="name">What messages call it.</param>
/// <param name="shape">The particles of a point.</param>
internal sealed class MomentaReader(Stream file, string name, PointShape shape)
{
    // Those of the point that is being checked.
    private readonly double[] masses = [.. shape.Masses];

    /// <summary>Checks points that come from no file.</summary>
    public MomentaReader(IMomentaSource source, PointShape shape)
        : this(Stream.Null, "the array", shape) => Source = source;

    /// <summary>The decay chains of the process, which tell the identical particles of a Les Houches event apart.</summary>
    public WrittenOrder? Order { get; init; }

    public long Points { get; private set; }

    /// <summary>Whether the last read met the end.</summary>
    public bool Ended { get; private set; }

    private IMomentaSource Source { get => field ??= Open(); }

    public string NameOfPoint(long index) => Source.NameOfPoint(index);

    /// <summary>Fills the span with as many whole points as fit, and returns their number: zero at the end of the file.</summary>
    public int Read(Span<FourMomentum> momenta)
    {
        int count = 0, legs = masses.Length;
        try
        {
            if (Source is RawMomenta raw)
            {
                count = raw.Fill(momenta[..(momenta.Length / legs * legs)]) / legs;
                CheckAll(momenta[..(count * legs)], raw);
                momenta = momenta[(count * legs)..];
            }

            for (; momenta.Length >= legs && Source.Next(momenta[..legs]); momenta = momenta[legs..], count++, Points++)
            {
                Check(momenta[..legs]);
            }
        }
        catch (InvalidDataException)
        {
            throw Unzipped.Damaged(name);
        }

        Ended = momenta.Length >= legs;
        return Points > 0 ? count : throw new InputException($"{name} holds no momenta. Write one particle a line: E px py pz.");
    }

    private IMomentaSource Open()
    {
        Stream stream = Unzipped.Of(file, out byte[] start);
        if (start.AsSpan().SequenceEqual(NpyMomenta.Magic))
        {
            return new NpyMomenta(stream, name, masses.Length);
        }

        if (start is [(byte)'P', (byte)'K', 3, 4, ..])
        {
            throw new InputException($"{name} is a zip archive, as a .npz file is. Save the momenta alone, with numpy.save.");
        }

        var text = new TextLines(new StreamReader(stream, bufferSize: 1 << 16), name);
        while (text.Next(out ReadOnlySpan<char> line))
        {
            if (line.Trim() is [not '#' and var first, ..])
            {
                text.Unread();
                return first == '<' ? new LheMomenta(text, shape.Codes, Order ?? WrittenOrder.Of(shape.Codes))
                    : new TableMomenta(text, masses.Length);
            }
        }

        return new TableMomenta(text, masses.Length);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void CheckAll(Span<FourMomentum> points, RawMomenta raw)
    {
        for (; !points.IsEmpty; points = points[masses.Length..])
        {
            raw.Row = Points++;
            Check(points[..masses.Length]);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Check(Span<FourMomentum> point)
    {
        if (shape.Repair(point, masses) is var (leg, complaint))
        {
            throw new InputException($"{Source.Place(leg)}: {complaint}");
        }
    }
}
