using System.IO.Compression;
using System.IO.Pipelines;
using Jetwise.Files;
using Jetwise.Kinematics;
using Jetwise.Processes;
using static System.FormattableString;

namespace Jetwise.Input;

/// <summary>Reads phase-space points in any of the formats that <c>me</c> takes, checks them and makes them exact.</summary>
/// <param name="file">The file, which may be gzipped. It is left open.</param>
/// <param name="name">What messages call it.</param>
/// <param name="shape">The particles of a point.</param>
internal sealed class MomentaReader(Stream file, string name, PointShape shape)
{
    // Those of the point that is being checked.
    private readonly double[] masses = [.. shape.Masses];

    /// <summary>Rounding to six digits moves a number by up to 5e-6 of itself, so E − |p| by twice that.</summary>
    private const double SixDigits = 1.1e-5;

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
            for (; momenta.Length >= legs && Source.Next(momenta[..legs]); momenta = momenta[legs..], count++, Points++)
            {
                Check(momenta[..legs]);
            }
        }
        catch (InvalidDataException)
        {
            throw new InputException($"{name} is gzipped, but damaged or cut short.");
        }

        Ended = momenta.Length >= legs;
        return Points > 0 ? count : throw new InputException($"{name} holds no momenta. Write one particle a line: E px py pz.");
    }

    /// <summary>The first bytes of a stream, which is replaced by one that still has them.</summary>
    private static byte[] Peek(ref Stream stream)
    {
        byte[] start = new byte[NpyMomenta.Magic.Length];
        if (stream.CanSeek)
        {
            stream.Seek(-stream.ReadAtLeast(start, start.Length, throwOnEndOfStream: false), SeekOrigin.Current);
            return start;
        }

        var pipe = PipeReader.Create(stream, new(bufferSize: 1 << 16));
        ReadResult read = pipe.ReadAtLeastAsync(start.Length).AsTask().GetAwaiter().GetResult();
        read.Buffer.FirstSpan[..Math.Min(start.Length, read.Buffer.FirstSpan.Length)].CopyTo(start);
        pipe.AdvanceTo(read.Buffer.Start);
        stream = pipe.AsStream();
        return start;
    }

    private IMomentaSource Open()
    {
        Stream stream = file;
        byte[] start = Peek(ref stream);
        if (start is [0x1F, 0x8B, ..])
        {
            stream = new GZipStream(stream, CompressionMode.Decompress);
            start = Peek(ref stream);
        }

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

    private void Check(Span<FourMomentum> point)
    {
        double total = Math.Abs(point[0].E) + Math.Abs(point[1].E);
        for (int leg = 0; leg < point.Length; leg++)
        {
            FourMomentum p = point[leg];

            // Events have leptons with their masses, and other programs often without.
            double other = shape.OtherMasses[leg];
            masses[leg] = p.MassSquared > other * other / 2 ? other : shape.Masses[leg];
            if (!(p.E is > 1e-30 and < 1e30))
            {
                throw Error(leg, $"the energy is {p.E}. Write E px py pz in GeV, with E positive for incoming particles too.");
            }

            if (!double.IsFinite(p.Px + p.Py + p.Pz))
            {
                throw Error(leg, $"the momentum of particle {leg + 1} is not finite.");
            }

            // The second term allows for a fixed number of decimals, which leaves a soft particle fewer digits.
            if (!(Math.Abs(p.E - MassShell.Energy(p, masses[leg])) <= (SixDigits * p.E) + Math.Min(2e-6 * total, 0.01 * p.E)))
            {
                string found = p.MassSquared >= 0 ? Invariant($"a mass of {p.Mass:G6} GeV") : "more momentum than energy";
                throw Error(leg, $"particle {leg + 1} is off shell: it has {found}, and its mass should be {masses[leg]}.",
                    " Check --mass, that the columns are E px py pz, and that numbers have at least six digits.");
            }
        }

        FourMomentum d = MassShell.Imbalance(point, shape.Incoming);
        if (MassShell.LargestComponent(d) > 2 * SixDigits * total || !MassShell.TryProject(point, masses, shape.Incoming))
        {
            string imbalance = Invariant($"({d.E:G4}, {d.Px:G4}, {d.Py:G4}, {d.Pz:G4}) GeV");
            throw Error(
                0,
                $"momentum is not conserved in this point: incoming less outgoing is {imbalance}.",
                Invariant($" Each point needs {point.Length} momenta, the incoming ones first."));
        }
    }

    private InputException Error(int leg, FormattableString complaint, string advice = "") =>
        new($"{Source.Place(leg)}: {Invariant(complaint)}{advice}");
}
