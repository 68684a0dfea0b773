using System.IO.MemoryMappedFiles;
using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using System.Text;
using Jetwise.Numerics;

namespace Jetwise.Pdfs;

/// <summary>
/// Many members of a set, interpolated at once with a member in each lane. The interpolation is linear in the values on the
/// knots, so a member is a reference plus its interpolated difference from that. Single precision holds the difference to 10⁻⁷
/// of itself, and halves the memory, whose speed is the limit. A member with other knots, options or α_s is kept apart.
/// </summary>
internal sealed unsafe class MemberGrid
{
    private const int PhotonCode = 22;

    /// <summary>The single-precision numbers in a cache line, and in the widest vector.</summary>
    private const int Chunk = 16;

    /// <summary>The bytes before the table: a signature, and then one for each member, which is 1 if it is kept apart.</summary>
    private const int SignatureBytes = 64, HeadBytes = 16384;

    private readonly PdfGrid grid;
    private readonly int[] codes;
    private readonly int stride;
    private readonly Dictionary<int, Pdf> apart = [];

    // Indexed [flavour, row of the grid, member]. The owner keeps its memory.
    private float* table;
    private object? owner;

    /// <param name="range">The members.</param>
    /// <param name="reference">One of them.</param>
    /// <param name="threads">How many files may be read at once.</param>
    /// <param name="token">Ends the reading.</param>
    public MemberGrid(MemberRange range, Pdf reference, int threads, CancellationToken token)
    {
        (Range, Reference, grid) = (range, reference, reference.Grid);
        codes = [.. Enumerable.Range(0, Pdf.Slots - 1).Select(Pdf.CodeOf).Append(PhotonCode).Where(grid.Has)];
        stride = range.Count == 1 ? 0 : (range.Count + Chunk - 1) / Chunk * Chunk;
        if (range.Count > 1 && !TryMap())
        {
            Read(threads, token);
        }

        Apart = [.. apart.OrderBy(one => one.Key).Select(one => (one.Key, one.Value))];
    }

    public MemberRange Range { get; }

    public Pdf Reference { get; }

    /// <summary>The members that are not in the table, by their place in the range.</summary>
    public (int Index, Pdf Pdf)[] Apart { get; }

    /// <summary>The name of the file with which a set's folder needs only the reference and the members kept apart.</summary>
    public string StoredName => $"{Range.Set.Name}.members";

    private long Bytes => HeadBytes + ((long)sizeof(float) * codes.Length * grid.Rows * stride);

    private byte* Head => (byte*)table - HeadBytes;

    private byte[] Signature => Encoding.ASCII.GetBytes(
        FormattableString.Invariant($"jetwise members 1 {Reference.Fingerprint} {Reference.Member} {Range.Count}\n"));

    /// <summary>The contents of that file. They are valid as long as this object lives.</summary>
    public Stream OpenStored() => new UnmanagedMemoryStream(Head, Bytes);

