using System.Runtime.CompilerServices;

namespace Jetwise.Pdfs;

/// <summary>
/// Reads the members of a set that are written just as one of them is, several times faster than <see cref="GridFile"/>. It
/// gives up at the first thing that it does not expect, and leaves any complaint to that reader. One instance serves one thread.
/// </summary>
internal sealed class MemberText
{
    private const int MostExponent = 150;
    private static readonly double[] PowersOfTen =
        [.. Enumerable.Range(-MostExponent, (2 * MostExponent) + 1).Select(exponent => Math.Pow(10, exponent))];

    private byte[] bytes = [];

    /// <summary>Reads a file's x f, in its own order.</summary>
    /// <param name="path">The file.</param>
    /// <param name="blocks">How many numbers each subgrid has.</param>
    /// <param name="values">Takes all of them.</param>
    /// <returns>All else in the file that bears on its densities and α_s, or null if it could not be read.</returns>
    public byte[]? Read(string path, int[] blocks, Span<double> values)
    {
        ReadOnlySpan<byte> text = Load(path);
        List<byte> frame = [];
        for (ReadOnlySpan<byte> line; !(line = TakeLine(ref text)).SequenceEqual("---"u8);)
        {
            if (text.IsEmpty)
            {
                return null;
            }

            bool isRemark = line.StartsWith("PdfType:"u8) || line.StartsWith("PdfDesc:"u8) || line.StartsWith("FromMCReplica:"u8);
            frame.AddRange(isRemark ? [] : [.. line, (byte)'\n']);
        }

        foreach (int count in blocks)
        {
            // The knots in x and in Q, and the flavours.
            frame.AddRange([.. TakeLine(ref text), (byte)'\n', .. TakeLine(ref text), (byte)'\n', .. TakeLine(ref text), 0]);
            if (!TryNumbers(ref text, values[..count]) || !TakeLine(ref text).SequenceEqual("---"u8))
            {
                return null;
            }

            values = values[count..];
        }

        return TakeLine(ref text).IsEmpty ? [.. frame] : null;
    }

    /// <summary>The next line that is not blank, trimmed.</summary>
    private static ReadOnlySpan<byte> TakeLine(scoped ref ReadOnlySpan<byte> text)
    {
        text = text.TrimStart(" \t\r\n"u8);
        ReadOnlySpan<byte> line = text.IndexOf((byte)'\n') is >= 0 and int end ? text[..end] : text;
        text = text[line.Length..];
        return line.TrimEnd(" \t\r"u8);
    }

    /// <summary>Numbers such as <c>-1.2345678E-03</c>, to the last bit but one. The text ends in a line break.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static unsafe bool TryNumbers(ref ReadOnlySpan<byte> text, Span<double> values)
    {
        fixed (byte* start = text)
        {
            byte* at = start, end = start + text.Length;
            foreach (ref double value in values)
            {
                while (at < end && *at <= ' ')
                {
                    at++;
                }

                if (at == end)
                {
                    return false;
                }

                bool isNegative = *at == '-';
                byte* first = at += isNegative ? 1 : 0;
                long digits = Digits(ref at, 0), exponent = 0, count = at - first;
                if (*at == '.')
                {
                    first = ++at;
                    digits = Digits(ref at, digits);
                    (exponent, count) = (first - at, count + (at - first));
                }

                if ((*at | 0x20) == 'e')
                {
                    int sign = *++at == '-' ? -1 : 1;
                    first = at += *at is (byte)'-' or (byte)'+' ? 1 : 0;
                    exponent += sign * Digits(ref at, 0);
                    count = at - first is > 0 and < 4 ? count : 0;
                }

                if (count is 0 or > 18 || *at > ' ' || exponent is < -MostExponent or > MostExponent)
                {
                    return false;
                }

                value = (isNegative ? -digits : digits) * PowersOfTen[MostExponent + exponent];
            }

            text = text[(int)(at - start)..];
            return true;
        }

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        static long Digits(ref byte* at, long sum)
        {
            for (uint digit; (digit = (uint)(*at - '0')) < 10; at++)
            {
                sum = (10 * sum) + digit;
            }

            return sum;
        }
    }

    /// <summary>The bytes of a file and a line break; nothing if it is not a file of a sensible size.</summary>
    private ReadOnlySpan<byte> Load(string path)
    {
        try
        {
            if ((File.ResolveLinkTarget(path, returnFinalTarget: true) as FileInfo ?? new FileInfo(path)).Length
                is not (> 0 and <= PdfText.MaxBytes and long length))
            {
                return [];
            }

            bytes = bytes.Length > length ? bytes : new byte[length + (length / 8) + 1];
            using var file = new FileStream(path, FileMode.Open, FileAccess.Read, FileShare.Read, bufferSize: 0);
            file.ReadExactly(bytes, 0, (int)length);
            bytes[length] = (byte)'\n';
            return bytes.AsSpan(0, (int)length + 1);
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            return [];
        }
    }
}
