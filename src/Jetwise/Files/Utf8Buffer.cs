using System.Buffers.Text;
using System.Globalization;
using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Text;

namespace Jetwise.Files;

/// <summary>A growing buffer of text for event files, with its own fast formatting of numbers.</summary>
internal sealed class Utf8Buffer
{
    private const int MaxExponent = 99, Decimals = 12, LongestNumber = 32;
    private const long One = 1_000_000_000_000;

    /// <summary>The text 00000000.</summary>
    private const ulong Zeros = 0x3030_3030_3030_3030;

    /// <summary>10^(12 − e) at index e + 99. Parsed rather than computed, to be the same with every maths library.</summary>
    private static readonly double[] Scales =
        [.. Enumerable.Range(-MaxExponent, (2 * MaxExponent) + 1).Select(e => PowerOfTen(Decimals - e))];

    /// <summary>The four digits of 0000 … 9999.</summary>
    private static readonly uint[] Digits = MakeDigits();

    private byte[] bytes = new byte[1 << 16];
    private int length;

    public ReadOnlyMemory<byte> Written => bytes.AsMemory(0, length);

    public void Clear() => length = 0;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Utf8Buffer Text(ReadOnlySpan<byte> text)
    {
        text.CopyTo(Room(text.Length));
        length += text.Length;
        return this;
    }

    public Utf8Buffer Text(FormattableString text) => Text(Encoding.UTF8.GetBytes(FormattableString.Invariant(text)));

    /// <summary>A space, then an integer.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public Utf8Buffer Field(long value)
    {
        Span<byte> room = Room(LongestNumber);
        room[0] = (byte)' ';
        if (value is >= 0 and < 1000)
        {
            // Most are colour tags and codes. The first of the four digits stands in the lowest byte.
            int count = 1 + (value > 9 ? 1 : 0) + (value > 99 ? 1 : 0);
            MemoryMarshal.Write(room[1..], Digits[value] >> (8 * (4 - count)));
            length += 1 + count;
            return this;
        }

        Utf8Formatter.TryFormat(value, room[1..], out int written);
        length += 1 + written;
        return this;
    }

    /// <summary>A space, then a <see cref="Number"/>.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Utf8Buffer Field(double value) => Text(" "u8).Number(value);

    /// <summary>A number to 13 significant digits, less trailing zeros: -1.234567890123e+02, 1.73e+02 or 0.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public Utf8Buffer Number(double value)
    {
        double size = Math.Abs(value);
        if (size is not (> 1e-98 and < 1e98))
        {
            return value == 0 ? Text("0"u8) : Text($"{value:0.0###########e+00}");
        }

        // 78913 / 2^18 is log10(2), so this is the decimal exponent or one less.
        int exponent = (((int)(BitConverter.DoubleToUInt64Bits(size) >> 52) - 1023) * 78913) >> 18;
        long mantissa = double.ConvertToIntegerNative<long>((size * Scales[exponent + MaxExponent]) + 0.5);
        long tenth = double.ConvertToIntegerNative<long>((size * Scales[exponent + MaxExponent + 1]) + 0.5);

        // All ones if it is one less. A branch here could not be foreseen.
        long isLess = ((10 * One) - 1 - mantissa) >> 63;
        (exponent, mantissa) = (exponent - (int)isLess, mantissa ^ ((mantissa ^ tenth) & isLess));

        Span<byte> room = Room(LongestNumber);
        room[0] = (byte)'-';
        int at = (int)(BitConverter.DoubleToUInt64Bits(value) >> 63);
        (ulong first, ulong decimals) = Math.DivRem((ulong)mantissa, One);
        room[at] = (byte)('0' + first);
        room[at + 1] = (byte)'.';
        (ulong high, ulong low) = Math.DivRem(decimals, 100_000_000);
        ulong last = Digits[(uint)low / 10_000] | ((ulong)Digits[(uint)low % 10_000] << 32);
        MemoryMarshal.Write(room[(at + 2)..], Digits[high]);
        MemoryMarshal.Write(room[(at + 6)..], last);

        // The last digit stands in the highest byte. One decimal always stays.
        int zeros = low != 0 ? BitOperations.LeadingZeroCount(last ^ Zeros) / 8
            : 8 + (BitOperations.LeadingZeroCount((Digits[high] ^ (uint)(Zeros >> 32)) | 1) / 8);
        int end = at + 2 + Decimals - zeros;
        MemoryMarshal.Write(room[end..], Digits[Math.Abs(exponent)]);
        room[end] = (byte)'e';
        room[end + 1] = (byte)('+' + (exponent >> 31 & ('-' - '+')));
        length += end + 4;
        return this;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private Span<byte> Room(int needed)
    {
        if (bytes.Length - length < needed)
        {
            Array.Resize(ref bytes, 2 * (length + needed));
        }

        return bytes.AsSpan(length, needed);
    }

    private static double PowerOfTen(int power) =>
        double.Parse(string.Create(CultureInfo.InvariantCulture, $"1e{power}"), CultureInfo.InvariantCulture);

    private static uint[] MakeDigits()
    {
        var digits = new uint[10_000];
        for (int i = 0; i < digits.Length; i++)
        {
            i.TryFormat(MemoryMarshal.AsBytes(digits.AsSpan(i, 1)), out _, "D4", CultureInfo.InvariantCulture);
        }

        return digits;
    }
}
