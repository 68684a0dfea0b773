using System.Buffers.Binary;
using System.Globalization;
using System.Runtime.InteropServices;
using System.Text;
using System.Text.RegularExpressions;

namespace Jetwise.Input;

/// <summary>A NumPy array of shape (points, particles, 4), or with two neighbouring axes of those joined.</summary>
internal sealed partial class NpyMomenta : IMomentaSource
{
    private const int MaxHeader = 1 << 16, MaxTransposedBytes = 1 << 30;

    private readonly Stream data;
    private readonly string name, type;
    private readonly long[] shape;
    private readonly long points;
    private readonly int size;
    private readonly byte[] bytes;

    // An array in Fortran's order has each point spread over the whole file.
    private readonly byte[]? transposed;
    private long read;

    public NpyMomenta(Stream stream, string name, int legs)
    {
        (data, this.name) = (new BufferedStream(stream, 1 << 16), name);

        // The magic word and the version, then the length of a Python dictionary: two bytes in version 1, and later four.
        byte[] start = new byte[12];
        Fill(start.AsSpan(0, 10));
        Fill(start.AsSpan(10, start[6] == 1 ? 0 : 2));
        byte[] dictionary = new byte[Math.Min(MaxHeader, BinaryPrimitives.ReadUInt32LittleEndian(start.AsSpan(8)))];
        Fill(dictionary);
        string header = Encoding.UTF8.GetString(dictionary);
        type = Type().Match(header).Groups[1].Value;
        if (type is not ['<' or '>', 'f' or 'i', '4' or '8'] || Shape().Match(header) is not { Success: true } axes)
        {
            throw new InputException($"{name} is not an array of plain numbers. Save it with numpy.save, as float64.");
        }

        shape = [.. axes.Groups[1].Captures.Select(axis => long.Parse(axis.Value, CultureInfo.InvariantCulture))];
        points = shape switch
        {
            [long count, long particles, 4] when particles == legs => count,
            [long count, long row] when row == 4 * legs => count,
            [long rows, 4] when rows % legs == 0 => rows / legs,
            [long numbers] when numbers % (4 * legs) == 0 => numbers / (4 * legs),
            _ => throw InputException.Of(
                $"{name} has the shape ({string.Join(", ", shape)}), but this process needs (points, {legs}, 4)."),
        };
        size = type[2] - '0';
        bytes = new byte[4 * legs * size];
        if (FortranOrder().IsMatch(header))
        {
            Fill(transposed = points * bytes.Length <= MaxTransposedBytes
                ? new byte[points * bytes.Length]
                : throw new InputException($"{name} is in Fortran's order, for which the limit is 1 GB. "
                    + "Save numpy.ascontiguousarray of it."));
        }
    }

    public static ReadOnlySpan<byte> Magic => [0x93, (byte)'N', (byte)'U', (byte)'M', (byte)'P', (byte)'Y'];

    public string Place(int leg) => FormattableString.Invariant($"{name}, point {read} (index {read - 1})");

    public bool Next(Span<FourMomentum> point)
    {
        if (read == points)
        {
            return data.ReadByte() < 0
                ? false
                : throw new InputException($"{name} goes on after its array. Save one array a file.");
        }

        Fill(transposed is null ? bytes : []);
        for (int leg = 0; leg < point.Length; leg++)
        {
            point[leg] = new(Number(4 * leg), Number((4 * leg) + 1), Number((4 * leg) + 2), Number((4 * leg) + 3));
        }

        read++;
        return true;
    }

    private double Number(int index)
    {
        Span<byte> number = stackalloc byte[size];
        (transposed is null ? bytes.AsSpan(index * size, size) : transposed.AsSpan(Transposed(index) * size, size))
            .CopyTo(number);
        if (type[0] == '<' != BitConverter.IsLittleEndian)
        {
            number.Reverse();
        }

        return (type[1], size) switch
        {
            ('f', 8) => MemoryMarshal.Read<double>(number),
            ('f', _) => MemoryMarshal.Read<float>(number),
            (_, 8) => MemoryMarshal.Read<long>(number),
            _ => MemoryMarshal.Read<int>(number),
        };
    }

    /// <summary>Where a number of this point lies when the first axis runs fastest.</summary>
    private int Transposed(int index)
    {
        long rest = (read * (bytes.Length / size)) + index, place = 0;
        for (int axis = shape.Length - 1; axis >= 0; axis--)
        {
            (place, rest) = ((place * shape[axis]) + (rest % shape[axis]), rest / shape[axis]);
        }

        return (int)place;
    }

    private void Fill(Span<byte> target)
    {
        if (data.ReadAtLeast(target, target.Length, throwOnEndOfStream: false) < target.Length)
        {
            throw new InputException($"{name} ends before its array does. It is cut short.");
        }
    }

    [GeneratedRegex(@"'descr'\s*:\s*'([^']*)'")]
    private static partial Regex Type();

    [GeneratedRegex(@"'shape'\s*:\s*\((?:\s*([0-9]{1,12})L?\s*(?:,|(?=\))))*\s*\)")]
    private static partial Regex Shape();

    [GeneratedRegex(@"'fortran_order'\s*:\s*True")]
    private static partial Regex FortranOrder();
}