    /// <summary>x f of one flavour in each member. It may write up to 16 numbers more.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Fill(int pdg, double logX, double logQ2, double* xf)
    {
        int flavour = Array.IndexOf(codes, pdg);
        if (Range.Count == 1 || flavour < 0)
        {
            new Span<double>(xf, Range.Count).Fill(Reference.Anywhere(pdg, logX, logQ2));
        }
        else if (grid.Covers(logX, logQ2))
        {
            Interpolate(flavour, logX, logQ2, xf);
        }
        else
        {
            Extrapolate(flavour, logX, logQ2, xf);
        }

        foreach ((int index, Pdf pdf) in Apart)
        {
            xf[index] = pdf.Anywhere(pdg, logX, logQ2);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Interpolate(int flavour, double logX, double logQ2, double* xf)
    {
        float* corner = Corner(flavour, logX, logQ2, out Vector256<double> inX, out Vector256<double> inQ);
        Lanes reference = new(grid.Interpolate(codes[flavour], logX, logQ2)), floor = new(Reference.Floor);
        Vector<float> x0 = new((float)inX[0]), x1 = new((float)inX[1]), x2 = new((float)inX[2]), x3 = new((float)inX[3]);
        Vector<float> q0 = new((float)inQ[0]), q1 = new((float)inQ[1]), q2 = new((float)inQ[2]), q3 = new((float)inQ[3]);
        nint stepQ = stride, stepX = stepQ * grid.RowsPerX;
        for (int member = 0, count = Range.Count; member < count; member += Vector<float>.Count)
        {
            float* at = corner + member;
            Vector<float> change = (x0 * AlongQ(at, stepQ, q0, q1, q2, q3)) + (x1 * AlongQ(at + stepX, stepQ, q0, q1, q2, q3))
                + ((x2 * AlongQ(at + (2 * stepX), stepQ, q0, q1, q2, q3))
                    + (x3 * AlongQ(at + (3 * stepX), stepQ, q0, q1, q2, q3)));
            Vector.MaxNative(floor, reference + Vector.WidenLower(change)).Store(xf + member);
            Vector.MaxNative(floor, reference + Vector.WidenUpper(change)).Store(xf + member + Lanes.Count);
        }

        GC.KeepAlive(owner);

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        static Vector<float> AlongQ(float* at, nint step, Vector<float> a, Vector<float> b, Vector<float> c, Vector<float> d) =>
            (a * Vector.Load(at)) + (b * Vector.Load(at + step))
            + ((c * Vector.Load(at + (2 * step))) + (d * Vector.Load(at + (3 * step))));
    }

    /// <summary>That is not linear in the values, so it takes one member at a time.</summary>
    private void Extrapolate(int flavour, double logX, double logQ2, double* xf)
    {
        int member = 0;
        Func<double, double, double> inside = (x, q) =>
        {
            float* corner = Corner(flavour, x, q, out Vector256<double> inX, out Vector256<double> inQ) + member;
            double sum = grid.Interpolate(codes[flavour], x, q);
            for (int knot = 0; knot < 16; knot++)
            {
                sum += inX[knot / 4] * inQ[knot % 4] * corner[(long)((knot / 4 * grid.RowsPerX) + (knot % 4)) * stride];
            }

            return sum;
        };
        for (; member < Range.Count; member++)
        {
            xf[member] = Reference.Anywhere(codes[flavour], logX, logQ2, inside);
        }
    }

    private float* Corner(int flavour, double logX, double logQ2, out Vector256<double> inX, out Vector256<double> inQ) =>
        table + ((((long)flavour * grid.Rows) + grid.Locate(logX, logQ2, out inX, out inQ)) * stride);

    /// <summary>A stored table is mapped, so that a short run reads only the parts that it needs.</summary>
    private bool TryMap()
    {
        if (Range.Set.Folder is not { } folder || new FileInfo(Path.Combine(folder, StoredName)) is not { Exists: true } stored)
        {
            return false;
        }

        using FileStream file = stored.OpenRead();
        var head = new byte[HeadBytes];
        if (file.Length != Bytes || file.ReadAtLeast(head, HeadBytes) < HeadBytes || !head.AsSpan().StartsWith(Signature))
        {
            throw new InputException($"{stored.FullName} is cut short, or does not belong to its set. Unpack the pack again.");
        }

        using var map = MemoryMappedFile.CreateFromFile(
            file, null, 0, MemoryMappedFileAccess.Read, HandleInheritability.None, leaveOpen: true);
        MemoryMappedViewAccessor view = map.CreateViewAccessor(0, 0, MemoryMappedFileAccess.Read);
        owner = view;
        table = (float*)(view.SafeMemoryMappedViewHandle.DangerousGetHandle() + HeadBytes);
        foreach (int index in Enumerable.Range(0, Range.Count).Where(index => head[SignatureBytes + index] == 1))
        {
            apart[index] = Pdf.Load(Range.Set, Range.First + index);
        }

        return true;
    }

    private void Read(int threads, CancellationToken token)
    {
        float[] memory = Bytes / sizeof(float) < Array.MaxLength - Chunk
            ? GC.AllocateArray<float>((int)(Bytes / sizeof(float)) + Chunk, pinned: true)
            : throw InputException.Of($"The members of {Range.Set.Name} need {Bytes >> 30} GB, and the limit for a set is 8.");
        owner = memory;
        table = (float*)((((nuint)Unsafe.AsPointer(ref memory[0]) + 63) & ~(nuint)63) + HeadBytes);
        Signature.CopyTo(new Span<byte>(Head, SignatureBytes));

        (int Pdg, int Row)[] places = grid.PlacesInFile();
        int[] blocks = grid.BlocksInFile;
        double[] reference = Array.ConvertAll(places, place => grid.ValueAt(place.Pdg, place.Row));
        long[] targets = Array.ConvertAll(places, place =>
            Array.IndexOf(codes, place.Pdg) is >= 0 and int flavour ? (((long)flavour * grid.Rows) + place.Row) * stride : -1);
        byte[]? Frame(MemberText text, int member, double[] values) =>
            Range.Set.PathOf(member) is { } path ? text.Read(path, blocks, values) : null;
        byte[]? usual = Frame(new(), Reference.Member, new double[places.Length]);
        var readers = new Pool<Reader>(() => new(new(), new double[places.Length], new float[Chunk * places.Length]));

        // Sixteen members at a time fill whole cache lines of the table.
        List<(int, Pdf)> ReadChunk(long chunk, CancellationToken stop) => readers.Use(reader =>
        {
            (MemberText text, double[] values, float[] changes) = reader;
            List<(int, Pdf)> others = [];
            int first = (int)chunk * Chunk, count = Math.Min(Chunk, Range.Count - first);
            for (int index = first; index < first + count; index++)
            {
                stop.ThrowIfCancellationRequested();
                int member = Range.First + index;
                double[] read = member == Reference.Member ? reference : values;
                if (read != reference && (usual is null || Frame(text, member, values)?.AsSpan().SequenceEqual(usual) != true))
                {
                    Pdf pdf = Pdf.Load(Range.Set, member);
                    bool fits = pdf.IsLike(Reference);
                    read = fits ? Array.ConvertAll(places, place => pdf.Grid.ValueAt(place.Pdg, place.Row)) : reference;
                    others.AddRange(fits ? [] : [(index, pdf)]);
                }

                Subtract(read, reference, changes.AsSpan((index - first) * places.Length));
            }

            Transpose(changes, count, targets, table + first);
            return others;
        });

        foreach ((int index, Pdf pdf) in OrderedWork.Map(0, stride / Chunk, threads, ReadChunk, token).SelectMany(some => some))
        {
            (apart[index], Head[SignatureBytes + index]) = (pdf, 1);
        }
    }

    /// <summary>What is too small to matter becomes zero, since a processor is slow with subnormal numbers.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void Subtract(double[] values, double[] reference, Span<float> changes)
    {
        for (int i = 0; i < values.Length; i++)
        {
            double change = values[i] - reference[i];
            changes[i] = Math.Abs(change) < 1e-30 ? 0 : (float)change;
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void Transpose(float[] changes, int members, long[] targets, float* table)
    {
        for (int i = 0; i < targets.Length; i++)
        {
            for (int member = 0; member < members && targets[i] >= 0; member++)
            {
                table[targets[i] + member] = changes[(member * targets.Length) + i];
            }
        }
    }

    private sealed record Reader(MemberText Text, double[] Values, float[] Changes);
}
