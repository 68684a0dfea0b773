using System.Buffers.Binary;
using System.Numerics;

namespace Jetwise.Files;

/// <summary>The Castagnoli checksum, by the processor's own instruction. It can be carried on from its value so far.</summary>
internal static class Crc32C
{
    public static uint Of(ReadOnlySpan<byte> bytes, uint soFar = 0)
    {
        uint crc = ~soFar;
        for (; bytes.Length >= sizeof(ulong); bytes = bytes[sizeof(ulong)..])
        {
            crc = BitOperations.Crc32C(crc, BinaryPrimitives.ReadUInt64LittleEndian(bytes));
        }

        foreach (byte last in bytes)
        {
            crc = BitOperations.Crc32C(crc, last);
        }

        return ~crc;
    }
}
